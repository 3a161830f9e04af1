//! The number-theoretic transform modulo one prime.
//!
//! The transform is a tree of remainders. With the twiddles w₀, w₁, … in bit-reversed order, *node* j of size 2m holds
//! a polynomial modulo x^2m − wⱼ². One layer of butterflies splits it into its remainders modulo x^m − wⱼ and x^m + wⱼ,
//! which are nodes 2j and 2j + 1. The leaves are samples. Node 0 is x^n − 1 and node 1 is x^n + 1, so cyclic and
//! negacyclic transforms of every length share one table.
//!
//! `butterflies` and `kernels` are generic over the lanes. All above them sees only [`Kernels`], and is compiled once.

mod butterflies;
mod kernels;
mod load;
mod recursion;
mod reorder;
mod rows;
mod truncated;
mod twiddles;

pub(crate) use kernels::{Kernels, Scale};
pub(crate) use recursion::Task;
pub(crate) use reorder::{reverse_bits, reversed};
pub(crate) use truncated::{Part, Shape};

use crate::error::Result;
use crate::modular::WordModulus;
use crate::simd::{Cpu, LaneWord};
use twiddles::Table;

/// Every back end can transform a block of this many bytes: eight of the widest vectors.
const BLOCK_BYTES: usize = 512;

/// The shortest length that every back end can transform.
pub(crate) const fn shortest<W>() -> usize {
    BLOCK_BYTES / size_of::<W>()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Inverse,
}

/// The kernels and twiddles of one prime.
pub(crate) struct Transform<W> {
    kernels: Box<dyn Kernels<W>>,
    lanes: usize,
    prime: WordModulus,
    forward: Table<W>,
    inverse: Table<W>,
}

impl<W: LaneWord> Transform<W> {
    /// For an odd prime and a root of order 2^`log_order` ≥ 2. Each table keeps at most `table_len` twiddles, a power of
    /// two, and derives the others when they are needed.
    pub fn new(cpu: Cpu, prime: WordModulus, root: u64, log_order: u32, table_len: usize) -> Result<Self> {
        let kernels = kernels::new(cpu, prime);
        let inverse_root = prime.pow(root, (1 << log_order) - 1);
        let forward = Table::new(&*kernels, root, log_order, table_len)?;
        let inverse = Table::new(&*kernels, inverse_root, log_order, table_len)?;
        Ok(Self { lanes: kernels.lanes(), kernels, prime, forward, inverse })
    }

    pub fn kernels(&self) -> &dyn Kernels<W> {
        &*self.kernels
    }

    pub fn prime(&self) -> WordModulus {
        self.prime
    }

    pub fn scale(&self, residue: u64) -> Scale<W> {
        let times_montgomery_factor = W::truncate(self.prime.mul(residue, self.kernels.montgomery_factor()));
        Scale { constant: self.kernels.constant(residue), times_montgomery_factor }
    }

    /// The c for which a node of any size m is modulo x^m − c.
    pub fn wrap_factor(&self, node: usize) -> u64 {
        let parent = self.forward.residue(node / 2);
        if node.is_multiple_of(2) { parent } else { self.prime.neg(parent) }
    }

    fn table(&self, direction: Direction) -> &Table<W> {
        match direction {
            Direction::Forward => &self.forward,
            Direction::Inverse => &self.inverse,
        }
    }
}
