//! Products of word-sized coefficients: the choice between the definition and the engine.

use std::ops::Range;

use super::coefficient::Coefficient;
use super::direct;
use super::domain::Domain;
use super::operand::Operand;
use super::to_entries::ToEntries;
use crate::engine::{Bound, Factor, Output, Recipe, Request, Spectrum, Wanted, Wrap};
use crate::error::{Error, Result};
use crate::scratch::zeroed;
use crate::simd::Cpu;

/// Transforms `taps` for products with any operand of the domain.
pub(super) fn keep<T: Coefficient>(cpu: Cpu, domain: Domain, taps: &Operand<T>) -> Result<Spectrum> {
    let (len, modulus) = (taps.values.len(), domain.modulus());
    let any_bits = modulus.map_or(8 * size_of::<T>() as u32, |modulus| modulus.residue_bits());
    let bound = Bound { bits: (any_bits + taps.bits).into(), terms: len as u64, signed: T::SIGNED };
    let request = Request { lengths: (len, len), bound, modulus, wanted: Wanted::All };
    Recipe::keeping_for_any_length(cpu, request)?.spectrum(taps)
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
    fn request(&self, wanted: Wanted) -> Request {
        let (a, b) = (self.a.values.len(), self.b.values.len());
        let bound = Bound { bits: (self.a.bits + self.b.bits).into(), terms: a.min(b) as u64, signed: T::SIGNED };
        Request { lengths: (a, b), bound, modulus: self.domain.modulus(), wanted }
    }

    fn direct_cost(&self, wanted: &Range<usize>) -> u64 {
        direct::cost(self.cpu, self.domain, self.a, self.b, wanted.len())
    }

    pub fn fastest(&self, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        let direct_cost = self.direct_cost(&wanted);
        if direct_cost > Recipe::LEAST_COST {
            let recipe = Recipe::new(self.cpu, self.request(Wanted::Run(wanted.len())))?;
            if recipe.cost() < direct_cost {
                return self.run(&recipe, self.factor(), wanted);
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
        self.run(&Recipe::new(self.cpu, self.request(Wanted::Run(wanted.len())))?, self.factor(), wanted)
    }

    /// The product modulo x^len ∓ 1, for a length at which the engine can wrap.
    pub fn wrapped(&self, wrap: Wrap, len: usize) -> Result<Vec<T::Output>> {
        self.run(&Recipe::new(self.cpu, self.request(Wanted::Wrapped(wrap, len)))?, self.factor(), 0..len)
    }

    /// The fastest way, given the transform of `b`.
    pub fn with_kept(&self, kept: &Spectrum, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        let recipe = kept.recipe_for(self.request(Wanted::Run(wanted.len())))?;
        if self.direct_cost(&wanted) <= recipe.cost() {
            return self.direct(wanted);
        }
        self.run(&recipe, Factor::Kept(kept), wanted)
    }

    fn factor(&self) -> Factor<'_> {
        if std::ptr::eq(self.a, self.b) { Factor::Same } else { Factor::Source(self.b) }
    }

    fn run(&self, recipe: &Recipe, b: Factor, wanted: Range<usize>) -> Result<Vec<T::Output>> {
        let (mut out, unpack) = (zeroed(wanted.len())?, &ToEntries::<T>::new(self.cpu, self.domain));
        let progress = recipe.run(self.a, b, Output { wanted, unpack, items: &mut out })?;
        progress.overflow.map_or(Ok(out), |index| Err(Error::Overflow { index }))
    }
}
