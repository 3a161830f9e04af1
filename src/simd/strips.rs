//! The schoolbook product in strips up to eight limbs wide, on `mulx`, `adcx` and `adox`.
//!
//! A strip multiplies a few limbs by each limb of a long operand in turn, which makes one row. The unfinished limbs of
//! the product form a window in registers, which slides up by one limb in each row. So a row of eight limb products
//! stores one limb, and its two carry chains overlap with those of the next row.
//!
//! That takes all fifteen registers, which only a naked function may have:
//!
//! | register | holds |
//! | --- | --- |
//! | `r8` to `r15` | the window, lowest limb first |
//! | `rcx` | the address of the short operand |
//! | `rsi`, `rdi`, `rbp` | the addresses of the long operand and the product, and the row's index from those |
//! | `rdx`, `rbx`, `rax` | the row's factor, its finished limb, and the low half of one limb product |

use std::arch::{asm, naked_asm};

use super::adx::Adx;
use super::chains::address;
use super::plain::STRIP;

/// Repeats code for each limb of a window of `$width`. In the code, `\i` is the limb's index, `\limb` its register, and
/// `\below` the register of the limb before it, or of the finished limb.
macro_rules! each_limb {
    ($width:literal, $($line:expr),*) => {
        concat!(
            ".macro proth_limb i, below, limb\n .if \\i < ", $width, "\n", $($line, "\n",)* ".endif\n .endm\n",
            "proth_limb 0, rbx, r8\n proth_limb 1, r8, r9\n proth_limb 2, r9, r10\n proth_limb 3, r10, r11\n",
            "proth_limb 4, r11, r12\n proth_limb 5, r12, r13\n proth_limb 6, r13, r14\n proth_limb 7, r14, r15\n",
            ".purgem proth_limb\n",
        )
    };
}

/// The row that fills an empty window. `$at` is its offset in bytes from `rsi` and `rdi`.
macro_rules! first_row {
    ($width:literal, $at:literal) => {
        concat!(
            "mov rdx, [rsi + ",
            $at,
            "]\n",
            ".if {add}\n mulx r8, rbx, [rcx]\n add rbx, [rdi + ",
            $at,
            "]\n",
            ".else\n xor eax, eax\n mulx r8, rbx, [rcx]\n .endif\n",
            "mov [rdi + ",
            $at,
            "], rbx\n",
            each_limb!(
                $width,
                r".if \i > 0",
                r"mulx \limb, rax, [rcx + 8*\i]",
                r"adc \below, rax",
                ".endif",
                concat!(r".if \i + 1 == ", $width),
                r"adc \limb, 0",
                ".endif"
            ),
        )
    };
}

/// Any later row. The high halves of its products take the places of the limbs that slide down.
macro_rules! row {
    ($width:literal, $at:literal) => {
        concat!(
            concat!("xor eax, eax\n mov rdx, [rsi + ", $at, "]\n mov rbx, r8\n"),
            concat!(".if {add}\n adox rbx, [rdi + ", $at, "]\n .endif\n"),
            row!(@products $width),
            concat!("mov [rdi + ", $at, "], rbx\n"),
        )
    };
    (@products $width:literal) => {
        each_limb!(
            $width,
            r".if \i > 0",
            r"adox \below, \limb",
            ".endif",
            r"mulx \limb, rax, [rcx + 8*\i]",
            r"adcx \below, rax",
            concat!(r".if \i + 1 == ", $width),
            "mov eax, 0",
            r"adox \limb, rax",
            r"adc \limb, rax",
            ".endif"
        )
    };
}

/// The first `{width}` rows of a triangle, each a limb wider than the last.
macro_rules! widening_rows {
    () => {
        concat!(first_row!("1", "0"), widening_rows!("2" "8" r9, "3" "16" r10, "4" "24" r11, "5" "32" r12, "6" "40" r13, "7" "48" r14, "8" "56" r15))
    };
    ($($width:literal $at:literal $top:ident),*) => {
        concat!($(".if ", $width, " <= {width}\n xor ", stringify!($top), ", ", stringify!($top), "\n", row!($width, $at), ".endif\n",)*)
    };
}

/// Runs code between saving and restoring `rbx` and the window's share of the caller's registers, and returns.
macro_rules! function {
    ($($line:expr),* $(,)?) => {
        concat!(
            "push rbx\n .irp n, 12, 13, 14, 15\n .if \\n < 8 + {width}\n push r\\n\n .endif\n .endr\n",
            $($line, "\n",)*
            ".irp n, 15, 14, 13, 12\n .if \\n < 8 + {width}\n pop r\\n\n .endif\n .endr\n pop rbx\n ret",
        )
    };
}

/// Takes the addresses of the product and the long operand, the number of rows, and the address of the short operand.
type Kernel = unsafe extern "sysv64" fn(u64, u64, u64, u64);

/// Writes `rows + WIDTH` limbs at `out`, and if `ADD`, adds in the first `rows` that were there. If `TRIANGLE`, row i
/// takes just the first i + 1 limbs of `short`.
///
/// # Safety
/// The CPU has the instructions, and the addresses are valid for their lengths. There is a row, and a triangle has at
/// least `WIDTH`.
#[unsafe(naked)]
unsafe extern "sysv64" fn strip<const WIDTH: usize, const ADD: bool, const TRIANGLE: bool>(
    out: u64,
    long: u64,
    rows: u64,
    short: u64,
) {
    naked_asm!(
        function!(
            "push rbp",
            "mov rbp, rdx",
            ".if {triangle}",
            widening_rows!(),
            ".else",
            first_row!("{width}", "0"),
            ".endif",
            // The index runs up to zero from minus the number of rows left.
            "lea rsi, [rsi + 8*rbp]",
            "lea rdi, [rdi + 8*rbp]",
            "neg rbp",
            "add rbp, {rows_done}",
            "jz 3f",
            "2:",
            row!("{width}", "8*rbp"),
            "inc rbp",
            "jnz 2b",
            "3:",
            each_limb!("{width}", r"mov [rdi + 8*\i], \limb"),
            "pop rbp",
        ),
        width = const WIDTH,
        add = const ADD as u8,
        triangle = const TRIANGLE as u8,
        rows_done = const if TRIANGLE { WIDTH } else { 1 },
    )
}

/// Writes the square of the `WIDTH + 1` limbs at `a`, in straight-line code.
///
/// # Safety
/// The CPU has the instructions, and the addresses are valid for their lengths.
#[unsafe(naked)]
unsafe extern "sysv64" fn square<const WIDTH: usize>(out: u64, a: u64) {
    naked_asm!(
        function!(
            "mov rcx, rsi",
            "add rsi, 8",
            "add rdi, 8",
            widening_rows!(),
            // The carry flag doubles the triangle, whose upper half is still in the window. The overflow flag adds the
            // squares of the limbs, whose halves alternate.
            "xor eax, eax",
            "mov rdx, [rcx]",
            "mulx rbx, rax, rdx",
            "mov [rdi - 8], rax",
            each_limb!("{width}", r"mov rsi, [rdi + 8*\i]", add_diagonal!(r"\i", "rsi")),
            each_limb!("{width}", add_diagonal!(r"({width} + \i)", r"\limb")),
            "mov eax, 0",
            "adox rbx, rax",
            "adc rbx, rax",
            "mov [rdi + 16*{width}], rbx",
        ),
        width = const WIDTH,
        add = const 0,
    )
}

/// Finishes limb `$index` + 1 of a square, whose share of the triangle is in the register `$limb`.
macro_rules! add_diagonal {
    ($index:literal, $limb:literal) => {
        concat!(
            "adcx ",
            $limb,
            ", ",
            $limb,
            "\n",
            ".if ",
            $index,
            " & 1\n mov rdx, [rcx + 4*",
            $index,
            " + 4]\n mulx rbx, rax, rdx\n adox ",
            $limb,
            ", rax\n",
            ".else\n adox ",
            $limb,
            ", rbx\n .endif\n",
            "mov [rdi + 8*",
            $index,
            "], ",
            $limb,
        )
    };
}

use add_diagonal;

/// The kernels of one kind, by width.
macro_rules! by_width {
    ($kernel:ident $(, $choice:ident)*) => {
        [
            $kernel::<1 $(, $choice)*>, $kernel::<2 $(, $choice)*>, $kernel::<3 $(, $choice)*>, $kernel::<4 $(, $choice)*>,
            $kernel::<5 $(, $choice)*>, $kernel::<6 $(, $choice)*>, $kernel::<7 $(, $choice)*>, $kernel::<8 $(, $choice)*>,
        ]
    };
}

pub(super) use {by_width, each_limb, function, row};

impl Adx {
    /// As [`plain::strip`](super::plain::strip).
    #[inline(always)]
    pub fn strip<const ADD: bool>(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        self.run_strip::<ADD, false>(out, long, short);
    }

    /// As [`plain::triangle`](super::plain::triangle).
    #[inline(always)]
    pub fn triangle<const ADD: bool>(self, out: &mut [u64], a: &[u64]) {
        self.run_strip::<ADD, true>(out, &a[1..], &a[..STRIP.min(a.len() - 1)]);
    }

    #[inline(always)]
    fn run_strip<const ADD: bool, const TRIANGLE: bool>(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        let kernels: &[Kernel; STRIP] = const { &by_width!(strip, ADD, TRIANGLE) };
        assert!(out.len() == long.len() + short.len() && long.len() >= if TRIANGLE { short.len() } else { 1 });
        let (out, rows) = (address(out.as_mut_ptr()), long.len() as u64);
        // SAFETY: `self` proves that the CPU has the instructions, and the lengths have just been checked.
        unsafe { kernels[short.len() - 1](out, address(long.as_ptr()), rows, address(short.as_ptr())) }
    }

    /// As [`plain::short_square`](super::plain::short_square).
    #[inline(always)]
    pub fn short_square(self, out: &mut [u64], a: &[u64]) {
        static KERNELS: [unsafe extern "sysv64" fn(u64, u64); STRIP] = by_width!(square);
        assert!(out.len() == 2 * a.len());
        // SAFETY: `self` proves that the CPU has the instructions, and the kernel is the one for these lengths.
        unsafe { KERNELS[a.len() - 2](address(out.as_mut_ptr()), address(a.as_ptr())) }
    }

    /// As [`plain::double_and_add_squares`](super::plain::double_and_add_squares).
    #[inline(always)]
    pub fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        assert!(out.len() == 2 * a.len() && !a.is_empty());
        // SAFETY: `self` proves that the CPU has the instructions. The index runs over `out` from its end, two limbs at a
        // time, and half as fast over `a`. `lea` and `jrcxz` leave both flags alone.
        unsafe {
            asm!(
                "xor edx, edx",
                "2:",
                "mov rdx, [{a} + 4*rcx]",
                "mulx {high}, rdx, rdx",
                "mov {limb}, [{out} + 8*rcx]",
                "adcx {limb}, {limb}",
                "adox {limb}, rdx",
                "mov [{out} + 8*rcx], {limb}",
                "mov {limb}, [{out} + 8*rcx + 8]",
                "adcx {limb}, {limb}",
                "adox {limb}, {high}",
                "mov [{out} + 8*rcx + 8], {limb}",
                "lea rcx, [rcx + 2]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                out = in(reg) address(out.as_mut_ptr_range().end),
                a = in(reg) address(a.as_ptr_range().end),
                high = out(reg) _,
                limb = out(reg) _,
                inout("rcx") -(out.len() as i64) => _,
                out("rdx") _,
                options(nostack),
            );
        }
    }
}
