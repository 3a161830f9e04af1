//! What a caller tells the engine about a product.

use super::bound::Bound;
use crate::error::{Error, Result};
use crate::modular::WordModulus;
use crate::primes::ENGINE_TWO_ADICITY;
use crate::transform::Wrap;

/// The most coefficients of a product: what the primes' roots allow, or what leaves sizes in words far from wrapping.
const MAX_COEFFICIENTS: u64 = 1 << if usize::BITS >= 64 { ENGINE_TWO_ADICITY } else { usize::BITS - 6 };

/// A product, as far as the choice of primes, lanes and shape depends on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    /// The most coefficients of the first operand and of the second, both above 0.
    pub lengths: (usize, usize),
    /// It holds for the plain product, and the engine widens it for whatever wrapping adds. If the product wraps, it
    /// must hold for any sum that has one product for each coefficient of the shorter operand.
    pub bound: Bound,
    /// If the caller needs the coefficients only modulo this number, the engine may take it as its one prime.
    pub modulus: Option<WordModulus>,
    pub wanted: Wanted,
}

/// The part of a product that the caller will unpack.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wanted {
    All,
    /// This many consecutive coefficients.
    Run(usize),
    /// The remainder modulo x^n ∓ 1, for this power of two n, which is at least [`LEAST_WRAPPED_LEN`].
    Wrapped(Wrap, usize),
    /// The remainder modulo x^n − 1, for an n that the engine picks, and that is at least this.
    CyclicFrom(usize),
}

/// The shortest ring in which the engine can wrap a product.
pub(crate) const LEAST_WRAPPED_LEN: usize = crate::transform::shortest::<u64>();

impl Request {
    /// The bound on the coefficients that the transforms really compute.
    pub(super) fn bound_after_wrapping(&self) -> Bound {
        let (wrap, len) = match self.wanted {
            Wanted::All | Wanted::Run(_) => return self.bound,
            Wanted::Wrapped(wrap, len) => (wrap, len),
            Wanted::CyclicFrom(len) => (Wrap::Cyclic, len),
        };
        // A coefficient of the shorter operand meets one from each lap that the longer makes around the ring.
        let laps = self.lengths.0.max(self.lengths.1).div_ceil(len.max(1)) as u64;
        let Bound { bits, terms, signed } = self.bound;
        Bound { bits, terms: terms.saturating_mul(laps), signed: signed || wrap == Wrap::Negacyclic }
    }
}

/// A number of coefficients, if the engine can take that many.
pub(crate) fn checked_count(count: u128) -> Result<usize> {
    if count > MAX_COEFFICIENTS.into() {
        return Err(Error::TooLarge { unit: "coefficients", size: count, limit: MAX_COEFFICIENTS.into() });
    }
    Ok(count as usize)
}
