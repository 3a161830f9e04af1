//! The types of word-sized entries.

use bytemuck::Pod;

use crate::word::Word;

/// The entries of a [`Prepared`](super::Prepared) operand: `i64` for exact products, and `u32` or `u64` for modular
/// and wrapping ones.
///
/// It is sealed: no other type can implement it.
pub trait Coefficient: Sealed {
    /// The entries of a product: `i128` for `i64`, and otherwise the type itself.
    type Output: Pod + Send + Sync + Eq + std::fmt::Debug;

    #[doc(hidden)]
    fn output(low_bits: u128) -> Self::Output;
}

pub trait Sealed: Pod + Send + Sync + std::fmt::Debug {
    const SIGNED: bool;

    /// The value in 64 bits, extended by its sign if it has one.
    fn to_word(self) -> u64;
    fn from_word(word: u64) -> Self;
}

impl Sealed for i64 {
    const SIGNED: bool = true;

    #[inline(always)]
    fn to_word(self) -> u64 {
        self as u64
    }

    #[inline(always)]
    fn from_word(word: u64) -> Self {
        word as i64
    }
}

impl Coefficient for i64 {
    type Output = i128;

    #[inline(always)]
    fn output(low_bits: u128) -> i128 {
        low_bits as i128
    }
}

impl<W: Word> Sealed for W {
    const SIGNED: bool = false;

    #[inline(always)]
    fn to_word(self) -> u64 {
        self.into()
    }

    #[inline(always)]
    fn from_word(word: u64) -> Self {
        W::truncate(word)
    }
}

impl<W: Word> Coefficient for W {
    type Output = W;

    #[inline(always)]
    fn output(low_bits: u128) -> W {
        W::truncate(low_bits as u64)
    }
}
