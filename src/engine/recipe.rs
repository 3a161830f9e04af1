//! How a product will be computed, as plain data: the primes that provably suffice, and the cheapest shape.

use std::ops::Range;

use crate::crt::MAX_PRIMES;
use crate::error::{Error, Result};
use crate::primes::{ENGINE_PRIMES, ENGINE_TWO_ADICITY};
use crate::simd::MAX_LANES;
use crate::transform::{Shape, shortest};

/// The most coefficients of a product: what the primes' roots allow, or what leaves sizes in words far from wrapping.
const MAX_COEFFICIENTS: u64 = 1 << if usize::BITS >= 64 { ENGINE_TWO_ADICITY } else { usize::BITS - 6 };

/// The fixed part of the cost of a transform.
const SET_UP: u64 = 1200;

/// The widest chunk of an integer. Two of them and a count of terms must fit under all the primes.
const MAX_CHUNK_BITS: u32 = 192;

/// For each count of primes, (m, e) with m·2^e ≤ (p₀⋯pₖ₋₁)·(pₖ − 1), where pₖ is the last. Every rounding is down.
///
/// Leaving out one unit of the last prime lets the top digit alone give the sign of a coefficient.
const CAPACITIES: [(u64, u32); MAX_PRIMES] = {
    const fn times((mantissa, exponent): (u64, u32), factor: u64) -> (u64, u32) {
        let wide = mantissa as u128 * factor as u128;
        let excess = 64u32.saturating_sub(wide.leading_zeros());
        ((wide >> excess) as u64, exponent + excess)
    }
    let (mut capacities, mut product, mut k) = ([(0, 0); MAX_PRIMES], (1, 0), 0);
    while k < MAX_PRIMES {
        capacities[k] = times(product, ENGINE_PRIMES[k] - 1);
        product = times(product, ENGINE_PRIMES[k]);
        k += 1;
    }
    capacities
};

/// What is known of the size of a product's coefficients: each is a sum of at most `terms` products, and each of
/// those is at most 2^`bits` in size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub bits: u64,
    pub terms: u64,
    /// Whether a coefficient can be negative, which takes one more bit.
    pub signed: bool,
}

impl Bound {
    /// The fewest engine primes that determine every such coefficient, if eight do.
    pub fn primes(self) -> Option<usize> {
        (1..=MAX_PRIMES).find(|&count| self.terms <= most_terms(count, self.bits.saturating_add(self.signed.into())))
    }
}

/// A count t with t·2^bits within the capacity of `count` primes.
fn most_terms(count: usize, bits: u64) -> u64 {
    let (mantissa, exponent) = CAPACITIES[count - 1];
    match bits.checked_sub(exponent.into()) {
        Some(64..) => 0,
        Some(shift) => mantissa >> shift,
        None => u64::MAX,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    pub primes: usize,
    pub shape: Shape,
    /// Whether the longer operand is cut into segments, each a cyclic product of this shape.
    pub segmented: bool,
    /// For all primes, in units of one word through one layer of butterflies.
    pub cost: u64,
}

impl Recipe {
    /// No recipe costs less.
    pub const LEAST_COST: u64 = 2 * SET_UP;

    /// The cheapest way to the coefficients `wanted` of a product of operands of these lengths, both above 0.
    pub fn new<W>(primes: usize, a_len: usize, b_len: usize, wanted: &Range<usize>) -> Result<Self> {
        Self::cheapest::<W>(primes, (a_len.max(b_len), a_len.min(b_len)), wanted, None)
    }

    /// The same, where the second operand has been transformed in the shape that [`kept_shape`](Self::kept_shape) gave.
    pub fn with_kept<W>(primes: usize, a_len: usize, taps: usize, wanted: &Range<usize>, kept: Shape) -> Result<Self> {
        Self::cheapest::<W>(primes, (a_len, taps), wanted, Some(kept))
    }

    fn cheapest<W>(
        primes: usize,
        (len, taps): (usize, usize),
        wanted: &Range<usize>,
        kept: Option<Shape>,
    ) -> Result<Self> {
        let whole = Shape::holding::<W>(Self::checked_count(len as u128 + taps as u128 - 1)?);
        let recipe = |shape, segmented, products: usize| {
            let transforms = (2 * products + usize::from(kept.is_none())) as u64;
            Self { primes, shape, segmented, cost: transform_cost(shape).saturating_mul(transforms * primes as u64) }
        };
        let lens = std::iter::successors(Some(least_segment::<W>(taps)), |len| Some(2 * len));
        let in_segments = lens
            .take_while(|&len| len < whole.len())
            .map(|len| recipe(Shape::cyclic::<W>(len), true, segment_count(len, taps, wanted.len())));
        let possible =
            in_segments.chain([recipe(whole, false, 1)]).filter(|r| kept.is_none_or(|kept| kept.extends(r.shape)));
        Ok(possible.min_by_key(|recipe| recipe.cost).expect("a kept shape holds the least segment"))
    }

    /// The cheapest way to multiply integers of these many limbs, both above 0, and the width of their chunks.
    pub fn for_integers(a_limbs: usize, b_limbs: usize) -> Result<(Self, u32)> {
        let chunks = |limbs: usize, width: u32| (limbs as u128 * 64).div_ceil(width.into());
        let with = |primes: usize, width: u32| {
            let (a_len, b_len) = (chunks(a_limbs, width), chunks(b_limbs, width));
            let total = Self::checked_count(a_len + b_len - 1)?;
            let recipe = Self::new::<u64>(primes, a_len as usize, b_len as usize, &(0..total))?;
            // Each limb of a chunk, and each earlier prime, is one more pass over the coefficients.
            let passes = 8 * u64::from(width.div_ceil(64)) + 2 * primes as u64;
            Ok((Self { cost: recipe.cost + passes * primes as u64 * total as u64, ..recipe }, width))
        };
        let suffice =
            |primes, width| chunks(a_limbs.min(b_limbs), width) <= most_terms(primes, 2 * u64::from(width)).into();
        // Whole limbs need no cutting and joining, which outweighs the few bits that they waste.
        if suffice(3, 64) {
            return with(3, 64);
        }
        let widest = |primes| (8..=MAX_CHUNK_BITS).rev().step_by(8).find(|&width| suffice(primes, width));
        let candidates = (2..=MAX_PRIMES).filter_map(|primes| Some(with(primes, widest(primes)?)));
        let cost = |candidate: &Result<(Self, u32)>| candidate.as_ref().map_or(u64::MAX, |(recipe, _)| recipe.cost);
        candidates.rev().min_by_key(cost).expect("eight primes hold any count of narrow chunks")
    }

    /// The shape in which to keep an operand of `taps` coefficients. It is long enough that a segment wastes at most a
    /// quarter of its work, or a half where the operand is huge.
    pub fn kept_shape<W>(taps: usize) -> Result<Shape> {
        let times = if taps <= 1 << 16 { 4 } else { 2 };
        Ok(Shape::cyclic::<W>(Self::checked_count(times * taps as u128)?.next_power_of_two().max(2048)))
    }

    /// A number of coefficients, if the engine can take that many.
    pub fn checked_count(count: u128) -> Result<usize> {
        if count > MAX_COEFFICIENTS.into() {
            return Err(Error::TooLarge { unit: "coefficients", size: count, limit: MAX_COEFFICIENTS.into() });
        }
        Ok(count as usize)
    }
}

fn least_segment<W>(taps: usize) -> usize {
    (taps + MAX_LANES).next_power_of_two().max(shortest::<W>())
}

pub(super) fn segment_count(len: usize, taps: usize, wanted: usize) -> usize {
    if wanted + taps - 1 <= len { 1 } else { wanted.div_ceil(segment_len(len, taps)) }
}

/// How many coefficients a cyclic product of `len` gives against `taps`, rounded so that runs can be unpacked apart.
pub(super) fn segment_len(len: usize, taps: usize) -> usize {
    (len - taps + 1) / MAX_LANES * MAX_LANES
}

/// One transform with its share of packing. The weights come from the `skewed` and `mul` peers benchmarks.
fn transform_cost(shape: Shape) -> u64 {
    const PACKING: u64 = 2;
    /// Each layer above a node of 2^16 words works outside the second cache, and counts half as much again.
    const CACHED_LAYERS: u64 = 16;
    let (len, used, layers) = (shape.len() as u64, shape.used() as u64, u64::from(shape.len().ilog2()));
    let ragged = if used < len { len / 2 } else { 0 };
    SET_UP + used * (2 * (layers + PACKING) + layers.saturating_sub(CACHED_LAYERS)) / 2 + ragged
}
