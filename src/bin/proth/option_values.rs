//! The values that options take. An error here is a usage error, and clap says which option it is about.

use proth::BigInt;

use crate::input::{Delimiter, number};
use crate::limits;
use crate::memory::Memory;

type Result<T> = std::result::Result<T, String>;

/// An integer above zero in any spelling that operands allow, or as moduli are often written: `2^64-2^32+1`, `1e9+7`.
pub fn positive(text: &str) -> Result<BigInt> {
    let text = text.trim().replace("**", "^").chars().map(number::plain_char).collect::<String>();
    let mut sum = BigInt::ZERO;
    let mut start = 0;
    let splits = text.match_indices(['+', '-']).map(|(at, _)| at);
    let in_exponent = |at: usize| text[..at].ends_with(['e', 'E']) && !text.contains(['x', 'X']);
    for end in splits.filter(|&at| at > 0 && !in_exponent(at)).chain([text.len()]) {
        let term = &text[start..end];
        let factors = term.strip_prefix(['+', '-']).unwrap_or(term).split('*').map(power);
        let size: BigInt = factors.product::<Result<_>>()?;
        sum += if term.starts_with('-') { -size } else { size };
        start = end;
    }
    if sum > BigInt::ZERO { Ok(sum) } else { Err("it must be at least 1".to_owned()) }
}

fn power(text: &str) -> Result<BigInt> {
    let Some((base, exponent)) = text.split_once('^') else { return integer(text) };
    let (base, exponent) = (integer(base)?, u64::try_from(integer(exponent)?).unwrap_or(u64::MAX));
    if base.bits().saturating_sub(1).max(1).saturating_mul(exponent) > limits::OPTION_BITS {
        return Err(too_large());
    }
    proth::int::pow(&base, exponent).map_err(|error| error.to_string())
}

fn integer(text: &str) -> Result<BigInt> {
    let numeral = number::parse(text.trim(), None).map_err(|flaw| match flaw {
        number::Flaw::Ambiguous => "the mark may group thousands or start a fraction; write it without".to_owned(),
        _ => format!("it {flaw}"),
    })?;
    let integer = numeral.whole().map_err(|_| "it is not a whole number")?;
    if integer.bits() > limits::OPTION_BITS {
        return Err(too_large());
    }
    integer.value(&Memory::new(None)).map(BigInt::from).map_err(|_| "there is not enough memory to read it".to_owned())
}

fn too_large() -> String {
    format!("the limit is {} bits", limits::OPTION_BITS)
}

pub fn word(text: &str) -> Result<u64> {
    u64::try_from(positive(text)?).map_err(|_| "the limit is 2^64 - 1".to_owned())
}

pub fn size_up_to(limit: u64) -> impl Fn(&str) -> Result<usize> + Clone {
    move |text| {
        let size = usize::try_from(positive(text)?).ok();
        size.filter(|&size| size as u64 <= limit).ok_or_else(|| format!("the limit is {limit}"))
    }
}

/// A size such as `500M`, `1.5GB` or `2GiB`. Every unit is a power of 1024.
pub fn bytes(text: &str) -> Result<u64> {
    let lower = text.trim().to_lowercase();
    let (amount, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let unit = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&name| name == unit);
    match (amount.trim().parse::<f64>(), power) {
        (Ok(amount), Some(power)) if amount > 0.0 => Ok((amount * 1024f64.powi(power as i32)) as u64),
        _ => Err("give a size such as 500M or 8G".to_owned()),
    }
}

pub fn seconds(text: &str) -> Result<f64> {
    text.parse().ok().filter(|&seconds| seconds > 0.0).ok_or_else(|| "give a number of seconds above 0".to_owned())
}

pub fn column(text: &str) -> Result<String> {
    match text.trim() {
        "" | "0" => Err("give a column's name, or its number from 1".to_owned()),
        column => Ok(column.to_owned()),
    }
}

pub fn delimiter(text: &str) -> Result<Delimiter> {
    match (text, text.as_bytes()) {
        ("tab" | "\\t" | "\t", _) => Ok(Delimiter::Byte(b'\t')),
        ("space" | " ", _) => Ok(Delimiter::Blanks),
        ("none", _) => Ok(Delimiter::None),
        (_, &[byte]) if byte.is_ascii_punctuation() && !b"\"+-.#".contains(&byte) => Ok(Delimiter::Byte(byte)),
        _ => Err("give a punctuation mark that numbers do not use, or tab, space or none".to_owned()),
    }
}
