// Which syntax a document is in: by its language, its path, and where neither says, its content.
import type { SourceText } from './source-text.ts';
import { type Syntax, SYNTAXES } from './syntaxes.ts';

/** Editors use these ids for several formats, or for none, so the file's name decides. */
const VAGUE_LANGUAGES = ['', 'plaintext', 'text', 'properties', 'ini', 'dosini', 'conf', 'sh', 'shellscript'];
/** As far as the content is looked at, so that the answer costs the same in a document of any size. */
const HEAD = 16 * 1024;
/** `config.yml.example` is YAML. */
const SECOND_ENDING = /\.(?:example|sample|dist|default|local|bak|orig)$/i;

const named = (wanted: string): Syntax | undefined => SYNTAXES.find(({ name }) => name === wanted);

/** Ansible reads each file in these folders as variables, and a role's `main` with or without an ending. */
export const isAnsibleVariables = ({ folder = '', fileName }: SourceText): boolean =>
  !/^readme|\.md$/i.test(fileName) &&
  (/\/(?:group|host)_vars$/.test(folder) ||
    (/\/(?:group|host)_vars\/|\/roles\/.+\/(?:vars|defaults)(?:\/main)?$/.test(folder) &&
      /^[^.]+$|\.(?:ya?ml|json)$/.test(fileName)));

const contentLines = (head: string): string[] => head.split('\n').filter((line) => !/^\s*(?:#|$)/.test(line));

function looksLikeYaml(head: string): boolean {
  const [first] = contentLines(head);
  return first !== undefined && /^\ufeff?(?:---|(?:- +)?["']?[\w.-]+["']?:)(?:\s|$)/.test(first);
}

function isInventory({ folder = '', fileName }: SourceText, head: string): boolean {
  if (
    !/^[^.]+$|\.(?:ini|cfg|inv|inventory|hosts)$|^(?:hosts|inventory)\./i.test(fileName) ||
    looksLikeYaml(head)
  )
    return false;
  const isPlaced =
    /^(?:hosts|inventory)\b/i.test(fileName) || /\/inventor(?:y|ies)(?:\/[^/]+)?$/.test(folder);
  return (
    /^\[[\w.-]+:(?:vars|children)\]|^[^\s#;=]+[ \t].{0,500}?(?<=\s)ansible_\w+=/m.test(head) ||
    (isPlaced && /^[^\s#;=]+[ \t]+\w+=/m.test(head))
  );
}

function byContent(source: SourceText, head: string): Syntax | undefined {
  const marked = SYNTAXES.find(({ starts }) => starts?.test(head));
  if (marked || source.fileName.slice(1).includes('.')) return marked;
  const hasYamlsMarks = /^\ufeff?---\s|[:-] +(?:&\S+ +)?!(?:vault|unsafe)\b/.test(head);
  return looksLikeYaml(head) && (hasYamlsMarks || source.surroundings?.isInAnsibleProject)
    ? named('YAML')
    : undefined;
}

export function syntaxOf(source: SourceText): Syntax | undefined {
  const { languageId, fileName, text } = source;
  const head = text.slice(0, HEAD);
  // A host's name may end like a source file's. Ansible tries JSON first, whatever the name.
  if (isAnsibleVariables(source))
    return named(/^\s*\{\s*"/.test(head) || fileName.endsWith('.json') ? 'JSON' : 'YAML');
  const byLanguage = SYNTAXES.find(({ languages }) => languages.includes(languageId));
  if (byLanguage && !VAGUE_LANGUAGES.includes(languageId)) return byLanguage;
  if (isInventory(source, head)) return named('Ansible inventory');
  const byName = (name: string): Syntax | undefined => SYNTAXES.find(({ files }) => files?.test(name));
  return (
    byName(fileName) ?? byName(fileName.replace(SECOND_ENDING, '')) ?? byLanguage ?? byContent(source, head)
  );
}

/** Text for people, in which no character is special. */
export const isProse = ({ languageId, fileName }: SourceText): boolean =>
  ['markdown', 'restructuredtext', 'asciidoc', 'org', 'log'].includes(languageId) ||
  /(?<!^CMakeLists)\.(?:txt|text|md|markdown|rst|adoc|org|log)$|^(?:README|NOTES|TODO)$/i.test(fileName) ||
  (languageId === 'plaintext' && /^Untitled-\d+$/.test(fileName));
