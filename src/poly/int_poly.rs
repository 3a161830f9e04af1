//! Integer coefficients.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;

use super::dense::{check_power, derivative, horner, power, termwise, trimmed};
use super::integers::{Integers, lowest_terms};
use super::lagrange::{Lagrange, check_paired};
use super::residues::Residues;
use super::ring::Ring;
use super::{ModPoly, text};
use crate::error::{Error, Result, or_panic};
use crate::int;
use crate::scratch::{check_room, collect};

/// A polynomial with integer coefficients of any size. It has `+`, `-` and `*` on values and references.
///
/// ```
/// use proth::poly::IntPoly;
///
/// let f: IntPoly = "3x^2 + 2x + 1".parse()?;
/// let g: IntPoly = [-1, 1].into_iter().collect();
/// assert_eq!((&f * &g).to_string(), "3x^3 - x^2 - x - 1");
/// assert_eq!(f.eval(&10.into()), 321.into());
/// # Ok::<(), proth::Error>(())
/// ```
///
/// # Parsing
/// The text is a sum of terms such as `5`, `-x`, `3x^2` or `3*x**2`, in any order, with decimal coefficients and any
/// white space between the parts. `X` and the minus sign U+2212 are also read. Anything else gives
/// [`InvalidPolynomial`](Error::InvalidPolynomial). An exponent above both 2^26 and the length of the text gives
/// [`TooLarge`](Error::TooLarge), so that a few characters cannot ask for all of memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntPoly {
    coeffs: Vec<BigInt>,
}

impl IntPoly {
    /// Σ `coeffs[i]`·x^i.
    #[must_use]
    pub fn new(coeffs: Vec<BigInt>) -> Self {
        Self { coeffs: trimmed(coeffs) }
    }

    /// The coefficients from the lowest degree, with no trailing zeros.
    #[must_use]
    pub fn coeffs(&self) -> &[BigInt] {
        &self.coeffs
    }

    /// The same coefficients, without a copy.
    #[must_use]
    pub fn into_coeffs(self) -> Vec<BigInt> {
        self.coeffs
    }

    /// The degree, or `None` for the zero polynomial.
    #[must_use]
    pub fn degree(&self) -> Option<usize> {
        self.coeffs.len().checked_sub(1)
    }

    /// Whether every coefficient is 0.
    #[must_use]
    pub fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    /// Each coefficient modulo `modulus`, in linear time.
    ///
    /// # Errors
    /// [`ZeroModulus`](Error::ZeroModulus).
    pub fn reduce(&self, modulus: u64) -> Result<ModPoly> {
        let ring = Residues::new(modulus)?;
        let push_limb = |high, low| ring.modulus.div_rem(u128::from(high) << 64 | u128::from(low)).1;
        let residue = |coeff: &BigInt| {
            let size = coeff.iter_u64_digits().rev().fold(0, push_limb);
            if *coeff < BigInt::ZERO { ring.neg(&size) } else { size }
        };
        Ok(ModPoly::from_residues(ring, collect(self.coeffs.iter().map(residue))?))
    }

    pub(super) fn try_add(&self, other: &Self) -> Result<Self> {
        termwise(&self.coeffs, &other.coeffs, |a, b| a + b).map(Self::new)
    }

    pub(super) fn try_sub(&self, other: &Self) -> Result<Self> {
        termwise(&self.coeffs, &other.coeffs, |a, b| a - b).map(Self::new)
    }

    /// The product, in O(s log s) time for a result of s bits.
    ///
    /// # Errors
    /// Those of [`convolve::bigint`](crate::convolve::bigint).
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        Integers.product(&self.coeffs, &other.coeffs).map(Self::new)
    }

    /// `self`^`exponent`, where 0^0 = 1, in O(s log s) time for a result of s bits.
    ///
    /// # Errors
    /// Only those of memory, which come at once for a result that is far too large.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        check_power(&self.coeffs, exponent)?;
        // An estimate from below: two terms or more give as many coefficients as (1 + x)^exponent, and as large.
        let several = self.coeffs.iter().filter(|coeff| coeff.bits() > 0).count() > 1;
        let bits = self.coeffs.iter().map(BigInt::bits).max().unwrap_or(0).saturating_sub(1).max(several.into());
        let limbs = (exponent.saturating_mul(bits) / 64).saturating_mul(if several { exponent / 2 } else { 1 });
        check_room(limbs.try_into().unwrap_or(usize::MAX))?;
        power(Self::new(vec![1.into()]), self, exponent, Self::try_mul)
    }

    /// Σ i·fᵢ·x^(i − 1), in linear time.
    ///
    /// # Panics
    /// If memory cannot be had.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self::new(or_panic(derivative(Integers, &self.coeffs)))
    }

    /// The value at a point, by Horner's rule on short runs of coefficients, in O(s log s · log n) time for a value of s
    /// bits.
    #[must_use]
    pub fn eval(&self, point: &BigInt) -> BigInt {
        // Horner's rule alone is quadratic, as the value grows at every step. So it only joins short runs, whose values
        // are the coefficients of a polynomial in a power of the point.
        fn in_runs(coeffs: &[BigInt], x: &BigInt, run: usize) -> BigInt {
            if coeffs.len() <= run {
                return horner(Integers, coeffs, x);
            }
            let values: Vec<_> = coeffs.chunks(run).map(|coeffs| horner(Integers, coeffs, x)).collect();
            in_runs(&values, &(0..run.ilog2()).fold(x.clone(), |power, _| int::square(&power)), 2)
        }
        in_runs(&self.coeffs, point, if point.bits() <= 64 { 16 } else { 2 })
    }

    /// The value at each point, in the time of [`eval`](Self::eval) for each: the values are about as long as that.
    #[must_use]
    pub fn eval_many(&self, points: &[BigInt]) -> Vec<BigInt> {
        points.iter().map(|point| self.eval(point)).collect()
    }

    /// The polynomial of degree below n that has the n values at the n points, as a numerator and a positive
    /// denominator in lowest terms. It takes O(n²) operations on integers.
    ///
    /// # Errors
    /// [`UnpairedSamples`](Error::UnpairedSamples) or [`RepeatedPoint`](Error::RepeatedPoint).
    ///
    /// ```
    /// use proth::{BigInt, poly::IntPoly};
    ///
    /// let (points, values) = ([0, -1, 1].map(BigInt::from), [1, 1, 2].map(BigInt::from));
    /// let (numerator, denominator) = IntPoly::interpolate(&points, &values)?;
    /// assert_eq!(format!("({numerator}) / {denominator}"), "(x^2 + x + 2) / 2");
    /// # Ok::<(), proth::Error>(())
    /// ```
    pub fn interpolate(points: &[BigInt], values: &[BigInt]) -> Result<(Self, BigInt)> {
        check_paired(points, values)?;
        let (lagrange, tree) = Lagrange::exact(points)?;
        Self::over(lagrange.numerator(&tree, values)?, &lagrange.denominator)
    }

    /// A fraction in lowest terms, from the factors of its denominator.
    pub(super) fn over(mut numerator: Vec<BigInt>, factors: &[BigInt]) -> Result<(Self, BigInt)> {
        let denominator = lowest_terms(&mut numerator, factors)?;
        Ok((Self::new(numerator), denominator))
    }
}

/// From the coefficients, lowest degree first.
impl<T: Into<BigInt>> FromIterator<T> for IntPoly {
    fn from_iter<I: IntoIterator<Item = T>>(coeffs: I) -> Self {
        Self::new(coeffs.into_iter().map(Into::into).collect())
    }
}

impl FromStr for IntPoly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text::parse(Integers, text, |digits| int::from_str_radix(digits, 10)).map(Self::new)
    }
}

impl fmt::Display for IntPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::print(f, &self.coeffs, |coeff| or_panic(int::to_str_radix(coeff, 10)))
    }
}
