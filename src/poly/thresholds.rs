//! Where one algorithm takes over from another, in coefficients. Each is set by `poly` in the peers benchmark, unless
//! it names another suite.

/// Nodes of a product tree are joined by transforms from children of this degree.
pub(super) const TREE_TRANSFORMS_FROM: usize = 32;
/// Those of up to this degree go side by side in vectors first, if the modulus is small enough.
pub(super) const ABREAST_UP_TO: usize = 64;
/// Horner's rule serves many points if either they or the coefficients are at most this many.
pub(super) const HORNER_UP_TO: usize = 48;

/// A series is found term by term if it has at most this many.
pub(super) const DIRECT_SERIES_UP_TO: usize = 128;
/// So is a quotient of any length, if its divisor has at most this many.
pub(super) const DIRECT_DIVISOR_UP_TO: usize = 24;
/// A longer series is found in at most this many blocks. More of them waste less on the first and the last, but the
/// pointwise products grow as their square.
pub(super) const MOST_BLOCKS: usize = 13;
/// Half of the shortest transform.
pub(super) const LEAST_BLOCK: usize = 64;

/// Euclid's algorithm recurses on the leading halves from this degree. Set by `gcd`.
pub(super) const HALF_GCD_FROM: usize = 64;
