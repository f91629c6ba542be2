//! Which orders of a file are compared with which.

use std::sync::Arc;

use super::Comparison;
use crate::input::word::excerpt;
use crate::input::{Error, Order, Record};

/// What each order is measured against.
#[derive(Clone, Debug)]
pub enum Against {
    /// 1 to n, or the first order if its items are labels.
    Sorted,
    /// The order of `--to`.
    Order(Arc<Order>),
    /// The first order.
    First,
    /// Orders come two by two, and the second is the target of the first.
    Next,
}

/// A comparison, with where it came from.
#[derive(Clone, Debug)]
pub struct Question {
    /// The two orders.
    pub comparison: Comparison,
    /// The line of the order, if it came from a file.
    pub line: Option<u64>,
    /// The name of the order.
    pub name: Option<String>,
    /// The name of the target.
    pub target_name: Option<String>,
}

/// Turns the records of a file into questions.
pub struct Pairing {
    against: Against,
    /// The first order, or the first of a pair.
    held: Option<Record>,
    is_first: bool,
}

/// What messages call an order from a file.
pub(super) fn title(record: &Record) -> String {
    match &record.name {
        Some(name) => format!("{:?}", excerpt(name)),
        None => format!("the order of line {}", record.line),
    }
}

impl Pairing {
    /// Starts before the first record.
    pub fn new(against: Against) -> Self {
        Pairing {
            against,
            held: None,
            is_first: true,
        }
    }

    /// The question that this record completes, if any.
    pub fn add(&mut self, record: Record) -> Result<Option<Question>, Error> {
        let line = record.line;
        if std::mem::take(&mut self.is_first) {
            let has_labels =
                matches!(self.against, Against::Sorted) && record.order.values().is_none();
            if has_labels || matches!(self.against, Against::First) {
                (self.against, self.held) = (Against::First, Some(record.clone()));
            }
        }
        let second;
        let (record, target) = match (&self.against, &self.held) {
            (Against::Next, None) => {
                self.held = Some(record);
                return Ok(None);
            }
            (Against::Next, Some(_)) => {
                second = record;
                (self.held.take().expect("the first is held"), Some(&second))
            }
            (_, first) => (record, first.as_ref()),
        };
        let comparison = match (&self.against, target) {
            (_, Some(target)) => {
                let names = [&*title(&record), &title(target)];
                Comparison::named(record.order, Some(&target.order), names)
            }
            (Against::Order(target), _) => {
                let name = record.name.as_ref().map(|_| title(&record));
                let names = [name.as_deref().unwrap_or("the permutation"), "--to"];
                Comparison::named(record.order, Some(target), names)
            }
            _ => Comparison::new(record.order, None).map_err(|why| why.0),
        };
        Ok(Some(Question {
            comparison: comparison.map_err(|why| Error::at(line, why))?,
            line: Some(record.line),
            name: record.name,
            target_name: target.and_then(|target| target.name.clone()),
        }))
    }

    /// Refuses a last order that has no partner.
    pub fn finish(&self) -> Result<(), Error> {
        match (&self.against, &self.held) {
            (Against::Next, Some(record)) => Err(Error::at(
                record.line,
                "no order follows to make a pair with this one",
            )),
            _ => Ok(()),
        }
    }
}

impl Question {
    /// The question about an order that comes from no file.
    pub fn new(order: Order, target: Option<&Order>) -> Result<Self, String> {
        Ok(Question {
            comparison: Comparison::named(order, target, ["the permutation", "--to"])?,
            line: None,
            name: None,
            target_name: None,
        })
    }
}
