//! Exact products of huge integers and polynomials.

mod engine;
mod error;
mod limbs;
mod modular;
mod report;
mod scratch;
mod simd;
#[cfg(test)]
mod testing;
mod threads;
mod transform;
mod word;

pub mod convolve;
pub mod crt;
pub mod int;
pub mod ntt;
pub mod poly;
pub mod primes;
pub mod sums;

pub use error::{Error, Result};
pub use num_bigint::{self, BigInt, BigUint};
pub use num_integer;
pub use report::Report;
pub use scratch::release_scratch;
pub use simd::Backend;
pub use word::Word;
