//! Products of word-sized coefficients: the choice between the definition and the engine.

use std::ops::Range;

use super::coefficient::{Coefficient, Entry};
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

/// Runs `job` on two operands, which it sees as one if they are. It does nothing if one is empty.
pub(super) fn with_job<T: Coefficient>(
    cpu: Cpu,
    domain: Domain,
    (a, b): (&[T], &[T]),
    job: impl FnOnce(Job<T>) -> Result<()>,
) -> Result<()> {
    if a.is_empty() || b.is_empty() {
        return Ok(());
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
    let mut out = zeroed(if a.is_empty() || b.is_empty() { 0 } else { wanted.len() })?;
    convolve_into(cpu, domain, &mut out, a, b, wanted)?;
    Ok(out)
}

/// Writes the entries `wanted` of a ∗ b, which lie within it, to `out`, which has their length.
pub(crate) fn convolve_into<T: Coefficient, O: Entry>(
    cpu: Cpu,
    domain: Domain,
    out: &mut [O],
    a: &[T],
    b: &[T],
    wanted: Range<usize>,
) -> Result<()> {
    // Later entries of the operands reach no wanted one.
    let (a, b) = (&a[..a.len().min(wanted.end)], &b[..b.len().min(wanted.end)]);
    with_job(cpu, domain, (a, b), |job| job.fastest(wanted, out))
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

    pub fn fastest<O: Entry>(&self, wanted: Range<usize>, out: &mut [O]) -> Result<()> {
        let direct_cost = self.direct_cost(&wanted);
        if direct_cost > Recipe::LEAST_COST {
            let recipe = Recipe::new(self.cpu, self.request(Wanted::Run(wanted.len())))?;
            if recipe.cost() < direct_cost {
                return self.run(&recipe, self.factor(), wanted, out);
            }
        }
        self.direct(wanted, out)
    }

    pub fn direct<O: Entry>(&self, wanted: Range<usize>, out: &mut [O]) -> Result<()> {
        direct::convolve(self.cpu, self.domain, (self.a, self.b), wanted, out)
    }

    pub fn transformed<O: Entry>(&self, wanted: Range<usize>, out: &mut [O]) -> Result<()> {
        self.run(&Recipe::new(self.cpu, self.request(Wanted::Run(wanted.len())))?, self.factor(), wanted, out)
    }

    /// The product modulo x^n ∓ 1, where `out` has a length n at which the engine can wrap.
    pub fn wrapped<O: Entry>(&self, wrap: Wrap, out: &mut [O]) -> Result<()> {
        let len = out.len();
        self.run(&Recipe::new(self.cpu, self.request(Wanted::Wrapped(wrap, len)))?, self.factor(), 0..len, out)
    }

    /// The fastest way, given the transform of `b`.
    pub fn with_kept<O: Entry>(&self, kept: &Spectrum, wanted: Range<usize>, out: &mut [O]) -> Result<()> {
        let recipe = kept.recipe_for(self.request(Wanted::Run(wanted.len())))?;
        if self.direct_cost(&wanted) <= recipe.cost() {
            return self.direct(wanted, out);
        }
        self.run(&recipe, Factor::Kept(kept), wanted, out)
    }

    fn factor(&self) -> Factor<'_> {
        if std::ptr::eq(self.a, self.b) { Factor::Same } else { Factor::Source(self.b) }
    }

    fn run<O: Entry>(&self, recipe: &Recipe, b: Factor, wanted: Range<usize>, out: &mut [O]) -> Result<()> {
        let unpack = &ToEntries::new(self.cpu, self.domain);
        let progress = recipe.run(self.a, b, Output { wanted, unpack, items: out })?;
        progress.overflow.map_or(Ok(()), |index| Err(Error::Overflow { index }))
    }
}
