// What people and their release scripts write, where no tool sets the form.
import { lineAround } from '../../text/span.ts';
import { claimOf, claimsOf, formPattern, lineForm } from '../parts/form.ts';

const TAG = String.raw`(?:SHA|MD|BLAKE|CRC|XXH|RIPEMD|KECCAK)-?\d[\w/-]{0,8}`;
const WORD = String.raw`(?: ?(?:check)?sum| hash| digest)?`;
const HEX = String.raw`[\dA-F]{8,256}`;
const LABEL = String.raw`${WORD} {0,20}[:=][ \t]{0,20}`;
const BREAK = String.raw`(?:(?:\r\n|\r(?!\n)|\n)[ \t]{0,20})`;
const OTHER_FIELD = String.raw`(?:(?:File ?)?size|Bytes|Length|Date|Version) {0,20}:[^\r\n]{0,100}`;
const HEADING = String.raw`[ \t]{0,20}(?:File(?: ?name)? {0,20}: {0,20})?(?<name>[^\s:]{1,250}\.\w{1,12}):?[ \t]{0,20}`;

/** A name on a line of its own, and "SHA256: …" on each of the next. */
export const underName = lineForm('Digests under a name', {
  opening: new RegExp(`^${HEADING}$`, 'i'),
  pattern: formPattern(
    String.raw`${HEADING}${BREAK}?(?<digests>(?:(?:${BREAK}${OTHER_FIELD}){0,4}${BREAK}${TAG}${LABEL}${HEX}[ \t]{0,20}(?=[\r\n]|$)){1,12})`,
    'i',
  ),
  claims: (match) =>
    claimsOf(match, new RegExp(`(?<=[\\r\\n][ \\t]*)(${TAG}?)${LABEL}(${HEX})`, 'gi')).map((claim) => ({
      ...claim,
      span: lineAround(match[0], claim.digestSpan.start, 500),
    })),
});

/** Its label is no file's name. */
export const labelAlone = lineForm('A labelled digest', {
  isSure: true,
  pattern: formPattern(String.raw`[ \t]{0,20}(?<tag>${TAG}?)${LABEL}(?<digest>${HEX})[ \t]*$`, 'i'),
});

export const nameThenTag = lineForm('Name, algorithm and digest', {
  pattern: formPattern(
    String.raw`(?<name>\S.{0,500}?)[ \t]{1,80}(?<tag>${TAG}):?[ \t]{1,80}(?<digest>${HEX})[ \t]*$`,
    'i',
  ),
  claims: (match) => (/^[\da-f]{16,}\s/i.test(match[0]) ? undefined : claimOf(match)),
});
