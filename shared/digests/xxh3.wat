;; The loop of XXH3 for long inputs, two accumulators to a vector. The memory has the secret at 0, and the eight accumulators at 192.
(module
  (memory (export "memory") 5)

  ;; Mixes in $stripes stripes of 64 bytes, with the secret from $key on.
  (func $accumulate (export "accumulate") (param $at i32) (param $key i32) (param $stripes i32)
    (local $pair i32) (local $stripe i32) (local $sum v128) (local $data v128) (local $keyed v128)
    (loop $pairs
      (local.set $sum (v128.load offset=192 (local.get $pair)))
      (local.set $stripe (i32.const 0))
      (loop $next
        (local.set $data (v128.load (i32.add (local.get $at) (i32.shl (local.get $stripe) (i32.const 6)))))
        (local.set $keyed (v128.xor (local.get $data) (v128.load (i32.add (local.get $key) (i32.shl (local.get $stripe) (i32.const 3))))))
        ;; Each accumulator gets the product of its word's halves, and its neighbour's word.
        (local.set $sum (i64x2.add (local.get $sum) (i64x2.add
          (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $data) (local.get $data))
          (i64x2.extmul_low_i32x4_u
            (i8x16.shuffle 0 1 2 3 8 9 10 11 0 1 2 3 8 9 10 11 (local.get $keyed) (local.get $keyed))
            (i8x16.shuffle 4 5 6 7 12 13 14 15 4 5 6 7 12 13 14 15 (local.get $keyed) (local.get $keyed))))))
        (br_if $next (i32.lt_u (local.tee $stripe (i32.add (local.get $stripe) (i32.const 1))) (local.get $stripes))))
      (v128.store offset=192 (local.get $pair) (local.get $sum))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (local.set $key (i32.add (local.get $key) (i32.const 16)))
      (br_if $pairs (i32.lt_u (local.tee $pair (i32.add (local.get $pair) (i32.const 16))) (i32.const 64)))))

  ;; Mixes in whole blocks of 1 KiB, and scrambles the accumulators after each.
  (func (export "blocks") (param $at i32) (param $blocks i32)
    (local $word i32) (local $sum i64)
    (loop $next
      (call $accumulate (local.get $at) (i32.const 0) (i32.const 16))
      (local.set $word (i32.const 0))
      (loop $words
        (local.set $sum (i64.load offset=192 (local.get $word)))
        (local.set $sum (i64.xor (local.get $sum) (i64.shr_u (local.get $sum) (i64.const 47))))
        (i64.store offset=192 (local.get $word)
          (i64.mul (i64.xor (local.get $sum) (i64.load offset=128 (local.get $word))) (i64.const 0x9e3779b1)))
        (br_if $words (i32.lt_u (local.tee $word (i32.add (local.get $word) (i32.const 8))) (i32.const 64))))
      (local.set $at (i32.add (local.get $at) (i32.const 1024)))
      (br_if $next (local.tee $blocks (i32.sub (local.get $blocks) (i32.const 1)))))))
