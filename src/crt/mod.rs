//! The Chinese remainder theorem: from residues back to integers.

mod garner;
mod modulo;
mod shares;
mod system;

pub(crate) use garner::{Basis, Digits, MAX_PRIMES, ResidueRows, is_negative, with_prime_count};
pub(crate) use modulo::CrtModulo;
pub(crate) use shares::{CLEARANCE, Shares, excess};
pub use system::Crt;
