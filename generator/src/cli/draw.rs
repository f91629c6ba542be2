//! `tdcert draw`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use tdcert::Destination;
use tdcert::bracelets::{CycleType, Error, Word};
use tdcert::distance;
use tdcert::figure::{self, MAX_BRACELETS, Panels, Subject};
use tdcert::input::Order;

use super::sort::parse_seconds;
use crate::cli::console::permutations::Spelling;
use crate::cli::console::{self, Failure, enumeration, output};

/// Draw the cycle graph, the twisted bracelet and a shortest sorting, or all bracelets of a type, as SVG
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert draw 4 3 7 2 6 1 5 -o figure.svg
  tdcert draw B A0 B A2 A4 B A1 A3 --show bracelet -o bracelet.svg
  tdcert draw 5o,3u,3u -o sheet.svg
  tdcert draw --type 5,3 -o sheet.svg
  tdcert draw ABACBCACB --show graph,steps -o - | rsvg-convert -f pdf -o figure.pdf")]
pub struct Arguments {
    /// A permutation of up to 255 items, such as 4 3 2 1 5; a word, such as ABACBCACB; or an annotated
    /// type with up to 1000 classes, such as 5o,3u
    #[arg(value_name = "PERM|WORD|TYPE", required = true)]
    #[arg(allow_negative_numbers = true)]
    subject: Vec<String>,
    /// Read the subject as a type, even if it is a plain partition such as 5,3
    #[arg(long = "type")]
    is_type: bool,
    #[command(flatten)]
    spelling: Spelling,
    /// The SVG file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The panels to draw, with commas between them [default: all]
    #[arg(long, value_name = "PANELS", value_delimiter = ',')]
    show: Vec<Kind>,
    /// After this long, draw the best sorting that was found; or `none`
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    #[arg(allow_negative_numbers = true)]
    time_limit: Duration,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    Graph,
    Bracelet,
    Steps,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let path = &arguments.output;
    if promises_other_format(path) {
        let why = format!(
            "draw writes SVG, so {} is the wrong name; end it in .svg",
            path.display()
        );
        return Err(Failure::Unusable(why));
    }
    let page = if arguments.is_type || is_annotated(&arguments.subject.join(" ")) {
        arguments.sheet()?
    } else {
        arguments.figure()?
    };
    output::write_whole(path, page.as_bytes())
        .map_err(|cause| Failure::writing(path.display(), &cause))
}

/// Whether a name ends in an extension, other than one that SVG may have. Pipes and devices promise nothing.
fn promises_other_format(path: &Path) -> bool {
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    // The end of `n13.2` or of mktemp's `tmp.Xq3ZkB0a7c` is no format.
    let is_format = extension.contains(char::is_alphabetic) && extension.len() < 10;
    let holds_svg = [
        "svg", "xml", "html", "htm", "tmp", "temp", "part", "new", "out",
    ];
    is_format && !holds_svg.contains(&&*extension) && Destination::is_file(path)
}

impl Arguments {
    fn sheet(&self) -> Result<String, Failure> {
        if self.show.iter().any(|&kind| kind != Kind::Bracelet) {
            let why = "the sheet of a type has bracelets alone; leave out --show";
            return Err(Failure::Unusable(why.into()));
        }
        let (kind, annotations) = enumeration::parse_annotations(&self.subject)?;
        let sheet = figure::sheet(&annotations, &format!("The bracelets of type {kind}"));
        sheet.ok_or(Failure::Refused(format!(
            "{kind} has over {MAX_BRACELETS} classes, which is the most for a sheet; \
             `tdcert classes` lists their words, and each can be drawn alone"
        )))
    }

    fn figure(&self) -> Result<String, Failure> {
        let subject = self.read()?;
        if subject.permutation.is_none() {
            let why = format!(
                "{} is not realizable, so it has a bracelet alone",
                subject.name
            );
            if self.show.iter().any(|&kind| kind != Kind::Bracelet) {
                return Err(Failure::Refused(why));
            }
            console::note(why);
        }
        let shows = |kind| self.show.is_empty() || self.show.contains(&kind);
        let to_sort = subject.permutation.as_ref().filter(|_| shows(Kind::Steps));
        let steps = to_sort.map(|permutation| distance::sort(permutation, Some(self.time_limit)));
        if steps.as_ref().is_some_and(|steps| !steps.is_optimal()) {
            console::note(
                "the time limit ran out, so a shorter sorting may exist; see --time-limit",
            );
        }
        Ok(subject.draw(&Panels {
            graph: shows(Kind::Graph),
            bracelet: shows(Kind::Bracelet),
            steps,
        }))
    }

    /// Reads a word if a letter comes before any digit, unless that is such as `array([2, 1])`.
    fn read(&self) -> Result<Subject, Failure> {
        let text = self.subject.join(" ");
        let is_list = || Order::parse(&text, &self.spelling.options()).is_ok();
        if starts_with_letter(&text) && !is_list() {
            let word = text.parse::<Word>().map(Subject::from);
            return word.map_err(|why| Failure::Unusable(format!("not a word: {why}")));
        }
        let is_partition = || {
            text.parse()
                .is_ok_and(|kind: CycleType| kind.annotations().is_ok())
        };
        match self.spelling.permutation(&self.subject) {
            Err(Failure::Unusable(why)) if is_partition() => Err(Failure::Unusable(format!(
                "{why}; for the bracelets of a partition, pass --type"
            ))),
            read => read.map(Subject::from),
        }
    }
}

/// Whether a letter comes before any digit.
fn starts_with_letter(text: &str) -> bool {
    let first = text.chars().find(char::is_ascii_alphanumeric);
    first.is_some_and(|first| first.is_ascii_alphabetic())
}

/// Whether `text` is meant for an annotated type: it has an o or a u, and reads as parts, even faulty ones.
fn is_annotated(text: &str) -> bool {
    let is_unreadable = matches!(text.parse::<CycleType>(), Err(Error::UnreadablePart(_)));
    text.contains(['o', 'u', 'O', 'U']) && !is_unreadable
}
