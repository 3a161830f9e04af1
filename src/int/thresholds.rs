//! The sizes, in limbs of the shorter operand, at which one way to multiply gives way to the next.
//!
//! `cargo bench --bench integers` shows the crossings.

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
