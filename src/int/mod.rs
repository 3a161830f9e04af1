//! Arithmetic on huge integers: [`BigUint`](crate::BigUint), [`BigInt`](crate::BigInt) and slices of limbs.
//!
//! A limb is a digit in base B = 2^64. M(n) = O(n log n) is the time of a product of two numbers of n limbs.

mod big;
mod by_prime;
mod chunks;
mod division;
mod factorial;
mod gcd;
mod handover;
mod karatsuba;
mod low_product;
mod modulus;
mod mul;
mod multiplier;
mod ntt;
mod pow;
mod product;
mod radix;
mod schonhage_strassen;
mod schoolbook;
mod sqrt;
mod thresholds;
mod toom;

pub use big::Int;
pub use division::div_rem;
pub use factorial::factorial;
pub use gcd::{extended_gcd, gcd};
pub use modulus::Modulus;
pub use mul::{Algorithm, mul, mul_limbs, mul_with, square, try_mul, try_mul_limbs, try_mul_with};
pub use pow::pow;
pub use product::{product, try_product};
pub use radix::{from_str_radix, to_str_radix};
pub use sqrt::sqrt;

pub(crate) use big::{Sealed, copy_limbs, try_from_limbs};
pub(crate) use division::{Divisor, divide};
pub(crate) use modulus::raise_by_windows;
pub(crate) use mul::{fastest, mul_into, try_mul_on};
pub(crate) use ntt::Chunking;
pub(crate) use toom::scratch_len as karatsuba_scratch_len;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod worst_cases;
