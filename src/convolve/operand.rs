//! How word-sized entries go into the engine.

use std::borrow::Cow;

use super::coefficient::Coefficient;
use super::domain::Domain;
use crate::engine::{Fetch, Source, Words};
use crate::error::Result;
use crate::modular::WordModulus;
use crate::scratch::collect;
use crate::simd::{Cpu, LaneWord, prefetch_after};

/// Entries that are reduced in their ring, and no larger than 2^`bits`.
#[derive(Clone, Debug)]
pub(crate) struct Operand<'a, T: Coefficient> {
    pub values: Cow<'a, [T]>,
    pub bits: u32,
}

impl<'a, T: Coefficient> Operand<'a, T> {
    pub fn new(cpu: Cpu, domain: Domain, values: &'a [T]) -> Result<Self> {
        // A negative x is at most 2^bits in size if its complement has that many bits.
        let size = |x: &T| if T::SIGNED { x.to_word() ^ (x.to_word() as i64 >> 63) as u64 } else { x.to_word() };
        let largest = cpu.enter(
            #[inline(always)]
            || values.iter().map(size).fold(0, u64::max),
        );
        Ok(match domain {
            Domain::Modulo(modulus) if largest >= modulus.get() => {
                let reduced = collect(values.iter().map(|x| T::from_word(modulus.reduce(x.to_word()))))?;
                Self { values: reduced.into(), bits: modulus.residue_bits() }
            }
            _ => Self { values: values.into(), bits: 64 - largest.leading_zeros() },
        })
    }
}

impl<T: Coefficient> Source for Operand<'_, T> {
    fn len(&self) -> usize {
        self.values.len()
    }

    fn as_words(&self) -> Option<Words<'_>> {
        match size_of::<T>() {
            _ if T::SIGNED => None,
            4 => Some(Words::Narrow(bytemuck::cast_slice(&self.values))),
            _ => Some(Words::Wide(bytemuck::cast_slice(&self.values))),
        }
    }

    fn words(&self, run: Fetch, out: &mut [u64]) {
        self.write(run, lift_for(run.prime), out);
    }

    /// The engine takes 32-bit lanes only for a prime that is the modulus, or that exceeds the bound. Either way the
    /// entries are smaller than the prime, or else the other operand is zero.
    fn narrow_words(&self, run: Fetch, out: &mut [u32]) {
        self.write(run, run.prime.get(), out);
    }
}

impl<T: Coefficient> Operand<'_, T> {
    /// Writes a run of entries as words, with `lift` added to the negative ones.
    fn write<W: LaneWord>(&self, run: Fetch, lift: u64, out: &mut [W]) {
        let (values, lift) = (&self.values[run.start..][..out.len()], if T::SIGNED { lift } else { 0 });
        // Runs are short, and come from several places in turn.
        values.iter().step_by(64 / size_of::<T>()).for_each(|x| prefetch_after(x, 2048));
        run.cpu.enter(
            #[inline(always)]
            || out.iter_mut().zip(values).for_each(|(out, x)| *out = W::truncate(lifted(x.to_word(), lift))),
        );
    }
}

/// A multiple of an engine prime between 2^63 and 2^64.
pub(super) fn lift_for(prime: WordModulus) -> u64 {
    prime.get() << prime.get().leading_zeros()
}

/// A signed word as an unsigned one with the same residue.
#[inline(always)]
pub(super) fn lifted(word: u64, lift: u64) -> u64 {
    word.wrapping_add(lift & (word as i64 >> 63) as u64)
}
