//! The commands and their options.

mod choices;
pub mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{Args, Parser, Subcommand, ValueHint};
use proth::BigInt;

pub use self::choices::{Algorithm, CompareFormat, Delimiter, Format, TableFormat, Window};
use crate::number::Decimal;
use crate::{expression, failure, limits};

/// Put in front of a negative literal, so that the argument parser does not take it for options.
const SHIELD: &str = " ";

/// Exact products of huge integers and polynomials
#[derive(Parser)]
#[command(
    name = "proth",
    version,
    max_term_width = 100,
    after_help = "\
An operand is a literal (-5, 1,2,3, 2^100 or '(x+1)^3'), a file, or - for standard input.
Files may be text, NumPy's .npy or PCM .wav, and may be gzipped.
Sequences start at the lowest degree.

Examples:
  proth mul 123456789 987654321
  proth calc '2^4423 - 1'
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
    /// Evaluate an expression over integers, polynomials or power series
    #[command(after_help = "\
Operators, with Python's precedence:
  + - *    / (exact)    // (rounds down)    %    ^ or **    !    ( )
Functions:
  sqrt(n)  gcd(a, b, ...)  factorial(n)  diff(f)  shift(f, c)  inv(f)
Under a prime modulus below 2^64 also:
  sqrt(f)  log(f)  exp(f)  compose(f, g)  revert(f)  gcd(f, g)  term(f, g, n)

Examples:
  proth calc '100!/98!'                        9900
  proth calc '1/2' --mod 7                     4
  proth calc '1/(1-x-x^2)' --terms 6           1 1 2 3 5 8
  proth calc 'revert(x-x^2)' -n 6 -m 1e9+7     0 1 1 2 5 14
  proth calc 'gcd(a, b)' a=first.txt b=second.txt")]
    Calc(Calc),
    /// Convolve two sequences, which multiplies them as polynomials
    #[command(after_help = "\
Examples:
  proth convolve 1,2,3 4,5,6                      4 13 28 27 18
  proth convolve 'x + 1' 'x - 1' --format poly    x^2 - 1
  proth convolve a.txt b.txt --mod 3329 --negacyclic --len 256
  proth convolve data.csv --column signal --column kernel --window same
  proth convolve image.npy '[[1,2,1],[2,4,2],[1,2,1]]' --grid -f npy -o blurred.npy")]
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
  proth ntt 2,1,12,3,13,6,14,8 --mod 17 --inverse   1 2 3 4 5 6 7 8
  proth ntt 1,2,3 --mod 7                           6 3 1
  proth ntt x^2 --ml-kem")]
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
    /// Read this column of a table, or channel of a sound, by name or by number from 1; once for all files, or once for each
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
    pub operands: Vec<OsString>,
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

#[derive(Args)]
pub struct Calc {
    /// The expression, or - to read it from standard input
    #[arg(value_name = "EXPR", value_parser = operand())]
    pub expression: OsString,
    /// Let NAME stand for the integer or the sequence in a file, or in any other operand
    #[arg(value_name = "NAME=FILE", value_parser = values::binding)]
    pub bindings: Vec<(String, OsString)>,
    #[command(flatten)]
    pub modulus: Modulus,
    /// Work with power series, and write the first N coefficients
    #[arg(short = 'n', long, value_name = "N", value_parser = values::size_up_to(limits::DEGREE))]
    pub terms: Option<usize>,
    #[command(flatten)]
    pub io: SequenceOptions,
}

/// Two sequences. With `--column` given twice, one table may hold both.
#[derive(Args)]
pub struct Pair {
    /// The first sequence: a literal such as 1,2,3, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub a: OsString,
    /// The second sequence; or leave it out, and give --column twice
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub b: Option<OsString>,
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
    /// Take each operand as a grid of rows and columns, and convolve in two dimensions
    #[arg(long, conflicts_with_all = ["wrap", "column", "flatten"])]
    pub grid: bool,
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
    /// Take each operand as a grid of rows and columns, and slide in two dimensions
    #[arg(long, conflicts_with_all = ["column", "flatten"])]
    pub grid: bool,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Ntt {
    /// The sequence: a literal such as 1,2,3,4, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub values: OsString,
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
    /// The transform of FIPS 203: short for --mod 3329 --len 256 --negacyclic --root 17 --bit-reversed
    #[arg(long, conflicts_with_all = ["prime", "root", "len"])]
    pub ml_kem: bool,
    /// Pad the sequence with zeros to length N, a divisor of P - 1
    #[arg(short = 'n', long, value_name = "N", value_parser = values::size_up_to(limits::DEGREE))]
    pub len: Option<usize>,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Eval {
    /// The polynomial: a literal such as '3x^2 + 1' or 1,0,3, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub polynomial: OsString,
    /// The points; or leave them out, and give --column twice
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub points: Option<OsString>,
    #[command(flatten)]
    pub modulus: Modulus,
    #[command(flatten)]
    pub io: SequenceOptions,
}

#[derive(Args)]
pub struct Interpolate {
    /// The points, all different: a literal such as 0,1,2, a file, or - for standard input
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub points: OsString,
    /// The value at each point; or leave them out, and give --column twice
    #[arg(value_parser = operand(), value_hint = ValueHint::FilePath)]
    pub values: Option<OsString>,
    /// Work modulo M, in which the differences of the points have inverses
    #[arg(short = 'm', long = "mod", visible_alias = "modulus", value_name = "M", value_parser = values::positive)]
    pub modulus: Option<BigInt>,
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

fn operand() -> impl TypedValueParser<Value = OsString> {
    OsStringValueParser::new().map(|argument| {
        let bare = argument.to_str().and_then(|text| text.strip_prefix(SHIELD));
        bare.filter(|text| text.len() > 1 && text.starts_with('-')).map(OsString::from).unwrap_or(argument)
    })
}

/// Lets `argument` pass as an operand if it is like `-5`, `-1,2,3`, `-x^2+1` or `-(1+2)`.
fn shield(argument: &mut OsString) {
    let Some(text) = argument.to_str() else { return };
    let is_option = ["--", "-o", "-c"].iter().any(|start| text.starts_with(start));
    if text.starts_with('-') && !is_option && expression::is_negated_value(text) {
        *argument = format!("{SHIELD}{text}").into();
    }
}

/// Parses the command line. Its errors include `--help` and `--version`.
pub fn parse() -> Result<Cli, clap::Error> {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    for index in 1..arguments.len() {
        if !["-o", "--output", "-c", "--column"].iter().any(|option| arguments[index - 1] == **option) {
            shield(&mut arguments[index]);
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
