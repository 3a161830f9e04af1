//! Products modulo x^n − 1 and x^n + 1.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::domain::Domain;
use super::operand::Operand;
use super::words::with_job;
use super::{full, uneven};
use crate::engine::{LEAST_WRAPPED_LEN, Wrap};
use crate::error::{Error, Result};
use crate::scratch::with_capacity;
use crate::simd::Cpu;
use crate::word::Word;

/// a·b modulo x^`len` − 1 and `modulus`: entry k is the sum of aᵢ·bⱼ over i + j ≡ k (mod `len`).
///
/// The result has `len` entries, whatever the lengths of the operands. Any length works, in O(n log n) time; a power
/// of two takes half as long.
///
/// # Errors
/// [`Error::ZeroModulus`], [`Error::ZeroLength`], or [`Error::OutOfMemory`] or [`Error::TooLarge`].
///
/// ```
/// assert_eq!(proth::convolve::cyclic(&[1u32, 2, 3], &[0, 1], 3, 100)?, [3, 1, 2]);
/// # Ok::<(), proth::Error>(())
/// ```
pub fn cyclic<W: Word>(a: &[W], b: &[W], len: usize, modulus: W) -> Result<Vec<W>> {
    CyclicRing::new(Wrap::Cyclic, len)?.words(Cpu::current(), Domain::modulo(modulus)?, a, b)
}

/// a·b modulo x^`len` + 1 and `modulus`: as [`cyclic`], but each wrap changes the sign.
///
/// # Errors
/// Those of [`cyclic`].
///
/// ```
/// // x^255 · x in the ring of ML-KEM.
/// let mut a = [0u32; 256];
/// a[255] = 1;
/// assert_eq!(proth::convolve::negacyclic(&a, &[0, 1], 256, 3329)?[0], 3328);
/// # Ok::<(), proth::Error>(())
/// ```
pub fn negacyclic<W: Word>(a: &[W], b: &[W], len: usize, modulus: W) -> Result<Vec<W>> {
    CyclicRing::new(Wrap::Negacyclic, len)?.words(Cpu::current(), Domain::modulo(modulus)?, a, b)
}

/// As [`cyclic`], modulo 2^32 or 2^64.
///
/// # Errors
/// [`Error::ZeroLength`], or [`Error::OutOfMemory`] or [`Error::TooLarge`].
///
/// ```
/// assert_eq!(proth::convolve::cyclic_wrapping(&[u32::MAX, 2], &[0, 2], 2)?, [4, u32::MAX - 1]);
/// # Ok::<(), proth::Error>(())
/// ```
pub fn cyclic_wrapping<W: Word>(a: &[W], b: &[W], len: usize) -> Result<Vec<W>> {
    CyclicRing::new(Wrap::Cyclic, len)?.words(Cpu::current(), Domain::Wrapping, a, b)
}

/// As [`negacyclic`], modulo 2^32 or 2^64.
///
/// # Errors
/// Those of [`cyclic_wrapping`].
///
/// ```
/// assert_eq!(proth::convolve::negacyclic_wrapping(&[3u64, 1], &[0, 1], 2)?, [u64::MAX, 3]);
/// # Ok::<(), proth::Error>(())
/// ```
pub fn negacyclic_wrapping<W: Word>(a: &[W], b: &[W], len: usize) -> Result<Vec<W>> {
    CyclicRing::new(Wrap::Negacyclic, len)?.words(Cpu::current(), Domain::Wrapping, a, b)
}

/// As [`cyclic`], over the integers. It costs what [`bigint`](super::bigint) does.
///
/// # Errors
/// Those of [`cyclic_wrapping`].
pub fn cyclic_bigint(a: &[BigInt], b: &[BigInt], len: usize) -> Result<Vec<BigInt>> {
    CyclicRing::new(Wrap::Cyclic, len)?.integers(Cpu::current(), a, b)
}

/// As [`negacyclic`], over the integers. It costs what [`bigint`](super::bigint) does.
///
/// # Errors
/// Those of [`cyclic_wrapping`].
pub fn negacyclic_bigint(a: &[BigInt], b: &[BigInt], len: usize) -> Result<Vec<BigInt>> {
    CyclicRing::new(Wrap::Negacyclic, len)?.integers(Cpu::current(), a, b)
}

/// The polynomials modulo x^len ∓ 1, for any length above 0.
#[derive(Clone, Copy)]
pub(super) struct CyclicRing {
    len: usize,
    wrap: Wrap,
}

impl CyclicRing {
    pub fn new(wrap: Wrap, len: usize) -> Result<Self> {
        if len == 0 { Err(Error::ZeroLength) } else { Ok(Self { len, wrap }) }
    }

    pub fn words<W: Word>(self, cpu: Cpu, domain: Domain, a: &[W], b: &[W]) -> Result<Vec<W>> {
        let add = |sum: &mut W, x: &W, subtract| *sum = domain.add_or_sub(*sum, *x, subtract);
        let (a, b) = (
            self.fold(Operand::new(cpu, domain, a)?.values, add)?,
            self.fold(Operand::new(cpu, domain, b)?.values, add)?,
        );
        // The transform can wrap by itself at its own lengths. That pays if much wraps.
        let in_one =
            self.len.is_power_of_two() && self.len >= 2 * LEAST_WRAPPED_LEN && a.len().min(b.len()) > self.len / 8;
        let product = with_job(cpu, domain, (&a, &b), |job| {
            if in_one && a.len() + b.len() > self.len {
                job.wrapped(self.wrap, self.len)
            } else {
                job.fastest(full(&a, &b))
            }
        })?;
        self.padded(self.fold(product.into(), add)?)
    }

    pub fn integers(self, cpu: Cpu, a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
        let add = |sum: &mut BigInt, x: &BigInt, subtract| if subtract { *sum -= x } else { *sum += x };
        let product = uneven::convolve(cpu, &self.fold(a.into(), add)?, &self.fold(b.into(), add)?)?;
        self.padded(self.fold(product.into(), add)?)
    }

    /// The remainder of a polynomial, in at most `len` entries.
    fn fold<T: Clone>(self, entries: Cow<[T]>, add: impl Fn(&mut T, &T, bool)) -> Result<Cow<[T]>> {
        if entries.len() <= self.len {
            return Ok(entries);
        }
        let mut sums = crate::scratch::collect(entries[..self.len].iter().cloned())?;
        for (turns, run) in entries.chunks(self.len).enumerate().skip(1) {
            sums.iter_mut().zip(run).for_each(|(sum, x)| add(sum, x, self.wrap == Wrap::Negacyclic && turns % 2 == 1));
        }
        Ok(sums.into())
    }

    fn padded<T: Clone + Default>(self, entries: Cow<[T]>) -> Result<Vec<T>> {
        if entries.len() == self.len {
            return Ok(entries.into_owned());
        }
        let mut all = with_capacity(self.len)?;
        all.extend(entries.into_owned());
        all.resize(self.len, T::default());
        Ok(all)
    }
}
