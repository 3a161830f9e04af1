//! The choice of a back end, at run time, and of its lanes for a prime.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::neon::{Neon, Quad};
#[cfg(target_arch = "x86_64")]
use super::{adx::Adx, avx2::Avx2, avx2::Ymm, avx512::Avx512, avx512::Zmm, base52, ifma, ifma::Ifma};
use super::{integer::Integer, lanes::Lanes, portable::Scalar, vectors::IntegerVectors};
use crate::error::{Error, Result};
use crate::modular::Modulus;

/// A family of vector instructions. Every back end gives the same bits; only the speed differs.
///
/// The fastest that the CPU can run is chosen at run time, unless the environment variable `PROTH_BACKEND` names
/// another. `Display` and `FromStr` use those names: `portable`, `avx2`, `avx512` and `neon`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain words, on any CPU.
    Portable,
    /// x86-64 with AVX2, FMA and BMI2.
    Avx2,
    /// x86-64 with AVX-512, IFMA and VBMI included.
    Avx512,
    /// AArch64.
    Neon,
}

impl Backend {
    /// Slowest first.
    pub(crate) const ALL: [Self; 4] = [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512];

    /// The back end in use. `PROTH_BACKEND` is read once, on first use, and an empty value counts as none.
    ///
    /// # Errors
    /// [`Error::UnknownBackend`] or [`Error::UnsupportedBackend`] if `PROTH_BACKEND` names nothing that this CPU can
    /// run. Every other call then uses the detected back end.
    ///
    /// ```
    /// println!("running on {}", proth::Backend::current()?);
    /// # Ok::<(), proth::Error>(())
    /// ```
    pub fn current() -> Result<Self> {
        let (cpu, error) = choice();
        error.clone().map_or(Ok(cpu.backend()), Err)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|backend| backend.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::UnknownBackend { name: name.chars().take(40).collect() })
    }
}

#[inline]
fn choice() -> &'static (Cpu, Option<Error>) {
    static CHOICE: OnceLock<(Cpu, Option<Error>)> = OnceLock::new();
    CHOICE.get_or_init(|| choose(&std::env::var_os("PROTH_BACKEND").unwrap_or_default().to_string_lossy()))
}

fn choose(name: &str) -> (Cpu, Option<Error>) {
    let detected = Backend::ALL.into_iter().rev().find_map(Cpu::new).unwrap_or(Cpu::Portable);
    if name.is_empty() {
        return (detected, None);
    }
    let unsupported =
        |backend: Backend| Error::UnsupportedBackend { name: backend.name(), detected: detected.backend().name() };
    match name.parse().and_then(|backend| Cpu::new(backend).ok_or(unsupported(backend))) {
        Ok(cpu) => (cpu, None),
        Err(error) => (detected, Some(error)),
    }
}

/// A back end, with the proof that this CPU can run it.
#[derive(Clone, Copy, Debug)]
pub enum Cpu {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(Neon),
}

impl Cpu {
    fn new(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Portable => Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Backend::Neon => Neon::detect().map(Self::Neon),
            _ => None,
        }
    }

    #[inline]
    pub fn current() -> Self {
        choice().0
    }

    /// Every back end that this CPU can run. It says, past the test harness's capture, which ones are skipped.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        static SAID: std::sync::Once = std::sync::Once::new();
        SAID.call_once(|| {
            for backend in Backend::ALL.into_iter().filter(|&backend| Self::new(backend).is_none()) {
                use std::io::Write;
                writeln!(std::io::stderr(), "skipped: this CPU cannot run the {backend} back end").unwrap();
            }
        });
        Backend::ALL.into_iter().filter_map(Self::new)
    }

    #[inline]
    pub fn backend(self) -> Backend {
        match self {
            Self::Portable => Backend::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Backend::Avx512,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(_) => Backend::Neon,
        }
    }

    /// Runs plain code, which must be `#[inline(always)]`, with the compiler free to use this back end's instructions.
    #[inline(always)]
    pub fn enter<R>(self, pass: impl FnOnce() -> R) -> R {
        match self {
            Self::Portable => pass(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) => cpu.enter(pass),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) => cpu.enter(pass),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(cpu) => cpu.enter(pass),
        }
    }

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

/// Something to be made from lanes whose type is only known at run time.
pub trait LanesUser<W> {
    type Output;
    fn with<L: Lanes<Word = W>>(self, lanes: L) -> Self::Output;
}

/// The word of a lane: `u32` or `u64`.
pub trait LaneWord: bytemuck::Pod + Ord + Default + Into<u64> + fmt::Debug + fmt::Display + Send + Sync {
    const BITS: u32;

    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;

    /// Hands `user` the fastest lanes that `cpu` has for an odd prime that fits the word.
    fn with_lanes<U: LanesUser<Self>>(cpu: Cpu, prime: Modulus, user: U) -> U::Output;
}

impl LaneWord for u32 {
    const BITS: u32 = 32;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value as u32
    }

    fn with_lanes<U: LanesUser<u32>>(cpu: Cpu, prime: Modulus, user: U) -> U::Output {
        fn on<V: IntegerVectors<Word = u32>, U: LanesUser<u32>>(v: V, prime: Modulus, user: U) -> U::Output {
            match (prime.get() as u32).leading_zeros() {
                0 => user.with(Integer::<V, 0>::new(v, prime)),
                1 => user.with(Integer::<V, 1>::new(v, prime)),
                _ => user.with(Integer::<V, 2>::new(v, prime)),
            }
        }
        match cpu {
            Cpu::Portable => on(Scalar::default(), prime, user),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(cpu) => on(Ymm::<u32>::new(cpu), prime, user),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx512(cpu) => on(Zmm::<u32>::new(cpu), prime, user),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Cpu::Neon(cpu) => on(Quad::<u32>::new(cpu), prime, user),
        }
    }
}

impl LaneWord for u64 {
    const BITS: u32 = 64;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value
    }

    fn with_lanes<U: LanesUser<u64>>(cpu: Cpu, prime: Modulus, user: U) -> U::Output {
        fn on<V: IntegerVectors<Word = u64>, U: LanesUser<u64>>(v: V, prime: Modulus, user: U) -> U::Output {
            match prime.get().leading_zeros() {
                0 | 1 => user.with(Integer::<V, 0>::new(v, prime)),
                _ => user.with(Integer::<V, 2>::new(v, prime)),
            }
        }
        match cpu {
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx512(cpu) if ifma::PRIMES.contains(&prime.get()) => user.with(Ifma::new(Zmm::new(cpu), prime)),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx512(cpu) => on(Zmm::<u64>::new(cpu), prime, user),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(cpu) if super::float::PRIMES.contains(&prime.get()) => {
                user.with(super::float::Float::new(Ymm::new(cpu), prime))
            }
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(cpu) => on(Ymm::<u64>::new(cpu), prime, user),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Cpu::Neon(cpu) if super::float::PRIMES.contains(&prime.get()) => {
                user.with(super::float::Float::new(Quad::new(cpu), prime))
            }
            _ => on(Scalar::default(), prime, user),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_chooses_its_back_end_or_gives_an_error_and_the_best() {
        let best = Cpu::all().last().unwrap().backend();
        let chosen = |name| (choose(name).0.backend(), choose(name).1);
        assert_eq!(chosen(""), (best, None));
        // `scripts/emulate` names the back end that it means to test, so that a failed detection cannot pass.
        if let Ok(expected) = std::env::var("PROTH_TEST_BEST_BACKEND") {
            assert_eq!(best.name(), expected);
        }
        assert_eq!(chosen("sse9"), (best, Some(Error::UnknownBackend { name: "sse9".into() })));
        for backend in Backend::ALL {
            let unsupported = Error::UnsupportedBackend { name: backend.name(), detected: best.name() };
            let expected = if Cpu::new(backend).is_some() { (backend, None) } else { (best, Some(unsupported)) };
            assert_eq!(chosen(backend.name()), expected);
        }
    }
}
