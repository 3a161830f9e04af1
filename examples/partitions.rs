//! Counts the partitions of n modulo 998244353 in two ways: `cargo run --release --example partitions 100000`.
//!
//! The number of ways to write n as a sum of positive integers is term n of P = Π 1/(1 − x^k).

use proth::Result;
use proth::poly::ModPoly;

const PRIME: u64 = 998_244_353;

/// By Euler's pentagonal number theorem, 1/P = Σ (−1)^k · x^(k(3k − 1)/2) over all integers k.
fn by_inverse(len: usize) -> Result<ModPoly> {
    let mut terms = vec![0; len];
    for k in (0..).take_while(|k| k * k < len) {
        for degree in [(3 * k * k - k) / 2, (3 * k * k + k) / 2].into_iter().filter(|&degree| degree < len) {
            terms[degree] = if k % 2 == 0 { 1 } else { PRIME - 1 };
        }
    }
    ModPoly::new(terms, PRIME)?.inv_series(len)
}

/// log P is the sum over k of −log(1 − x^k), and each of those is one series with its terms spread out.
fn by_exponential(len: usize) -> Result<ModPoly> {
    let minus_log = -ModPoly::parse("1 - x", PRIME)?.log_series(len)?;
    let mut terms = vec![0; len];
    for k in 1..len {
        terms.iter_mut().step_by(k).zip(minus_log.coeffs()).for_each(|(sum, term)| *sum += term);
    }
    ModPoly::new(terms, PRIME)?.exp_series(len)
}

fn term(series: &ModPoly, n: usize) -> u64 {
    series.coeffs().get(n).copied().unwrap_or(0)
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let n = std::env::args().nth(1).map_or(Ok(100_000), |word| word.parse::<u32>())? as usize;
    println!("p({n}) mod {PRIME}");
    println!("by the inverse:     {}", term(&by_inverse(n + 1)?, n));
    println!("by the exponential: {}", term(&by_exponential(n + 1)?, n));
    Ok(())
}

#[test]
fn both_ways_give_the_known_counts() {
    let partitions = by_inverse(100_001).unwrap();
    assert_eq!(partitions.coeffs()[..8], [1, 1, 2, 3, 5, 7, 11, 15]);
    assert_eq!(term(&partitions, 100_000), 993_002_233);
    assert!(by_exponential(100_001).unwrap() == partitions);
}
