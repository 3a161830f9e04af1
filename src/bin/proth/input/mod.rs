//! The reader: from operands to integers and sequences, in the forms in which people save and type them.
//!
//! `operand` fetches bytes and `text` cleans them. The text is then a `polynomial`, or a `table` whose rows are lines
//! or `brackets`. `cells`, `layout` and `names` find a table's data, `column` walks down it, and `number` and `values`
//! turn its cells into integers. `fractions` takes off a common denominator first, where one is allowed.

mod brackets;
mod cells;
mod column;
mod fractions;
mod layout;
mod names;
pub mod number;
mod operand;
mod polynomial;
mod table;
mod text;
mod values;

use std::cell::Cell;

use proth::BigInt;

pub use self::cells::Delimiter;
use self::cells::{filled_lines, trim};
use self::fractions::Denominator;
pub use self::number::Decimal;
use self::number::Flaw;
pub use self::operand::Operand;
use self::table::Table;
use self::text::Text;
use self::values::Values;
use crate::args::InputOptions;
use crate::context::Context;
use crate::failure::{Failure, Result, count, quote};
use crate::sequence::Sequence;

/// Reads one sequence from each of `N` operands. A single operand stands for all of them if as many columns are chosen.
pub fn sequences<const N: usize>(
    operands: &[Operand],
    options: &InputOptions,
    flatten: bool,
    context: &Context,
) -> Result<[Sequence; N]> {
    let operands = repeat_for_columns(operands, options, N..=N)?;
    read_all(&operands, options, Shape::Sequence { flatten }, None, context).map(into_array)
}

/// Reads two sequences, of which the first may have a denominator. That is 1 if none is written.
pub fn fractions_and_sequence(
    operands: &[Operand],
    options: &InputOptions,
    flatten: bool,
    context: &Context,
) -> Result<([Sequence; 2], BigInt)> {
    let (operands, mut denominator) = (repeat_for_columns(operands, options, 2..=2)?, BigInt::from(1));
    let sequences = read_all(&operands, options, Shape::Sequence { flatten }, Some(&mut denominator), context)?;
    Ok((into_array(sequences), denominator))
}

fn into_array<const N: usize>(sequences: Vec<Sequence>) -> [Sequence; N] {
    sequences.try_into().unwrap_or_else(|_| unreachable!("there is one sequence for each operand"))
}

/// Reads one integer from each of two or more operands.
pub fn integers(operands: &[Operand], options: &InputOptions, join: bool, context: &Context) -> Result<Vec<BigInt>> {
    let operands = repeat_for_columns(operands, options, 2..=usize::MAX)?;
    let mut integers = Vec::new();
    for sequence in read_all(&operands, options, Shape::Integer { join }, None, context)? {
        integers.extend(sequence.into_big(&context.memory)?);
    }
    Ok(integers)
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Integer { join: bool },
    Sequence { flatten: bool },
}

/// What is wanted of one operand.
struct Request<'a> {
    shape: Shape,
    options: &'a InputOptions,
    column: Option<&'a str>,
    /// Whether `column` was given for all files at once, so that one without columns may ignore it.
    column_is_shared: bool,
    column_found: &'a Cell<bool>,
    /// The lines to skip, and whether that number was given for several files at once.
    skip: usize,
    skip_is_shared: bool,
    context: &'a Context,
}

fn repeat_for_columns<'a>(
    operands: &'a [Operand],
    options: &InputOptions,
    wanted: std::ops::RangeInclusive<usize>,
) -> Result<Vec<&'a Operand>> {
    match operands {
        _ if wanted.contains(&operands.len()) => Ok(operands.iter().collect()),
        [only] if wanted.contains(&options.column.len()) => Ok(vec![only; options.column.len()]),
        _ => Err(Failure::Usage(
            "a second operand is missing; to take both from one table, give --column twice".to_owned(),
        )),
    }
}

/// Reads each operand. With `denominator`, the first may have one, which is put there.
fn read_all(
    operands: &[&Operand],
    options: &InputOptions,
    shape: Shape,
    mut denominator: Option<&mut BigInt>,
    context: &Context,
) -> Result<Vec<Sequence>> {
    let columns = assign("--column", &options.column, operands)?;
    let skips = assign("--skip", &options.skip, operands)?;
    let piped: Vec<usize> = (0..operands.len()).filter(|&index| operands[index].is_stdin()).collect();
    if piped.len() > 1 && (options.column.len() < 2 || piped.windows(2).any(|pair| pair[1] != pair[0] + 1)) {
        let message = "standard input can be one operand only; to take two of its columns, give --column twice";
        return Err(Failure::Usage(message.to_owned()));
    }

    let column_found = &Cell::new(false);
    let column_is_shared = options.column.len() == 1 && columns.iter().flatten().count() > 1;
    let files = || operands.iter().filter(|operand| operand.literal().is_none());
    let skip_is_shared = options.skip.len() == 1 && files().zip(files().skip(1)).any(|(a, b)| a != b);
    let mut sequences = Vec::new();
    let mut loaded: Option<(&Operand, Text)> = None;
    for ((&operand, column), skip) in operands.iter().zip(columns).zip(skips) {
        let (column, skip) = (column.map(String::as_str), skip.copied().unwrap_or(0));
        let request = Request { shape, options, column, column_is_shared, column_found, skip, skip_is_shared, context };
        // A pipe cannot be read twice, so the text is kept for a next operand that is the same.
        let kept = loaded.take().filter(|(last, _)| *last == operand);
        context.console.stage(&format!("reading {}", operand.name()), || -> Result<()> {
            let mut text = kept.map_or_else(|| operand.load(context), |(_, text)| Ok(text))?;
            let wanted = denominator.take();
            let found = if wanted.is_some() { Denominator::take(&mut text, context)? } else { None };
            let sequence = request.read(&text, operand.literal().is_none())?;
            match wanted.zip(found) {
                Some((wanted, found)) => *wanted = found.of(sequence.len(), &text)?,
                None => loaded = Some((operand, text)),
            }
            sequences.push(sequence);
            Ok(())
        })?;
    }
    match options.column.first() {
        Some(column) if !column_found.get() => Err(Failure::Data(format!("no operand has a column {}", quote(column)))),
        _ => Ok(sequences),
    }
}

/// The value of `option` for each operand. One value serves every file, and several go to the files in order.
fn assign<'a, T>(option: &str, given: &'a [T], operands: &[&Operand]) -> Result<Vec<Option<&'a T>>> {
    let files = operands.iter().filter(|operand| operand.literal().is_none()).count();
    match (given.len(), files) {
        (1.., 0) => Err(Failure::Usage(format!("{option} applies to files, and no operand is one"))),
        (times @ 2.., _) if times != files => Err(Failure::Usage(format!(
            "{option} is given {times} times for {}: give it once, or once for each file",
            count(files, "file")
        ))),
        _ => {
            let mut values = given.iter().cycle();
            Ok(operands.iter().map(|operand| operand.literal().map_or_else(|| values.next(), |_| None)).collect())
        }
    }
}

impl Request<'_> {
    fn read(&self, text: &Text, is_file: bool) -> Result<Sequence> {
        let skipped = text.content.split_inclusive('\n').take(self.skip);
        let content = &text.content[skipped.clone().map(str::len).sum()..];
        // The header of one file must not cost another its first value.
        if let Some(line) =
            skipped.map(trim).last().filter(|line| self.skip_is_shared && number::starts_like_number(line))
        {
            self.context.console.warn(format_args!(
                "{}: --skip drops {}; if that is data, give --skip once for each file",
                text.line_of(line),
                quote(line)
            ));
        }
        let sequence = self.parse(text, content, is_file)?;
        match (self.shape, sequence.len()) {
            (_, 0) => Err(no_values(text)),
            (Shape::Integer { .. }, found @ 2..) => Err(Failure::Data(format!(
                "{}: found {found} numbers where one integer is wanted; if it is one integer broken over lines or by \
                 spaces, use --join; to multiply sequences, use `proth convolve`",
                text.name
            ))),
            _ => Ok(sequence),
        }
    }

    fn parse(&self, text: &Text, content: &str, is_file: bool) -> Result<Sequence> {
        // One plain number has no layout to work out, and may be long enough for each pass over it to count.
        let whole = trim(content);
        if self.column.is_none() && !whole.is_empty() && number::all_digits(whole.strip_prefix('-').unwrap_or(whole)) {
            let mut values = Values::new(text, None, self.context);
            values.push(whole, || None)?;
            return values.finish();
        }

        // A list or a polynomial starts on the first line, or on the first that has a digit.
        let titles = filled_lines(content).take(cells::SAMPLE_ROWS).take_while(|line| !line.contains(char::is_numeric));
        let below_titles = titles.clone().last().map(|line| &text.from(line)[line.len()..]);
        for (start, has_titles) in [(Some(content), false), (below_titles, true)] {
            let Some(start) = start.map(|start| without_assignment(trim(start))) else { continue };
            let is_list = brackets::is_list(start);
            if !is_list && !polynomial::is_polynomial(start) {
                continue;
            }
            self.note_skipped(text, titles.clone().filter(|_| has_titles));
            if is_list {
                return Table::in_brackets(text, brackets::groups(text, start, &self.context.memory)?, self).read();
            }
            if matches!(self.shape, Shape::Integer { .. }) {
                return Err(text.error(
                    start,
                    format!("{} is not an integer; `proth convolve` multiplies polynomials", quote(start)),
                ));
            }
            if is_file && start.len() == 1 {
                self.context.console.warn(format_args!(
                    "{}: {} is read as a polynomial, not a header",
                    text.name,
                    quote(start)
                ));
            }
            return polynomial::read(text, start, self);
        }
        // Above other lines, `n = 3` is a title.
        let is_one_line = filled_lines(content).nth(1).is_none();
        let values = Some(without_assignment(whole)).filter(|rest| is_one_line && rest.len() < whole.len());
        Table::in_lines(text, values.unwrap_or(content), self)?.read()
    }

    /// Whether `line`, separators and all, is meant as one number. `3,0` is two unless `--decimal` says otherwise.
    fn is_one_number(&self, line: &str) -> bool {
        match number::parse(line, self.options.decimal) {
            Ok(numeral) => {
                numeral.decimal != Some(Decimal::Comma) || self.options.decimal.is_some() || line.contains(['.', ' '])
            }
            Err(flaw) => flaw == Flaw::Ambiguous,
        }
    }

    fn note_skipped<'t>(&self, text: &Text, lines: impl Iterator<Item = &'t str>) {
        const NAMED: usize = 10;
        let mut lines = lines.map(trim);
        for line in lines.by_ref().take(NAMED) {
            self.context.console.note(format_args!(
                "{}: skipped the title or header {}",
                text.line_of(line),
                quote(line)
            ));
        }
        if let more @ 1.. = lines.count() {
            self.context.console.note(format_args!("{}: skipped {} of text", text.name, count(more, "more line")));
        }
    }
}

/// `text` without a leading `a =` or `f(x) =`.
fn without_assignment(text: &str) -> &str {
    let name_len =
        text.bytes().take(40).take_while(|byte| byte.is_ascii_alphanumeric() || b"_() ".contains(byte)).count();
    let value = ["=", ":=", "<-"].iter().find_map(|sign| text[name_len..].strip_prefix(sign));
    value.filter(|_| text.starts_with(char::is_alphabetic)).map_or(text, trim)
}

fn no_values(text: &Text) -> Failure {
    Failure::Data(format!("{}, line 1, column 1: no numbers: the input is empty", text.name))
}
