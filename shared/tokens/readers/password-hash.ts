import { ESCAPED_DOLLAR, readPasswordHash, SCHEMES } from '../../passwords/schemes.ts';
import { shorten } from '../../text/display.ts';
import { standingAlone } from '../../text/matching.ts';
import { textBefore } from '../parts/names.ts';
import type { TokenReader } from '../parts/reading.ts';

const ANY_SCHEME = SCHEMES.map(({ pattern }) => pattern.source.replaceAll('\\$', () => ESCAPED_DOLLAR)).join(
  '|',
);

export const passwordHashReader: TokenReader = {
  pattern: standingAlone(ANY_SCHEME),
  clue: /[${*]|==|AQAAAA|md5/,
  read(token, around) {
    const hash = readPasswordHash(token);
    if (!hash || (hash.isUnmarked && !/passw/i.test(textBefore(around)))) return [];
    const { scheme, name, cost, salt, derivation } = hash;
    return [
      {
        kind: 'password-hash',
        fields: {
          scheme,
          ...cost.fields,
          salt,
          costTooLow: cost.shortfall !== undefined,
          verifiable: derivation !== undefined,
        },
        lines: [
          [{ strong: `${name} password hash` }, ` · ${cost.text}`],
          [
            cost.shortfall === undefined
              ? 'The cost is high enough today.'
              : `The cost is too low today: ${cost.shortfall}.`,
          ],
          salt ? ['Salt ', { code: shorten(salt, 90) }] : ['No salt of its own.'],
        ],
        ...(derivation && { check: 'verifyPassword' }),
      },
    ];
  },
};
