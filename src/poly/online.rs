//! The product of a known series and one that is found block by block, where each block depends on the product so far
//! (Harvey, "Faster algorithms for the square root and reciprocal of power series").
//!
//! Every block is transformed once, and their products are summed before the one transform back. That takes fewer
//! transforms than Newton's iteration, shorter ones, and no step in time after a power of two.

use std::collections::VecDeque;

use super::residues::Residues;
use super::thresholds::{LEAST_BLOCK, MOST_BLOCKS};
use crate::convolve::{Sampled, Sampler};
use crate::error::Result;

/// The length of the blocks in which to find `len` terms against `known` ones.
pub(super) fn block_len(len: usize, known: usize) -> usize {
    len.div_ceil(MOST_BLOCKS).min(known).next_power_of_two().max(LEAST_BLOCK)
}

pub(super) struct OnlineProduct {
    /// It also holds the whole product of any two blocks.
    pub sampler: Sampler,
    block: usize,
    /// Window d is blocks d and d + 1 of the known series. The middle of its product with a block is all that the
    /// block adds to the one that lies d + 1 further on.
    windows: Vec<Sampled>,
    /// The blocks that the windows still reach, latest first.
    found: VecDeque<Sampled>,
}

impl OnlineProduct {
    /// For a product of which `blocks` blocks are wanted.
    pub fn new(ring: Residues, known: &[u64], block: usize, blocks: usize) -> Result<Self> {
        let count = known.len().saturating_sub(1).div_ceil(block).clamp(1, blocks - 1);
        let sampler = ring.sampler(2 * block, count * block)?;
        let window = |d: usize| sampler.sample(&known[d * block..known.len().min((d + 2) * block)]);
        let windows = (0..count).map(window).collect::<Result<_>>()?;
        Ok(Self { sampler, block, windows, found: VecDeque::new() })
    }

    /// Takes the next block.
    pub fn push(&mut self, block: &[u64]) -> Result<()> {
        self.found.truncate(self.windows.len() - 1);
        self.found.push_front(self.sampler.sample(block)?);
        Ok(())
    }

    /// Writes the start of what the blocks so far add to the next block of the product, or to the one `skip` after it.
    pub fn carried(&self, skip: usize, out: &mut [u64]) -> Result<()> {
        self.sampler.sum_of_products(self.found.iter().zip(&self.windows[skip..]), self.block, out)
    }
}
