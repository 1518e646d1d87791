// Before `initialize` and after `shutdown`, LSP has a server refuse requests and drop notifications. It ends with its client.
import { ErrorCodes, Message, type MessageStrategy, ResponseError } from 'vscode-jsonrpc/node';
import type { Connection } from './connection.ts';

const CLIENT_CHECK_MS = 3000;
const REFUSED = '$/hashlens/refused';

const REFUSALS = {
  waiting: [ErrorCodes.ServerNotInitialized, 'The server has not been initialized.'],
  running: [ErrorCodes.InvalidRequest, 'The server is already initialized.'],
  stopped: [ErrorCodes.InvalidRequest, 'The server has been shut down.'],
} as const;

export class Lifecycle implements MessageStrategy {
  private state: keyof typeof REFUSALS = 'waiting';

  listen(connection: Connection): void {
    // The library can answer only through a handler, so what is refused is sent to this one.
    connection.rpc.onRequest(REFUSED, () => {
      const [code, message] = REFUSALS[this.state];
      return new ResponseError(code, message);
    });
    connection.rpc.onRequest('shutdown', () => null);
    connection.on('exit', () => this.exit());
    connection.rpc.onClose(() => this.exit());
  }

  /** An editor that crashed may have left the channel open in another process. */
  endWith(processId: number | null | undefined): void {
    if (!Number.isInteger(processId)) return;
    setInterval(() => {
      try {
        process.kill(Number(processId), 0);
      } catch {
        this.exit();
      }
    }, CLIENT_CHECK_MS).unref();
  }

  start(): void {
    this.state = 'running';
  }

  private exit(): never {
    process.exit(this.state === 'stopped' ? 0 : 1);
  }

  handleMessage: MessageStrategy['handleMessage'] = (message, next) => {
    if (Message.isNotification(message))
      return this.state === 'running' || message.method === 'exit' ? next(message) : undefined;
    if (!Message.isRequest(message)) return next(message);
    const isInTurn = this.state === (message.method === 'initialize' ? 'waiting' : 'running');
    if (isInTurn && message.method === 'shutdown') this.state = 'stopped';
    const refusal = { ...message, method: REFUSED };
    return next(isInTurn ? message : refusal);
  };
}
