//! The arithmetic in which a product of word-sized entries is taken.

use super::coefficient::Entry;
use crate::error::Result;
use crate::modular::WordModulus;
use crate::word::Word;

/// Where the entries of a product live.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Domain {
    /// In `i64` or `i128`, or else an error.
    Integers,
    /// Modulo the size of the word.
    Wrapping,
    Modulo(WordModulus),
}

impl Domain {
    #[inline]
    pub fn modulo(modulus: impl Word) -> Result<Self> {
        WordModulus::new(modulus.into()).map(Self::Modulo)
    }

    #[inline(always)]
    pub(super) fn modulus(self) -> Option<WordModulus> {
        if let Self::Modulo(modulus) = self { Some(modulus) } else { None }
    }

    /// An entry from its limbs, lowest first, unless it overflows. They are in two's complement in the integers.
    #[inline(always)]
    pub(super) fn entry<O: Entry, const K: usize>(self, limbs: [u64; K]) -> Option<O> {
        let sign = |limb: u64| (limb as i64 >> 63) as u64;
        match self {
            _ if O::SIGNED => {
                let (high, kept) = (if K > 1 { limbs[1] } else { sign(limbs[0]) }, (size_of::<O>() / 8).min(K));
                let fits = limbs[kept..].iter().all(|&limb| limb == sign(limbs[kept - 1]));
                fits.then(|| O::from_low_bits(u128::from(high) << 64 | u128::from(limbs[0])))
            }
            Self::Modulo(modulus) => Some(O::from_low_bits(modulus.reduce_limbs(&limbs).into())),
            Self::Integers | Self::Wrapping => Some(O::from_low_bits(limbs[0].into())),
        }
    }

    /// a ± b for reduced words, which wraps at the size of the word unless there is a modulus.
    #[inline(always)]
    pub(super) fn add_with_sign<W: Word>(self, a: W, b: W, sign: Sign) -> W {
        let (a, b): (u64, u64) = (a.into(), b.into());
        W::truncate(match (self, sign) {
            (Self::Modulo(modulus), Sign::Plus) => modulus.add(a, b),
            (Self::Modulo(modulus), Sign::Minus) => modulus.sub(a, b),
            (_, Sign::Plus) => a.wrapping_add(b),
            (_, Sign::Minus) => a.wrapping_sub(b),
        })
    }
}

/// Whether a term is added or subtracted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Plus,
    Minus,
}
