// Before `initialize` and after `shutdown`, LSP has a server refuse requests and drop notifications.
import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  ResponseError,
} from 'vscode-languageserver/node';

const REFUSED = '$/hashlens/refused';

const REFUSALS = {
  waiting: [ErrorCodes.ServerNotInitialized, 'The server has not been initialized.'],
  running: [ErrorCodes.InvalidRequest, 'The server is already initialized.'],
  stopped: [ErrorCodes.InvalidRequest, 'The server has been shut down.'],
} as const;

export class Lifecycle implements MessageStrategy {
  private state: keyof typeof REFUSALS = 'waiting';

  /** The library can answer only through a handler, so what is refused is sent to this one. */
  listen(connection: Connection): void {
    connection.onRequest(REFUSED, () => {
      const [code, message] = REFUSALS[this.state];
      return new ResponseError(code, message);
    });
  }

  start(): void {
    this.state = 'running';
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
