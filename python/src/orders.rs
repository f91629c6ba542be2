//! Hands Python's lists, arrays, text and files to the reader, and its orders back.

use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFrozenSet, PyList, PySet, PyString, PyTuple};
use tdcert::input::{
    Error, Found, MAX_ITEMS, Notation, Options, Order, Orders, ParseError, Reading,
};

use crate::{bad, work};

/// The items of an order, with their signs.
#[derive(IntoPyObject)]
pub enum Items {
    Values(Vec<i32>),
    Labels(Vec<String>),
}

impl From<&Order> for Items {
    fn from(order: &Order) -> Self {
        let labels = || Items::Labels(order.items().collect());
        order.signed_values().map_or_else(labels, Items::Values)
    }
}

/// Reads the orders of one call.
pub struct Reader(Options);

impl Reader {
    /// The items of orders that are `compared` with one another may be any labels.
    pub fn new(compared: bool, circular: bool) -> Self {
        let mut options = Options::default();
        (options.compares, options.circular) = (compared, circular);
        Reader(options)
    }

    /// Reads text, a `tdcert.Order`, an array or any other sequence.
    pub fn order(&self, object: &Bound<PyAny>) -> PyResult<Order> {
        let py = object.py();
        if let Ok(text) = object.cast::<PyString>() {
            return Order::parse(&text.to_cow()?, &self.0).map_err(|why| self.fault(why));
        }
        if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
            return self.sequence(object);
        }
        // An array makes its numbers faster all at once, and no fewer are needed to refuse a long one.
        if object.len().is_ok_and(|length| length <= MAX_ITEMS)
            && let Some(tolist) = object.getattr_opt(intern!(py, "tolist"))?
        {
            return self.sequence(&tolist.call0()?);
        }
        let mut order = self.sequence(object)?;
        let mark = object.getattr_opt(intern!(py, "circular"))?;
        if let Some(is_circular) = mark.and_then(|mark| mark.extract::<bool>().ok()) {
            order.set_mark(is_circular || self.0.circular);
        }
        Ok(order)
    }

    /// Reads one of several rows. The first decides whether they count from 0 or from 1.
    pub fn row(&mut self, object: &Bound<PyAny>) -> PyResult<Order> {
        let order = self.order(object)?;
        self.0.zero_based = self.0.zero_based.or(match order.reading() {
            Reading::ZeroBased => Some(true),
            Reading::OneBased => Some(false),
            _ => None,
        });
        Ok(order)
    }

    fn sequence(&self, object: &Bound<PyAny>) -> PyResult<Order> {
        let is_no_sequence = object.is_instance_of::<PySet>()
            || object.is_instance_of::<PyFrozenSet>()
            || object.is_instance_of::<PyDict>()
            || object.is_instance_of::<PyBytes>();
        let (Ok(items), false) = (object.try_iter(), is_no_sequence) else {
            let kind = object.get_type().name()?;
            return Err(bad(format!("an order is a sequence or text, not {kind}")));
        };
        let items: Vec<_> = items.take(MAX_ITEMS + 1).collect::<PyResult<_>>()?;
        if items.len() > MAX_ITEMS {
            let why = format!("a permutation has 1 to {MAX_ITEMS} items, and this has more");
            return Err(bad(why));
        }
        let whole = |item: &Bound<PyAny>| match item.is_instance_of::<PyBool>() {
            true => None,
            false => item.extract::<i64>().ok(),
        };
        if let Some(numbers) = items.iter().map(whole).collect::<Option<Vec<_>>>() {
            return Order::from_numbers(&numbers, &self.0).map_err(bad);
        }
        let cells: Vec<String> = items.iter().map(cell).collect::<PyResult<_>>()?;
        let cells = Vec::from_iter(cells.iter().map(String::as_str));
        Order::from_cells(&cells, &self.0).map_err(|why| self.fault(why))
    }

    fn fault(&self, why: ParseError) -> PyErr {
        match why.to_string() {
            why if !self.0.compares && why.ends_with("is not a number") => {
                bad(why + "; labels need a target, see --to")
            }
            why => bad(why),
        }
    }
}

/// An item as the text of a cell, so that the reader judges 2.0, 2.5, NaN and None as it does in a file.
fn cell(item: &Bound<PyAny>) -> PyResult<String> {
    if !item.is_instance_of::<PyString>() && item.len().is_ok() {
        let kind = item.get_type().name()?;
        return Err(bad(format!("an item is a number or a label, not {kind}")));
    }
    Ok(item.str()?.to_cow()?.into())
}

/// `error`, with the place of its order before the message if it is one of bad input.
pub fn at(py: Python, place: impl std::fmt::Display, error: PyErr) -> PyErr {
    match error.is_instance_of::<pyo3::exceptions::PyValueError>(py) {
        true => bad(format!("{place}: {}", error.value(py))),
        false => error,
    }
}

/// The items, the name, and whether the order is marked as a circle or as linear.
type Record = (Items, Option<String>, Option<bool>);

/// The orders of a file, and the notes on how it was read.
#[pyfunction]
pub fn read(
    py: Python,
    path: PathBuf,
    columns: Option<String>,
    header: Option<bool>,
    base: Option<i64>,
    notation: Option<&str>,
) -> PyResult<(Vec<Record>, Vec<String>)> {
    let mut options = Options::default();
    (options.columns, options.header) = (columns, header);
    options.zero_based = match base {
        None | Some(0 | 1) => base.map(|base| base == 0),
        Some(other) => return Err(bad(format!("base is 0 or 1, not {other}"))),
    };
    options.notation = notation.map(parse_notation).transpose()?;
    let name = path.clone();
    let read = work::run(py, 1, move |cancel| {
        let (mut records, mut notes) = (Vec::new(), Vec::new());
        let orders = Orders::new(BufReader::new(File::open(path)?), options);
        for found in orders.take_while(|_| !cancel.is_cancelled()) {
            match found? {
                Found::Record(one) => {
                    records.push(((&one.order).into(), one.name, one.order.mark()))
                }
                Found::Note(note) => notes.push(note.to_string()),
                _ => {}
            }
        }
        Ok((records, notes))
    })?;
    read.map_err(|error| match error {
        Error::Io(cause) => work::file_error(&name, cause),
        fault => bad(format!("{}, {fault}", name.display())),
    })
}

fn parse_notation(name: &str) -> PyResult<Notation> {
    match name {
        "list" => Ok(Notation::List),
        "cycles" => Ok(Notation::Cycles),
        "anchored" => Ok(Notation::Anchored),
        "labels" => Ok(Notation::Labels),
        _ => Err(bad(format!(
            "notation is \"list\", \"cycles\", \"anchored\" or \"labels\", not {name:?}"
        ))),
    }
}
