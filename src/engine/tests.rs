//! The recipe's bounds and shapes, checked in num-bigint's arithmetic.

use num_bigint::BigUint;
use proptest::prelude::*;

use super::recipe::{segment_count, segment_len};
use super::{Bound, Recipe};
use crate::crt::MAX_PRIMES;
use crate::error::Error;
use crate::primes::ENGINE_PRIMES;
use crate::testing::cases;
use crate::transform::Shape;

/// (p₀⋯pₖ₋₁)·(pₖ − 1) for the first `count` primes: less than their product, so that the top digit gives the sign.
fn capacity(count: usize) -> BigUint {
    ENGINE_PRIMES[..count - 1].iter().product::<BigUint>() * (ENGINE_PRIMES[count - 1] - 1)
}

#[test]
fn a_bound_takes_the_fewest_primes_that_suffice() {
    for (count, bits) in (1..=MAX_PRIMES).flat_map(|count| (0..=410).map(move |bits| (count, bits))) {
        for signed in [false, true] {
            let suffice = |terms| Bound { bits, terms, signed }.primes().is_some_and(|needed| needed <= count);
            let most = u64::try_from(capacity(count) >> (bits + u64::from(signed))).unwrap_or(u64::MAX);
            let case = format!("{count} primes, {bits} bits, signed: {signed}");
            assert!(most == u64::MAX || !suffice(most + 1), "too many terms pass: {case}");
            // Capacities are rounded down, to 64 bits at each step.
            assert!(suffice(most - (most >> 58)), "too few terms pass: {case}");
        }
    }
    assert_eq!(Bound { bits: u64::MAX, terms: 1, signed: true }.primes(), None);
}

fn assert_holds(recipe: Recipe, (a_len, b_len): (usize, usize), wanted: usize) {
    let (shape, taps) = (recipe.shape, a_len.min(b_len));
    assert!(shape.len().is_power_of_two() && shape.used() <= shape.len(), "{recipe:?}");
    assert!(ENGINE_PRIMES.iter().all(|p| (p - 1).is_multiple_of(shape.order())), "{recipe:?}");
    if recipe.segmented {
        let (count, len) = (segment_count(shape.len(), taps, wanted), segment_len(shape.len(), taps));
        assert!(len > 0 && len + taps - 1 <= shape.len(), "{recipe:?}");
        assert!(count * len >= wanted || (count == 1 && wanted + taps - 1 <= shape.len()), "{recipe:?}");
    } else {
        assert!(shape.used() >= a_len + b_len - 1, "{recipe:?}");
    }
}

fn assert_sound_for_integers(a: usize, b: usize) {
    let (recipe, width) = Recipe::for_integers(a, b).unwrap();
    let [a_len, b_len] = [a, b].map(|limbs| (64 * limbs).div_ceil(width as usize));
    let largest_chunk = (BigUint::from(1u8) << width) - 1u8;
    assert!(largest_chunk.pow(2) * a_len.min(b_len) < capacity(recipe.primes), "{a} × {b} limbs: {recipe:?}");
    assert_holds(recipe, (a_len, b_len), a_len + b_len - 1);
}

#[test]
fn huge_sizes_get_a_sound_recipe_or_an_error() {
    for limbs in [1 << 31, 1 << 32, (1 << 32) + 1, 1 << 39] {
        assert_sound_for_integers(limbs, limbs);
        assert_sound_for_integers(limbs, 1);
    }
    for (a, b) in [(usize::MAX, usize::MAX), (usize::MAX, 1), (1, usize::MAX), (1 << 58, 1 << 58), (1 << 42, 1 << 42)] {
        assert!(matches!(Recipe::for_integers(a, b), Err(Error::TooLarge { .. })), "{a} × {b} limbs");
        assert!(matches!(Recipe::new::<u64>(8, a, b, &(0..1)), Err(Error::TooLarge { .. })), "{a} × {b} entries");
    }
    assert!(matches!(Recipe::kept_shape::<u32>(usize::MAX), Err(Error::TooLarge { .. })));
    assert_eq!(Recipe::checked_count(1 << 40), Ok(1 << 40));
    assert!(Recipe::checked_count((1 << 40) + 1).is_err());
}

#[test]
fn integers_are_sound_on_either_side_of_every_limit() {
    for (count, width) in (2..=MAX_PRIMES).flat_map(|count| (8..=192usize).step_by(8).map(move |width| (count, width)))
    {
        if let Ok(limbs @ 2..0x40_0000_0000) = usize::try_from((capacity(count) >> (2 * width)) * width / 64usize) {
            (limbs - 1..=limbs + 3).for_each(|limbs| assert_sound_for_integers(limbs, limbs));
        }
    }
}

#[test]
fn one_segment_serves_exactly_if_nothing_wanted_wraps() {
    for (taps, wanted) in (1..=48).flat_map(|taps| (1..=130).map(move |wanted| (taps, wanted))) {
        let (count, whole) = (segment_count(64, taps, wanted), wanted + taps - 1 <= 64);
        assert!((count == 1) == whole && (whole || count * segment_len(64, taps) >= wanted), "{taps} taps, {wanted}");
    }
}

#[test]
fn the_cost_model_truncates_and_cuts_into_segments() {
    let recipe = |a, b| Recipe::new::<u64>(3, a, b, &(0..a + b - 1)).unwrap();
    assert_eq!((recipe(4096, 4096).segmented, recipe(4096, 4096).shape), (false, Shape::cyclic::<u64>(8192)));
    assert!(!recipe(4097, 4097).segmented && recipe(4097, 4097).shape.used() < 8192 + 1024);
    assert!(recipe(1_000_000, 500).segmented && (2048..=16_384).contains(&recipe(1_000_000, 500).shape.len()));
    assert!(Recipe::new::<u64>(1, 1, 1, &(0..1)).unwrap().cost >= Recipe::LEAST_COST);
}

/// Every magnitude is as likely as any other.
fn lengths() -> impl Strategy<Value = usize> {
    (any::<u64>(), 26..64u32).prop_map(|(bits, shift)| (bits >> shift) as usize + 1)
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn any_recipe_is_sound(a in lengths(), b in lengths(), wanted in lengths()) {
        assert_sound_for_integers(a, b);
        let wanted = wanted.min(a + b - 1);
        assert_holds(Recipe::new::<u32>(1, a, b, &(0..wanted)).unwrap(), (a, b), wanted);

        let (long, taps) = (a.max(b), a.min(b));
        let kept = Recipe::kept_shape::<u32>(taps).unwrap();
        let recipe = Recipe::with_kept::<u32>(1, long, taps, &(0..wanted), kept).unwrap();
        prop_assert!(kept.extends(recipe.shape));
        assert_holds(recipe, (a, b), wanted);
    }
}
