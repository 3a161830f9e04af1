//! The one pipeline behind every product: pack → forward → pointwise → inverse → CRT → unpack.
//!
//! A [`Recipe`] says how, as plain data. A kind of product supplies a [`Source`] for each operand and an [`Unpack`]
//! for the result, and calls [`convolve`]. An algorithm that reuses transforms drives a [`Pipeline`] itself.

mod bases;
mod log;
mod pack;
mod pipeline;
mod recipe;
mod segments;
mod unpack;

pub(crate) use bases::{engine_basis, prime_basis};
pub(crate) use log::{Log, Setup, Stage};
pub(crate) use pack::Source;
pub(crate) use pipeline::{Factor, Pipeline, Product, Spectrum};
pub(crate) use recipe::{Bound, Recipe};
pub(crate) use segments::convolve;
pub(crate) use unpack::Unpack;

#[cfg(test)]
mod tests;
