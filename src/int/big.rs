//! The integer types of num-bigint, as signs and limbs.

use std::borrow::Cow;

/// An integer type that [`int`](super) works on: [`BigUint`](crate::BigUint) or [`BigInt`](crate::BigInt). With the
/// feature `num-bigint-04`, the types of num-bigint 0.4 too.
///
/// It is sealed: no other type can implement it.
pub trait Int: Sealed {}

pub trait Sealed: Clone + Send + Sync + Sized {
    fn has_minus_sign(&self) -> bool;
    /// The magnitude, lowest limb first, without high zeros.
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64>;
    /// An unsigned type ignores `negative`.
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self;
    /// The type's own product, which needs no copies.
    fn native_mul(&self, other: &Self) -> Self;
}

/// Limbs as the halves that num-bigint is built from.
fn halves(limbs: &[u64]) -> Cow<'_, [u32]> {
    if cfg!(target_endian = "little") {
        Cow::Borrowed(bytemuck::cast_slice(limbs))
    } else {
        limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()
    }
}

macro_rules! implement {
    ($library:ident) => {
        implement!($library::BigUint, |_value| false, |_negative, magnitude| magnitude, $library);
        implement!(
            $library::BigInt,
            |value| value.sign() == $library::Sign::Minus,
            |negative, magnitude| Self::from_biguint(
                if negative { $library::Sign::Minus } else { $library::Sign::Plus },
                magnitude
            ),
            $library
        );
    };
    ($type:ty, |$value:ident| $is_negative:expr, |$negative:ident, $magnitude:ident| $signed:expr, $library:ident) => {
        impl Int for $type {}

        impl Sealed for $type {
            #[inline]
            fn has_minus_sign(&self) -> bool {
                let $value = self;
                $is_negative
            }

            #[inline]
            fn limbs(&self) -> impl ExactSizeIterator<Item = u64> {
                self.iter_u64_digits()
            }

            #[inline]
            fn from_limbs($negative: bool, limbs: &[u64]) -> Self {
                let $magnitude = $library::BigUint::from_slice(&halves(crate::limbs::trim(limbs)));
                $signed
            }

            #[inline]
            fn native_mul(&self, other: &Self) -> Self {
                self * other
            }
        }
    };
}

implement!(num_bigint);
#[cfg(feature = "num-bigint-04")]
implement!(num_bigint_04);

/// Copies the magnitude into `out`, which has its length.
#[inline]
pub(crate) fn copy_limbs(value: &impl Int, out: &mut [u64]) {
    out.iter_mut().zip(value.limbs()).for_each(|(out, limb)| *out = limb);
}

/// The integer with this sign and magnitude, or an error where num-bigint's allocation would abort.
#[inline]
pub(crate) fn try_from_limbs<T: Int>(negative: bool, limbs: &[u64]) -> crate::Result<T> {
    crate::scratch::check_room(limbs.len())?;
    Ok(T::from_limbs(negative, limbs))
}
