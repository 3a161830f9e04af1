//! The walk down and up the tree: depth first, so that each block is finished while it is in cache.

use super::twiddles::Spare;
use super::{Direction, Transform};
use crate::simd::{Constant, LaneWord};
use crate::threads::Threads;

/// A node of at most this many bytes is done level by level, in the first cache with a second operand and twiddles.
pub(super) const LEAF_BYTES: usize = 8192;
/// The least piece of a node, or of a row, that is worth a thread.
const TASK_BYTES: usize = 64 << 10;
/// The piece of each row that is converted and transformed in one go.
const TILE_BYTES: usize = 2048;

/// What to do with a node. An inverse leaves a factor of the node's size, and a product one of 1/R.
pub(crate) enum Task<'a, W> {
    /// Coefficients in the forward range → samples.
    Forward,
    /// Tight samples → coefficients in the inverse range.
    Inverse,
    /// Coefficients → those of their square.
    Square,
    /// Coefficients → those of their product with these, which are destroyed.
    Multiply(&'a mut [W]),
    /// Coefficients → those of their product with the polynomial that has these samples.
    MultiplySamples(&'a [W]),
    /// Any words → samples in 0..p, in bit-reversed order.
    ForwardWords,
    /// The inverse of that, times a constant.
    InverseWords(Constant<W>),
}

impl<W: Copy> Task<'_, W> {
    fn descends(&self) -> bool {
        !matches!(self, Self::Inverse | Self::InverseWords(_))
    }

    fn ascends(&self) -> bool {
        !matches!(self, Self::Forward | Self::ForwardWords)
    }

    /// Each polynomial that is split on the way down.
    pub(super) fn for_each_operand(&mut self, data: &mut [W], mut step: impl FnMut(&mut [W])) {
        if self.descends() {
            step(data);
        }
        if let Self::Multiply(other) = self {
            step(other);
        }
    }

    pub(super) fn split_at(&mut self, middle: usize) -> (Task<'_, W>, Task<'_, W>) {
        match self {
            Self::Forward => (Task::Forward, Task::Forward),
            Self::Inverse => (Task::Inverse, Task::Inverse),
            Self::Square => (Task::Square, Task::Square),
            Self::Multiply(other) => {
                let (low, high) = other.split_at_mut(middle);
                (Task::Multiply(low), Task::Multiply(high))
            }
            Self::MultiplySamples(samples) => {
                // A truncated transform has fewer samples than places.
                let (low, high) = samples.split_at(middle.min(samples.len()));
                (Task::MultiplySamples(low), Task::MultiplySamples(high))
            }
            Self::ForwardWords => (Task::ForwardWords, Task::ForwardWords),
            Self::InverseWords(scale) => (Task::InverseWords(*scale), Task::InverseWords(*scale)),
        }
    }
}

/// The radix for the top of a node that is `blocks` times the size that its passes stop at. It is 8 where it can be,
/// but two passes of 4 beat 8 and 2.
fn radix_for(blocks: usize) -> usize {
    match blocks {
        2 | 4 => blocks,
        16 => 4,
        _ => 8,
    }
}

/// A conversion that goes with the outermost pass.
type Edge<'a, W> = Option<&'a (dyn Fn(&mut [W]) + Sync)>;

impl<W: LaneWord> Transform<W> {
    /// Does `task` on a whole node, whose size is a power of two. It has at least eight vectors, unless a vector is
    /// one word and the task is on words.
    pub fn run(&self, data: &mut [W], task: Task<W>, node: usize, threads: Threads) {
        let (import, export);
        let edge: Edge<W> = match task {
            Task::ForwardWords => {
                import = |words: &mut [W]| self.kernels.import_residues(words);
                Some(&import)
            }
            Task::InverseWords(scale) => {
                export = move |words: &mut [W]| self.kernels.export(words, scale);
                Some(&export)
            }
            _ => None,
        };
        self.visit(data, task, node, edge, threads, &mut Spare::default());
    }

    fn visit(
        &self,
        data: &mut [W],
        mut task: Task<W>,
        node: usize,
        edge: Edge<W>,
        threads: Threads,
        spare: &mut Spare<W>,
    ) {
        if size_of_val(data) <= LEAF_BYTES {
            return self.leaf(data, task, node, edge, spare);
        }
        let radix = radix_for(data.len() / self.last_size());
        task.for_each_operand(data, |x| self.pass(Direction::Forward, rows(x, radix), node, edge, threads, spare));
        self.visit_children(data, &mut task, node * radix, radix, threads, spare);
        if task.ascends() {
            self.pass(Direction::Inverse, rows(data, radix), node, edge, threads, spare);
        }
    }

    fn visit_children(
        &self,
        data: &mut [W],
        task: &mut Task<W>,
        first: usize,
        count: usize,
        threads: Threads,
        spare: &mut Spare<W>,
    ) {
        let (low, high) = data.split_at_mut(data.len() / 2);
        let (low_task, high_task) = task.split_at(low.len());
        let threads = threads.only_if(size_of_val(low) >= TASK_BYTES);
        let half = |data: &mut [W], mut task: Task<W>, first, spare: &mut Spare<W>| match count / 2 {
            1 => self.visit(data, task, first, None, threads, spare),
            count => self.visit_children(data, &mut task, first, count, threads, spare),
        };
        if threads.several() {
            threads.join(
                || half(low, low_task, first, spare),
                || half(high, high_task, first + count / 2, &mut Spare::default()),
            );
        } else {
            half(low, low_task, first, spare);
            half(high, high_task, first + count / 2, spare);
        }
    }

    /// One pass over a node's rows, or over the same columns of each.
    pub(super) fn pass(
        &self,
        direction: Direction,
        rows: Rows<W>,
        node: usize,
        edge: Edge<W>,
        threads: Threads,
        spare: &mut Spare<W>,
    ) {
        let (twiddles, node) = self.table(direction).under(self.kernels(), node, rows.count, spare);
        let widest = if edge.is_some() { TILE_BYTES / size_of::<W>() } else { usize::MAX };
        rows.in_columns(threads, widest, &|rows| {
            if let (Some(import), Direction::Forward) = (edge, direction) {
                rows.iter_mut().for_each(|row| import(row));
            }
            self.kernels.pass(direction, rows, twiddles, node);
            if let (Some(export), Direction::Inverse) = (edge, direction) {
                rows.iter_mut().for_each(|row| export(row));
            }
        });
    }

    /// Forward, pointwise and inverse on a node that fits in the first cache.
    fn leaf(&self, data: &mut [W], mut task: Task<W>, node: usize, edge: Edge<W>, spare: &mut Spare<W>) {
        let (kernels, len) = (self.kernels(), data.len());
        let ordered = matches!(task, Task::ForwardWords | Task::InverseWords(_));
        if task.descends() {
            edge.inspect(|import| import(data));
            let (twiddles, node) = self.forward.under(kernels, node, len, spare);
            task.for_each_operand(data, |x| self.levels(Direction::Forward, x, len, twiddles, node, ordered));
        }
        match &task {
            Task::Square => kernels.square(data),
            Task::Multiply(other) => kernels.mul(data, other),
            Task::MultiplySamples(samples) => kernels.mul(data, &samples[..len]),
            Task::InverseWords(_) => kernels.import_residues(data),
            // Too short for the last layers, which would have made words of it.
            Task::ForwardWords if len < self.last_size() => kernels.export(data, kernels.constant(1)),
            Task::Forward | Task::ForwardWords | Task::Inverse => {}
        }
        if task.ascends() {
            let (twiddles, node) = self.inverse.under(kernels, node, len, spare);
            self.levels(Direction::Inverse, data, len, twiddles, node, ordered);
            edge.inspect(|export| export(data));
        }
    }

    /// All the layers between the consecutive nodes of `size` words, from `first`, and their samples.
    fn levels(
        &self,
        direction: Direction,
        data: &mut [W],
        size: usize,
        twiddles: super::twiddles::Twiddles<W>,
        first: usize,
        ordered: bool,
    ) {
        let blocks = match size / self.last_size() {
            0 => return self.kernels.level(direction, data, size, size, twiddles, first),
            1 => return self.kernels.last_layers(direction, data, twiddles, first, ordered),
            blocks => blocks,
        };
        let radix = radix_for(blocks);
        if direction == Direction::Forward {
            self.kernels.level(direction, data, size, radix, twiddles, first);
        }
        self.levels(direction, data, size / radix, twiddles, first * radix, ordered);
        if direction == Direction::Inverse {
            self.kernels.level(direction, data, size, radix, twiddles, first);
        }
    }

    /// The size of the nodes that the last layers take.
    fn last_size(&self) -> usize {
        8 * self.lanes
    }
}

/// Up to eight slices of one length, which is a multiple of the shortest transform.
pub(super) struct Rows<'a, W> {
    rows: [&'a mut [W]; 8],
    count: usize,
}

fn rows<W>(data: &mut [W], count: usize) -> Rows<'_, W> {
    let mut pieces = data.chunks_exact_mut(data.len() / count);
    Rows { rows: std::array::from_fn(|_| pieces.next().unwrap_or_default()), count }
}

impl<'a, W: Send> Rows<'a, W> {
    pub fn pair(x: &'a mut [W], y: &'a mut [W]) -> Self {
        Self { rows: [x, y, &mut [], &mut [], &mut [], &mut [], &mut [], &mut []], count: 2 }
    }

    /// Calls `step` on the same columns of each row, at most `widest` at a time, until all are done.
    pub fn in_columns(mut self, threads: Threads, widest: usize, step: &(impl Fn(&mut [&mut [W]]) + Sync)) {
        let (width, count) = (self.rows[0].len(), self.count);
        let threads = threads.only_if(width * count * size_of::<W>() >= 4 * TASK_BYTES);
        if width <= widest && !threads.several() {
            return step(&mut self.rows[..count]);
        }
        let middle = (width / 2).next_multiple_of(super::shortest::<W>());
        let low = self.rows.each_mut().map(|row| row.split_off_mut(..middle).unwrap_or_default());
        let low = Self { rows: low, count };
        threads.join(|| low.in_columns(threads, widest, step), || self.in_columns(threads, widest, step));
    }
}
