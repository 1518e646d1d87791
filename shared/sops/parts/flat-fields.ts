// Metadata in a file with no nesting: each level adds "__map_KEY" or "__list_N" to a name.
import { isRecord } from '../../text/json-object.ts';
import type { Fields } from './layout.ts';

type Pair = readonly [name: string, value: string];

function pairsOf(name: string, value: unknown): Pair[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => pairsOf(`${name}__list_${index}`, item));
  if (isRecord(value))
    return Object.entries(value).flatMap(([key, item]) => pairsOf(`${name}__map_${key}`, item));
  return typeof value === 'string'
    ? [[name, value]]
    : value === null || value === undefined
      ? []
      : [[name, JSON.stringify(value)]];
}

export const flatten = (fields: Fields): Pair[] =>
  Object.entries(fields).flatMap(([name, value]) => pairsOf(name, value));

const DEEPEST = 8;

function nest(entries: readonly { steps: string[]; value: string }[], depth: number): unknown {
  const children = new Map<string, (typeof entries)[number][]>();
  for (const entry of entries) {
    const step = entry.steps[depth];
    if (step === undefined || depth === DEEPEST) return entry.value;
    if (!children.get(step)?.push(entry)) children.set(step, [entry]);
  }
  const members = Array.from(
    children,
    ([step, own]) => [step.replace(/^[a-z]+_/, ''), nest(own, depth + 1)] as const,
  );
  return entries[0]?.steps[depth]?.startsWith('list_')
    ? members.sort(([a], [b]) => Number(a) - Number(b)).map(([, item]) => item)
    : Object.fromEntries(members);
}

export function unflatten(pairs: readonly Pair[]): Fields {
  const entries = pairs.map(([name, value]) => ({ steps: `map_${name}`.split(/__(?=map_|list_)/), value }));
  const fields = nest(entries, 0) as Fields;
  const { shamir_threshold: threshold, mac_only_encrypted: isPartial } = fields;
  return {
    ...fields,
    ...(threshold !== undefined && { shamir_threshold: Number(threshold) }),
    ...(isPartial !== undefined && { mac_only_encrypted: isPartial === 'true' }),
  };
}
