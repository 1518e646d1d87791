// The lines of coreutils, BSD, OpenSSL, shasum, RHash and GnuPG.
import { algorithmNamed } from '../../digests/algorithms.ts';
import { isLackingAlgorithm } from '../parts/list-name.ts';
import { type Claim, claimOf, claimsOf, type Form, formPattern, lineForm } from '../parts/form.ts';

const DIGEST = '(?<digest>[A-Za-z0-9+/]{2,2048}={0,2})';
const UNESCAPES: Record<string, string> = { n: '\n', r: '\r', '\\': '\\' };

function unescaped(match: RegExpExecArray, more?: Partial<Claim>): Claim[] {
  const { escaped, name } = match.groups ?? {};
  return claimOf(
    match,
    escaped
      ? { ...more, name: name?.replace(/\\([nr\\])/g, (whole, char: string) => UNESCAPES[char] ?? whole) }
      : more,
  );
}

export const isAlgorithm = (tag: string | undefined): boolean =>
  tag !== undefined && (algorithmNamed(tag) !== undefined || isLackingAlgorithm(tag));

/** The two characters after a long digest leave no doubt. */
export const gnu: Form = {
  name: 'GNU',
  readerFor: ({ promised }) =>
    promised === 'crc32'
      ? undefined
      : {
          pattern: /^([\da-fA-F]{16,2048}) [ *](.+)$/s,
          // Most lines of most lists come this way, and a pattern with indices is several times slower.
          claims: ([line, digest = '', name]) => [
            {
              digest,
              digestSpan: { start: 0, end: digest.length },
              name,
              nameSpan: { start: digest.length + 2, end: line.length },
            },
          ],
        },
};

export const tagged = lineForm('BSD and OpenSSL', {
  isSure: true,
  pattern: formPattern(
    String.raw`[ \t]*(?<escaped>\\)?(?<tag>[A-Za-z][\w/-]{1,20}) {0,8}\((?<name>.+)\) ?= ?${DIGEST}[ \t]*$`,
    's',
  ),
  claims: (match) => unescaped(match),
});

export const bare = lineForm('A digest alone', {
  pattern: formPattern(String.raw`[ \t]*(?:(?<tag>[\w-]{3,12}?)(?:[:=] ?|-| += +))?${DIGEST}[ \t]*$`),
  claims: (match) =>
    match.groups?.tag === undefined || isAlgorithm(match.groups.tag) ? claimOf(match) : undefined,
});

export const cksum: Form = {
  name: 'cksum and sum',
  readerFor: ({ promised }) =>
    promised === undefined
      ? {
          pattern: formPattern(String.raw`(?<digest>\d{1,10} |\d{5} +)\d{1,19} (?<name>.+)$`),
          claims: (match) =>
            claimOf(match, {
              obstacle: 'It is a line of POSIX cksum or sum, whose algorithm Hashlens lacks.',
            }),
        }
      : undefined,
};

/** With one space it is BSD's `md5 -r`, unless shasum's mark for a text or for bits follows. */
export const digestFirst = lineForm('Digest first', {
  pattern: formPattern(
    String.raw`[ \t]*(?<escaped>\\)?(?:(?<tag>\w{3,10})[:_])?(?=[\w+/=]{6})${DIGEST}(?<gap> [ *]|\t\*?| )(?<name>.+)$`,
    's',
  ),
  claims: (match) =>
    unescaped(match, { mayHaveMark: match.groups?.gap === ' ' && /^[U^?]./.test(match.groups.name ?? '') }),
});

const sfvReader = (fewest: number): ReturnType<Form['readerFor']> => ({
  pattern: formPattern(
    String.raw`(?<name>.*[^ \t])[ \t]{1,200}(?<digest>[\dA-Fa-f]{${fewest},8})[ \t]{0,200}$`,
  ),
  claims: (match) => claimOf(match, { digest: match.groups?.digest?.padStart(8, '0') }),
});

/** Some writers leave out leading zeros, which only a list that is surely SFV can be allowed. */
export const namedSfv: Form = {
  name: 'SFV',
  readerFor: ({ promised }) => (promised === 'crc32' ? sfvReader(1) : undefined),
};

/** A name may end in a date, so a line that starts with a long digest is not this. */
export const sfv: Form = {
  name: 'SFV',
  readerFor({ promised }) {
    const reader = promised === undefined ? sfvReader(8) : undefined;
    return (
      reader && {
        ...reader,
        claims: (match) =>
          /^[ \t]*\\?(?:[\da-f]{16,}[ \t]|[\da-f]+ [ *])/i.test(match[0]) ? undefined : reader.claims(match),
      }
    );
  },
};

const LONG = String.raw`(?:[\dA-Fa-f]{16,2048}|[a-z2-7]{32,39}|[A-Z2-7]{32,39})`;

/** RHash puts two spaces between several digests. */
export const nameFirst = lineForm('Name first', {
  pattern: formPattern(
    String.raw`(?![ \t]*\\?[\dA-Fa-f]{32,}[ \t])(?<name>\S(?:.*?\S)??)(?::| =)?[ \t]{1,200}(?<digests>(?:(?:[\dA-Fa-f]{8}|${LONG}) {2,8}){0,30}${LONG})[ \t]*$`,
  ),
  claims: (match) =>
    claimsOf(match, /(\w+)/g).map((claim) =>
      /^[\da-f]+$/i.test(claim.digest)
        ? claim
        : { ...claim, obstacle: 'It is in base32, as the tree hashes are that Hashlens lacks.' },
    ),
});

const GROUP = String.raw`(?:[\dA-F]{2}){1,4}\b`;

/** `gpg --print-md`, as Apache's projects publish it. It wraps its groups, and puts a long name on a line of its own. */
export const gpgGroups = lineForm('GnuPG', {
  opening: new RegExp(String.raw`(?:^|[:=] +)${GROUP} +${GROUP} +${GROUP}(?: +${GROUP})* *$|\S: ?$`, 'i'),
  pattern: formPattern(
    String.raw`(?:(?<name>[^\r\n]*?\S):\s+)?(?:(?<tag>[\w-]{3,10}) = )?(?<digest>${GROUP}(?:(?: +| *\r?\n +)${GROUP}){3,200})[ \t]*(?=[\r\n]|$)`,
    'i',
  ),
});
