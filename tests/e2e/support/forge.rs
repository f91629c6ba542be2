//! Builds and edits certificates, with a valid hash chain and index whatever they say.

use sha2::{Digest, Sha256};
use tdcert_format::{
    Certificate, Chunk, DiametralPart, Linear, Node, Permutation, Transposition, TreeChunk, Writer,
};

pub const HEADER: &[u8] = b"\x89TDCERT\n\x01\0\0\0";

/// Split the current word after point 0, then join 0 to 1 in the target: TD(n) <= TD(n - 1) + 1.
pub const ONE_MORE: &[u8] = &[0xc1, 0x00, 0xa0, 0x41];

/// TD(n) <= n - 1, by induction from n = 1.
pub const EASY: Linear = Linear {
    q: 1,
    p: 1,
    c: -1,
    first: 1,
    width: 1,
};

pub fn permutation(values: &[u8]) -> Permutation {
    Permutation::new(values.to_vec()).unwrap()
}

/// A chunk of a case tree.
pub fn part<'a>(
    size: u8,
    bound: u8,
    work: u64,
    from: &'a [u8],
    to: &'a [u8],
    steps: &'a [u8],
) -> Chunk<'a> {
    Chunk::Tree(TreeChunk {
        size,
        bound,
        work,
        from,
        to,
        steps,
    })
}

/// A case tree in one chunk.
pub fn tree(size: u8, bound: u8, work: u64, steps: &[u8]) -> Chunk<'_> {
    part(size, bound, work, &[], &[], steps)
}

pub fn sorting(values: &[u8], moves: &[[u16; 3]]) -> Chunk<'static> {
    let moves = moves
        .iter()
        .map(|&[i, j, k]| Transposition { i, j, k })
        .collect();
    Chunk::Sorting {
        permutation: permutation(values),
        moves,
    }
}

pub fn lower_bound(values: &[u8], bound: u8, states: u64, work: u64) -> Chunk<'static> {
    Chunk::LowerBound {
        permutation: permutation(values),
        bound,
        states,
        work,
    }
}

pub fn parity_bound(values: &[u8], bound: u8, states: u64, work: u64) -> Chunk<'static> {
    Chunk::ParityBound {
        permutation: permutation(values),
        bound,
        states,
        work,
    }
}

/// Lemmas for TD(n) <= n - 1, from n = 1 to `last`, and then `rest`.
pub fn after_easy_bounds(last: u8, rest: &[Chunk]) -> Vec<u8> {
    let mut chunks = vec![tree(1, 0, 2, &[0xc1, 0x00, 0xc0])];
    chunks.extend((2..=last).map(|size| tree(size, size - 1, 2, ONE_MORE)));
    write(&[&chunks, rest].concat())
}

pub fn write(chunks: &[Chunk]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new()).unwrap();
    for chunk in chunks {
        writer.write(chunk).unwrap();
    }
    writer.finish().unwrap().0
}

/// Every chunk before the trailer.
pub fn chunks(certificate: &Certificate) -> Vec<Chunk<'_>> {
    let lemmas = certificate.lemmas().iter();
    lemmas
        .flat_map(|lemma| {
            (0..lemma.chunks()).map(|number| certificate.chunk(lemma, number).unwrap())
        })
        .collect()
}

/// Every payload, the trailer's too.
pub fn payloads(bytes: &[u8]) -> Vec<Vec<u8>> {
    let (mut rest, mut payloads) = (&bytes[HEADER.len()..], Vec::new());
    while let Some((length, tail)) = rest.split_first_chunk() {
        let (payload, tail) = tail.split_at(u32::from_le_bytes(*length) as usize);
        payloads.push(payload.to_vec());
        rest = &tail[32..];
    }
    payloads
}

/// A file of exactly these payloads. No trailer is added.
pub fn chain(payloads: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let (mut bytes, mut link) = (HEADER.to_vec(), Sha256::digest(HEADER));
    for payload in payloads.iter().map(AsRef::as_ref) {
        link = Sha256::digest([link, Sha256::digest(payload)].concat());
        bytes.extend((payload.len() as u32).to_le_bytes());
        bytes.extend(payload);
        bytes.extend(link);
    }
    bytes
}

/// `bytes` after an edit of its payloads.
pub fn rechain(bytes: &[u8], edit: impl FnOnce(&mut Vec<Vec<u8>>)) -> Vec<u8> {
    let mut payloads = payloads(bytes);
    edit(&mut payloads);
    chain(&payloads)
}

/// The steps of each node.
pub fn nodes(mut steps: &[u8]) -> Vec<&[u8]> {
    let mut nodes = Vec::new();
    while !steps.is_empty() {
        let before = steps;
        Node::read(&mut steps).unwrap();
        nodes.push(&before[..before.len() - steps.len()]);
    }
    nodes
}

/// `bytes` with another count, and with each list chunk's members, states and work edited.
pub fn relist(
    bytes: &[u8],
    count: u64,
    edit: impl Fn(&mut Vec<Permutation>, &mut u64, &mut u64),
) -> Vec<u8> {
    let certificate = Certificate::new(bytes.to_vec()).unwrap();
    let mut all = chunks(&certificate);
    for chunk in &mut all {
        if let Chunk::Diametral(claim, part) = chunk {
            claim.count = count;
            if let DiametralPart::Classes {
                members,
                states,
                work,
            } = part
            {
                edit(members, states, work);
            }
        }
    }
    write(&all)
}
