// Runs a job's feature on a file, with the keys and the answers that a command line can give.
import { AGE_BEGIN } from '../../../shared/age/armour.ts';
import { NEEDS_PASSPHRASE } from '../../../shared/age/key-text.ts';
import { fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import type { Key } from '../../../shared/ciphers/parts/key.ts';
import type { CommandArguments, Report } from '../../../shared/contract.ts';
import { teamToolOf } from '../../../shared/sealed/parts/kind.ts';
import { askingOnce } from '../../session/report.ts';
import type { Document, Session } from '../../session/session.ts';
import type { Invocation } from './command.ts';
import { DiskFiles } from './disk-session.ts';
import {
  KEY_OPTIONS,
  namesKey,
  requireKey,
  TUNING_OPTIONS,
  typedPassphrase,
  YES_OPTION,
} from './key-options.ts';
import { complain } from './output.ts';

export const FILE_OPTIONS = {
  ...KEY_OPTIONS,
  ...TUNING_OPTIONS,
  ...YES_OPTION,
};

export const FOUND_KEYS =
  "With no key named, those of the file's own tool are used, or a terminal is asked for one.";

export const UNPROVEN =
  'Warning: a value is too short for its format to prove the key right. Check the result.';

type Feature<T> = (session: Session, args: CommandArguments, document: Document) => Promise<Result<T>>;

/** The files of one command, and its keys. Each key is read or typed only once. */
export class KeyedFiles {
  readonly disk = new DiskFiles();
  private named: Promise<Result<Key>> | undefined;
  private passphrase: Result<Key> | undefined;
  private isUnanswered = false;
  private readonly confirm: Session['confirm'];

  constructor(
    private readonly invocation: Invocation,
    /** `newKey` is the one to encrypt with. `isWriting` has a typed passphrase repeated. */
    private readonly options: { newKey?: Key | undefined; isWriting?: boolean; languageId?: string } = {},
  ) {
    this.confirm = askingOnce(async (question) => {
      const answer = invocation.flag('yes') || (await (await import('./prompt.ts')).askYesOrNo(question));
      this.isUnanswered ||= answer === undefined;
      return answer;
    });
  }

  private key(): Promise<Result<Key>> {
    return (this.named ??= requireKey(this.invocation, {
      readsKeyFiles: true,
      twice: this.options.isWriting ?? false,
    }));
  }

  private async attempt<T>(path: string, document: Document, feature: Feature<T>): Promise<Result<T>> {
    const key = namesKey(this.invocation) || this.named ? await this.key() : undefined;
    if (key?.ok === false) return key;
    const { newKey } = this.options;
    const keys = [key?.value, newKey, this.passphrase?.ok && this.passphrase.value].filter(
      (each) => typeof each === 'object',
    );
    const session = this.disk.session([path], {
      givenKeys: { keys, areAll: namesKey(this.invocation) },
      confirm: this.confirm,
    });
    return feature(
      session,
      { uri: document.uri, key: newKey?.name, recipients: this.invocation.texts('recipient') },
      document,
    );
  }

  /** `bytes` stand for the file's content. */
  async run<T>(path: string, feature: Feature<T>, bytes?: Buffer): Promise<Result<T>> {
    const { languageId, isWriting = false } = this.options;
    const document = await this.disk.open(path, { languageId, streams: !isWriting, bytes });
    if (!document.ok) return document;
    let outcome = await this.attempt(path, document.value, feature);
    if (!outcome.ok && outcome.error.code === 'no-key' && !this.named && !this.isUnanswered) {
      const typed = await this.key();
      // These files say whose keys would open them.
      const namesKeys = teamToolOf(document.value) ?? document.value.text.includes(AGE_BEGIN);
      if (typed.ok) outcome = await this.attempt(path, document.value, feature);
      else if (!namesKeys) outcome = typed;
    }
    if (!outcome.ok && outcome.error.message.includes(NEEDS_PASSPHRASE) && this.named && !this.passphrase) {
      this.passphrase = await typedPassphrase();
      if (this.passphrase.ok) outcome = await this.attempt(path, document.value, feature);
    }
    if (outcome.ok) return outcome;
    // The editor's remedies are not at hand here.
    const message = outcome.error.remedy
      ? outcome.error.message.replace(/ Peek Secret .*/, ' "hashlens get" prints one value.')
      : outcome.error.message;
    return failAt(
      path,
      fail(outcome.error.code, this.isUnanswered ? `${message} Add --yes to agree.` : message),
    );
  }

  /** Nothing is said of the edits unless all of them are on disk. */
  async save(reports: ReadonlyMap<string, Report>): Promise<Result<0>> {
    const saved = await this.disk.save();
    if (!saved.ok) return saved;
    for (const [path, report] of reports) warnOf(path, report);
    return ok(0);
  }
}

export function warnOf(path: string, { level, message = '' }: Report): void {
  if (level === 'warning') complain(`${path}: ${message}`);
}
