//! Splits text into rows and cells. Every piece is a slice of the text, so that messages can say where it is.

use std::cell::RefCell;

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};
use memchr::memchr;

use crate::args::Delimiter;
use crate::number::{self, Decimal};

/// How many rows show the layout of a file, and how much of each.
pub const SAMPLE_ROWS: usize = 200;
pub const SAMPLE_BYTES: usize = 1 << 12;

/// The delimiter of the table in `text`.
pub fn table_delimiter(text: &str) -> Delimiter {
    let lines: Vec<String> = sample(text).map(outline).collect();
    let with_digits = || lines.iter().filter(|line| line.contains(|c: char| c.is_ascii_digit()));
    // Titles have commas too, so the lines that start with a number speak first.
    let mut data: Vec<_> = with_digits().filter(|line| number::starts_like_number(trim(line))).collect();
    if data.len() * 2 < with_digits().count() {
        data = with_digits().collect();
    }
    // Tabs that only indent or trail separate nothing.
    let has_inner_tab = lines.iter().any(|line| trim(line).contains('\t'));
    let is_used = |mark: &char| data.iter().any(|line| line.contains(*mark)) && (*mark != '\t' || has_inner_tab);
    let lines_with = |mark: &char| lines.iter().filter(|line| line.contains(*mark)).count();
    // The last wins a tie: a semicolon file may well have a comma in every line.
    match [',', '|', ';', '\t'].into_iter().filter(is_used).max_by_key(lines_with) {
        Some(',') if data.iter().any(|line| has_spaced_numbers(line)) => Delimiter::Blanks,
        Some('\t') if lines.len() == 1 && lines[0].split('\t').any(is_spaced_list) => Delimiter::Blanks,
        // A tab after each comma is only padding.
        Some('\t') if data.iter().all(|line| line.matches('\t').count() == line.matches(",\t").count()) => {
            Delimiter::Byte(b',')
        }
        Some(mark) => Delimiter::Byte(mark as u8),
        None => Delimiter::Blanks,
    }
}

/// The delimiter between the brackets of a list.
pub fn list_delimiter(text: &str, decimal: Option<Decimal>) -> Delimiter {
    let marks = if decimal == Some(Decimal::Comma) { [';', ','] } else { [',', ';'] };
    let bare = outline(text);
    marks.into_iter().find(|&mark| bare.contains(mark)).map_or(Delimiter::Blanks, |mark| Delimiter::Byte(mark as u8))
}

/// The lines of `text` that hold something.
pub fn filled_lines(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split('\n').filter(|line| !trim(line).is_empty())
}

/// The first lines of `text` that hold something.
pub fn sample(text: &str) -> impl Iterator<Item = &str> + Clone {
    filled_lines(text).take(SAMPLE_ROWS)
}

/// The start of `line` with only what shows its separators: quoted parts become `0`, and long numbers short.
fn outline(line: &str) -> String {
    const LONGEST_NUMBER: usize = 20;
    let (mut outline, mut in_quotes, mut digits, mut previous) = (String::new(), false, 0, ' ');
    for c in line.chars() {
        digits = if c.is_ascii_hexdigit() { digits + 1 } else { 0 };
        // Right after a digit or a letter it opens nothing, as in `5"` for inches.
        in_quotes ^= c == '"' && (in_quotes || !previous.is_alphanumeric());
        previous = c;
        match c {
            _ if outline.len() >= SAMPLE_BYTES && digits == 0 => break,
            '"' if in_quotes => outline.push('0'),
            _ if in_quotes || c == '"' || digits > LONGEST_NUMBER => {}
            _ => outline.push(c),
        }
    }
    outline
}

/// Whether `line` is like `1,5 2,5`, where the commas cannot be what separates the numbers.
fn has_spaced_numbers(line: &str) -> bool {
    let spaced = |cell: &str| trim(cell).contains(' ');
    // A comma before a space is a separator, as in `1 000, 2 000`.
    !trim(line).contains(", ")
        && line.split([' ', ',']).all(|word| trim(word).is_empty() || number::parse(trim(word), None).is_ok())
        && line.split(',').any(spaced)
}

/// Whether `cell` is like `1 2`, which cannot be one number with its thousands grouped.
fn is_spaced_list(cell: &str) -> bool {
    trim(cell).contains(' ') && number::parse(trim(cell), None).is_err()
}

/// Removes white space and the invisible characters that copying and concatenating leave.
#[inline]
pub fn trim(text: &str) -> &str {
    let text = text.trim_ascii();
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        }),
    }
}

/// What is inside the quotes of `cell`, or all of it. Excel keeps long numbers whole as `="123"` and `'123`.
pub fn unquote(cell: &str) -> &str {
    let pairs = [("\"=\"\"", "\"\"\""), ("\"", "\""), ("'", "'"), ("=\"", "\""), ("“", "”"), ("‘", "’"), ("'", "")];
    if !cell.starts_with(['"', '\'', '=', '“', '‘']) {
        return cell;
    }
    pairs.iter().find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close)).map_or(cell, trim)
}

pub struct Splitter {
    pub delimiter: Delimiter,
    csv: RefCell<csv_core::Reader>,
}

impl Splitter {
    pub fn new(delimiter: Delimiter) -> Self {
        let byte = match delimiter {
            Delimiter::Byte(byte) => byte,
            Delimiter::Blanks => b' ',
            Delimiter::None => b'\n',
        };
        let csv = ReaderBuilder::new().delimiter(byte).terminator(Terminator::Any(b'\n')).build();
        Splitter { delimiter, csv: RefCell::new(csv) }
    }

    /// The rows of `text`: its lines, but for line breaks inside a quoted cell.
    pub fn rows<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> + Clone {
        let has_quotes = matches!(self.delimiter, Delimiter::Byte(_)) && text.contains('"');
        let mut rest = text;
        std::iter::from_fn(move || {
            if rest.is_empty() {
                return None;
            }
            let mut end = memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
            if has_quotes && rest[..end].bytes().filter(|&byte| byte == b'"').count() % 2 == 1 {
                end = self.row_end(rest);
            }
            let row = &rest[..end];
            rest = rest.get(end + 1..).unwrap_or_default();
            Some(row)
        })
    }

    /// The cells of `row`, trimmed, with their quotes.
    pub fn cells<'a>(&self, row: &'a str) -> impl Iterator<Item = &'a str> + Clone {
        let mut rest = Some(row);
        std::iter::from_fn(move || {
            let mut text = rest?;
            if self.delimiter == Delimiter::Blanks {
                text = Some(text.trim_ascii_start()).filter(|text| !text.is_empty())?;
            }
            let quoted = self.quoted_len(text);
            let mut tail = text.as_bytes()[quoted..].iter();
            let end = match self.delimiter {
                Delimiter::Byte(delimiter) => tail.position(|&byte| byte == delimiter),
                Delimiter::Blanks => tail.position(u8::is_ascii_whitespace),
                Delimiter::None => None,
            };
            rest = end.map(|end| &text[quoted + end + 1..]);
            Some(trim(end.map_or(text, |end| &text[..quoted + end])))
        })
    }

    fn row_end(&self, text: &str) -> usize {
        let Delimiter::Byte(delimiter) = self.delimiter else { return text.len() };
        let mut at = 0;
        loop {
            at += self.quoted_len(&text[at..]);
            match memchr::memchr2(delimiter, b'\n', &text.as_bytes()[at..]) {
                Some(found) if text.as_bytes()[at + found] == b'\n' => return at + found,
                Some(found) => at += found + 1,
                None => return text.len(),
            }
        }
    }

    /// The length of the quoted field that `text` starts with, or 0. Delimiters inside it do not count.
    #[inline]
    fn quoted_len(&self, text: &str) -> usize {
        let is_padding = |byte: &u8| byte.is_ascii_whitespace() && self.delimiter != Delimiter::Byte(*byte);
        let mut at = text.bytes().take_while(is_padding).count();
        if text.as_bytes().get(at) != Some(&b'"') {
            return 0;
        }
        let mut csv = self.csv.borrow_mut();
        csv.reset();
        while at < text.len() {
            let (result, read, _) = csv.read_field(&text.as_bytes()[at..], &mut [0; 64]);
            at += read;
            if matches!(result, ReadFieldResult::Field { .. }) {
                return at - 1;
            }
        }
        at
    }
}
