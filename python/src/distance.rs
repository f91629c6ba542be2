//! Sortings and distances.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use rayon::prelude::*;
use tdcert::distance::{Comparison, Limits, Matrix, Solution};
use tdcert::format::Transposition;
use tdcert::input::Order;
use tdcert::{Cancel, figure};

use crate::bad;
use crate::orders::{Items, Reader, at};
use crate::work::{self, Jobs};

/// Orders of up to this many items are mostly solved sooner than a thread starts.
const SHORT: usize = 32;

/// Rows are solved in batches of about this many items, while later ones are read.
const BATCH_ITEMS: usize = 1 << 15;

/// The most batches that are read and not solved, which bounds the memory.
const BATCHES_AHEAD: usize = 64;

type Move = (u16, u16, u16);

/// The least and the greatest that a distance can be.
type Bounds = (usize, usize);

fn duration(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    match seconds {
        // A time too long for a duration is no limit.
        Some(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).ok()),
        Some(other) => Err(bad(format!(
            "time_limit is a number of seconds or None, not {other}"
        ))),
        None => Ok(None),
    }
}

fn limits(time: Option<Duration>, cancel: Cancel) -> Limits {
    let mut limits = Limits::default();
    (limits.time, limits.cancel) = (time, cancel);
    limits
}

fn target(to: Option<&Bound<PyAny>>, circular: bool) -> PyResult<Option<Order>> {
    let read = |to: &Bound<PyAny>| {
        let order = Reader::new(true, circular).order(to);
        order.map_err(|error| at(to.py(), "to", error))
    };
    to.map(read).transpose()
}

/// The order, its target unless that is 1 to n, the moves and the lower bound.
#[pyfunction]
pub fn sort(
    order: &Bound<PyAny>,
    to: Option<&Bound<PyAny>>,
    circular: bool,
    time_limit: Option<f64>,
) -> PyResult<(Items, Option<Items>, Vec<Move>, usize)> {
    let (py, time, target) = (order.py(), duration(time_limit)?, target(to, circular)?);
    let order = Reader::new(target.is_some(), circular).order(order)?;
    let comparison = Comparison::new(order, target.as_ref()).map_err(bad)?;
    let order = comparison.order().into();
    let target = comparison.target().map(Items::from);
    let solution = match py.detach(|| solve_at_once(&comparison, time)) {
        Some(solution) => solution,
        None => work::run(py, 1, move |cancel| comparison.solve(&limits(time, cancel)))?,
    };
    let moves = solution.moves().iter().map(|step| (step.i, step.j, step.k));
    Ok((order, target, moves.collect(), solution.lower_bound()))
}

/// The solution for a short order, if it takes less time than passes between two looks for Ctrl-C.
fn solve_at_once(comparison: &Comparison, time: Option<Duration>) -> Option<Solution> {
    let brief = time.map_or(work::POLL, |time| time.min(work::POLL));
    let start = Instant::now();
    let solve = || comparison.solve(&limits(Some(brief), Cancel::default()));
    let solution = (comparison.order().size() <= SHORT).then(solve)?;
    (start.elapsed() < work::POLL).then_some(solution)
}

#[pyfunction]
pub fn bounds(
    rows: &Bound<PyAny>,
    to: Option<&Bound<PyAny>>,
    circular: bool,
    time_limit: Option<f64>,
    threads: Option<i64>,
) -> PyResult<Vec<Bounds>> {
    let (py, time, target) = (rows.py(), duration(time_limit)?, target(to, circular)?);
    let mut reader = Reader::new(target.is_some(), circular);
    let mut comparisons = rows.try_iter()?.fuse().enumerate().map(|(index, row)| {
        let compare = |order| Comparison::new(order, target.as_ref()).map_err(bad);
        let comparison = reader.row(&row?).and_then(compare);
        comparison.map_err(|error| at(py, format!("row {index}"), error))
    });
    let (mut jobs, mut solved) = (Jobs::new(work::threads(threads)?)?, Vec::new());
    for number in 0_usize.. {
        let batch = next_batch(&mut comparisons)?;
        if batch.is_empty() {
            break;
        }
        let solve = move |cancel| (number, solve_batch(&batch, &limits(time, cancel)));
        py.detach(|| jobs.start(solve));
        py.check_signals()?;
        if jobs.running() == BATCHES_AHEAD {
            solved.push(jobs.wait(py)?);
        }
    }
    while jobs.running() > 0 {
        solved.push(jobs.wait(py)?);
    }
    solved.sort_unstable_by_key(|&(number, _)| number);
    Ok(solved.into_iter().flat_map(|(_, bounds)| bounds).collect())
}

fn next_batch(rows: &mut impl Iterator<Item = PyResult<Comparison>>) -> PyResult<Vec<Comparison>> {
    let (mut batch, mut items) = (Vec::new(), 0);
    while items < BATCH_ITEMS
        && let Some(comparison) = rows.next().transpose()?
    {
        items += SHORT.max(comparison.order().size());
        batch.push(comparison);
    }
    Ok(batch)
}

/// Once it is cancelled, it leaves out the rows that have not started.
fn solve_batch(batch: &[Comparison], limits: &Limits) -> Vec<Bounds> {
    let bounds = |comparison: &Comparison| {
        let solution = (!limits.cancel.is_cancelled()).then(|| comparison.solve(limits))?;
        Some((solution.lower_bound(), solution.moves().len()))
    };
    // Hard rows often stand together, so any thread must be able to take any row.
    let solved: Vec<_> = batch.par_iter().with_max_len(1).map(bounds).collect();
    solved.into_iter().flatten().collect()
}

/// The lower bounds and the upper bounds between all of these orders, each of which comes with its name.
#[pyfunction]
pub fn matrix(
    py: Python,
    orders: Vec<(String, Bound<PyAny>)>,
    circular: bool,
    time_limit: Option<f64>,
    threads: Option<i64>,
) -> PyResult<[Vec<Vec<u16>>; 2]> {
    let (time, threads) = (duration(time_limit)?, work::threads(threads)?);
    let (mut reader, mut matrix) = (Reader::new(true, circular), Matrix::default());
    for (index, (name, order)) in orders.iter().enumerate() {
        py.check_signals()?;
        let added = reader
            .row(order)
            .and_then(|order| matrix.add(name, order).map_err(bad));
        added.map_err(|error| at(py, format!("row {index}"), error))?;
    }
    work::run(py, threads, move |cancel| {
        let split = |row: Vec<std::ops::RangeInclusive<u16>>| -> (Vec<_>, Vec<_>) {
            row.into_iter().map(|bounds| bounds.into_inner()).unzip()
        };
        let rows = matrix.solve(&limits(time, cancel), || {});
        <(Vec<_>, Vec<_>)>::from_iter(rows.into_iter().map(split)).into()
    })
}

#[pyfunction]
pub fn picture(
    order: &Bound<PyAny>,
    moves: Vec<Move>,
    lower_bound: usize,
) -> PyResult<Option<String>> {
    let order = Reader::new(true, false).order(order)?;
    let moves = Vec::from_iter(moves.into_iter().map(|(i, j, k)| Transposition { i, j, k }));
    Ok(figure::sorting(&order, &moves, lower_bound))
}
