//! Small tables with named columns.

use std::io::{self, Write};

use crate::args::TableFormat;

/// Names and cells are plain words and numbers, which need no escapes. An empty cell is a missing value.
pub struct Table {
    pub names: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
    /// Whether JSON gets the cells as strings, which every parser keeps exact.
    pub quoted: bool,
}

impl Table {
    pub fn write(&self, out: &mut impl Write, format: TableFormat) -> io::Result<()> {
        let header: Vec<String> = self.names.iter().map(|&name| name.to_owned()).collect();
        let mut lines = std::iter::once(&header).chain(&self.rows);
        match format {
            TableFormat::Csv => lines.try_for_each(|row| writeln!(out, "{}", row.join(","))),
            TableFormat::Table => {
                let width = |index: usize| lines.clone().map(|row| row[index].chars().count()).max().unwrap_or(0);
                let widths: Vec<usize> = (0..header.len()).map(width).collect();
                let pad =
                    |(cell, &width): (&String, &usize)| format!("{:>width$}", if cell.is_empty() { "-" } else { cell });
                lines.try_for_each(|row| {
                    writeln!(out, "{}", row.iter().zip(&widths).map(pad).collect::<Vec<_>>().join("  "))
                })
            }
            TableFormat::Json => {
                let member = |(name, cell): (&String, &String)| match cell.as_str() {
                    "" => format!("\"{name}\":null"),
                    _ if self.quoted => format!("\"{name}\":\"{cell}\""),
                    _ => format!("\"{name}\":{cell}"),
                };
                write!(out, "[")?;
                for (index, row) in self.rows.iter().enumerate() {
                    let members: Vec<String> = header.iter().zip(row).map(member).collect();
                    write!(out, "{}\n{{{}}}", if index > 0 { "," } else { "" }, members.join(","))?;
                }
                writeln!(out, "\n]")
            }
        }
    }
}
