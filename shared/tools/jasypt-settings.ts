// The jasypt.encryptor.* properties that apply at a place in a Spring application's configuration.
import type { JasyptSetup } from '../ciphers/jasypt.ts';
import { algorithmNamed } from '../ciphers/jasypt-algorithms.ts';
import { LIMITS } from '../limits.ts';
import { type ParsedDocument, parseDocument } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { type Failed, fail, ok, type Result } from '../result.ts';
import { quote } from '../text/display.ts';
import { slice } from '../text/span.ts';
import { spring, SPRING_CONFIGURATION } from './spring.ts';

/** By the name after `jasypt.encryptor.`, in lower case and without dashes, since Spring takes any spelling. */
type Properties = Readonly<Record<string, string>>;

/** One of the documents that `---` separates in a file. */
interface Section {
  readonly start: number;
  readonly properties: Record<string, string>;
}

const PREFIX = 'jasypt.encryptor.';
const PLACEHOLDER = /^\$\{([^:{}]+)(?::([^{}]*))?\}$/;

function sectionsOf({ text, literals }: ParsedDocument): Section[] {
  const starts = Array.from(text.matchAll(/^[#!]?---[ \t]*\r?$/gm), ({ index }) => index);
  const sections: Section[] = [];
  let passed = 0;
  for (const literal of literals) {
    let start = sections.length === 0 ? 0 : undefined;
    for (; (starts[passed] ?? Infinity) < literal.start; passed++) start ??= starts[passed];
    if (start !== undefined) sections.push({ start, properties: {} });
    const name = literal.name?.toLowerCase().replace(/[\ufeff_-]/g, '');
    const { properties } = sections.at(-1) ?? {};
    if (properties && name?.startsWith(PREFIX))
      properties[name.slice(PREFIX.length)] = literal.value.ok
        ? literal.value.value
        : slice(text, literal.body);
  }
  return sections;
}

/** Spring reads these last, so they win. */
const precedence = ({ fileName }: { fileName: string }): number =>
  Number(fileName.endsWith('.properties')) + 2 * Number(fileName.startsWith('application'));

async function propertiesIn(document: ParsedDocument): Promise<(offset: number) => Properties> {
  const own = sectionsOf(document);
  const [shared, profiles]: [Properties[], Properties[]] = [
    [],
    own.slice(1).map(({ properties }) => properties),
  ];
  const relatives = (document.surroundings?.relatives ?? []).filter(
    ({ fileName, text }) => SPRING_CONFIGURATION.test(fileName) && /jasypt/i.test(text),
  );
  for (const { fileName, text } of relatives.toSorted((a, b) => precedence(a) - precedence(b))) {
    const sections = sectionsOf(await parseDocument({ text, fileName, languageId: '' }));
    const isProfile = SPRING_CONFIGURATION.exec(fileName)?.[1] !== undefined;
    sections.forEach(({ properties }, index) =>
      (isProfile || index > 0 ? profiles : shared).push(properties),
    );
  }
  // Which profile is active is not known, so theirs count only if they agree and nothing else is said.
  const [someProfile, another] = new Set(
    profiles.filter((each) => Object.keys(each).length > 0).map((each) => JSON.stringify(each)),
  );
  const agreed = JSON.parse(another === undefined ? (someProfile ?? '{}') : '{}') as Properties;
  return (offset) => {
    const layers = [...shared, own[0]?.properties, own.findLast(({ start }) => start <= offset)?.properties];
    const merged = layers.reduce<Properties>((all, layer) => ({ ...all, ...layer }), {});
    return Object.keys(merged).length > 0 ? merged : agreed;
  };
}

/** jasypt-spring-boot changed its defaults in version 3. */
const isBeforeVersion3 = ({ surroundings }: SourceText): boolean =>
  (surroundings?.relatives ?? []).some(({ text }) =>
    /jasypt-spring-boot(?:-starter)?(?:<\/artifactId>\s{0,200}<version>|['"], *version *[:=] *['"]|:)[12]\.|<jasypt[.-](?:spring[\w.-]{0,30}|boot\.|starter\.)version>[12]\./.test(
      text,
    ),
  );

function setupOf(properties: Properties, source: SourceText): JasyptSetup {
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
  return { ...setup, isBeforeVersion3: isBeforeVersion3(source), problem: problems[0] };
}

const mayHaveSettings = (document: ParsedDocument): boolean =>
  spring.syntaxes.includes(document.syntax?.name ?? '') && spring.owns(document);

/** `undefined` for a document that is not Spring's. */
export async function jasyptSetupIn(
  document: ParsedDocument,
): Promise<((offset: number) => JasyptSetup) | undefined> {
  if (!mayHaveSettings(document)) return undefined;
  const propertiesAt = await propertiesIn(document);
  return (offset) => setupOf(propertiesAt(offset), document);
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
  const { prefix, suffix } = setupOf(properties, document);
  return ok({ password: passwordOf(properties), prefix, suffix });
}
