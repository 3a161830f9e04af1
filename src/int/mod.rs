//! Arithmetic on huge integers: [`BigUint`](crate::BigUint), [`BigInt`](crate::BigInt) and slices of limbs.

mod big;
mod chunks;
mod karatsuba;
mod mul;
mod ntt;
mod schoolbook;
mod thresholds;

pub use big::Int;
pub use mul::{Algorithm, mul, mul_limbs, mul_with, square, try_mul, try_mul_limbs, try_mul_with};

pub(crate) use big::{Sealed, copy_limbs};
pub(crate) use karatsuba::scratch_len as karatsuba_scratch_len;
pub(crate) use mul::{fastest, mul_into, try_mul_on};

#[cfg(test)]
mod tests;
#[cfg(test)]
mod worst_cases;
