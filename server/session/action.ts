import type { FoundCiphertext } from '../../shared/ciphers/find.ts';
import { type CommandArguments, serverCommandId } from '../../shared/contract.ts';
import type { TeamTool } from '../../shared/sealed/parts/kind.ts';
import type { Settings } from '../../shared/settings.ts';
import type { Span } from '../../shared/text/span.ts';
import type { Document } from './session.ts';

export const ACTION_KINDS = {
  fix: 'quickfix',
  decrypt: 'refactor.rewrite.hashlens.decrypt',
  secret: 'refactor.rewrite.hashlens.secret',
  encrypt: 'refactor.rewrite.hashlens.encrypt',
  hash: 'refactor.rewrite.hashlens.hash',
  timeHash: 'refactor.rewrite.hashlens.timeHash',
  convert: 'refactor.rewrite.hashlens.convert',
  decode: 'refactor.rewrite.hashlens.decode',
  encode: 'refactor.rewrite.hashlens.encode',
  /** These change nothing. */
  inspect: 'refactor.hashlens.inspect',
} as const;

export interface Action {
  readonly title: string;
  readonly kind: keyof typeof ACTION_KINDS;
  /** It is run with the document, its version and the range, besides `args`. */
  readonly command: string;
  readonly args?: CommandArguments;
}

/** What is known at the cursor. Editors ask on every move, so nothing here may cost more in a larger document. */
export interface Situation {
  readonly document: Document;
  readonly span: Span;
  readonly settings: Settings;
  /** With a plugin, one action opens a picker where other editors need a list of actions. */
  readonly hasPlugin: boolean;
  readonly pluginCommands: readonly unknown[];
  /** Whether the user asked, as opposed to the editor deciding on a light bulb. */
  readonly isAsked: boolean;
  /** Whether there is a selection, or the user asked and the cursor is in a string. */
  readonly hasText: boolean;
  /** Of the diagnostics at the cursor. */
  readonly diagnosticCodes: readonly unknown[];
  /** The tool whose token the cursor is on. */
  readonly teamToken: TeamTool | undefined;
  readonly ciphertext: FoundCiphertext | undefined;
}

export const action = (
  kind: Action['kind'],
  title: string,
  command: string,
  args: CommandArguments = {},
): Action => ({
  title,
  kind,
  command: serverCommandId(command),
  args,
});
