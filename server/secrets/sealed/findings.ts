import type { Finding } from '../../../shared/checksums/finding.ts';
import type { Metadata } from '../../../shared/sops/metadata.ts';
import { keySources, loadQuietly } from '../../keys/keyring.ts';
import type { FindingOptions } from '../../session/job.ts';
import type { Document, Session } from '../../session/session.ts';
import { knownDataKey } from './data-keys.ts';
import { SEALED_WORK as WORK } from './work.ts';

async function dataKeyAtHand(
  session: Session,
  { uri }: Document,
  metadata: Metadata,
): Promise<Uint8Array | undefined> {
  const { keys } = await loadQuietly(await keySources(session, uri, undefined, 'age'));
  const dataKey = await session.run(WORK.unwrapDataKey, { metadata, keys });
  return dataKey.ok ? dataKey.value : undefined;
}

/** An editor checks the MAC only once a command has opened the file. `hashlens lint` looks for the key. */
export async function sopsFindings(
  session: Session,
  document: Document,
  { signal, isOnce }: FindingOptions,
): Promise<Finding[]> {
  const read = await session.run(WORK.readMetadata, document, { signal });
  if (!read.ok) return [];
  const metadata = read.value;
  const dataKey =
    knownDataKey(metadata.keyId) ?? (isOnce ? await dataKeyAtHand(session, document, metadata) : undefined);
  const findings = await session.run(
    WORK.sopsFindings,
    { text: document.text, metadata, dataKey },
    { signal },
  );
  return findings.ok ? findings.value : [];
}
