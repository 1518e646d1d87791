// sops's own idea of .env: nothing is trimmed or unquoted, and backslash-n is the only escape.
import { LIMITS, tooMany } from '../../base/limits.ts';
import { fail, ok } from '../../base/result.ts';
import type { Span } from '../../text/span.ts';
import { flatten, unflatten } from '../parts/flat-fields.ts';
import { faultAt, type Layout, type Leaf, linesAt, ROOT, underKey } from '../parts/layout.ts';
import { stringScalar } from '../parts/scalar.ts';

const PREFIX = 'sops_';

export const ENDS_IN_CRLF = fail(
  'malformed',
  'Its lines end in CRLF, and in a .env file sops takes each CR for a part of the value. Convert it to LF.',
);

const escape = (text: string): string => text.replaceAll('\n', '\\n');
const unescape = (source: string): string => source.replaceAll('\\n', '\n');

export const dotenv: Layout = {
  name: '.env',
  languageId: 'dotenv',
  parse(text, isMarker) {
    const [leaves, metadata]: [Leaf[], Span[]] = [[], []];
    let isMarked = false;
    for (const { index: start, 0: line } of text.matchAll(/[^\n]+/g)) {
      const [end, sign] = [start + line.length, line.indexOf('=')];
      if (leaves.length > LIMITS.strings) return tooMany('values in the document', LIMITS.strings);
      if (line.startsWith('#')) {
        leaves.push({
          ...ROOT,
          isMarked,
          start,
          end,
          setting: '',
          value: { type: 'comment', text: line.slice(1) },
        });
        isMarked ||= isMarker(line.slice(1));
      } else if (sign === -1) {
        return faultAt(text, start, 'sops needs NAME=value, or a "#" in the first column.');
      } else if (line.startsWith(PREFIX)) {
        metadata.push({ start, end: Math.min(end + 1, text.length) });
      } else {
        const value = stringScalar(unescape(line.slice(sign + 1)));
        leaves.push({
          ...underKey(ROOT, line.slice(0, sign)),
          isMarked,
          start: start + sign + 1,
          end,
          setting: '',
          value,
        });
        isMarked = false;
      }
    }
    return ok({ leaves, documents: [{ start: 0, end: text.length, metadata }] });
  },
  fieldsIn: (text) =>
    /^sops_mac=.*\r/m.test(text)
      ? ENDS_IN_CRLF
      : ok(
          unflatten(
            Array.from(text.matchAll(/^sops_([^=\n]+)=(.*)/gm), ([, name = '', value = '']) => [
              name,
              unescape(value),
            ]),
          ),
        ),
  writeFields: (text, { end }, fields) =>
    linesAt(
      text,
      end,
      flatten(fields)
        .map(([name, value]) => `${PREFIX}${name}=${escape(value)}\n`)
        .join(''),
      '\n',
    ),
  spell: ({ type, text }) => (type === 'comment' ? '#' : '') + escape(text),
};
