//! The bases that outlive a call: the engine's own primes, and the last few primes of callers.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::crt::{Basis, MAX_PRIMES};
use crate::error::Result;
use crate::modular::WordModulus;
use crate::primes::{ENGINE_PRIMES, is_prime};
use crate::simd::{Backend, Cpu, LaneWord};
use crate::transform::Transform;

/// Twiddles kept for each prime and direction. Past them, deriving costs less than the cache misses would.
const TABLE_LEN: usize = 1 << 14;
const RECENT_PRIMES: usize = 4;

fn transform<W: LaneWord>(cpu: Cpu, prime: u64) -> Result<Arc<Transform<W>>> {
    let (modulus, log_order) = (WordModulus::nonzero(prime), (prime - 1).trailing_zeros());
    // Any root of the greatest order gives the same products, and a non-square yields one without factoring.
    let non_square = (2..prime).find(|&x| modulus.pow(x, prime / 2) != 1).expect("an odd prime has non-squares");
    let root = modulus.pow(non_square, prime >> log_order);
    Ok(Arc::new(Transform::new(cpu, modulus, root, log_order, TABLE_LEN)?))
}

/// The first `count` engine primes.
pub(crate) fn engine_basis(cpu: Cpu, count: usize) -> Result<Arc<Basis<u64>>> {
    type Slots = [OnceLock<Arc<Basis<u64>>>; MAX_PRIMES];
    static BASES: [Slots; Backend::ALL.len()] = [const { [const { OnceLock::new() }; MAX_PRIMES] }; Backend::ALL.len()];
    let slot = &BASES[cpu.backend() as usize][count - 1];
    if let Some(basis) = slot.get() {
        return Ok(basis.clone());
    }
    // Built outside the lock, so that no thread ever waits on another's work.
    let mut transforms = if count > 1 { engine_basis(cpu, count - 1)?.transforms().to_vec() } else { Vec::new() };
    transforms.push(transform(cpu, ENGINE_PRIMES[count - 1])?);
    let basis = Arc::new(Basis::new(transforms));
    Ok(slot.get_or_init(|| basis).clone())
}

/// The modulus alone, if it is a prime that fits `W` and has a root of unity of `order`, a power of two above 1.
pub(crate) fn prime_basis<W: LaneWord>(cpu: Cpu, modulus: u64, order: u64) -> Result<Option<Arc<Basis<W>>>> {
    type Entry = (Backend, u64, Arc<dyn Any + Send + Sync>);
    static RECENT: Mutex<Vec<Entry>> = Mutex::new(Vec::new());
    let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);

    if modulus % order != 1 || W::truncate(modulus).into() != modulus {
        return Ok(None);
    }
    let key = (cpu.backend(), modulus);
    let known =
        recent().iter().filter(|entry| (entry.0, entry.1) == key).find_map(|entry| entry.2.clone().downcast().ok());
    if known.is_some() || !is_prime(modulus) {
        return Ok(known);
    }
    let basis = Arc::new(Basis::new(vec![transform(cpu, modulus)?]));
    let mut recent = recent();
    recent.insert(0, (key.0, key.1, basis.clone()));
    recent.truncate(RECENT_PRIMES);
    Ok(Some(basis))
}
