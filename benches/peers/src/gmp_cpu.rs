//! Keeps GMP at its best on CPUs that are newer than it is.
//!
//! GMP 6.3 picks its assembly by the CPU's family and model, and silently takes the generic code for one that it does not
//! list, such as Zen 5 or Ice Lake. Here such a CPU answers as the newest of its maker's that GMP knows.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use std::arch::x86_64::{__cpuid, __cpuid_count};

/// The leaf of `cpuid` that gives the family and the model, and its answers on two CPUs.
const SIGNATURE: i32 = 1;
const ZEN_3: i64 = 0x00A0_0F11;
const SKYLAKE: i64 = 0x0005_06E3;

/// BMI2, ADX and CLFLUSHOPT, in leaf 7. Zen and Skylake were the first to have all three.
const MODERN: u32 = 1 << 8 | 1 << 19 | 1 << 23;

unsafe extern "C" {
    fn __real___gmpn_cpuid(registers: *mut u8, leaf: i32) -> i64;
}

/// The linker puts this in the place of GMP's `cpuid`, which returns EAX and writes the other registers.
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___gmpn_cpuid(registers: *mut u8, leaf: i32) -> i64 {
    // SAFETY: these are GMP's own arguments.
    let answer = unsafe { __real___gmpn_cpuid(registers, leaf) };
    let maker = __cpuid(0);
    if leaf != SIGNATURE || maker.eax < 7 || __cpuid_count(7, 0).ebx & MODERN != MODERN {
        return answer;
    }
    match &maker.ebx.to_le_bytes() {
        b"Auth" => ZEN_3,
        b"Genu" => SKYLAKE,
        _ => answer,
    }
}
