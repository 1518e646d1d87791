import type { Finding } from '../../shared/checksums/finding.ts';
import type { FindingOptions } from '../session/job.ts';
import type { Document, Session } from '../session/session.ts';
import { JOBS } from './table.ts';

/** The editor's diagnostics, and the lines of `hashlens lint`. */
export const findingsFor = async (
  session: Session,
  document: Document,
  options: FindingOptions,
): Promise<Finding[]> =>
  (await Promise.all(JOBS.flatMap((job) => job.findings?.(session, document, options) ?? []))).flat();
