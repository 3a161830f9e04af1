//! The six steps, for one shape and one basis.

use std::ops::Range;
use std::sync::Arc;

use super::log::{Recorder, Setup, Stage};
use super::pack::{Source, pack};
use super::unpack::{Unpack, in_runs, take};
use crate::crt::Basis;
use crate::error::Result;
use crate::scratch::Scratch;
use crate::simd::{Cpu, LaneWord};
use crate::threads::Threads;
use crate::transform::{Part, Shape, Task, Transform};

/// Up to this length, threads also take different primes and halves, each with its own second operand. Longer
/// transforms go one at a time, which saves memory, and have work enough inside.
const SIDE_BY_SIDE_UP_TO: usize = 1 << 19;
/// The least that a thread unpacks, or multiplies pointwise.
const TASK: usize = 1 << 13;
/// Rows of this length are worth a page of padding.
const MID_PAGE_FROM: usize = 1 << 12;

/// The second operand of a product.
#[derive(Clone, Copy)]
pub(crate) enum Factor<'a, W> {
    /// The first operand again.
    Same,
    Source(&'a dyn Source<W>),
    Kept(&'a Spectrum<W>),
}

/// An operand's samples for every prime, kept for many products. It also serves fewer engine primes, and a
/// shorter cyclic or truncated shape, where it stands for the operand's remainder.
pub(crate) struct Spectrum<W> {
    rows: Rows<W>,
    basis: Arc<Basis<W>>,
    coefficients: usize,
}

impl<W> Spectrum<W> {
    pub fn shape(&self) -> Shape {
        self.rows.shape
    }

    pub fn basis(&self) -> &Arc<Basis<W>> {
        &self.basis
    }

    /// The length of the operand.
    pub fn coefficients(&self) -> usize {
        self.coefficients
    }
}

/// A row of words for each prime.
struct Rows<W> {
    words: Scratch<W>,
    shape: Shape,
    stride: usize,
}

/// The residues of a product's coefficients.
pub(crate) struct Product<'a, W> {
    rows: Rows<W>,
    pipeline: &'a Pipeline<W>,
}

/// Products in one ring. The caller answers for the primes: see [`Bound`](super::Bound).
pub(crate) struct Pipeline<W> {
    cpu: Cpu,
    basis: Arc<Basis<W>>,
    shape: Shape,
    threads: Threads,
    recorder: Recorder,
}

impl<W: LaneWord> Pipeline<W> {
    pub fn new(cpu: Cpu, basis: Arc<Basis<W>>, shape: Shape) -> Self {
        let threads = Threads::for_job(basis.primes().len() * shape.used());
        let pipeline = Self { cpu, basis, shape, threads, recorder: Recorder::current() };
        let primes = pipeline.basis.primes();
        pipeline.recorder.note(|| Setup::new::<W>(primes, shape, threads.count()));
        pipeline
    }

    fn primes(&self) -> usize {
        self.basis.primes().len()
    }

    /// Pack and forward. An operand longer than the shape wraps around.
    pub fn spectrum(&self, source: &dyn Source<W>) -> Result<Spectrum<W>> {
        let rows = self.each_part(source.len(), false, false, |transform, _, part, _, data, _| {
            let loaded = self.pack(transform, part, [(source, &mut *data)]);
            self.transform(transform, part, loaded, data, Task::Forward);
        })?;
        Ok(Spectrum { rows, basis: self.basis.clone(), coefficients: source.len() })
    }

    /// Pack, forward, pointwise and inverse.
    pub fn product(&self, a: &dyn Source<W>, b: Factor<W>) -> Result<Product<'_, W>> {
        let (longest, two) = if let Factor::Source(b) = b { (a.len().max(b.len()), true) } else { (a.len(), false) };
        let rows = self.each_part(longest, two, true, |transform, k, part, offset, data, spare| {
            let loaded = match b {
                Factor::Source(b) => self.pack(transform, part, [(a, &mut *data), (b, &mut *spare)]),
                _ => self.pack(transform, part, [(a, &mut *data)]),
            };
            let task = match b {
                Factor::Same => Task::Square,
                Factor::Kept(spectrum) => Task::MultiplySamples(&self.samples(spectrum, k)[offset..]),
                Factor::Source(_) => Task::Multiply(spare),
            };
            self.transform(transform, part, loaded, data, task);
        })?;
        Ok(Product { rows, pipeline: self })
    }

    /// Pointwise and inverse, for Σ a·b over at least one pair.
    pub fn sum_of_products(&self, pairs: &[(&Spectrum<W>, &Spectrum<W>)]) -> Result<Product<'_, W>> {
        let rows = self.each_part(usize::MAX, false, true, |transform, k, part, offset, data, _| {
            self.threads.chunks(&mut data[..part.used], TASK / 8, |start, sum| {
                let range = offset + start..offset + start + sum.len();
                let samples = |spectrum| &self.samples(spectrum, k)[range.clone()];
                sum.copy_from_slice(samples(pairs[0].0));
                transform.kernels().mul(sum, samples(pairs[0].1));
                pairs[1..].iter().for_each(|(a, b)| transform.kernels().add_product(sum, samples(a), samples(b)));
            });
            self.transform(transform, part, part.size, data, Task::Inverse);
        })?;
        Ok(Product { rows, pipeline: self })
    }

    /// Returns the size of the nodes that it leaves: operands of one plane that fit get their first pass on the way in.
    fn pack<const N: usize>(
        &self,
        transform: &Transform<W>,
        part: Part,
        jobs: [(&dyn Source<W>, &mut [W]); N],
    ) -> usize {
        let loads = jobs.iter().all(|(source, _)| source.planes() == 1 && transform.can_load(source.len(), part));
        for (source, out) in jobs {
            let fetch = |start, run: &mut [W]| source.words(self.cpu, transform.prime(), 0, start, run);
            self.recorder.time(Stage::Pack, || match source.as_words() {
                Some(words) if loads => transform.load(out, part, words, self.threads),
                None if loads => transform.load_fetched(out, part, source.len(), &fetch, self.threads),
                _ => pack(self.cpu, transform, source, part, out, self.threads),
            });
        }
        if loads { part.size / 8 } else { part.size }
    }

    fn transform(&self, transform: &Transform<W>, part: Part, loaded: usize, data: &mut [W], task: Task<W>) {
        self.recorder.time(Stage::Transform, || transform.run_truncated(data, task, part, loaded, self.threads));
    }

    fn samples<'a>(&self, spectrum: &'a Spectrum<W>, k: usize) -> &'a [W] {
        let Rows { words, shape, stride } = &spectrum.rows;
        assert!(shape.extends(self.shape) && Arc::ptr_eq(&spectrum.basis.transforms()[k], &self.basis.transforms()[k]));
        &words[k * stride..][..self.shape.used()]
    }

    /// Calls `step` for each prime and each part of the shape, with the transform, the prime's index, the part, its
    /// offset, its words and, if `two`, as many spare ones. Then it merges each prime's parts, if `merge`.
    fn each_part(
        &self,
        longest: usize,
        two: bool,
        merge: bool,
        step: impl Fn(&Transform<W>, usize, Part, usize, &mut [W], &mut [W]) + Sync,
    ) -> Result<Rows<W>> {
        let (shape, threads, count) = (self.shape, self.threads, self.primes());
        let (len, (left, right)) = (shape.len(), shape.parts::<W>(longest));
        let side_by_side = side_by_side(shape, threads.count());
        // One prime at a time can work in the room of the next, past the words that it leaves.
        let (stride, spare_len) = if side_by_side { (len, count * len) } else { (shape.used(), left.size) };
        let total = (count - 1) * stride + len + usize::from(two) * spare_len;
        let mut words = if len < MID_PAGE_FROM { Scratch::new(total) } else { Scratch::mid_page(total) }?;
        let (rows, spare) = words.split_at_mut((count - 1) * stride + len);

        let one_prime = |k: usize, row: &mut [W], spare: &mut [W]| {
            let transform = &*self.basis.transforms()[k];
            let one_part = |part: Part, offset, data: &mut [W], spare: &mut [W]| {
                step(transform, k, part, offset, &mut data[..part.size], &mut spare[..usize::from(two) * part.size]);
            };
            let Some(right) = right else { return one_part(left, 0, row, spare) };
            let (low, high) = row.split_at_mut(left.size);
            if side_by_side {
                let (low_spare, high_spare) = spare.split_at_mut(spare.len() / 2);
                threads.join(|| one_part(left, 0, low, low_spare), || one_part(right, left.size, high, high_spare));
            } else {
                one_part(left, 0, low, spare);
                one_part(right, left.size, high, spare);
            }
            if merge {
                self.recorder.time(Stage::Transform, || transform.merge_halves(row, shape, threads));
            }
        };
        threads.enter(|| {
            if side_by_side {
                let spares = spare.chunks_mut(len).chain(std::iter::repeat_with(Default::default));
                let mut jobs: Vec<_> = rows.chunks_mut(len).zip(spares).collect();
                threads.for_each(&mut jobs, |k, (row, spare)| one_prime(k, row, spare));
            } else {
                (0..count).for_each(|k| one_prime(k, &mut rows[k * stride..][..len], spare));
            }
        });
        Ok(Rows { words, shape, stride })
    }
}

fn side_by_side(shape: Shape, threads: usize) -> bool {
    threads > 1 && shape.len() <= SIDE_BY_SIDE_UP_TO
}

impl<W: LaneWord> Pipeline<W> {
    /// Pointwise and inverse, for each j in turn, of Σ `long[j + i]`·`short[i]` over all i that both have. The spectra
    /// have this pipeline's shape, which is cyclic, and `short` is not empty.
    ///
    /// Taking all the sums a tile at a time reads each spectrum from memory once. No later sum needs `long[j]`, so sum j
    /// takes its place.
    pub fn correlation(
        &self,
        mut long: Vec<Spectrum<W>>,
        short: &[&Spectrum<W>],
    ) -> impl Iterator<Item = Product<'_, W>> {
        const TILE: usize = TASK / 8;
        let (len, transforms) = (self.shape.len(), self.basis.transforms());
        assert!(self.shape == Shape::cyclic::<W>(len) && long.iter().all(|spectrum| spectrum.shape() == self.shape));
        for (k, transform) in transforms.iter().enumerate() {
            let mut columns: Vec<Vec<&mut [W]>> = (0..len.div_ceil(TILE)).map(|_| Vec::new()).collect();
            for Spectrum { rows, .. } in &mut long {
                let tiles = rows.words[k * rows.stride..][..len].chunks_mut(TILE);
                columns.iter_mut().zip(tiles).for_each(|(column, tile)| column.push(tile));
            }
            self.threads.for_each(&mut columns, |index, column| {
                let factor = |spectrum| &self.samples(spectrum, k)[index * TILE..][..TILE.min(len)];
                let mut column = &mut column[..];
                while let Some(sum) = column.split_off_first_mut() {
                    transform.kernels().mul(sum, factor(short[0]));
                    column
                        .iter()
                        .zip(&short[1..])
                        .for_each(|(a, b)| transform.kernels().add_product(sum, a, factor(b)));
                }
            });
        }
        long.into_iter().map(move |Spectrum { mut rows, .. }| {
            let mut jobs: Vec<_> = rows.words.chunks_mut(rows.stride).zip(transforms).collect();
            self.threads.for_each(&mut jobs, |_, (row, transform)| {
                self.recorder.time(Stage::Transform, || transform.run(row, Task::Inverse, 0, self.threads));
            });
            Product { rows, pipeline: self }
        })
    }
}

impl Setup {
    /// With the working memory of a product of two sources, at most.
    pub fn new<W>(primes: &[u64], shape: Shape, threads: usize) -> Self {
        let (count, len, used) = (primes.len() as u64, shape.len() as u64, shape.used() as u64);
        let spare = if used == len { len } else { len / 2 };
        let words = if side_by_side(shape, threads) { 2 * count * len } else { (count - 1) * used + len + spare };
        Self { primes: primes.to_vec(), shape, threads, bytes: words * size_of::<W>() as u64 }
    }
}

impl<W: LaneWord> Product<'_, W> {
    /// CRT and unpack, for the coefficients in `range`. Returns what the last of them carries.
    pub fn unpack<U: Unpack<W>>(&self, range: Range<usize>, unpack: &U, out: &mut [U::Item]) -> Result<U::Carry> {
        let (Pipeline { basis, threads, recorder, .. }, rows) = (self.pipeline, &self.rows);
        assert!(range.end <= rows.shape.used());
        let size = if threads.several() { TASK } else { usize::MAX };
        let run = |range, mut out: &mut [U::Item]| {
            let mut carry = U::Carry::default();
            basis.digits(&rows.words, rows.stride, rows.shape.len(), range, |digits| {
                unpack.put(digits, take(unpack, &mut out, digits.count()), &mut carry);
            });
            Ok(carry)
        };
        recorder.time(Stage::Unpack, || in_runs(unpack, range, size, out, *threads, &run))
    }
}
