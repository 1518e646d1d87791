// The WebAssembly text of BLAKE3's compression function, for four inputs at once: each vector holds one word of each.
// The build runs this. The seven rounds are spelt out, so that each message word has a constant address.
const IV = [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19];
const PERMUTATION = [2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8];
// prettier-ignore
const QUARTERS = [[0, 4, 8, 12], [1, 5, 9, 13], [2, 6, 10, 14], [3, 7, 11, 15], [0, 5, 10, 15], [1, 6, 11, 12], [2, 7, 8, 13], [3, 4, 9, 14]];

/** The memory starts with the IV, then the 16 message vectors, then the last 8 vectors of the state. */
const [MESSAGE, OUTPUT] = [64, 320];

const times = (count, each) => Array.from({ length: count }, (_, index) => each(index)).join('\n');
const get = (name) => `(local.get $${name})`;
const set = (name, value) => `(local.set $${name} ${value})`;
const splat = (value) => `(i32x4.splat ${value})`;
const shuffle = (bytes, a, b) => `(i8x16.shuffle ${bytes.join(' ')} ${a} ${b})`;
const words = (picked, a, b) =>
  shuffle(
    picked.flatMap((word) => [0, 1, 2, 3].map((byte) => 4 * word + byte)),
    get(a),
    get(b),
  );

const rotated = (name, bits) =>
  bits % 8 === 0
    ? `(i8x16.swizzle ${get(name)} (v128.const i8x16 ${Array.from({ length: 16 }, (_, byte) => (byte & 12) + ((byte + bits / 8) % 4)).join(' ')}))`
    : `(v128.or (i32x4.shr_u ${get(name)} (i32.const ${bits})) (i32x4.shl ${get(name)} (i32.const ${32 - bits})))`;

const mix = (name, other, bits) =>
  set(name, `(v128.xor ${get(name)} ${get(other)})`) + set(name, rotated(name, bits));

function halfQuarter(quarter, word, [first, second]) {
  const [a, b, c, d] = quarter.map((index) => `v${index}`);
  const message = `(v128.load offset=${MESSAGE + 16 * word} (i32.const 0))`;
  return [
    set(a, `(i32x4.add (i32x4.add ${get(a)} ${message}) ${get(b)})`),
    mix(d, a, first),
    set(c, `(i32x4.add ${get(c)} ${get(d)})`),
    mix(b, c, second),
  ].join('');
}

function rounds(left, order) {
  if (left === 0) return '';
  const round = QUARTERS.map(
    (quarter, index) =>
      halfQuarter(quarter, order[2 * index], [16, 12]) + halfQuarter(quarter, order[2 * index + 1], [8, 7]),
  );
  return (
    round.join('\n') +
    rounds(
      left - 1,
      PERMUTATION.map((index) => order[index]),
    )
  );
}

/** Turns four rows of four words into four columns. */
const transposed = (row, store) => `
  ${times(4, (index) => set(`r${index}`, row(index)))}
  ${set('t0', words([0, 4, 1, 5], 'r0', 'r1'))} ${set('t1', words([2, 6, 3, 7], 'r0', 'r1'))}
  ${set('t2', words([0, 4, 1, 5], 'r2', 'r3'))} ${set('t3', words([2, 6, 3, 7], 'r2', 'r3'))}
  ${times(4, (index) => store(index, words(index % 2 ? [2, 3, 6, 7] : [0, 1, 4, 5], `t${index >> 1}`, `t${2 + (index >> 1)}`)))}`;

const storeAt = (offset, value, base = '(i32.const 0)') => `(v128.store offset=${offset} ${base} ${value})`;
const laneStart = (lane) => `(i32.add ${get('in')} (i32.mul ${get('stride')} (i32.const ${lane})))`;
const isLast = `(i32.eq ${get('blocks')} (i32.const 1))`;

export default `(module
  (memory (export "memory") 8)
  (data (i32.const 0) "${Buffer.from(Uint32Array.from(IV).buffer).toString('hex').replace(/../g, '\\$&')}")

  ;; Compresses $blocks blocks of four inputs that are $stride apart, from the value at $from, and writes four values at $out.
  ;; Input N has the counter $low + N * $step, which must not carry into $high.
  (func (export "compress") (param $from i32) (param $in i32) (param $stride i32) (param $blocks i32) (param $lastLength i32)
      (param $low i32) (param $high i32) (param $step i32) (param $flags i32) (param $lastFlags i32) (param $out i32)
    ${times(16, (index) => `(local $v${index} v128)`)}
    ${times(4, (index) => `(local $r${index} v128) (local $t${index} v128)`)}
    ${times(8, (index) => set(`v${index}`, `(v128.load32_splat offset=${4 * index} ${get('from')})`))}
    (loop $next
      ${times(4, (part) =>
        transposed(
          (lane) => `(v128.load offset=${16 * part} ${laneStart(lane)})`,
          (index, value) => storeAt(MESSAGE + 64 * part + 16 * index, value),
        ),
      )}
      ${times(4, (index) => set(`v${8 + index}`, `(v128.load32_splat offset=${4 * index} (i32.const 0))`))}
      ${set('v12', `(i32x4.add ${splat(get('low'))} (i32x4.mul (v128.const i32x4 0 1 2 3) ${splat(get('step'))}))`)}
      ${set('v13', splat(get('high')))}
      ${set('v14', splat(`(select ${get('lastLength')} (i32.const 64) ${isLast})`))}
      ${set('v15', splat(`(i32.or ${get('flags')} (select ${get('lastFlags')} (i32.const 0) ${isLast}))`))}
      ${rounds(7, [...PERMUTATION.keys()])}
      ${times(8, (index) => set(`v${index}`, `(v128.xor ${get(`v${index}`)} ${get(`v${8 + index}`)})`))}
      ${set('flags', '(i32.const 0)')}
      ${set('in', `(i32.add ${get('in')} (i32.const 64))`)}
      (br_if $next (local.tee $blocks (i32.sub ${get('blocks')} (i32.const 1)))))
    ${times(8, (index) => storeAt(OUTPUT + 16 * index, get(`v${8 + index}`)))}
    ${times(2, (half) =>
      transposed(
        (index) => get(`v${4 * half + index}`),
        (lane, value) => storeAt(32 * lane + 16 * half, value, get('out')),
      ),
    )}))`;
