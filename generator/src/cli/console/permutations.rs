//! Takes orders from arguments, files and pipes, and says how they were read.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;

use tdcert::input::{self, Error, Found, Options, Order, Orders, Record};
use tdcert_format::Permutation;

use super::input::unreadable;
use super::{Failure, note};

pub const NO_PERMUTATION: &str = "the input has no permutation";

/// The options that say how one order is written.
#[derive(Clone, Copy, Default, clap::Args)]
pub struct Spelling {
    /// How to read the items [default: as the text shows]
    #[arg(long)]
    notation: Option<Notation>,
    /// The least value [default: 0 if there is a 0, and otherwise 1]
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    base: Option<u8>,
}

/// The options that say how a file is written.
#[derive(clap::Args)]
pub struct Shape {
    #[command(flatten)]
    spelling: Spelling,
    /// The columns or the JSON field with the order: a name, or numbers such as 2, 2-6 or 2-
    #[arg(long)]
    columns: Option<String>,
    /// Skip the first row, even if it could be an order
    #[arg(long)]
    header: bool,
    /// Take no row for a header, a count or a size
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Notation {
    /// The values in their order, even as (0, 2, 1)
    List,
    /// A product of disjoint cycles, such as (1,3)(2,4)
    Cycles,
    /// The cycle of the anchor 0 and the values, such as 0,3,2,1
    Anchored,
    /// Labels, even if they are 1 to n
    Labels,
}

impl Spelling {
    pub fn options(self) -> Options {
        let mut options = Options::default();
        options.zero_based = self.base.map(|base| base == 0);
        options.notation = self.notation.map(|notation| match notation {
            Notation::List => input::Notation::List,
            Notation::Cycles => input::Notation::Cycles,
            Notation::Anchored => input::Notation::Anchored,
            Notation::Labels => input::Notation::Labels,
        });
        options
    }

    /// Reads a permutation of up to 255 items from the arguments, or from standard input for `-`.
    pub fn permutation(self, arguments: &[String]) -> Result<Permutation, Failure> {
        let mut options = self.options();
        options.takes_permutations_only = true;
        let order = match arguments {
            [only] if only == "-" => OrderFile::open(Path::new("-"), options)?.only_order()?,
            _ => from_arguments(arguments, &options)?,
        };
        order
            .permutation()
            .map_err(|why| Failure::Unusable(why.to_string()))
    }
}

impl Shape {
    pub fn options(&self) -> Options {
        let mut options = self.spelling.options();
        options.columns.clone_from(&self.columns);
        options.header = (self.header || self.no_header).then_some(self.header);
        options
    }

    /// Reads a permutation of up to 255 items from the arguments.
    pub fn permutation(&self, arguments: &[String]) -> Result<Permutation, Failure> {
        if self.columns.is_some() || self.header {
            let why = "these options are for several orders; give them in a --file or a pipe";
            return Err(Failure::Unusable(why.into()));
        }
        let read = self.spelling.permutation(arguments);
        read.map_err(|failure| match arguments {
            [only] if Path::new(only).is_file() => {
                Failure::Unusable(format!("{only} is a file; read it with --file"))
            }
            _ => failure,
        })
    }

    /// Opens a file of permutations of up to 255 items.
    pub fn open_permutations(&self, path: &Path) -> Result<OrderFile, Failure> {
        let mut options = self.options();
        options.takes_permutations_only = true;
        OrderFile::open(path, options)
    }
}

/// Reads an order that the shell may have split into several arguments.
pub fn from_arguments(arguments: &[String], options: &Options) -> Result<Order, Failure> {
    let order = Order::parse(&arguments.join(" "), options);
    let order = order.map_err(|why| Failure::Unusable(why.to_string()))?;
    match order.remark(options) {
        Some(remark) if order.size() <= 255 => note(format_args!("{remark}: {order}")),
        Some(remark) => note(remark),
        None => {}
    }
    Ok(order)
}

/// A file of orders.
pub struct OrderFile {
    path: Box<Path>,
    orders: Box<dyn Iterator<Item = Result<Found, Error>> + Send>,
}

impl OrderFile {
    /// Opens the file at `path`, or standard input for `-`.
    pub fn open(path: &Path, options: Options) -> Result<Self, Failure> {
        let is_stdin = path == Path::new("-");
        let path = if is_stdin {
            Path::new("standard input")
        } else {
            path
        };
        let open = || -> io::Result<Box<dyn Iterator<Item = _> + Send>> {
            Ok(match is_stdin {
                true => Box::new(Orders::live(io::stdin(), options)?),
                false if path.is_file() => {
                    Box::new(Orders::new(BufReader::new(File::open(path)?), options))
                }
                false => Box::new(Orders::live(File::open(path)?, options)?),
            })
        };
        Ok(OrderFile {
            orders: open().map_err(|cause| unreadable(path, &cause))?,
            path: path.into(),
        })
    }

    /// The next order, or none at the end.
    pub fn read(&mut self) -> Result<Option<Record>, Failure> {
        loop {
            match self
                .orders
                .next()
                .transpose()
                .map_err(|error| self.failure(error))?
            {
                None => return Ok(None),
                Some(Found::Record(record)) => return Ok(Some(record)),
                Some(Found::Note(remark)) => {
                    note(format_args!("{}, {remark}", self.path.display()))
                }
                Some(_) => {}
            }
        }
    }

    /// The next order as a permutation, with its line.
    pub fn read_permutation(&mut self) -> Result<Option<(u64, Permutation)>, Failure> {
        let Some(Record { order, line, .. }) = self.read()? else {
            return Ok(None);
        };
        Ok(Some((
            line,
            order.permutation().map_err(|why| self.fault(line, why))?,
        )))
    }

    fn only_order(mut self) -> Result<Order, Failure> {
        let first = self
            .read()?
            .ok_or(Failure::Unusable(NO_PERMUTATION.into()))?;
        match self.read()? {
            Some(second) => Err(self.fault(
                second.line,
                "a second permutation, where this command takes one",
            )),
            None => Ok(first.order),
        }
    }

    pub fn failure(&self, error: Error) -> Failure {
        match error {
            Error::Line { line, cause, .. } => self.fault(line, cause),
            cause => unreadable(&self.path, &cause),
        }
    }

    pub fn fault(&self, line: u64, why: impl std::fmt::Display) -> Failure {
        Failure::Unusable(format!("{}, line {line}: {why}", self.path.display()))
    }
}
