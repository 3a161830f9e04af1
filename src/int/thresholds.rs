//! The sizes, in limbs, at which one method gives way to the next. For a product, that is its shorter operand.
//!
//! `cargo bench --bench integers` shows the crossings of products. The others name their suite of the peers benchmark.

use crate::simd::{Backend, Cpu};

/// Fewer limb products than this do not repay the conversion to base 2^52.
pub const VECTORS_FROM_PRODUCTS: usize = 64;

/// Below this many limb products, num-bigint's own product is faster than copying the operands out and back.
pub const COPIES_FROM_PRODUCTS: usize = 64;
/// The same, for a short operand against one of any length.
pub const COPIES_FROM: usize = 3;

pub fn karatsuba_from(cpu: Cpu) -> usize {
    if cpu.backend() == Backend::Avx512 { 200 } else { ALWAYS_SCHOOLBOOK_BELOW }
}

/// For operands of about one length, and for a much longer other operand.
pub fn ntt_from(cpu: Cpu) -> (usize, usize) {
    match cpu.backend() {
        Backend::Avx512 => (480, 140),
        Backend::Avx2 => (130, 38),
        Backend::Neon => (400, 120),
        Backend::Portable => (600, 130),
    }
}

/// No back end has a lower threshold than this, so tiny products need not look theirs up.
pub const ALWAYS_SCHOOLBOOK_BELOW: usize = 24;

/// Below this many limbs of a dividend, num-bigint is faster than copying the operands out and back. Suite `small`.
pub const OWN_DIVISION_FROM: usize = 24;
/// The same for the argument of a square root.
pub const OWN_SQRT_FROM: usize = 8;
/// The same for a power.
pub const OWN_POWER_FROM: usize = 32;
/// The same for all the factors of a product together.
pub const OWN_PRODUCT_FROM: usize = 32;
/// The same for a modulus.
pub const OWN_MODULUS_FROM: usize = 8;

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
