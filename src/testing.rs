//! Seeded data for the unit tests.

use num_bigint::BigUint;
use proptest::test_runner::{Config, RngSeed};
use rand::prelude::*;

use crate::int::Sealed;

pub fn rng(seed: usize) -> StdRng {
    StdRng::seed_from_u64(seed as u64)
}

/// The same cases on every run.
pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn random_limbs(rng: &mut StdRng, len: usize) -> Vec<u64> {
    (0..len).map(|_| rng.random()).collect()
}

/// Long runs of zeros and of ones, which send carries far.
pub fn streaky_limbs(rng: &mut StdRng, len: usize) -> Vec<u64> {
    let mut limbs = Vec::new();
    while limbs.len() < len {
        let limb = [0, u64::MAX, u64::MAX, 1, rng.random()][rng.random_range(0..5)];
        limbs.extend(std::iter::repeat_n(limb, rng.random_range(1..=len / 3 + 1)));
    }
    limbs.truncate(len);
    limbs
}

pub fn big(limbs: &[u64]) -> BigUint {
    BigUint::from_limbs(false, limbs)
}

/// Primes c·2^17 + 1 just below and just above 2^30, 2^31, 2^32, 2^50, 2^51, 2^52, 2^62, 2^63, and below 2^64.
pub const LANE_LIMIT_PRIMES: [u64; 17] = [
    1_073_479_681,
    1_073_872_897,
    2_147_352_577,
    2_148_794_369,
    4_293_918_721,
    4_296_540_161,
    1_125_899_903_827_969,
    1_125_899_908_022_273,
    2_251_799_813_554_177,
    2_251_799_815_520_257,
    4_503_599_626_321_921,
    4_503_599_627_763_713,
    4_611_686_018_425_815_041,
    4_611_686_018_429_485_057,
    9_223_372_036_844_421_121,
    9_223_372_036_855_300_097,
    18_446_744_073_707_716_609,
];
