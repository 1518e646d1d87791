import { CancellationToken, ErrorCodes, ResponseError } from 'vscode-jsonrpc/node';
import type { ExecuteCommandParams } from 'vscode-languageserver-protocol';
import { hasMistypedIdentity, textOfKey } from '../../shared/age/key-text.ts';
import { bugReport } from '../../shared/base/bug-report.ts';
import { LIMITS, tooLarge } from '../../shared/base/limits.ts';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { generateKey, parseKey, parseKeyFile } from '../../shared/ciphers/parts/key.ts';
import { type Report, serverCommandId, type ServerRequests } from '../../shared/contract.ts';
import { COMMANDS, JOBS } from '../jobs/table.ts';
import type { Query } from '../session/job.ts';
import { askingOnce } from '../session/report.ts';
import type { Session } from '../session/session.ts';
import { readArguments } from './arguments.ts';
import { type Context, guarded } from './context.ts';
import { NOT_SHOWN } from './edits.ts';

const BY_ID = new Map(Object.entries(COMMANDS).map(([name, entry]) => [serverCommandId(name), entry]));

const QUERIES = [
  { 'hashlens/catalog': async () => (await import('../jobs/catalog.ts')).catalog },
  ...JOBS.map(({ queries = {} }) => queries),
].flatMap((queries) => Object.entries<() => Promise<Query<keyof ServerRequests>>>(queries));

export const COMMAND_IDS = [...BY_ID.keys()];

/** The text that gives the same key when it is parsed again. */
function readKey({ text, base64 }: ServerRequests['hashlens/readKey']['params']): Result<string> {
  const saved = Buffer.from(base64 ?? '', 'base64');
  if (saved.length > LIMITS.keyFile) return tooLarge('The key file', LIMITS.keyFile);
  const key = text === undefined ? parseKeyFile('', saved) : parseKey('', text);
  if (!key.ok) return key;
  const secret = textOfKey(key.value);
  return hasMistypedIdentity(secret)
    ? fail('malformed', 'This age identity is mistyped or cut short.')
    : ok(secret);
}

async function execute(
  context: Context,
  params: ExecuteCommandParams,
  cancellation: CancellationToken,
): Promise<Result<Report> | ResponseError> {
  const { session, messages, tasks, edits } = context;
  const entry = BY_ID.get(params.command);
  if (!entry) return new ResponseError(ErrorCodes.InvalidParams, 'Hashlens has no such command.');
  const args = readArguments(params.arguments?.[0]);
  const task = tasks.start(entry.activity, cancellation, params.workDoneToken);
  const late: Promise<boolean>[] = [];
  // With a plugin, a command may hold a typed secret, and has to know for sure that it was placed.
  const edit: Session['edit'] = (...given) =>
    edits.apply(...given, session.plugin ? undefined : (shown) => late.push(shown));
  const outcome = args.ok
    ? await (
        await entry.load()
      )(
        { ...session, run: task.run, edit, confirm: askingOnce((...asked) => session.confirm(...asked)) },
        args.value,
      ).catch(bugReport)
    : args;
  await task.end();

  if (late[0]) {
    const isExpected = edits.isToldLate;
    if (!isExpected) messages.say('warning', NOT_SHOWN.error.message);
    void late[0].then(
      async (isShown) => (isShown || isExpected) && messages.tell(isShown ? outcome : NOT_SHOWN),
    );
    return NOT_SHOWN;
  }
  const command = (outcome.ok ? undefined : outcome.error.remedy?.command) ?? '';
  void messages
    .tell(outcome)
    .then(
      async (wantsRemedy) =>
        wantsRemedy && execute(context, { command, arguments: params.arguments }, CancellationToken.None),
    );
  return outcome;
}

export function handleCommands(context: Context): void {
  const { connection, session } = context;
  connection.answer('workspace/executeCommand', (params, cancellation) =>
    execute(context, params, cancellation),
  );

  for (const [method, load] of QUERIES) {
    connection.rpc.onRequest<unknown, unknown>(
      method,
      guarded(async (params: unknown) => {
        const args = readArguments(params);
        return args.ok ? (await load())(session, args.value) : args;
      }),
    );
  }
  connection.rpc.onRequest<Result<string>, unknown>(
    'hashlens/generateKey' satisfies keyof ServerRequests,
    () => ok(generateKey()),
  );
  connection.rpc.onRequest<Result<string>, unknown>(
    'hashlens/readKey' satisfies keyof ServerRequests,
    readKey,
  );
}
