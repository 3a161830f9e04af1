//! The product by number-theoretic transforms: the engine's convolution of two rows of chunks, with carries.

use super::chunks::{Chunks, ToLimbs};
use crate::engine::{self, Factor, Recipe, Source, Unpack, engine_basis};
use crate::error::Result;
use crate::simd::Cpu;

/// out = a · b, where neither is empty. If they are the same slice, it is transformed once.
pub(super) fn mul(cpu: Cpu, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (recipe, width) = Recipe::for_integers(a.len(), b.len())?;
    mul_by(cpu, recipe, width, out, a, b)
}

pub(super) fn mul_by(cpu: Cpu, recipe: Recipe, width: u32, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let same = std::ptr::eq(a, b);
    let (a, b, unpack) = (Chunks { limbs: a, width }, Chunks { limbs: b, width }, ToLimbs { cpu, width });
    let (count, basis) = (a.len() + b.len() - 1, engine_basis(cpu, recipe.primes)?);
    let factor = if same { Factor::Same } else { Factor::Source(&b) };
    let (finished, top) = out.split_at_mut(unpack.items(count).min(out.len()));
    let pending = engine::convolve(cpu, (recipe, basis), (&a, factor), 0..count, &unpack, finished)?;
    top.copy_from_slice(&pending[..top.len()]);
    Ok(())
}
