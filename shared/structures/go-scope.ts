import { LIMITS } from '../base/limits.ts';
import { Refusal } from './data.ts';
import { isExported, jsonTagOf } from './go-tags.ts';
import type { GoDeclarations, GoField, GoStruct, GoType } from './go-types.ts';

/** A field that JSON can set, perhaps inside embedded structs. */
export interface JsonField {
  readonly name: string;
  readonly isTagged: boolean;
  /** The embedded fields that lead to it, and last the field itself. */
  readonly path: readonly GoField[];
}

const BUILT_IN_ALIASES: Record<string, GoType> = {
  byte: { kind: 'name', name: 'uint8' },
  rune: { kind: 'name', name: 'int32' },
  any: { kind: 'interface', isEmpty: true },
  error: { kind: 'interface', isEmpty: false },
};

const MOST_FIELDS = 100_000;

export const cannotReproduce = (what: string, where: string): Refusal =>
  new Refusal('unsupported', `${where} has ${what}, which cannot be reproduced from this file.`);

const foldCase = (name: string): string => name.toUpperCase().toLowerCase();

/** Answers questions about one file's types. */
export class GoScope {
  private readonly fieldTables = new Map<GoStruct, Map<string, JsonField>>();
  private fieldsVisited = 0;

  constructor(private readonly declarations: GoDeclarations) {}

  /** What a type is beneath its names. A name that remains is built in, or declared elsewhere. */
  underlying(type: GoType): GoType {
    let current = type;
    for (let steps = 0; current.kind === 'name'; steps++) {
      const { name } = current;
      const next =
        this.declarations.types.get(name)?.type ??
        (Object.hasOwn(BUILT_IN_ALIASES, name) ? BUILT_IN_ALIASES[name] : undefined);
      if (!next) break;
      if (steps > LIMITS.nesting) throw new Refusal('malformed', `The Go type ${name} is defined by itself.`);
      current = next;
    }
    return current;
  }

  /** Refuses a type that reads JSON with code of its own. A defined type has none of its base's methods; an alias has. */
  checkNoUnmarshaler(type: GoType, where: string): void {
    for (let current = type; current.kind === 'name';) {
      const method = this.declarations.unmarshalers.get(current.name);
      if (method) throw cannotReproduce(`the type ${current.name} with its own ${method} method`, where);
      const declared = this.declarations.types.get(current.name);
      if (!declared?.isAlias) return;
      current = declared.type;
    }
  }

  arrayLength(expression: string, where: string): number {
    const digits = (this.declarations.constants.get(expression) ?? expression).replaceAll('_', '');
    const length = /^\d/.test(digits) ? Number(digits.replace(/^0(?=\d)/, '0o')) : NaN;
    if (!Number.isInteger(length)) throw cannotReproduce(`the array length ${expression}`, where);
    return length;
  }

  /** The field that a JSON key sets: the one of exactly that name, or else the first whose name differs only in case. */
  fieldFor(struct: GoStruct, key: string): JsonField | undefined {
    let table = this.fieldTables.get(struct);
    if (!table) {
      const fields = visibleFields(this.candidates(struct, [], [struct], []));
      table = new Map([
        ...fields.toReversed().map((field) => [`~${foldCase(field.name)}`, field] as const),
        ...fields.map((field) => [`=${field.name}`, field] as const),
      ]);
      this.fieldTables.set(struct, table);
    }
    return table.get(`=${key}`) ?? table.get(`~${foldCase(key)}`);
  }

  private candidates(
    struct: GoStruct,
    above: readonly GoField[],
    within: readonly GoType[],
    found: JsonField[],
  ): JsonField[] {
    for (const field of struct.fields) {
      const { name, isSkipped } = jsonTagOf(field);
      const path = [...above, field];
      const embedded = field.isEmbedded ? this.embeddedType(field) : undefined;
      if (isSkipped || !(isExported(field) || embedded?.kind === 'struct')) continue;
      if (name !== undefined || embedded?.kind !== 'struct')
        found.push({ name: name ?? field.name, isTagged: name !== undefined, path });
      else if (!within.includes(embedded)) this.candidates(embedded, path, [...within, embedded], found);
      if (++this.fieldsVisited > MOST_FIELDS)
        throw new Refusal('too-large', 'The Go types embed too many fields.');
    }
    return found;
  }

  /** Its fields and methods become those of the struct around it, so all of it has to be known. */
  private embeddedType(field: GoField): GoType {
    const where = `The embedded field ${field.name}`;
    const named = field.type.kind === 'pointer' ? field.type.element : field.type;
    const type = this.underlying(named);
    if (type.kind === 'opaque') throw cannotReproduce(type.what, where);
    this.checkNoUnmarshaler(named, where);
    return type;
  }
}

/** Of fields with one name the shallowest wins, and among those a tagged one. A tie hides them all. */
function visibleFields(candidates: readonly JsonField[]): JsonField[] {
  const rank = ({ path, isTagged }: JsonField): number => 2 * path.length - Number(isTagged);
  const best = new Map<string, { rank: number; count: number }>();
  for (const field of candidates) {
    const known = best.get(field.name);
    if (!known || rank(field) < known.rank) best.set(field.name, { rank: rank(field), count: 1 });
    else if (rank(field) === known.rank) known.count++;
  }
  return candidates.filter(
    (field) => best.get(field.name)?.rank === rank(field) && best.get(field.name)?.count === 1,
  );
}
