//! Lists of exceptions, and the trees that cite them.

use std::sync::LazyLock;

use fastrand::Rng;
use tdcert_format::{Certificate, Chunk, Shadow};

use crate::support::citing::{BOUND, Leaf, anchors, images, shuffled};
use crate::support::forge::{chunks, write};
use crate::support::run::Folder;
use crate::support::{outcome, prove};

/// The first proof that cites a list.
static EIGHTEEN: LazyLock<Vec<u8>> = LazyLock::new(|| prove(18));

#[test]
fn the_verifier_and_the_generator_find_a_match_just_where_brute_force_does() {
    let (mut random, mut counts) = (Rng::with_seed(1), [0; 2]);
    while counts.iter().any(|&count| count < 1500) {
        let size = random.u8(3..=9);
        let Some(leaf) = Leaf::random(size, &mut random) else {
            continue;
        };
        let members =
            Vec::from_iter((0..random.u8(1..4)).map(|_| shuffled(leaf.left(), &mut random)));
        let values = Vec::from_iter(members.iter().map(|member| member.values()));
        let mut all = values.iter().flat_map(|member| images(member));
        let matches = all.any(|image| !anchors(&leaf.contracted(), &image).is_empty());
        let expected = [format!("TD({size}) <= {BOUND}"), "match".into()];
        assert_eq!(
            outcome(&leaf.citing(&values)),
            expected[usize::from(matches)],
            "{} {values:?}",
            leaf.moved
        );
        assert_eq!(
            leaf.moved
                .matches_member(&Shadow::new(leaf.left(), members.clone())),
            matches
        );
        counts[usize::from(matches)] += 1;
    }
}

#[test]
fn the_proof_of_18_cites_the_427_exceptions_at_13_and_needs_each_class() {
    let folder = Folder::new();
    folder.write("c", &EIGHTEEN);
    let run = folder.run("tdcert-verify c");
    assert_eq!(run.last_line(), "s VERIFIED TD(18) = 10");
    // Eriksson et al. (2001) found the diameter; Silva et al. (2026) count the same 427.
    assert!(
        run.stdout.contains("c proved exceptions(13, 7) <= 427\n"),
        "{run:?}"
    );
    let shown = folder.run("tdcert inspect c").stdout;
    assert!(shown.contains("citing tree") && shown.contains("d <= 7 at size 13, but for a list"));

    let certificate = Certificate::new(EIGHTEEN.clone()).unwrap();
    let edited = |edit: &dyn Fn(&mut Chunk)| {
        let mut all = chunks(&certificate);
        all.iter_mut().for_each(edit);
        outcome(&write(&all))
    };
    let without_a_class = edited(&|chunk| {
        if let Chunk::Exceptions { members, .. } = chunk {
            members.clear();
        }
    });
    assert_eq!(without_a_class, "leaf-open");
    let lowered = edited(&|chunk| {
        if let Chunk::CitingTree { tree, .. } = chunk {
            tree.bound -= 1;
        }
    });
    assert_eq!(lowered, "leaf-open");
}

#[test]
fn explain_follows_permutations_through_the_list() {
    let certificate = Certificate::new(EIGHTEEN.clone()).unwrap();
    let mut sorter = tdcert::Sorter::new(&certificate).unwrap();
    let last = certificate.lemmas().len() - 1;
    let mut witnesses = tdcert::Witnesses::new(&certificate, last..last + 1, None).unwrap();
    let mut through_the_list = 0;
    let chosen = (0..witnesses.count()).step_by(500);
    let check = |sorting: tdcert::Sorting| {
        let explanation = sorter.explain(sorting.permutation.clone())?;
        for one in [&sorting, explanation.sorting()] {
            let end = one
                .moves
                .iter()
                .try_fold(one.permutation.clone(), |now, &step| now.after(step));
            assert!(end.unwrap().values().is_sorted() && one.moves.len() <= 10);
        }
        through_the_list += usize::from(
            explanation
                .to_string()
                .contains("but for a list, by exceptions"),
        );
        Ok::<(), tdcert::CompletionError>(())
    };
    witnesses.complete(chosen, check).unwrap();
    assert!(through_the_list > 5, "{through_the_list}");
}

#[test]
fn reuse_shards_and_resuming_change_no_byte_of_a_proof_with_a_list() {
    let folder = Folder::new();
    folder.write("whole", &EIGHTEEN);
    folder.write("earlier", &prove(17));
    let line = "tdcert prove 18 --reuse earlier --no-verify";
    let shards = format!("{line} --shard 0/2 && {line} --shard 1/2");
    let merge = "tdcert merge *.tdshard --reuse earlier --no-verify -o c";
    assert_eq!(
        folder
            .run(&format!("{shards} && {merge} && cmp c whole"))
            .code,
        0
    );

    // The room ends inside the list, and then inside the tree that cites it.
    let certificate = Certificate::new(EIGHTEEN.clone()).unwrap();
    for lemma in certificate.lemmas().last_chunk::<2>().unwrap() {
        let room = (lemma.bytes().end - 4000) / 1024;
        folder
            .run(&crate::resume::with_room(room, &format!("{line} -o d")))
            .failed(2, "kept");
    }
    folder
        .run(&format!("{line} -o d && cmp d whole"))
        .failed(0, "resuming in the proof of TD(18) <= 10");

    let run = folder
        .run("tdcert prove 19 --reuse whole --no-verify --json")
        .json();
    assert_eq!(run["reused"].as_array().unwrap().len(), 18);
    let length = certificate.lemmas().last().unwrap().bytes().end;
    assert!(folder.read("td19.tdcert")[..length] == EIGHTEEN[..length]);
}

#[test]
fn the_first_rules_leave_out_lists_and_parity_bounds_even_if_a_reused_file_has_them() {
    let folder = Folder::new();
    folder.write("later", &EIGHTEEN);
    let run = folder
        .run("tdcert prove 17 --rules 1 --reuse later >/dev/null && tdcert-verify td17.tdcert");
    assert!(
        run.stdout
            .contains("c rules: case trees, exhaustive lower bounds\n"),
        "{run:?}"
    );
    let trees = folder
        .run("tdcert prove 18 --rules 1 --reuse later --estimate --json")
        .json();
    assert_eq!(trees["trees"].as_array().unwrap().len(), 1);
    assert_eq!(trees["trees"][0]["claim"], "TD(18) <= 10");
}
