//! `tdcert sort --matrix`.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;
use tdcert::distance::{Limits, Matrix};

use super::cell::{cell, distance};
use crate::cli::console::flags::Threads;
use crate::cli::console::permutations::{NO_PERMUTATION, OrderFile};
use crate::cli::console::progress::Meter;
use crate::cli::console::{self, Failure};

/// The width of a name in the programs of PHYLIP itself.
const PHYLIP_WIDTH: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Table,
    Phylip,
    Json,
}

type Bounds = RangeInclusive<u16>;

#[derive(Serialize)]
struct Object<'a> {
    names: &'a [String],
    distances: Vec<Vec<Option<u16>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bounds: Option<Vec<Vec<u16>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_bounds: Option<Vec<Vec<u16>>>,
}

pub fn run(file: OrderFile, form: Form, limits: &Limits, threads: Threads) -> Result<(), Failure> {
    let matrix = read(file)?;
    let names = match form {
        Form::Phylip => phylip_names(matrix.names())?,
        _ => matrix.names().to_vec(),
    };
    let pairs = names.len() * (names.len() - 1) / 2;
    let (meter, done) = (Meter::start(), AtomicUsize::new(0));
    meter.show("sorting".into(), 0, pairs);
    let solved = || {
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        if done % (1 + pairs / 1000) == 0 {
            meter.show("sorting".into(), done, pairs);
        }
    };
    let rows = threads.run(|| Ok(matrix.solve(limits, solved)))?;
    drop(meter);

    let open = rows
        .iter()
        .flatten()
        .filter(|bounds| bounds.len() > 1)
        .count()
        / 2;
    let why = format!("the search reached its limits for {open} of {pairs} pairs");
    if open > 0 && form == Form::Phylip {
        return Err(Failure::Refused(format!(
            "{why}, and PHYLIP cannot mark a distance that is not exact; raise --time-limit, or \
             leave out --phylip to see the bounds"
        )));
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match form {
        Form::Table => write_table(&mut out, &names, &rows),
        Form::Phylip => write_phylip(&mut out, &names, &rows),
        Form::Json => write_json(&mut out, &names, &rows, open > 0),
    };
    let written = written.and_then(|()| out.flush());
    written.map_err(|cause| Failure::writing("standard output", &cause))?;
    if open > 0 {
        console::note(format_args!(
            "{why}, which have bounds in place of a distance; see --time-limit"
        ));
    }
    Ok(())
}

/// An order with no name is called by its number.
fn read(mut file: OrderFile) -> Result<Matrix, Failure> {
    let mut matrix = Matrix::default();
    while let Some(record) = file.read()? {
        let name = record
            .name
            .unwrap_or_else(|| (matrix.names().len() + 1).to_string());
        matrix
            .add(&name, record.order)
            .map_err(|why| file.fault(record.line, why))?;
    }
    match matrix.names() {
        [] => Err(Failure::Unusable(NO_PERMUTATION.into())),
        _ => Ok(matrix),
    }
}

/// The names without spaces, and without the marks that trees in the Newick format are made of.
fn phylip_names(names: &[String]) -> Result<Vec<String>, Failure> {
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control() || "():;,[]'\"".contains(c);
    let safe = Vec::from_iter(names.iter().map(|name| name.replace(is_unsafe, "_")));
    let mut seen = HashSet::new();
    if let Some(name) = safe.iter().find(|&name| !seen.insert(name)) {
        return Err(Failure::Unusable(format!(
            "two orders would be called {name:?} in PHYLIP; rename one"
        )));
    }
    if let Some((name, safe)) = names.iter().zip(&safe).find(|(name, safe)| name != safe) {
        console::note(format_args!(
            "in PHYLIP, {name:?} is written as {safe:?}, and other names likewise"
        ));
    }
    if let Some(name) = safe.iter().find(|name| name.len() > PHYLIP_WIDTH) {
        console::note(format_args!(
            "{name:?} has over {PHYLIP_WIDTH} bytes, so the matrix is in the relaxed form, which \
             PHYLIP's own programs do not read"
        ));
    }
    Ok(safe)
}

fn write_table(out: &mut impl Write, names: &[String], rows: &[Vec<Bounds>]) -> io::Result<()> {
    names
        .iter()
        .try_for_each(|name| write!(out, "\t{}", cell(name)))?;
    for (name, row) in names.iter().zip(rows) {
        write!(out, "\n{}", cell(name))?;
        for bounds in row {
            write!(
                out,
                "\t{}",
                distance((*bounds.start()).into(), (*bounds.end()).into(), "..")
            )?;
        }
    }
    writeln!(out)
}

fn write_phylip(out: &mut impl Write, names: &[String], rows: &[Vec<Bounds>]) -> io::Result<()> {
    writeln!(out, "{:5}", names.len())?;
    for (name, row) in names.iter().zip(rows) {
        write!(out, "{name:PHYLIP_WIDTH$}")?;
        row.iter()
            .try_for_each(|bounds| write!(out, " {}", bounds.end()))?;
        writeln!(out)?;
    }
    Ok(())
}

fn write_json(
    out: &mut impl Write,
    names: &[String],
    rows: &[Vec<Bounds>],
    is_open: bool,
) -> io::Result<()> {
    fn each<T>(rows: &[Vec<Bounds>], value: fn(&Bounds) -> T) -> Vec<Vec<T>> {
        rows.iter()
            .map(|row| row.iter().map(value).collect())
            .collect()
    }
    let object = Object {
        names,
        distances: each(rows, |bounds| (bounds.len() == 1).then_some(*bounds.end())),
        lower_bounds: is_open.then(|| each(rows, |bounds| *bounds.start())),
        upper_bounds: is_open.then(|| each(rows, |bounds| *bounds.end())),
    };
    serde_json::to_writer(&mut *out, &object)?;
    writeln!(out)
}
