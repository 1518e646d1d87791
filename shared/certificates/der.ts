// Just enough of ASN.1's DER to take a structure apart. OpenSSL, through node:crypto, reads what is in it.

export interface Element {
  readonly tag: number;
  readonly content: Buffer;
  /** With its tag and length. */
  readonly whole: Buffer;
}

export const SEQUENCE = 0x30;

/** The elements that stand one after another in the bytes. None if they do not fill them exactly. */
export function elementsOf(bytes: Buffer | undefined): Element[] {
  const elements: Element[] = [];
  for (let at = 0; bytes && at < bytes.length;) {
    const [tag = 0, first = 0x80] = bytes.subarray(at, at + 2);
    const count = first < 0x80 ? 0 : first - 0x80;
    const start = at + 2 + count;
    if (first === 0x80 || count > 3 || start > bytes.length) return [];
    const end = start + (count === 0 ? first : bytes.readUIntBE(at + 2, count));
    if (end > bytes.length) return [];
    elements.push({ tag, content: bytes.subarray(start, end), whole: bytes.subarray(at, end) });
    at = end;
  }
  return elements;
}

export const childrenOf = (element: Element | undefined): Element[] => elementsOf(element?.content);

export function wrap(tag: number, ...parts: readonly Uint8Array[]): Buffer {
  const content = Buffer.concat(parts);
  const size = [content.length >> 16, (content.length >> 8) & 0xff, content.length & 0xff];
  const digits = size.slice(size.findIndex((byte) => byte > 0));
  const length = content.length < 0x80 ? [content.length] : [0x80 + digits.length, ...digits];
  return Buffer.concat([Uint8Array.of(tag, ...length), content]);
}
