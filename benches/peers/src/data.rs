//! Seeded operands, and their forms in each library.

use proth::BigUint;
use rand::prelude::*;
use rug::integer::Order;

/// Random limbs, the top one with its top bit set.
pub fn limbs(len: usize, seed: u64) -> Vec<u64> {
    let mut rng = StdRng::seed_from_u64(seed);
    (1..=len).map(|i| rng.random::<u64>() | u64::from(i == len) << 63).collect()
}

pub fn residues(len: usize, modulus: u64, seed: u64) -> Vec<u64> {
    let mut rng = StdRng::seed_from_u64(seed);
    (0..len).map(|_| rng.random_range(0..modulus)).collect()
}

pub fn biguint(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

pub fn gmp(limbs: &[u64]) -> rug::Integer {
    rug::Integer::from_digits(limbs, Order::Lsf)
}
