//! `tdcert draw`.

use tdcert::bracelets::CyclicTargetPair;

use crate::support::run::Folder;

fn draw(arguments: &str) -> String {
    let run = Folder::new().run(&format!("tdcert draw {arguments} -o -"));
    assert_eq!(run.code, 0, "{run:?}");
    run.stdout
}

/// The lines of text in a figure, without their markup.
fn texts(svg: &str) -> Vec<String> {
    let plain = |line: &str| {
        let pieces = line.split('<').filter_map(|piece| piece.split_once('>'));
        pieces.map(|(_, text)| text).collect()
    };
    let lines = svg.lines().filter(|line| line.starts_with("<text"));
    lines.map(plain).collect()
}

#[test]
fn the_figure_of_the_readme_is_what_its_command_draws() {
    let folder = Folder::new();
    let readme = include_str!("../../README.md");
    let command = "tdcert draw 4 3 7 2 6 1 5 -o docs/figure.svg";
    assert!(readme.contains(command) && readme.contains("](docs/figure.svg)"));
    assert_eq!(folder.run(&format!("mkdir docs && {command}")).code, 0);
    let drawn = String::from_utf8(folder.read("docs/figure.svg")).unwrap();
    assert!(
        drawn == include_str!("../../docs/figure.svg"),
        "run: {command}"
    );
}

/// The words and permutations are from the paper's examples of rotation and twisted reflection.
#[test]
fn a_word_is_drawn_with_the_permutation_of_the_papers_figure() {
    for (word, permutation) in [
        ("ABACBCACB", "8 7 3 6 5 2 1 4"),
        ("BACBCACBA", "8 4 7 6 3 2 5 1"),
        ("B A0 B A2 A4 B A1 A3", "4 3 7 2 6 1 5"),
    ] {
        let heading = &texts(&draw(&format!("{word} --show graph")))[0];
        assert_eq!(heading, &format!("Cycle graph of [{permutation}]"));
        let beads = texts(&draw(&format!("{word} --show bracelet")))[2..].concat();
        assert_eq!(beads, word.replace(' ', ""));
    }
}

#[test]
fn the_beads_of_a_permutation_spell_its_word() {
    let (mut random, mut compared) = (fastrand::Rng::with_seed(3), 0);
    for size in (3..=23).cycle().take(63) {
        let mut values = Vec::from_iter(1..=size);
        random.shuffle(&mut values);
        let Ok(word) = CyclicTargetPair::from_one_line(&values).unwrap().word() else {
            continue;
        };
        let lines = texts(&draw(&format!("'{values:?}' --show bracelet")));
        assert_eq!(lines[1], format!("type {}", word.annotated_type()));
        let expected = word.rotate(1).standardize().to_string();
        assert_eq!(lines[2..].concat(), expected.replace(' ', ""));
        compared += 1;
    }
    assert!(compared > 10);
}

#[test]
fn the_steps_are_those_of_sort() {
    let report = Folder::new()
        .run("tdcert sort --json 7 5 3 1 8 6 4 2")
        .json();
    let moves = report["moves"].as_array().unwrap().iter();
    let moves = moves.map(|step| format!("({}, {}, {})", step[0], step[1], step[2]));
    let lines = texts(&draw("7 5 3 1 8 6 4 2 --show steps"));
    let distance = report["distance"].as_u64().unwrap() as usize;
    assert_eq!(lines[1], format!("distance {distance}"));
    assert_eq!(lines[2..2 + distance], Vec::from_iter(moves));
    let rows = lines[2 + distance..].concat();
    assert!(rows.starts_with("75318642") && rows.ends_with("12345678"));
    assert_eq!(rows.len(), 8 * (distance + 1));
}

#[test]
fn adjacencies_and_the_least_and_greatest_sizes_are_drawn() {
    let has = |arguments: &str, text: &str| texts(&draw(arguments)).contains(&text.into());
    assert!(has("1", "none: the permutation is sorted"));
    assert!(has("4 3 2 1 5", "type 5o, after contraction"));
    let pairs = (1..=127).map(|pair| format!("{} {} ", 2 * pair, 2 * pair - 1));
    let many = texts(&draw(&format!(
        "{}255 --time-limit 0",
        String::from_iter(pairs)
    )));
    assert!(many.contains(&"−256".into()) && many.contains(&"type 255o, after contraction".into()));
    let threes = (0..60).map(|block| [3, 2, 1, 4].map(|x| format!("{} ", 4 * block + x)).concat());
    let many = texts(&draw(&format!(
        "{} --show bracelet",
        String::from_iter(threes)
    )));
    assert!(many[1].starts_with("type 2u^120") && many.contains(&"DP".into()));
}

#[test]
fn the_sheet_of_a_type_has_each_word_and_permutation_that_classes_lists() {
    for (kind, option) in [("5o,3u,3u", ""), ("3,3", "--type")] {
        let listed = Folder::new().run(&format!("tdcert classes {kind}")).stdout;
        let mut lines = texts(&draw(&format!("{option} {kind}")));
        lines.retain(|line| !line.contains("class") && !line.starts_with("Twisted"));
        let shown = lines.concat().replace(' ', "");
        assert!(shown == listed.replace(char::is_whitespace, ""), "{kind}");
    }
    let lines = texts(&draw("'(5o, 3u^2)'"));
    assert_eq!(lines[0], "Twisted bracelets of type 5o,3u,3u");
    assert!(lines[1].starts_with("479 classes"));
}

#[test]
fn bad_input_leaves_an_earlier_figure_whole() {
    let folder = Folder::new();
    folder.write("f.svg", b"earlier");
    for (arguments, code, text) in [
        ("1 3 3 -o f.svg", 2, "the value 3 is repeated"),
        ("ABA -o f.svg", 2, "colour B occurs only once"),
        ("'A<svg>' -o f.svg", 2, "not a word"),
        ("AABB --show graph -o f.svg", 1, "AABB is not realizable"),
        ("321 --show all -o f.svg", 2, "graph, bracelet, steps"),
        ("13o,11o -o f.svg", 1, "over 1000 classes"),
        ("5o,2o -o f.svg", 2, "`2o`"),
        ("5o,3u --show steps -o f.svg", 2, "bracelets alone"),
        ("5,3 -o f.svg", 2, "pass --type"),
        ("321 -o f.png", 2, "draw writes SVG"),
        ("321 -o a.tex", 2, "draw writes SVG"),
        ("321 -o a.svg.GZ", 2, "draw writes SVG"),
        ("321 -o none/f.svg", 2, "cannot write none/f.svg"),
    ] {
        let run = folder.run(&format!("tdcert draw {arguments}"));
        run.failed(code, text);
    }
    assert_eq!(folder.names(), ["f.svg"]);
    assert_eq!(folder.read("f.svg"), b"earlier");
    let alone = folder.run("tdcert draw AABB -o -");
    alone.failed(0, "not realizable");
    assert_eq!(texts(&alone.stdout)[2..].concat(), "AABB");
}
