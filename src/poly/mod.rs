//! Polynomials over the integers and modulo a word, in their three representations.
//!
//! | held as | integers | any modulus | what is cheap |
//! | --- | --- | --- | --- |
//! | coefficients | [`IntPoly`] | [`ModPoly`] | sums and values; products take O(n log n) |
//! | roots | [`IntRoots`] | [`ModRoots`] | products and values |
//! | samples | [`IntSamples`] | [`ModSamples`] | sums, products and values |
//!
//! [`ModPoly`] also has division, greatest common divisors and power series. [`dft`] is a transform of any length.
//!
//! ```
//! use proth::poly::{ModPoly, ModRoots};
//!
//! let f = ModRoots::new(1, vec![2, 3], 17)?.expand()?;
//! assert_eq!(f, ModPoly::parse("x^2 - 5x + 6", 17)?);
//!
//! let samples = f.sample(&[0, 1, 2, 3, 4])?;
//! let square = samples.try_mul(&samples)?.interpolate()?;
//! assert_eq!(square.roots()?, [(2, 2), (3, 2)]);
//! # Ok::<(), proth::Error>(())
//! ```
//!
//! # Errors and panics
//! Any method that returns a `Result` gives [`OutOfMemory`](crate::Error::OutOfMemory) or
//! [`TooLarge`](crate::Error::TooLarge) if memory cannot be had; each lists only its other errors. An operator panics
//! where the `try_` method of the same name gives an error.
//!
//! Times count operations on coefficients, unless they speak of bits.

mod abreast;
mod chirp;
mod dense;
mod division;
mod evaluate;
mod factor;
mod gcd;
mod int_poly;
mod integers;
mod lagrange;
mod mod_poly;
mod online;
mod operators;
mod residues;
mod ring;
mod roots;
mod samples;
mod series;
mod text;
mod thresholds;
mod tree;

pub use chirp::{dft, inverse_dft};
pub use int_poly::IntPoly;
pub use mod_poly::ModPoly;
pub use roots::{IntRoots, ModRoots};
pub use samples::{IntSamples, ModSamples};

#[cfg(test)]
mod tests;
