//! Quotients, square roots and decimal digits, against num-bigint.

#![no_main]

mod operands;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use operands::{big, limbs};
use proth::int::{self, Modulus};
use proth::num_integer::Integer;
use proth::{BigInt, Error};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = check(&mut Unstructured::new(bytes));
});

fn signed(input: &mut Unstructured) -> Result<BigInt> {
    let magnitude = BigInt::from(big(&limbs(input, 1500)?)) >> input.int_in_range(0..=63u8)?;
    Ok(if input.arbitrary()? { -magnitude } else { magnitude })
}

/// Exact multiples, perfect squares and their neighbours test the last correction of an estimate.
fn check(input: &mut Unstructured) -> Result<()> {
    let (kind, nudge) = (input.int_in_range(0..=3)?, input.int_in_range(-1..=1)?);
    let (a, b) = (signed(input)?, signed(input)?);
    match kind {
        0 => divide(&a, &b),
        1 => divide(&(a * &b + nudge), &b),
        2 => [&a * &a + nudge, b].iter().for_each(root),
        _ => {
            let radix = input.int_in_range(2..=36)?;
            let text = a.to_str_radix(radix);
            assert!(int::to_str_radix(&a, radix).unwrap() == text && int::from_str_radix(&text, radix) == Ok(a));
        }
    }
    Ok(())
}

fn divide(a: &BigInt, b: &BigInt) {
    if *b == BigInt::ZERO {
        return assert_eq!(int::div_rem(a, b), Err(Error::DivisionByZero));
    }
    assert!(int::div_rem(a, b).unwrap() == a.div_rem(b));
    assert!(Modulus::new(b).unwrap().reduce(a).unwrap() == a.mod_floor(&b.magnitude().clone().into()));
}

fn root(a: &BigInt) {
    match int::sqrt(a) {
        Ok(root) => assert!(root >= BigInt::ZERO && root.pow(2) <= *a && *a < (root + 1u8).pow(2)),
        Err(error) => assert!(*a < BigInt::ZERO && error == Error::NegativeSquareRoot),
    }
}
