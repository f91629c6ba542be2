//! The module `tdcert._native`. It takes and gives plain values; the Python files beside it hold the
//! documented functions, their defaults and their result types.

#![cfg(feature = "extension")]

mod bracelets;
mod certificates;
mod distance;
mod orders;
mod work;

use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, pymodule};

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::bracelets::{Classes, count, describe};
    #[pymodule_export]
    use super::certificates::{prove, verify};
    #[pymodule_export]
    use super::distance::{bounds, matrix, picture, sort};
    #[pymodule_export]
    use super::orders::read;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

/// The exception for bad input.
fn bad(why: impl ToString) -> PyErr {
    PyValueError::new_err(why.to_string())
}
