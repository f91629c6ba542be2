use tdcert_format::{Cut, Linear, Move, Point, Side, Split, Word};

use super::*;

/// The patterns on a random path from the root to a whole permutation.
fn random_patterns(random: &mut fastrand::Rng, size: u8) -> Vec<Pattern> {
    let mut patterns = vec![Pattern::root()];
    while let Some(&last) = patterns.last().filter(|last| last.permutation().is_none()) {
        let side = [Side::After, Side::Before][random.usize(..2)];
        let cut = Cut(side, Point::new(random.u8(..last.points() as u8)));
        let children = last.children(Split(Word::BOTH[random.usize(..2)], cut), size);
        patterns.extend(random.choice(children));
    }
    patterns
}

#[test]
fn every_instruction_set_finds_the_witness_of_the_reference() {
    let mut random = fastrand::Rng::with_seed(7);
    let (mut closed, mut open, mut longest) = (0, 0, 0);
    for size in (1..=31).flat_map(|size| [size; 3]) {
        let patterns = random_patterns(&mut random, size);
        // Small sizes get goals that often fail. Large ones need a few moves, so that none is slow.
        let bound = size / 2 + u8::from(size > 12);
        let needed = if size > 12 { random.u8(1..6) } else { size };
        let smaller: Vec<u8> = (0..size)
            .map(|m| {
                if m + needed > size {
                    u8::MAX
                } else {
                    (m / 2).min(bound - 4.min(bound))
                }
            })
            .collect();
        let goal = Goal::new(&smaller, bound).with_doubles_from(random.u8(size..size + 4));

        let mut expected = Vec::new();
        Reference.close(&goal, &patterns, &mut expected);
        for set in InstructionSet::available() {
            let mut found = Vec::new();
            Tuned::new(set).unwrap().close(&goal, &patterns, &mut found);
            assert_eq!(found, expected, "{set} on {patterns:?}");
        }
        for (pattern, answer) in patterns.iter().zip(expected) {
            let Some(witness) = answer else {
                open += 1;
                continue;
            };
            assert!(goal.is_closed_by(pattern, &witness), "{pattern}");
            closed += 1;
            longest = longest.max(witness.moves().count());
        }
    }
    assert!(
        closed > 300 && open > 300 && longest > 3,
        "{closed} closed, {open} open, {longest} moves"
    );
}

#[test]
fn every_instruction_set_finds_the_deep_witness_of_the_reference() {
    let claim = Linear {
        q: 8,
        p: 5,
        c: 0,
        first: 9,
        width: 8,
    };
    let (goal, mut random) = (Goal::size_free(claim), fastrand::Rng::with_seed(3));
    let (mut general, mut open) = (0, 0);
    for pattern in (0..60).flat_map(|_| random_patterns(&mut random, 13)) {
        let found = Reference.probe_deeply(&goal, &pattern);
        for set in InstructionSet::available() {
            assert_eq!(
                Tuned::new(set).unwrap().probe_deeply(&goal, &pattern),
                found
            );
        }
        let Ok(witness) = found else {
            open += 1;
            continue;
        };
        assert!(goal.is_closed_by(&pattern, &witness), "{pattern}");
        general += witness
            .moves()
            .filter(|step| matches!(step, Move::General(..)))
            .count();
    }
    assert!(general > 0 && open > 0, "{general} {open}");
}

#[test]
fn every_instruction_set_cites_a_list_and_counts_misses_as_the_reference_does() {
    let mut random = fastrand::Rng::with_seed(5);
    let list = crate::distance::neighbours::likely_exceptions(13, 7);
    let smaller = [0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9];
    let plain = Goal::new(&smaller, 9);
    let goal = plain
        .clone()
        .citing(tdcert_format::Shadow::new(13, list).into(), 7);
    let (mut citing, mut open) = (0, 0);
    for pattern in (0..150).flat_map(|_| random_patterns(&mut random, 16)) {
        let found = Reference.probe(&goal, &pattern);
        for set in InstructionSet::available() {
            assert_eq!(
                Tuned::new(set).unwrap().probe(&goal, &pattern),
                found,
                "{pattern}"
            );
        }
        open += usize::from(found.is_err());
        if let Ok(witness) = found {
            assert!(goal.is_closed_by(&pattern, &witness), "{pattern}");
            citing += usize::from(!plain.is_closed_by(&pattern, &witness));
        }
    }
    assert!(citing > 20 && open > 20, "{citing} {open}");
}
