// What certutil and PowerShell's Get-FileHash print.
import { claimOf, type Form, formPattern, lineForm } from '../parts/form.ts';
import { isAlgorithm } from './unix.ts';

const BREAK = String.raw`[ \t]*\r?\n`;
const joined = (wrapped: string | undefined): string | undefined => wrapped?.replace(/\r?\n +/g, '');

/** Its words are translated, and older releases put a space after each byte. */
export const certutil = lineForm('certutil', {
  opening: /\b(?:SHA|MD)\d.*:\s*$/,
  pattern: formPattern(
    String.raw`(?:(?<tag>\w+) hash of (?:file )?(?<name>.+)|.*?\b(?<named>(?:SHA|MD)\d+)\b.*?) ?:${BREAK}(?<digest>[\da-f]{2}(?: ?[\da-f]{2}){15,63})(?:${BREAK}CertUtil ?:.*|[ \t]*(?=[\r\n]|$))`,
  ),
  claims: (match) =>
    match.groups?.tag || /CertUtil/.test(match[0])
      ? claimOf(match, { tag: match.groups?.tag ?? match.groups?.named })
      : undefined,
});

export const powerShellList = lineForm("PowerShell's list", {
  opening: /^Algorithm +: /,
  pattern: formPattern(
    String.raw`Algorithm +: (?<tag>\w+)${BREAK}Hash +: (?<digest>\w+(?:\r?\n +\w+)*)(?:${BREAK}Path +: ?(?<name>.+(?:\r?\n {5,}\S.*)*)?)?`,
  ),
  claims: (match) => claimOf(match, { name: joined(match.groups?.name)?.trim() || undefined }),
});

/** Buildroot's .hash files have the same columns. A narrow window cuts a column short, with dots. */
export const powerShellTable = lineForm("PowerShell's table", {
  pattern: formPattern(
    String.raw`Algorithm +Hash(?: +Path)?\s*$|-+ +-+(?: +-+)?\s*$|(?<tag>[A-Za-z][\w-]{2,11})[ \t]+(?<digest>[\dA-Fa-f]{16,2048})(?<cut>\.\.\.|…)?(?:[ \t]+(?<name>\S.*?))?[ \t]*$`,
  ),
  claims(match) {
    const { tag, cut } = match.groups ?? {};
    if (tag !== undefined && !isAlgorithm(tag)) return undefined;
    return claimOf(
      match,
      cut
        ? {
            obstacle: 'The digest is cut short, as PowerShell does in a table. Format-List prints all of it.',
          }
        : {},
    );
  },
});

export const powerShellCsv: Form = {
  name: "PowerShell's CSV",
  readerFor: ({ text }) =>
    /^\ufeff?"?Algorithm"?[,;]"?Hash"?[,;]"?Path/m.test(text.slice(0, 500))
      ? {
          pattern: formPattern(
            String.raw`\W*Algorithm.*|"?(?<tag>\w+)"?[,;]"?(?<digest>\w+)"?[,;]"?(?<name>.+?)"?\s*$`,
          ),
          claims: (match) => claimOf(match, { name: match.groups?.name?.replaceAll('""', '"') }),
        }
      : undefined,
};
