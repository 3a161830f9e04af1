//! Rows of the schoolbook product, on the two carry chains of `adcx` and `adox`.

use super::avx2::Avx2;

/// Proves that the CPU has `mulx`, `adcx` and `adox`.
#[derive(Clone, Copy, Debug)]
pub struct Adx(());

/// The kernel for a window of limbs 0 to `$last`, given each pair of neighbours.
macro_rules! slide {
    ($last:literal; $($below:literal $index:literal),*) => {
        |_, out, long, short| {
            let (short, mut window) = (&short[..=$last], [0; $last + 1]);
            let (low, high) = out.split_at_mut(long.len());
            for (out, &limb) in low.iter_mut().zip(long) {
                // SAFETY: the first argument proves that the CPU has the instructions. They read just `short`.
                unsafe {
                    std::arch::asm!(
                        "xor {low:e}, {low:e}",
                        "mov {done}, {0}",
                        "mulx {0}, {low}, [{short}]",
                        "adcx {done}, {low}",
                        $(
                            concat!("adox {", $below, "}, {", $index, "}"),
                            concat!("mulx {", $index, "}, {low}, [{short} + 8 * ", $index, "]"),
                            concat!("adcx {", $below, "}, {low}"),
                        )*
                        "mov {low:e}, 0",
                        concat!("adox {", $last, "}, {low}"),
                        concat!("adcx {", $last, "}, {low}"),
                        inout(reg) window[0],
                        $(inout(reg) window[$index],)*
                        done = out(reg) *out,
                        low = out(reg) _,
                        short = in(reg) short.as_ptr(),
                        in("rdx") limb,
                        options(pure, readonly, nostack),
                    );
                }
            }
            high[..=$last].copy_from_slice(&window);
        }
    };
}

impl Adx {
    /// The first CPUs with AVX2 had `mulx` but not the other two.
    #[inline]
    pub fn detect(_has_mulx: Avx2) -> Option<Self> {
        is_x86_feature_detected!("adx").then_some(Self(()))
    }

    /// `out` = `long` · `short`, for a `short` of 1 to 8 limbs. It slides a window of unfinished limbs, one in each
    /// register, along the product.
    #[inline(always)]
    pub fn mul(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        type Kernel = fn(Adx, &mut [u64], &[u64], &[u64]);
        static KERNELS: [Kernel; 8] = [
            slide!(0;),
            slide!(1; 0 1),
            slide!(2; 0 1, 1 2),
            slide!(3; 0 1, 1 2, 2 3),
            slide!(4; 0 1, 1 2, 2 3, 3 4),
            slide!(5; 0 1, 1 2, 2 3, 3 4, 4 5),
            slide!(6; 0 1, 1 2, 2 3, 3 4, 4 5, 5 6),
            slide!(7; 0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 7),
        ];
        KERNELS[short.len() - 1](self, out, long, short);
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
