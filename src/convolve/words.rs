//! Products of word-sized coefficients: the choice between the definition, the modulus as its own prime, and the
//! engine's primes.

use std::ops::Range;
use std::sync::Arc;

use super::coefficient::{Coefficient, Domain, Operand, ToEntries};
use super::direct;
use crate::crt::Basis;
use crate::engine::{self, Bound, Factor, Pipeline, Recipe, Source, Spectrum, engine_basis, prime_basis};
use crate::error::{Error, Result};
use crate::scratch::zeroed;
use crate::simd::{Cpu, LaneWord};
use crate::transform::Shape;

/// The primes of a product.
#[derive(Clone)]
pub(crate) enum Primes {
    /// The modulus itself, in 32-bit lanes.
    Own32(Arc<Basis<u32>>),
    /// The modulus itself, in 64-bit lanes.
    Own64(Arc<Basis<u64>>),
    Engine(Arc<Basis<u64>>),
}

impl Primes {
    /// For a product within `bound`, in a shape that needs a root of unity of `order`.
    pub fn new(cpu: Cpu, domain: Domain, bound: Bound, order: u64) -> Result<Self> {
        let count = bound.primes().expect("four primes hold any sum of products of words");
        if let Domain::Modulo(modulus) = domain {
            if let Some(basis) = prime_basis(cpu, modulus.get(), order)? {
                return Ok(Self::Own32(basis));
            }
            if count > 1
                && let Some(basis) = prime_basis(cpu, modulus.get(), order)?
            {
                return Ok(Self::Own64(basis));
            }
        }
        engine_basis(cpu, count).map(Self::Engine)
    }

    pub fn list(&self) -> &[u64] {
        match self {
            Self::Own32(basis) => basis.primes(),
            Self::Own64(basis) | Self::Engine(basis) => basis.primes(),
        }
    }
}

/// An operand's transform, under [`Primes`] of the same name.
pub(super) enum Kept {
    Own32(Spectrum<u32>),
    Own64(Spectrum<u64>),
    Engine(Spectrum<u64>),
}

impl Kept {
    /// Transforms `taps` for products with any operand of the ring.
    pub fn new<T: Coefficient>(cpu: Cpu, domain: Domain, taps: &Operand<T>) -> Result<Self> {
        let any_bits = match domain {
            Domain::Modulo(modulus) => modulus.residue_bits(),
            _ => 8 * size_of::<T>() as u32,
        };
        let len = taps.values.len();
        let bound = Bound { bits: (any_bits + taps.bits).into(), terms: len as u64, signed: T::SIGNED };
        let shape = Recipe::kept_shape::<u32>(len)?;
        Ok(match Primes::new(cpu, domain, bound, shape.order())? {
            Primes::Own32(basis) => Self::Own32(Pipeline::new(cpu, basis, shape).spectrum(taps)?),
            Primes::Own64(basis) => Self::Own64(Pipeline::new(cpu, basis, shape).spectrum(taps)?),
            Primes::Engine(basis) => Self::Engine(Pipeline::new(cpu, basis, shape).spectrum(taps)?),
        })
    }
}

/// Two operands, neither empty, and the ring of their product.
pub(super) struct Job<'a, T: Coefficient> {
    pub cpu: Cpu,
    pub domain: Domain,
    pub a: &'a Operand<'a, T>,
    pub b: &'a Operand<'a, T>,
}

/// Runs `job` on two operands, which it sees as one if they are. An empty operand gives an empty result.
pub(super) fn with_job<T: Coefficient>(
    cpu: Cpu,
    domain: Domain,
    (a, b): (&[T], &[T]),
    job: impl FnOnce(Job<T>) -> Result<Vec<T::Output>>,
) -> Result<Vec<T::Output>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let b = if std::ptr::eq(a, b) { None } else { Some(Operand::new(cpu, domain, b)?) };
    let a = Operand::new(cpu, domain, a)?;
    job(Job { cpu, domain, a: &a, b: b.as_ref().unwrap_or(&a) })
}

/// The entries `wanted` of a ∗ b, the fastest way.
pub(crate) fn convolve<T: Coefficient>(
    cpu: Cpu,
    domain: Domain,
    a: &[T],
    b: &[T],
    wanted: Range<usize>,
) -> Result<Vec<T::Output>> {
    // Later entries of the operands reach no wanted one.
    let (a, b) = (&a[..a.len().min(wanted.end)], &b[..b.len().min(wanted.end)]);
    with_job(cpu, domain, (a, b), |job| job.fastest(wanted))
}

impl<T: Coefficient> Job<'_, T> {
    fn bound(&self) -> Bound {
        let terms = self.a.values.len().min(self.b.values.len()) as u64;
        Bound { bits: (self.a.bits + self.b.bits).into(), terms, signed: T::SIGNED }
    }

    fn direct_cost(&self, wanted: &Range<usize>) -> u64 {
        direct::cost(self.cpu, self.domain, self.a, self.b, wanted.len())
    }

    pub fn fastest(&self, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        let direct_cost = self.direct_cost(&wanted);
        if direct_cost > Recipe::LEAST_COST {
            let (recipe, primes) = self.plan(&wanted)?;
            if recipe.cost < direct_cost {
                return self.on_primes(recipe, primes, T::SIGNED, wanted);
            }
        }
        self.direct(wanted)
    }

    pub fn direct(&self, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        let mut out = zeroed(wanted.len())?;
        direct::convolve(self.cpu, self.domain, (self.a, self.b), wanted, &mut out)?;
        Ok(out)
    }

    pub fn transformed(&self, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        let (recipe, primes) = self.plan(&wanted)?;
        self.on_primes(recipe, primes, T::SIGNED, wanted)
    }

    /// The product in a cyclic or negacyclic shape that holds each operand.
    pub fn wrapped(&self, shape: Shape, negacyclic: bool) -> Result<Vec<T::Output>> {
        let primes = Primes::new(self.cpu, self.domain, Bound { signed: negacyclic, ..self.bound() }, shape.order())?;
        let recipe = Recipe { primes: primes.list().len(), shape, segmented: false, cost: 0 };
        self.on_primes(recipe, primes, negacyclic, 0..shape.len())
    }

    /// The fastest way, given the transform of `b`.
    pub fn with_kept(&self, kept: &Kept, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        match kept {
            Kept::Own32(spectrum) => self.against(spectrum, spectrum.basis().clone(), wanted),
            Kept::Own64(spectrum) => self.against(spectrum, spectrum.basis().clone(), wanted),
            Kept::Engine(spectrum) => {
                let count = self.bound().primes().expect("the kept primes suffice");
                self.against(spectrum, engine_basis(self.cpu, count)?, wanted)
            }
        }
    }

    fn against<W: LaneWord>(
        &self,
        kept: &Spectrum<W>,
        basis: Arc<Basis<W>>,
        wanted: Range<usize>,
    ) -> Result<Vec<T::Output>> {
        let (len, taps) = (self.a.values.len(), self.b.values.len());
        let recipe = Recipe::with_kept::<W>(basis.primes().len(), len, taps, &wanted, kept.shape())?;
        if self.direct_cost(&wanted) <= recipe.cost {
            return self.direct(wanted);
        }
        self.run((recipe, basis), Factor::Kept(kept), T::SIGNED, wanted)
    }

    fn plan(&self, wanted: &Range<usize>) -> Result<(Recipe, Primes)> {
        // Shapes for 32-bit lanes suit 64-bit ones too, and the best does not depend on the number of primes.
        let one = Recipe::new::<u32>(1, self.a.values.len(), self.b.values.len(), wanted)?;
        let primes = Primes::new(self.cpu, self.domain, self.bound(), one.shape.order())?;
        let count = primes.list().len();
        let cost = if let Primes::Own32(_) = primes { one.cost / 2 } else { one.cost.saturating_mul(count as u64) };
        Ok((Recipe { primes: count, cost, ..one }, primes))
    }

    fn on_primes(&self, recipe: Recipe, primes: Primes, signed: bool, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        match primes {
            Primes::Own32(basis) => self.run((recipe, basis), self.factor(), false, wanted),
            Primes::Own64(basis) => self.run((recipe, basis), self.factor(), false, wanted),
            Primes::Engine(basis) => self.run((recipe, basis), self.factor(), signed, wanted),
        }
    }

    fn factor<W: LaneWord>(&self) -> Factor<'_, W> {
        if std::ptr::eq(self.a, self.b) { Factor::Same } else { Factor::Source(self.b) }
    }

    fn run<W: LaneWord>(
        &self,
        how: (Recipe, Arc<Basis<W>>),
        b: Factor<W>,
        signed: bool,
        wanted: Range<usize>,
    ) -> Result<Vec<T::Output>> {
        let (mut out, unpack) = (zeroed(wanted.len())?, ToEntries::<T>::new(self.cpu, self.domain, signed));
        let progress = engine::convolve(self.cpu, how, (self.a as &dyn Source<W>, b), wanted, &unpack, &mut out)?;
        progress.overflow.map_or(Ok(out), |index| Err(Error::Overflow { index }))
    }
}
