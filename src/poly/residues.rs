//! Residues modulo a word as coefficients, and the loops over slices of them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::abreast;
use super::ring::{Pair, Ring};
use super::thresholds::TREE_TRANSFORMS_FROM;
use crate::convolve::{self, Sampler};
use crate::error::{Error, Result};
use crate::modular::WordModulus;
use crate::scratch::{Scratch, collect, zeroed};
use crate::simd::Cpu;

/// The ring Z/m, and the back end that works in it. Only the modulus tells two apart.
#[derive(Clone, Copy)]
pub(super) struct Residues {
    pub cpu: Cpu,
    pub modulus: WordModulus,
}

impl Residues {
    pub fn new(modulus: u64) -> Result<Self> {
        Ok(Self { cpu: Cpu::current(), modulus: WordModulus::new(modulus)? })
    }

    /// The ring of two operands.
    pub fn shared_with(self, other: Self) -> Result<Self> {
        if self == other {
            Ok(self)
        } else {
            Err(Error::DifferentModuli { a: self.modulus.get(), b: other.modulus.get() })
        }
    }

    pub fn reduced(self, words: &[u64]) -> Result<Vec<u64>> {
        collect(words.iter().map(|&word| self.modulus.reduce(word)))
    }

    /// The inverse, or an error that calls the value `what`.
    pub fn inverse(self, what: &'static str, value: u64) -> Result<u64> {
        self.modulus.inverse(value).ok_or(Error::NoInverse { what, value, modulus: self.modulus.get() })
    }

    /// Every inverse for the price of one (Montgomery's trick), if all exist.
    pub fn inverses(self, values: &[u64]) -> Result<Option<Vec<u64>>> {
        let (modulus, mut product) = (self.modulus, self.element(1));
        let mut out = collect(values.iter().map(|&value| {
            let before = product;
            product = modulus.mul(product, value);
            before
        }))?;
        let Some(mut inverse) = modulus.inverse(product) else { return Ok(None) };
        for (out, &value) in out.iter_mut().zip(values).rev() {
            (*out, inverse) = (modulus.mul(*out, inverse), modulus.mul(inverse, value));
        }
        Ok(Some(out))
    }

    /// start, start·ratio, start·ratio², … for a residue `start`.
    pub fn progression(self, start: u64, ratio: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(start), move |&x| Some(self.modulus.mul(x, ratio)))
    }

    pub fn reverse(self, terms: &mut [u64]) {
        self.cpu.enter(
            #[inline(always)]
            move || terms.reverse(),
        );
    }

    pub fn reversed(self, terms: &[u64]) -> Result<Vec<u64>> {
        collect(terms.iter().rev().copied())
    }

    /// difference −= terms, as far as both reach.
    pub fn sub_assign(self, difference: &mut [u64], terms: &[u64]) {
        self.cpu.enter(
            #[inline(always)]
            move || difference.iter_mut().zip(terms).for_each(|(x, &y)| *x = self.modulus.sub(*x, y)),
        );
    }

    /// values ·= factors, as far as both reach.
    pub fn mul_assign(self, values: &mut [u64], factors: impl IntoIterator<Item = u64>) {
        values.iter_mut().zip(factors).for_each(|(x, y)| *x = self.modulus.mul(*x, y));
    }

    /// Coefficient k of Σ a·b by the definition, with one reduction.
    #[inline(always)]
    pub fn coefficient(self, pairs: &[Pair<u64>], k: usize) -> u64 {
        let (mut low, mut high) = (0u128, 0u64);
        for (a, b) in pairs {
            let reach = b.len().min(k + 1);
            for (&x, &y) in a.get(k + 1 - reach..).unwrap_or_default().iter().zip(b[..reach].iter().rev()) {
                let carry;
                (low, carry) = low.overflowing_add(u128::from(x) * u128::from(y));
                high += u64::from(carry);
            }
        }
        if high == 0 {
            self.modulus.reduce_wide(low)
        } else {
            self.modulus.reduce_limbs(&[low as u64, (low >> 64) as u64, high])
        }
    }

    /// The coefficients `wanted` of a·b, which may reach past its end.
    pub fn entries(self, a: &[u64], b: &[u64], wanted: Range<usize>) -> Result<Vec<u64>> {
        let within = wanted.start..wanted.end.min((a.len() + b.len()).saturating_sub(1));
        if within.is_empty() {
            return zeroed(wanted.len());
        }
        let entries = convolve::entries(self.cpu, convolve::Domain::Modulo(self.modulus), a, b, within)?;
        if entries.len() == wanted.len() { Ok(entries) } else { padded(&entries, wanted.len()) }
    }

    pub fn sampler(self, len: usize, terms: usize) -> Result<Sampler> {
        Sampler::new(self.cpu, self.modulus, len, terms)
    }
}

/// The first `len` coefficients, zeros included.
pub(super) fn padded(coeffs: &[u64], len: usize) -> Result<Vec<u64>> {
    let (mut out, known) = (zeroed(len)?, coeffs.len().min(len));
    out[..known].copy_from_slice(&coeffs[..known]);
    Ok(out)
}

/// How the products in one level of a tree are taken.
pub(super) enum Batch {
    Direct,
    /// For operands of exactly `len` coefficients. The one node that is shorter plans its own products.
    Transformed {
        len: usize,
        sampler: Sampler,
    },
}

impl Ring for Residues {
    type Element = u64;
    type Buffer = Scratch<u64>;
    type Batch = Batch;

    fn element(self, value: u64) -> u64 {
        self.modulus.reduce(value)
    }

    #[inline]
    fn add(self, a: &u64, b: &u64) -> u64 {
        self.modulus.add(*a, *b)
    }

    #[inline]
    fn sub(self, a: &u64, b: &u64) -> u64 {
        self.modulus.sub(*a, *b)
    }

    #[inline]
    fn mul(self, a: &u64, b: &u64) -> u64 {
        self.modulus.mul(*a, *b)
    }

    #[inline]
    fn add_assign(self, sum: &mut [u64], terms: &[u64]) {
        self.cpu.enter(
            #[inline(always)]
            move || sum.iter_mut().zip(terms).for_each(|(x, &y)| *x = self.modulus.add(*x, y)),
        );
    }

    fn product(self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.entries(a, b, 0..if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 })
    }

    fn buffer(self, len: usize) -> Result<Scratch<u64>> {
        Scratch::new(len)
    }

    fn batch(self, len: usize) -> Result<Batch> {
        if len < TREE_TRANSFORMS_FROM {
            return Ok(Batch::Direct);
        }
        Ok(Batch::Transformed { len, sampler: self.sampler(2 * len, 2 * len)? })
    }

    fn join_abreast(self, level: usize, row: &[u64], sums: Option<&[u64]>, out: &mut [u64]) -> usize {
        abreast::join(self, level, row, sums, out)
    }

    #[inline]
    fn sum_of_products(self, batch: &Batch, pairs: &[Pair<u64>], out: &mut [u64]) -> Result<()> {
        match (batch, pairs) {
            (Batch::Direct, _) => {
                out.iter_mut().enumerate().for_each(|(k, out)| *out = self.coefficient(pairs, k));
                Ok(())
            }
            (Batch::Transformed { len, sampler }, [(a, b)]) if out.len() + 1 == 2 * len => {
                sampler.product(a, b, 0, out)
            }
            (Batch::Transformed { len, sampler }, [(a, b), (c, d)]) if out.len() + 1 == 2 * len => {
                let [a, b, c, d] = [sampler.sample(a)?, sampler.sample(b)?, sampler.sample(c)?, sampler.sample(d)?];
                sampler.sum_of_products([(&a, &b), (&c, &d)].into_iter(), 0, out)
            }
            _ => {
                out.fill(0);
                pairs.iter().try_for_each(|(a, b)| self.product(a, b).map(|product| self.add_assign(out, &product)))
            }
        }
    }
}

impl PartialEq for Residues {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

impl Eq for Residues {}

impl Hash for Residues {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus.get().hash(state);
    }
}

impl fmt::Debug for Residues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.modulus.get())
    }
}
