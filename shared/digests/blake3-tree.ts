// BLAKE3 is a binary tree over chunks of 1 KiB. This works through it in units of 256 chunks, four nodes at a time.
import binary from './blake3.wat.js';

const [BLOCK, CHUNK, VALUE] = [64, 1024, 32];
export const UNIT = 256 * CHUNK;
const [CHUNK_START, CHUNK_END, PARENT, ROOT] = [1, 2, 4, 8];

// Places in the memory. The first two are the module's own.
const [IV, STATE_END, SCRATCH, CARRIED, VALUES, INPUT] = [0, 320, 512, 768, 1024, 64 * 1024];

type Compress = (
  from: number,
  input: number,
  stride: number,
  blocks: number,
  lastLength: number,
  low: number,
  high: number,
  step: number,
  flags: number,
  lastFlags: number,
  out: number,
) => void;

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer }; compress: Compress } };
};

let compiled: object | undefined;

export class Blake3Tree {
  /** What `update` has not hashed yet stands at its start. A reader may fill it directly, and call `pushUnit`. */
  readonly input: Uint8Array;
  /** The values of the whole subtrees so far, the largest first. */
  private stack: Uint8Array[] = [];
  private firstUnit = 0;
  private units = 0;
  private filled = 0;

  private constructor(
    private readonly memory: Uint8Array,
    private readonly compress: Compress,
  ) {
    this.input = memory.subarray(INPUT, INPUT + UNIT);
  }

  /** `undefined` where WebAssembly has no SIMD. */
  static create(): Blake3Tree | undefined {
    try {
      const { memory, compress } = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(binary)))
        .exports;
      return new Blake3Tree(new Uint8Array(memory.buffer), compress);
    } catch {
      return undefined;
    }
  }

  /** With `firstUnit`, for a subtree that starts there. */
  reset(firstUnit = 0): void {
    [this.stack, this.firstUnit, this.units, this.filled] = [[], firstUnit, 0, 0];
  }

  /** A full unit waits for more input, since the last one is hashed in another way. */
  update(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      if (this.filled === UNIT) this.pushUnit();
      const piece = bytes.subarray(at, at + UNIT - this.filled);
      this.input.set(piece, this.filled);
      this.filled += piece.length;
      at += piece.length;
    }
  }

  /** Takes all of `input` as a unit that is not the last. */
  pushUnit(): void {
    this.hashChunks(UNIT);
    this.join(UNIT / CHUNK, 1);
    this.filled = 0;
    this.pushSubtree(this.memory.slice(VALUES, VALUES + VALUE), 1);
  }

  /** `units` is a power of two that divides the number of units so far. More input has to follow. */
  pushSubtree(value: Uint8Array, units: number): void {
    this.units += units;
    this.stack.push(value);
    for (let count = this.units / units; count % 2 === 0; count /= 2) {
      this.memory.set(this.stack.pop() ?? [], VALUES + VALUE);
      this.memory.set(this.stack.pop() ?? [], VALUES);
      this.join(2, 1);
      this.stack.push(this.memory.slice(VALUES, VALUES + VALUE));
    }
  }

  /** The value of a power of two of units. */
  get subtree(): Uint8Array {
    return this.stack[0] ?? new Uint8Array(VALUE);
  }

  digest(size: number): Uint8Array {
    const { filled, memory, stack } = this;
    memory.fill(0, INPUT + filled, INPUT + filled + BLOCK);
    if (this.units === 0 && filled <= CHUNK) {
      const before = Math.max(0, Math.ceil(filled / BLOCK) - 1);
      if (before > 0) this.compress(IV, INPUT, 0, before, BLOCK, 0, 0, 0, CHUNK_START, 0, CARRIED);
      return this.output(
        before > 0 ? CARRIED : IV,
        INPUT + before * BLOCK,
        filled - before * BLOCK,
        CHUNK_END | (before > 0 ? 0 : CHUNK_START),
        size,
      );
    }
    this.hashChunks(filled);
    this.join(Math.ceil(filled / CHUNK), stack.length > 0 ? 1 : 2);
    for (let left; (left = stack.pop());) {
      memory.copyWithin(VALUES + VALUE, VALUES, VALUES + VALUE).set(left, VALUES);
      if (stack.length > 0) this.join(2, 1);
    }
    return this.output(IV, VALUES, BLOCK, PARENT, size);
  }

  /** Puts the value of each chunk of the input at VALUES. */
  private hashChunks(length: number): void {
    const first = ((this.firstUnit + this.units) * UNIT) / CHUNK;
    const [low, high] = [first % 2 ** 32, Math.floor(first / 2 ** 32)];
    const [whole, rest] = [Math.floor(length / CHUNK), length % CHUNK];
    for (let chunk = 0; chunk < whole; chunk += 4)
      this.compress(
        IV,
        INPUT + chunk * CHUNK,
        CHUNK,
        CHUNK / BLOCK,
        BLOCK,
        low + chunk,
        high,
        1,
        CHUNK_START,
        CHUNK_END,
        VALUES + chunk * VALUE,
      );
    if (rest > 0)
      this.compress(
        IV,
        INPUT + whole * CHUNK,
        0,
        Math.ceil(rest / BLOCK),
        rest % BLOCK || BLOCK,
        low + whole,
        high,
        0,
        CHUNK_START,
        CHUNK_END,
        VALUES + whole * VALUE,
      );
  }

  /** Makes parents of the values at VALUES, level by level, until only so many are left. An odd one goes up as it is. */
  private join(values: number, wanted: number): void {
    for (let count = values; count > wanted; count = Math.ceil(count / 2)) {
      const pairs = Math.floor(count / 2);
      this.memory.copyWithin(SCRATCH, VALUES + (count - 1) * VALUE, VALUES + count * VALUE);
      for (let pair = 0; pair < pairs; pair += 4)
        this.compress(IV, VALUES + pair * BLOCK, BLOCK, 1, BLOCK, 0, 0, 0, PARENT, 0, VALUES + pair * VALUE);
      if (count % 2 === 1) this.memory.copyWithin(VALUES + pairs * VALUE, SCRATCH, SCRATCH + VALUE);
    }
  }

  /** The root's block is compressed again with the next counter for every 64 bytes. */
  private output(from: number, block: number, length: number, flags: number, size: number): Uint8Array {
    const { memory } = this;
    const output = new Uint8Array(Math.ceil(size / BLOCK) * BLOCK);
    for (let at = 0; at < size; at += BLOCK) {
      this.compress(from, block, 0, 1, length, at / BLOCK, 0, 0, flags | ROOT, 0, SCRATCH);
      output.set(memory.subarray(SCRATCH, SCRATCH + VALUE), at);
      for (let byte = 0; byte < VALUE && at + VALUE < size; byte++)
        output[at + VALUE + byte] =
          (memory[STATE_END + 16 * (byte >> 2) + (byte % 4)] ?? 0) ^ (memory[from + byte] ?? 0);
    }
    return output.slice(0, size);
  }
}
