//! Expressions over integers and polynomials: the one grammar of options, operands and `proth calc`.
//!
//! `recognise` tells an expression from other text, and `parser` makes a `tree` of it. `bounds` refuses a tree whose
//! integers cannot fit. `integer` then evaluates the parts without a variable, and `series` the rest, in a `ring`.

mod bounds;
mod integer;
mod parser;
mod recognise;
mod ring;
mod series;
mod tree;

use proth::BigInt;
use proth::int::Modulus;

pub use self::parser::{Dialect, is_free_name};
pub use self::recognise::{Evidence, evidence, has_variable, is_negated_value};
use self::tree::Node;
use crate::failure::Failure;
use crate::memory::Memory;
use crate::number::Decimal;
use crate::sequence::Sequence;

pub type Result<'t, T> = std::result::Result<T, Fault<'t>>;

/// Why an expression has no value.
#[derive(Debug)]
pub struct Fault<'t> {
    /// The slice of the expression's text that is to blame, if one is.
    pub place: Option<&'t str>,
    pub message: String,
}

impl<'t> Fault<'t> {
    fn new(message: impl Into<String>) -> Self {
        Fault { place: None, message: message.into() }
    }

    /// Blames `place`, unless a part of it is blamed already.
    fn at(self, place: &'t str) -> Self {
        Fault { place: self.place.or(Some(place)), ..self }
    }
}

impl From<Failure> for Fault<'_> {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Data(message) | Failure::Usage(message) => Fault::new(message),
            Failure::ClosedPipe => unreachable!("an expression writes nothing"),
        }
    }
}

impl From<proth::Error> for Fault<'_> {
    fn from(error: proth::Error) -> Self {
        Failure::from(error).into()
    }
}

/// What an expression is read and evaluated with.
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub dialect: Dialect,
    pub decimal: Option<Decimal>,
    /// Names and their values. A value of one entry is an integer, and any other a polynomial.
    pub bindings: &'s [(&'s str, Sequence)],
    pub modulus: Option<&'s BigInt>,
    pub memory: &'s Memory,
}

impl<'s> Scope<'s> {
    /// Over the integers, and with no names bound.
    pub fn new(dialect: Dialect, memory: &'s Memory) -> Self {
        Scope { dialect, decimal: None, bindings: &[], modulus: None, memory }
    }
}

pub struct Expression<'t, 's> {
    root: Node<'t>,
    evaluator: Evaluator<'s>,
    /// The first number that is spelled as if it had lost digits.
    pub rounded: Option<&'t str>,
    /// At least this many bits are in the value, if it is an integer, and in the largest integer on the way to it.
    pub least_bits: u64,
    pub least_peak_bits: u64,
}

struct Evaluator<'s> {
    scope: Scope<'s>,
    modulus: Option<Modulus<BigInt>>,
}

/// Where a constant is evaluated. Exponents, and the operands of `!`, `//`, `%` and `gcd`, are never reduced.
#[derive(Clone, Copy, PartialEq)]
enum Domain {
    Integers,
    Residues,
}

impl Evaluator<'_> {
    /// The domain of the result.
    fn domain(&self) -> Domain {
        if self.modulus.is_some() { Domain::Residues } else { Domain::Integers }
    }
}

impl<'t, 's> Expression<'t, 's> {
    /// Reads `text`, and refuses it if an integer in it is plainly beyond memory. Nothing long is computed.
    pub fn parse(text: &'t str, scope: Scope<'s>) -> Result<'t, Self> {
        let (root, rounded) = parser::parse(text, scope)?;
        let evaluator = Evaluator { scope, modulus: scope.modulus.map(Modulus::new).transpose()? };
        let (least_bits, least_peak_bits) = bounds::check(&root, evaluator.domain(), scope)?;
        Ok(Expression { root, evaluator, rounded, least_bits, least_peak_bits })
    }

    /// Whether it has no variable, so that its value is an [`integer`](Self::integer).
    pub fn is_constant(&self) -> bool {
        self.root.is_constant
    }

    pub fn integer(&self) -> Result<'t, BigInt> {
        self.evaluator.integer(&self.root, self.evaluator.domain())
    }

    /// The coefficients up to the leading one, or else the first `terms` of the power series.
    pub fn polynomial(&self, terms: Option<usize>) -> Result<'t, Sequence> {
        self.evaluator.polynomial(&self.root, terms)
    }

    /// The coefficients up to the degree that is written, so that `0x^2 + 1` has three. They may not be reduced.
    pub fn as_written(&self) -> Result<'t, Sequence> {
        self.evaluator.as_written(&self.root)
    }
}
