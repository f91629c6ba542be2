//! Edits a certificate, and then repairs what would get it refused before any rule is tried.
//!
//! The repairs are made here and not in the targets. So every input, and every finding, is a plain
//! file that the commands can be run on.

use fastrand::Rng;

use crate::certificate::Field::*;
use crate::certificate::{self, Chunk, Field, nodes};
use crate::work;

/// libFuzzer's own mutator. It takes a buffer, the bytes in use and the most, and gives the new size.
pub type MutateBytes = fn(&mut [u8], usize, usize) -> usize;

/// Edits the certificate in `data[..size]`, and gives its new size, which is at most `most`.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32, plain: MutateBytes) -> usize {
    let (rng, mut chunks) = (
        Rng::with_seed(seed.into()),
        certificate::read(&data[..size]),
    );
    let mut editor = Editor { rng, plain };
    if chunks.is_empty() || editor.one_in(30) {
        return plain(data, size, most);
    }
    let file = if editor.one_in(30) {
        certificate::write(&chunks, |trailer| editor.bytes(trailer))
    } else {
        editor.chunks(&mut chunks);
        certificate::write(&chunks, |_| {})
    };
    store(&file, &mut data[..most]).unwrap_or(size.min(most))
}

/// Writes the start of one certificate and the end of another to `out`, and gives the size.
pub fn cross(one: &[u8], other: &[u8], out: &mut [u8], seed: u32) -> usize {
    let mut rng = Rng::with_seed(seed.into());
    let [mut chunks, mut tail] = [one, other].map(certificate::read);
    chunks.truncate(rng.usize(..=2 * chunks.len()));
    chunks.extend(tail.drain(rng.usize(..=tail.len())..));
    store(&certificate::write(&chunks, |_| {}), out).unwrap_or(0)
}

fn store(file: &[u8], out: &mut [u8]) -> Option<usize> {
    out.get_mut(..file.len())?.copy_from_slice(file);
    Some(file.len())
}

struct Editor {
    rng: Rng,
    plain: MutateBytes,
}

impl Editor {
    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn chunks(&mut self, chunks: &mut Vec<Chunk>) {
        // Nothing cites the last lemma, so an edit there has the best chance to be accepted.
        let at = self.rng.usize(..chunks.len() * 3 / 2).min(chunks.len() - 1);
        match self.rng.u8(..16) {
            0 => chunks.truncate(at + 1),
            1 => self.rearrange(chunks),
            2 => {
                let mut payload = chunks[at].payload();
                self.bytes(&mut payload);
                chunks[at] = Chunk::parse(&payload);
            }
            _ => {
                let start = chunks[..at].iter().rposition(Chunk::ends_lemma);
                let start = start.map_or(0, |end| end + 1);
                let mut lemmas = chunks[start..].split_inclusive_mut(Chunk::ends_lemma);
                self.lemma(lemmas.next().expect("it holds a chunk"), at - start);
            }
        }
    }

    /// Edits a field of the chunk `at`. Now and then it leaves out a repair.
    fn lemma(&mut self, lemma: &mut [Chunk], at: usize) {
        let fields = lemma[at].0.len();
        let field = self.rng.usize(1..=fields + 1).min(fields - 1);
        self.field(&mut lemma[at].0[field]);
        let mut edited = at..at + 1;
        if lemma[at].claim_fields().contains(&field) && !self.one_in(8) {
            let (kind, value) = (lemma[at].0[0].clone(), lemma[at].0[field].clone());
            let alike = lemma.iter_mut().filter(|chunk| chunk.0[0] == kind);
            alike.for_each(|chunk| chunk.0[field] = value.clone());
            edited = 0..lemma.len();
        }
        if !matches!(lemma[at].0[field], Number(_)) && !self.one_in(16) {
            lemma[edited].iter_mut().for_each(work::restate);
            if matches!(lemma[at].0[field], List(_)) {
                work::recount(lemma);
            }
        }
    }

    fn field(&mut self, field: &mut Field) {
        match field {
            Byte(value) => *value = self.number((*value).into()) as u8,
            Number(value) => *value = self.number(*value),
            Move(cuts) => {
                let cut = &mut cuts[self.rng.usize(..3)];
                *cut = self.number(*cut);
            }
            Permutation(values) if !self.one_in(8) => self.permutation(values),
            Steps(steps) if !self.one_in(3) => self.steps(steps),
            Bytes(bytes) | Permutation(bytes) | Steps(bytes) | Raw(bytes) => self.bytes(bytes),
            // An item of another type than the list's makes a malformed chunk, which is of use too.
            List(items) if items.is_empty() => {
                let mut order: Vec<u8> = (0..self.rng.u8(2..10)).collect();
                self.rng.shuffle(&mut order[1..]);
                let member = Permutation(order[1..].to_vec());
                items.extend(self.rng.choice([Move([1, 2, 3]), Bytes(order), member]));
            }
            List(items) if self.rng.bool() => self.rearrange(items),
            List(items) => {
                let at = self.rng.usize(..items.len());
                self.field(&mut items[at]);
            }
        }
    }

    fn number(&mut self, value: u64) -> u64 {
        match self.rng.u8(..8) {
            0..3 => value.wrapping_sub(1),
            3..5 => value.wrapping_add(1),
            5 => self.rng.u64(..34),
            6 => self.rng.u64(..256),
            _ => (1 << self.rng.u8(..64)) - 1 + self.rng.u64(..3),
        }
    }

    fn permutation(&mut self, values: &mut Vec<u8>) {
        let (size, at) = (values.len() as u8, self.rng.usize(..=values.len()));
        match self.rng.u8(..5) {
            0 => values.insert(at, size.wrapping_add(1)),
            1 => values.retain(|&value| value != size),
            2 => values[at..].reverse(),
            3 => values.rotate_left(at),
            _ => self.rng.shuffle(&mut values[at..]),
        }
    }

    /// Replaces a few nodes by a few new ones, or moves one.
    fn steps(&mut self, steps: &mut Vec<u8>) {
        let mut nodes: Vec<Vec<u8>> = nodes(steps).into_iter().map(Vec::from).collect();
        if !nodes.is_empty() && self.one_in(4) {
            self.rearrange(&mut nodes);
        } else {
            let start = self.rng.usize(..=nodes.len());
            let [old, new] = [(); 2].map(|()| [0, 1, 1, 1, 2, 3][self.rng.usize(..6)]);
            let end = nodes.len().min(start + old);
            nodes.splice(start..end, (0..new).map(|_| self.node()));
        }
        *steps = nodes.concat();
    }

    /// A node that is well spelt. Small labels are the likeliest, as every pattern has those.
    fn node(&mut self) -> Vec<u8> {
        let labels = 1 << self.rng.u8(..6);
        let [x, y, z] = [(); 3].map(|()| self.rng.u8(..labels) | self.rng.u8(..2) << 5);
        let flag = self.rng.u8(..2) << 6;
        let last = if self.one_in(4) { 0 } else { 0x40 };
        match self.rng.u8(..8) {
            0 => vec![0xc0],
            1 | 2 => vec![0xc1, flag | x],
            3 => vec![0xc1, 0x80 | flag | x, self.rng.u8(..), 0, 0, 0],
            4 => vec![0xc3, flag | x],
            5 => vec![last | x],
            6 => vec![0x80 | x, last | y],
            _ => vec![0xc2, flag | x, y, last | z],
        }
    }

    /// Drops, repeats or swaps one of `items`, which must not be empty.
    fn rearrange<T: Clone>(&mut self, items: &mut Vec<T>) {
        let [one, other] = [(); 2].map(|()| self.rng.usize(..items.len()));
        match self.rng.u8(..3) {
            0 => drop(items.remove(one)),
            1 => items.insert(other, items[one].clone()),
            _ => items.swap(one, other),
        }
    }

    fn bytes(&mut self, bytes: &mut Vec<u8>) {
        let (size, most) = (bytes.len(), bytes.len() + 32);
        bytes.resize(most, 0);
        let size = (self.plain)(bytes, size, most);
        bytes.truncate(if self.one_in(30) { 0 } else { size });
    }
}
