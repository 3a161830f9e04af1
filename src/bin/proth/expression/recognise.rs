//! Tells an expression from a list, a date or a header, without parsing it.

use super::parser::{SUPERSCRIPTS, TIMES, word_at};
use super::tree::Function;
use crate::number::{self, plain_char};

/// How surely a line is an expression.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Evidence {
    None,
    /// Only `+ - / %` between numbers, as in `10-3`. In a file that may be a range, a code or a fraction.
    Weak,
    /// A variable, a function, a power, a product or a factorial.
    Strong,
}

/// Whether `text`, which starts with a minus, is a value and not a run of short options.
pub fn is_negated_value(text: &str) -> bool {
    let rest = text[1..].trim_start();
    let name_len = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let is_product = name_len > 0 && rest[name_len..].trim_start().starts_with(['*', '^', '%', '!']);
    is_product
        || number::starts_like_number(text)
        || rest.starts_with('(')
        || starts_with_call(rest)
        || has_variable(text)
}

pub fn evidence(line: &str) -> Evidence {
    if has_variable(line) {
        return Evidence::Strong;
    }
    let start = line.trim_start_matches(|c: char| matches!(plain_char(c), '+' | '-' | '(' | ' '));
    let is_call = starts_with_call(start);
    if !is_call && !number::starts_like_number(start) && word_at(start).len() != 1 {
        return Evidence::None;
    }
    let (mut evidence, mut depth) = (if is_call { Evidence::Strong } else { Evidence::None }, 0);
    // The depth of the brackets that hold a function's arguments, where alone a comma may stand.
    let mut arguments = None;
    for (at, c) in line.char_indices() {
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        let ends_operand =
            |text: &str| text.ends_with(|c: char| c.is_ascii_hexdigit() && !"eE".contains(c) || c == ')');
        match plain_char(c) {
            '0'..='9' | ' ' => {}
            '(' => {
                depth += 1;
                let name = &before[before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
                if Function::named(name).is_some() {
                    (evidence, arguments) = (Evidence::Strong, arguments.or(Some(depth)));
                }
            }
            ')' => (arguments, depth) = (arguments.filter(|&level| level < depth), depth - 1),
            ',' if arguments.is_some() => {}
            ';' if after.is_empty() => {}
            ',' | ';' | '[' | '|' | '"' => return Evidence::None,
            c if c == '^' || c == '!' || TIMES.contains(&c) || SUPERSCRIPTS.contains(&c) => evidence = Evidence::Strong,
            // In `1 -2` the sign belongs to a value of a list.
            '+' | '-' if !ends_operand(before) && !after.starts_with([' ', '(']) => {}
            '+' | '-' | '/' | '%' if evidence == Evidence::None && !after.is_empty() && word_at(start).is_empty() => {
                let is_operator = ends_operand(before.trim_end()) || before.is_empty() && after.starts_with('(');
                evidence = if is_operator { Evidence::Weak } else { Evidence::None };
            }
            _ => {}
        }
    }
    if evidence == Evidence::Weak && is_date(line) { Evidence::None } else { evidence }
}

fn starts_with_call(text: &str) -> bool {
    let name = word_at(text);
    Function::named(name).is_some() && text[name.len()..].trim_start().starts_with('(')
}

/// Whether `line` is like `2024-01-02` or `1/2/2024`.
fn is_date(line: &str) -> bool {
    ['-', '/'].into_iter().any(|mark| {
        let lengths: Vec<_> =
            line.split(mark).take(4).map(|part| number::all_digits(part).then_some(part.len())).collect();
        matches!(lengths[..], [Some(4), Some(1 | 2), Some(1 | 2)] | [Some(1 | 2), Some(1 | 2), Some(4)])
    })
}

/// Whether `line` has a lone letter that is a usual variable or has a power, and nothing that makes it a list.
pub fn has_variable(line: &str) -> bool {
    let bytes = line.as_bytes();
    let is_variable = |at: usize| {
        let rest = line[at + 1..].trim_start_matches(' ');
        let in_word =
            at > 0 && bytes[at - 1].is_ascii_alphabetic() || bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric);
        let has_power = rest.starts_with('^') || rest.starts_with("**") || rest.starts_with(SUPERSCRIPTS);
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
