//! What the algorithms that serve both kinds of coefficient need of them.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::DerefMut;

use num_bigint::BigInt;

use crate::error::Result;

/// Two polynomials to be multiplied.
pub(super) type Pair<'a, E> = (&'a [E], &'a [E]);

/// A commutative ring. Its polynomials are slices, lowest degree first.
pub(super) trait Ring: Copy + Eq + Sync {
    /// The default is zero.
    type Element: Clone + Debug + Default + Ord + Hash + Into<BigInt> + Send + Sync;
    type Buffer: DerefMut<Target = [Self::Element]> + Sync;
    /// The set-up that the products in one level of a tree share.
    type Batch: Sync;

    fn element(self, value: u64) -> Self::Element;
    fn add(self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    fn neg(self, a: &Self::Element) -> Self::Element {
        self.sub(&Self::Element::default(), a)
    }

    /// sum += terms, as far as both reach.
    fn add_assign(self, sum: &mut [Self::Element], terms: &[Self::Element]);

    /// All the coefficients of a·b.
    fn product(self, a: &[Self::Element], b: &[Self::Element]) -> Result<Vec<Self::Element>>;

    /// Working memory, with arbitrary contents.
    fn buffer(self, len: usize) -> Result<Self::Buffer>;

    /// For sums of one or two products of operands that have `len` coefficients, or sometimes fewer.
    fn batch(self, len: usize) -> Result<Self::Batch>;

    /// Does a tree's step up for as many of the first nodes as the ring can take together, and returns the number of
    /// their points: see [`abreast::join`](super::abreast::join).
    fn join_abreast(
        self,
        _level: usize,
        _row: &[Self::Element],
        _sums: Option<&[Self::Element]>,
        _out: &mut [Self::Element],
    ) -> usize {
        0
    }

    /// Writes all the coefficients of Σ a·b, where the products have one length.
    fn sum_of_products(
        self,
        batch: &Self::Batch,
        pairs: &[Pair<Self::Element>],
        out: &mut [Self::Element],
    ) -> Result<()>;
}
