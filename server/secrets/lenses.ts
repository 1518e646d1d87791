import { ciphertextsIn, isEncrypted } from '../../shared/ciphers/find.ts';
import { PLUGIN_COMMANDS } from '../../shared/contract.ts';
import { isProse, syntaxOf } from '../../shared/literals/recognise-syntax.ts';
import { teamToolOf } from '../../shared/sealed/parts/kind.ts';
import { repositoryAround } from '../project/git.ts';
import type { Lens } from '../session/job.ts';
import { pathOf } from '../session/locations.ts';
import type { Document } from '../session/session.ts';

const DATA_SYNTAXES = ['YAML', 'JSON', 'TOML', '.env', 'INI', '.properties'];
const SCANNED = 64 * 1024;

/** Source code and prose may quote a ciphertext, so there it has to be the whole file. */
function hasSecrets(document: Document): boolean {
  const { text } = document;
  if (/^\s*(?:\$ANSIBLE_VAULT;|-----BEGIN AGE ENCRYPTED FILE-----)/.test(text)) return true;
  if (isProse(document) || !DATA_SYNTAXES.includes(syntaxOf(document)?.name ?? '')) return false;
  return ciphertextsIn(text, { start: 0, end: Math.min(text.length, SCANNED) }).some(
    (found) => found.envelope.ok && isEncrypted(found),
  );
}

export function lensesFor(document: Document): Lens[] {
  const tool = teamToolOf(document);
  if (!tool && !hasSecrets(document)) return [];
  return [
    { title: 'Open Decrypted', command: PLUGIN_COMMANDS.openDecrypted },
    ...(repositoryAround(pathOf(document.uri) ?? '.')
      ? [{ title: 'Compare with HEAD', command: PLUGIN_COMMANDS.compareDecrypted }]
      : []),
    ...(tool === 'sops' ? [{ title: 'Recipients', command: PLUGIN_COMMANDS.manageRecipients }] : []),
  ];
}
