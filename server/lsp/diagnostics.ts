import { setTimeout } from 'node:timers/promises';
import { ResponseError } from 'vscode-jsonrpc/node';
import type { Diagnostic } from 'vscode-languageserver-protocol';
import { namesFiles } from '../checksums/check.ts';
import { SCANNED_AT_ONCE } from '../identify/diagnostics.ts';
import { findingsFor } from '../jobs/findings.ts';
import { type Context, guarded } from './context.ts';
import type { LiveDocument } from './live-document.ts';

const SEVERITIES = { error: 1, warning: 2, information: 3 } as const;
const SERVER_CANCELLED = -32802;

/** Editors choke on more. */
const MOST_FINDINGS = 2000;
const GLANCE = 8 * 1024;

/** Work that is more than a glance waits for a pause in the typing. */
function pauseFor(document: LiveDocument): number {
  if (document.length > SCANNED_AT_ONCE) return 500;
  return namesFiles(document) || document.length > GLANCE ? 100 : 0;
}

/** A pull is always answered. A client that cannot be told to pull again is also sent them. */
export function handleDiagnostics({
  connection,
  capabilities,
  traits,
  documents,
  session,
  changes,
}: Context): void {
  const scans = new Map<string, AbortController>();

  /** `undefined` if the document changed meanwhile. */
  async function diagnose(uri: string): Promise<Diagnostic[] | undefined> {
    const opened = documents.open.get(uri);
    if (!opened) return [];
    const scan = scans.get(uri) ?? new AbortController();
    scans.set(uri, scan);
    // The snapshot is taken after the pause, or each keystroke would copy the text.
    await setTimeout(pauseFor(opened));
    const document = scan.signal.aborted ? undefined : documents.snapshot(uri);
    if (!document) return undefined;
    const findings = await findingsFor(session, document, { signal: scan.signal });
    const live = documents.current(document);
    if (!live) return undefined;
    return findings.slice(0, MOST_FINDINGS).map((finding) => ({
      range: live.rangeOf(finding),
      severity: SEVERITIES[finding.severity],
      code: finding.code,
      source: 'hashlens',
      message: finding.message,
    }));
  }

  const stopScan = (uri: string): void => {
    scans.get(uri)?.abort();
    scans.delete(uri);
  };
  documents.onChange((document) => stopScan(document.uri));
  documents.onClose(async (document) => {
    stopScan(document.uri);
    if (namesFiles(document)) (await import('../checksums/monitor.ts')).forget(document.uri);
  });

  connection.answer(
    'textDocument/diagnostic',
    guarded(async ({ textDocument }) => {
      const items = await diagnose(textDocument.uri);
      return items
        ? { kind: 'full' as const, items }
        : new ResponseError(SERVER_CANCELLED, 'The document changed.', {
            retriggerRequest: true,
          });
    }),
  );
  if (traits.pullsDiagnostics) {
    changes.on(() => void connection.ask('workspace/diagnostic/refresh'));
    return;
  }

  const takesVersion = capabilities.textDocument?.publishDiagnostics?.versionSupport;
  async function publish(uri: string): Promise<void> {
    const diagnostics = await diagnose(uri);
    const version = takesVersion ? documents.open.get(uri)?.version : undefined;
    if (diagnostics) connection.tell('textDocument/publishDiagnostics', { uri, version, diagnostics });
  }
  documents.onChange((document) => publish(document.uri));
  documents.onClose(({ uri }) =>
    connection.tell('textDocument/publishDiagnostics', { uri, diagnostics: [] }),
  );
  changes.on((uri) =>
    (uri === undefined ? [...documents.open.keys()] : [uri]).forEach((each) => void publish(each)),
  );
}
