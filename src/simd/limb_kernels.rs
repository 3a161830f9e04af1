//! Routes each operation on limbs to the kernel that this CPU has for it.

use super::cpu::Cpu;
#[cfg(target_arch = "x86_64")]
use super::{adx::Adx, base52};

impl Cpu {
    #[inline(always)]
    #[cfg(target_arch = "x86_64")]
    fn adx(self) -> Option<Adx> {
        match self {
            Self::Avx2(cpu) => Adx::detect(cpu),
            Self::Avx512(cpu) => Adx::detect(cpu.avx2()),
            Self::Portable => None,
        }
    }

    /// `out` = `long` · `short`, for a `short` of 1 to 8 limbs, if this CPU has a kernel for it.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn mul_in_registers(self, out: &mut [u64], long: &[u64], short: &[u64]) -> bool {
        #[cfg(target_arch = "x86_64")]
        if let Some(adx) = self.adx() {
            adx.mul(out, long, short);
            return true;
        }
        false
    }

    /// `sum` += `limbs` · `factor` over as many of the first limbs as this CPU has a kernel for. Returns their number,
    /// and the limb that they carry.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn add_mul_prefix(self, sum: &mut [u64], limbs: &[u64], factor: u64) -> (usize, u64) {
        #[cfg(target_arch = "x86_64")]
        if let Some(adx) = self.adx() {
            return (limbs.len() / 4 * 4, adx.add_mul(sum.as_chunks_mut().0, limbs.as_chunks().0, factor));
        }
        (0, 0)
    }

    /// Turns as many coefficients of three digits into limbs as this CPU has a kernel for, and returns their number.
    /// Each is d₀ + d₁·p₀ + d₂·p₀p₁, one limb above the last, and `pending` holds what lies above the limbs written.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn recombine_prefix(self, out: &mut [u64], digits: [&[u64]; 3], primes: [u64; 2], pending: &mut u128) -> usize {
        #[cfg(target_arch = "x86_64")]
        if let Self::Avx512(cpu) = self {
            *pending = cpu.recombine(out.as_chunks_mut().0, digits.map(|row| row.as_chunks().0), primes, *pending);
            return out.len() / 8 * 8;
        }
        0
    }

    /// `out` = `long` · `short`, if this CPU has a vector schoolbook product for that length of `short`.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn mul_in_vectors(self, out: &mut [u64], long: &[u64], short: &[u64]) -> bool {
        #[cfg(target_arch = "x86_64")]
        if let Self::Avx512(cpu) = self
            && short.len() <= base52::MAX_SHORT
        {
            cpu.mul_base52(out, long, short);
            return true;
        }
        false
    }
}
