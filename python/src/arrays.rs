//! The products of `proth::convolve`, on NumPy's arrays and on lists of `int`.

use numpy::{PyArray1, PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use proth::convolve::{self, Window};
use proth::int::Modulus;
use proth::{BigInt, Error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::convert::{Int, Object, Wrap, big, bigs, entries, list, reduce, with_capacity};
use crate::work::{exception, released};

type Array<'py, T> = PyReadonlyArrayDyn<'py, T>;
type List<'py> = Bound<'py, PyList>;
type Words<'py> = Bound<'py, PyArray1<u64>>;

fn window(mode: &str) -> PyResult<Window> {
    match mode {
        "full" => Ok(Window::Full),
        "same" => Ok(Window::Same),
        "valid" => Ok(Window::Valid),
        _ => Err(PyValueError::new_err(format!("unknown mode {mode:?}"))),
    }
}

/// `None` if an entry overflows. That is no error, since the caller goes on to a wider type.
fn if_it_fits<T>(result: proth::Result<T>) -> proth::Result<Option<T>> {
    match result {
        Err(Error::Overflow { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// An array of `int64` if every entry fits, and otherwise a list.
fn narrowest<'py>(py: Python<'py>, wide: &[i128]) -> PyResult<Object<'py>> {
    if wide.iter().any(|&entry| i64::try_from(entry).is_err()) {
        return Ok(list(py, wide)?.into_any());
    }
    let mut narrow = with_capacity(wide.len()).map_err(exception)?;
    narrow.extend(wide.iter().map(|&entry| entry as i64));
    Ok(PyArray1::from_vec(py, narrow).into_any())
}

/// The result of `product` on two lists, with operands and result reduced if there is a modulus.
fn big_product<'py>(
    a: &List<'py>,
    b: &List<'py>,
    modulus: Option<&Int<'py>>,
    product: impl FnOnce(&[BigInt], &[BigInt]) -> proth::Result<Vec<BigInt>> + Send,
) -> PyResult<List<'py>> {
    let (py, modulus) = (a.py(), modulus.map(big).transpose()?);
    // One slice twice is a square, which is faster.
    let mut b = if a.is(b) { None } else { Some(bigs(b)?) };
    let mut a = bigs(a)?;
    let result = released(py, move || {
        let modulus = modulus.as_ref().map(Modulus::new).transpose()?;
        let reduce = |values: &mut [BigInt]| modulus.as_ref().map_or(Ok(()), |modulus| reduce(values, modulus));
        reduce(&mut a)?;
        reduce(b.as_deref_mut().unwrap_or_default())?;
        let mut result = product(&a, b.as_ref().unwrap_or(&a))?;
        reduce(&mut result)?;
        Ok(result)
    })?;
    list(py, &result)
}

#[pyfunction]
pub fn window_shape(a: Vec<usize>, b: Vec<usize>, mode: &str) -> PyResult<Vec<usize>> {
    let window = window(mode)?;
    Ok(a.into_iter().zip(b).map(|(a, b)| window.range(a, b).len()).collect())
}

/// Writes the convolution to `out`, and returns whether every entry fits.
#[pyfunction]
pub fn convolve_int64(
    py: Python<'_>,
    mut out: PyReadwriteArrayDyn<'_, i64>,
    a: Array<'_, i64>,
    b: Array<'_, i64>,
    mode: &str,
) -> PyResult<bool> {
    let (out, a, b, window) = (out.as_slice_mut()?, entries(&a)?, entries(&b)?, window(mode)?);
    Ok(released(py, || if_it_fits(convolve::exact_nd_into(out, a, b, window)))?.is_some())
}

#[pyfunction]
pub fn convolve_int128<'py>(
    py: Python<'py>,
    a: Array<'py, i64>,
    b: Array<'py, i64>,
    mode: &str,
) -> PyResult<Option<Object<'py>>> {
    let (a, b, window) = (entries(&a)?, entries(&b)?, window(mode)?);
    let result = released(py, || if_it_fits(convolve::exact_nd(a, b, window)))?;
    result.map(|(wide, _)| narrowest(py, &wide)).transpose()
}

#[pyfunction]
pub fn convolve_modular<'py>(
    py: Python<'py>,
    a: Array<'py, u64>,
    b: Array<'py, u64>,
    mode: &str,
    modulus: u64,
) -> PyResult<Words<'py>> {
    let (a, b, window) = (entries(&a)?, entries(&b)?, window(mode)?);
    Ok(PyArray1::from_vec(py, released(py, || convolve::modular_nd(a, b, window, modulus))?.0))
}

#[pyfunction]
pub fn convolve_big<'py>(
    a: (List<'py>, Vec<usize>),
    b: (List<'py>, Vec<usize>),
    mode: &str,
    modulus: Option<&Int<'py>>,
) -> PyResult<List<'py>> {
    let (a_shape, b_shape, window) = (&a.1, &b.1, window(mode)?);
    big_product(&a.0, &b.0, modulus, |a, b| Ok(convolve::bigint_nd((a, a_shape), (b, b_shape), window)?.0))
}

#[pyfunction]
pub fn wrapped_int128<'py>(
    py: Python<'py>,
    a: Array<'py, i64>,
    b: Array<'py, i64>,
    len: usize,
    wrap: &str,
) -> PyResult<Option<Object<'py>>> {
    let product = match Wrap::named(wrap)? {
        Wrap::Cyclic => convolve::cyclic_exact,
        Wrap::Negacyclic => convolve::negacyclic_exact,
    };
    let (a, b) = (a.as_slice()?, b.as_slice()?);
    released(py, || if_it_fits(product(a, b, len)))?.map(|wide| narrowest(py, &wide)).transpose()
}

#[pyfunction]
pub fn wrapped_modular<'py>(
    py: Python<'py>,
    a: Array<'py, u64>,
    b: Array<'py, u64>,
    len: usize,
    wrap: &str,
    modulus: u64,
) -> PyResult<Words<'py>> {
    let product = match Wrap::named(wrap)? {
        Wrap::Cyclic => convolve::cyclic,
        Wrap::Negacyclic => convolve::negacyclic,
    };
    let (a, b) = (a.as_slice()?, b.as_slice()?);
    Ok(PyArray1::from_vec(py, released(py, || product(a, b, len, modulus))?))
}

/// The product modulo 2^64.
#[pyfunction]
pub fn wrapped_uint64<'py>(
    py: Python<'py>,
    a: Array<'py, u64>,
    b: Array<'py, u64>,
    len: usize,
    wrap: &str,
) -> PyResult<Words<'py>> {
    let product = match Wrap::named(wrap)? {
        Wrap::Cyclic => convolve::cyclic_wrapping,
        Wrap::Negacyclic => convolve::negacyclic_wrapping,
    };
    let (a, b) = (a.as_slice()?, b.as_slice()?);
    Ok(PyArray1::from_vec(py, released(py, || product(a, b, len))?))
}

#[pyfunction]
pub fn wrapped_big<'py>(
    a: &List<'py>,
    b: &List<'py>,
    len: usize,
    wrap: &str,
    modulus: Option<&Int<'py>>,
) -> PyResult<List<'py>> {
    let product = match Wrap::named(wrap)? {
        Wrap::Cyclic => convolve::cyclic_bigint,
        Wrap::Negacyclic => convolve::negacyclic_bigint,
    };
    big_product(a, b, modulus, |a, b| product(a, b, len))
}
