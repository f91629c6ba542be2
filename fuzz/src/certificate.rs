//! A certificate as a list of chunks, each a list of fields (SPEC.md, "Layout").

use std::ops::Range;

use sha2::{Digest, Sha256};

use crate::permutation::is_permutation;

const HEADER: &[u8] = b"\x89TDCERT\n\x01\0\0\0";
const LINK_BYTES: usize = 32;

const TRAILER: u8 = 0;
pub const TREE: u8 = 1;
pub const SORTING: u8 = 2;
pub const LOWER_BOUND: u8 = 3;
pub const BRACELETS: u8 = 4;
pub const LINEAR: u8 = 5;
pub const DIAMETRAL: u8 = 6;
pub const PARITY_BOUND: u8 = 7;
pub const EXCEPTIONS: u8 = 8;
const CITING_TREE: u8 = 9;
/// The part of a diametral list that ends it with no tree.
const NO_TREE: u8 = 2;

#[derive(Clone, PartialEq)]
pub enum Field {
    Byte(u8),
    Number(u64),
    Bytes(Vec<u8>),
    Permutation(Vec<u8>),
    Steps(Vec<u8>),
    List(Vec<Field>),
    Move([u64; 3]),
    /// A whole payload that is not well formed.
    Raw(Vec<u8>),
}

use Field::*;

/// The fields of a payload, from its kind on.
#[derive(Clone)]
pub struct Chunk(pub Vec<Field>);

/// The chunks before the trailer. Neither the header nor the links are checked.
pub fn read(file: &[u8]) -> Vec<Chunk> {
    let (mut rest, mut chunks) = (file.get(HEADER.len()..).unwrap_or_default(), Vec::new());
    while let Some((length, tail)) = rest.split_first_chunk() {
        let (payload, tail) = tail.split_at(tail.len().min(u32::from_le_bytes(*length) as usize));
        if payload.first() != Some(&TRAILER) {
            chunks.push(Chunk::parse(payload));
        }
        rest = tail.get(LINK_BYTES..).unwrap_or_default();
    }
    chunks
}

/// A file of these chunks with a right hash chain. Its trailer is right too, until `edit` has it.
pub fn write(chunks: &[Chunk], edit: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut payloads: Vec<Vec<u8>> = chunks.iter().map(Chunk::payload).collect();
    let mut lengths = payloads.iter().map(|payload| Number(payload.len() as u64));
    let lemmas: Vec<&[Chunk]> = chunks.split_inclusive(Chunk::ends_lemma).collect();
    let mut trailer = vec![Byte(TRAILER), Number(lemmas.len() as u64)];
    for lemma in lemmas {
        let work = lemma.iter().map(Chunk::work).fold(0, u64::saturating_add);
        let lengths = lengths.by_ref().take(lemma.len()).collect();
        trailer.extend([Number(work), List(lengths)]);
    }
    let framed = payloads.iter().map(|one| 4 + one.len() + LINK_BYTES);
    let offset = (HEADER.len() + framed.sum::<usize>()) as u64;
    trailer.push(Raw(offset.to_le_bytes().into()));
    let mut trailer = Chunk(trailer).payload();
    edit(&mut trailer);
    payloads.push(trailer);

    let (mut file, mut link) = (HEADER.to_vec(), Sha256::digest(HEADER));
    for payload in payloads {
        link = Sha256::digest([link, Sha256::digest(&payload)].concat());
        file.extend((payload.len() as u32).to_le_bytes());
        file.extend(payload);
        file.extend(link);
    }
    file
}

impl Chunk {
    pub fn parse(payload: &[u8]) -> Chunk {
        // A letter for each field, as `Field::take` reads it.
        let layout = match *payload {
            [TREE, ..] => "bbbnyys",
            [SORTING, ..] => "bpM",
            [LOWER_BOUND | PARITY_BOUND, ..] => "bpbnn",
            [BRACELETS, ..] => "bbbnnyyYs",
            [LINEAR, ..] => "bbbbbbnyys",
            [EXCEPTIONS, ..] => "bPbbbnyys",
            [CITING_TREE, ..] => "bbbbnyys",
            _ => "",
        };
        let layouts = match *payload {
            [DIAMETRAL, ..] => &["bbbnbPnn", "bbbnbnyys", "bbbnb"][..],
            _ => &[layout],
        };
        let fits = |layout: &&str| {
            let rest = &mut &payload[..];
            let fields = layout.chars().map(|letter| Field::take(letter, rest));
            let chunk = Chunk(fields.collect::<Option<_>>()?);
            (!payload.is_empty() && chunk.payload() == payload).then_some(chunk)
        };
        let raw = || Chunk(vec![Raw(payload.into())]);
        layouts.iter().find_map(fits).unwrap_or_else(raw)
    }

    pub fn payload(&self) -> Vec<u8> {
        let mut payload = Vec::new();
        self.0.iter().for_each(|field| field.put(&mut payload));
        payload
    }

    /// The fields on which all chunks of a lemma must agree.
    pub fn claim_fields(&self) -> Range<usize> {
        match self.0[0] {
            Byte(TREE | BRACELETS) => 1..3,
            Byte(DIAMETRAL | CITING_TREE) => 1..4,
            Byte(LINEAR) => 1..6,
            Byte(EXCEPTIONS) => 2..5,
            _ => 0..0,
        }
    }

    /// The members that it names, if it is part of a list.
    pub fn members(&self) -> Vec<Vec<u8>> {
        match &self.0[..] {
            [Byte(DIAMETRAL), .., List(members), _, _] | [Byte(EXCEPTIONS), List(members), ..] => {
                permutations(members)
            }
            _ => Vec::new(),
        }
    }

    pub fn ends_lemma(&self) -> bool {
        match &self.0[..] {
            [.., Number(later), _, _, Bytes(to), List(_), Steps(_)] => to.is_empty() && *later == 0,
            [.., Bytes(to), Steps(_)] => to.is_empty(),
            [Byte(DIAMETRAL), .., Byte(NO_TREE)] => true,
            [kind, ..] => *kind != Byte(DIAMETRAL),
            [] => true,
        }
    }

    /// The work that it states, which is its last number.
    fn work(&self) -> u64 {
        if let [Byte(DIAMETRAL), .., Byte(NO_TREE)] = self.0[..] {
            return 0;
        }
        let number = |field: &Field| match *field {
            Number(value) => Some(value),
            _ => None,
        };
        self.0.iter().rev().find_map(number).unwrap_or(0)
    }
}

impl Field {
    /// Takes a field from the front of `rest`. A capital letter is a list of the small one.
    fn take(letter: char, rest: &mut &[u8]) -> Option<Field> {
        let bytes = |rest: &mut &[u8]| {
            let count = usize::try_from(take_number(rest)?).ok()?;
            Some(rest.split_off(..count)?.to_vec())
        };
        Some(match letter {
            'b' => Byte(*rest.split_off_first()?),
            'n' => Number(take_number(rest)?),
            'y' => Bytes(bytes(rest)?),
            'p' => Permutation(bytes(rest)?),
            's' => Steps(bytes(rest)?),
            'm' => Move([take_number(rest)?, take_number(rest)?, take_number(rest)?]),
            _ => {
                let count = take_number(rest)?;
                let items = (0..count).map(|_| Field::take(letter.to_ascii_lowercase(), rest));
                List(items.collect::<Option<_>>()?)
            }
        })
    }

    fn put(&self, payload: &mut Vec<u8>) {
        match self {
            Byte(value) => payload.push(*value),
            Number(value) => put_number(*value, payload),
            Bytes(bytes) | Permutation(bytes) | Steps(bytes) => {
                put_number(bytes.len() as u64, payload);
                payload.extend(bytes);
            }
            List(items) => {
                put_number(items.len() as u64, payload);
                items.iter().for_each(|item| item.put(payload));
            }
            Move(cuts) => cuts.iter().for_each(|&cut| put_number(cut, payload)),
            Raw(bytes) => payload.extend(bytes),
        }
    }
}

/// Those of `fields` that are well-formed permutations.
pub fn permutations(fields: &[Field]) -> Vec<Vec<u8>> {
    let values = |field: &Field| match field {
        Permutation(values) if is_permutation(values) => Some(values.clone()),
        _ => None,
    };
    fields.iter().filter_map(values).collect()
}

fn take_number(rest: &mut &[u8]) -> Option<u64> {
    let length = rest.iter().take(10).position(|&byte| byte < 0x80)? + 1;
    let bytes = rest.split_off(..length)?.iter().rev();
    Some(bytes.fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)))
}

fn put_number(mut value: u64, payload: &mut Vec<u8>) {
    while value >= 0x80 {
        payload.push(value as u8 | 0x80);
        value >>= 7;
    }
    payload.push(value as u8);
}

/// The steps of each node (SPEC.md, "Steps"). The last one may be cut short.
pub fn nodes(mut steps: &[u8]) -> Vec<&[u8]> {
    let mut nodes = Vec::new();
    while !steps.is_empty() {
        let length = match *steps {
            [0xc0, ..] => 1,
            [0xc1, 0x80..=0xff, ..] => 6,
            [0xc1 | 0xc3, ..] => 2,
            _ => moves_length(steps),
        };
        nodes.extend(steps.split_off(..length.min(steps.len())));
    }
    nodes
}

fn moves_length(steps: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match steps.get(length) {
            Some(0x80..0xc0) => 2,
            Some(0xc2) => 4,
            _ => 1,
        };
        if steps.get(length - 1).is_none_or(|last| last & 0x40 != 0) {
            return length;
        }
    }
}
