import { dirname } from 'node:path';
import { fail, failAt, ok, type Result } from '../../shared/base/result.ts';
import type { Finding } from '../../shared/checksums/finding.ts';
import type { Resource } from '../../shared/checksums/html.ts';
import { decisiveHashes, replacing, webHashOf } from '../../shared/checksums/integrity.ts';
import { toHex } from '../../shared/text/bytes.ts';
import { quote } from '../../shared/text/display.ts';
import { contains } from '../../shared/text/span.ts';
import { fileDigests } from '../files/digest-cache.ts';
import { isInside } from '../files/paths.ts';
import type { Stamped } from '../files/stamp.ts';
import { folderHolding, pathOf } from '../session/locations.ts';
import { applyAndReport } from '../session/report.ts';
import type { Command, Document, Session } from '../session/session.ts';
import type { Check, CheckOptions } from './check.ts';
import type { Located } from './locate.ts';
import { automaticReach } from './reach.ts';
import { WORK } from './work.ts';

/** What the SRI specification suggests. */
const NEW_ALGORITHM = 'sha384';

/** A path with a leading slash starts at the site's root, which is the page's folder or one above it. */
async function locateResource(
  session: Session,
  pagePath: string,
  { path }: Resource,
  roots: string[] | undefined,
): Promise<Result<Located>> {
  const bases = [dirname(pagePath)];
  const top = path.startsWith('/') ? folderHolding(session.folders(), pagePath) : undefined;
  for (let folder = dirname(pagePath); top !== undefined && !isInside(folder, top);)
    bases.push((folder = dirname(folder)));
  const located = await session.run(WORK.locate, {
    names: [path.replace(/^\//, './')],
    bases,
    roots,
    isExact: true,
  });
  return located.ok
    ? located.value[0]
      ? ok(located.value[0])
      : fail('not-found', 'No such file.')
    : located;
}

async function digestOfFile(session: Session, file: Stamped, algorithm: string): Promise<Result<Buffer>> {
  const read = await fileDigests.digestsOf(session.run, [{ file, algorithms: [algorithm] }]);
  const digests = read.ok ? (read.value[0] ?? fail('not-found', 'No such file.')) : read;
  return digests.ok ? ok(Buffer.from(digests.value[algorithm] ?? '', 'hex')) : digests;
}

async function checkResource(
  session: Session,
  { text }: Document,
  resource: Resource,
  { file, path }: Located,
): Promise<Finding[]> {
  const { value = '', span = resource.tag } = resource.integrity ?? {};
  const name = quote(resource.path, 200);
  const hashes = decisiveHashes(value);
  const [first] = hashes;
  if (!first) {
    const message =
      'The browser ignores this attribute: it has no sha256-, sha384- or sha512- hash in base64.';
    return /^[\w\s+/=-]+$/.test(value)
      ? [{ ...span, severity: 'warning', code: 'integrity-ignored', message }]
      : [];
  }
  const actual = file.ok ? await digestOfFile(session, file.value, first.algorithm) : file;
  if (!actual.ok) {
    // Only the web server knows where the site's root is.
    const isCertain = !(resource.path.startsWith('/') && actual.error.code === 'not-found');
    return isCertain
      ? [
          {
            ...span,
            severity: 'warning',
            code: 'integrity-unchecked',
            message: `${name} was not checked. ${actual.error.message}`,
          },
        ]
      : [];
  }
  if (hashes.some(({ digest }) => toHex(digest) === toHex(actual.value))) return [];
  const causes = await session.run(WORK.explainFiles, {
    mismatches: [{ path, algorithm: first.algorithm, expected: first.digest }],
  });
  const fresh = webHashOf(first.algorithm, actual.value);
  const cause = causes.ok && causes.value[0] ? `it ${causes.value[0]}` : `its hash is ${fresh}`;
  const replacement = replacing(text, span, first.text, fresh);
  const fix = replacement && { title: `Update the integrity of ${name}`, replacement };
  return [
    {
      ...span,
      severity: 'error',
      code: 'integrity-mismatch',
      message: `The browser will block ${name}: ${cause}.`,
      fix,
    },
  ];
}

export async function checkHtml(
  session: Session,
  document: Document,
  { isAsked, onLocated }: CheckOptions,
): Promise<Result<Check>> {
  const page = await session.run(WORK.checkPage, { text: document.text });
  if (!page.ok) return page;
  const findings = [...page.value.findings];
  const pagePath = pathOf(document.uri);
  if (pagePath === undefined) return ok({ findings });

  const reach = isAsked ? undefined : await automaticReach(session, pagePath);
  const located = new Map<Resource, Located>();
  for (const resource of page.value.resources.filter(({ integrity }) => integrity)) {
    const place = await locateResource(session, pagePath, resource, reach?.roots);
    if (!place.ok) return place;
    located.set(resource, place.value);
  }
  onLocated(
    [...located.values()]
      .filter(({ file }) => file.ok || file.error.code === 'not-found')
      .map(({ path }) => path),
  );
  let left = reach?.budget ?? Infinity;
  for (const [resource, { path, file }] of located) {
    const fits = !file.ok || (left -= file.value.size) >= 0;
    const tooMuch = fail('too-large', 'It is more than is read unasked; run Verify Checksums.');
    findings.push(
      ...(await checkResource(session, document, resource, { path, file: fits ? file : tooMuch })),
    );
  }
  return ok({ findings });
}

export const addIntegrity: Command = async (session, args) => {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const { document, spans } = place.value;
  const page = await session.run(WORK.checkPage, { text: document.text });
  if (!page.ok) return page;
  const resource = page.value.resources.find(
    ({ tag, integrity }) => !integrity && spans.some(({ start }) => contains(tag, { start, end: start })),
  );
  const pagePath = pathOf(document.uri);
  if (!resource || pagePath === undefined)
    return fail('not-found', 'There is no tag here that loads a local file and has no integrity yet.');

  const located = await locateResource(session, pagePath, resource, undefined);
  const file = located.ok ? located.value.file : located;
  const digest = file.ok ? await digestOfFile(session, file.value, NEW_ALGORITHM) : file;
  if (!digest.ok) return failAt(resource.path, digest);
  const { attributesEnd: end } = resource;
  const replacements = [{ start: end, end, text: ` integrity="${webHashOf(NEW_ALGORITHM, digest.value)}"` }];
  return applyAndReport(
    session,
    document,
    'Added',
    ok({ replacements, summary: `the integrity of ${quote(resource.path)}` }),
  );
};
