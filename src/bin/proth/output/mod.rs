//! Writes results. The reader takes back every sequence that is written here.

mod destination;
mod table;

use std::io::{self, Write};

use proth::num_bigint::Sign;
use proth::{BigInt, int};

pub use self::destination::Destination;
use self::destination::Out;
pub use self::table::{Table, TableFormat};
use crate::args::Style;
use crate::context::Context;
use crate::failure::Result;
use crate::memory;
use crate::sequence::Sequence;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// One line, separated by spaces
    #[default]
    Plain,
    /// One value a line
    Lines,
    /// One line, separated by commas
    Csv,
    /// An array of strings, which every JSON parser keeps exact
    Json,
    /// A polynomial, such as 3x^2 + 2x + 1
    Poly,
}

pub struct Printer<'a> {
    pub style: Style,
    pub destination: &'a Destination,
    pub context: &'a Context,
}

impl Printer<'_> {
    /// Checks that a number of `bits` bits can be turned into digits.
    pub fn require_room(&self, bits: u64) -> Result<()> {
        let working = if self.style.hex { bits / 4 } else { memory::conversion(bits)? };
        self.context.memory.require(working.saturating_add(bits / 3), "writing the result")
    }

    pub fn integer(&self, value: &BigInt) -> Result<()> {
        let quote = if self.style.format == Format::Json { "\"" } else { "" };
        self.require_room(value.bits())?;
        self.write(|out| {
            write!(out, "{quote}")?;
            value.write(out, self.style.hex)?;
            writeln!(out, "{quote}")
        })
    }

    pub fn sequence(&self, values: &Sequence) -> Result<()> {
        match values {
            Sequence::Words(values) => self.write(|out| self.numbers(out, values, "")),
            Sequence::Wide(values) => self.write(|out| self.numbers(out, values, "")),
            Sequence::Big(values) => self.fractions(values, &BigInt::from(1)),
        }
    }

    /// Writes coefficients over their common denominator, or as integers if that is 1.
    pub fn fractions(&self, numerators: &[BigInt], denominator: &BigInt) -> Result<()> {
        self.require_room(numerators.iter().chain([denominator]).map(BigInt::bits).max().unwrap_or(0))?;
        self.write(|out| {
            let mut digits = Vec::new();
            if *denominator != BigInt::from(1) {
                denominator.write(&mut digits, self.style.hex)?;
            }
            self.numbers(out, numerators, &String::from_utf8_lossy(&digits))
        })
    }

    /// Writes each sum on a line of its own, with its count.
    pub fn counts(&self, counts: &[(i128, u64)]) -> Result<()> {
        let [start, before, middle, after, separator, end] = match self.style.format {
            Format::Json => ["[\n", "{\"sum\":\"", "\",\"count\":\"", "\"}", ",\n", "\n]\n"],
            Format::Csv => ["sum,count\n", "", ",", "", "\n", "\n"],
            _ => ["", "", " ", "", "\n", "\n"],
        };
        self.write(|out| {
            for (index, &(sum, count)) in counts.iter().enumerate() {
                write!(out, "{}{before}", if index == 0 { start } else { separator })?;
                sum.write(out, self.style.hex)?;
                out.write_all(middle.as_bytes())?;
                i128::from(count).write(out, self.style.hex)?;
                out.write_all(after.as_bytes())?;
            }
            out.write_all(end.as_bytes())
        })
    }

    fn write(&self, content: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<()> {
        self.destination.write(&self.context.console, content)
    }

    fn numbers(&self, out: &mut Out, values: &[impl Number], denominator: &str) -> io::Result<()> {
        let [start, separator, end] = match self.style.format {
            Format::Plain => ["", " ", "\n"],
            Format::Lines => ["", "\n", "\n"],
            Format::Csv => ["", ",", "\n"],
            Format::Json => ["[\"", "\",\"", "\"]\n"],
            Format::Poly if denominator.is_empty() => return self.polynomial(out, values).and_then(|()| writeln!(out)),
            Format::Poly => {
                write!(out, "(")?;
                self.polynomial(out, values)?;
                return writeln!(out, ") / {denominator}");
            }
        };
        for (index, value) in values.iter().enumerate() {
            out.write_all(if index == 0 { start } else { separator }.as_bytes())?;
            value.write(out, self.style.hex)?;
            if !denominator.is_empty() {
                write!(out, "/{denominator}")?;
            }
        }
        out.write_all(end.as_bytes())
    }

    fn polynomial(&self, out: &mut Out, coefficients: &[impl Number]) -> io::Result<()> {
        let mut is_first = true;
        for (degree, coefficient) in coefficients.iter().enumerate().rev() {
            let sign = match (coefficient.sign(), is_first) {
                (Sign::NoSign, _) => continue,
                (Sign::Minus, true) => "-",
                (Sign::Plus, true) => "",
                (Sign::Minus, false) => " - ",
                (Sign::Plus, false) => " + ",
            };
            is_first = false;
            out.write_all(sign.as_bytes())?;
            if degree == 0 || !coefficient.is_unit() {
                coefficient.write_magnitude(out, self.style.hex)?;
                if degree > 0 && self.style.hex {
                    out.write_all(b"*")?;
                }
            }
            match degree {
                0 => {}
                1 => write!(out, "x")?,
                _ => write!(out, "x^{degree}")?,
            }
        }
        if is_first { 0i64.write(out, self.style.hex) } else { Ok(()) }
    }
}

trait Number {
    fn sign(&self) -> Sign;
    fn is_unit(&self) -> bool;
    fn write_magnitude(&self, out: &mut impl Write, hex: bool) -> io::Result<()>;

    #[inline]
    fn write(&self, out: &mut impl Write, hex: bool) -> io::Result<()> {
        if self.sign() == Sign::Minus {
            out.write_all(b"-")?;
        }
        self.write_magnitude(out, hex)
    }
}

macro_rules! word_number {
    ($($word:ty),*) => {$(
        impl Number for $word {
            fn sign(&self) -> Sign {
                [Sign::Minus, Sign::NoSign, Sign::Plus][(self.signum() + 1) as usize]
            }

            fn is_unit(&self) -> bool {
                self.unsigned_abs() == 1
            }

            #[inline]
            fn write_magnitude(&self, out: &mut impl Write, hex: bool) -> io::Result<()> {
                let magnitude = self.unsigned_abs();
                if hex { write!(out, "{magnitude:#x}") } else { out.write_all(itoa::Buffer::new().format(magnitude).as_bytes()) }
            }
        }
    )*};
}
word_number!(i64, i128);

impl Number for BigInt {
    fn sign(&self) -> Sign {
        BigInt::sign(self)
    }

    fn is_unit(&self) -> bool {
        self.bits() == 1
    }

    fn write_magnitude(&self, out: &mut impl Write, hex: bool) -> io::Result<()> {
        let (prefix, radix) = if hex { ("0x", 16) } else { ("", 10) };
        let digits = int::to_str_radix(self.magnitude(), radix).map_err(io::Error::other)?;
        out.write_all(prefix.as_bytes())?;
        out.write_all(digits.as_bytes())
    }
}
