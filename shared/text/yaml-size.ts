import { Lexer } from 'yaml';
import { checkTreeSize, LIMITS, tooDeep } from '../base/limits.ts';
import type { Result } from '../base/result.ts';

/** The parser's cost grows faster than the depth, and its stack is short, so the levels are counted first. */
export function checkYamlSize(source: string): Result<void> {
  const fits = checkTreeSize(source);
  let brackets = 0;
  let dashes = 0;
  // Of a text that is too large anyway, the start may show the likelier cause.
  for (const token of new Lexer().lex(fits.ok ? source : source.slice(0, 10_000))) {
    brackets += Number(token === '[' || token === '{') - Number(token === ']' || token === '}');
    dashes = token.includes('\n') ? 0 : dashes + Number(token === '-' || token === '?');
    if (brackets + dashes > LIMITS.yamlNesting) return tooDeep(LIMITS.yamlNesting);
  }
  return fits;
}
