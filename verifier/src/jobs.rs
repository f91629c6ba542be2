//! Hands the chunks to threads, and gives up the ledger only if every chunk has passed.
//!
//! A thread takes the next chunk and enters it under a lock, and then runs its proof. It ends with no
//! failure only when the trailer has been read, or when another thread has failed.

use std::io::Read;
use std::panic::catch_unwind;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;

use super::check::require;
use super::error::Failure;
use super::fields::Fields;
use super::ledger::Ledger;
use super::lemmas::Lemmas;
use super::memory::threads_that_fit;
use super::reader::Reader;

/// The input, the lemmas so far, and whether the next chunk is to be read.
type Shared<R> = Mutex<(Reader<R>, Lemmas, bool)>;

/// The ledger of the certificate in `input`, and its root hash.
///
/// Chunks are handed out in order, and one is given up only after an earlier one has failed. So the
/// first faulty chunk is always among the failures, whatever the number of threads.
pub fn check_all(input: impl Read + Send, threads: usize) -> Result<(Ledger, String), Failure> {
    let shared = Mutex::new((Reader::new(input)?, Lemmas::default(), true));
    let failed_at = AtomicU64::new(u64::MAX);
    let guarded = || catch_unwind(|| work(&shared, &failed_at)).unwrap_or(Err(Failure::crash()));
    let outcomes = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share. This one always takes part.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, guarded);
        let others: Vec<_> = (1..threads_that_fit(threads)).flat_map(spawn).collect();
        let mut outcomes = vec![guarded()];
        for other in others {
            outcomes.push(other.join().unwrap_or(Err(Failure::crash())));
        }
        outcomes
    });
    let failures = outcomes.into_iter().filter_map(Result::err);
    if let Some(first) = failures.min_by_key(|failure| failure.offset) {
        return Err(first);
    }
    let (reader, lemmas, _) = shared.into_inner().map_err(|_| Failure::crash())?;
    Ok((lemmas.ledger, reader.root()))
}

fn work<R: Read>(shared: &Shared<R>, failed_at: &AtomicU64) -> Result<(), Failure> {
    loop {
        let mut lock = shared.lock().map_err(|_| Failure::crash())?;
        let (reader, lemmas, goes_on) = &mut *lock;
        // Reading stays stopped unless this chunk is entered.
        if !std::mem::take(goes_on) {
            return Ok(());
        }
        let lemma = lemmas.index.lemmas + 1;
        let (start, payload) = reader.chunk(lemma)?;
        let mut fields = Fields::new(&payload);
        // A fault is put at the last byte that was read.
        let located = |fields: &Fields, fault| {
            Failure::new(lemma, start + 3 + fields.head().len() as u64, fault)
        };
        let entered = lemmas.enter(&mut fields, start);
        let Some(proof) = entered.map_err(|fault| located(&fields, fault))? else {
            return reader.end();
        };
        *goes_on = true;
        drop(lock);

        let go_on = || require(failed_at.load(Relaxed) > start, "internal: given up");
        if let Err(fault) = go_on().and_then(|()| proof(&mut fields, &go_on)) {
            failed_at.fetch_min(start, Relaxed);
            return Err(located(&fields, fault));
        }
    }
}
