//! Decides whether 2^p − 1 is prime: `cargo run --release --example lucas_lehmer [P]`.
//!
//! For p above 2, it is prime exactly if it divides term p − 2 of the sequence s₀ = 4, sᵢ₊₁ = sᵢ² − 2.

use proth::{BigUint, int};

fn is_mersenne_prime(p: u32) -> bool {
    if p == 2 || !proth::primes::is_prime(p.into()) {
        return p == 2;
    }
    let mersenne = (BigUint::from(1u8) << p) - 1u8;
    let (minus_two, mut s) = (&mersenne - 2u8, BigUint::from(4u8));
    for _ in 2..p {
        s = int::square(&s) + &minus_two;
        // 2^p ≡ 1, so adding the high bits to the low ones reduces without a division.
        while s > mersenne {
            s = (&s >> p) + (s & &mersenne);
        }
    }
    s == mersenne
}

fn main() -> Result<(), std::num::ParseIntError> {
    let p = std::env::args().nth(1).map_or(Ok(44_497), |argument| argument.parse())?;
    println!("2^{p} - 1 is {}", if is_mersenne_prime(p) { "prime" } else { "not prime" });
    Ok(())
}

#[test]
fn known_exponents() {
    let small: Vec<_> = (0..130).filter(|&p| is_mersenne_prime(p)).collect();
    assert_eq!(small, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127]);
    assert!(is_mersenne_prime(9689) && !is_mersenne_prime(9697));
}
