//! The transforms of `proth::ntt`, on the rows of an array.

use numpy::PyReadwriteArrayDyn;
use proth::ntt::{AnyLengthPlan, BlockPlan, Plan};
use pyo3::prelude::*;

use crate::convert::Wrap;
use crate::work::released;

enum Kind {
    Natural(AnyLengthPlan),
    BitReversed(Plan<u64>),
    Blocks(BlockPlan<u64>),
    BitReversedBlocks(BlockPlan<u64>),
}

/// A transform of rows of one length, which works in place.
#[pyclass(frozen, module = "proth._native")]
pub struct Transform {
    kind: Kind,
    len: usize,
}

#[pymethods]
impl Transform {
    /// The transform of any length, in natural order.
    #[staticmethod]
    fn natural(py: Python<'_>, prime: u64, len: usize, wrap: &str, root: Option<u64>) -> PyResult<Self> {
        let wrap = Wrap::named(wrap)?;
        let plan = released(py, || match (wrap, root) {
            (Wrap::Cyclic, None) => AnyLengthPlan::cyclic(prime, len),
            (Wrap::Cyclic, Some(root)) => AnyLengthPlan::cyclic_with_root(prime, len, root),
            (Wrap::Negacyclic, None) => AnyLengthPlan::negacyclic(prime, len),
            (Wrap::Negacyclic, Some(root)) => AnyLengthPlan::negacyclic_with_root(prime, len, root),
        })?;
        Ok(Self { kind: Kind::Natural(plan), len })
    }

    /// The transform of a power of two, in bit-reversed order.
    #[staticmethod]
    fn bit_reversed(py: Python<'_>, prime: u64, len: usize, wrap: &str, root: Option<u64>) -> PyResult<Self> {
        let wrap = Wrap::named(wrap)?;
        let plan = released(py, || match (wrap, root) {
            (Wrap::Cyclic, None) => Plan::cyclic(prime, len),
            (Wrap::Cyclic, Some(root)) => Plan::cyclic_with_root(prime, len, root),
            (Wrap::Negacyclic, None) => Plan::negacyclic(prime, len),
            (Wrap::Negacyclic, Some(root)) => Plan::negacyclic_with_root(prime, len, root),
        })?;
        Ok(Self { kind: Kind::BitReversed(plan), len })
    }

    /// The negacyclic transform that stops at blocks of `block_len`.
    #[staticmethod]
    #[pyo3(signature = (prime, len, block_len, root, *, bit_reversed))]
    fn blocks(
        py: Python<'_>,
        prime: u64,
        len: usize,
        block_len: usize,
        root: u64,
        bit_reversed: bool,
    ) -> PyResult<Self> {
        let plan = released(py, || BlockPlan::negacyclic_with_root(prime, len, block_len, root))?;
        Ok(Self { kind: if bit_reversed { Kind::BitReversedBlocks(plan) } else { Kind::Blocks(plan) }, len })
    }

    fn forward(&self, rows: PyReadwriteArrayDyn<'_, u64>) -> PyResult<()> {
        self.each_row(rows, |row| match &self.kind {
            Kind::Natural(plan) => plan.forward(row),
            Kind::BitReversed(plan) => {
                plan.forward_bitrev(row);
                Ok(())
            }
            Kind::Blocks(plan) => plan.forward(row),
            Kind::BitReversedBlocks(plan) => plan.forward_bitrev(row),
        })
    }

    fn inverse(&self, rows: PyReadwriteArrayDyn<'_, u64>) -> PyResult<()> {
        self.each_row(rows, |row| match &self.kind {
            Kind::Natural(plan) => plan.inverse(row),
            Kind::BitReversed(plan) => {
                plan.inverse_bitrev(row);
                Ok(())
            }
            Kind::Blocks(plan) => plan.inverse(row),
            Kind::BitReversedBlocks(plan) => plan.inverse_bitrev(row),
        })
    }
}

impl Transform {
    fn each_row(
        &self,
        mut rows: PyReadwriteArrayDyn<'_, u64>,
        transform: impl Fn(&mut [u64]) -> proth::Result<()> + Send,
    ) -> PyResult<()> {
        let (py, rows) = (rows.py(), rows.as_slice_mut()?);
        released(py, move || rows.chunks_exact_mut(self.len).try_for_each(transform))
    }
}
