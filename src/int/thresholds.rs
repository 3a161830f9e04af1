//! The sizes, in limbs, at which one method gives way to the next. For a product, that is its shorter operand.
//!
//! `cargo bench --bench integers` shows the crossings of products. The others name their suite of the peers benchmark.

use crate::simd::{Backend, Cpu};

/// Fewer limb products than this do not repay the conversion to base 2^52, where one operand fits in registers.
pub const VECTORS_FROM_PRODUCTS: usize = 144;

/// Below this many limb products, num-bigint's own product is faster than copying the operands out and back.
pub const COPIES_FROM_PRODUCTS: usize = 100;
/// The same, for a short operand against one of any length.
pub const COPIES_FROM: usize = 3;

/// Where Karatsuba's split beats the schoolbook, for a product and for a square. Suite `ladder-products`.
#[inline]
pub fn karatsuba_from(cpu: Cpu) -> (usize, usize) {
    match cpu.backend() {
        Backend::Avx512 => (200, 200),
        Backend::Avx2 => (30, 56),
        Backend::Neon | Backend::Portable => (ALWAYS_SCHOOLBOOK_BELOW, 36),
    }
}

/// Where Toom–Cook beats Karatsuba, for operands of about one length and for skewed ones. Suite `ladder-products`.
#[inline]
pub fn toom_from(cpu: Cpu) -> (usize, usize) {
    match cpu.backend() {
        Backend::Avx512 => (usize::MAX, usize::MAX),
        Backend::Avx2 => (200, 80),
        Backend::Neon | Backend::Portable => (120, 70),
    }
}

/// For operands of about one length, and for a much longer other operand.
pub fn ntt_from(cpu: Cpu) -> (usize, usize) {
    match cpu.backend() {
        Backend::Avx512 => (360, 120),
        Backend::Avx2 => (500, 150),
        Backend::Neon => (400, 120),
        Backend::Portable => (600, 130),
    }
}

/// No back end has a lower threshold than this, so tiny products need not look theirs up.
pub const ALWAYS_SCHOOLBOOK_BELOW: usize = 24;

/// The length from which a result reaches num-bigint through a generator, in `handover`. Suite `ladder-arithmetic`.
pub const REPLAY_FROM: usize = 32;

/// Below this many limbs in all the factors of a product, num-bigint is faster. Suite `small`.
pub const OWN_PRODUCT_FROM: usize = 32;

/// The quotient from which a divisor of a few limbs is folded. Suite `ladder-arithmetic`, as for all that follow.
pub const FOLDING_FROM: usize = 14;
/// The divisor from which a quotient is found in halves.
pub const RECURSIVE_DIVISION_FROM: usize = 32;
/// A multiple of the divisor is subtracted row by row, if its other factor is shorter than this.
pub const SUBTRACTED_ROWS_BELOW: usize = 4;

/// Whether a quotient is so short that estimating it takes less time than shifting a dividend and a divisor of `n` limbs.
#[inline]
pub fn short_quotient_pays(quotient_len: usize, n: usize) -> bool {
    quotient_len.saturating_mul(quotient_len + 24) < n
}

/// The divisor from which a reciprocal pays, if it serves few blocks of quotient, and if it serves many.
#[inline]
pub fn reciprocal_from(cpu: Cpu) -> (usize, usize) {
    match cpu.backend() {
        Backend::Avx512 => (56, 16),
        Backend::Avx2 => (700, 250),
        Backend::Neon | Backend::Portable => (1500, 500),
    }
}

/// The shortest block of a quotient for which a reciprocal pays, whatever the divisor.
#[inline]
pub fn quotient_blocks_from(cpu: Cpu) -> usize {
    if cpu.backend() == Backend::Avx512 { 12 } else { 150 }
}

/// The precision from which a reciprocal comes from Newton's iteration, and not from a division.
pub const NEWTON_RECIPROCAL_FROM: usize = 200;
/// The root from which Newton's iteration beats Zimmermann's method.
pub const NEWTON_ROOT_FROM: usize = 1500;
/// Newton's iteration starts from a root shorter than this.
pub const NEWTON_ROOT_STEPS_FROM: usize = 300;

/// The length from which the low half of a product is split into a whole product and two low halves.
pub const LOW_PRODUCT_SPLIT_FROM: usize = 12;

/// The odd modulus from which powers no longer gain by Montgomery's reduction.
#[inline]
pub fn montgomery_below(cpu: Cpu) -> usize {
    if cpu.backend() == Backend::Avx512 { 32 } else { 120 }
}

/// A shorter exponent does not repay the conversion to Montgomery's form and back.
pub const MONTGOMERY_FROM_BITS: u64 = 4;

/// The length from which a gcd takes half-gcds, and not Lehmer's steps alone. Suite `ladder-gcd`, as for the next two.
pub const HALF_GCD_FROM: usize = 300;
/// A half-gcd that shortens its pair by this much is split in two.
pub const HALF_GCD_SPLIT_FROM: usize = 50;
/// A product of matrices shares transforms, which then pay as they would for operands this many times as long.
pub const SHARED_TRANSFORMS_GAIN: usize = 4;

// A half-gcd must be longer than the halves that it is split in, which are rounded up to whole limbs.
const _: () = assert!(HALF_GCD_SPLIT_FROM > 4);
// Folding starts from two limbs of quotient, and half of a divisor must have two limbs.
const _: () = assert!(FOLDING_FROM >= 2 && RECURSIVE_DIVISION_FROM >= 4);
// Each step of Newton's iteration must raise the precision, and the first must have a root to start from.
const _: () = assert!(NEWTON_RECIPROCAL_FROM > 4 && NEWTON_ROOT_FROM >= NEWTON_ROOT_STEPS_FROM);
const _: () = assert!(LOW_PRODUCT_SPLIT_FROM >= 2);

/// The most words of digits that are joined by Horner's rule. Suite `parse`.
pub const PARSE_LEAF: usize = 32;
/// The most words of digits that are split off one at a time. Suite `print`.
pub const PRINT_LEAF: usize = 12;
/// Factors of one limb are multiplied in a row up to this size. Suite `small`.
pub const PRODUCT_LEAF: usize = 24;

/// The ring from which Schönhage–Strassen's pointwise products use it again. Suite `schonhage-strassen`.
pub fn fermat_recursion_from(cpu: Cpu) -> usize {
    if cpu.backend() == Backend::Avx512 { 1024 } else { 256 }
}

/// The halves of a smaller node of a tree stay on one thread. Suite `process`.
pub const FORK_FROM: usize = 1 << 10;
