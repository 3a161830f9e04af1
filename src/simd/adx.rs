//! A row of the schoolbook product, on the two carry chains of `adcx` and `adox`.

use super::avx2::Avx2;

/// Proves that the CPU has `mulx`, `adcx` and `adox`.
#[derive(Clone, Copy, Debug)]
pub struct Adx(());

impl Adx {
    /// The first CPUs with AVX2 had `mulx` but not the other two.
    #[inline]
    pub fn detect(_has_mulx: Avx2) -> Option<Self> {
        is_x86_feature_detected!("adx").then_some(Self(()))
    }

    /// `sum` += `limbs` · `factor`. Returns the limb that does not fit.
    #[inline(always)]
    pub fn add_mul(self, sum: &mut [[u64; 4]], limbs: &[[u64; 4]], factor: u64) -> u64 {
        let mut carry = 0;
        assert_eq!(sum.len(), limbs.len());
        if limbs.is_empty() {
            return carry;
        }
        // SAFETY: `self` proves that the CPU has the instructions. The loop runs once for each of the groups, of which
        // there is at least one, and touches only that group of each slice. `lea` and `jrcxz` leave both flags alone.
        unsafe {
            std::arch::asm!(
                "xor {low:e}, {low:e}",
                "2:",
                "mulx {high}, {low}, [{limbs}]",
                "adcx {low}, {carry}",
                "adox {low}, [{sum}]",
                "mov [{sum}], {low}",
                "mulx {carry}, {low}, [{limbs} + 8]",
                "adcx {low}, {high}",
                "adox {low}, [{sum} + 8]",
                "mov [{sum} + 8], {low}",
                "mulx {high}, {low}, [{limbs} + 16]",
                "adcx {low}, {carry}",
                "adox {low}, [{sum} + 16]",
                "mov [{sum} + 16], {low}",
                "mulx {carry}, {low}, [{limbs} + 24]",
                "adcx {low}, {high}",
                "adox {low}, [{sum} + 24]",
                "mov [{sum} + 24], {low}",
                "lea {limbs}, [{limbs} + 32]",
                "lea {sum}, [{sum} + 32]",
                "lea rcx, [rcx - 1]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                "adcx {carry}, rcx",
                "adox {carry}, rcx",
                limbs = inout(reg) limbs.as_ptr() => _,
                sum = inout(reg) sum.as_mut_ptr() => _,
                carry = inout(reg) carry,
                low = out(reg) _,
                high = out(reg) _,
                inout("rcx") limbs.len() => _,
                in("rdx") factor,
                options(nostack),
            );
        }
        carry
    }
}
