//! Where one algorithm takes over from another, in coefficients. Each is set by `poly` in the peers benchmark, unless
//! it names another suite.

use crate::modular::WordModulus;

/// Nodes of a product tree are joined by transforms from children of this degree.
pub(super) const TREE_TRANSFORMS_FROM: usize = 32;
/// Nodes of up to this degree go side by side in vectors first, if the modulus is small enough.
pub(super) const ABREAST_UP_TO: usize = 64;
/// Horner's rule serves many points if either they or the coefficients are at most this many.
pub(super) const HORNER_UP_TO: usize = 48;

/// An exponential or a square root is found term by term if it has at most this many.
pub(super) const DIRECT_SERIES_UP_TO: usize = 128;

/// Whether a quotient of `len` terms is found fastest without transforms. Set by `ladder-division`.
pub(super) fn direct_division_pays(modulus: WordModulus, len: usize, divisor_len: usize) -> bool {
    let (longest_quotient, longest_divisor) = if modulus.get() <= 1 << 32 { (512, 128) } else { (256, 64) };
    len <= longest_quotient || divisor_len <= longest_divisor
}

/// Direct division takes a quotient of this many terms in vectors, if the modulus is small enough.
pub(super) const COLUMNS_FROM: usize = 16;
/// A longer series is found in at most this many blocks. More of them waste less on the first and the last, but the
/// pointwise products grow as their square.
pub(super) const MOST_BLOCKS: usize = 13;
/// A block has at least this many terms, which is half of the shortest transform.
pub(super) const LEAST_BLOCK: usize = 64;

const _: () = assert!(LEAST_BLOCK <= DIRECT_SERIES_UP_TO, "the first block must be shorter than the whole series");
/// A power of a series is taken through its logarithm if squaring would take this many transforms.
pub(super) const POWER_BY_LOGARITHM_FROM: usize = 12;

/// A series of big coefficients is inverted term by term if it has at most this many that are not zero.
pub(super) const NEWTON_ABOVE: usize = 24;
/// Big residues are multiplied by the definition if an operand has at most this many.
pub(super) const BIG_DIRECT_UP_TO: usize = 4;
/// A Taylor shift of at most this many coefficients goes by Horner's rule.
pub(super) const DIRECT_SHIFT_UP_TO: usize = 8;
/// Powers modulo a divisor keep its transform, and that of its reciprocal, from this degree.
pub(super) const KEPT_DIVISOR_FROM: usize = 128;

/// Euclid's steps are taken one by one if they lower the degree by at most this much. Set by `ladder-division`.
pub(super) fn direct_steps_up_to(modulus: WordModulus) -> usize {
    if modulus.get() < 1 << 31 { 255 } else { 127 }
}

/// A gcd whose cofactors are not wanted goes step by step up to this degree. Set by `ladder-division`.
pub(super) fn direct_gcd_up_to(modulus: WordModulus) -> usize {
    if modulus.get() < 1 << 31 { 1500 } else { 600 }
}
