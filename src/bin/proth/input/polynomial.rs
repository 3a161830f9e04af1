//! Polynomials as people write them: `3x^2 + 2x + 1`, `3*x**2+2*x+1`, `3x² − x`.
//!
//! The library parses `IntPoly` too, but into big integers, with no memory budget and no place in a file to report.

use proth::BigInt;

use super::Request;
use super::cells::{filled_lines, trim};
use super::number::{self, plain_char};
use super::text::Text;
use super::values::Values;
use crate::failure::{Failure, Result, quote};
use crate::limits;
use crate::sequence::{Sequence, Value};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Whether `content` is a polynomial, and not a list or a column under a header such as `x` or `m^2`.
pub fn is_polynomial(content: &str) -> bool {
    let mut lines = filled_lines(content).map(trim);
    let Some(first) = lines.next() else { return false };
    let Some(second) = lines.next() else { return has_variable(first) };
    let after_sign = sign(second).map(|(_, rest)| rest);
    let continues =
        first.ends_with(['+', '-']) || after_sign.is_some_and(|rest| rest.starts_with(' ') || has_variable(rest));
    continues && (has_variable(first) || has_variable(second))
}

/// Whether `line` has a lone letter that is a usual variable or has a power, and nothing that makes it a list.
fn has_variable(line: &str) -> bool {
    let bytes = line.as_bytes();
    let is_variable = |at: usize| {
        let rest = line[at + 1..].trim_start_matches(' ');
        let in_word =
            at > 0 && bytes[at - 1].is_ascii_alphabetic() || bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric);
        let has_power =
            rest.starts_with('^') || rest.starts_with("**") || rest.starts_with(|c| SUPERSCRIPTS.contains(c));
        let is_usual = b"xXyzt".contains(&bytes[at]) || bytes[at] > b'f' && bytes[at] != b'n' && line.contains(" + ");
        !in_word && (has_power || is_usual)
    };
    // Letters come after digits and separators in ASCII, and this test vectorises.
    bytes.iter().fold(0, |most, &byte| byte.max(most)) >= b'A'
        && line != "0x"
        && !line.contains([',', '['])
        && !line.trim_end_matches(';').contains(';')
        && (0..bytes.len()).filter(|&at| bytes[at].is_ascii_alphabetic()).take(100).any(is_variable)
}

/// The coefficients, lowest degree first. Terms may come in any order, and those of one degree add up.
pub fn read<'a>(text: &'a Text, content: &'a str, request: &'a Request) -> Result<Sequence> {
    let memory = &request.context.memory;
    let mut values = Values::new(text, request.options.decimal, request.context);
    let mut parser = Parser { text, rest: trim(content).trim_end_matches(';'), variable: None };
    let mut is_first = true;
    while !parser.rest.is_empty() {
        let negative = match parser.signs() {
            None if !is_first => return Err(parser.expected("`+` or `-`")),
            signs => signs == Some(true),
        };
        is_first = false;
        let (coefficient, degree) = parser.term()?;
        let coefficient = coefficient.map_or(Ok(Value::Small(1)), |spelling| values.parse(spelling, || None))?;
        values.sequence.pad(degree + 1, memory)?;
        let sum = add(values.sequence.get(degree), coefficient, negative);
        values.sequence.set(degree, sum, memory)?;
    }
    values.finish()
}

fn add(sum: Value, term: Value, negative: bool) -> Value {
    if let (Value::Small(sum), Value::Small(term)) = (&sum, &term)
        && let Some(small) = if negative { sum.checked_sub(*term) } else { sum.checked_add(*term) }
    {
        return Value::Small(small);
    }
    let (sum, term) = (BigInt::from(sum), BigInt::from(term));
    Value::from(if negative { sum - term } else { sum + term })
}

/// Whether `text` starts with a minus or with a plus, and what follows.
fn sign(text: &str) -> Option<(bool, &str)> {
    let first = text.chars().next().filter(|&c| matches!(plain_char(c), '+' | '-'))?;
    Some((plain_char(first) == '-', &text[first.len_utf8()..]))
}

struct Parser<'a> {
    text: &'a Text,
    rest: &'a str,
    variable: Option<char>,
}

impl<'a> Parser<'a> {
    /// The sign before a term, which may be two, as in `+ -3x`.
    fn signs(&mut self) -> Option<bool> {
        let (outer, rest) = sign(self.rest)?;
        let (inner, rest) = sign(rest.trim_start()).unwrap_or((false, rest));
        self.rest = rest.trim_start();
        Some(outer != inner)
    }

    /// The spelling of a term's coefficient, if it has one, and its degree.
    fn term(&mut self) -> Result<(Option<&'a str>, usize)> {
        let coefficient = number::starts_like_number(self.rest).then(|| self.take(coefficient_len(self.rest)));
        let times = coefficient.is_some() && !self.rest.starts_with("**") && self.eat(&["*", "·", "×", "⋅"]);
        let Some(letter) = self.rest.chars().next().filter(char::is_ascii_alphabetic) else {
            return match coefficient {
                Some(_) if !times => Ok((coefficient, 0)),
                Some(_) => Err(self.expected("the variable")),
                None => Err(self.expected("a term such as `3x^2`")),
            };
        };
        let variable = *self.variable.get_or_insert(letter);
        if letter != variable {
            return Err(self.text.error(self.rest, format!("a polynomial in `{variable}` cannot have `{letter}` too")));
        }
        self.take(1);
        Ok((coefficient, self.degree()?))
    }

    fn degree(&mut self) -> Result<usize> {
        let start = self.rest;
        let digits: String = if self.eat(&["^", "**"]) {
            let close = [("{", "}"), ("(", ")")].into_iter().find(|(open, _)| self.eat(&[open]));
            let digits = self.take_while(|c| c.is_ascii_digit());
            if digits.is_empty() || close.is_some_and(|(_, close)| !self.eat(&[close])) {
                return Err(self.expected("a whole exponent of 0 or more"));
            }
            digits.to_owned()
        } else {
            let raised = self.take_while(|c| SUPERSCRIPTS.contains(c));
            if raised.is_empty() {
                return Ok(1);
            }
            raised
                .chars()
                .filter_map(|c| SUPERSCRIPTS.chars().zip('0'..).find(|pair| pair.0 == c))
                .map(|pair| pair.1)
                .collect()
        };
        digits.parse().ok().filter(|&degree| degree as u64 <= limits::DEGREE).ok_or_else(|| {
            self.text
                .error(start, format!("the degree {} is too large: the limit is {}", quote(&digits), limits::DEGREE))
        })
    }

    fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest.trim_start();
        taken
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !accept(c)).unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, tokens: &[&str]) -> bool {
        tokens.iter().find(|token| self.rest.starts_with(**token)).map(|token| self.take(token.len())).is_some()
    }

    fn expected(&self, what: &str) -> Failure {
        let found = if self.rest.is_empty() { "the end".to_owned() } else { quote(self.rest) };
        let advice =
            if self.rest.starts_with(['(', '/']) { "; write it expanded, with integer coefficients" } else { "" };
        self.text.error(self.rest, format!("expected {what} in the polynomial, found {found}{advice}"))
    }
}

/// The length of the number that `text` starts with. `0x1f` is a number, and `0x^2` is a term.
fn coefficient_len(text: &str) -> usize {
    let run =
        |from: usize, accept: fn(char) -> bool| text[from..].find(|c| !accept(c)).map_or(text.len(), |len| from + len);
    if let [b'0', b'x' | b'b' | b'o', digit, ..] = text.as_bytes()
        && digit.is_ascii_hexdigit()
    {
        return run(2, |c| c.is_ascii_hexdigit() || c == '_');
    }
    let end = run(0, |c| matches!(plain_char(c), '0'..='9' | '_' | '.'));
    match text.as_bytes()[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            run(end + 2, |c| c.is_ascii_digit())
        }
        _ => end,
    }
}
