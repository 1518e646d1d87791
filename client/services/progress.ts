import * as vscode from 'vscode';
import {
  type LanguageClient,
  type Middleware,
  type ProgressToken,
  State,
  WorkDoneProgressCancelNotification,
} from 'vscode-languageclient/node';

interface Display {
  report(message: string | undefined, percentage: number | undefined): void;
  close(): void;
}

function open(client: LanguageClient, token: ProgressToken, title: string): Display {
  let progress: vscode.Progress<{ message?: string | undefined; increment?: number }> | undefined;
  let shown = 0;
  let finish = (): void => undefined;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const onStop = client.onDidChangeState(({ newState }) => newState === State.Stopped && finish());
  void vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    async (reporter, cancellation) => {
      progress = reporter;
      cancellation.onCancellationRequested(() =>
        client.sendNotification(WorkDoneProgressCancelNotification.type, { token }),
      );
      await finished;
      onStop.dispose();
    },
  );
  return {
    report(message, percentage) {
      progress?.report(percentage === undefined ? { message } : { message, increment: percentage - shown });
      shown = percentage ?? shown;
    },
    close: () => finish(),
  };
}

/** The library shows progress in the status bar, where nobody finds the way to cancel. */
export function progressInNotifications(
  client: () => LanguageClient,
): NonNullable<Middleware['handleWorkDoneProgress']> {
  const displays = new Map<ProgressToken, Display>();
  return (token, step, next) => {
    if (step.kind === 'begin') {
      displays.set(token, open(client(), token, step.title));
    } else if (step.kind === 'report') {
      displays.get(token)?.report(step.message, step.percentage);
    } else {
      displays.get(token)?.close();
      displays.delete(token);
      next(token, step);
    }
  };
}
