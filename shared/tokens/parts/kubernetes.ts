import { LIMITS } from '../../base/limits.ts';
import { lineAround } from '../../text/span.ts';
import { ancestorsOf, depthOf, REACH } from './names.ts';

const KIND = /^[\s-]*["']?kind["']?: ?["']?(\w+)/;
const ON_ONE_LINE = /"data": ?\{[^{}]*$/;

/** The `kind` among the lines of one mapping. They run from its `data` upwards or downwards. */
function kindAmong(lines: readonly string[], depth: number, isUpwards: boolean): string | undefined {
  for (const line of lines) {
    if (/^\s*(?:#|\{\{|$)/.test(line) || depthOf(line) > depth) continue;
    const startsItem = /^\s*- /.test(line);
    if (depthOf(line) < depth || line.startsWith('---') || (startsItem && !isUpwards)) break;
    const kind = KIND.exec(line)?.[1];
    if (kind !== undefined || startsItem) return kind;
  }
  return undefined;
}

/** Whether the value that starts at an offset is one of a Secret's `data`, in YAML or JSON. It parses nothing. */
export function isSecretData(text: string, start: number): boolean {
  const own = lineAround(text, start, 20 * REACH);
  const before = text.slice(own.start, start);
  if (ON_ONE_LINE.test(before))
    return /"kind": ?"Secret"/.test(text.slice(own.start, own.end)) && /: ?"$/.test(before);
  const ancestors = ancestorsOf({ text, start }, LIMITS.tokenLength);
  // A value on lines of its own is inside its key.
  const key = /^\s*$/.test(before)
    ? (ancestors.next().value as { line: string } | undefined)
    : { line: before };
  if (!/^\s+["']?[\w.-]+["']?:(?: +["']?| [|>]-?)?$/.test(key?.line ?? '')) return false;
  const [data] = ancestors;
  if (!data || !/^[\s-]*["']?data["']?:\s*(?:\{|#.*)?$/.test(data.line)) return false;
  const depth = depthOf(data.line);
  const above = /^\s*- /.test(data.line)
    ? ''
    : text.slice(Math.max(0, data.start - LIMITS.tokenLength), data.start);
  const below = (): string[] =>
    text
      .slice(start, start + LIMITS.tokenLength)
      .split('\n')
      .slice(1);
  return (
    (kindAmong(above.split('\n').reverse(), depth, true) ?? kindAmong(below(), depth, false)) === 'Secret'
  );
}
