//! Long division, one limb of the quotient at a time (Knuth's algorithm D).

use crate::limbs::{add_mul_limb, complement, div_limb, funnel, sub_assign};
use crate::modular::WordModulus;
use crate::simd::Cpu;

/// Divides in place: the low limbs, as many as the divisor has, become the remainder, and the others the quotient.
///
/// That many of the top limbs of `a` must be below the divisor, which has no high zero.
pub(in crate::int) fn divide(cpu: Cpu, a: &mut [u64], divisor: &[u64]) {
    let (n, len) = (divisor.len(), a.len());
    if n == 1 {
        return div_limb(a, WordModulus::nonzero(divisor[0]));
    }
    let guesser = Guesser::new(divisor);
    cpu.enter(
        #[inline(always)]
        || {
            // ¬(a − q·d) = ¬a + q·d, and the fast row of products is the one that adds.
            complement(a);
            for start in (0..len - n).rev() {
                let window = &mut a[start..=start + n];
                let fourth = if n > 2 { !window[n - 3] } else { 0 };
                let mut digit = guesser.guess([!window[n], !window[n - 1], !window[n - 2], fourth]);
                let carry = add_mul_limb(cpu, &mut window[..n], divisor, digit);
                let mut too_high;
                (window[n], too_high) = window[n].overflowing_add(carry);
                while too_high {
                    digit -= 1;
                    too_high = !sub_assign(window, divisor);
                }
                window[n] = digit;
            }
            complement(&mut a[..n]);
        },
    );
}

/// The top two limbs of a divisor that is shifted until its top bit is set. Only the limbs that a guess reads are ever
/// shifted.
struct Guesser {
    shift: u32,
    high: WordModulus,
    low: u64,
}

impl Guesser {
    #[inline]
    fn new(divisor: &[u64]) -> Self {
        let limb = |depth: usize| divisor.len().checked_sub(depth).map_or(0, |index| divisor[index]);
        let shift = limb(1).leading_zeros();
        Self {
            shift,
            high: WordModulus::nonzero(funnel(limb(1), limb(2), shift)),
            low: funnel(limb(2), limb(3), shift),
        }
    }

    /// The next limb of the quotient, or rarely a little more, from the top limbs of the dividend, highest first.
    #[inline(always)]
    fn guess(&self, top: [u64; 4]) -> u64 {
        let wide = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
        let shifted = |i: usize| funnel(top[i], top[i + 1], self.shift);
        let (first, second, third) = (shifted(0), shifted(1), shifted(2));
        if first == self.high.get() {
            return u64::MAX;
        }
        let (digit, remainder) = self.high.div_rem(wide(first, second));
        let excess = (u128::from(digit) * u128::from(self.low)).saturating_sub(wide(remainder, third));
        digit - u64::from(excess > 0) - u64::from(excess > wide(self.high.get(), self.low))
    }
}
