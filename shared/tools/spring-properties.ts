// The properties that hold at a place in a Spring application's configuration, as Spring layers its files and profiles.
import { type ParsedDocument, parseDocument } from '../literals/parsed-document.ts';
import { sectionsIn } from '../text/sections.ts';
import { slice } from '../text/span.ts';
import { SPRING_CONFIGURATION } from './spring.ts';

/** Spring takes any spelling of a name. */
export const foldName = (name: string): string => name.toLowerCase().replace(/[\ufeff_-]/g, '');

/** A file, or one of its `---` parts. */
export interface Layer {
  readonly properties: ReadonlyMap<string, string>;
  /** Empty where it holds under every profile. */
  readonly profiles: readonly string[];
}

function layersOf({ text, literals, fileName }: ParsedDocument): Map<number, Layer> {
  const sectionAt = sectionsIn(text);
  const sections = new Map<number, Map<string, string>>();
  for (const { name, start, value, body } of literals) {
    const properties = sections.get(sectionAt(start)) ?? new Map<string, string>();
    sections.set(sectionAt(start), properties);
    const source = slice(text, body);
    // YAML's 010 and 1_0 are numbers that Spring spells anew.
    if (name !== undefined)
      properties.set(
        foldName(name),
        value.ok ? value.value : /^0\d|^\d[\d.]*[_:]/.test(source) ? '' : source,
      );
  }
  const ofFile = SPRING_CONFIGURATION.exec(fileName)?.[1]?.slice(1);
  return new Map(
    Array.from(sections, ([index, properties]) => {
      const named =
        properties.get('spring.config.activate.onprofile') ?? properties.get('spring.profiles') ?? ofFile;
      return [index, { properties, profiles: named?.split(/[\s,|]+/) ?? [] }];
    }),
  );
}

/** Spring reads the highest last, so it wins. A file of another name speaks for itself. */
function rankOf(fileName: string): number {
  const [isConfiguration, profile] = SPRING_CONFIGURATION.exec(fileName) ?? [];
  if (!isConfiguration) return 8;
  return (
    Number(fileName.endsWith('.properties')) +
    2 * Number(profile !== undefined) +
    4 * Number(fileName.startsWith('application'))
  );
}

/** For an offset: the layers that hold there, the winning one first, and those of profiles that may be active too. */
export async function layersAround(
  document: ParsedDocument,
): Promise<(offset: number) => { sure: Layer[]; possible: Layer[] }> {
  const own = layersOf(document);
  const files = [{ rank: rankOf(document.fileName), layers: own }];
  for (const { fileName, text } of document.surroundings?.relatives ?? []) {
    if (SPRING_CONFIGURATION.test(fileName))
      files.push({
        rank: rankOf(fileName),
        layers: layersOf(await parseDocument({ text, fileName, languageId: '' })),
      });
  }
  files.sort((a, b) => b.rank - a.rank);
  const sectionAt = sectionsIn(document.text);
  return (offset) => {
    const here = own.get(sectionAt(offset));
    const active =
      here?.profiles ?? [SPRING_CONFIGURATION.exec(document.fileName)?.[1]?.slice(1) ?? []].flat();
    const layers = files.flatMap((file) =>
      [...file.layers.values()].reverse().sort((a, b) => Number(b === here) - Number(a === here)),
    );
    return {
      sure: layers.filter(
        ({ profiles }) => profiles.length === 0 || profiles.some((name) => active.includes(name)),
      ),
      possible: active.length === 0 ? layers.filter(({ profiles }) => profiles.length > 0) : [],
    };
  };
}
