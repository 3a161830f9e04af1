//! One step of a carry chain, in the form that compiles to the CPU's own.

/// a + b + carry, and the carry out.
#[inline(always)]
pub fn add_carry(a: u64, b: u64, carry: bool) -> (u64, bool) {
    #[cfg(target_arch = "x86_64")]
    {
        let mut sum = 0;
        #[allow(unused_unsafe)]
        // SAFETY: every x86-64 CPU has `adc`. Newer compilers know it.
        let carry = unsafe { std::arch::x86_64::_addcarry_u64(carry.into(), a, b, &mut sum) };
        (sum, carry != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let sum = u128::from(a) + u128::from(b) + u128::from(carry);
        (sum as u64, sum >> 64 != 0)
    }
}

/// a − b − borrow, and the borrow out.
#[inline(always)]
pub fn sub_borrow(a: u64, b: u64, borrow: bool) -> (u64, bool) {
    #[cfg(target_arch = "x86_64")]
    {
        let mut difference = 0;
        #[allow(unused_unsafe)]
        // SAFETY: every x86-64 CPU has `sbb`. Newer compilers know it.
        let borrow = unsafe { std::arch::x86_64::_subborrow_u64(borrow.into(), a, b, &mut difference) };
        (difference, borrow != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let difference = u128::from(a).wrapping_sub(u128::from(b) + u128::from(borrow));
        (difference as u64, difference >> 64 != 0)
    }
}
