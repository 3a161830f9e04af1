//! An operand that is transformed once for many products.

use super::recipe::Recipe;
use super::request::Request;
use super::source::Source;
use super::width::{AnyRows, Width};
use crate::error::Result;
use crate::transform::Task;

/// An operand's samples for every prime. They also serve fewer engine primes, and a shorter cyclic or truncated shape,
/// where they stand for the operand's remainder.
pub(crate) struct Spectrum {
    pub(super) rows: AnyRows,
    /// The recipe that made it.
    pub(super) recipe: Recipe,
    /// The length of the operand.
    pub(super) coefficients: usize,
    pub(super) purpose: Purpose,
}

/// What a [`Spectrum`] can be used for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Only as a [`Factor::Kept`], which some lanes can then do faster.
    Factor,
    /// In sums of products too.
    Any,
}

impl Spectrum {
    /// The cheapest way to a product that has this spectrum as its second operand.
    ///
    /// # Panics
    /// If the request needs more primes, or a longer shape, than the spectrum has.
    pub fn recipe_for(&self, request: Request) -> Result<Recipe> {
        self.recipe.with_kept(request)
    }

    /// The samples that `recipe` needs for its prime `k`.
    pub(super) fn samples<W: Width>(&self, recipe: &Recipe, k: usize) -> &[W] {
        assert!(self.purpose == Purpose::Any, "the spectrum was made for plain products alone");
        self.row(recipe, k)
    }

    /// The task that multiplies by it, for the part of prime `k` that begins at `offset`.
    pub(super) fn task<W: Width>(&self, recipe: &Recipe, k: usize, offset: usize) -> Task<'_, W> {
        let row = &self.row(recipe, k)[offset..];
        if self.purpose == Purpose::Any { Task::MultiplySamples(row) } else { Task::MultiplyFactor(row) }
    }

    fn row<W: Width>(&self, recipe: &Recipe, k: usize) -> &[W] {
        assert!(self.serves(recipe), "the spectrum was made for other primes or another shape");
        &W::rows(&self.rows).row(k)[..recipe.shape().used()]
    }

    pub(super) fn serves(&self, recipe: &Recipe) -> bool {
        self.recipe.cpu.backend() == recipe.cpu.backend()
            && self.recipe.shape().extends(recipe.shape())
            && self.recipe.primes().starts_with(recipe.primes())
    }
}

/// The second operand of a product.
#[derive(Clone, Copy)]
pub(crate) enum Factor<'a> {
    /// The first operand again, which makes the product a square.
    Same,
    Source(&'a dyn Source),
    Kept(&'a Spectrum),
}

impl Factor<'_> {
    /// The number of its coefficients, given the first operand.
    pub fn len(self, first: &dyn Source) -> usize {
        match self {
            Self::Same => first.len(),
            Self::Source(source) => source.len(),
            Self::Kept(spectrum) => spectrum.coefficients,
        }
    }
}
