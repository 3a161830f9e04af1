//! Products modulo a number of a few limbs: one product modulo each of many primes, joined by the explicit CRT.
//!
//! That takes half the transforms of Kronecker substitution, whose primes hold a chunk in twice its size. The conversions
//! are quadratic in the limbs, so it ends at about ten.

use std::ops::Range;

use num_bigint::BigUint;
use once_cell::race::OnceBox;

use super::check_room_for_entries;
use super::slots::Slots;
use crate::convolve::domain::Domain;
use crate::convolve::thresholds::{RUN_COST, scalar_cost};
use crate::convolve::to_entries::ToEntries;
use crate::crt::CrtModulo;
use crate::engine::{Bound, Factor, Output, Recipe, Request, Wanted};
use crate::error::Result;
use crate::int::Sealed;
use crate::limbs::Buffer;
use crate::modular::WordModulus;
use crate::primes::{ENGINE_PRIMES, ENGINE_TWO_ADICITY};
use crate::scratch::collect;
use crate::simd::Cpu;
use crate::threads::Threads;

/// The entries that one thread reconstructs at a time.
const TASK: usize = 1 << 10;
/// Up to this many entries, threads take different primes.
const SIDE_BY_SIDE_UP_TO: usize = 1 << 17;

/// A modulus above 0, and the constants of its products, which are found when they are first needed.
pub(crate) struct BigModulus {
    value: BigUint,
    /// The fewest primes that hold a product of two residues, and how many such products they can sum.
    fewest: OnceBox<Option<(usize, usize)>>,
    /// For that many primes, and for one more, which is enough for the longest product that the engine can take.
    crts: [OnceBox<CrtModulo>; 2],
}

const _: () = assert!(ENGINE_PRIMES[ENGINE_PRIMES.len() - 1] >> ENGINE_TWO_ADICITY > 0);

impl BigModulus {
    pub fn new(value: BigUint) -> Self {
        Self { value, fewest: OnceBox::new(), crts: Default::default() }
    }

    pub fn get(&self) -> &BigUint {
        &self.value
    }

    /// The number of primes for sums of this many products of residues, if there are enough.
    pub(super) fn primes_for(&self, terms: usize) -> Option<usize> {
        let (fewest, most_terms) = self.fewest()?;
        Some(fewest + usize::from(terms > most_terms)).filter(|&count| count <= ENGINE_PRIMES.len())
    }

    fn fewest(&self) -> Option<(usize, usize)> {
        if self.value.bits() > CrtModulo::MOST_BITS {
            return None;
        }
        *self.fewest.get_or_init(|| {
            let product = (&self.value - 1u8).pow(2).max(1u8.into());
            let fewest = (1..).zip(CrtModulo::capacities()).find(|(_, capacity)| *capacity >= product);
            Box::new(fewest.map(|(count, capacity)| (count, usize::try_from(capacity / product).unwrap_or(usize::MAX))))
        })
    }

    fn crt(&self, terms: usize) -> &CrtModulo {
        let ((fewest, _), count) = self.fewest().zip(self.primes_for(terms)).expect("there are enough primes");
        self.crts[count - fewest].get_or_init(|| Box::new(CrtModulo::new(&self.value, count)))
    }
}

fn recipe(cpu: Cpu, prime: u64, lengths: (usize, usize), limbs: usize, count: usize) -> Result<Recipe> {
    let bound = Bound { bits: 128 * limbs as u64, terms: lengths.0.min(lengths.1) as u64, signed: false };
    Recipe::new(cpu, Request { lengths, bound, modulus: Some(WordModulus::nonzero(prime)), wanted: Wanted::Run(count) })
}

/// The cost of `count` entries under this many primes, given the lengths of the operands and the limbs of the modulus.
pub(super) fn cost(cpu: Cpu, primes: usize, lengths: (usize, usize), limbs: usize, count: usize) -> Result<u64> {
    let transforms = recipe(cpu, ENGINE_PRIMES[0], lengths, limbs, count)?.cost();
    let packing = 3 * limbs as u64 * (lengths.0 + lengths.1) as u64;
    let reconstruction = 2 * (primes as u64 + 2) * (limbs as u64 + 2) * count as u64;
    Ok(primes as u64 * (transforms + RUN_COST + packing) + scalar_cost(cpu, reconstruction))
}

/// The entries `wanted`, for residues that are in the order of their planes. The modulus must have enough primes.
pub(super) fn product(
    cpu: Cpu,
    modulus: &BigModulus,
    (a, b): (&Slots, &Slots),
    wanted: Range<usize>,
) -> Result<Vec<BigUint>> {
    let (crt, count) = (modulus.crt(a.len.min(b.len)), wanted.len());
    let mut rows = Buffer::new(count.saturating_mul(crt.primes().len()))?;
    let threads = Threads::for_job(rows.len());
    let factor = if std::ptr::eq(a, b) { Factor::Same } else { Factor::Source(b) };

    let mut jobs = collect(rows.chunks_mut(count).map(|row| (row, Ok(()))))?;
    // Long products have work enough for the threads in each, and save memory by taking turns.
    threads.only_if(count <= SIDE_BY_SIDE_UP_TO).for_each(&mut jobs, |k, (items, outcome)| {
        let prime = crt.primes()[k];
        let unpack = &ToEntries::new(cpu, Domain::Modulo(WordModulus::nonzero(prime)));
        *outcome = recipe(cpu, prime, (a.len, b.len), a.width, count)
            .and_then(|recipe| recipe.run(a, factor, Output { wanted: wanted.clone(), unpack, items }).map(drop));
    });
    jobs.into_iter().try_for_each(|(_, outcome)| outcome)?;

    let mut out = collect(wanted.map(|_| BigUint::ZERO))?;
    check_room_for_entries(count, a.width)?;
    threads.chunks(&mut out, TASK, |first, out| {
        crt.reconstruct(cpu, &rows[first..], count, out, |limbs| BigUint::from_limbs(false, limbs))
    });
    Ok(out)
}
