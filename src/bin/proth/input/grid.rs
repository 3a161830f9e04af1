//! Reads a table as a grid: rows of equal length, in lines, in brackets, or between semicolons as in MATLAB.

use super::brackets::Groups;
use super::cells::{filled_lines, trim};
use super::request::Request;
use super::table::Table;
use super::text::Text;
use super::values::Values;
use crate::args::Delimiter;
use crate::failure::{Failure, Result, count};
use crate::sequence::Grid;

pub fn in_lines(text: &Text, content: &str, request: &Request) -> Result<Grid> {
    if request.operand.is_literal() && filled_lines(content).count() == 1 && has_row_marks(content, request) {
        return between_semicolons(text, content, request);
    }
    let table = Table::in_lines(text, content, request)?;
    read(&table, table.splitter.rows(table.body))
}

pub fn in_brackets(text: &Text, Groups { rows, axes, numbers_in_lists }: Groups, request: &Request) -> Result<Grid> {
    if axes > 2 {
        return Err(Failure::Data(format!("{} has {axes} axes, and --grid takes two", text.name)));
    }
    if let [only] = rows[..]
        && has_row_marks(only, request)
    {
        return between_semicolons(text, only, request);
    }
    let table = Table::in_brackets(text, rows, request);
    let grid = read(&table, table.groups.iter().flatten().copied())?;
    match numbers_in_lists[..] {
        [] => Ok(grid),
        [columns, ..]
            if numbers_in_lists.iter().all(|&len| len == columns)
                && grid.entries.len() == columns * numbers_in_lists.len() =>
        {
            Ok(Grid { columns, ..grid })
        }
        _ => Err(Failure::Data(format!("{}: the rows differ in length", text.name))),
    }
}

fn has_row_marks(text: &str, request: &Request) -> bool {
    text.contains(';') && request.options.delimiter.is_none() && request.options.decimal.is_none()
}

fn between_semicolons(text: &Text, content: &str, request: &Request) -> Result<Grid> {
    let rows = || content.split(';').map(trim);
    request.context.memory.require(crate::memory::bytes_of::<&str>(2 * rows().count()), "reading the input")?;
    read(&Table::in_brackets(text, rows().collect(), request), rows())
}

fn read<'a>(table: &Table<'a>, rows: impl Iterator<Item = &'a str> + Clone) -> Result<Grid> {
    let rows = rows.filter(|row| !table.is_blank(row));
    let mut values = Values::for_request(table.text, table.request);
    values.whole_cells = table.groups.is_none() && table.splitter.delimiter != Delimiter::Blanks;
    values.push_rows(rows.clone().map(|row| table.splitter.cells(row)))?;
    let mut widths = rows.map(|row| (row, table.filled_cells(row).count()));
    let (_, columns) = widths.next().ok_or_else(|| table.text.no_values())?;
    match widths.find(|&(_, width)| width != columns) {
        Some((row, width)) => {
            Err(table.text.error(row, format!("{} in a grid of {}", count(width, "cell"), count(columns, "column"))))
        }
        None => Ok(Grid { entries: values.finish()?, columns }),
    }
}
