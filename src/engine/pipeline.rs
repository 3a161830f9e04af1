//! The six steps of a product: pack, forward transform, pointwise product, inverse transform, CRT and unpack.
//!
//! Steps 2 to 4 are one walk over the tree of the transform, so that each block is finished while it is in cache.
//! Steps 5 and 6 take turns on tiles, for the same reason.

use super::layout::{Layout, Operands, PrimeRows};
use super::log::{Recorder, Setup, Stage};
use super::pack::pack;
use super::recipe::Recipe;
use super::source::{Fetch, Source};
use super::spectrum::{Factor, Spectrum};
use super::unpack::{Output, Unpack, in_runs, take};
use super::width::Width;
use crate::crt::{Basis, ResidueRows};
use crate::error::Result;
use crate::threads::Threads;
use crate::transform::{Part, Task, Transform};

/// The fewest coefficients that a thread unpacks.
const UNPACK_TASK: usize = 1 << 13;

/// A recipe, ready to run in lanes of `W`.
pub(super) struct Pipeline<'a, W> {
    pub recipe: &'a Recipe,
    pub basis: &'a Basis<W>,
    pub threads: Threads,
    recorder: Recorder,
}

/// One part of one prime's transform, and the memory that it works in.
pub(super) struct Workplace<'a, W> {
    pub transform: &'a Transform<W>,
    /// The index of the prime.
    pub k: usize,
    pub part: Part,
    /// Where the part begins among the prime's samples.
    pub offset: usize,
    pub data: &'a mut [W],
    /// Room for the second operand, if there is one.
    spare: &'a mut [W],
}

/// What the rows hold once every part is done.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Samples,
    /// The coefficients of a product, so the two halves of each row must be merged.
    Coefficients,
}

impl<'a, W: Width> Pipeline<'a, W> {
    pub fn new(recipe: &'a Recipe, basis: &'a Basis<W>) -> Self {
        Self { recipe, basis, threads: recipe.threads(), recorder: Recorder::current() }
    }

    /// All six steps. Returns what the last coefficient carries.
    pub fn product<U: Unpack>(&self, a: &dyn Source, b: Factor, output: Output<U>) -> Result<U::Carry> {
        self.unpack(&self.residues(a, b)?, output)
    }

    /// Steps 1 to 4: the coefficients of a·b modulo each prime.
    fn residues(&self, a: &dyn Source, b: Factor) -> Result<PrimeRows<W>> {
        let (operands, longest) = match b {
            Factor::Source(b) => (Operands::Two, a.len().max(b.len())),
            Factor::Same | Factor::Kept(_) => (Operands::One, a.len()),
        };
        self.for_each_part(operands, longest, Outcome::Coefficients, |place| {
            let Workplace { transform, k, part, offset, data, spare } = place;
            let (loaded, task) = match b {
                Factor::Same => (self.pack(transform, part, [(a, data)]), Task::Square),
                Factor::Source(b) => (self.pack(transform, part, [(a, data), (b, spare)]), Task::Multiply(spare)),
                Factor::Kept(b) => (
                    self.pack(transform, part, [(a, data)]),
                    Task::MultiplySamples(&b.samples(self.recipe, k)[offset..]),
                ),
            };
            self.timed_transform(|| transform.run_truncated(data, task, part, loaded, self.threads));
        })
    }

    /// Steps 1 and 2 alone, for an operand that is kept. One that is longer than the shape wraps around.
    pub fn spectrum(&self, source: &dyn Source) -> Result<Spectrum> {
        let rows = self.for_each_part(Operands::One, source.len(), Outcome::Samples, |place| {
            let Workplace { transform, part, data, .. } = place;
            let loaded = self.pack(transform, part, [(source, data)]);
            self.timed_transform(|| transform.run_truncated(data, Task::Forward, part, loaded, self.threads));
        })?;
        Ok(Spectrum { rows: W::erase(rows), recipe: self.recipe.clone(), coefficients: source.len() })
    }

    /// Step 1. Operands of one plane that fit the part get their first forward pass on the way in, so it returns the
    /// size of the nodes that it leaves.
    fn pack<const N: usize>(&self, transform: &Transform<W>, part: Part, jobs: [(&dyn Source, &mut [W]); N]) -> usize {
        let (cpu, prime, threads) = (self.recipe.cpu, transform.prime(), self.threads);
        let loads = jobs.iter().all(|(source, _)| source.planes() == 1 && transform.can_load(source.len(), part));
        for (source, out) in jobs {
            let fetch = |start, run: &mut [W]| W::fetch(source, Fetch { cpu, prime, plane: 0, start }, run);
            self.recorder.time(Stage::Pack, || match W::in_memory(source) {
                Some(words) if loads => transform.load(out, part, words, threads),
                None if loads => transform.load_fetched(out, part, source.len(), &fetch, threads),
                _ => pack(cpu, transform, source, part, out, threads),
            });
        }
        if loads { part.size / 8 } else { part.size }
    }

    /// Steps 5 and 6. Returns what the last coefficient carries.
    pub fn unpack<U: Unpack>(&self, rows: &PrimeRows<W>, output: Output<U>) -> Result<U::Carry> {
        let (Layout { shape, stride, .. }, signed) = (rows.layout, self.recipe.primes.signed());
        assert!(output.wanted.end <= shape.used());
        let residues = ResidueRows { words: &rows.words, stride, len: shape.len(), signed };
        let run = |Output { wanted, unpack, mut items }: Output<U>| {
            let mut carry = U::Carry::default();
            self.basis.digits(residues, wanted, |digits| {
                W::put(unpack, digits, take(unpack, &mut items, digits.count()), &mut carry);
            });
            Ok(carry)
        };
        let size = if self.threads.several() { UNPACK_TASK } else { output.wanted.len() };
        self.recorder.time(Stage::Unpack, || in_runs(output, size, self.threads, &run))
    }

    /// Runs some of steps 2 to 4, and records their time if a report is being made.
    pub fn timed_transform(&self, work: impl FnOnce()) {
        self.recorder.time(Stage::Transform, work);
    }

    /// Allocates the rows, and calls `step` on each part of each prime's transform. `longest` is the length of the
    /// longest operand that `step` packs.
    pub fn for_each_part(
        &self,
        operands: Operands,
        longest: usize,
        outcome: Outcome,
        step: impl Fn(Workplace<W>) + Sync,
    ) -> Result<PrimeRows<W>> {
        let (primes, shape, threads) = (self.basis.primes(), self.recipe.shape(), self.threads);
        let (layout, (left, right)) = (Layout::new(primes.len(), shape, operands, threads), shape.parts::<W>(longest));
        let bytes = layout.words() * size_of::<W>() as u64;
        self.recorder.note(|| Setup { primes: primes.to_vec(), shape, threads: threads.count(), bytes });

        let one_prime = |k: usize, row: &mut [W], spare: &mut [W]| {
            let transform = &*self.basis.transforms()[k];
            let one_part = |part: Part, offset, data: &mut [W], spare: &mut [W]| {
                let (data, spare) = (&mut data[..part.size], spare.get_mut(..part.size).unwrap_or_default());
                step(Workplace { transform, k, part, offset, data, spare });
            };
            let Some(right) = right else { return one_part(left, 0, row, spare) };
            let (low, high) = row.split_at_mut(left.size);
            if layout.across_primes.several() {
                let (low_spare, high_spare) = spare.split_at_mut(spare.len() / 2);
                threads.join(|| one_part(left, 0, low, low_spare), || one_part(right, left.size, high, high_spare));
            } else {
                one_part(left, 0, low, spare);
                one_part(right, left.size, high, spare);
            }
            if outcome == Outcome::Coefficients {
                self.timed_transform(|| transform.merge_halves(row, shape, threads));
            }
        };
        let mut rows = PrimeRows::new(layout)?;
        threads.enter(|| rows.for_each_prime(one_prime));
        Ok(rows)
    }
}
