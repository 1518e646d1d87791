import { CIPHER_FORMATS } from '../ciphers/formats.ts';
import { age, ageFor } from '../ciphers/formats/age.ts';
import { jasypt, jasyptWith } from '../ciphers/formats/jasypt.ts';
import type { CipherFormat } from '../ciphers/parts/format.ts';
import { type ParsedDocument, parseDocument } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { sectionsIn } from '../text/sections.ts';
import { ansible } from './ansible.ts';
import { anyTool } from './any-tool.ts';
import { compose } from './compose.ts';
import { jasyptSetupIn } from './jasypt-settings.ts';
import { spring } from './spring.ts';
import { helm, jinja } from './templates.ts';
import type { Tool } from './tool.ts';

/** The first that owns a document is its reader. A template is rendered before what it is for reads it. */
const TOOLS: readonly Tool[] = [jinja, ansible, helm, compose, spring];

/** A document, with the rules of the program that reads it. */
export interface KnownDocument extends ParsedDocument {
  /** With no sure owner, a format's own tool is the likeliest reader of a ciphertext in it. */
  toolFor(format: string): Tool;
  /** The format that its reader opens by itself. */
  readonly ownFormat: string | undefined;
  readonly isOwned: boolean;
  /** Which of the file's `---` parts an offset is in. Each may have settings of its own. */
  sectionAt(offset: number): number;
  /** The table of formats, as the settings for a place have it. */
  formatsAt(offset: number): readonly CipherFormat[];
}

/** The table of formats, with age set to the document's recipients. */
export const formatsFor = ({ surroundings }: SourceText): CipherFormat[] =>
  CIPHER_FORMATS.map((format) => (format === age ? ageFor(surroundings?.recipients) : format));

export async function readDocument(source: SourceText): Promise<KnownDocument> {
  const document = await parseDocument(source);
  const readers = TOOLS.filter(({ syntaxes }) => syntaxes.includes(document.syntax?.name ?? ''));
  const owner = readers.find((tool) => tool.owns(document));
  const setupAt = await jasyptSetupIn(document);
  const formats = formatsFor(source);
  const tables = new Map<string, readonly CipherFormat[]>();
  return {
    ...document,
    toolFor: (format) => owner ?? readers.find((tool) => tool.format === format) ?? anyTool,
    ownFormat: (owner ? [owner] : readers).find((tool) => tool.wantsFormat?.(document))?.format,
    isOwned: owner !== undefined,
    sectionAt: sectionsIn(source.text),
    formatsAt(offset) {
      if (!setupAt) return formats;
      const setup = setupAt(offset);
      const id = JSON.stringify(setup);
      const table =
        tables.get(id) ?? formats.map((format) => (format === jasypt ? jasyptWith(setup) : format));
      tables.set(id, table);
      return table;
    },
  };
}
