//! Greatest common divisors, by the half-gcd algorithm (Thull and Yap, "A unified approach to HGCD algorithms").

use super::ModPoly;
use super::residues::padded;
use super::ring::Ring;
use super::thresholds::HALF_GCD_FROM;
use crate::error::Result;

/// Two consecutive remainders, or a column of a matrix.
type Column = [ModPoly; 2];

/// The product of some steps of Euclid's algorithm, by columns.
struct Steps([Column; 2]);

impl ModPoly {
    /// The monic greatest common divisor, in O(n log² n) time. It is 0 only if both operands are.
    ///
    /// # Errors
    /// [`DifferentModuli`](crate::Error::DifferentModuli). Under a composite modulus,
    /// [`NoInverse`](crate::Error::NoInverse) if Euclid's algorithm meets a leading coefficient that has none.
    ///
    /// ```
    /// use proth::poly::ModPoly;
    ///
    /// let gcd = ModPoly::parse("x^6 - 1", 7)?.gcd(&ModPoly::parse("3x^4 - 3", 7)?)?;
    /// assert_eq!(gcd.to_string(), "x^2 + 6");
    /// # Ok::<(), proth::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        self.ring.shared_with(other.ring)?;
        let mut pair = if self.degree() >= other.degree() { [self, other] } else { [other, self] }.map(Self::clone);
        while !pair[1].is_zero() {
            pair = euclid_step(pair)?.1;
            if pair[1].degree() >= Some(HALF_GCD_FROM) {
                pair = half_gcd(&pair)?.apply(&pair)?;
            }
        }
        pair[0].monic()
    }

    /// Divided by its leading coefficient, if it has one.
    fn monic(&self) -> Result<Self> {
        let mut coeffs = padded(self.coeffs(), self.coeffs().len())?;
        if let Some(&leading) = coeffs.last() {
            self.ring
                .mul_assign(&mut coeffs, std::iter::repeat(self.ring.inverse("the leading coefficient", leading)?));
        }
        Ok(self.with(coeffs))
    }
}

/// The quotient, and the next two remainders.
fn euclid_step([a, b]: Column) -> Result<(ModPoly, Column)> {
    let (quotient, remainder) = a.div_rem(&b)?;
    Ok((quotient, [b, remainder]))
}

/// The quotients by x^`shift`.
fn leading_parts(pair: &Column, shift: usize) -> Column {
    pair.each_ref().map(|f| f.with(f.coeffs().get(shift..).unwrap_or_default().to_vec()))
}

/// The steps to the first remainder of less than half the degree of a, for a pair (a, b) with deg a > deg b.
///
/// Quotients whose degrees sum to k depend only on the leading 2k terms, so each half of the steps is found from
/// polynomials of half the length.
fn half_gcd(pair: &Column) -> Result<Steps> {
    let (len, mut steps) = (pair[0].coeffs().len(), Steps::none(&pair[0]));
    let half = len / 2;
    let is_done = |pair: &Column| pair[1].degree() < Some(half);
    if is_done(pair) {
        return Ok(steps);
    }
    if len <= HALF_GCD_FROM {
        let mut pair = pair.clone();
        while !is_done(&pair) {
            (steps, pair) = steps.one_more(pair)?;
        }
        return Ok(steps);
    }
    let steps = half_gcd(&leading_parts(pair, half))?;
    let pair = steps.apply(pair)?;
    if is_done(&pair) {
        return Ok(steps);
    }
    let (Steps([left, right]), pair) = steps.one_more(pair)?;
    let later = half_gcd(&leading_parts(&pair, 2 * half + 1 - pair[0].coeffs().len()))?;
    Ok(Steps([later.apply(&left)?, later.apply(&right)?]))
}

impl Steps {
    fn none(like: &ModPoly) -> Self {
        Self([[1, 0], [0, 1]].map(|column| column.map(|entry| like.with(vec![like.ring.element(entry)]))))
    }

    fn apply(&self, [a, b]: &Column) -> Result<Column> {
        let [left, right] = &self.0;
        let row = |i: usize| left[i].try_mul(a)?.try_add(&right[i].try_mul(b)?);
        Ok([row(0)?, row(1)?])
    }

    /// Takes the next step from `pair`, which these steps have led to.
    fn one_more(self, pair: Column) -> Result<(Self, Column)> {
        let (quotient, pair) = euclid_step(pair)?;
        let step = |[u, v]: Column| u.try_sub(&quotient.try_mul(&v)?).map(|next| [v, next]);
        let [left, right] = self.0;
        Ok((Self([step(left)?, step(right)?]), pair))
    }
}
