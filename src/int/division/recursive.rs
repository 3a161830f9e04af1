//! Division without a long reciprocal: by halves of the quotient (Burnikel and Ziegler), down to the schoolbook.

use super::folding::LONGEST_FOLDED;
use super::schoolbook::Normalized;
use crate::error::Result;
use crate::int::mul::mul_into;
use crate::int::thresholds::{FOLDING_FROM, RECURSIVE_DIVISION_FROM, SUBTRACTED_ROWS_BELOW, short_quotient_pays};
use crate::limbs::{
    add_assign, shift_left, shift_left_assign, shift_right, sub_assign, sub_limb, sub_mul_limb, with_room,
};
use crate::simd::Cpu;

/// Divides in place, as [`divide`](super::divide) does, in O(M(n) log n) for each n limbs of the quotient.
#[inline]
pub(super) fn divide(cpu: Cpu, a: &mut [u64], d: &[u64]) -> Result<()> {
    let (n, shift) = (d.len(), d[d.len() - 1].leading_zeros());
    if a.len() == n {
        return Ok(());
    }
    if shift == 0 {
        return Normalized::new(cpu, d).divide(a);
    }
    if short_quotient_pays(a.len() - n, n) {
        return divide_from_top_limbs(cpu, a, d, shift);
    }
    with_room(n, |shifted| {
        shift_left(shifted, d, 0, shift, 0);
        shift_left_assign(a, shift);
        Normalized::new(cpu, shifted).divide(a)?;
        shift_right(&mut a[..n], shift);
        Ok(())
    })?
}

/// Finds a short quotient from the top limbs of both operands, so that only those have to be shifted.
fn divide_from_top_limbs(cpu: Cpu, a: &mut [u64], d: &[u64], shift: u32) -> Result<()> {
    let (n, k) = (d.len(), a.len() - d.len());
    let dropped = n - (k + 1);
    with_room(3 * k + 2, |room| {
        let (top_of_d, top_of_a) = room.split_at_mut(k + 1);
        shift_left(top_of_d, &d[dropped..], d[dropped - 1], shift, 0);
        shift_left(top_of_a, &a[dropped..], a[dropped - 1], shift, 0);
        Normalized::new(cpu, top_of_d).estimate(top_of_a)?;
        let quotient = &mut top_of_a[k + 1..];
        if sub_product(cpu, a, d, quotient)? {
            add_assign(&mut a[..n], d);
            sub_limb(quotient, 1);
        }
        a[n..].copy_from_slice(quotient);
        Ok(())
    })?
}

impl Normalized<'_> {
    /// Divides in place, as [`divide`](super::divide) does.
    #[inline]
    pub fn divide(self, a: &mut [u64]) -> Result<()> {
        let (n, k) = (self.limbs.len(), a.len() - self.limbs.len());
        if n >= RECURSIVE_DIVISION_FROM && k >= SUBTRACTED_ROWS_BELOW {
            return self.divide_in_blocks(a);
        }
        if n <= LONGEST_FOLDED && k >= FOLDING_FROM {
            self.fold(a);
        } else {
            self.schoolbook(a);
        }
        Ok(())
    }

    /// Cuts the quotient into equal blocks, of about half the divisor's length at most.
    fn divide_in_blocks(self, mut a: &mut [u64]) -> Result<()> {
        let (n, k) = (self.limbs.len(), a.len() - self.limbs.len());
        let block = if 3 * k < 2 * n { k } else { k.div_ceil(k.div_ceil(n.div_ceil(2))) };
        while a.len() > n {
            let start = (a.len() - n).saturating_sub(block);
            self.divide_block(&mut a[start..])?;
            a = &mut a[..start + n];
        }
        Ok(())
    }

    /// Finds a quotient of k limbs from the divisor's top k, which gives at most 2 too much, and then takes the
    /// divisor's other limbs into account.
    fn divide_block(self, a: &mut [u64]) -> Result<()> {
        let (n, k) = (self.limbs.len(), a.len() - self.limbs.len());
        let top = self.top(k.max(2));
        let low = &self.limbs[..n - top.limbs.len()];
        let top_bit = top.reduce_top(a);
        top.divide(&mut a[low.len()..])?;

        let (remainder, quotient) = a.split_at_mut(n);
        let mut borrows = u8::from(sub_product(self.cpu, remainder, low, quotient)?);
        if top_bit {
            borrows += u8::from(sub_assign(&mut remainder[k..], low));
        }
        while borrows > 0 {
            sub_limb(quotient, 1);
            borrows -= u8::from(add_assign(remainder, self.limbs));
        }
        Ok(())
    }

    /// As [`divide`](Self::divide) in about half the time, but the quotient may be 1 too high, and the remainder is
    /// lost. The top limbs of `a` may also equal the divisor, if the caller knows that the quotient fits.
    ///
    /// The last k limbs of the quotient come from the top k + 1 of the divisor. Each such cut adds less than 2 / B.
    pub fn estimate(mut self, mut a: &mut [u64]) -> Result<()> {
        while let k @ 1.. = a.len() - self.limbs.len() {
            if let Some(dropped) = self.limbs.len().checked_sub(k + 1) {
                (self, a) = (self.top(k + 1), &mut a[dropped..]);
            }
            let n = self.limbs.len();
            if self.reduce_top(a) {
                a[n..].fill(u64::MAX);
                break;
            }
            let left = if k < 2 * RECURSIVE_DIVISION_FROM { k.saturating_sub(8) } else { k * 3 / 5 };
            self.divide(&mut a[left..])?;
            a = &mut a[..left + n];
        }
        Ok(())
    }
}

/// minuend −= a · b, where `minuend` has room for the product. Returns the borrow.
fn sub_product(cpu: Cpu, minuend: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool> {
    /// A long factor meets a short one in pieces of this length, so that their products stay in the cache.
    const PIECE: usize = 768;
    let mut borrow = false;
    if b.len() < SUBTRACTED_ROWS_BELOW {
        for (i, &factor) in b.iter().enumerate() {
            let (row, above) = minuend[i..].split_at_mut(a.len());
            borrow |= sub_limb(above, sub_mul_limb(cpu, row, a, factor));
        }
        return Ok(borrow);
    }
    let piece = if b.len() <= PIECE / 12 { PIECE.min(a.len()) } else { a.len() };
    with_room(piece + b.len(), |room| {
        for (start, a) in (0..).step_by(piece).zip(a.chunks(piece)) {
            let product = &mut room[..a.len() + b.len()];
            mul_into(cpu, product, a, b, None)?;
            borrow |= sub_assign(&mut minuend[start..], product);
        }
        Ok(borrow)
    })?
}
