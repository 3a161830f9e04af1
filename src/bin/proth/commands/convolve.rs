//! `proth convolve` and `proth correlate`. Each job goes to the narrowest kind of convolution that is exact for it.

use proth::convolve::{self, Window};
use proth::{BigInt, Report, Word};

use super::Job;
use crate::args::{Convolve, Correlate};
use crate::context::Context;
use crate::failure::Result;
use crate::memory::{self, bytes_of};
use crate::sequence::{self, Sequence};

const CONVOLVING: &str = "convolving";
const PURPOSE: &str = "the convolution";

#[derive(Clone, Copy)]
enum Kind {
    Linear(Window),
    Cyclic(usize),
    Negacyclic(usize),
    Correlation(Window),
}

pub fn convolve(args: Convolve, job: &Job) -> Result<()> {
    let [a, b] = job.read_pair(args.operands.a, args.operands.b, &args.io)?;
    let len = args.len.unwrap_or(a.len().max(b.len()));
    let kind = match (args.cyclic, args.negacyclic) {
        (true, _) => Kind::Cyclic(len),
        (_, true) => Kind::Negacyclic(len),
        _ => Kind::Linear(args.window.into()),
    };
    let result = kind.product(a, b, args.modulus.value.as_ref(), &job.context)?;
    job.printer(args.io.style).sequence(&result)
}

pub fn correlate(args: Correlate, job: &Job) -> Result<()> {
    let [a, b] = job.read_pair(args.operands.a, args.operands.b, &args.io)?;
    let result = Kind::Correlation(args.window.into()).product(a, b, args.modulus.value.as_ref(), &job.context)?;
    job.printer(args.io.style).sequence(&result)
}

impl Kind {
    fn product(self, a: Sequence, b: Sequence, modulus: Option<&BigInt>, context: &Context) -> Result<Sequence> {
        let memory = &context.memory;
        if let Some(modulus) = modulus.and_then(|modulus| u64::try_from(modulus).ok()) {
            let (a, b) = (a.into_residues(modulus, memory)?, b.into_residues(modulus, memory)?);
            let Ok(modulus) = u32::try_from(modulus) else { return self.modular(a, b, modulus, context) };
            memory.require(bytes_of::<u32>(a.len().max(b.len())), PURPOSE)?;
            let narrow = |values: Vec<u64>| values.iter().map(|&residue| residue as u32).collect();
            return self.modular(narrow(a), narrow(b), modulus, context);
        }
        if modulus == Some(&BigInt::from(1u128 << 64))
            && let Some(result) = self.wrapping(&a, &b, context)?
        {
            return Ok(result);
        }
        let mut result = match self.in_words(&a, &b, context)? {
            Some(result) => Sequence::Wide(result),
            None => Sequence::Big(self.big(a.into_big(memory)?, b.into_big(memory)?, modulus, context)?),
        };
        if let Some(modulus) = modulus {
            result.reduce(modulus, memory)?;
        }
        Ok(result)
    }

    fn modular<W: Word + Into<u64>>(self, a: Vec<W>, b: Vec<W>, modulus: W, context: &Context) -> Result<Sequence> {
        let bits = u64::from(Into::<u64>::into(modulus).ilog2() + 1);
        self.require::<W>((a.len(), bits), (b.len(), bits), context)?;
        let residues = context.console.compute(CONVOLVING, move || match self {
            Kind::Linear(window) => convolve::windowed_modular(&a, &b, window, modulus),
            Kind::Cyclic(len) => convolve::cyclic(&a, &b, len, modulus),
            Kind::Negacyclic(len) => convolve::negacyclic(&a, &b, len, modulus),
            Kind::Correlation(window) => convolve::correlate_modular(&a, &b, window, modulus),
        })?;
        Sequence::from_residues(residues, &context.memory)
    }

    /// The product modulo 2^64, the one modulus whose residues fit a word when it does not.
    fn wrapping(self, a: &Sequence, b: &Sequence, context: &Context) -> Result<Option<Sequence>> {
        let (Some(a), Some(b)) = (a.low_words(&context.memory)?, b.low_words(&context.memory)?) else {
            return Ok(None);
        };
        self.require::<u64>((a.len(), 64), (b.len(), 64), context)?;
        let residues = context.console.compute(CONVOLVING, move || match self {
            Kind::Linear(Window::Full) => convolve::wrapping(&a, &b).map(Some),
            Kind::Cyclic(len) => convolve::cyclic_wrapping(&a, &b, len).map(Some),
            Kind::Negacyclic(len) => convolve::negacyclic_wrapping(&a, &b, len).map(Some),
            Kind::Linear(_) | Kind::Correlation(_) => Ok(None),
        })?;
        residues.map(|residues| Sequence::from_residues(residues, &context.memory)).transpose()
    }

    /// The product without big integers, if the values are words and every entry fits two.
    fn in_words(self, a: &Sequence, b: &Sequence, context: &Context) -> Result<Option<Vec<i128>>> {
        let (Sequence::Words(a_words), Sequence::Words(b_words)) = (a, b) else { return Ok(None) };
        self.require::<i128>((a.len(), a.bits()), (b.len(), b.bits()), context)?;
        let product = context.console.compute(CONVOLVING, || match self {
            Kind::Linear(window) => convolve::windowed(a_words, b_words, window),
            Kind::Correlation(window) => convolve::correlate(a_words, b_words, window),
            Kind::Cyclic(_) | Kind::Negacyclic(_) => convolve::exact(a_words, b_words),
        });
        match (product, self) {
            (Err(proth::Error::Overflow { .. }), _) => Ok(None),
            (product, Kind::Cyclic(len)) => Ok(wrap(product?, len, 1)),
            (product, Kind::Negacyclic(len)) => Ok(wrap(product?, len, -1)),
            (product, _) => Ok(Some(product?)),
        }
    }

    fn big(
        self,
        mut a: Vec<BigInt>,
        mut b: Vec<BigInt>,
        modulus: Option<&BigInt>,
        context: &Context,
    ) -> Result<Vec<BigInt>> {
        if let Some(modulus) = modulus {
            sequence::shrink(&mut a, modulus, &context.memory)?;
            sequence::shrink(&mut b, modulus, &context.memory)?;
        }
        let (a_bits, b_bits) = (typical_bits(&a, b.len()), typical_bits(&b, a.len()));
        let working = Report::for_convolution(a.len(), a_bits, b.len(), b_bits)?.bytes();
        let result_bits = ((a.len() + b.len()) as u64).saturating_mul(a_bits + b_bits + 64);
        let result = memory::big_integers(self.peak_len(a.len(), b.len()), result_bits.saturating_mul(2));
        context.memory.require(memory::total([working, result]), PURPOSE)?;
        Ok(context.console.compute(CONVOLVING, || match self {
            Kind::Linear(window) => convolve::windowed_bigint(&a, &b, window),
            Kind::Cyclic(len) => convolve::cyclic_bigint(&a, &b, len),
            Kind::Negacyclic(len) => convolve::negacyclic_bigint(&a, &b, len),
            Kind::Correlation(window) => convolve::correlate_bigint(&a, &b, window),
        })?)
    }

    /// Asks for the memory of a product whose entries are `T`, given each operand's length and bits.
    fn require<T>(self, a: (usize, u64), b: (usize, u64), context: &Context) -> Result<()> {
        let working = Report::for_convolution(a.0, a.1, b.0, b.1)?.bytes();
        context.memory.require(memory::total([working, bytes_of::<T>(self.peak_len(a.0, b.0))]), PURPOSE)
    }

    /// How many entries are held at once: the full product, and a wrapped or reversed copy.
    fn peak_len(self, a_len: usize, b_len: usize) -> usize {
        let copy = match self {
            Kind::Linear(_) => 0,
            Kind::Cyclic(len) | Kind::Negacyclic(len) => len,
            Kind::Correlation(_) => b_len,
        };
        a_len + b_len + copy
    }
}

/// Reduces `product` by x^len = `sign`, unless an entry overflows.
fn wrap(mut product: Vec<i128>, len: usize, sign: i128) -> Option<Vec<i128>> {
    for degree in (len..product.len()).rev() {
        product[degree - len] = product[degree - len].checked_add(product[degree].checked_mul(sign)?)?;
    }
    product.reserve_exact(len.saturating_sub(product.len()));
    product.resize(len, 0);
    Some(product)
}

/// The bits that `values` add to an average entry of their product with `other_len` others. The library does not pad
/// every value to the largest, so a rare huge one counts only for the entries that it reaches.
fn typical_bits(values: &[BigInt], other_len: usize) -> u64 {
    let sizes = || values.iter().map(BigInt::bits);
    let usual = 2 * sizes().sum::<u64>() / values.len() as u64 + 1;
    let excess: u64 = sizes().map(|bits| bits.saturating_sub(usual)).sum();
    let spread = excess.saturating_mul(other_len as u64) / (values.len() + other_len - 1) as u64;
    sizes().max().unwrap_or(0).min(usual + spread)
}
