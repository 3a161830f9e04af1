//! The commands and their options.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use proth::BigInt;

use crate::input::{Decimal, Delimiter, Operand};
use crate::output::{Format, TableFormat};
use crate::{failure, limits, option_values as values};

/// Exact products of huge integers and polynomials
#[derive(Parser)]
#[command(
    name = "proth",
    version,
    max_term_width = 100,
    after_help = "\
An operand is a literal (-5, 1,2,3 or '3x^2 + 1'), a file, or - for standard input.
Sequences start at the lowest degree.

Examples:
  proth mul 123456789 987654321
  proth convolve 1,2,3 4,5,6
  proth convolve data.csv --column signal --column kernel -o result.txt"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Multiply two or more integers
    #[command(after_help = "\
Examples:
  proth mul 123456789 -987654321
  echo '3^200000' | bc | proth mul - other.txt -o product.txt")]
    Mul(Mul),
    /// Convolve two sequences, which multiplies them as polynomials
    #[command(after_help = "\
Examples:
  proth convolve 1,2,3 4,5,6                      4 13 28 27 18
  proth convolve 'x + 1' 'x - 1' --format poly    x^2 - 1
  proth convolve a.txt b.txt --mod 3329 --negacyclic --len 256
  proth convolve data.csv --column signal --column kernel --window same")]
    Convolve(Convolve),
    /// Slide the second sequence along the first and take dot products
    #[command(after_help = "\
Example:
  proth correlate 3,7,9,15 1,2    17 25 39")]
    Correlate(Correlate),
    /// Take the number-theoretic transform of a sequence, or its inverse
    #[command(after_help = "\
Examples:
  proth ntt 1,2,3,4,5,6,7,8 --mod 17                2 1 12 3 13 6 14 8
  proth ntt 2,1,12,3,13,6,14,8 --mod 17 --inverse   1 2 3 4 5 6 7 8")]
    Ntt(Ntt),
    /// Evaluate a polynomial at one or more points
    #[command(after_help = "\
Examples:
  proth eval '3x^2 + 2x + 1' 0,1,10    1 6 321
  proth interpolate 0,-1,1 1,1,2 | proth eval - 10")]
    Eval(Eval),
    /// Find the polynomial of least degree through given points
    #[command(after_help = "\
Examples:
  proth interpolate 0,1,10 1,6,321                 1 2 3
  proth interpolate 0,-1,1 1,1,2 --format poly     (x^2 + x + 2) / 2
  proth interpolate samples.csv --column x --column y --mod 998244353")]
    Interpolate(Interpolate),
    /// List every sum of a member of one set and a member of another
    #[command(after_help = "\
Example:
  proth sumset -3,0,4 1,4,8    -2 1 4 5 8 12")]
    Sumset(Sumset),
    /// List primes c*2^k + 1 that suit a transform, with their roots of unity
    #[command(after_help = "\
Example:
  proth primes --bits 30 --len 2^23 --count 3")]
    Primes(Primes),
    /// Time the multiplication algorithms against each other
    #[command(after_help = "\
Runs on one thread unless --threads is given.

Examples:
  proth compare
  proth compare --max-digits 1e6 --format svg -o times.svg")]
    Compare(Compare),
    /// Print a completion script for a shell
    #[command(after_help = "\
Example:
  proth completions bash > ~/.local/share/bash-completion/completions/proth")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub struct Common {
    /// Write the result to FILE, which is replaced only once the result is whole
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = values::size_up_to(limits::THREADS))]
    pub threads: Option<usize>,
    /// Take SIZE, such as 500M or 8G, as the memory available [default: what the system has free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = values::bytes)]
    pub max_memory: Option<u64>,
    /// Show the back end, threads, primes, transform length and the time of each stage
    #[arg(short, long, global = true)]
    pub verbose: bool,
    /// Show no notes or progress; warnings and errors remain
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    pub quiet: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Input options")]
pub struct InputOptions {
    /// Read this column of a table, by name or by number from 1; once for all files, or once for each
    #[arg(short, long, value_name = "COLUMN", value_parser = values::column)]
    pub column: Vec<String>,
    /// The decimal mark, for numbers such as 1.000 and 1,000 [default: as the input shows]
    #[arg(long, value_name = "MARK", ignore_case = true)]
    pub decimal: Option<Decimal>,
    /// What separates cells: a character, tab, space or none [default: as the input shows]
    #[arg(long, value_name = "CHAR", value_parser = values::delimiter)]
    pub delimiter: Option<Delimiter>,
    /// Skip the first N lines, such as a header that looks like data; once for all files, or once for each
    #[arg(long, value_name = "N")]
    pub skip: Vec<usize>,
}

/// How sequences are read and written.
#[derive(Args)]
pub struct SequenceOptions {
    #[command(flatten)]
    pub input: InputOptions,
    /// Read several rows as one sequence, row after row
    #[arg(long, conflicts_with = "column", help_heading = "Input options")]
    pub flatten: bool,
    #[command(flatten)]
    pub style: Style,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Output options")]
pub struct Style {
    /// How to write the result
    #[arg(short, long, value_enum, default_value_t, ignore_case = true)]
    pub format: Format,
    /// Write numbers in hexadecimal, as 0x1f
    #[arg(long)]
    pub hex: bool,
}

#[derive(Args)]
pub struct Modulus {
    /// Work modulo M, such as 998244353 or 2^61-1; results are in 0..M
    #[arg(short = 'm', long = "mod", visible_alias = "modulus", value_name = "M", value_parser = values::positive)]
    pub value: Option<BigInt>,
}

#[derive(Args)]
pub struct Mul {
    /// The factors: each an integer, a file that holds one, or - for standard input
    #[arg(required = true, value_name = "INTEGER", value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub operands: Vec<Operand>,
    /// Multiply with this algorithm [default: the fastest for the size]
    #[arg(short, long, ignore_case = true)]
    pub algorithm: Option<Algorithm>,
    #[command(flatten)]
    pub input: InputOptions,
    /// Join the lines of a file, and groups of digits, into one integer
    #[arg(long, conflicts_with = "column", help_heading = "Input options")]
    pub join: bool,
    #[command(flatten)]
    pub style: Style,
}

/// Two sequences. With `--column` given twice, one table may hold both.
#[derive(Args)]
pub struct Pair {
    /// The first sequence: a literal such as 1,2,3, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub a: Operand,
    /// The second sequence; or leave it out, and give --column twice
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub b: Option<Operand>,
}

#[derive(Args)]
pub struct Convolve {
    #[command(flatten)]
    pub operands: Pair,
    #[command(flatten)]
    pub modulus: Modulus,
    /// Wrap around: multiply modulo x^N - 1
    #[arg(long, group = "wrap")]
    pub cyclic: bool,
    /// Wrap around with a change of sign: multiply modulo x^N + 1
    #[arg(long, group = "wrap")]
    pub negacyclic: bool,
    /// The length N of a cyclic or negacyclic product [default: that of the longer sequence]
    #[arg(short = 'n', long, value_name = "N", requires = "wrap", value_parser = values::size_up_to(limits::DEGREE))]
    pub len: Option<usize>,
    /// The part of the result to keep, as in NumPy
    #[arg(short, long, default_value = "full", ignore_case = true, conflicts_with = "wrap")]
    pub window: Window,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Correlate {
    #[command(flatten)]
    pub operands: Pair,
    #[command(flatten)]
    pub modulus: Modulus,
    /// The part of the result to keep, as in NumPy
    #[arg(short, long, default_value = "valid", ignore_case = true)]
    pub window: Window,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Ntt {
    /// The sequence: a literal such as 1,2,3,4, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub values: Operand,
    /// The prime, below 2^64; `proth primes` lists some
    #[arg(short = 'm', long = "mod", visible_alias = "prime", alias = "modulus", value_name = "P")]
    #[arg(default_value = "998244353", value_parser = values::word)]
    pub prime: u64,
    /// Undo the transform, the factor 1/N included
    #[arg(short, long)]
    pub inverse: bool,
    /// Evaluate at the roots of x^N + 1, not those of x^N - 1
    #[arg(long)]
    pub negacyclic: bool,
    /// The root of unity, of order N, or 2N if negacyclic [default: a power of the least generator]
    #[arg(long, value_name = "W", value_parser = values::word)]
    pub root: Option<u64>,
    /// Keep the transformed values in bit-reversed order
    #[arg(long)]
    pub bit_reversed: bool,
    /// Pad the sequence with zeros to length N, a power of two
    #[arg(short = 'n', long, value_name = "N", value_parser = values::size_up_to(limits::DEGREE))]
    pub len: Option<usize>,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Eval {
    /// The polynomial: a literal such as '3x^2 + 1' or 1,0,3, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub polynomial: Operand,
    /// The points; or leave them out, and give --column twice
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub points: Option<Operand>,
    #[command(flatten)]
    pub modulus: Modulus,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Interpolate {
    /// The points, all different: a literal such as 0,1,2, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub points: Operand,
    /// The value at each point; or leave them out, and give --column twice
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub values: Option<Operand>,
    /// Work modulo M, below 2^64, in which the differences of the points have inverses
    #[arg(short = 'm', long = "mod", visible_alias = "modulus", value_name = "M", value_parser = values::word)]
    pub modulus: Option<u64>,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Sumset {
    #[command(flatten)]
    pub operands: Pair,
    /// Write each sum on its own line, with the number of pairs that give it
    #[arg(long)]
    pub counts: bool,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Primes {
    /// The size of the primes in bits; the largest come first
    #[arg(short, long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(2..=64))]
    pub bits: u32,
    /// The transform length N, which divides each prime minus one
    #[arg(short = 'n', long, value_name = "N", default_value = "2^20", value_parser = values::word)]
    pub len: u64,
    /// How many primes to list, at most
    #[arg(long, default_value = "10", value_parser = values::size_up_to(limits::PRIMES))]
    pub count: usize,
    /// How to write the result
    #[arg(short, long, value_enum, default_value_t, ignore_case = true)]
    pub format: TableFormat,
    /// Write the primes and roots in hexadecimal, as 0x1f
    #[arg(long)]
    pub hex: bool,
}

#[derive(Args)]
pub struct Compare {
    /// The decimal digits of each factor at the smallest size [default: 100]
    #[arg(long, value_name = "N", value_parser = values::size_up_to(limits::COMPARE_DIGITS))]
    pub min_digits: Option<usize>,
    /// The decimal digits of each factor at the largest size [default: 10000000]
    #[arg(long, value_name = "N", value_parser = values::size_up_to(limits::COMPARE_DIGITS))]
    pub max_digits: Option<usize>,
    /// Drop an algorithm once one product would take longer than this
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = values::seconds)]
    pub time_limit: f64,
    /// How to write the result
    #[arg(short, long, default_value = "table", ignore_case = true)]
    pub format: CompareFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum CompareFormat {
    /// Aligned columns, and the size at which the NTT overtakes Karatsuba
    Table,
    /// Times in seconds, under a header
    Csv,
    /// Times in seconds, one object for each size
    Json,
    /// A plot of time against size
    Svg,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Algorithm {
    Schoolbook,
    Karatsuba,
    #[value(alias = "ssa", alias = "schoenhage-strassen", alias = "schönhage-strassen")]
    SchonhageStrassen,
    Ntt,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Window {
    /// Every position where the sequences overlap
    Full,
    /// The middle, as long as the longer sequence
    Same,
    /// Only where one sequence lies wholly within the other
    Valid,
}

impl From<Algorithm> for proth::int::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Schoolbook => Self::Schoolbook,
            Algorithm::Karatsuba => Self::Karatsuba,
            Algorithm::SchonhageStrassen => Self::SchonhageStrassen,
            Algorithm::Ntt => Self::Ntt,
        }
    }
}

impl From<Window> for proth::convolve::Window {
    fn from(window: Window) -> Self {
        match window {
            Window::Full => Self::Full,
            Window::Same => Self::Same,
            Window::Valid => Self::Valid,
        }
    }
}

fn operand() -> impl TypedValueParser<Value = Operand> {
    OsStringValueParser::new().map(Operand::new)
}

/// Parses the command line. Its errors include `--help` and `--version`.
pub fn parse() -> Result<Cli, clap::Error> {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    for index in 1..arguments.len() {
        if !["-o", "--output", "-c", "--column"].iter().any(|option| arguments[index - 1] == **option) {
            Operand::shield(&mut arguments[index]);
        }
    }
    Cli::try_parse_from(arguments).map_err(|mut error| {
        // An argument may be a number of thousands of digits.
        for kind in [ContextKind::InvalidValue, ContextKind::InvalidArg, ContextKind::InvalidSubcommand] {
            if let Some(ContextValue::String(text)) = error.get(kind) {
                let short = failure::shorten(text.trim_start(), 60);
                if text.len() > short.len() + 1 {
                    error.remove(ContextKind::Suggested);
                }
                error.insert(kind, ContextValue::String(short));
            }
        }
        error
    })
}
