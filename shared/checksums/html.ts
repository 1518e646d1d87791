import { defaultTreeAdapter, type DefaultTreeAdapterTypes, parse } from 'parse5';
import { LIMITS, tooDeep, tooLarge, tooMany } from '../base/limits.ts';
import { ok, type Result } from '../base/result.ts';
import type { Span } from '../text/span.ts';

type Element = DefaultTreeAdapterTypes.Element;

/** A script or style sheet that a page loads from beside itself. */
export interface Resource {
  /** Of the start tag. */
  readonly tag: Span;
  /** Decoded, and relative to the page, or to the site's root if it starts with a slash. */
  readonly path: string;
  /** The attribute's span takes in its name. */
  readonly integrity?: { readonly value: string; readonly span: Span } | undefined;
  /** Where another attribute can go. */
  readonly attributesEnd: number;
}

export interface InlineCode {
  readonly tag: Span;
  readonly kind: 'script' | 'style';
  /** As the parser gives it, with each CRLF turned into LF. */
  readonly text: string;
  readonly nonce: string | undefined;
}

export interface Policy {
  readonly value: string;
  readonly span: Span;
}

export interface Page {
  readonly resources: Resource[];
  readonly inline: InlineCode[];
  readonly policies: Policy[];
}

const RUNS = /^(?:|module|importmap|(?:text|application)\/(?:x-)?(?:java|ecma)script)$/;
const LOADS = /(?:^|\s)(?:stylesheet|modulepreload|preload)(?:\s|$)/i;
const PLACEHOLDER = /\{\{|\{%|<%|<\?|\$\{/;

const attributeOf = ({ attrs }: Element, name: string): string | undefined =>
  attrs.find((attribute) => attribute.name === name)?.value;

const spanOf = ({ startOffset, endOffset }: { startOffset: number; endOffset: number }): Span => ({
  start: startOffset,
  end: endOffset,
});

/** `undefined` for a URL that is not a local file's. Nothing is ever fetched. */
function localPath(url: string, base: string): string | undefined {
  const [own = '', folder = ''] = [url, base].map((each) =>
    each
      .trim()
      .replaceAll('\\', '/')
      .replace(/[?#][^]*/, ''),
  );
  if (
    own === '' ||
    [own, folder].some((each) => /^(?:[a-z][\w+.-]*:|\/\/)/i.test(each) || PLACEHOLDER.test(each))
  )
    return undefined;
  const path = own.startsWith('/') ? own : folder.slice(0, folder.lastIndexOf('/') + 1) + own;
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/**
 * Stops at too many nodes, or too deep a tree: the parser looks through all open elements at each tag, so its
 * cost would grow with the square of the depth.
 */
function parsePage(text: string): Result<DefaultTreeAdapterTypes.Document> {
  if (text.length > LIMITS.parsedDocument) return tooLarge('The document', LIMITS.parsedDocument);
  let [depth, nodes] = [0, 0];
  const count = (added: number): void => {
    if ((nodes += added) > LIMITS.pageNodes || depth > LIMITS.nesting) throw new RangeError();
  };
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(name, namespace, attributes) {
      count(1 + attributes.length);
      return defaultTreeAdapter.createElement(name, namespace, attributes);
    },
    createCommentNode(data) {
      count(1);
      return defaultTreeAdapter.createCommentNode(data);
    },
    onItemPush: () => depth++,
    onItemPop: () => depth--,
  };
  try {
    return ok(parse(text, { sourceCodeLocationInfo: true, treeAdapter }));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return nodes > LIMITS.pageNodes
      ? tooMany('elements and attributes', LIMITS.pageNodes)
      : tooDeep(LIMITS.nesting);
  }
}

/** In document order. What is in a template is inert, and is not among the child nodes. */
function* elementsOf({ childNodes }: DefaultTreeAdapterTypes.Document): Generator<Element> {
  const pending = childNodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!('tagName' in node)) continue;
    yield node;
    for (const child of node.childNodes.toReversed()) pending.push(child);
  }
}

/** Parses as a browser does, since that decides which bytes are hashed. */
export function readPage(text: string): Result<Page> {
  const document = parsePage(text);
  if (!document.ok) return document;
  const page: Page = { resources: [], inline: [], policies: [] };
  let base: string | undefined;
  for (const element of elementsOf(document.value)) {
    const { tagName, sourceCodeLocation: location } = element;
    if (!location?.startTag) continue;
    const get = (name: string): string | undefined => attributeOf(element, name);
    const { attrs: places = {} } = location;
    const tag = spanOf(location.startTag);
    const url =
      tagName === 'script'
        ? get('src')
        : tagName === 'link' && LOADS.test(get('rel') ?? '')
          ? get('href')
          : undefined;
    const path = url === undefined ? undefined : localPath(url, base ?? '');
    const type = get('type')?.trim().toLowerCase() ?? '';

    if (path !== undefined) {
      const attributesEnd = Object.values(places).reduce((end, { endOffset }) => Math.max(end, endOffset), 0);
      const integrity = places.integrity && { value: get('integrity') ?? '', span: spanOf(places.integrity) };
      page.resources.push({ tag, path, integrity, attributesEnd });
    } else if (
      (tagName === 'script' && url === undefined && RUNS.test(type)) ||
      (tagName === 'style' && /^(?:|text\/css)$/.test(type))
    ) {
      const code = element.childNodes.map((node) => ('value' in node ? node.value : '')).join('');
      // A server fills these in, so what the browser gets is not known.
      if (code !== '' && !/\{\{ ?[\w.]+ ?[|}]|\{%|<%|<\?/.test(code))
        page.inline.push({ tag, kind: tagName, text: code, nonce: get('nonce') });
    } else if (tagName === 'base') {
      base ??= get('href');
    } else if (
      tagName === 'meta' &&
      get('http-equiv')?.toLowerCase() === 'content-security-policy' &&
      places.content
    ) {
      if (element.parentNode?.nodeName === 'head')
        page.policies.push({ value: get('content') ?? '', span: spanOf(places.content) });
    }
  }
  return ok(page);
}
