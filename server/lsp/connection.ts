// LSP's messages over JSON-RPC. The protocol's package gives only its types, since loading its code is a third of a start.
import {
  type CancellationToken,
  createMessageConnection,
  type MessageConnection,
  type MessageReader,
  type MessageStrategy,
  type MessageWriter,
  ParameterStructures,
  RequestType,
  type ResponseError,
} from 'vscode-jsonrpc/node';
import type * as Protocol from 'vscode-languageserver-protocol';

type Described = Extract<(typeof Protocol)[keyof typeof Protocol], { method: string; type: unknown }>;
type Method = Described['method'];
type TypeOf<M> = Extract<Described, { method: M }>['type'];
type ParamsOf<M> =
  TypeOf<M> extends Protocol.RequestType<infer Params, unknown, unknown>
    ? Params
    : TypeOf<M> extends Protocol.NotificationType<infer Params>
      ? Params
      : undefined;
type AnswerTo<M> = TypeOf<M> extends Protocol.RequestType<unknown, infer Answer, unknown> ? Answer : null;
type Outcome<M> = AnswerTo<M> | ResponseError<unknown>;

export const MESSAGE_TYPES = { error: 1, warning: 2, info: 3 } as const;

export class Connection {
  /** For the messages that LSP does not define. */
  readonly rpc: MessageConnection;

  constructor(reader: MessageReader, writer: MessageWriter, messageStrategy: MessageStrategy) {
    const logAs = (level: keyof typeof MESSAGE_TYPES) => (message: string) => this.log(level, message);
    const logger = { error: logAs('error'), warn: logAs('warning'), info: logAs('info'), log: logAs('info') };
    this.rpc = createMessageConnection(reader, writer, logger, { messageStrategy });
  }

  answer<M extends Method>(
    method: M,
    handler: (params: ParamsOf<M>, cancellation: CancellationToken) => Outcome<M> | Promise<Outcome<M>>,
  ): void {
    const type = new RequestType<ParamsOf<M>, unknown, unknown>(method, ParameterStructures.byName);
    this.rpc.onRequest(type, handler);
  }

  on<M extends Method>(method: M, handler: (params: ParamsOf<M>) => void): void {
    this.rpc.onNotification(method, handler);
  }

  /** `undefined` if the client answers with an error, or has gone. */
  async ask<M extends Method>(method: M, params?: ParamsOf<M>): Promise<AnswerTo<M> | undefined> {
    try {
      return await this.rpc.sendRequest<AnswerTo<M>>(method, ...(params ? [params] : []));
    } catch {
      return undefined;
    }
  }

  tell<M extends Method>(method: M, params: ParamsOf<M>): void {
    this.rpc.sendNotification(method, params).catch(() => undefined);
  }

  log(level: keyof typeof MESSAGE_TYPES, message: string): void {
    this.tell('window/logMessage', { type: MESSAGE_TYPES[level], message });
  }
}
