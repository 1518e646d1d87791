import { createHash } from 'node:crypto';
import { LIMITS } from '../base/limits.ts';
import { ok, type Result } from '../base/result.ts';
import { slice } from '../text/span.ts';
import type { Finding } from './finding.ts';
import { type InlineCode, type Policy, readPage, type Resource } from './html.ts';
import { readWebHash, replacing, webHashOf } from './integrity.ts';

/** The directive that governs inline code of this kind, with its sources. */
function directiveFor({ value }: Policy, kind: InlineCode['kind']): string[] {
  const directives = value.split(';').map((directive) => directive.trim().split(/\s+/));
  const named = (name: string): string[] | undefined =>
    directives.find(([first]) => first?.toLowerCase() === name);
  return named(`${kind}-src-elem`) ?? named(`${kind}-src`) ?? named('default-src') ?? [];
}

/** Editors show no more. */
const MOST_FINDINGS = 1000;

/** Inline code that is hashed once under each algorithm, however many policies ask. */
interface HashedCode extends InlineCode {
  hashOf(algorithm: string, lineBreak?: string): string;
}

function hashed(code: InlineCode): HashedCode {
  const known: Record<string, string> = {};
  const compute = (algorithm: string, lineBreak: string): string =>
    webHashOf(
      algorithm,
      createHash(algorithm)
        .update(lineBreak === '\n' ? code.text : code.text.replaceAll('\n', lineBreak))
        .digest(),
    );
  return {
    ...code,
    hashOf: (algorithm, lineBreak = '\n') => (known[algorithm + lineBreak] ??= compute(algorithm, lineBreak)),
  };
}

function checkPolicy(
  text: string,
  policy: Policy,
  inline: readonly HashedCode[],
  kind: InlineCode['kind'],
): Finding[] {
  const [name = '', ...sources] = directiveFor(policy, kind);
  // Unlike an integrity attribute, a policy may name the algorithm in any case.
  const hashes = sources
    .flatMap((source) => /^'(.*)'$/.exec(source)?.[1] ?? [])
    .flatMap((written) =>
      readWebHash(written.replace(/^sha/i, 'sha')).map((hash) => ({ ...hash, text: written })),
    );
  const [first] = hashes;
  if (!first) return [];
  const algorithms = [...new Set(hashes.map(({ algorithm }) => algorithm))];
  const digestsOf = (code: HashedCode): string[] => algorithms.map((algorithm) => code.hashOf(algorithm));
  const allowed = new Set(sources);
  const listed = new Set(hashes.map(({ algorithm, digest }) => webHashOf(algorithm, digest)));
  // A policy in a meta element does not reach back to what came before it.
  const blocked = inline.filter(
    (code) =>
      code.kind === kind &&
      code.tag.start > policy.span.start &&
      !allowed.has(`'nonce-${code.nonce ?? ''}'`) &&
      !digestsOf(code).some((hash) => listed.has(hash)),
  );
  const used = new Set(blocked.length > 0 ? inline.flatMap(digestsOf) : []);
  const unused = hashes.filter(({ algorithm, digest }) => !used.has(webHashOf(algorithm, digest)));
  // An unused hash may be an event handler's. Only one for each blocked element is taken to be its old one.
  const stale = unused.length === blocked.length && !allowed.has("'unsafe-hashes'") ? unused : [];
  const from = slice(text, policy.span).indexOf(name);

  return blocked.slice(0, MOST_FINDINGS).map((code, index): Finding => {
    const old = stale[index];
    const fresh = code.hashOf((old ?? first).algorithm);
    const withCrlf = algorithms.some((algorithm) => listed.has(code.hashOf(algorithm, '\r\n')));
    const cause = withCrlf ? ' The policy has its hash with CRLF, but HTML parsing turns CRLF into LF.' : '';
    const anchor = replacing(text, policy.span, old ? old.text : `'${first.text}'`, fresh, from);
    const replacement =
      anchor && (old ? anchor : { start: anchor.start, end: anchor.start, text: `'${fresh}' ` });
    return {
      ...code.tag,
      severity: 'error',
      code: 'csp-mismatch',
      message: `The browser will block this ${kind}: ${name} lacks its hash, ${fresh}.${cause}`,
      fix: replacement && {
        title: old ? 'Update its hash in the policy' : 'Add its hash to the policy',
        replacement,
      },
    };
  });
}

/** All that can be known of a page without its files. */
export function checkPage({
  text,
}: {
  text: string;
}): Result<{ resources: Resource[]; findings: Finding[] }> {
  const page = readPage(text);
  if (!page.ok) return page;
  const { policies, resources } = page.value;
  const inline = page.value.inline.map(hashed);
  const findings = policies
    .slice(0, LIMITS.policies)
    .flatMap((policy) =>
      (['script', 'style'] as const).flatMap((kind) => checkPolicy(text, policy, inline, kind)),
    );
  return ok({ resources, findings: findings.slice(0, MOST_FINDINGS) });
}
