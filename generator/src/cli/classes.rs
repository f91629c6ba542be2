//! `tdcert classes`.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;

use serde_json::json;
use tdcert::bracelets::{AnnotatedType, CycleType, Generator, Letter, Representative};

use crate::cli::console::enumeration::{self, Tracker};
use crate::cli::console::flags::Threads;
use crate::cli::console::{self, Failure};

/// The most words below one prefix, which bounds the text that waits to be written.
const TASK_WORDS: u64 = 1 << 17;

/// List each realizable twisted bracelet of a type: its least word, a tab, and a permutation
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert classes 5o,3u
  tdcert classes 5,3
  tdcert classes --count 9o,3u,2u,2u
  tdcert classes --json '(5o, 3u^2)'")]
pub struct Arguments {
    /// An annotated type of up to 24 symbols, such as 5o,3u,3u (o: oriented, u: unoriented); or a
    /// plain partition, such as 5,3,3, for all its annotated types
    #[arg(value_name = "TYPE", required = true)]
    kind: Vec<String>,
    /// Print only the number of classes
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    threads: Threads,
    /// Report as JSON, one line for each class
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (kind, annotations) = enumeration::parse_annotations(&arguments.kind)?;
    let is_plain = matches!(kind, CycleType::Plain(_));
    if !arguments.count {
        let list = |&kind: &AnnotatedType| {
            let field = match is_plain {
                true => format!(r#""type":"{kind}","#),
                false => String::new(),
            };
            let middle = format!(r#"",{field}"permutation":["#);
            list(kind, arguments.json.then_some(&middle))
        };
        return arguments
            .threads
            .run(|| annotations.iter().try_for_each(list));
    }
    let (mut total, mut types) = (0, Vec::new());
    for kind in annotations {
        let classes = enumeration::census(kind, arguments.threads)?.classes;
        types.push(json!({ "type": kind.to_string(), "classes": classes }));
        total += classes;
    }
    if !arguments.json {
        return console::print(total);
    }
    let mut report = json!({ "type": kind.to_string(), "classes": total });
    if is_plain {
        report["types"] = types.into();
    }
    console::print(report)
}

/// In JSON, each line has the text `json` between its word and its values.
fn list(kind: AnnotatedType, json: Option<&str>) -> Result<(), Failure> {
    let generator = Generator::new(kind);
    // On a terminal the list shows its own progress, and a bar would break into it.
    let tracker = (!io::stdout().is_terminal()).then(|| Tracker::start(kind));
    let lines = |prefix: &[Letter]| {
        let (mut text, mut classes) = (Vec::new(), 0);
        let _: ControlFlow<()> = generator.for_each(prefix, |class| {
            write_class(&mut text, class, json).expect("a vector takes any bytes");
            classes += 1;
            ControlFlow::Continue(())
        });
        (text, classes)
    };
    let flow = generator.map_in_order(TASK_WORDS, lines, |(text, classes)| {
        if let Some(tracker) = &tracker {
            tracker.add(classes);
        }
        match io::stdout().write_all(&text) {
            Ok(()) => ControlFlow::Continue(()),
            Err(cause) => ControlFlow::Break(Failure::writing("standard output", &cause)),
        }
    });
    flow.break_value().map_or(Ok(()), Err)
}

fn write_class(text: &mut Vec<u8>, class: &Representative, json: Option<&str>) -> io::Result<()> {
    let (open, middle, separator, close) = match json {
        Some(middle) => (r#"{"word":""#, middle, b',', "]}\n"),
        None => ("", "\t", b' ', "\n"),
    };
    write!(text, "{open}{}{middle}", class.word())?;
    for (index, value) in class.permutation().into_iter().enumerate() {
        if index > 0 {
            text.push(separator);
        }
        // Values are below 24, and `write!` would take most of the command's time.
        if value >= 10 {
            text.push(b'0' + value as u8 / 10);
        }
        text.push(b'0' + value as u8 % 10);
    }
    text.write_all(close.as_bytes())
}
