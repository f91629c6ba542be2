//! `merge` takes a shard whose records are edited, but whose lengths and links are right.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use sha2::{Digest, Sha256};
use tdcert::{Destination, Shards, Theorem};

const MAGIC: &[u8] = b"\x89TDSHARD tdcert\n";
/// The merge proves what the shard leaves out, which takes long at greater sizes.
const LARGEST: u8 = 9;

fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    std::fs::write(&file, bytes).expect("it has room");
    if let Ok(shards) = Shards::open(&[file.path().into()])
        && let theorem @ (Theorem::Diameters(..=LARGEST) | Theorem::Diametral(..=LARGEST)) =
            shards.theorem()
    {
        let nowhere = Destination::Pipe(Box::new(std::io::sink()));
        let _ = theorem.write_to(&Default::default(), Some(&shards), nowhere, None, &|_| {});
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    let (mut rng, mut records) = (fastrand::Rng::with_seed(seed.into()), read(&data[..size]));
    if records.is_empty() || rng.u8(..16) == 0 {
        return fuzzer_mutate(data, size, most);
    }
    let [at, other] = [(); 2].map(|()| rng.usize(..records.len()));
    match rng.u8(..16) {
        0 => drop(records.remove(at)),
        1 => records.insert(at, records[other].clone()),
        choice => {
            // A record holds lengths of its own, so most edits keep its size.
            let (record, room) = (&mut records[at], if choice < 4 { 16 } else { 0 });
            let (size, most) = (record.len(), record.len().max(1) + room);
            record.resize(most, 0);
            let size = fuzzer_mutate(record, size, most);
            record.truncate(if room > 0 { size } else { most });
        }
    }
    let file = write(&records);
    let size = file.len().min(most);
    data[..size].copy_from_slice(&file[..size]);
    size
});

/// The payloads, as `generator/src/run/shards/record.rs` frames them.
fn read(file: &[u8]) -> Vec<Vec<u8>> {
    let (mut rest, mut records) = (file.get(MAGIC.len()..).unwrap_or_default(), Vec::new());
    while let Some(&length) = rest.first_chunk()
        && let Some(payload) = rest.get(16..)
        && let Some(payload) = payload.get(..u64::from_le_bytes(length) as usize)
    {
        records.push(payload.to_vec());
        rest = rest.get(16 + payload.len() + 32..).unwrap_or_default();
    }
    records
}

fn write(records: &[Vec<u8>]) -> Vec<u8> {
    let (mut file, mut link) = (MAGIC.to_vec(), [0; 32]);
    for payload in records {
        let length = payload.len() as u64;
        link = Sha256::digest([&link[..], payload].concat()).into();
        file.extend([length, !length].map(u64::to_le_bytes).as_flattened());
        file.extend(payload);
        file.extend(link);
    }
    file
}
