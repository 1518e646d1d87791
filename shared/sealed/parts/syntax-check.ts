import { DONE, ok, type Result } from '../../base/result.ts';
import { type ParsedDocument, parseDocument } from '../../literals/parsed-document.ts';
import type { Draft, Mark, View } from './view.ts';

/** A document that was read only line by line before may stay so. Any other has to satisfy its real parser. */
export async function checkSyntax(
  { problem, isLoose, syntax, text }: ParsedDocument,
  wasLoose: boolean,
): Promise<Result<unknown>> {
  if (problem) return problem;
  return (isLoose && !wasLoose ? (await syntax?.load())?.(text) : undefined) ?? DONE;
}

/** For a file that is one ciphertext: all of it is secret, and if it parsed before it has to now. */
export async function markWhole({ text, languageId }: View, draft: Draft): Promise<Result<Mark[]>> {
  const parsed = (each: string): Promise<ParsedDocument> =>
    parseDocument({ text: each, languageId, fileName: '' });
  const before = await parsed(text);
  const checked = before.exact ? await checkSyntax(await parsed(draft.text), before.isLoose) : DONE;
  return checked.ok
    ? ok([{ start: 0, end: draft.text.length, id: '', isSecret: true, canSwitch: false }])
    : checked;
}
