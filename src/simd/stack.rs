//! Working memory on the stack, at a cost that follows its length and not its capacity.

use std::mem::MaybeUninit;

/// Room for up to `N` limbs, none of which is written until it is asked for.
pub struct StackLimbs<const N: usize>([MaybeUninit<u64>; N]);

impl<const N: usize> StackLimbs<N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; N])
    }

    /// `len` limbs with arbitrary contents, if there is room for them.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Option<&mut [u64]> {
        let limbs = self.0.get_mut(..len)?;
        initialize(limbs);
        // SAFETY: every limb has just been given a value, and `MaybeUninit<u64>` has the layout of `u64`.
        Some(unsafe { &mut *(std::ptr::from_mut(limbs) as *mut [u64]) })
    }
}

/// Gives the limbs whatever values their memory holds, at no cost.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(any(debug_assertions, miri))))]
#[inline(always)]
fn initialize(limbs: &mut [MaybeUninit<u64>]) {
    // SAFETY: the assembly is empty. It may write through the address, so the compiler must take it to have done so.
    unsafe {
        std::arch::asm!("/* {} */", in(reg) limbs.as_mut_ptr().expose_provenance(), options(nostack, preserves_flags))
    }
}

/// Fills the limbs, and not with zeros, so that no test passes by reading what it never wrote.
#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(any(debug_assertions, miri)))))]
#[inline(always)]
fn initialize(limbs: &mut [MaybeUninit<u64>]) {
    limbs.fill(MaybeUninit::new(u64::MAX));
}
