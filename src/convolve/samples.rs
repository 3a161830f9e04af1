//! Many products of one size modulo one word, with one set-up and with transforms that are kept.

use super::coefficient::{Domain, Operand, ToEntries};
use super::words::Primes;
use crate::engine::{Bound, Factor, Pipeline, Product, Recipe, Spectrum};
use crate::error::Result;
use crate::modular::WordModulus;
use crate::simd::{Cpu, LaneWord};
use crate::transform::{Shape, shortest};

/// Products modulo x^n − 1 of polynomials whose coefficients are residues.
pub(crate) struct Sampler {
    lanes: Lanes,
    bits: u32,
    unpack: ToEntries<u64>,
}

enum Lanes {
    Narrow(Pipeline<u32>),
    Wide(Pipeline<u64>),
}

/// A polynomial's transform, for the [`Sampler`] that made it.
pub(crate) enum Sampled {
    Narrow(Spectrum<u32>),
    Wide(Spectrum<u64>),
}

/// The word of the lanes that open one kind of [`Sampled`].
trait Width: Sized {
    fn of(sampled: &Sampled) -> &Spectrum<Self>;
    fn take(sampled: Sampled) -> Spectrum<Self>;
}

macro_rules! widths {
    ($($word:ty: $kind:ident),+) => {$(
        impl Width for $word {
            fn of(sampled: &Sampled) -> &Spectrum<Self> {
                if let Sampled::$kind(spectrum) = sampled { spectrum } else { unreachable!("a sampler has one width") }
            }

            fn take(sampled: Sampled) -> Spectrum<Self> {
                if let Sampled::$kind(spectrum) = sampled { spectrum } else { unreachable!("a sampler has one width") }
            }
        }
    )+};
}

widths!(u32: Narrow, u64: Wide);

/// Evaluates an expression for the pipeline of either width.
macro_rules! in_lanes {
    ($sampler:expr, |$pipeline:ident| $body:expr) => {
        match &$sampler.lanes {
            Lanes::Narrow($pipeline) => $body,
            Lanes::Wide($pipeline) => $body,
        }
    };
}

impl Sampler {
    /// For an n of at least `len`, and coefficients that are each a sum of at most `terms` products, wrapped ones
    /// included.
    pub fn new(cpu: Cpu, modulus: WordModulus, len: usize, terms: usize) -> Result<Self> {
        fn shape<W: LaneWord>(len: usize) -> Shape {
            Shape::cyclic::<W>(len.next_power_of_two().max(shortest::<W>()))
        }
        let (len, domain) = (Recipe::checked_count(len as u128)?, Domain::Modulo(modulus));
        let bits = modulus.residue_bits();
        let bound = Bound { bits: (2 * bits).into(), terms: terms as u64, signed: false };
        let lanes = match Primes::new(cpu, domain, bound, shape::<u32>(len).order())? {
            Primes::Own32(basis) => Lanes::Narrow(Pipeline::new(cpu, basis, shape::<u32>(len))),
            Primes::Own64(basis) | Primes::Engine(basis) => Lanes::Wide(Pipeline::new(cpu, basis, shape::<u64>(len))),
        };
        Ok(Self { lanes, bits, unpack: ToEntries::new(cpu, domain, false) })
    }

    fn operand<'a>(&self, residues: &'a [u64]) -> Operand<'a, u64> {
        Operand { values: residues.into(), bits: self.bits }
    }

    /// One transform.
    pub fn sample(&self, a: &[u64]) -> Result<Sampled> {
        match &self.lanes {
            Lanes::Narrow(pipeline) => pipeline.spectrum(&self.operand(a)).map(Sampled::Narrow),
            Lanes::Wide(pipeline) => pipeline.spectrum(&self.operand(a)).map(Sampled::Wide),
        }
    }

    /// Writes the coefficients of a·b from `first`, in three transforms.
    pub fn product(&self, a: &[u64], b: &[u64], first: usize, out: &mut [u64]) -> Result<()> {
        let (a, b) = (self.operand(a), self.operand(b));
        in_lanes!(self, |pipeline| self.write(&pipeline.product(&a, Factor::Source(&b))?, first, out))
    }

    /// Writes the coefficients of a·b from `first`, in two transforms.
    pub fn product_with(&self, a: &[u64], b: &Sampled, first: usize, out: &mut [u64]) -> Result<()> {
        let a = self.operand(a);
        in_lanes!(self, |pipeline| self.write(&pipeline.product(&a, Factor::Kept(Width::of(b)))?, first, out))
    }

    /// Writes the coefficients of Σ a·b from `first`, for at least one pair, in one transform.
    pub fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Sampled, &'a Sampled)>,
        first: usize,
        out: &mut [u64],
    ) -> Result<()> {
        in_lanes!(self, |pipeline| {
            let pairs: Vec<_> = pairs.map(|(a, b)| (Width::of(a), Width::of(b))).collect();
            self.write(&pipeline.sum_of_products(&pairs)?, first, out)
        })
    }

    /// Writes to output j the coefficients of Σ `long[j + i]`·`short[i]` from `first`, in one transform each. There are no
    /// more outputs than `long`, and `short` is not empty.
    pub fn correlation<'a>(
        &self,
        long: Vec<Sampled>,
        short: impl Iterator<Item = &'a Sampled>,
        first: usize,
        outputs: impl Iterator<Item = &'a mut [u64]>,
    ) -> Result<()> {
        in_lanes!(self, |pipeline| {
            let short: Vec<_> = short.map(Width::of).collect();
            let sums = pipeline.correlation(long.into_iter().map(Width::take).collect(), &short);
            outputs.zip(sums).try_for_each(|(out, sum)| self.write(&sum, first, out))
        })
    }

    fn write<W: LaneWord>(&self, product: &Product<W>, first: usize, out: &mut [u64]) -> Result<()> {
        product.unpack(first..first + out.len(), &self.unpack, out).map(drop)
    }
}
