//! Decides whether N = c·2^k + 1 is prime, for 0 < c < 2^k: `cargo run --release --example proth_test [C K]`.
//!
//! Proth's theorem: N is prime if a^((N − 1)/2) ≡ −1 for some a. Modulo a prime, that power is −1 for half of all a, and
//! 1 for the others, so any other value shows that N is composite.

use proth::BigUint;
use proth::int::Modulus;

fn is_proth_prime(c: u64, k: u32) -> proth::Result<bool> {
    let minus_one = BigUint::from(c) << k;
    let (modulus, half) = (Modulus::new(&(&minus_one + 1u8))?, &minus_one >> 1);
    // A factor of N, at the latest, ends the search.
    let mut a = BigUint::from(2u8);
    loop {
        let power = modulus.pow(&a, &half)?;
        if power != 1u8.into() {
            return Ok(power == minus_one);
        }
        a += 1u8;
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (c, k): (u64, u32) = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => (3, 20_909),
        [c, k] => (c.parse()?, k.parse()?),
        _ => return Err("the arguments are C and K".into()),
    };
    if c == 0 || c.ilog2() >= k {
        return Err(format!("the theorem needs 0 < C < 2^K, but C is {c} and K is {k}").into());
    }
    println!("{c} * 2^{k} + 1 is {}", if is_proth_prime(c, k)? { "prime" } else { "composite" });
    Ok(())
}

#[test]
fn known_numbers() {
    for (c, k) in (1..9).flat_map(|k| (1..1 << k).map(move |c| (c, k))) {
        assert_eq!(is_proth_prime(c, k), Ok(proth::primes::is_prime((c << k) + 1)), "{c} * 2^{k} + 1");
    }
    assert_eq!((is_proth_prime(3, 2208), is_proth_prime(3, 2209)), (Ok(true), Ok(false)));
}
