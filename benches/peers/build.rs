//! Sends GMP's questions about the CPU to `src/gmp_cpu.rs`.

fn main() {
    if ["CARGO_CFG_TARGET_ARCH", "CARGO_CFG_TARGET_OS"].map(|key| std::env::var(key).unwrap()) == ["x86_64", "linux"] {
        println!("cargo::rustc-link-arg=-Wl,--wrap=__gmpn_cpuid");
    }
}
