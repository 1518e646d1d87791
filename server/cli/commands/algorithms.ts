import { ALGORITHMS } from '../../../shared/digests/algorithms.ts';
import { takesHmac } from '../../../shared/digests/hashing.ts';
import { describeStatus, isTrusted, statusAt } from '../../../shared/digests/status.ts';
import type { Command } from '../parts/command.ts';
import { printed } from '../parts/output.ts';

function asJson(now: number): string {
  const entries = ALGORITHMS.map((algorithm) => {
    const { id, name, aliases = [], size, blockSize, deprecatedFrom, imprint } = algorithm;
    const judgement = {
      class: algorithm.class,
      status: statusAt(algorithm, now),
      trusted: isTrusted(algorithm),
      deprecatedFrom,
    };
    return {
      id,
      name,
      aliases,
      size,
      blockSize,
      ...judgement,
      hmac: takesHmac(algorithm),
      imprintId: imprint?.id,
    };
  });
  return JSON.stringify(entries, null, 2);
}

function asTable(now: number): string {
  const row = (id: string, bits: string, kind: string, status: string, aliases: string): string =>
    `${id.padEnd(12)}${bits.padStart(4)}  ${kind.padEnd(15)}${status.padEnd(29)}${aliases}`.trimEnd();
  return [
    row('ID', 'BITS', 'CLASS', 'STATUS', 'ALSO NAMED'),
    ...ALGORITHMS.map((each) =>
      row(
        each.id,
        String(each.size * 8),
        each.class,
        describeStatus(each, now),
        each.aliases?.join(', ') ?? '',
      ),
    ),
  ].join('\n');
}

export const algorithms: Command = {
  usage: '[--json]',
  details: 'In a name, case and punctuation do not matter.',
  operands: [0, 0],
  options: { json: { help: 'Print JSON' } },
  run: ({ flag }) => printed(`${(flag('json') ? asJson : asTable)(Date.now())}\n`),
};
