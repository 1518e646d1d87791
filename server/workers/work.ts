// Slow work, as a value that can be run on this thread or on another.
import { formatCount, formatSize } from '../../shared/base/quantities.ts';
import type { Result } from '../../shared/base/result.ts';

export interface Progress {
  readonly done: number;
  /** Left out where it is not known. */
  readonly total?: number | undefined;
  readonly unit: 'bytes' | 'files';
}

export type OnProgress = (progress: Progress) => void;

/** Its input and value are plain data, so that they can cross between threads. */
type Routine<Input, Value> = (input: Input, onProgress: OnProgress) => Result<Value> | Promise<Result<Value>>;

export interface Work<Input = never, Value = unknown> {
  /** By which a worker thread finds it again. */
  readonly name: string;
  readonly load: () => Promise<Routine<Input, Value>>;
}

export type WorkTable = Readonly<Record<string, Work>>;

type WorkOf<
  Load extends Work['load'],
  Loaded extends Routine<never, unknown> = Awaited<ReturnType<Load>>,
> = Work<Parameters<Loaded>[0], Extract<Awaited<ReturnType<Loaded>>, { ok: true }>['value']>;

/** Names each entry by its key. */
export const slowWork = <Loaders extends Record<string, Work['load']>>(
  loaders: Loaders,
): { readonly [Name in keyof Loaders]: WorkOf<Loaders[Name]> } =>
  Object.fromEntries(Object.entries(loaders).map(([name, load]) => [name, { name, load }])) as never;

export interface RunOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: OnProgress | undefined;
}

export type Run = <Input, Value>(
  work: Work<Input, Value>,
  input: NoInfer<Input>,
  options?: RunOptions,
) => Promise<Result<Value>>;

/** On the calling thread: that of a worker, or of the CLI, which has nothing else to do. */
export const runHere: Run = async ({ load }, input, { onProgress = () => undefined } = {}) =>
  (await load())(input, onProgress);

/** "12 MiB of 1 GiB", "1,204 files". */
export function describeProgress({ done, total, unit }: Progress): string {
  const format = unit === 'bytes' ? formatSize : formatCount;
  return `${format(done)}${total ? ` of ${format(total)}` : ''}${unit === 'files' ? ' files' : ''}`;
}
