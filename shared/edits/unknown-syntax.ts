// Where a file's syntax is not known, any character but the plainest may mean something to the program that reads it.
import { age } from '../ciphers/formats/age.ts';
import { ansibleVault } from '../ciphers/formats/ansible-vault.ts';
import type { ParsedDocument } from '../literals/parsed-document.ts';
import { isProse } from '../literals/recognise-syntax.ts';
import type { Target } from '../literals/targets.ts';
import { IS_ONE_WORD } from '../literals/write-values.ts';

const PLAIN_IN_QUOTES = /^[\p{L}\p{N} _.,:;+/=()?*-]*$/u;

export const isWholeDocument = ({ text }: ParsedDocument, { start, end }: Target): boolean =>
  text.slice(0, start).trim() === '' && text.slice(end).trim() === '';

/** These formats' tools open a file only if its first byte starts the ciphertext, and give back nothing from beside it. */
export const becomesFile = (document: ParsedDocument, target: Target, format: string): boolean =>
  target.kind === 'source' && [ansibleVault.id, age.id].includes(format) && isWholeDocument(document, target);

/** Whether writing the value at the target would be a guess at the file's rules. */
export const isGuess = (document: ParsedDocument, target: Target, value: string): boolean =>
  document.syntax === undefined &&
  !isProse(document) &&
  !(target.kind === 'source' ? IS_ONE_WORD : PLAIN_IN_QUOTES).test(value) &&
  !isWholeDocument(document, target);
