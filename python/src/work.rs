//! Runs the library without the GIL, and turns its errors into Python's.

use proth::Error;
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;

/// Integer operands of fewer limbs than this in all take microseconds. A thread that gives up the GIL may wait for
/// milliseconds to get it back, so such jobs keep it.
const RELEASED_FROM_LIMBS: usize = 256;

/// The built-in exception that Python raises for the same cause, with the library's message.
pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory { .. } | Error::TooLarge { .. } => PyMemoryError::new_err(message),
        Error::DivisionByZero => PyZeroDivisionError::new_err(message),
        Error::Overflow { .. } => PyOverflowError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// Runs `job` while other Python threads run.
pub fn released<T: Send>(py: Python<'_>, job: impl FnOnce() -> proth::Result<T> + Send) -> PyResult<T> {
    py.detach(job).map_err(exception)
}

/// As [`released`], for a job that takes no longer than a few products of its operands, which have `limbs` in all.
pub fn released_if_long<T: Send>(
    py: Python<'_>,
    limbs: usize,
    job: impl FnOnce() -> proth::Result<T> + Send,
) -> PyResult<T> {
    if limbs < RELEASED_FROM_LIMBS { job().map_err(exception) } else { released(py, job) }
}
