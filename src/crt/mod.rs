//! The Chinese remainder theorem: from residues back to integers.

mod garner;
mod system;

pub(crate) use garner::{Basis, Digits, MAX_PRIMES, ResidueRows, is_negative, with_prime_count};
pub use system::Crt;
