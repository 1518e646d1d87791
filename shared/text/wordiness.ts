// Many an identifier is also well-formed base64. What tells them apart is that names are made of words.

const isVowel = (char: string): boolean => 'aeiouyAEIOUY'.includes(char);

type CharClass = 'lower' | 'upper' | 'digit' | 'sign';

function classOf(char: string): CharClass {
  if (char >= 'a' && char <= 'z') return 'lower';
  if (char >= 'A' && char <= 'Z') return 'upper';
  return char >= '0' && char <= '9' ? 'digit' : 'sign';
}

const IN_BASE64: Record<CharClass, number> = { lower: 26 / 64, upper: 26 / 64, digit: 10 / 64, sign: 2 / 64 };

/** Roughly how often, in names and paths, one class of character follows another. */
const IN_NAMES: Record<CharClass, Record<CharClass, number>> = {
  lower: { lower: 0.82, upper: 0.14, digit: 0.015, sign: 0.025 },
  upper: { lower: 0.68, upper: 0.28, digit: 0.025, sign: 0.015 },
  digit: { lower: 0.08, upper: 0.35, digit: 0.47, sign: 0.1 },
  sign: { lower: 0.48, upper: 0.45, digit: 0.05, sign: 0.02 },
};

function letterOdds(char: string): number {
  if (isVowel(char)) return 0.4 / (6 / 26);
  return 'jkqwxzJKQWXZ'.includes(char) ? 0.035 / (6 / 26) : 0.565 / (14 / 26);
}

/** The logarithm of how much likelier the text is a name or a path than random base64. */
export function oddsOfWords(text: string): number {
  let logOdds = 0;
  for (let at = 1; at < text.length; at++) {
    const char = text.charAt(at);
    const kind = classOf(char);
    logOdds += Math.log(IN_NAMES[classOf(text.charAt(at - 1))][kind] / IN_BASE64[kind]);
    if (kind === 'lower' || kind === 'upper') logOdds += Math.log(letterOdds(char));
  }
  return logOdds;
}

/** Whether the text is likelier a name, a path or a filler than the base64 of a digest. */
export function looksLikeWords(text: string): boolean {
  const isOneCase = !/[a-z]/.test(text) || !/[A-Z]/.test(text.slice(1));
  const repeats = new Set(text).size < Math.min(text.length, 64) * 0.45;
  return oddsOfWords(text) > 0 || isOneCase || repeats || /abcdef|012345|123456/i.test(text);
}
