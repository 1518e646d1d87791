// From what a line claims to what can be checked: the bytes of its digest, and the algorithms that may have made them.
import { fail, ok, type Result } from '../base/result.ts';
import { type Algorithm, algorithmNamed, algorithmsOfSize } from '../digests/algorithms.ts';
import { quote } from '../text/display.ts';
import { fromAnyBase64, fromBase64 } from '../text/bytes.ts';
import { algorithmAt, isLackingAlgorithm } from './parts/list-name.ts';
import type { Claim } from './parts/form.ts';

export interface Expectation {
  /** In lower-case hex. */
  readonly hex: string;
  readonly encoding: 'hex' | 'hex-upper' | 'base64';
  /** Ids of all that fit, the likeliest first. None where it cannot be checked at all. */
  readonly algorithms: readonly string[];
  /** Whether a tag or the list's name says that it is the first. */
  readonly isNamed: boolean;
  /** The name of the algorithm that the list's name promises, where the digest does not have its length. */
  readonly promised?: string | undefined;
  /** Set where a digest that matches nothing would not show that the file has changed. */
  readonly doubt?: string | undefined;
}

type Choice = Omit<Expectation, 'hex' | 'encoding'>;

const lacks = (name: string): string => `Hashlens cannot check ${quote(name)} digests.`;
const unchecked = (doubt: string): Result<Choice> => ok({ algorithms: [], isNamed: false, doubt });
const idsOf = (first: Algorithm | undefined, size: number): string[] => [
  ...new Set([...(first ? [first] : []), ...algorithmsOfSize(size)].map(({ id }) => id)),
];

function byTag(tag: string, size: number): Result<Choice> {
  const tagged = algorithmNamed(tag);
  if (!tagged || tagged.keySize) return unchecked(lacks(tag));
  // BLAKE3's tag has no length, while BLAKE2b's without one means all 64 bytes.
  const named = tagged.id === 'blake3' ? algorithmAt(tagged.id, size) : tagged;
  return named?.size === size
    ? ok({ algorithms: idsOf(named, size), isNamed: true })
    : fail('malformed', `${tagged.name} gives ${tagged.size} bytes, but this digest has ${size}.`);
}

function byLength(size: number, promised: string | undefined): Result<Choice> {
  const named = promised === undefined ? undefined : algorithmAt(promised, size);
  const algorithms = idsOf(named, size);
  if (named) return ok({ algorithms, isNamed: true });
  if (promised !== undefined && isLackingAlgorithm(promised))
    return ok({ algorithms, isNamed: false, doubt: lacks(promised) });
  const cut = `No usual algorithm has a digest of ${size} bytes. It may be cut short.`;
  const isUsual = algorithms.some((id) => !/^blake\w+-/.test(id));
  if (!isUsual && (promised !== undefined || algorithms.length === 0)) return fail('malformed', cut);
  return ok({
    algorithms,
    isNamed: false,
    promised: promised && (algorithmNamed(promised)?.name ?? promised.toUpperCase()),
    doubt: isUsual ? undefined : cut,
  });
}

/** Reads the claims of one list. `promised` is the algorithm that its name, or a heading, gives. `undefined` for what is no digest. */
export function expectations(): (
  claim: Claim,
  promised: string | undefined,
) => Result<Expectation> | undefined {
  const choices = new Map<string, Result<Choice>>();
  return ({ digest, tag, obstacle }, promised) => {
    if (obstacle !== undefined)
      return ok({ hex: '', encoding: 'hex', algorithms: [], isNamed: false, doubt: obstacle });
    const text = /\s/.test(digest) ? digest.replace(/\s+/g, '') : digest;
    const isHex =
      /^[\da-f]+$/i.test(text) && !(tag && text.length * 3 === (algorithmNamed(tag)?.size ?? 0) * 4);
    if (isHex && text.length % 2 === 1)
      return text.length > 16
        ? fail('malformed', `The digest has ${text.length} hex digits, which is not whole bytes.`)
        : undefined;
    // With no tag, any word would pass for short base64.
    const hex = isHex
      ? text.toLowerCase()
      : (tag !== undefined
          ? fromAnyBase64(text)
          : text.length >= 24
            ? fromBase64(text)
            : undefined
        )?.toString('hex');
    if (hex === undefined)
      return tag !== undefined && isLackingAlgorithm(tag)
        ? ok({ hex: '', encoding: 'hex', algorithms: [], isNamed: false, doubt: lacks(tag) })
        : undefined;
    if (tag === undefined && promised === undefined && hex.length < 6) return undefined;
    const id = `${hex.length} ${tag ?? ''} ${promised ?? ''}`;
    const choice =
      choices.get(id) ??
      (tag === undefined ? byLength(hex.length / 2, promised) : byTag(tag, hex.length / 2));
    choices.set(id, choice);
    if (!choice.ok) return choice;
    const { algorithms, isNamed, promised: broken, doubt } = choice.value;
    const isUpper = isHex && (hex !== text || (promised === 'crc32' && !/[a-f]/.test(text)));
    return ok({
      hex,
      encoding: !isHex ? 'base64' : isUpper ? 'hex-upper' : 'hex',
      algorithms,
      isNamed,
      promised: broken,
      doubt,
    });
  };
}
