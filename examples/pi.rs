//! Prints π to a million decimals, or to as many as the argument says: `cargo run --release --example pi [DECIMALS]`.
//!
//! The Chudnovsky series, π = 426880·√10005 / Σ (−1)^k (6k)! (13591409 + 545140134k) / ((3k)! k!³ 640320^3k), is summed
//! as one exact fraction, by binary splitting.

use std::io::Write;
use std::ops::Range;

use proth::{BigInt, int};

/// Each term adds a little over this many decimals.
const DECIMALS_IN_TERM: u64 = 14;
/// Decimals that are computed and dropped. Only as long a run of nines or zeros could carry an error past them.
const GUARD: u64 = 20;

/// A run of terms. Relative to the term before them, their factorials grow by p / q, and their sum is t / q.
struct Run {
    p: BigInt,
    q: BigInt,
    t: BigInt,
}

fn sum(terms: Range<u64>) -> Run {
    if terms.end - terms.start == 1 {
        let k = i128::from(terms.start);
        let p = BigInt::from(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1));
        let q = BigInt::from(k.pow(3)) * (640_320u64.pow(3) / 24);
        return Run { t: &p * (13_591_409 + 545_140_134 * k), p, q };
    }
    let middle = terms.start.midpoint(terms.end);
    let (left, right) = (sum(terms.start..middle), sum(middle..terms.end));
    Run {
        p: int::mul(&left.p, &right.p),
        q: int::mul(&left.q, &right.q),
        t: int::mul(&left.t, &right.q) + int::mul(&left.p, &right.t),
    }
}

fn pi(decimals: u32) -> proth::Result<String> {
    let precision = u64::from(decimals) + GUARD;
    let root = int::sqrt(&(int::pow(&BigInt::from(100), precision)? * 10_005))?;
    let Run { q, t, .. } = sum(1..precision / DECIMALS_IN_TERM + 2);
    let (scaled, _) = int::div_rem(&(int::mul(&root, &q) * 426_880), &(q * 13_591_409 + t))?;
    let digits = int::to_str_radix(&scaled, 10)?;
    Ok(format!("3.{}", &digits[1..][..decimals as usize]))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let decimals = std::env::args().nth(1).map_or(Ok(1_000_000), |argument| argument.parse())?;
    Ok(writeln!(std::io::stdout(), "{}", pi(decimals)?)?)
}

#[test]
fn the_first_and_the_millionth_decimals() {
    assert_eq!(pi(30).unwrap(), "3.141592653589793238462643383279");
    assert_eq!(&pi(1_000_000).unwrap()[2 + 999_990..], "5779458151");
}
