//! Negacyclic products from the public plans, at every length.

use super::Ladder;
use crate::race::{Sizes, sprint};
use crate::transforms::{GOLDILOCKS, narrow_product, prime_of, wide_product};

/// Sizes are logarithms. tfhe-ntt starts at length 32 on words of 32 bits, and at 16 on words of 64.
pub fn plans(sizes: &Sizes) {
    let logs = |first| sizes.ladder(first, 22, 32).into_iter();
    for bits in [30, 31] {
        let (mut ladder, prime) = (Ladder::new(format!("plans, {bits} bits"), 1.0), prime_of(bits));
        logs(5).for_each(|log| ladder.row(format!("2^{log}"), || narrow_product(prime, 1 << log, sprint)));
    }
    let primes = [50, 62, 63, 64].map(|bits| (format!("{bits} bits"), prime_of(bits)));
    for (name, prime) in primes.into_iter().chain([("2^64 − 2^32 + 1".to_owned(), GOLDILOCKS)]) {
        let mut ladder = Ladder::new(format!("plans, {name}"), 1.0);
        logs(4).for_each(|log| ladder.row(format!("2^{log}"), || wide_product(prime, 1 << log, sprint)));
    }
}
