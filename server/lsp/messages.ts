import { setTimeout } from 'node:timers/promises';
import type { CommandArguments, Report, Result } from '../../shared/contract.ts';
import { inert, quote } from '../../shared/text/display.ts';
import type { Plugin } from '../session/session.ts';
import type { ClientTraits } from './client-traits.ts';
import { type Connection, MESSAGE_TYPES } from './connection.ts';

const TYPES = { ...MESSAGE_TYPES, status: MESSAGE_TYPES.info };
const LONGEST_REVEALED = 4000;
const UNDECLARED_ANSWER_MS = 20_000;

const ignore = (): undefined => undefined;

/** Everything that is said to the user. A message may quote a stranger's text, so each is made inert here. */
export class Messages {
  readonly plugin: Plugin | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly traits: ClientTraits,
  ) {
    if (traits.hasPlugin)
      this.plugin = (method, params) => connection.rpc.sendRequest(method, withInertLabels(params));
  }

  say(level: NonNullable<Report['level']> | 'error', message: string): void {
    if (level === 'status' && this.plugin) this.plugin('hashlens/status', { message }).catch(ignore);
    else this.connection.tell('window/showMessage', { type: TYPES[level], message: inert(message) });
  }

  /** The title that was chosen. `null` where the question was dismissed, and `undefined` where it failed. */
  private async ask(
    level: 'warning' | 'error',
    text: string,
    titles: string[],
  ): Promise<string | null | undefined> {
    const answer = await this.connection.ask('window/showMessageRequest', {
      type: TYPES[level],
      message: inert(text),
      actions: titles.map((title) => ({ title })),
    });
    return answer && answer.title;
  }

  /** Several editors answer questions without declaring it. One that does not may never reply at all. */
  async confirm(question: string, action: string): Promise<boolean | undefined> {
    const asked = this.ask('warning', question, [action, 'Cancel']);
    const answer = this.traits.answersQuestions
      ? await asked
      : ((await Promise.race([asked, setTimeout(UNDECLARED_ANSWER_MS, undefined, { ref: false })])) ??
        undefined);
    return answer === undefined ? undefined : answer === action;
  }

  /** Says how a command went. Gives whether the user chose the remedy for its failure. */
  async tell(outcome: Result<Report>): Promise<boolean> {
    if (outcome.ok) {
      if (outcome.value.message) this.say(outcome.value.level ?? 'info', outcome.value.message);
      return false;
    }
    const { code, message, remedy } = outcome.error;
    if (remedy && this.plugin && this.traits.answersQuestions)
      return (await this.ask('error', message, [remedy.title])) === remedy.title;
    if (code !== 'cancelled') this.say('error', message);
    return false;
  }

  async reveal(title: string, text: string, place: CommandArguments): Promise<void> {
    if (this.plugin) await this.plugin('hashlens/showSecret', { title, text, place });
    else this.say('info', `${title}: ${quote(text, LONGEST_REVEALED)}`);
  }
}

const LABELS = ['title', 'prompt', 'message'];

const withInertLabels = (params: object): object =>
  Object.fromEntries(
    Object.entries(params).map(([name, value]) => [
      name,
      LABELS.includes(name) ? inert(String(value)) : value,
    ]),
  );
