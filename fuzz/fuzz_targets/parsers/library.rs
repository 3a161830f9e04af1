//! The library's parsers: integers against num-bigint, and polynomials against each other and their printed form.

use proth::poly::{IntPoly, ModPoly};
use proth::{BigInt, BigUint, int};

const MODULI: [u64; 5] = [1, 2, 998_244_353, 1 << 63, u64::MAX];

pub fn check(choice: u8, text: &str) {
    let radix = 2 + u32::from(choice) % 35;
    assert_eq!(int::from_str_radix::<BigUint>(text, radix).ok(), BigUint::parse_bytes(text.as_bytes(), radix));
    let signed = int::from_str_radix::<BigInt>(text, radix).ok();
    assert_eq!(signed, BigInt::parse_bytes(text.as_bytes(), radix));
    if let Some(value) = signed {
        assert_eq!(int::to_str_radix(&value, radix).unwrap(), value.to_str_radix(radix));
    }

    if has_long_exponent(text) {
        return;
    }
    let modulus = MODULI[usize::from(choice) % MODULI.len()];
    let (exact, modular) = (text.parse::<IntPoly>(), ModPoly::parse(text, modulus));
    assert_eq!(exact.clone().and_then(|exact| exact.reduce(modulus)), modular);
    if let (Ok(exact), Ok(modular)) = (exact, modular) {
        assert_eq!(exact.to_string().parse(), Ok(exact));
        assert_eq!(ModPoly::parse(&modular.to_string(), modulus), Ok(modular));
    }
}

/// Whether `text` may have a degree that is allowed and takes seconds to fill. Longer ones are refused at once.
pub fn has_long_exponent(text: &str) -> bool {
    let digits = |rest: &str| rest.trim_start().trim_start_matches('0').bytes().take_while(u8::is_ascii_digit).count();
    text.split(['^', '*']).skip(1).any(|rest| (5..=8).contains(&digits(rest)))
}
