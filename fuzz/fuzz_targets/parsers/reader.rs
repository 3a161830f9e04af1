//! The command line's reader. It never panics, its messages are short, it agrees with simpler parsers where they
//! apply, and what it has read survives being written in any format and read again.

use std::path::Path;
use std::sync::LazyLock;

use clap::ValueEnum;
use proth::poly::IntPoly;
use proth::{Backend, BigInt};
use tempfile::TempDir;

use crate::args::{Delimiter, Format, InputOptions, Style, values as option_values};
use crate::console::{Console, Verbosity};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::input::{Operand, Reader, Shape};
use crate::library;
use crate::memory::Memory;
use crate::number::Decimal;
use crate::output::{Destination, Printer};
use crate::sequence::Sequence;

/// Small enough that `x^9999999` and `1e9999999` are refused, which keeps each run short.
pub const MEMORY: u64 = 200_000;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

/// Reads `bytes` as a file.
pub fn check(choice: u8, bytes: &[u8]) {
    let (path, context) = (FOLDER.path().join("data.txt"), context(MEMORY));
    let mut options = no_options();
    match choice % 16 {
        1 => options.column.push("1".into()),
        2 => options.column.push("2".into()),
        3 => options.column.push("b".into()),
        4 => options.decimal = Some(Decimal::Point),
        5 => options.decimal = Some(Decimal::Comma),
        6 => options.delimiter = Some(Delimiter::None),
        7 => options.delimiter = Some(Delimiter::Blanks),
        8 => options.delimiter = Some(Delimiter::Byte(b';')),
        9 => options.skip.push(1),
        _ => {}
    }
    write(&path, bytes);
    let shape = match choice % 16 {
        10 => Shape::Integer,
        11 => Shape::Joined,
        12 => Shape::Flattened,
        14 => Shape::Grid,
        _ => Shape::Sequence,
    };
    let (reader, file) = (Reader { options: &options, shape, modulus: None, context: &context }, path.as_os_str());
    if choice % 16 == 13 {
        accept(reader.fractions_and_sequence(&[file.into(), file.into()]));
        return;
    }
    let Some([grid]) = accept(reader.grids(&[file.into()])) else { return };
    assert!(grid.entries.len().is_multiple_of(grid.columns));
    let sequence = grid.entries;
    if let (0 | 12 | 15, Ok(text)) = (choice % 16, std::str::from_utf8(bytes)) {
        compare_with_simple_parsers(text, &sequence);
    }
    let formats = Format::value_variants();
    let style = Style { format: formats[usize::from(choice / 32) % formats.len()], hex: choice & 16 != 0 };
    read_back(&sequence, style, &path);
}

/// Takes `text` as an argument: an operand, or the value of an option.
pub fn check_argument(text: &str) {
    // Only literals, so that no file of this machine is opened.
    if Operand::new(text.as_ref()).is_literal() {
        for shape in [Shape::Sequence, Shape::Grid] {
            let reader = Reader { options: &no_options(), shape, modulus: None, context: &context(MEMORY) };
            accept(reader.grids::<1>(&[text.into()]));
        }
    }
    if text.len() < 40 && !text.contains(['^', '*', '!', 'e', 'E']) && text.is_ascii() {
        let value = option_values::positive(text);
        if let Some(plain) = plain_integer(text).filter(|plain| *plain > BigInt::ZERO) {
            assert_eq!(value, Ok(plain));
        }
    }
    assert_eq!(option_values::bytes(text).is_ok(), option_values::bytes(&text.to_ascii_uppercase()).is_ok());
}

fn compare_with_simple_parsers(text: &str, sequence: &Sequence) {
    let words = text.split([' ', '\t', '\n', ',']).filter(|word| !word.is_empty());
    // With two kinds of separator, one of them may group thousands.
    let separators = [' ', '\t', ','].iter().filter(|&&separator| text.contains(separator)).count();
    if let (0 | 1, Some(plain)) = (separators, words.map(plain_integer).collect::<Option<Vec<_>>>()) {
        assert_eq!(values(sequence), plain);
    }
    // Over several lines `x` may be a header, and `0x1` is a number.
    if text.contains('x')
        && !text.contains(['\n', '\r'])
        && !library::has_long_exponent(text)
        && let Ok(polynomial) = text.parse::<IntPoly>()
    {
        assert_eq!(IntPoly::new(values(sequence)), polynomial);
    }
}

fn read_back(sequence: &Sequence, style: Style, path: &Path) {
    let context = context(u64::MAX);
    write(path, b"");
    let destination = Destination::Stream(path.into());
    if let Err(refusal) = Printer::new(style, &destination, &context).and_then(|printer| printer.sequence(sequence)) {
        return assert!(style.format == Format::Npy, "{refusal:?}");
    }
    let reader = Reader { options: &no_options(), shape: Shape::Sequence, modulus: None, context: &context };
    let [again] = reader.sequences(&[path.into()]).unwrap();
    if style.format == Format::Poly {
        assert_eq!(IntPoly::new(values(&again)), IntPoly::new(values(sequence)));
    } else {
        assert_eq!(values(&again), values(sequence));
    }
}

/// Checks the message of a refusal.
fn accept<T>(result: Result<T>) -> Option<T> {
    if let Err(Failure::Data(message) | Failure::Usage(message)) = &result {
        assert!(message.chars().count() < 2000 && !message.contains(char::is_control), "{message:?}");
    }
    result.ok()
}

/// A new file each time, because some file systems flush a file that is cut short and written again.
fn write(path: &Path, bytes: &[u8]) {
    let _ = std::fs::remove_file(path);
    std::fs::write(path, bytes).unwrap();
}

fn plain_integer(text: &str) -> Option<BigInt> {
    text.parse().ok().filter(|_| !text.contains('_'))
}

pub fn values(sequence: &Sequence) -> Vec<BigInt> {
    (0..sequence.len()).map(|index| sequence.get(index).into()).collect()
}

fn no_options() -> InputOptions {
    InputOptions { column: Vec::new(), decimal: None, delimiter: None, skip: Vec::new() }
}

fn context(bytes: u64) -> Context {
    let memory = Memory::new(Some(bytes));
    Context { console: Console::new(Verbosity::Quiet), memory, backend: Backend::current().unwrap(), threads: 1 }
}
