//! The truncated transform (van der Hoeven, "The truncated Fourier transform and applications"), which takes only as
//! many samples as the product has coefficients.
//!
//! The first `used` samples are a row of whole nodes, one for each binary digit of `used`. Splitting down to them
//! only skips work. Merging back uses the fact that the coefficients from `used` on are zero.

use super::recursion::Task;
use super::rows::Rows;
use super::twiddles::Spare;
use super::{Direction, Transform, shortest};
use crate::simd::LaneWord;
use crate::threads::Threads;

/// Finer steps than this fraction of the length cost more in ragged passes than they save.
const STEPS: usize = 32;

/// The ring in which a product is taken, and how many of its samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    len: usize,
    /// More than half of `len`, and a multiple of the shortest transform.
    used: usize,
    /// 0 for x^len − 1, and 1 for x^len + 1.
    node: usize,
}

impl Shape {
    /// The cheapest shape that holds a product of `count` coefficients whole.
    pub fn holding<W>(count: usize) -> Self {
        let len = count.next_power_of_two().max(shortest::<W>());
        let step = (len / STEPS).max(shortest::<W>());
        let used = count.max(1).next_multiple_of(step);
        Self { len, used: if used >= len - len / STEPS { len } else { used }, node: 0 }
    }

    /// Modulo x^len − 1, for a power of two from [`shortest`].
    pub fn cyclic<W>(len: usize) -> Self {
        assert!(len.is_power_of_two() && len >= shortest::<W>());
        Self { len, used: len, node: 0 }
    }

    /// Modulo x^len + 1, for the same lengths.
    pub fn negacyclic<W>(len: usize) -> Self {
        Self { node: 1, ..Self::cyclic::<W>(len) }
    }

    pub fn len(self) -> usize {
        self.len
    }

    pub fn used(self) -> usize {
        self.used
    }

    /// The order of the root of unity that it needs.
    pub fn order(self) -> u64 {
        (self.len as u64) << self.node
    }

    /// Whether the samples of `self` begin with those of `other`.
    pub fn extends(self, other: Self) -> bool {
        self == other || (self.node == 0 && other.node == 0 && self.used >= other.used)
    }

    /// The nodes that an operand of `longest` coefficients is loaded into: the whole, or else the two halves. An
    /// operand that fits in a half is its own remainder there, which saves the first layer.
    pub fn parts<W>(self, longest: usize) -> (Part, Option<Part>) {
        let half = self.len / 2;
        if self.used == self.len && (longest > half + half / 2 || half < shortest::<W>()) {
            return (Part { size: self.len, used: self.len, node: self.node }, None);
        }
        let used = self.used - half;
        let size = used.next_power_of_two();
        let right = Part { size, used, node: (2 * self.node + 1) * (half / size) };
        (Part { size: half, used: half, node: 2 * self.node }, Some(right))
    }
}

/// A node, of which the first `used` samples are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub size: usize,
    pub used: usize,
    pub node: usize,
}

impl<W: LaneWord> Transform<W> {
    /// Splits `part` into the whole nodes that make up its samples, and does `task` on each. The operands may already be
    /// split, into nodes of `loaded` words.
    pub fn run_truncated(&self, data: &mut [W], mut task: Task<W>, part: Part, loaded: usize, threads: Threads) {
        let (Part { size, used, node }, half) = (part, part.size / 2);
        if used == size {
            return self.run_loaded(data, task, node, loaded, threads);
        }
        if size <= loaded {
            task.for_each_operand(data, |operand| {
                let (low, high) = operand.split_at_mut(half);
                if used > half {
                    self.pass(Direction::Forward, Rows::pair(low, high), node, None, threads, &mut Spare::default());
                } else {
                    let twiddle = self.kernels.constant(self.forward.residue(node));
                    zip(threads, low, high, |x, y| self.kernels.add_multiple(x, y, twiddle));
                }
            });
        }
        let child = |used, node| Part { size: half, used, node };
        let ((low, high), (low_task, high_task)) = (data.split_at_mut(half), task.split_at(half));
        if used > half {
            threads.join(
                || self.run_loaded(low, low_task, 2 * node, loaded, threads),
                || self.run_truncated(high, high_task, child(used - half, 2 * node + 1), loaded, threads),
            );
        } else {
            self.run_truncated(low, low_task, child(used, 2 * node), loaded, threads);
        }
    }

    /// From the coefficients of the whole nodes in the two halves of `shape`, to the first `used` of its own.
    pub fn merge_halves(&self, data: &mut [W], shape: Shape, threads: Threads) {
        self.merge_children(data, shape.used, shape.node, true, threads);
    }

    /// Throughout a merge, the coefficients of a node carry a factor of its size. Those from `used` on are known.
    fn merge(&self, data: &mut [W], used: usize, node: usize, threads: Threads) {
        if used != 0 && used != data.len() {
            self.merge_children(data, used, node, false, threads);
        }
    }

    /// With low and high coefficients x and y, the children are (x + w·y) / 2 and (x − w·y) / 2. Any two of the four
    /// give the others. If `known_are_zero`, the known coefficients have not been written.
    fn merge_children(&self, data: &mut [W], used: usize, node: usize, known_are_zero: bool, threads: Threads) {
        let (kernels, prime, w) = (self.kernels(), self.prime, self.forward.residue(node));
        let (low, high) = data.split_at_mut(data.len() / 2);
        if let Some(right) = used.checked_sub(low.len()) {
            let w = (!known_are_zero).then(|| kernels.constant(w));
            zip(threads, &mut low[right..], &mut high[right..], |x, y| kernels.cross(x, y, w));
            self.merge(high, right, 2 * node + 1, threads);
            let rows = Rows::pair(&mut low[..right], &mut high[..right]);
            self.pass(Direction::Inverse, rows, node, None, threads, &mut Spare::default());
        } else {
            let half = prime.inverse_of_length(2);
            let [half, half_w, two, minus_w] = [half, prime.mul(half, w), 2, prime.neg(w)].map(|c| kernels.constant(c));
            zip(threads, &mut low[used..], &mut high[used..], |x, y| kernels.combine(x, y, half, half_w));
            self.merge(low, used, 2 * node, threads);
            zip(threads, &mut low[..used], &mut high[..used], |x, y| kernels.combine(x, y, two, minus_w));
        }
    }
}

fn zip<W: Send>(threads: Threads, x: &mut [W], y: &mut [W], step: impl Fn(&mut [W], &mut [W]) + Sync) {
    Rows::pair(x, y).in_columns(threads, &|_, rows| {
        let [x, y] = rows else { unreachable!("a pair has two rows") };
        step(x, y);
    });
}
