// One YAML scalar as a literal, whichever reader found it.
import { Schema } from 'yaml';
import { fail, ok, type Result } from '../../base/result.ts';
import { slice, type Span } from '../../text/span.ts';
import { type Layout, type Literal, NOT_A_STRING, type Quoting, spell, trimmed } from '../parts/literal.ts';
import { block, BLOCK_LINE, type BlockPlace, DOUBLE, PLAIN, PLAIN_IN_FLOW, SINGLE } from './styles.ts';

const IS_A_KEY = fail('unsafe', 'This is a key. Put the cursor on its value, or select the text to use.');

/** `no`, `12:30` and `2020-01-01` are strings in YAML 1.2, but not to Ansible and other readers of 1.1. */
const TYPED = ['yaml-1.1', 'core'].flatMap((schema) =>
  new Schema({ schema }).tags.flatMap((tag) => (tag.default && tag.test) || []),
);

/** An environment variable or an option, as Compose and others list them. */
const ASSIGNMENT = /^[\w.:-]+=(?=[^=])/;

/** Where a scalar stands. */
export interface Position {
  readonly role: 'key' | 'value' | 'item';
  readonly inFlow: boolean;
  /** The column of the collection that holds the scalar. */
  readonly parentIndent: number;
  readonly name: string;
}

/** Its span leaves out its tag and anchor. */
export interface FoundScalar extends Span, Position {
  readonly text: Result<string>;
  readonly tag: string;
}

/** Where a block scalar's header, comment and content are. Blank lines after it are not its own, unless it keeps them. */
function blockParts(
  text: string,
  { start, end }: Span,
): { body: Span; end: number; comment: string; indent?: number } {
  const [headerLine = '', header = ''] = /^([|>][\d+-]*)[^\r\n]*/.exec(text.slice(start, end)) ?? [];
  const body = trimmed(text, { start: start + headerLine.length, end });
  const comment = headerLine.slice(header.length);
  if (body.start === body.end)
    return { body: { start, end: start }, end: start + headerLine.length, comment };
  const rest = text.slice(body.end, end);
  const ownEnd =
    body.end + (header.includes('+') ? rest.replace(/\r?\n$/, '').length : rest.search(/[\r\n]|$/));
  const column = body.start - text.lastIndexOf('\n', body.start) - 1;
  return { body, end: ownEnd, comment, ...(/\d/.test(header) ? {} : { indent: column }) };
}

function stylesOf(first: string, inFlow: boolean): [Quoting, ...Quoting[]] {
  if (first === '"') return [DOUBLE];
  return [first === "'" ? SINGLE : inFlow ? PLAIN_IN_FLOW : PLAIN, DOUBLE];
}

function valueOf({ text, role, tag }: FoundScalar, isPlain: boolean): Result<string> {
  if (isPlain && role === 'key') return IS_A_KEY;
  const isTyped =
    tag === '' ? isPlain && text.ok && TYPED.some((type) => type.test(text.value)) : /^!!(?!str$)/.test(tag);
  return isTyped ? NOT_A_STRING : text;
}

/** Like a vault, it is a block wherever one can stand. */
const AGE_ARMOUR = '-----BEGIN AGE ENCRYPTED FILE-----';

const isVaultTag = (tag: string): boolean => tag.startsWith('!vault');

/** An anchor may stand between the tag and the scalar, as may a line break. */
const PROPERTIES_REACH = 400;

export function scalarLiteral(text: string, scalar: FoundScalar): Literal {
  const { role, inFlow, parentIndent, name, tag: ownTag } = scalar;
  const first = text.charAt(scalar.start);
  const parts = '|>'.includes(first) ? blockParts(text, scalar) : undefined;
  const styles = stylesOf(first, inFlow);
  const quoting = parts ? BLOCK_LINE : styles[0];
  const before = ownTag && text.slice(Math.max(0, scalar.start - PROPERTIES_REACH), scalar.start);
  const properties = before.includes(ownTag) ? before.slice(before.lastIndexOf(ownTag)) : '';
  const start = scalar.start - properties.length;
  const end = parts?.end ?? scalar.end;

  function rewrite(value: string, layout: Layout, tag = ownTag): ReturnType<Literal['rewrite']> {
    // A comment after a one-line value moves to the header of a block, and back.
    const trailing = parts ? '' : (/^[ \t]*(?:#[^\r\n]*)?/.exec(text.slice(end))?.[0] ?? '');
    const place: BlockPlace = {
      parentIndent,
      indent: parts?.indent ?? parentIndent + 2,
      comment: parts?.comment ?? trailing,
      following: text.slice(end + trailing.length, end + trailing.length + 1000),
    };
    const lead = tag === ownTag ? properties : (tag && `${tag} `) + properties.replace(/^\S*[ \t]*/, '');
    // A block that came with a tag goes with it.
    const wantsBlock =
      tag === ownTag ? parts !== undefined || value.startsWith(AGE_ARMOUR) : value.includes('\n');
    const asBlock =
      wantsBlock && !inFlow && role !== 'key'
        ? block(value, tag === ownTag && first === '>', place, layout)
        : undefined;
    const lastBreak = place.following === '' && value.endsWith('\n') && !isVaultTag(tag) ? layout.eol : '';
    if (asBlock !== undefined) return { start, end: end + trailing.length, text: lead + asBlock + lastBreak };
    const inLine = spell(value, layout, styles);
    return inLine === undefined ? undefined : { start, end, text: lead + inLine + (parts?.comment ?? '') };
  }

  const body = parts?.body ?? { start: scalar.start + quoting.open.length, end: end - quoting.close.length };
  const read = valueOf(scalar, !parts && quoting.open === '');
  // Where the file has no last line break, the library makes one up. To a vault it is nothing.
  const endsFile =
    parts && !isVaultTag(ownTag) && text.length - body.end < 1000 && !/[\r\n]/.test(text.slice(body.end));
  const value = endsFile && read.ok ? ok(read.value.replace(/\n$/, '')) : read;
  const assignee = role === 'item' && !parts ? ASSIGNMENT.exec(slice(text, body))?.[0] : undefined;
  return {
    start,
    end,
    body,
    value,
    assigned: assignee === undefined ? undefined : { start: body.start + assignee.length, end: body.end },
    name: role === 'key' ? undefined : name,
    tag: role === 'key' ? undefined : ownTag,
    quoting:
      value === IS_A_KEY || value === NOT_A_STRING ? { ...quoting, unescape: () => NOT_A_STRING } : quoting,
    isBlock: parts !== undefined,
    rewrite,
  };
}

export const childName = (parent: string, key: string | number): string =>
  parent === '' ? String(key) : `${parent}.${key}`;
