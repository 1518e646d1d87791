;; The loops of fnv.ts. Each takes the state as two 64-bit halves, and mixes in the first $length bytes of the memory.
(module
  (memory (export "memory") 1)

  ;; Up to 64 bits. A 32-bit state is the low half of the same products.
  (func (export "narrow") (param $high i64) (param $low i64) (param $length i32) (param $prime i64) (result i64 i64)
    (local $at i32)
    (loop $next
      (local.set $low (i64.mul (i64.xor (local.get $low) (i64.load8_u (local.get $at))) (local.get $prime)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 1))) (local.get $length))))
    (local.get $high) (local.get $low))

  ;; 128 bits. The whole prime is 2^88 + $prime.
  (func (export "wide") (param $high i64) (param $low i64) (param $length i32) (param $prime i64) (result i64 i64)
    (local $at i32) (local $carry i64)
    (loop $next
      (local.set $low (i64.xor (local.get $low) (i64.load8_u (local.get $at))))
      (local.set $carry (i64.mul (i64.and (local.get $low) (i64.const 0xffffffff)) (local.get $prime)))
      (local.set $carry (i64.add
        (i64.mul (i64.shr_u (local.get $low) (i64.const 32)) (local.get $prime))
        (i64.shr_u (local.get $carry) (i64.const 32))))
      (local.set $high (i64.add
        (i64.mul (local.get $high) (local.get $prime))
        (i64.add (i64.shl (local.get $low) (i64.const 24)) (i64.shr_u (local.get $carry) (i64.const 32)))))
      (local.set $low (i64.mul (local.get $low) (local.get $prime)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 1))) (local.get $length))))
    (local.get $high) (local.get $low)))
