//! Runs a recipe: in one product, or in segments against a short operand that is transformed once (overlap-save).

use std::ops::Range;
use std::sync::Arc;

use super::pack::{Source, Window};
use super::pipeline::{Factor, Pipeline};
use super::recipe::{Recipe, segment_count, segment_len};
use super::unpack::{Unpack, in_runs};
use crate::crt::Basis;
use crate::error::Result;
use crate::simd::{Cpu, LaneWord};
use crate::threads::Threads;

/// Unpacks the coefficients `wanted` of a ∗ b, by a recipe made for those arguments.
pub(crate) fn convolve<W: LaneWord, U: Unpack<W>>(
    cpu: Cpu,
    (recipe, basis): (Recipe, Arc<Basis<W>>),
    (a, b): (&dyn Source<W>, Factor<W>),
    wanted: Range<usize>,
    unpack: &U,
    out: &mut [U::Item],
) -> Result<U::Carry> {
    let pipeline = Pipeline::new(cpu, basis, recipe.shape);
    if !recipe.segmented {
        return pipeline.product(a, b)?.unpack(wanted, unpack, out);
    }
    let (long, short, taps) = match b {
        Factor::Kept(kept) => (a, b, kept.coefficients()),
        Factor::Source(short) if short.len() <= a.len() => (a, b, short.len()),
        Factor::Source(long) => (long, Factor::Source(a), a.len()),
        Factor::Same => (a, Factor::Source(a), a.len()),
    };
    if segment_count(recipe.shape.len(), taps, wanted.len()) == 1 {
        return segment(&pipeline, long, (short, taps), wanted, unpack, out);
    }
    let spectrum = if let Factor::Source(short) = short { Some(pipeline.spectrum(short)?) } else { None };
    let short = spectrum.as_ref().map_or(short, Factor::Kept);
    let (size, threads) = (segment_len(recipe.shape.len(), taps), Threads::for_job(recipe.primes * wanted.len()));
    in_runs(unpack, wanted, size, out, threads, &|wanted, out| {
        segment(&pipeline, long, (short, taps), wanted, unpack, out)
    })
}

/// The coefficients `wanted` depend on a window of `a` that begins `taps` − 1 earlier. In a cyclic product with that
/// window, only those first `taps` − 1 coefficients are spoilt by wrapping.
fn segment<W: LaneWord, U: Unpack<W>>(
    pipeline: &Pipeline<W>,
    a: &dyn Source<W>,
    (b, taps): (Factor<W>, usize),
    wanted: Range<usize>,
    unpack: &U,
    out: &mut [U::Item],
) -> Result<U::Carry> {
    let start = wanted.start.saturating_sub(taps - 1);
    let window = Window(a, start..wanted.end.min(a.len()));
    pipeline.product(&window, b)?.unpack(wanted.start - start..wanted.end - start, unpack, out)
}
