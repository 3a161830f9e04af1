//! The syntax of one integer. Nothing passes through a float.

use std::borrow::Cow;
use std::fmt;

use proth::{BigInt, Report, int};

use crate::failure::Result;
use crate::limits;
use crate::memory::Memory;
use crate::sequence::Value;

/// The mark between a number's whole part and its fraction. The other one may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Decimal {
    /// 1,000.0 is a thousand
    #[value(alias = ".", alias = "dot")]
    Point,
    /// 1.000,0 is a thousand
    #[value(alias = ",")]
    Comma,
}

/// A well-formed number, ±digits × 10^exponent, not yet known to be whole.
pub struct Numeral<'a> {
    negative: bool,
    radix: u32,
    digits: Cow<'a, str>,
    exponent: i64,
    /// The decimal mark that this spelling proves its writer uses.
    pub decimal: Option<Decimal>,
    /// Whether it is spelled as spreadsheets and floats spell a number that has lost digits.
    pub rounded: bool,
}

/// Why a piece of text is no integer. It reads as the end of a sentence about that text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    NoDigits,
    Character(char),
    Grouping,
    Ambiguous,
    Fraction,
    Exponent,
    Missing,
    Elided,
    Accounting,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Flaw::NoDigits => write!(f, "is not an integer: digits are missing"),
            Flaw::Character('/') => write!(f, "is not an integer: fractions and dates cannot be read"),
            Flaw::Character(c) if c.is_ascii_graphic() => write!(f, "is not an integer: unexpected `{c}`"),
            Flaw::Character(c) => write!(f, "is not an integer: unexpected character U+{:04X}", u32::from(c)),
            Flaw::Grouping => write!(f, "is not one integer: its separators do not mark thousands"),
            Flaw::Ambiguous => write!(
                f,
                "is ambiguous: the mark may group thousands or start a fraction, and the rest of the input does not \
                 settle it; name the decimal mark with --decimal point or --decimal comma"
            ),
            Flaw::Fraction => {
                write!(f, "is not an integer: it has a fractional part; scale the values to whole numbers")
            }
            Flaw::Exponent => write!(f, "is too large: the limit on an exponent is {}", limits::EXPONENT),
            Flaw::Missing => write!(f, "is not an integer: it marks a missing or invalid value"),
            Flaw::Elided => write!(
                f,
                "stands for values that were left out in printing; save the whole array, as numpy.savetxt does"
            ),
            Flaw::Accounting => {
                write!(f, "may be an accountant's negative number; write it with a leading minus, or bare if positive")
            }
        }
    }
}

/// The common case, quickly: an optional minus and up to 18 digits.
#[inline]
pub fn word(text: &str) -> Option<i64> {
    let (negative, digits) = match text.as_bytes() {
        [b'-', digits @ ..] => (true, digits),
        digits => (false, digits),
    };
    if digits.is_empty() || digits.len() > 18 {
        return None;
    }
    let mut value = 0;
    for digit in digits.iter().map(|byte| byte.wrapping_sub(b'0')) {
        if digit > 9 {
            return None;
        }
        value = value * 10 + i64::from(digit);
    }
    Some(if negative { -value } else { value })
}

/// Reads the spelling of a number. Without `decimal`, `1.000` and `1,000` are ambiguous.
pub fn parse(text: &str, decimal: Option<Decimal>) -> std::result::Result<Numeral<'_>, Flaw> {
    let parsed = if text.is_ascii() {
        parse_ascii(text, decimal)
    } else {
        let plain: String = text.chars().map(plain_char).collect();
        parse_ascii(&plain, decimal).map(|numeral| Numeral { digits: numeral.digits.into_owned().into(), ..numeral })
    };
    parsed.map_err(|flaw| match text {
        _ if is_missing(text) => Flaw::Missing,
        _ if text.len() < 100 && (text.contains("...") || text.contains('…')) => Flaw::Elided,
        _ if text.starts_with('(') && text.ends_with(')') || text.len() > 1 && text.ends_with('-') => Flaw::Accounting,
        _ => flaw,
    })
}

/// Whether `text` is what programs and people write for a value that they do not have.
pub fn is_missing(text: &str) -> bool {
    let markers = [
        "nan",
        "na",
        "n/a",
        "n.a.",
        "<na>",
        "null",
        "none",
        "nil",
        "inf",
        "infinity",
        "∞",
        "?",
        "missing",
        "tbd",
        "undefined",
    ];
    let bare = text.trim_start_matches(['+', '-']);
    matches!(text, "-" | "–" | "—")
        || markers.iter().any(|marker| marker.eq_ignore_ascii_case(bare))
        || is_spreadsheet_error(text)
}

/// Whether `text` starts with `#N/A`, `#DIV/0!` or the like, which must not pass for a comment.
pub fn is_spreadsheet_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else { return false };
    // A cell too narrow for its number is copied as a run of these.
    if rest.starts_with("##") && rest.trim_start_matches('#').starts_with([',', ';', '\t']) {
        return true;
    }
    let end = rest.find(|c: char| !(c.is_uppercase() || "/0¡¿".contains(c))).unwrap_or(rest.len());
    let (name, after) = rest.split_at(end);
    matches!(name, "N/A" | "NV" | "N/D" | "N/B" | "Н/Д") || name.len() > 2 && after.starts_with(['!', '?'])
}

/// Whether `text` starts as a number does: a digit, perhaps after a sign or a point.
pub fn starts_like_number(text: &str) -> bool {
    text.chars().take(3).map(plain_char).find(|c| !matches!(c, '+' | '-' | '.')).is_some_and(|c| c.is_ascii_digit())
}

/// The ASCII character that typography, or a full-width keyboard, replaced by `c`.
pub fn plain_char(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => ' ',
        '\u{2019}' => '\'',
        '０'..='９' | '＋' | '－' | '．' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    }
}

fn parse_ascii(text: &str, decimal: Option<Decimal>) -> std::result::Result<Numeral<'_>, Flaw> {
    let negative = text.starts_with('-');
    let text = text.strip_prefix(['+', '-']).unwrap_or(text);
    // JavaScript and R mark their integers with a suffix.
    let text = text.strip_suffix(['n', 'L']).filter(|rest| starts_like_number(rest)).unwrap_or(text);
    let (radix, body) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    if radix != 10 || all_digits(body) {
        return Ok(Numeral {
            negative,
            radix,
            digits: digits(body, radix)?,
            exponent: 0,
            decimal: None,
            rounded: false,
        });
    }

    let (mantissa, power) = match body.split_once(['e', 'E']) {
        Some((mantissa, power)) if starts_like_number(mantissa) => (mantissa, Some(exponent(power)?)),
        _ => (body, None),
    };
    if let Some(stray) = mantissa.chars().find(|c| !matches!(c, '0'..='9' | '_' | '.' | ',' | '\'' | ' ')) {
        return Err(Flaw::Character(stray));
    }
    let decimal = match decimal {
        None => decimal_mark(mantissa, power.is_some())?,
        given => given,
    };
    let mark = if decimal == Some(Decimal::Comma) { ',' } else { '.' };
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    if !all_digits(fraction) {
        return Err(Flaw::Grouping);
    }
    let whole = if whole.is_empty() && !fraction.is_empty() { Cow::Borrowed("") } else { ungroup(whole)? };
    let exponent = power.unwrap_or(0) - fraction.len() as i64;
    let rounded = power.is_some_and(|power| {
        let spreadsheet = exponent > 0 && (fraction.len() >= 4 || power >= 11 && body.contains("E+"));
        let float_past_53_bits = fraction.len() >= 15 && (power >= 16 || power == 15 && whole == "9");
        spreadsheet || float_past_53_bits
    });
    Ok(Numeral { negative, radix, digits: [&whole, fraction].concat().into(), exponent, decimal, rounded })
}

/// Has no early exit within a block, so that it vectorises: a number may have millions of digits.
pub fn all_digits(text: &str) -> bool {
    text.as_bytes().chunks(256).all(|block| block.iter().fold(true, |all, byte| all & byte.is_ascii_digit()))
}

pub fn all_hexadecimal(text: &str) -> bool {
    let is_digit = |byte: &u8| (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 6);
    text.as_bytes().chunks(256).all(|block| block.iter().fold(true, |all, byte| all & is_digit(byte)))
}

/// The integer in `text` if that is only decimal digits, or `0x` and hexadecimal ones, perhaps after a minus.
pub fn plain(text: &str) -> Option<Integer<'_>> {
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    let (radix, digits) = magnitude.strip_prefix("0x").map_or((10, magnitude), |digits| (16, digits));
    let is_plain = !digits.is_empty() && if radix == 10 { all_digits(digits) } else { all_hexadecimal(digits) };
    let negative = magnitude.len() < text.len();
    let numeral = Numeral { negative, radix, digits: digits.into(), exponent: 0, decimal: None, rounded: false };
    is_plain.then_some(Integer { numeral, len: digits.len() })
}

/// The digits of `text`, which may have underscores between them.
fn digits(text: &str, radix: u32) -> std::result::Result<Cow<'_, str>, Flaw> {
    if text.is_empty() {
        return Err(Flaw::NoDigits);
    }
    if radix == 10 && all_digits(text) || radix == 16 && all_hexadecimal(text) {
        return Ok(text.into());
    }
    match text.chars().find(|&c| !c.is_digit(radix) && c != '_') {
        Some(stray) => Err(Flaw::Character(stray)),
        None if !text.contains('_') => Ok(text.into()),
        None if text.split('_').any(str::is_empty) => Err(Flaw::Character('_')),
        None => Ok(text.replace('_', "").into()),
    }
}

fn exponent(text: &str) -> std::result::Result<i64, Flaw> {
    let size = digits(text.strip_prefix(['+', '-']).unwrap_or(text), 10)?.parse().unwrap_or(u64::MAX);
    match (text.starts_with('-'), size <= limits::EXPONENT) {
        (false, true) => Ok(size as i64),
        (false, false) => Err(Flaw::Exponent),
        (true, _) => Ok(-(size.min(1 << 62) as i64)),
    }
}

/// The decimal mark that the points and commas of `mantissa` imply.
fn decimal_mark(mantissa: &str, has_exponent: bool) -> std::result::Result<Option<Decimal>, Flaw> {
    let Some(last) = mantissa.rfind(['.', ',']) else { return Ok(None) };
    let mark = char::from(mantissa.as_bytes()[last]);
    let (this, other) = if mark == '.' { (Decimal::Point, Decimal::Comma) } else { (Decimal::Comma, Decimal::Point) };
    let before = &mantissa[..last];
    if before.contains(mark) {
        Ok(Some(other))
    } else if !has_exponent && all_digits(before) && is_grouped(mantissa, mark) {
        Err(Flaw::Ambiguous)
    } else {
        Ok(Some(this))
    }
}

fn ungroup(whole: &str) -> std::result::Result<Cow<'_, str>, Flaw> {
    match whole.chars().find(|c| matches!(c, '.' | ',' | '\'' | ' ')) {
        None => digits(whole, 10),
        Some(separator) if is_grouped(whole, separator) => Ok(whole.replace(separator, "").into()),
        Some(_) => Err(Flaw::Grouping),
    }
}

/// Whether `separator` splits `text` into groups of three digits, counted from the right.
pub fn is_grouped(text: &str, separator: char) -> bool {
    text.split_once(separator).is_some_and(|(first, rest)| {
        let leads = (1..=3).contains(&first.len()) && all_digits(first) && !first.starts_with('0');
        leads && rest.split(separator).all(|group| group.len() == 3 && all_digits(group))
    })
}

impl<'a> Numeral<'a> {
    /// Checks that the fraction, if any, is zero.
    pub fn whole(self) -> std::result::Result<Integer<'a>, Flaw> {
        let fraction = usize::try_from(-self.exponent.min(0)).unwrap_or(usize::MAX);
        let len = self.digits.len().saturating_sub(fraction);
        if self.digits[len..].bytes().any(|digit| digit != b'0') {
            return Err(Flaw::Fraction);
        }
        Ok(Integer { numeral: self, len })
    }
}

/// A numeral whose first `len` digits are all that count.
pub struct Integer<'a> {
    numeral: Numeral<'a>,
    len: usize,
}

impl Integer<'_> {
    /// About how many bits the value has.
    pub fn bits(&self) -> u64 {
        let digits = self.len as f64 + self.numeral.exponent.max(0) as f64;
        (digits * f64::from(self.numeral.radix).log2()) as u64
    }

    /// Bounds on the binary logarithm of the magnitude, unless that is 0.
    pub fn log2_range(&self) -> Option<(f64, f64)> {
        const LEADING: usize = 12;
        let Numeral { radix, exponent, .. } = self.numeral;
        let digits = self.numeral.digits[..self.len].trim_start_matches('0');
        let (leading, rest) = digits.split_at(digits.len().min(LEADING));
        let leading = u64::from_str_radix(leading, radix).ok()?;
        let scale = (rest.len() as f64 + exponent.max(0) as f64) * f64::from(radix).log2();
        Some(((leading as f64).log2() + scale, ((leading + u64::from(!rest.is_empty())) as f64).log2() + scale))
    }

    pub fn value(&self, memory: &Memory) -> Result<Value> {
        let Numeral { negative, radix, exponent, .. } = self.numeral;
        let digits = self.numeral.digits[..self.len].trim_start_matches('0');
        if digits.is_empty() {
            return Ok(Value::Small(0));
        }
        let zeros = exponent.max(0) as u32;
        let small = || i128::from_str_radix(digits, radix).ok()?.checked_mul(10i128.checked_pow(zeros)?);
        if let Some(value) = small() {
            return Ok(Value::Small(if negative { -value } else { value }));
        }

        let bytes = if radix == 10 { Report::for_radix_conversion(self.bits())?.bytes() } else { self.bits() / 2 };
        memory.require(bytes, "reading a number")?;
        let mut value: BigInt = int::from_str_radix(digits, radix)?;
        if zeros > 0 {
            value = int::try_mul(&value, &int::pow(&BigInt::from(5), zeros.into())?)? << zeros;
        }
        Ok(Value::Big(if negative { -value } else { value }))
    }
}
