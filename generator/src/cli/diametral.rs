//! `tdcert diametral`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::value_parser;
use serde_json::json;
use tdcert::{DiametralError, DiametralList, DiametralProgress, MAX_DIAMETRAL_SIZE, ProveOptions};
use tdcert_format::Rewind;

use crate::cli::console::flags::Flags;
use crate::cli::console::output::{self, Written};
use crate::cli::console::progress::Meter;
use crate::cli::console::{self, Failure, proving};

/// List the permutations at distance TD(N), one a line, and certify that the list is exact
///
/// The list goes to standard output, and the verifier's verdict to standard error. A list of over
/// 2^25 permutations is refused, with exit code 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert diametral 6
  tdcert diametral 13 --classes
  tdcert diametral 9 --json -o nine.tdcert")]
pub struct Arguments {
    /// The number of items, from 1 to 16
    #[arg(value_name = "N", value_parser = value_parser!(u8).range(1..=i64::from(MAX_DIAMETRAL_SIZE)))]
    size: u8,
    /// List extended-toric classes instead: annotated type, size and least member, with tabs between
    #[arg(long)]
    classes: bool,
    /// The certificate, or - for standard output [default: diametralN.tdcert]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let default = || format!("diametral{}.tdcert", arguments.size).into();
    let path = arguments.output.clone().unwrap_or_else(default);
    arguments.flags.threads.run(|| {
        let written = arguments.certify(&path)?;
        // The list goes to standard error when the certificate takes standard output.
        let (name, stream): (_, Box<dyn Write>) = match output::is_stdout(&path) {
            true => ("standard error", Box::new(io::stderr())),
            false => ("standard output", Box::new(io::stdout())),
        };
        let printed = arguments.report(&mut BufWriter::new(stream), &written, &path);
        printed.map_err(|cause| Failure::writing(name, &cause))
    })
}

impl Arguments {
    fn certify(&self, path: &Path) -> Result<Written<DiametralList>, Failure> {
        let (meter, mut options) = (Meter::start(), ProveOptions::default());
        options.warn = Some(proving::warn);
        let generate = |output: &mut dyn Rewind| {
            let list = tdcert::diametral(self.size, &options, output, |progress| {
                show(&meter, progress)
            });
            meter.show("checking the certificate".into(), 0, 0);
            list.map_err(|error| match error {
                DiametralError::Io(cause) => Failure::writing(path.display(), &cause),
                DiametralError::TooLarge(why) => Failure::Refused(why),
                other => Failure::Unusable(other.to_string()),
            })
        };
        output::write(path, self.flags.check().as_ref(), generate)
    }

    fn report(
        &self,
        out: &mut impl Write,
        written: &Written<DiametralList>,
        path: &Path,
    ) -> io::Result<()> {
        let (list, size, bytes) = (&written.value, self.size, written.bytes);
        let (diameter, count) = (list.claim().diameter, list.claim().count);
        let (classes, root) = (list.classes().len(), list.root());
        let unchecked = format!("diametral({size}) = {count}");
        if self.flags.json {
            let head = json!({
                "n": size,
                "diameter": diameter,
                "count": count,
                "class_count": classes,
                "claim": written.claim(unchecked),
                "verified": written.verdict.is_some(),
                "file": path.to_string_lossy(),
                "bytes": bytes,
                "root": root.to_string(),
            });
            // The list can be too long to hold as JSON values, so it is streamed as the last field.
            write!(out, "{},", head.to_string().trim_end_matches('}'))?;
            self.write_field(out, list)?;
            writeln!(out, "}}")?;
            return out.flush();
        }
        self.write_lines(out, list)?;
        out.flush()?;
        console::note(format_args!(
            "c TD({size}) = {diameter}; permutations at that distance: {count}; \
             their classes: {classes}\n{}",
            written.ending(path, root, unchecked)
        ));
        Ok(())
    }

    fn write_lines(&self, out: &mut impl Write, list: &DiametralList) -> io::Result<()> {
        if !self.classes {
            return list
                .permutations()
                .try_for_each(|one| writeln!(out, "{one}"));
        }
        list.classes().try_for_each(|class| {
            let (kind, size) = (class.annotated_type, class.size);
            writeln!(out, "{kind}\t{size}\t{}", class.permutation)
        })
    }

    fn write_field(&self, out: &mut impl Write, list: &DiametralList) -> io::Result<()> {
        use serde::Serializer as _;
        let name = if self.classes {
            "classes"
        } else {
            "permutations"
        };
        write!(out, "\"{name}\":")?;
        let array = &mut serde_json::Serializer::new(out);
        if !self.classes {
            return Ok(array.collect_seq(list.permutations())?);
        }
        Ok(array.collect_seq(list.classes().map(|class| {
            json!({ "type": class.annotated_type, "size": class.size, "permutation": class.permutation })
        }))?)
    }
}

fn show(meter: &Meter, progress: DiametralProgress) {
    match progress {
        DiametralProgress::Diameters(at) => proving::show(meter, at),
        DiametralProgress::Tree(done, total) => {
            meter.show("finding the permutations".into(), done, total);
        }
        DiametralProgress::Classes(done, total) => {
            meter.show("refuting the classes".into(), done, total);
        }
        _ => {}
    }
}
