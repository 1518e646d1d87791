import { LIMITS } from '../../shared/base/limits.ts';
import { recognise } from '../../shared/ciphers/decrypt.ts';
import { ciphertextAt, type FoundCiphertext, isEncrypted } from '../../shared/ciphers/find.ts';
import { CIPHER_FORMATS, DEFAULT_FORMAT, labelOf } from '../../shared/ciphers/formats.ts';
import { jasyptWith } from '../../shared/ciphers/formats/jasypt.ts';
import { isNamedAsDotenv, PLUGIN_COMMANDS } from '../../shared/contract.ts';
import { syntaxOf } from '../../shared/literals/recognise-syntax.ts';
import { isOnSecretValue } from '../../shared/literals/secret-name.ts';
import { teamToolOf } from '../../shared/sealed/parts/kind.ts';
import { keySettingName } from '../../shared/settings.ts';
import { syntaxByName } from '../../shared/sops/syntax.ts';
import { quote } from '../../shared/text/display.ts';
import { neighbourhood } from '../../shared/text/matching.ts';
import { coversAll, isEmpty, lineAround, slice, type Span } from '../../shared/text/span.ts';
import { isSecretData } from '../../shared/tokens/parts/kubernetes.ts';
import { tokenAt } from '../../shared/tokens/scan.ts';
import { KEY_WORK } from '../keys/work.ts';
import { type Action, action, type Situation } from '../session/action.ts';
import { currentClock } from '../session/clock.ts';
import type { Document, Session } from '../session/session.ts';
import { withRelatives } from '../project/surroundings.ts';

const COPY_AND_EDIT = [
  action('secret', 'Copy secret', 'copySecret'),
  action('secret', 'Edit secret', 'editSecret'),
];

const keyNames = ({ settings }: Situation): string[] => settings.keys.map(keySettingName);

function bareAesActions({ document, span, hasText, hasPlugin }: Situation): Action[] {
  const { text } = document;
  if (!hasText || span.end - span.start > LIMITS.tokenLength) return [];
  const candidate = slice(text, isEmpty(span) ? neighbourhood(text, span.start) : span).trim();
  const recognised = recognise(candidate.replace(/^(["'`])(.*)\1$/, '$2').replace(/^\w+=(?=[^=])/, ''));
  // Any sentence of the right length is base64 once its spaces are gone.
  const modes =
    recognised.ok && !candidate.includes(' ') ? recognised.value.filter(({ format }) => !format.pattern) : [];
  if (modes.length === 0) return [];
  const [reading] = tokenAt({ ...document, clock: currentClock() }, span.start + 1)?.readings ?? [];
  if (reading?.kind === 'digest' && reading.fields.certainty !== 'guess') return [];
  return [
    action('decrypt', 'Decrypt as AES', 'decrypt'),
    ...(hasPlugin
      ? []
      : modes.map(({ format }) =>
          action('decrypt', `Decrypt as ${format.name}`, 'decrypt', { format: format.id }),
        )),
  ];
}

function secretDataActions({ document: { text }, span, hasPlugin }: Situation): Action[] {
  const line = lineAround(text, span.start, LIMITS.tokenLength);
  const value = /^\s+(?:["']?[\w.-]+["']?: +["']?)?(?=[A-Za-z0-9+/]+=*["']?,?\s*(?:#.*)?$)/.exec(
    slice(text, line),
  );
  const start = line.start + (value?.[0].length ?? 0);
  if (!value || span.start < start - 1 || span.end > line.end || !isSecretData(text, start)) return [];
  return [action('secret', 'Peek secret', 'peekSecret'), ...(hasPlugin ? COPY_AND_EDIT : [])];
}

function decryptActions(situation: Situation): Action[] {
  const { ciphertext, hasPlugin } = situation;
  if (!ciphertext) {
    const onData = secretDataActions(situation);
    return onData.length > 0 ? onData : bareAesActions(situation);
  }
  if (!isEncrypted(ciphertext)) return [action('decrypt', 'Replace time hash with its data', 'decrypt')];
  const everywhere = [
    action('decrypt', `Decrypt ${ciphertext.format.name}`, 'decrypt'),
    action('secret', 'Peek secret', 'peekSecret'),
  ];
  if (hasPlugin) {
    const reencrypt: Action = { kind: 'secret', title: 'Re-encrypt…', command: PLUGIN_COMMANDS.reencrypt };
    return [...everywhere, ...COPY_AND_EDIT, reencrypt];
  }
  const keys = keyNames(situation);
  return [
    ...everywhere,
    ...(ciphertext.format === DEFAULT_FORMAT
      ? []
      : [
          action('secret', `Re-encrypt as ${DEFAULT_FORMAT.name}`, 'reencrypt', {
            format: DEFAULT_FORMAT.id,
          }),
        ]),
    ...(keys.length > 1 ? keys : []).flatMap((key) => [
      action('secret', `Re-encrypt with the key ${quote(key)}`, 'reencrypt', { key }),
      action('secret', `Re-encrypt all in this file with the key ${quote(key)}`, 'reencrypt', {
        key,
        all: true,
      }),
    ]),
  ];
}

function encryptActions(situation: Situation): Action[] {
  const { document, span, ciphertext, hasText, hasPlugin } = situation;
  if (
    ciphertext &&
    isEncrypted(ciphertext) &&
    ciphertext.start <= span.start + 1 &&
    span.end - 1 <= ciphertext.end
  )
    return [];
  if (!hasText && !isOnSecretValue(document.text, span.start, syntaxOf(document)?.hasBareValues ?? false))
    return [];
  const byDefault = action('encrypt', 'Encrypt', 'encrypt');
  if (teamToolOf(document)) return [byDefault];
  if (hasPlugin)
    return [byDefault, { kind: 'encrypt', title: 'Encrypt as…', command: PLUGIN_COMMANDS.encryptAs }];
  return [
    byDefault,
    ...keyNames(situation)
      .slice(1)
      .map((key) => action('encrypt', `Encrypt with the key ${quote(key)}`, 'encrypt', { key })),
    ...CIPHER_FORMATS.map((format) =>
      action('encrypt', `Encrypt as ${labelOf(format)}`, 'encrypt', { format: format.id }),
    ),
  ];
}

/** A Spring application may have its own marks in place of ENC(…). Its settings are read only for a likely value. */
async function markedBySettings(
  session: Session,
  document: Document,
  span: Span,
): Promise<FoundCiphertext | undefined> {
  const { text } = document;
  const looksEncrypted = /[A-Za-z0-9+/]{22}/.test(slice(text, lineAround(text, span.start, 500)));
  const source = looksEncrypted ? await withRelatives(session, document) : undefined;
  if (!source) return undefined;
  const settings = await session.run(KEY_WORK.jasyptSettings, { source, offset: span.start });
  return settings.ok ? ciphertextAt(text, span.start, [jasyptWith(settings.value)]) : undefined;
}

/** `undefined` where the cursor is on nothing of SOPS's or dotenvx's. */
function teamActions({
  document,
  span,
  teamToken,
  ciphertext,
  diagnosticCodes,
  hasPlugin,
  pluginCommands,
}: Situation): Action[] | undefined {
  const ofPlugin = (title: string, command: string): Action[] =>
    pluginCommands.includes(command) ? [{ kind: 'secret', title, command }] : [];
  if (diagnosticCodes.includes('sops-not-encrypted')) return [action('fix', 'Encrypt for SOPS', 'encrypt')];
  if (diagnosticCodes.includes('sops-mac')) return [action('fix', 'Update MAC', 'updateMac')];
  const isOnMac =
    teamToken === 'sops' &&
    /^\s*"?(?:sops_)?mac"?\s*[:=]/.test(slice(document.text, lineAround(document.text, span.start, 500)));
  if (isOnMac || (ciphertext && teamToolOf(document) === 'sops'))
    return ofPlugin('Manage recipients', PLUGIN_COMMANDS.manageRecipients);
  if (!teamToken) return undefined;
  return [
    ...(teamToken === 'dotenvx' ? [action('decrypt', 'Decrypt dotenvx', 'decrypt')] : []),
    action('secret', 'Peek secret', 'peekSecret'),
    ...(hasPlugin ? COPY_AND_EDIT : []),
    ...ofPlugin('Open decrypted', PLUGIN_COMMANDS.openDecrypted),
  ];
}

/** With everything selected. The plugin has Encrypt File, with a picker. */
function fileActions({ document, span, hasPlugin }: Situation): Action[] {
  const { text, fileName } = document;
  if (isEmpty(span) || !coversAll(text, span)) return [];
  if (teamToolOf(document)) return [action('decrypt', 'Decrypt the whole file', 'decrypt')];
  if (hasPlugin) return [];
  const forTool = (name: string): Action =>
    action('encrypt', `Encrypt the file for ${name}`, 'encryptFile', { format: name.toLowerCase() });
  return [
    ...(syntaxByName(fileName) === 'binary' ? [] : [forTool('SOPS')]),
    ...(isNamedAsDotenv(fileName) ? [forTool('dotenvx')] : []),
  ];
}

async function valueActions(session: Session, given: Situation): Promise<Action[]> {
  const forTeam = teamActions(given);
  if (forTeam) return forTeam;
  const situation = {
    ...given,
    ciphertext: given.ciphertext ?? (await markedBySettings(session, given.document, given.span)),
  };
  return [...decryptActions(situation), ...encryptActions(situation)];
}

export const actionsFor = async (session: Session, situation: Situation): Promise<Action[]> => [
  ...(await valueActions(session, situation)),
  ...fileActions(situation),
];
