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

/// Whether dividing `len` limbs by `n` here repays copying the operands out of num-bigint and back. Suite `small`.
#[inline]
pub fn own_division_pays(len: usize, n: usize) -> bool {
    // Beyond 128 limbs by 64, num-bigint pads its operands to a power of two, however short the quotient.
    n >= OWN_DIVISOR_FROM && len >= n && ((len - n).saturating_mul(n) >= 450 || (len > 128 && n > 64))
}

/// Below this many limbs of a divisor, num-bigint is faster whatever the dividend. Suite `small`.
pub const OWN_DIVISOR_FROM: usize = 16;
/// The same for the argument of a square root.
pub const OWN_SQRT_FROM: usize = 36;
/// The same for a power.
pub const OWN_POWER_FROM: usize = 32;
/// The same for all the factors of a product together.
pub const OWN_PRODUCT_FROM: usize = 32;
/// The same for the modulus of a power.
pub const OWN_MODULAR_POWER_FROM: usize = 11;

/// The divisor from which a reciprocal pays, if it serves few blocks of quotient, and if it serves many. Suites `small`
/// and `print`.
pub fn reciprocal_from(cpu: Cpu) -> (usize, usize) {
    if cpu.backend() == Backend::Avx512 { (56, 16) } else { (250, 100) }
}

/// A quotient with fewer limbs is found one limb at a time, whatever the divisor. Suite `small`.
pub const QUOTIENT_BLOCKS_FROM: usize = 12;
/// The precision from which a reciprocal comes from Newton's iteration. It must exceed 4. Suite `small`.
pub const NEWTON_RECIPROCAL_FROM: usize = 24;
/// The same for the length of a root. It must exceed 8.
pub const NEWTON_ROOT_FROM: usize = 12;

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
