//! `tdcert draw`.

mod beads;
mod bracelet;
mod graph;
mod steps;
mod svg;

use std::path::{Path, PathBuf};
use std::time::Duration;

use tdcert::Destination;
use tdcert::bracelets::Word;
use tdcert::distance;
use tdcert::input::Order;
use tdcert_format::Permutation;

use super::sort::parse_seconds;
use crate::cli::console::permutations::Spelling;
use crate::cli::console::{self, Failure, output};
use beads::Bead;
use svg::Panel;

/// Draw the cycle graph, the twisted bracelet and a shortest sorting, as SVG
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert draw 4 3 7 2 6 1 5 -o figure.svg
  tdcert draw B A0 B A2 A4 B A1 A3 --show bracelet -o bracelet.svg
  tdcert draw ABACBCACB --show graph,steps -o - | rsvg-convert -f pdf -o figure.pdf")]
pub struct Arguments {
    /// A permutation of up to 255 items, such as 4 3 2 1 5, or a word, such as ABACBCACB
    #[arg(
        value_name = "PERM|WORD",
        required = true,
        allow_negative_numbers = true
    )]
    subject: Vec<String>,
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

/// What is drawn.
struct Subject {
    name: String,
    /// A word that is not realizable has none.
    permutation: Option<Permutation>,
    edges: Vec<Option<Bead>>,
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
    let subject = Subject::read(&arguments.subject, arguments.spelling)?;
    if subject.permutation.is_none() {
        let why = format!(
            "{} is not realizable, so it has a bracelet alone",
            subject.name
        );
        if arguments.show.iter().any(|&kind| kind != Kind::Bracelet) {
            return Err(Failure::Refused(why));
        }
        console::note(why);
    }
    let page = arguments.figure(&subject).into_page(&subject.name);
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
    /// The graph above, and the bracelet and the steps side by side.
    fn figure(&self, subject: &Subject) -> Panel {
        let shows = |kind| self.show.is_empty() || self.show.contains(&kind);
        let permutation = |kind| subject.permutation.as_ref().filter(|_| shows(kind));
        let graph = permutation(Kind::Graph).map(|one| graph::draw(one, &subject.edges));
        let bracelet = shows(Kind::Bracelet).then(|| {
            let beads: Vec<Bead> = subject.edges.iter().flatten().copied().collect();
            let remark = match subject.permutation {
                None => "; not realizable",
                Some(_) if beads.len() < subject.edges.len() => ", after contraction",
                Some(_) => "",
            };
            bracelet::draw(&beads, remark)
        });
        let steps = permutation(Kind::Steps).map(|permutation| {
            let solution = distance::sort(permutation, Some(self.time_limit));
            if !solution.is_optimal() {
                console::note(
                    "the time limit ran out, so a shorter sorting may exist; see --time-limit",
                );
            }
            steps::draw(permutation, &solution)
        });
        let below = Panel::row(bracelet.into_iter().chain(steps));
        Panel::column(graph.into_iter().chain(below)).expect("some panel is shown")
    }
}

impl Subject {
    /// Reads a word if a letter comes before any digit, unless that is such as `array([2, 1])`.
    fn read(arguments: &[String], spelling: Spelling) -> Result<Self, Failure> {
        let text = arguments.join(" ");
        let first = text.chars().find(char::is_ascii_alphanumeric);
        let is_list = || Order::parse(&text, &spelling.options()).is_ok();
        if first.is_none_or(|first| first.is_ascii_digit()) || is_list() {
            let permutation = spelling.permutation(arguments)?;
            return Ok(Subject {
                name: format!("The permutation {permutation}"),
                edges: Bead::of_edges(&permutation),
                permutation: Some(permutation),
            });
        }
        let word = text.parse::<Word>();
        let word = word.map_err(|why| Failure::Unusable(format!("not a word: {why}")))?;
        // A pair's anchor is its position 0, but the first edge lies before the first item.
        let pair = word.rotate(word.letters().len() - 1).pair().ok();
        let permutation = pair.map(|pair| {
            let values = pair.one_line().into_iter().map(|value| value as u8);
            Permutation::new(values.collect()).expect("a word has 2 to 24 letters")
        });
        Ok(Subject {
            name: format!("The word {word}"),
            permutation,
            edges: word.letters().iter().map(|&one| Some(Bead(one))).collect(),
        })
    }
}
