import type { Result } from '../../../shared/base/result.ts';

export interface Option {
  readonly short?: string;
  /** What its value is called in the help. A switch has none. */
  readonly value?: string;
  readonly help: string;
}

export interface Invocation {
  readonly operands: readonly string[];
  /** The value of an option, the last where it was given several times. */
  readonly text: (option: string) => string | undefined;
  readonly texts: (option: string) => string[];
  readonly flag: (option: string) => boolean;
}

/** 0 for success; 1 where the answer is no; 2 for bad usage or unreadable input. `run` has its command's. */
export type ExitStatus = number;

export interface Command {
  /** What follows its name. */
  readonly usage: string;
  readonly details?: string;
  readonly options: Readonly<Record<string, Option>>;
  /** The fewest and the most. */
  readonly operands: readonly [number, number];
  /** Set where its operands are any number of paths. */
  readonly takesWildcards?: true;
  /** Set where an operand may start with a dash. */
  readonly takesDashes?: true;
  run(invocation: Invocation): Promise<Result<ExitStatus>>;
}
