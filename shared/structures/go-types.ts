import { INTERPRETED } from '../literals/languages/go.ts';
import { checkDepth } from './data.ts';
import { GoTokens, isIdentifier } from './go-tokens.ts';

export type GoType =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'pointer' | 'slice'; readonly element: GoType }
  | { readonly kind: 'array'; readonly length: string; readonly element: GoType }
  | { readonly kind: 'map'; readonly key: GoType; readonly element: GoType }
  | GoStruct
  | { readonly kind: 'interface'; readonly isEmpty: boolean }
  /** What cannot be reproduced, such as "the imported type time.Time". It is refused only if it is reached. */
  | { readonly kind: 'opaque'; readonly what: string };

export interface GoStruct {
  readonly kind: 'struct';
  readonly fields: readonly GoField[];
}

export interface GoField {
  readonly name: string;
  readonly type: GoType;
  readonly isEmbedded: boolean;
  readonly tag: string;
}

export interface GoDeclarations {
  readonly types: Map<string, { readonly type: GoType; readonly isAlias: boolean }>;
  /** Those that are one token, for the lengths of arrays. */
  readonly constants: Map<string, string>;
  /** By type, the method with which it reads JSON in its own way. */
  readonly unmarshalers: Map<string, string>;
}

/** `undefined` if it is not a well-formed string literal. */
export function unquote(literal: string): string | undefined {
  if (/^`[^]*`$/.test(literal)) return literal.slice(1, -1).replaceAll('\r', '');
  const value = /^".*"$/.test(literal) ? INTERPRETED.unescape(literal.slice(1, -1)) : undefined;
  return value?.ok ? value.value : undefined;
}

const isTag = (text: string): boolean => /^["`]/.test(text);
const endsField = (text: string): boolean => text === ';' || text === '}' || isTag(text);

function readName(tokens: GoTokens): { name: string; type: GoType } {
  const first = tokens.identifier();
  const imported = tokens.accept('.') ? tokens.identifier() : undefined;
  const isGeneric = tokens.peek() === '[' && tokens.skip().length > 0;
  if (imported !== undefined)
    return { name: imported, type: { kind: 'opaque', what: `the imported type ${first}.${imported}` } };
  return {
    name: first,
    type: isGeneric ? { kind: 'opaque', what: `the generic type ${first}` } : { kind: 'name', name: first },
  };
}

function readFields(tokens: GoTokens, depth: number): Omit<GoField, 'tag'>[] {
  const second = tokens.peek(1);
  if (
    tokens.peek() === '*' ||
    second === '.' ||
    endsField(second === '[' ? tokens.peek(tokens.closingOf(1) + 1) : second)
  ) {
    const isPointer = tokens.accept('*');
    const { name, type } = readName(tokens);
    return [{ name, type: isPointer ? { kind: 'pointer', element: type } : type, isEmbedded: true }];
  }
  const names = [tokens.identifier()];
  while (tokens.accept(',')) names.push(tokens.identifier());
  const type = readType(tokens, depth);
  return names.map((name) => ({ name, type, isEmbedded: false }));
}

function readStruct(tokens: GoTokens, depth: number): GoStruct {
  const fields: GoField[] = [];
  tokens.expect('{');
  while (!tokens.accept('}')) {
    if (tokens.accept(';')) continue;
    const declared = readFields(tokens, depth);
    const tag = isTag(tokens.peek()) ? unquote(tokens.next()) : '';
    if (tag === undefined) throw tokens.error('a tag is not a valid string');
    for (const field of declared) fields.push({ ...field, tag });
    if (tokens.peek() !== '}') tokens.expect(';');
  }
  return { kind: 'struct', fields };
}

function readType(tokens: GoTokens, outerDepth: number): GoType {
  const depth = outerDepth + 1;
  checkDepth(depth);
  if (tokens.accept('*')) return { kind: 'pointer', element: readType(tokens, depth) };
  if (tokens.accept('struct')) return readStruct(tokens, depth);
  if (tokens.accept('interface'))
    return { kind: 'interface', isEmpty: tokens.skip().every((text) => '{;}'.includes(text)) };
  if (tokens.peek() === '[') {
    const length = tokens.skip().slice(1, -1).join('');
    const element = readType(tokens, depth);
    return length === '' ? { kind: 'slice', element } : { kind: 'array', length, element };
  }
  if (tokens.accept('map')) {
    tokens.expect('[');
    const key = readType(tokens, depth);
    tokens.expect(']');
    return { kind: 'map', key, element: readType(tokens, depth) };
  }
  if (tokens.accept('(')) {
    const inner = readType(tokens, depth);
    tokens.expect(')');
    return inner;
  }
  if (!['func', 'chan', '<-'].includes(tokens.peek())) return readName(tokens).type;
  const what = tokens.peek() === 'func' ? 'a func type' : 'a chan type';
  while (!endsField(tokens.peek()) && !['', ')', ']'].includes(tokens.peek())) tokens.skip();
  return { kind: 'opaque', what };
}

function readTypeSpec(tokens: GoTokens, { types }: GoDeclarations): void {
  const name = tokens.identifier();
  const isGeneric =
    tokens.peek() === '[' && isIdentifier(tokens.peek(1)) && /^[\p{L}_,~[]/u.test(tokens.peek(2));
  if (isGeneric) tokens.skip();
  const isAlias = tokens.accept('=');
  const type = readType(tokens, 0);
  types.set(name, { type: isGeneric ? { kind: 'opaque', what: `the generic type ${name}` } : type, isAlias });
}

function readConstant(tokens: GoTokens, { constants }: GoDeclarations): void {
  const spec: string[] = [];
  while (![';', ')', ''].includes(tokens.peek())) spec.push(tokens.skip().join(''));
  const [, name, value] = /^(\S+) (?:\w+ )?= (\S+)$/.exec(spec.join(' ')) ?? [];
  if (name && value) constants.set(name, value);
}

function readMethod(tokens: GoTokens, { unmarshalers }: GoDeclarations): void {
  const receiver = tokens.peek() === '(' ? tokens.skip().findLast(isIdentifier) : undefined;
  if (receiver && /^Unmarshal(?:JSON|Text)$/.test(tokens.peek())) unmarshalers.set(receiver, tokens.peek());
}

/** The top-level declarations that bear on how JSON is read and dumped. All other code is passed over. */
export function readGoDeclarations(source: string): GoDeclarations {
  const tokens = new GoTokens(source);
  const declarations: GoDeclarations = { types: new Map(), constants: new Map(), unmarshalers: new Map() };
  while (tokens.peek() !== '') {
    const readSpec = tokens.accept('type') ? readTypeSpec : tokens.accept('const') ? readConstant : undefined;
    if (readSpec && tokens.accept('(')) {
      while (!tokens.accept(')')) {
        if (tokens.peek() === '') throw tokens.error('the file ends too soon');
        if (!tokens.accept(';')) readSpec(tokens, declarations);
      }
    } else if (readSpec) {
      readSpec(tokens, declarations);
    } else if (tokens.accept('func')) {
      readMethod(tokens, declarations);
    }
    while (tokens.peek() !== '' && !tokens.accept(';')) tokens.skip();
  }
  return declarations;
}
