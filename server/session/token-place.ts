import { fail, ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import type { Span } from '../../shared/text/span.ts';
import { type Token, tokenAt } from '../../shared/tokens/scan.ts';
import { currentClock } from './clock.ts';
import type { Document, Session } from './session.ts';

/** The token at a cursor, or in the middle of a selection. */
export const tokenIn = (document: Document, { start, end }: Span): Token | undefined =>
  tokenAt({ ...document, clock: currentClock() }, Math.floor((start + end) / 2));

/** `what` names the kind of token that the command is for. */
export function tokenPlace(
  session: Session,
  args: CommandArguments,
  what: string,
): Result<{ document: Document; token: Token }> {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const { document, spans } = place.value;
  const token = spans[0] && tokenIn(document, spans[0]);
  return token ? ok({ document, token }) : fail('not-found', `There is no ${what} at the cursor.`);
}
