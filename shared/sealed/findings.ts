// What sops would refuse a file for.
import { ok, type Result } from '../base/result.ts';
import type { Finding } from '../checksums/finding.ts';
import type { Metadata } from '../sops/metadata.ts';
import { isExposed, labelOf, readTree, STALE_MAC, unseal } from '../sops/unseal.ts';
import { lineEnd } from '../sops/parts/layout.ts';

const MOST_EXPOSED = 100;

/** A value in the clear shows without any key. A file that does not parse is left to its language's own tools. */
export async function sopsFindings({
  text,
  metadata,
  dataKey,
}: {
  text: string;
  metadata: Metadata;
  dataKey: Uint8Array | undefined;
}): Promise<Result<Finding[]>> {
  const unsealed = dataKey && (await unseal(text, metadata, dataKey));
  const read = unsealed?.ok ? unsealed : await readTree(text, metadata);
  const findings = (read.ok ? read.value.entries : [])
    .filter(isExposed)
    .slice(0, MOST_EXPOSED)
    .map(({ leaf }): Finding => ({
      start: leaf.start,
      end: leaf.end,
      severity: 'error',
      code: 'sops-not-encrypted',
      message: `The value of ${labelOf(leaf)} is not encrypted, so sops refuses the file.`,
    }));
  if (unsealed?.ok === false && unsealed.error.code === 'mismatch') {
    const [, line = '1', message = ''] = /^Line (\d+): (.*)/.exec(unsealed.error.message) ?? [];
    const start = text.split('\n', Number(line) - 1).reduce((length, each) => length + each.length + 1, 0);
    findings.push({ start, end: lineEnd(text, start), severity: 'error', code: 'sops-value', message });
  } else if (unsealed?.ok && unsealed.value.mac === 'stale') {
    const from = unsealed.value.tree.documents[0]?.metadata[0]?.start ?? 0;
    const start = from + Math.max(0, text.slice(from).search(/mac["']?\s*[:=][\s"'>|-]*ENC\[/));
    findings.push({
      start,
      end: lineEnd(text, start),
      severity: 'error',
      code: 'sops-mac',
      message: STALE_MAC,
    });
  }
  return ok(findings);
}
