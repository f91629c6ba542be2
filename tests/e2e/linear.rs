//! Bounds for all large n: `tdcert bound`, size-free trees and skips.

use tdcert_format::{
    Certificate, Chunk, Cut, Goal, Linear, Move, Nodes, Pattern, Point, Side, Split, TreeWriter,
    Witness, Word, Writer,
};

use crate::support::forge::{EASY, after_easy_bounds, chunks, write};
use crate::support::instances::{self, Orders, matches};
use crate::support::outcome;
use crate::support::run::Folder;

#[test]
fn the_default_bound_is_verified_and_no_better_claim_is() {
    let folder = Folder::new();
    let report = folder.run("tdcert bound --json").json();
    let claim = "3 TD(n) <= 2n - 3 for n >= 14";
    assert_eq!(
        (&report["claim"], &report["verified"]),
        (&claim.into(), &true.into())
    );
    let verify = |claim: &str| folder.run(&format!("tdcert-verify bound.tdcert --claim '{claim}'"));
    assert_eq!(
        verify("3TD(n)<=2n-3forn>=14").last_line(),
        format!("s VERIFIED {claim}")
    );
    assert_eq!(verify("3 TD(n) <= 2n + 1 for n >= 14").code, 0);
    verify("3 TD(n) <= 2n - 4 for n >= 14").failed(1, claim);
    verify("3 TD(n) <= 2n - 3 for n >= 13").failed(1, "proves 3 TD(n) <= 2n - 2 for n >= 13");
    assert_eq!(verify("3 TD(n) <= 2n - 3 for n >= 15").code, 0);
    assert_eq!(verify("TD(100) <= 65").code, 0);
    verify("TD(100) <= 64").failed(1, "TD(100) <= 65, not");
    let hard = "4 3 2 1 5 13 12 11 10 9 8 7 6";
    assert_eq!(verify(&format!("d({hard}) = 8")).code, 0);
    verify("3 TD(n) <= 2n - 3").failed(2, "cannot read the claim");

    let certificate = Certificate::new(folder.read("bound.tdcert")).unwrap();
    let edited = |edit: fn(&mut Linear)| {
        let mut chunks = chunks(&certificate);
        let Some(Chunk::Linear(tree)) = chunks.last_mut() else {
            panic!("not a size-free tree")
        };
        edit(&mut tree.claim);
        outcome(&write(&chunks))
    };
    assert_eq!(edited(|claim| claim.c -= 1), "base");
    assert_eq!(edited(|claim| claim.first -= 1), "base");
    assert_eq!(edited(|claim| claim.first += 1), "citation");
    assert_eq!(edited(|claim| claim.width -= 1), "leaf-open");
    assert_eq!(
        edited(|claim| (claim.q, claim.p, claim.c) = (8, 5, 9)),
        "leaf-open"
    );
}

#[test]
fn the_slope_five_eighths_is_verified() {
    has_the_documented_root("8/5", "8 TD(n) <= 5n - 1 for n >= 9");
}

#[test]
#[ignore = "takes minutes; run it after a change to the size-free search"]
fn the_slope_three_fifths_is_verified() {
    has_the_documented_root("5/3", "5 TD(n) <= 3n + 1 for n >= 7");
}

fn has_the_documented_root(ratio: &str, claim: &str) {
    let run = Folder::new().run(&format!("tdcert bound --ratio {ratio}"));
    assert_eq!(run.last_line(), format!("s VERIFIED {claim}"));
    let root = run
        .stdout
        .lines()
        .find_map(|line| line.strip_prefix("c root "));
    assert!(
        include_str!("../../docs/auditing.md").contains(root.unwrap()),
        "{run:?}"
    );
}

#[test]
fn a_bad_ratio_or_base_is_named_and_nothing_is_written() {
    let folder = Folder::new();
    folder
        .run("tdcert bound --ratio 5/8")
        .failed(2, "write 8/5");
    folder.run("tdcert bound --ratio 1.6").failed(2, "fraction");
    folder
        .run("tdcert bound --ratio 2")
        .failed(2, "at most 15/8");
    folder
        .run("tdcert bound --reuse absent")
        .failed(2, "absent");
    assert!(folder.names().is_empty());
}

/// Grows `depth` levels of random skips, and checks that the children of each cover their parent.
/// Each leaf makes one adjacency.
fn grow(
    pattern: &Pattern,
    cases: &[&Orders],
    depth: u8,
    random: &mut fastrand::Rng,
    nodes: &mut Nodes,
) {
    let cuts = || {
        let points = (0..pattern.points() as u8).map(Point::new);
        points.flat_map(|point| [Cut(Side::After, point), Cut(Side::Before, point)])
    };
    let splits = Word::BOTH
        .into_iter()
        .flat_map(|word| cuts().map(move |cut| Split(word, cut)));
    if depth == 0 {
        let singles = splits
            .flat_map(|Split(word, Cut(_, u))| cuts().map(move |cut| Move::Single(word, u, cut)));
        let mut witnesses = singles
            .map(|step| Witness::from_iter([step]))
            .chain([Witness::default()]);
        let found = witnesses.find(|witness| Goal::size_free(EASY).is_closed_by(pattern, witness));
        return nodes.push_leaf(&found.unwrap());
    }
    let splits: Vec<Split> = splits
        .filter(|&Split(word, cut)| pattern.neighbour(word, cut).is_none())
        .collect();
    let (split, homes) = (random.choice(splits).unwrap(), random.u32(..));
    let children = pattern.skip_children(split, homes).unwrap();
    nodes.push_skip(split, homes, children.len());
    for orders in cases {
        assert!(
            children.iter().any(|child| matches(child, orders)),
            "{pattern}: {split:?} {homes:b} misses {orders:?}"
        );
    }
    for child in &children {
        let cases: Vec<&Orders> = cases
            .iter()
            .copied()
            .filter(|orders| matches(child, orders))
            .collect();
        grow(child, &cases, depth - 1, random, nodes);
    }
}

#[test]
fn the_children_of_a_skip_cover_their_parent_and_the_verifier_derives_the_same() {
    let claim = Linear { first: 6, ..EASY };
    let (all, base) = (
        instances::all(6),
        Certificate::new(after_easy_bounds(6, &[])).unwrap(),
    );
    for seed in 0..40 {
        let (mut nodes, mut random) = (Nodes::default(), fastrand::Rng::with_seed(seed));
        grow(
            &Pattern::root(),
            &Vec::from_iter(&all),
            3 + seed as u8 % 2,
            &mut random,
            &mut nodes,
        );
        let mut writer = Writer::new(Vec::new()).unwrap();
        chunks(&base)
            .iter()
            .for_each(|chunk| writer.write(chunk).unwrap());
        TreeWriter::new(&mut writer, &Goal::size_free(claim))
            .write(&nodes, 0..nodes.mark())
            .unwrap();
        let bytes = writer.finish().unwrap().0;
        assert_eq!(outcome(&bytes), claim.to_string(), "seed {seed}");

        let certificate = Certificate::new(bytes).unwrap();
        let mut sorter = tdcert::Sorter::new(&certificate).unwrap();
        for size in 7..20 {
            let mut values = Vec::from_iter(1..=size);
            random.shuffle(&mut values);
            let way = crate::explain::way(&mut sorter, &values);
            assert!(way.starts_with("split, split, split"), "{way}");
        }
    }
}
