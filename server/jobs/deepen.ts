import { ok } from '../../shared/base/result.ts';
import type { Token } from '../../shared/tokens/scan.ts';
import type { Deepened, Inquiry } from '../session/job.ts';
import type { Document, Session } from '../session/session.ts';
import { JOBS } from './table.ts';

/** Adds what takes more than the token itself to know. The hover and `hashlens inspect` both come this way. */
export async function deepen(session: Session, inquiry: Inquiry): Promise<Deepened> {
  for (const job of JOBS) {
    const deepened = job.deepen?.(session, inquiry);
    if (deepened) return deepened;
  }
  return ok({ reading: inquiry.reading });
}

export async function discover(
  session: Session,
  document: Document,
  offset: number,
): Promise<Token | undefined> {
  return (await Promise.all(JOBS.flatMap((job) => job.discover?.(session, document, offset) ?? []))).find(
    Boolean,
  );
}
