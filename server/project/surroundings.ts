// Gathers what an edit has to know of a document besides its text.
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { recipientsIn } from '../../shared/age/key-text.ts';
import { LIMITS } from '../../shared/base/limits.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import { RECIPIENTS_FILE } from '../../shared/ciphers/formats/age.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import type { Relative, Surroundings } from '../../shared/literals/source-text.ts';
import { charsetOf, declaredCharset, isUnicode } from '../../shared/text/charsets.ts';
import { decodeSavedText, type UnicodeForm, unicodeFormOf } from '../../shared/text/saved-text.ts';
import { isForSpring, SPRING_CONFIGURATION } from '../../shared/tools/spring.ts';
import { readSmallFile } from '../files/read-small.ts';
import { localConfig } from '../keys/ansible-config.ts';
import { ancestorsOf, foldersUpTo, pathOf, rootFor, uriOf } from '../session/locations.ts';
import type { Document, Place, Session } from '../session/session.ts';

const BUILD_FILES = ['pom.xml', 'build.gradle', 'build.gradle.kts'];
/** Many projects, and every lone role, have no ansible.cfg. */
const ANSIBLE_MARKS = ['group_vars', 'host_vars', 'tasks/main.yml'];
const LARGEST_RELATIVE = 256 * 1024;
const MOST_SIBLINGS = 50;

/** By VS Code's names. */
const UNICODE_FORMS = new Map<string | undefined, UnicodeForm>([
  ['utf8bom', 'with a BOM'],
  ['utf16le', 'as UTF-16 or UTF-32'],
  ['utf16be', 'as UTF-16 or UTF-32'],
]);

async function encodingFor(
  session: Session,
  { uri, text }: Document,
): Promise<Pick<Surroundings, 'charset' | 'unicodeForm'>> {
  const encoding = await session.encodingOf(uri);
  if (encoding && !isUnicode(encoding.name)) return { charset: charsetOf(encoding.name, text) };
  const path = encoding?.isDefault === false ? undefined : pathOf(uri);
  const saved = path === undefined ? undefined : await readSmallFile(path, LIMITS.parsedDocument);
  return {
    charset:
      saved?.ok && !decodeSavedText(saved.value).ok ? charsetOf(undefined, text) : declaredCharset(text),
    unicodeForm: saved?.ok ? unicodeFormOf(saved.value) : UNICODE_FORMS.get(encoding?.name),
  };
}

/** As the editor has it, if it is open. Java reads what is not Unicode as Latin-1. */
export async function textOf(session: Session, path: string): Promise<string | undefined> {
  const opened = session.documentAt(uriOf(path))?.text;
  if (opened !== undefined) return opened.length > LARGEST_RELATIVE ? undefined : opened;
  const saved = await readSmallFile(path, LARGEST_RELATIVE);
  if (!saved.ok) return undefined;
  const text = decodeSavedText(saved.value);
  return text.ok ? text.value : saved.value.toString('latin1');
}

async function readAll(session: Session, paths: readonly string[]): Promise<Relative[]> {
  const texts = await Promise.all(paths.map((path) => textOf(session, path)));
  return paths.flatMap((path, index) =>
    texts[index] === undefined ? [] : { fileName: basename(path), text: texts[index] },
  );
}

/** `undefined` unless the document is Spring's: by itself, or as a further source of an application that has Jasypt. */
async function relativesOf(session: Session, document: Document): Promise<Relative[] | undefined> {
  const path = pathOf(document.uri);
  if (path === undefined || !/\.(?:properties|ya?ml)$/i.test(path)) return undefined;
  const isSure = isForSpring(document);
  if (!isSure && !path.endsWith('.properties') && !document.text.includes('ENC')) return undefined;
  const names = (await readdir(dirname(path)).catch(() => []))
    .filter((name) => SPRING_CONFIGURATION.test(name) && name !== document.fileName)
    .sort((a, b) => a.length - b.length)
    .slice(0, MOST_SIBLINGS);
  const siblings = await readAll(
    session,
    names.map((name) => join(dirname(path), name)),
  );
  if (!isSure && !siblings.some(({ text }) => text.includes('jasypt'))) return undefined;
  const folders = foldersUpTo(rootFor(session.folders(), document.uri), path);
  return [
    ...siblings,
    ...(await readAll(
      session,
      folders.flatMap((folder) => BUILD_FILES.map((name) => join(folder, name))),
    )),
  ];
}

/** With only the configuration that has its Jasypt password and settings, if it is Spring's. */
export async function withRelatives(session: Session, document: Document): Promise<Document | undefined> {
  const relatives = await relativesOf(session, document);
  return relatives && { ...document, surroundings: { relatives } };
}

async function isInAnsibleProject(session: Session, { uri }: Document): Promise<boolean> {
  const [root, path] = [rootFor(session.folders(), uri), pathOf(uri)];
  if (path === undefined) return false;
  const folders = foldersUpTo(root, path);
  const isMarked = folders.some((folder) => ANSIBLE_MARKS.some((name) => existsSync(join(folder, name))));
  return isMarked || (await localConfig(folders, ancestorsOf(root))) !== undefined;
}

const isHelmTemplate = ({ uri }: Document): boolean =>
  ancestorsOf(pathOf(uri) ?? '').some(
    (folder) => basename(folder) === 'templates' && existsSync(join(folder, '..', 'Chart.yaml')),
  );

/** An untrusted workspace may not say who gets to read a secret. */
async function recipientsFor(
  session: Session,
  { uri }: Document,
  named: readonly string[] = [],
): Promise<Surroundings['recipients']> {
  if (named.length > 0) return { list: named.flatMap(recipientsIn), isNamed: true };
  const folders = foldersUpTo(rootFor(session.folders(), uri), pathOf(uri));
  const path = folders.map((folder) => join(folder, RECIPIENTS_FILE)).find(existsSync);
  const text = path !== undefined && (await session.isTrusted()) ? await textOf(session, path) : undefined;
  return text === undefined ? undefined : { list: recipientsIn(text) };
}

export async function withSurroundings(
  session: Session,
  document: Document,
  { recipients: named }: CommandArguments = {},
): Promise<Document> {
  const [encoding, relatives, isInProject, recipients] = await Promise.all([
    encodingFor(session, document),
    relativesOf(session, document),
    isInAnsibleProject(session, document),
    recipientsFor(session, document, named),
  ]);
  return {
    ...document,
    surroundings: {
      ...encoding,
      relatives,
      recipients,
      isInAnsibleProject: isInProject,
      isHelmTemplate: isHelmTemplate(document),
    },
  };
}

/** `placeOf`, for a command that reads or writes values by their file's rules. */
export async function surroundedPlace(session: Session, args: CommandArguments): Promise<Result<Place>> {
  const place = session.placeOf(args);
  return place.ok
    ? ok({ ...place.value, document: await withSurroundings(session, place.value.document) })
    : place;
}
