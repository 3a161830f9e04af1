//! The arithmetic in which a product of word-sized entries is taken.

use super::coefficient::Coefficient;
use crate::error::Result;
use crate::modular::WordModulus;
use crate::word::Word;

/// Where the entries of a product live.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Domain {
    /// In `i128`, or else an error.
    Integers,
    /// Modulo the size of the word.
    Wrapping,
    Modulo(WordModulus),
}

impl Domain {
    pub fn modulo(modulus: impl Word) -> Result<Self> {
        WordModulus::new(modulus.into()).map(Self::Modulo)
    }

    pub(super) fn modulus(self) -> Option<WordModulus> {
        if let Self::Modulo(modulus) = self { Some(modulus) } else { None }
    }

    /// An entry from its limbs, lowest first, unless it overflows. They are in two's complement in the integers.
    #[inline(always)]
    pub(super) fn entry<T: Coefficient, const K: usize>(self, limbs: [u64; K]) -> Option<T::Output> {
        let sign = |limb: u64| (limb as i64 >> 63) as u64;
        match self {
            Self::Integers => {
                let high = if K > 1 { limbs[1] } else { sign(limbs[0]) };
                let fits = limbs.iter().skip(2).all(|&limb| limb == sign(high));
                fits.then(|| T::output(u128::from(high) << 64 | u128::from(limbs[0])))
            }
            Self::Wrapping => Some(T::output(limbs[0].into())),
            Self::Modulo(modulus) => Some(T::output(modulus.reduce_limbs(&limbs).into())),
        }
    }

    /// a + b, or a − b if `subtract`, for reduced words. The integers have no words.
    pub(super) fn add_or_sub<W: Word>(self, a: W, b: W, subtract: bool) -> W {
        let (a, b): (u64, u64) = (a.into(), b.into());
        W::truncate(match (self, subtract) {
            (Self::Modulo(modulus), false) => modulus.add(a, b),
            (Self::Modulo(modulus), true) => modulus.sub(a, b),
            (_, false) => a.wrapping_add(b),
            (_, true) => a.wrapping_sub(b),
        })
    }
}
