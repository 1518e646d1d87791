// What Decrypt and Encrypt took out of a document, so that the other can put it back alike. Never a key or a plaintext.
import { LIMITS } from '../../shared/base/limits.ts';
import type { Neighbour } from '../../shared/edits/neighbours.ts';
import type { Spelling } from '../../shared/edits/spellings.ts';

const MOST_ITEMS = 5000;

/** By document, the newest first. The oldest go when there are too many, or they are too long together. */
class Memory<Item> {
  private entries: { readonly uri: string; readonly item: Item }[] = [];

  constructor(private readonly lengthOf: (item: Item) => number) {}

  in(uri: string): Item[] {
    return this.entries.filter((entry) => entry.uri === uri).map(({ item }) => item);
  }

  add(uri: string, items: readonly Item[]): void {
    let length = 0;
    this.entries = [...items.map((item) => ({ uri, item })), ...this.entries]
      .slice(0, MOST_ITEMS)
      .filter(({ item }) => (length += this.lengthOf(item)) <= LIMITS.ciphertext);
  }

  forget(uri: string, isOutdated: (item: Item) => boolean = () => true): void {
    this.entries = this.entries.filter((entry) => entry.uri !== uri || !isOutdated(entry.item));
  }
}

export const decryptedValues = new Memory<Neighbour>(({ ciphertext }) => ciphertext.length);
export const spellings = new Memory<Spelling>(({ written }) => written.length);
