// What to say of bytes that were encoded: their text, their file type, or what another reader finds in them.
import { LIMITS } from '../../base/limits.ts';
import { formatSize } from '../../base/quantities.ts';
import { type FileType, fileTypeOf } from '../../decoding/file-types.ts';
import { peel, type Peeled } from '../../decoding/layers.ts';
import { asText, quote } from '../../text/display.ts';
import type { Line } from '../../text/lines.ts';
import { blockOf } from './blocks.ts';
import { describeDer } from './key-readings.ts';
import { withoutPrivateKeys } from './private-material.ts';
import type { Reading, TokenContext } from './reading.ts';

/** A place for secrets where base64 is all that hides them. */
export interface Carrier {
  readonly id: string;
  readonly title: string;
}

type Content = Omit<Reading, 'kind' | 'lines'> & {
  readonly headline: Line;
  readonly lines?: readonly Line[];
};

const LONGEST_HEADLINE = 80;
const PREVIEW_HEIGHT = 96;

function textContent(decoded: string): Content {
  const text = withoutPrivateKeys(decoded);
  const block = blockOf(text);
  const isShort = text.length <= LONGEST_HEADLINE && !text.trimEnd().includes('\n');
  const isSvg = /^\s*(?:<[?!][^>]*>\s*){0,4}<svg\b/.test(text.slice(0, 1000));
  const name = block.language === 'json' ? 'JSON' : isSvg ? 'SVG image' : undefined;
  return {
    fields: { content: block.language, text },
    headline: name ? [{ strong: name }] : [{ code: quote(text, LONGEST_HEADLINE) }],
    lines: isShort && text.endsWith('\n') ? [['It ends in a line break, as echo adds one.']] : [],
    block: isShort && !name ? undefined : block,
    copies: text === decoded ? [{ label: 'decoded', text }] : [],
  };
}

function fileContent({ name, mime, pixels }: FileType, bytes: Buffer, claimed: string | undefined): Content {
  const [width, height] = pixels ?? [];
  const isSmall =
    pixels?.every((side) => side > 0 && side <= LIMITS.imageSide) && bytes.length <= LIMITS.imagePreview;
  const isMislabelled = pixels && claimed && claimed.toLowerCase().replace('jpg', 'jpeg') !== mime;
  return {
    fields: { content: 'file', type: mime, width, height },
    headline: [{ strong: name }, pixels ? `, ${pixels.join(' × ')}` : ''],
    lines: isMislabelled ? [['Its label says ', { code: claimed }, '.']] : [],
    image:
      isSmall && height ? { mime, bytes, height: Math.min(Math.max(height, 16), PREVIEW_HEIGHT) } : undefined,
  };
}

function innerContent(inner: Reading): Content {
  const {
    kind,
    fields,
    lines: [headline = [], ...lines],
    block,
    copies = [],
  } = inner;
  return { fields: { content: kind, inside: { kind, fields } }, headline, lines, block, copies };
}

function contentOf(
  { bytes, stoppedAt }: Peeled,
  text: string | undefined,
  claimed: string | undefined,
): Content {
  if (stoppedAt === 'size')
    return {
      fields: { content: 'compressed' },
      headline: [{ strong: `Compressed data that expands past ${formatSize(LIMITS.expanded)}` }],
    };
  const type = fileTypeOf(bytes);
  if (type) return fileContent(type, bytes, claimed);
  return text === undefined
    ? {
        fields: { content: 'binary' },
        headline: [{ strong: 'Binary data' }, claimed ? `, labelled ${claimed}` : ''],
      }
    : textContent(text);
}

/** `claimed` is the media type that the data is labelled with. */
export function describeDecoded(
  outermost: Peeled,
  around: TokenContext,
  carrier?: Carrier,
  claimed?: string,
): Reading {
  const peeled = peel(outermost);
  const { layers, bytes, stoppedAt } = peeled;
  const text = asText(bytes);

  function readingWith({ headline, lines = [], fields, ...rest }: Content): Reading {
    const how = `${layers.join(' → ')} · ${formatSize(bytes.length)}`;
    return {
      ...rest,
      kind: 'encoded',
      fields: { layers, size: bytes.length, carrier: carrier?.id, stoppedAt, ...fields },
      lines: [
        carrier
          ? [...headline, ' · ', { strong: `${carrier.title}, not encrypted` }, ` · ${how}`]
          : [...headline, ` · ${how}`],
        ...lines,
        ...(stoppedAt === 'depth'
          ? [[`There is more inside, past the limit of ${LIMITS.layers} layers.`]]
          : []),
      ],
    };
  }

  const inner = text === undefined ? describeDer(bytes, around.clock) : around.readInside?.(text);
  if (!inner) return readingWith(contentOf(peeled, text, claimed));
  const { refine } = inner;
  return {
    ...readingWith(innerContent(inner)),
    refine: refine && (async (place) => readingWith(innerContent(await refine(place)))),
  };
}
