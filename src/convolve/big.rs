//! Products of big coefficients that are all of about one size.
//!
//! While the engine's primes can hold an entry, each coefficient goes in whole. Past that, each operand becomes one
//! integer with a coefficient in each slot (Kronecker substitution).

use num_bigint::BigInt;

use super::operand::{lift_for, lifted};
use crate::crt::{Digits, with_prime_count};
use crate::engine::{Bound, Factor, Fetch, Output, Recipe, Request, Source, Unpack, Wanted};
use crate::error::Result;
use crate::int::{Sealed, copy_limbs, mul_into};
use crate::limbs::{add_limb, negate, sub_limb};
use crate::scratch::{Scratch, check_room};
use crate::simd::Cpu;
use crate::threads::Threads;

/// Some of an operand's entries, in order and not zero, with their places. All others count as zero.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a>(pub &'a [(usize, &'a BigInt)]);

impl Terms<'_> {
    pub fn first(self) -> usize {
        self.0[0].0
    }

    /// From the first place to the last.
    pub fn span(self) -> usize {
        self.0[self.0.len() - 1].0 + 1 - self.first()
    }

    pub fn bits(self) -> u64 {
        self.0.iter().map(|(_, x)| x.bits()).max().unwrap_or(0)
    }

    /// Each entry of the span in two's complement, in `width` limbs.
    fn slots(self, width: usize) -> Result<Scratch<u64>> {
        let mut limbs = Scratch::new(self.span().saturating_mul(width))?;
        limbs.fill(0);
        for &(place, x) in self.0 {
            let slot = &mut limbs[(place - self.first()) * width..][..width];
            copy_limbs(x, slot);
            if x.has_minus_sign() {
                negate(slot);
            }
        }
        Ok(limbs)
    }
}

/// The limbs that hold any entry of a product, with its sign.
pub(crate) fn slot_limbs(bound: Bound) -> u64 {
    bound.bits.saturating_add(u64::from(bound.terms.max(1).ilog2()) + 2).div_ceil(64)
}

pub(super) fn bound(a: Terms, b: Terms) -> Bound {
    Bound { bits: a.bits() + b.bits(), terms: a.0.len().min(b.0.len()) as u64, signed: true }
}

/// Adds a ∗ b to the entries of `sums` that it reaches.
pub(super) fn add_product(cpu: Cpu, a: Terms, b: Terms, sums: &mut [BigInt]) -> Result<()> {
    let (bound, sums) = (bound(a, b), &mut sums[a.first() + b.first()..][..a.span() + b.span() - 1]);
    match bound.primes() {
        Some(_) => whole(cpu, a, b, sums),
        None => substituted(cpu, slot_limbs(bound) as usize, a, b, sums),
    }
}

/// Checks for the room that num-bigint, which aborts where it finds none, will take for `count` entries.
pub(super) fn check_room_for_entries(count: usize, limbs: usize) -> Result<()> {
    const ALLOCATOR_LIMBS: usize = 3;
    check_room(count.saturating_mul(limbs + ALLOCATOR_LIMBS))
}

pub(super) fn accumulate(sum: &mut BigInt, x: BigInt) {
    if sum.bits() == 0 { *sum = x } else { *sum += x }
}

/// Adds a number in two's complement, which it destroys, or its negative if `flip`.
#[inline]
fn accumulate_slot(sum: &mut BigInt, slot: &mut [u64], flip: bool) {
    let negative = is_negative(slot);
    if negative {
        negate(slot);
    }
    accumulate(sum, BigInt::from_limbs(negative != flip, slot));
}

fn is_negative(slot: &[u64]) -> bool {
    slot[slot.len() - 1] >> 63 == 1
}

fn whole(cpu: Cpu, a: Terms, b: Terms, sums: &mut [BigInt]) -> Result<()> {
    let (a_slots, wanted) = (Slots::new(a)?, 0..sums.len());
    let b_slots = if std::ptr::eq(a.0, b.0) { None } else { Some(Slots::new(b)?) };
    let factor = b_slots.as_ref().map_or(Factor::Same, |slots| Factor::Source(slots));
    let request = Request { lengths: (a.span(), b.span()), bound: bound(a, b), modulus: None, wanted: Wanted::All };
    let recipe = Recipe::new(cpu, request)?;
    check_room_for_entries(sums.len(), 4 * recipe.primes().len())?;
    recipe.run(&a_slots, factor, Output { wanted, unpack: &AddToEntries, items: sums })
}

struct Slots {
    limbs: Scratch<u64>,
    width: usize,
}

impl Slots {
    fn new(terms: Terms) -> Result<Self> {
        let width = (terms.bits() / 64 + 1) as usize;
        Ok(Self { limbs: terms.slots(width)?, width })
    }
}

impl Source for Slots {
    fn len(&self) -> usize {
        self.limbs.len() / self.width
    }

    fn planes(&self) -> usize {
        self.width
    }

    fn words(&self, Fetch { prime, plane, start, .. }: Fetch, out: &mut [u64]) {
        // Only the top limb has a sign.
        let lift = if plane + 1 == self.width { lift_for(prime) } else { 0 };
        let slots = self.limbs[start * self.width..].chunks_exact(self.width);
        out.iter_mut().zip(slots).for_each(|(out, slot)| *out = lifted(slot[plane], lift));
    }
}

struct AddToEntries;

impl Unpack for AddToEntries {
    type Item = BigInt;
    type Carry = ();

    fn put(&self, digits: Digits<u64>, sums: &mut [BigInt], (): &mut ()) {
        with_prime_count!(digits.primes().len(), |K| {
            for (sum, mut value) in sums.iter_mut().zip(digits.values::<K>()) {
                accumulate_slot(sum, &mut value, false);
            }
        });
    }
}

fn substituted(cpu: Cpu, width: usize, a: Terms, b: Terms, sums: &mut [BigInt]) -> Result<()> {
    let (a_limbs, a_negative) = evaluated(a, width)?;
    let b_value = if std::ptr::eq(a.0, b.0) { None } else { Some(evaluated(b, width)?) };
    let (b_limbs, b_negative) = b_value.as_ref().map_or((&a_limbs, a_negative), |(limbs, negative)| (limbs, *negative));
    let mut product = Scratch::new(a_limbs.len() + b_limbs.len())?;
    mul_into(cpu, &mut product, &a_limbs, b_limbs, None)?;

    // A negative entry has borrowed from the next slot. No entry is near enough the limit for that to flip its top bit,
    // except from 0 to −1, which passes the borrow on.
    let mut borrowed = false;
    for slot in product.chunks_exact_mut(width) {
        let next = is_negative(slot);
        add_limb(slot, borrowed.into());
        borrowed = next;
    }
    check_room_for_entries(sums.len(), width)?;
    let mut jobs = crate::scratch::collect(sums.chunks_mut(64).zip(product.chunks_mut(64 * width)))?;
    Threads::for_job(a_limbs.len() + b_limbs.len()).for_each(&mut jobs, |_, (sums, slots)| {
        for (sum, slot) in sums.iter_mut().zip(slots.chunks_exact_mut(width)) {
            accumulate_slot(sum, slot, a_negative != b_negative);
        }
    });
    Ok(())
}

/// The polynomial's value at 2^(64·`width`), as a magnitude and whether it is negative.
fn evaluated(terms: Terms, width: usize) -> Result<(Scratch<u64>, bool)> {
    let (mut limbs, mut borrow) = (terms.slots(width)?, false);
    for slot in limbs.chunks_exact_mut(width) {
        sub_limb(slot, borrow.into());
        borrow = is_negative(slot);
    }
    if borrow {
        negate(&mut limbs);
    }
    Ok((limbs, borrow))
}
