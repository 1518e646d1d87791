// The jasypt.encryptor.* properties that apply at a place in a Spring application's configuration.
import { LIMITS } from '../base/limits.ts';
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { algorithmNamed } from '../ciphers/formats/jasypt-algorithms.ts';
import type { JasyptSetup } from '../ciphers/formats/jasypt.ts';
import { type ParsedDocument, parseDocument } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { quote } from '../text/display.ts';
import { sectionsIn } from '../text/sections.ts';
import { foldName, type Layer, layersAround } from './spring-properties.ts';
import { mentionsJasypt, spring } from './spring.ts';

/** By the folded name after `jasypt.encryptor.`. */
type Properties = Readonly<Record<string, string>>;

const PREFIX = 'jasypt.encryptor.';
const PLACEHOLDER = /^\$\{([^:{}]+)(?::([^{}]*))?\}$/;

/** A placeholder that names another property is filled in. */
function settingsIn(layers: readonly Layer[]): Properties {
  const lookUp = (name: string): string | undefined =>
    layers.find(({ properties }) => properties.has(name))?.properties.get(name);
  const filled = (value = ''): string => lookUp(foldName(PLACEHOLDER.exec(value)?.[1] ?? '\0')) ?? value;
  const names = layers.flatMap(({ properties }) =>
    [...properties.keys()].filter((name) => name.startsWith(PREFIX)),
  );
  return Object.fromEntries(names.sort().map((name) => [name.slice(PREFIX.length), filled(lookUp(name))]));
}

async function propertiesIn(document: ParsedDocument): Promise<(offset: number) => Properties> {
  if (!mentionsJasypt(document)) return () => ({});
  const layersAt = await layersAround(document);
  const sectionAt = sectionsIn(document.text);
  const known = new Map<number, Properties>();
  function settle(offset: number): Properties {
    const { sure, possible } = layersAt(offset);
    const settings = settingsIn(sure);
    if (Object.keys(settings).length > 0) return settings;
    // Which profile is active is not known, so theirs count only if they agree and nothing else is said.
    const [some, ...others] = possible
      .map((layer) => settingsIn([layer]))
      .filter((each) => Object.keys(each).length > 0);
    return some && others.every((each) => JSON.stringify(each) === JSON.stringify(some)) ? some : {};
  }
  return (offset) => {
    const properties = known.get(sectionAt(offset)) ?? settle(offset);
    known.set(sectionAt(offset), properties);
    return properties;
  };
}

const VERSION =
  /jasypt-spring-boot(?:-starter)?(?:<\/artifactId>\s{0,200}<version>|['"], *version *[:=] *['"]?|:)(?:\$\{?)?([\w.-]{1,100})/g;

/** jasypt-spring-boot changed its defaults in version 3. A build may give the version by a property's name. */
function isBeforeVersion3({ surroundings }: SourceText): boolean {
  const builds = (surroundings?.relatives ?? []).map(({ text }) => text).join('\n');
  return Array.from(builds.matchAll(VERSION)).some(
    ([, version = '']) =>
      /^[12]\./.test(version) || new RegExp(`(?<![\\w.-])${version}(?:>| *= *['"]?)[12]\\.`).test(builds),
  );
}

function setupOf(properties: Properties): JasyptSetup {
  // A variable of the application's environment cannot be known, but its default can.
  const get = (name: string): string | undefined => {
    const value = properties[name]?.trim();
    const placeholder = PLACEHOLDER.exec(value ?? '');
    return (placeholder ? placeholder[2] : value) || undefined;
  };
  const problems: Failed[] = [];
  const read = <T>(name: string, parse: (value: string) => T | undefined): T | undefined => {
    const value = get(name.replaceAll('-', ''));
    const parsed = value === undefined ? undefined : parse(value);
    if (value !== undefined && parsed === undefined)
      problems.push(fail('unsupported', `Hashlens cannot write for ${PREFIX}${name} ${quote(value)}.`));
    return parsed;
  };
  const oneOf =
    <T>(choices: Record<string, T>) =>
    (value: string): T | undefined =>
      Object.entries(choices).find(([name]) => value.toLowerCase().endsWith(name))?.[1];

  const setup = {
    algorithm: read('algorithm', algorithmNamed),
    hasIv: read(
      'iv-generator-classname',
      oneOf({ '.randomivgenerator': true, '.noivgenerator': false, '.noopivgenerator': false }),
    ),
    hasZeroSalt: read(
      'salt-generator-classname',
      oneOf({ '.randomsaltgenerator': false, '.zerosaltgenerator': true }),
    ),
    rounds: read('key-obtention-iterations', (value) =>
      /^[1-9]\d*$/.test(value) && +value <= LIMITS.pbkdf2Rounds ? +value : undefined,
    ),
    encoding: read(
      'string-output-type',
      oneOf({ base64: 'base64', hexadecimal: 'hex', hexa: 'hex', hex: 'hex' }),
    ),
    prefix: get('property.prefix'),
    suffix: get('property.suffix'),
  };
  if (
    properties.password === undefined &&
    Object.keys(properties).some((name) => /^(?:privatekey|publickey|gcmsecret)/.test(name))
  )
    problems.push(
      fail(
        'unsupported',
        'This application has Jasypt set up for RSA or GCM. Hashlens writes only its password-based ciphers.',
      ),
    );
  return { ...setup, problem: problems[0] };
}

const mayHaveSettings = (document: ParsedDocument): boolean =>
  spring.syntaxes.includes(document.syntax?.name ?? '') && spring.owns(document);

/** `undefined` for a document that is not Spring's. */
export async function jasyptSetupIn(
  document: ParsedDocument,
): Promise<((offset: number) => JasyptSetup) | undefined> {
  if (!mayHaveSettings(document)) return undefined;
  const propertiesAt = await propertiesIn(document);
  const isOld = isBeforeVersion3(document);
  return (offset) => ({ ...setupOf(propertiesAt(offset)), isBeforeVersion3: isOld });
}

/** `jasypt.encryptor.password`: the variable that it names, if any, and its text or default. */
export interface JasyptPassword {
  readonly variable?: string | undefined;
  readonly text?: string | undefined;
}

function passwordOf({ password = '' }: Properties): JasyptPassword {
  const [whole, name, fallback] = PLACEHOLDER.exec(password) ?? [];
  if (whole) return { variable: name?.replace(/[.-]/g, '_'), text: fallback };
  return { text: /^@.*@$|\$\{.*\}/.test(password) ? undefined : password };
}

/** What has to be known of the settings outside an edit: the key, and the marks around a ciphertext. */
export async function jasyptSettings(request: {
  source: SourceText;
  offset: number;
}): Promise<Result<{ password: JasyptPassword } & Pick<JasyptSetup, 'prefix' | 'suffix'>>> {
  const document = await parseDocument(request.source);
  const properties = mayHaveSettings(document) ? (await propertiesIn(document))(request.offset) : {};
  const { prefix, suffix } = setupOf(properties);
  return ok({ password: passwordOf(properties), prefix, suffix });
}
