// The way into the checks that loads nothing for other documents.
import type { Document, Session } from '../session/session.ts';
import { type Check, isList, namesFiles } from './check.ts';

/** The check of a checksum list or a web page. Any other document costs nothing here, and loads nothing. */
export async function currentCheck(
  session: Session,
  document: Document,
  { afresh = false, isOnce = false }: { afresh?: boolean; isOnce?: boolean | undefined } = {},
): Promise<Check | undefined> {
  if (!namesFiles(document)) return undefined;
  const settings = await session.settingsFor(document.uri);
  const monitor = await import('./monitor.ts');
  const isOn = isList(document)
    ? settings['checksums.enabled']
    : settings['diagnostics.integrity'] && /integrity|sha\d{3}-/i.test(document.text);
  if (isOnce) return isOn ? monitor.checkOnce(session, document) : undefined;
  // The document may have been closed meanwhile, and nothing would then stop its check.
  if (!session.documentAt(document.uri)) return undefined;
  return isOn || monitor.wasAsked(document) ? monitor.checkOf(session, document, { afresh }) : undefined;
}
