//! Output that outlasts a kill or a full disk, so that the same command can go on with it.
//!
//! Until a certificate is whole and checked, a mark stands in place of its header. The mark holds the
//! stamp of the command, so the file itself tells whose it is. A shard says that in its first record.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use tdcert_format::{HEADER, Rewind};
use tdcert_verify::Options;

use super::Failure;
use super::file::{MARK, PartialFile};
use super::output::{self, Written};

/// As [`output::write`], but `generate` also gets the bytes that its output holds already. With a
/// `stamp` they are the start of a certificate from a run with the same stamp, or its header alone.
pub fn write<T>(
    path: &Path,
    stamp: Option<[u8; 8]>,
    check: Option<&Options>,
    generate: impl FnOnce(&mut dyn Read, &mut dyn Rewind) -> Result<T, Failure>,
) -> Result<Written<T>, Failure> {
    if !output::is_file(path) {
        return output::write(path, check, |output| generate(&mut io::empty(), output));
    }
    let failed = |cause: io::Error| Failure::writing(path.display(), &cause);
    let (mark, header) = match stamp {
        Some(stamp) => ([MARK, &stamp].concat(), &HEADER[..]),
        None => (Vec::new(), &[][..]),
    };
    let mut partial = PartialFile::open(path).map_err(failed)?;
    let has_work = claim(&mut partial, &mark).map_err(failed)?;
    let reader = partial.file().try_clone().map_err(failed)?;
    let contents = || {
        (&reader).seek(SeekFrom::Start(mark.len() as u64))?;
        Ok(header.chain(BufReader::new(&reader)))
    };

    partial.keep(true);
    let mut is_whole = false;
    let attempt = || {
        let value = generate(&mut contents().map_err(failed)?, &mut partial)?;
        is_whole = true;
        let bytes = partial.file().stream_position().map_err(failed)?;
        let verify = |options| output::verify(contents().map_err(failed)?, options);
        let verdict = check.map(verify).transpose()?;
        publish(&mut partial, header, &mark).map_err(failed)?;
        Ok(Written {
            value,
            bytes,
            verdict,
        })
    };
    let name = |partial: &PartialFile| partial.name().display().to_string();
    attempt().map_err(|failure| match failure {
        Failure::Unusable(why) if partial.has_failed() || is_whole => Failure::Unusable(format!(
            "{why}\nThe work so far is kept in {}. Once that is mended, the same command goes on from there.",
            name(&partial)
        )),
        Failure::Unusable(why) if has_work => Failure::Unusable(format!(
            "{why}\nThe work so far is kept in {}. Delete it to start afresh.",
            name(&partial)
        )),
        other => {
            partial.keep(false);
            other
        }
    })
}

/// Empties `partial` unless it starts with `mark`, and tells whether more follows that.
fn claim(partial: &mut PartialFile, mark: &[u8]) -> io::Result<bool> {
    let mut start = Vec::new();
    let length = mark.len() as u64 + 1;
    partial.file().take(length).read_to_end(&mut start)?;
    let has_more = start.len() > mark.len();
    if start.starts_with(mark) {
        return Ok(has_more);
    }
    if has_more {
        super::note(format_args!(
            "tdcert: {} is not from this command, so the run starts afresh",
            partial.name().display()
        ));
    }
    partial.rewind_to(0)?;
    partial.write_start(mark).map(|()| false)
}

fn publish(partial: &mut PartialFile, header: &[u8], mark: &[u8]) -> io::Result<()> {
    // A file with neither its mark nor its name would be lost to a kill, so the long wait comes first.
    partial.file().sync_all()?;
    let published = partial.write_start(header).and_then(|()| partial.publish());
    published.inspect_err(|_| drop(partial.write_start(mark)))
}
