//! Collects cells into a sequence, with what can only be judged across cells: the decimal mark, and rounding.

use super::cells::unquote;
use super::formula;
use super::request::Request;
use super::text::Text;
use crate::context::Context;
use crate::expression::{self, Evidence, Expression, Scope};
use crate::failure::{Failure, Result, count, quote};
use crate::number::{self, Decimal, Flaw};
use crate::sequence::{Sequence, Value};

pub struct Values<'a> {
    pub sequence: Sequence,
    /// The table column being read. Messages name it in place of a position in the line.
    pub column: Option<String>,
    /// Whether a space or comma in an unquoted cell is part of its number. In a list it is a slip or a separator.
    pub whole_cells: bool,
    /// In a literal, what a cell such as `2^100` is evaluated with.
    scope: Option<Scope<'a>>,
    text: &'a Text,
    context: &'a Context,
    given: Option<Decimal>,
    settled: Option<Decimal>,
    /// The first cell that looks rounded, and how many do.
    rounded: Option<(&'a str, usize)>,
}

impl<'a> Values<'a> {
    pub fn new(text: &'a Text, decimal: Option<Decimal>, context: &'a Context) -> Self {
        let sequence = Sequence::new();
        Values {
            sequence,
            column: None,
            whole_cells: false,
            scope: None,
            text,
            context,
            given: decimal,
            settled: None,
            rounded: None,
        }
    }

    /// For the cells of a table.
    pub fn for_request(text: &'a Text, request: &Request<'a>) -> Self {
        let scope = request.operand.is_literal().then(|| formula::scope(request));
        Values { scope, ..Values::new(text, request.options.decimal, request.context) }
    }

    /// Appends the integer in `cell`. If it is like `1.000`, `settle` is asked what the rest of the input shows.
    #[inline]
    pub fn push(&mut self, cell: &'a str, settle: impl FnOnce() -> Option<Decimal>) -> Result<()> {
        // Quotes and `.0` are common enough for whole files of them to deserve the quick way too.
        let bare = || cell.strip_prefix('"')?.strip_suffix('"');
        let whole =
            || cell.strip_suffix(".0").or(cell.strip_suffix(".00")).filter(|_| self.given != Some(Decimal::Comma));
        match number::word(cell).or_else(|| number::word(bare().or_else(whole)?)) {
            Some(word) => self.push_word(word),
            None => {
                let value = self.parse(cell, settle)?;
                self.sequence.push(value, &self.context.memory)
            }
        }
    }

    #[inline]
    pub fn push_word(&mut self, word: i64) -> Result<()> {
        self.sequence.push_word(word, &self.context.memory)
    }

    pub fn parse(&mut self, cell: &'a str, settle: impl FnOnce() -> Option<Decimal>) -> Result<Value> {
        let spelling = unquote(cell);
        if spelling.is_empty() {
            return Err(self.empty(cell));
        }
        if let Some(scope) = self.scope.filter(|_| expression::evidence(cell) != Evidence::None)
            && let Some(expression) = Expression::parse(cell, scope).ok().filter(Expression::is_constant)
        {
            return expression.integer().map(Value::from).map_err(|fault| self.text.fault(fault));
        }
        if !self.whole_cells && spelling.len() == cell.len() && self.mixes_separators(cell) {
            let advice = "separate the values in one way, or see --decimal and --delimiter";
            return Err(self.error(cell, format!("{} is not one integer: {advice}", quote(cell))));
        }
        if spelling.len() > 1 << 12 && !number::all_digits(spelling.trim_start_matches('-')) {
            self.context.memory.require(spelling.len() as u64 * 3, "reading a number")?;
        }
        let mut parsed = number::parse(spelling, self.given);
        if matches!(parsed, Err(Flaw::Ambiguous)) {
            self.settled = self.settled.or_else(settle);
            parsed = number::parse(spelling, self.settled);
        }
        if parsed.as_ref().is_ok_and(|numeral| numeral.rounded) {
            self.rounded.get_or_insert((cell, 0)).1 += 1;
        }
        match parsed.and_then(number::Numeral::whole) {
            Ok(integer) => integer.value(&self.context.memory),
            Err(flaw) => {
                // In a long number the start of the cell is no help: point at the character.
                let stray = if let Flaw::Character(c) = flaw { spelling.find(c) } else { None };
                let place = stray.filter(|&at| at > 40).map_or(cell, |at| &spelling[at..]);
                Err(self.error(place, format!("{} {flaw}", quote(spelling))))
            }
        }
    }

    /// Appends every cell, row after row. The last row may end in separators, and the others in one if they all do.
    pub fn push_rows(&mut self, rows: impl Iterator<Item: Iterator<Item = &'a str>> + Clone) -> Result<()> {
        // The first of the empty cells that end a row, and how many there are.
        let (mut first_end, mut end) = (None, None::<(&str, usize)>);
        for (index, row) in rows.clone().enumerate() {
            if index == 1 {
                first_end = end;
            }
            if let (Some((gap, 2..)), _) | (Some((gap, _)), None) | (None, Some((gap, _))) = (end, first_end) {
                return Err(self.empty(gap));
            }
            end = None;
            for cell in row {
                match end {
                    _ if cell.is_empty() => end.get_or_insert((cell, 0)).1 += 1,
                    Some((gap, _)) => return Err(self.empty(gap)),
                    None => self.push(cell, || decimal_shown(rows.clone().flatten()))?,
                }
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Sequence> {
        if let Some((first, total)) = self.rounded {
            self.context.console.warn(format_args!(
                "{}: {} looks rounded by a spreadsheet or a float, and is read as written ({} in all)",
                self.text.line_of(first),
                quote(unquote(first)),
                count(total, "such value"),
            ));
        }
        Ok(self.sequence)
    }

    pub fn empty(&self, cell: &str) -> Failure {
        self.error(
            cell,
            "an empty cell among the values; dropping it would shift every later one, so write 0 or remove it",
        )
    }

    fn error(&self, cell: &str, message: impl std::fmt::Display) -> Failure {
        match &self.column {
            Some(column) => Failure::Data(format!("{}, column {column}: {message}", self.text.line_of(cell))),
            None => self.text.error(cell, message),
        }
    }

    fn mixes_separators(&self, cell: &str) -> bool {
        let is_separator = |byte: u8| byte == b' ' || byte == b'\n' || byte == b',' && self.given.is_none();
        cell.bytes().any(is_separator) && cell.split([' ', '\n', ',']).take(2).all(number::starts_like_number)
    }
}

/// The decimal mark on which all of `cells` that show one agree.
pub fn decimal_shown<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    let mut marks = cells.filter_map(|cell| number::parse(unquote(cell), None).ok()?.decimal);
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}
