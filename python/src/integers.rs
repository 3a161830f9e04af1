//! The functions of `proth::int`, on Python's `int`.

use proth::BigInt;
use proth::int::{self, Modulus};
use proth::num_bigint::Sign;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::convert::{Int, Limbs, Object, ToInt, big, bigs, natural, zeroed};
use crate::work::{released, released_if_long};

#[pyfunction]
pub fn mul<'py>(py: Python<'py>, a: &Int<'py>, b: &Int<'py>) -> PyResult<Object<'py>> {
    // One slice twice is a square, which is faster.
    let b = if a.is(b) { None } else { Some(Limbs::of(b)?) };
    let a = Limbs::of(a)?;
    let len = a.magnitude.len() + b.as_ref().unwrap_or(&a).magnitude.len();
    let product = released_if_long(py, len, move || {
        let (b, mut magnitude) = (b.as_ref().unwrap_or(&a), zeroed(len)?);
        int::try_mul_limbs(&mut magnitude, &a.magnitude, &b.magnitude)?;
        Ok(Limbs { negative: a.negative != b.negative, magnitude })
    })?;
    product.to_int(py)
}

/// The quotient rounded towards zero, and the remainder.
#[pyfunction]
pub fn div_rem<'py>(py: Python<'py>, a: &Int<'py>, b: &Int<'py>) -> PyResult<(Object<'py>, Object<'py>)> {
    let (a, b) = (big(a)?, big(b)?);
    let (quotient, remainder) = released_if_long(py, a.limbs() + b.limbs(), move || int::div_rem(&a, &b))?;
    Ok((quotient.to_int(py)?, remainder.to_int(py)?))
}

#[pyfunction]
pub fn pow<'py>(py: Python<'py>, base: &Int<'py>, exponent: u64) -> PyResult<Object<'py>> {
    let base = big(base)?;
    released(py, move || int::pow(&base, exponent))?.to_int(py)
}

/// The power in 0..|modulus|. A negative exponent inverts the base.
#[pyfunction]
pub fn pow_mod<'py>(
    py: Python<'py>,
    base: &Int<'py>,
    exponent: &Int<'py>,
    modulus: &Int<'py>,
) -> PyResult<Object<'py>> {
    let (base, (sign, exponent), modulus) = (big(base)?, big(exponent)?.into_parts(), big(modulus)?);
    let power = released(py, move || {
        let modulus = Modulus::new(&modulus)?;
        let base = if sign == Sign::Minus { modulus.inverse(&base)? } else { base };
        modulus.pow(&base, &exponent)
    })?;
    power.to_int(py)
}

#[pyfunction]
pub fn isqrt<'py>(py: Python<'py>, n: &Int<'py>) -> PyResult<Object<'py>> {
    let n = big(n)?;
    released_if_long(py, n.limbs(), move || int::sqrt(&n))?.to_int(py)
}

#[pyfunction]
pub fn gcd<'py>(py: Python<'py>, a: &Int<'py>, b: &Int<'py>) -> PyResult<Object<'py>> {
    let (a, b) = (natural(a)?, natural(b)?);
    released_if_long(py, a.limbs() + b.limbs(), move || int::gcd(&a, &b))?.to_int(py)
}

#[pyfunction]
pub fn prod<'py>(py: Python<'py>, factors: &Bound<'py, PyList>) -> PyResult<Object<'py>> {
    let factors = bigs(factors)?;
    released_if_long(py, factors.iter().map(ToInt::limbs).sum(), move || int::try_product(&factors))?.to_int(py)
}

#[pyfunction]
pub fn factorial(py: Python<'_>, n: u64) -> PyResult<Object<'_>> {
    released(py, || int::factorial(n))?.to_int(py)
}

#[pyfunction]
pub fn to_str<'py>(py: Python<'py>, n: &Int<'py>, base: u32) -> PyResult<Bound<'py, PyString>> {
    let n = big(n)?;
    PyString::from_bytes(py, released_if_long(py, n.limbs(), move || int::to_str_radix(&n, base))?.as_bytes())
}

#[pyfunction]
pub fn from_str<'py>(py: Python<'py>, text: &str, base: u32) -> PyResult<Object<'py>> {
    // A limb holds 12 digits or more, whatever the base.
    released_if_long(py, text.len() / 12, || int::from_str_radix::<BigInt>(text, base))?.to_int(py)
}
