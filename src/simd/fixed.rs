//! Tables of kernels for the shortest products, where choosing a method would cost as much as the product.
//!
//! The kernels are made of the rows of [`strips`](super::strips), and use its registers.

use std::arch::naked_asm;
use std::ptr::{with_exposed_provenance, with_exposed_provenance_mut};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::adx::Adx;
use super::chains::address;
use super::plain::STRIP;
use super::strips::{Kernel, each_limb, first_row, function, row, square, strip};

/// The most limbs of either operand.
pub const MAX_LEN: usize = 2 * STRIP;

/// The most limbs that [`mul`] takes in either operand: a power of two, or 0 if the kernels are not to run.
static LIMIT: AtomicUsize = AtomicUsize::new(0);

impl Adx {
    /// Lets [`mul`] run on operands of up to `limit` limbs.
    pub fn enable_fixed_products(self, limit: usize) {
        assert!(limit <= MAX_LEN && limit.is_power_of_two());
        LIMIT.store(limit, Relaxed);
    }
}

/// out = a · b, if the tables are enabled for these lengths and `out` has their sum. Returns whether it was done.
#[inline(always)]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let fits = a.len().wrapping_sub(1) | b.len().wrapping_sub(1) < LIMIT.load(Relaxed);
    if !fits || out.len() != a.len() + b.len() {
        return false;
    }
    // SAFETY: only `Adx` raises the limit, and not beyond the tables.
    unsafe { run(out, a, b) };
    true
}

/// # Safety
/// The CPU has the instructions, each operand has 1 to [`MAX_LEN`] limbs, and `out` has their sum.
#[inline(always)]
unsafe fn run(out: &mut [u64], a: &[u64], b: &[u64]) {
    let out = address(out.as_mut_ptr());
    // SAFETY: the lengths are within the tables, and pick the kernel that is made for them.
    unsafe {
        let product = |long: &[u64], short: &[u64]| {
            let kernel = PRODUCTS.get_unchecked(short.len() - 1).get_unchecked(long.len() - 1);
            kernel(out, address(long.as_ptr()), long.len() as u64, address(short.as_ptr()));
        };
        if a.len() < b.len() {
            product(b, a);
        } else if std::ptr::eq(a, b) {
            SQUARES.get_unchecked(a.len() - 1)(out, address(a.as_ptr()));
        } else {
            product(a, b);
        }
    }
}

/// The kernels for a shorter operand of `$short` limbs, by the length of the longer.
macro_rules! by_long {
    ($($short:literal)*) => {
        [$(by_long!($short; 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)),*]
    };
    ($short:literal; $($long:literal)*) => {
        [$(kernel::<$long, $short, { $short / 2 }, { $short - $short / 2 }>()),*]
    };
}

/// The kernels by the length of the shorter operand and then of the longer, each less one.
static PRODUCTS: [[Kernel; MAX_LEN]; MAX_LEN] = by_long!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);

/// The kernel for these lengths, where `LOW` and `HIGH` are the halves of `SHORT`.
const fn kernel<const LONG: usize, const SHORT: usize, const LOW: usize, const HIGH: usize>() -> Kernel {
    match SHORT {
        _ if LONG < SHORT => by_one_limb::<1>,
        1 => by_one_limb::<LONG>,
        ..=STRIP => unrolled::<LONG, SHORT>,
        _ => two_strips::<LOW, HIGH>,
    }
}

/// The kernels by the length of the operand, less one.
#[rustfmt::skip]
static SQUARES: [unsafe extern "sysv64" fn(u64, u64); MAX_LEN] = [
    square_of_limb, square::<2>, square::<3>, square::<4>, square::<5>, square::<6>, square::<7>, square::<8>, square::<9>,
    two_triangles::<1>, two_triangles::<2>, two_triangles::<3>, two_triangles::<4>, two_triangles::<5>,
    two_triangles::<6>, two_triangles::<7>,
];

/// Writes the product of `LONG` limbs and one limb, in straight-line code.
///
/// # Safety
/// As for every kernel here, the CPU has the instructions, and the addresses are valid for their lengths.
#[unsafe(naked)]
unsafe extern "sysv64" fn by_one_limb<const LONG: usize>(out: u64, long: u64, _long_len: u64, short: u64) {
    naked_asm!(
        "mov rdx, [rcx]",
        "mulx rcx, rax, [rsi]",
        "mov [rdi], rax",
        ".if {long} > 1",
        "xor eax, eax",
        ".irp i, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        r".if \i < {long}",
        r"mulx r8, rax, [rsi + 8*\i]",
        "adcx rax, rcx",
        r"mov [rdi + 8*\i], rax",
        "mov rcx, r8",
        ".endif",
        ".endr",
        "adc rcx, 0",
        ".endif",
        "mov [rdi + 8*{long}], rcx",
        "ret",
        long = const LONG,
    )
}

/// One whole strip of `{rows}` rows.
macro_rules! unrolled_strip {
    ($width:literal, $add:literal) => {
        concat!(
            first_row!($width, "0", $add),
            ".irp k, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15\n .if \\k < {rows}\n",
            row!($width, r"8*\k", $add),
            ".endif\n .endr\n",
            each_limb!($width, r"mov [rdi + 8*({rows} + \i)], \limb"),
        )
    };
}

/// Writes the product of `LONG` limbs and `SHORT` limbs, in straight-line code.
///
/// # Safety
/// As for [`by_one_limb`].
#[unsafe(naked)]
unsafe extern "sysv64" fn unrolled<const LONG: usize, const SHORT: usize>(out: u64, long: u64, _len: u64, short: u64) {
    naked_asm!(
        ".if {rows} != {long}",
        "xchg rsi, rcx",
        ".endif",
        function!(
            unrolled_strip!("{width}", "0"),
            ".if {rest}",
            "add rcx, 8*{width}",
            "add rdi, 8*{width}",
            unrolled_strip!("{rest}", "1"),
            ".endif",
        ),
        long = const LONG,
        width = const Cut::of(LONG, SHORT).width,
        rest = const Cut::of(LONG, SHORT).rest,
        rows = const Cut::of(LONG, SHORT).rows,
    )
}

/// One operand cut into a strip of `width` limbs and a narrower one of `rest`, and the length of the other operand.
struct Cut {
    width: usize,
    rest: usize,
    rows: usize,
}

impl Cut {
    /// A row costs more than its products, so a few wide rows beat many narrow ones. But each limb of a window beyond
    /// four is a register to save.
    const fn of(long: usize, short: usize) -> Self {
        if long > STRIP && short == 2 {
            Self { width: long.div_ceil(2), rest: long / 2, rows: short }
        } else if long <= STRIP && (short == 2 || short > 4) {
            Self { width: long, rest: 0, rows: short }
        } else {
            Self { width: short, rest: 0, rows: long }
        }
    }
}

/// Writes the product of `len` limbs and `LOW + HIGH` limbs.
///
/// # Safety
/// As for [`by_one_limb`].
unsafe extern "sysv64" fn two_strips<const LOW: usize, const HIGH: usize>(out: u64, long: u64, len: u64, short: u64) {
    let offset = 8 * LOW as u64;
    // SAFETY: the strips cover `short`, and the second starts as far into `out` as into `short`.
    unsafe {
        strip::<LOW, false, false>(out, long, len, short);
        strip::<HIGH, true, false>(out + offset, long, len, short + offset);
    }
}

/// Writes the square of one limb.
///
/// # Safety
/// As for [`by_one_limb`].
#[unsafe(naked)]
unsafe extern "sysv64" fn square_of_limb(out: u64, a: u64) {
    naked_asm!("mov rdx, [rsi]", "mulx rdx, rax, rdx", "mov [rdi], rax", "mov [rdi + 8], rdx", "ret")
}

/// Writes the square of `STRIP + 1 + REST` limbs.
///
/// # Safety
/// As for [`by_one_limb`].
unsafe extern "sysv64" fn two_triangles<const REST: usize>(out: u64, a: u64) {
    let (len, offset) = (STRIP + 1 + REST, 8 * STRIP as u64);
    // SAFETY: the triangles fill all of `out` but its first and last limbs, and read just `a`.
    let (adx, out, a) = unsafe {
        strip::<STRIP, false, true>(out + 8, a + 8, len as u64 - 1, a);
        strip::<REST, true, true>(out + 2 * offset + 8, a + offset + 8, REST as u64, a + offset);
        let out = std::slice::from_raw_parts_mut(with_exposed_provenance_mut(out as usize), 2 * len);
        (Adx::assumed(), out, std::slice::from_raw_parts(with_exposed_provenance(a as usize), len))
    };
    (out[0], out[2 * len - 1]) = (0, 0);
    adx.double_and_add_squares(out, a);
}

impl Adx {
    /// out = a · b, where each operand has 1 to [`MAX_LEN`] limbs. One slice twice is squared.
    #[inline(always)]
    pub fn mul_fixed(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert!(a.len().wrapping_sub(1) | b.len().wrapping_sub(1) < MAX_LEN && out.len() == a.len() + b.len());
        // SAFETY: `self` proves that the CPU has the instructions, and the lengths have just been checked.
        unsafe { run(out, a, b) }
    }
}
