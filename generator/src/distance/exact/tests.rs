use tdcert_format::{MAX_SEARCH_WORK, Writer};

use super::*;

fn random_permutation(random: &mut fastrand::Rng, size: u8) -> Permutation {
    let mut values: Vec<u8> = (1..=size).collect();
    random.shuffle(&mut values);
    Permutation::new(values).unwrap()
}

#[test]
fn the_norm_after_each_move_is_foreseen() {
    let mut random = fastrand::Rng::with_seed(3);
    for size in (1..=14).flat_map(|size| [size; 10]) {
        let state = State::new(random_permutation(&mut random, size).values());
        let (moves, m) = (state.moves(usize::MAX), state.size());
        assert_eq!(moves.len(), (m + 1) * m * m.saturating_sub(1) / 6);
        for (norm, step) in moves {
            assert_eq!(state.after(step).norm(), norm);
        }
    }
}

/// The verifier replays the sorting and repeats the search, so it confirms the distance.
#[test]
fn distances_are_exact() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut cases: Vec<_> = (2..=12)
        .flat_map(|size| [size; 30])
        .map(|size| random_permutation(&mut random, size))
        .collect();
    cases.push(Permutation::new(vec![7, 5, 3, 1, 8, 6, 4, 2]).unwrap());
    cases.push(Permutation::new((2..=255).chain([1]).collect()).unwrap());
    for permutation in cases.into_iter().filter(|case| !case.values().is_sorted()) {
        let moves = search(&permutation, 255, &|_, _| false).unwrap();
        let (distance, work) = (moves.len() as u8, MAX_SEARCH_WORK);
        assert_eq!(
            lower_bound(permutation.clone(), distance, work),
            Err(LowerBoundError::Sortable)
        );

        let mut writer = Writer::new(Vec::new()).unwrap();
        writer
            .write(
                &lower_bound(permutation.clone(), distance - 1, work)
                    .unwrap()
                    .chunk(),
            )
            .unwrap();
        writer
            .write(&tdcert_format::Chunk::Sorting {
                permutation: permutation.clone(),
                moves,
            })
            .unwrap();
        let verdict = tdcert_verify::verify(&writer.finish().unwrap().0[..], &Default::default());
        assert_eq!(
            verdict.unwrap().claim,
            format!("d({permutation}) = {distance}")
        );
    }
}

#[test]
fn a_search_past_its_work_gives_no_lemma() {
    let reverse = Permutation::new(vec![4, 3, 2, 1]).unwrap();
    assert_eq!(
        lower_bound(reverse.clone(), 2, 49),
        Err(LowerBoundError::TooLarge)
    );
    assert!(lower_bound(reverse, 2, 50).is_ok());
}
