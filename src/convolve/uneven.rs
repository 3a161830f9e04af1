//! Products of big coefficients of any sizes: splits the operands so that no entry is padded far beyond its own size.

use std::borrow::Borrow;

use num_bigint::BigInt;

use super::big::{Terms, accumulate, add_product, bound, check_room_for_entries, slot_limbs};
use super::full;
use crate::error::Result;
use crate::int::try_mul_on;
use crate::scratch::{collect, with_capacity};
use crate::simd::Cpu;

/// Padding up to this size costs less than the allocation of an entry.
const FREE_BITS: u64 = 128;
/// How many times its own size an operand may be padded to, and how many times its least entry a class may hold.
const SPREAD: u64 = 4;

pub(super) fn convolve<E: Borrow<BigInt>>(cpu: Cpu, a: &[E], b: &[E]) -> Result<Vec<BigInt>> {
    let mut sums = collect(full(a, b).map(|_| BigInt::ZERO))?;
    let a_classes = size_classes(a)?;
    let b_classes = if std::ptr::eq(a, b) { None } else { Some(size_classes(b)?) };
    for a in &a_classes {
        for b in b_classes.as_ref().unwrap_or(&a_classes) {
            add_cheapest(cpu, Terms(a), Terms(b), &mut sums)?;
        }
    }
    Ok(sums)
}

/// The entries that are not zero, in groups of about one size.
fn size_classes(entries: &[impl Borrow<BigInt>]) -> Result<Vec<Vec<(usize, &BigInt)>>> {
    let (mut classes, mut ceiling) = (Vec::new(), u64::MAX);
    loop {
        let remaining = || {
            entries
                .iter()
                .map(Borrow::borrow)
                .enumerate()
                .filter(move |(_, x): &(_, &BigInt)| (1..=ceiling).contains(&x.bits()))
        };
        let (count, total, largest) =
            remaining().map(|(_, x)| x.bits()).fold((0, 0, 0), |(count, total, largest), bits| {
                (count + 1, total + bits.max(FREE_BITS), bits.max(largest))
            });
        if count == 0 {
            return Ok(classes);
        }
        let floor = if largest <= SPREAD * total / count { 0 } else { largest / SPREAD };
        let members = || remaining().filter(move |(_, x)| x.bits() > floor);
        let mut class = with_capacity(if floor == 0 { count as usize } else { members().count() })?;
        class.extend(members());
        classes.push(class);
        if floor == 0 {
            return Ok(classes);
        }
        ceiling = floor;
    }
}

/// Adds a ∗ b to `sums`: term by term if they are few, and otherwise densely, but not across wide gaps.
fn add_cheapest(cpu: Cpu, a: Terms, b: Terms, sums: &mut [BigInt]) -> Result<()> {
    /// What setting up a dense product costs, in limbs of entries.
    const SET_UP: u128 = 200;
    let (a, b) = if a.span() >= b.span() { (a, b) } else { (b, a) };
    let (pairs, width) = (a.0.len() as u128 * b.0.len() as u128, u128::from(slot_limbs(bound(a, b))));
    let places = a.span() + b.span() - 1;
    if pairs * (width + 4) <= places as u128 * (width + 4) + SET_UP {
        check_room_for_entries(places.min(pairs as usize), width as usize)?;
        for ((i, x), (j, y)) in a.0.iter().flat_map(|x| b.0.iter().map(move |y| (x, y))) {
            accumulate(&mut sums[i + j], try_mul_on(cpu, *x, *y)?);
        }
        return Ok(());
    }
    // Runs that lie further apart than `b` is long reach separate entries, so splitting there loses nothing.
    let gap = b.span().max((SET_UP / width) as usize);
    let runs = a.0.chunk_by(|x, y| y.0 - x.0 <= gap);
    if runs.clone().nth(1).is_none() {
        return add_product(cpu, a, b, sums);
    }
    runs.map(Terms).try_for_each(|run| add_cheapest(cpu, run, b, sums))
}
