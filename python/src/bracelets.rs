//! Descriptions, classes and counts.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, TryLockError};
use std::thread;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt};
use tdcert::bracelets::{AnnotatedType, Census, CycleType, Description, Generator};

use crate::orders::Reader;
use crate::{bad, work};

/// The most words below one prefix, which bounds the classes in a batch.
const BATCH_WORDS: u64 = 1 << 15;

/// The fields of `tdcert.Description`.
#[pyfunction]
pub fn describe<'py>(order: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyDict>> {
    let permutation = Reader::new(false, false).order(order)?.permutation();
    let found = Description::new(&permutation.map_err(bad)?);
    let fields = PyDict::new(order.py());
    fields.set_item("type", found.annotated_type)?;
    fields.set_item("partition", found.partition.parts())?;
    fields.set_item("norm", found.norm)?;
    fields.set_item("bracelet", found.bracelet)?;
    fields.set_item("least_member", found.least_member)?;
    fields.set_item("class_size", found.class_size)?;
    Ok(fields)
}

/// The fields of `tdcert.Count` that this type has.
#[pyfunction]
pub fn count<'py>(
    py: Python<'py>,
    kind: &str,
    formulas: bool,
    threads: Option<i64>,
) -> PyResult<Bound<'py, PyDict>> {
    let (kind, threads): (CycleType, _) = (kind.parse().map_err(bad)?, work::threads(threads)?);
    let fields = PyDict::new(py);
    fields.set_item("type", kind.to_string())?;
    if let Some(partition) = kind.partition() {
        let digits = py.detach(|| partition.doignon_labarre().to_string());
        fields.set_item("doignon_labarre", py.get_type::<PyInt>().call1((digits,))?)?;
    }
    let CycleType::Annotated(kind) = kind else {
        return Ok(fields);
    };
    fields.set_item("raw_words", kind.raw_words())?;
    fields.set_item("auxiliary_classes", kind.auxiliary_classes())?;
    let enumerate =
        move |cancel: tdcert::Cancel| Census::take_while(kind, |_| !cancel.is_cancelled());
    if !formulas && let Some(census) = work::run(py, threads, enumerate)? {
        let realizable = census.realizable_auxiliary_classes();
        fields.set_item("realizable_auxiliary_classes", realizable)?;
        fields.set_item("classes", census.classes)?;
    }
    Ok(fields)
}

/// The least word and a permutation of some classes.
type Batch = Vec<(String, Vec<usize>)>;

/// The classes of a type, from a thread that stays one batch ahead and ends when this is dropped.
#[pyclass(frozen, module = "tdcert._native")]
pub struct Classes(Mutex<Receiver<Option<Batch>>>);

#[pymethods]
impl Classes {
    #[new]
    fn new(kind: &str) -> PyResult<Self> {
        let kinds = kind
            .parse::<CycleType>()
            .and_then(|kind| kind.annotations());
        let kinds = kinds.map_err(bad)?;
        let (sender, receiver) = mpsc::sync_channel(0);
        let send_all = move || {
            for kind in kinds {
                batches(kind, |batch| sender.send(Some(batch)).ok())?;
            }
            sender.send(None).ok()
        };
        let started = thread::Builder::new().spawn(send_all);
        started.map_err(work::no_threads)?;
        Ok(Classes(Mutex::new(receiver)))
    }

    /// The next batch, which may be empty, and then none. It is not to be asked again after that.
    fn batch(&self, py: Python) -> PyResult<Option<Batch>> {
        let mut receiver = self.0.try_lock().map_err(|cause| match cause {
            TryLockError::WouldBlock => bad("another thread is reading these classes"),
            TryLockError::Poisoned(_) => work::crashed(),
        })?;
        work::receive(py, &mut receiver)?.ok_or_else(work::crashed)
    }
}

/// Gives `take` the classes below each prefix, until it gives none.
fn batches(kind: AnnotatedType, take: impl Fn(Batch) -> Option<()>) -> Option<()> {
    let generator = Generator::new(kind);
    generator.split(BATCH_WORDS).try_for_each(|prefix| {
        let mut batch = Vec::new();
        let _: ControlFlow<()> = generator.for_each(&prefix, |class| {
            batch.push((class.word().to_string(), class.permutation()));
            ControlFlow::Continue(())
        });
        take(batch)
    })
}
