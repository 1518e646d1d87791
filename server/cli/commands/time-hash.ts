import { LIMITS } from '../../../shared/base/limits.ts';
import { writePlainTimeHash } from '../../../shared/ciphers/formats/time-hash-frame.ts';
import { timestampIn } from '../../session/clock.ts';
import type { Command } from '../parts/command.ts';
import { readInput } from '../parts/input.ts';
import { printed } from '../parts/output.ts';

export const TIME_OPTION = {
  time: {
    value: 'SECONDS',
    help: 'The time of a time hash, in Unix seconds or ISO 8601. The default is now',
  },
};

export const timeHash: Command = {
  usage: '[--time SECONDS] < data',
  details: 'Anyone can read its data; "hashlens encrypt -f time-hash" makes the encrypted kind.',
  operands: [0, 0],
  options: TIME_OPTION,
  async run(invocation) {
    const timestamp = timestampIn({ time: invocation.text('time') });
    if (!timestamp.ok) return timestamp;
    const data = await readInput(LIMITS.timeHashData);
    const token = data.ok ? writePlainTimeHash(data.value, timestamp.value) : data;
    return token.ok ? printed(`${token.value}\n`) : token;
  },
};
