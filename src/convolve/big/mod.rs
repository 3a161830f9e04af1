//! Products of big coefficients. [`uneven`] splits the operands into parts whose entries are of about one size, and this
//! file chooses the cheapest way to multiply two such parts:
//!
//! | entries | way |
//! | --- | --- |
//! | words, with sums that fit `i128` | the product of words |
//! | any, if an operand is very short | [`termwise`] |
//! | up to about 190 bits | [`whole`]: each is one coefficient of the engine |
//! | any | [`kronecker`]: each operand is one integer |

mod kronecker;
mod slots;
mod termwise;
pub(super) mod uneven;
mod whole;

use std::ops::Range;

use num_bigint::{BigInt, BigUint};

use self::slots::{BigEntry, EvenRun, Order, Slots};
use super::coefficient::Entry;
use super::domain::{Domain, Sign};
use super::thresholds::{ALWAYS_DIRECT_COST, scalar_cost};
use super::words;
use crate::engine::{Bound, Recipe, Request, Wanted};
use crate::error::Result;
use crate::int::Sealed;
use crate::limbs::{Buffer, join, trim};
use crate::scratch::{ALLOCATOR_LIMBS, check_room, collect};
use crate::simd::Cpu;
use crate::threads::building_numbers;

pub(crate) use kronecker::slot_bits;

/// Makes an entry of the result from its sign and its magnitude, which it may destroy.
type Make<'a, R> = &'a (dyn Fn(Sign, &mut [u64]) -> R + Sync);

/// The entries `wanted` of a ∗ b, which lie within it, for operands whose entries have up to `bits` bits. `entry` makes each
/// from its limbs, which it may destroy. They may end in zeros.
pub(crate) fn naturals(
    cpu: Cpu,
    (a, b): (&[BigUint], &[BigUint]),
    bits: u64,
    wanted: Range<usize>,
    entry: impl Fn(&mut [u64]) -> BigUint + Sync,
) -> Result<Vec<BigUint>> {
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    let [a, b] = [a, b].map(|entries| EvenRun { entries: &entries[..entries.len().min(wanted.end)], bits });
    in_limbs(cpu, a, b, wanted, &|_, limbs| entry(limbs))
}

/// The entries `wanted` of a ∗ b, where neither is empty.
fn dense<E: BigEntry>(cpu: Cpu, a: EvenRun<E>, b: EvenRun<E>, wanted: Range<usize>) -> Result<Vec<BigInt>> {
    match slot_bits(bound(a, b)) {
        ..=64 => in_words::<E, i64>(cpu, a, b, wanted),
        65..=128 if a.bits.max(b.bits) < 64 => in_words::<E, i128>(cpu, a, b, wanted),
        _ => in_limbs(cpu, a, b, wanted, &to_bigint),
    }
}

fn to_bigint(sign: Sign, limbs: &mut [u64]) -> BigInt {
    match *trim(limbs) {
        [low, high] => BigInt::from_wide(sign == Sign::Minus, join(high, low)),
        ref limbs => BigInt::from_limbs(sign == Sign::Minus, limbs),
    }
}

fn bound<E>(a: EvenRun<E>, b: EvenRun<E>) -> Bound {
    Bound { bits: a.bits + b.bits, terms: a.entries.len().min(b.entries.len()) as u64, signed: true }
}

/// Checks for the room that num-bigint, which aborts where it finds none, will take for `count` entries.
fn check_room_for_entries(count: usize, limbs: usize) -> Result<()> {
    check_room(count.saturating_mul(limbs + ALLOCATOR_LIMBS))
}

/// For entries that fit `i64`, whose sums fit `O`.
fn in_words<E: BigEntry, O: Entry + Into<i128>>(
    cpu: Cpu,
    a: EvenRun<E>,
    b: EvenRun<E>,
    wanted: Range<usize>,
) -> Result<Vec<BigInt>> {
    let (a_len, b_len) = (a.entries.len(), if a.is(b) { 0 } else { b.entries.len() });
    // One more word lets the sums be aligned.
    let mut room = Buffer::new(a_len + b_len + wanted.len() * size_of::<O>() / 8 + 1)?;
    let (operands, sums) = room.split_at_mut(a_len + b_len);
    let (x, y) = bytemuck::cast_slice_mut::<u64, i64>(operands).split_at_mut(a_len);
    a.write_words(x);
    b.write_words(y);
    let skip = sums.as_ptr().addr() % align_of::<O>() / 8;
    let sums: &mut [O] = bytemuck::cast_slice_mut(&mut sums[skip..][..wanted.len() * size_of::<O>() / 8]);
    words::convolve_into(cpu, Domain::Integers, sums, x, if b_len == 0 { x } else { y }, wanted)?;
    let entries = sums.iter().map(|&sum| {
        let sum: i128 = sum.into();
        BigInt::from_wide(
            sum < 0,
            if size_of::<O>() == 8 { (sum as i64).unsigned_abs().into() } else { sum.unsigned_abs() },
        )
    });
    // num-bigint keeps a number of one limb in place.
    check_room_for_entries(if size_of::<O>() == 8 { 0 } else { entries.len() }, 6)?;
    collect(entries)
}

/// How entries that outgrow words are multiplied.
#[allow(clippy::large_enum_variant)]
enum Way {
    Termwise,
    Whole(Recipe),
    Kronecker,
}

impl Way {
    /// For `count` entries of the product of operands with these lengths and limbs to an entry.
    #[inline]
    fn cheapest(cpu: Cpu, sizes: [(usize, usize); 2], bound: Bound, count: usize) -> Result<Self> {
        let (by_terms, by_integers) = (termwise::cost(sizes, count), kronecker::cost(sizes, slot_bits(bound)));
        let cost = scalar_cost(cpu, by_terms.min(by_integers));
        if cost > ALWAYS_DIRECT_COST && bound.primes().is_some() {
            let request =
                Request { lengths: (sizes[0].0, sizes[1].0), bound, modulus: None, wanted: Wanted::Run(count) };
            let recipe = Recipe::new(cpu, request)?;
            if whole::cost(&recipe, sizes, count) < cost {
                return Ok(Self::Whole(recipe));
            }
        }
        Ok(if by_terms < by_integers { Self::Termwise } else { Self::Kronecker })
    }
}

/// Whether the full product of operands with these lengths and bits to an entry is one product of integers, although the
/// engine could hold each entry whole.
pub(crate) fn prefers_kronecker(cpu: Cpu, operands: [(usize, u64); 2], bound: Bound) -> Result<bool> {
    let in_words = slot_bits(bound) <= 64 || (slot_bits(bound) <= 128 && operands.iter().all(|&(_, bits)| bits < 64));
    let sizes = operands.map(|(len, bits)| (len, bits.div_ceil(64).max(1) as usize));
    Ok(!in_words && matches!(Way::cheapest(cpu, sizes, bound, sizes[0].0 + sizes[1].0 - 1)?, Way::Kronecker))
}

fn in_limbs<E: BigEntry, R: Default + Send>(
    cpu: Cpu,
    a: EvenRun<E>,
    b: EvenRun<E>,
    wanted: Range<usize>,
    make: Make<R>,
) -> Result<Vec<R>> {
    let (bound, count) = (bound(a, b), wanted.len());
    let (sizes, width) =
        ([a, b].map(|part| (part.entries.len(), part.limbs())), slot_bits(bound).div_ceil(64) as usize);
    let way = Way::cheapest(cpu, sizes, bound, count)?;

    let order = if matches!(way, Way::Whole(_)) { Order::ByPlane } else { Order::ByEntry };
    let (x, y) = (Slots::new(a, order)?, if a.is(b) { None } else { Some(Slots::new(b, order)?) });
    let operands = (&x, y.as_ref().unwrap_or(&x));
    let mut out = collect(wanted.clone().map(|_| R::default()))?;
    let words = (x.len + operands.1.len).saturating_mul(4 * width);
    building_numbers(words, || match way {
        Way::Whole(recipe) => {
            check_room_for_entries(count, width + 4 * recipe.primes().len())?;
            whole::product(&recipe, operands, wanted, make, &mut out)
        }
        Way::Termwise => {
            check_room_for_entries(count, width + 3)?;
            termwise::product(cpu, operands, wanted, make, &mut out)
        }
        Way::Kronecker => kronecker::product(cpu, operands, slot_bits(bound) as usize, wanted.start, make, &mut out),
    })?;
    Ok(out)
}

/// Replaces a number in two's complement by its magnitude, and returns its sign. `borrow` is first added to it.
#[inline(always)]
fn take_sign(limbs: &mut [u64], borrow: u64) -> Sign {
    // Signs are unpredictable, so this does not branch on them. −(x + borrow) is the complement of x, plus 1 − borrow.
    let mask = (limbs[limbs.len() - 1] as i64 >> 63) as u64;
    let mut carry = (mask & 1) ^ borrow;
    for limb in limbs {
        let overflow;
        (*limb, overflow) = (*limb ^ mask).overflowing_add(carry);
        carry = overflow.into();
    }
    if mask == 0 { Sign::Plus } else { Sign::Minus }
}

/// The cost of a product of two integers of these many limbs. It follows the schoolbook product, then Karatsuba's, and then
/// the transforms.
fn integer_cost(a: u64, b: u64) -> u64 {
    let short = a.min(b);
    a.max(b).saturating_mul((3 * short).min(16 * short.isqrt()).min(260))
}

#[cfg(test)]
mod tests;
