//! One small file for each kind of shape, doubt and fault.

use std::sync::Arc;

use super::*;

/// `expected` is the whole summary, but that an error need only start so. `...` skips part of that.
fn check(options: &Options, cases: &[(&str, &str)]) {
    let is_right = |found: &str, expected: &str| match expected.split_once("...") {
        Some((start, rest)) => found.starts_with(start) && found.contains(rest),
        None => found == expected || expected.contains("! line") && found.starts_with(expected),
    };
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let (found, notes) = read(text, options);
        (!is_right(&found, expected))
            .then(|| format!("{text:?}\n  gave {found}\n  not  {expected}\n{notes}"))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[test]
fn a_list_in_one_column_is_found_among_the_others() {
    check(
        &Options::default(),
        &[
            ("0,\"3,2,1\"\n4,\"3,2,1\"", "3 2 1 / 3 2 1"),
            ("0,\"3,2,1\"", "0=3 2 1"),
            ("4\t3 2 1", "3 2 1"),
            ("0,3 2 1\n1,2 1", "0=3 2 1 / 1=2 1"),
            ("0 [3, 2, 1]\n1 [2, 1]", "0=3 2 1 / 1=2 1"),
            ("0,[3, 2, 1]\n1,[2, 1]", "0=3 2 1 / 1=2 1"),
            ("state;size;id\n2,0,1;3;7\n1,0;2;9", "7=3 1 2 / 9=2 1"),
            (
                "note,size,p,name\nshort walk,3,\"2,0,1\",a\n,2,\"1,0\",b",
                "a=3 1 2 / b=2 1",
            ),
            ("id, state\n0, \"2, 0, 1\"\n1, \"1, 0\"", "0=3 1 2 / 1=2 1"),
            ("id,perm\n0,312\n1,21", "0=3 1 2 / 1=2 1"),
            ("id,perm\n0,1", "0=1"),
            (",0\n0,\"[2, 1]\"", "0=2 1"),
            ("[2, 1] $\n1 0 $", "2 1 / 2 1"),
            ("a|2 1\nb|1 2", "a=2 1 / b=1 2"),
            (
                "| name | order |\n|---|---|\n| a | 2 1 |\n| b | 1 2 |",
                "a=2 1 / b=1 2",
            ),
            (
                ",perm\n0,\"(0, 2, 1)\"\n1,\"(0, 1, 2)\"",
                "0=1 3 2 / 1=1 2 3",
            ),
            (",perm\n0,\"[3 1\n 2]\"\n1,[2 1]", "0=3 1 2 / 1=2 1"),
            ("name,perm\n\"a, \"\"b\"\"\nc\",2 1", "a, \"b\"\nc=2 1"),
            ("clone #1,2 1\nclone#2,1 2", "clone #1=2 1 / clone#2=1 2"),
            ("perm,target\n2 1,1 2", "2 1"),
            (
                "a,b\n2 1,1 2",
                "! line 2: both column 1 (\"a\") and column 2 (\"b\")...--columns",
            ),
            ("[2,1] [3,4]", "! line 1: "),
            (
                "id,perm\n0,\"2,2\"\n1,\"2,1\"",
                "! line 2: the value 2 is repeated",
            ),
            (
                "id,perm\n0,\"2,1\"\n1,",
                "0=2 1 / ! line 3: the cell in column 2 (\"perm\") is empty",
            ),
            ("id,perm\n0,\n1,\"2,1\"", "! line 2: the cell in column 2"),
            (
                "id,perm\n0,\"2,1\"\n1,1,2",
                "0=2 1 / ! line 3: it has 3 cells",
            ),
            (
                "one,two,three,\"2,2\"\nun,deux,trois,\"2,1\"",
                "! line 1: the value 2 is repeated",
            ),
            (
                "id,perm\n0,\"2,1\"\n1,\"0,1\"",
                "0=2 1 / ! line 3: line 2 counts from another base",
            ),
            (
                "id,perm\n0,\"2,1\"\n1,\"[2,1",
                "0=2 1 / ! line 3: a quote is not closed",
            ),
        ],
    );
}

#[test]
fn items_in_several_columns_are_told_from_names_ids_and_sizes() {
    check(
        &Options::default(),
        &[
            ("id,a,b,c\n0,3,2,1", "0=3 2 1"),
            ("a,,2,1,3\nb,,3,1,2", "a=2 1 3 / b=3 1 2"),
            ("a,b,c,id\n3,2,1,4", "4=3 2 1"),
            ("id,perm\n0,3,2,1", "0=3 2 1"),
            ("id,1,2,3\n0,3,2,1", "0=3 2 1"),
            ("name,1,2,3\na,3,2,1", "a=3 2 1"),
            (",0,1,2\n0,2,1,0", "0=3 2 1"),
            ("\t0\t1\t2\n0\t2\t1\t0\n1\t0\t2\t1", "0=3 2 1 / 1=1 3 2"),
            ("   0  1  2\n0  3  2  1\n1  1  3  2", "0=3 2 1 / 1=1 3 2"),
            ("\"V1\" \"V2\"\n\"1\" 2 1\n\"2\" 1 2", "1=2 1 / 2=1 2"),
            (
                "     [,1] [,2]\n[1,]    2    1\n[2,]    1    2",
                "[1,]=2 1 / [2,]=1 2",
            ),
            ("p1,p2,p3,moves,taxon\n3,1,2,1,a", "a=3 1 2"),
            ("p3,p2,p1,id\n2,1,3,7", "7=3 1 2"),
            ("p3,p2,p1\n2,1,3", "2 1 3"),
            ("0;1;2\n3;1;2\n2;1;", "3 1 2 / 2 1"),
            ("0 1 2\n3 1 2", "3 1 2"),
            ("1,2,3\n2,0,1", "3 1 2"),
            ("0,1,2\n2,0,1", "1 2 3 / 3 1 2"),
            ("0,3,2,1\n1,2,1,3\n2,1,3,2", "0=3 2 1 / 1=2 1 3 / 2=1 3 2"),
            ("3,2,1,17\n2,1,3,42", "17=3 2 1 / 42=2 1 3"),
            ("3 3 1 2\n2 2 1", "3 1 2 / 2 1"),
            ("2,1,alpha\n3,1,2,beta", "alpha=2 1 / beta=3 1 2"),
            ("2,1,,alpha\n3,1,2,beta", "alpha=2 1 / beta=3 1 2"),
            ("alpha 2 1\nbeta 3 1 2 $", "alpha=2 1 / beta=3 1 2"),
            ("a: 2 1", "a:=2 1"),
            ("0,a,2,1\n1,b,1,2", "a=2 1 / b=1 2"),
            ("a;2,0;1,0", "a=2 1"),
            ("3|1|2\n2|1", "3 1 2 / 2 1"),
            (
                "3,1,2,1\n2,1,3,1",
                "! line 1: the value 1 is repeated...--columns 1-3",
            ),
            (
                "0,3,2,1\n0,2,1,3\n1,1,2,3",
                "1 4 3 2 / 1 3 2 4 / ! line 3: ",
            ),
            ("1,3,2,1", "! line 1: ...--columns"),
            ("3 1 2 x", "! line 1: \"x\" is not a number"),
            ("2 1 3.5", "! line 1: \"3.5\" is not written as a whole"),
            ("pi: 2 1\n2 1", "! line 1: \"pi:\" is not a number"),
            ("alpha 3,1,2", "alpha=3 1 2"),
            ("name,b,c\n3,1,2\n1,2,3", "3 1 2 / 1 2 3"),
            ("O 1 2", "! line 1: \"O\" is not a number"),
        ],
    );
}

#[test]
fn an_empty_cell_or_an_error_is_refused() {
    check(
        &Options::default(),
        &[
            (",3,2,1\n2,4,1,3", "! line 1: the cell in column 1 is empty"),
            (
                "2;4;1;3\n;3;2;1",
                "2 4 1 3 / ! line 2: the cell in column 1 is empty",
            ),
            (
                "2\t4\t1\t3\n\t3\t2\t1",
                "2 4 1 3 / ! line 2: the cell in column 1 is empty",
            ),
            (
                "2\t4\t1\t3\n3\t\t2\t1",
                "2 4 1 3 / ! line 2: the cell in column 2 is empty",
            ),
            ("a,b,c,d\n,3,2,1", "! line 2: the cell in column 1 is empty"),
            (
                "\"\",\"2\",\"1\"\n\"3\",\"2\",\"1\"",
                "! line 1: the cell in column 1 is empty",
            ),
            (",2,1\n,1,2,", "2 1 / 1 2"),
            (
                "id,a,b,c\n0,2,,1",
                "! line 2: the cell in column 3 is empty",
            ),
            ("2,1,#DIV/0!", "! line 1: \"#DIV/0!\" is the error"),
            ("2;1;#WERT!", "! line 1: \"#WERT!\" is the error"),
            ("2 1 #N/A", "! line 1: \"#N/A\" is the error"),
            ("#NAME?\t2\t1\n3\t2\t1", "! line 1: \"#NAME?\""),
            ("####,2,1\n3,2,1", "! line 1: \"####\""),
            ("#N/A,#N/A\n2,1", "! line 1: \"#N/A\""),
            ("id,perm\n0,#REF!\n1,\"2,1\"", "! line 2: \"#REF!\""),
            (
                "2,1,NaN\n1,2,NaN",
                "! line 1: \"NaN\" stands for a missing value",
            ),
            (
                "NA,2,1\n3,2,1",
                "! line 1: \"NA\" stands for a missing value",
            ),
            ("[[2,null,1],[2,1]]", "! line 1: \"null\""),
            ("[0 1 2 ... 7 8]", "! line 1: \"...\" stands for items"),
            (
                "[[2 1]\n ...\n [1 2]]",
                "2 1 / ! line 3: \"...\" stands for items",
            ),
            (
                "####\n#TODO!\n#3,1,2\n2,1#c\n2,1,# two, one\n# \"",
                "2 1 / 2 1",
            ),
        ],
    );
}

#[test]
fn a_number_alone_is_a_size_a_count_an_item_or_an_order() {
    check(
        &Options::default(),
        &[
            ("3\n3 1 2\n2\n2 1", "3 1 2 / 2 1"),
            (",0\n0,2\n1,0\n2,1", "3 1 2"),
            ("\"\",\"x\"\n\"1\",2\n\"2\",3\n\"3\",1", "2 3 1"),
            (";perm\n0;1\n1;21\n2;312", "0=1 / 1=2 1 / 2=3 1 2"),
            (",perm\n0,\n1,\n2,", "! line 1: ...empty"),
            ("1\n3\n3 1 2", "3 1 2"),
            ("2\n2\n2 1\n1\n1", "2 1 / 1"),
            ("2\n1\n1\n2\n2 1", "1 / 2 1"),
            ("1\n1\n2\n2 1", "1 / 2 1"),
            ("3\n3 1 2\n1 2 3", "3 1 2 / 1 2 3"),
            ("2\n3 1 2\n1 2 3 4", "3 1 2 / 1 2 3 4"),
            ("2 3\n3 1 2\n1 2 3", "! line 1: ...--header"),
            ("10\n9 8 7 6 5 4 3 2 1 0", "10 9 8 7 6 5 4 3 2 1"),
            ("1\n10\n9 8 7 6 5 4 3 2 1 0", "10 9 8 7 6 5 4 3 2 1"),
            ("2\n312\n123", "3 1 2 / 1 2 3"),
            ("12\n21\n1", "1 2 / 2 1 / 1"),
            ("21\n3 1 2", "2 1 / 3 1 2"),
            ("1\n2 1", "1 / 2 1"),
            ("1\n3\n2", "1 3 2"),
            ("perm\n2.0\n0.0\n1.0\n\n1.0\n0.0", "3 1 2 / 2 1"),
            ("3\n2\n3\n1", "2 3 1"),
            ("[[2]\n [1]]", "2 1"),
            ("3\n3\n1", "! line 1: the value 3 is repeated"),
            (
                "3\n3 1 2\n4\n2 1",
                "3 1 2 / ! line 4: it has 2 items, but line 3 says 4",
            ),
            ("3\n3 1 2\n4", "3 1 2 / ! line 3: no order follows"),
            (
                "3\n2\n2 1\n2\n1 2",
                "2 1 / 1 2 / ! line 1: it gives the number of orders as 3",
            ),
            ("5\n2 1\n1 2", "! line 1: ...--header"),
        ],
    );
    let twelve = format!("12\n{}", "2 1\n".repeat(12));
    assert_eq!(
        read(&twelve, &Options::default()).0.matches("2 1").count(),
        12
    );
    assert!(
        read(&twelve, &with(|options| options.header = Some(false)))
            .0
            .starts_with("1 2 / 2 1")
    );
}

#[test]
fn lists_are_read_as_programs_print_them() {
    let both = "3 1 2 / 2 1";
    check(
        &Options::default(),
        &[
            (
                "[\n  [\n    3,\n    1,\n    2\n  ],\n  [2, 1], // two\n]\n",
                both,
            ),
            ("perms = [[3,1,2], # first\n [2,1]];", both),
            ("[array([3, 1, 2]), array([2, 1], dtype=int8)]", both),
            (
                "array([[3., 1., 2.],\n [2., 1.]], shape=(2, 3), dtype=float32)",
                both,
            ),
            ("tensor([[2, 0, 1], [1, 0]], device='cuda:0')", both),
            ("[(3, 1, 2), (2, 1)]", both),
            ("((0, 2, 1), (0, 1))", "1 3 2 / 1 2"),
            ("[[[3,1,2]],[[2,1]]]", both),
            ("[[\"3\",\"1\",\"2\"],[\"2\",\"1\"]]", both),
            ("c(3L, 1L, 2L)\np <- c(2, 1)", both),
            ("Permutation([2, 0, 1])\n(np.int8(1), np.int8(0))", both),
            (" [1] 3 1\n [3] 2\n [1] 2 1", both),
            ("[[1]]\n[1] 3 1 2\n\n[[2]]\n[1] 2 1", both),
            ("```json\n[[3,1,2],[2,1]]\n```", both),
            ("3,1,2\n２ １", both),
            ("{\"a\": [3,1,2], \"b\": [2,1]}", "a=3 1 2 / b=2 1"),
            ("{'a': [3,1,2], 'b': [2,1]}", "a=3 1 2 / b=2 1"),
            ("{\"n\":3,\"data\":[[3,1,2],[2,1]],\"index\":[0,1]}", both),
            (
                "[{\"id\":7,\"state\":[2,0,1]},{\"state\":[1,0],\"id\":\"x\"}]",
                "7=3 1 2 / x=2 1",
            ),
            (
                "{\"moves\":[[1,2,3]],\"permutation\":[2,1],\"to\":[1,2]}",
                "2 1",
            ),
            ("[{\"0\":3,\"1\":1,\"2\":2}]", "3 1 2"),
            ("{\"n\":3}", "! line 1: no field"),
            (
                "[[3,1,2],[2,1]",
                "3 1 2 / 2 1 / ! line 1: the bracket [ is not closed",
            ),
            (
                "[[2,1], 3, [1,2]]",
                "2 1 / ! line 1: \"3\" stands between lists",
            ),
            (
                "[1] 3 1\n[4] 2",
                "! line 2: it should start with [1] or [3]",
            ),
            ("Permutation(0, 2, 1)", "! line 1: "),
        ],
    );
}

#[test]
fn round_brackets_have_one_reading_in_a_file() {
    check(
        &Options::default(),
        &[
            ("(0, 2, 1)\n(1, 0)", "1 3 2 / 2 1"),
            ("(0 2 1)\n(0 1)", "2 1 / 1"),
            ("(1 2)(3 4)", "! line 1: ...--notation cycles"),
            ("(1 2) (3 4)", "! line 1: ...--notation cycles"),
            ("(1,3)", "! line 1: ...--notation cycles"),
            ("Permutation(0, 2)(1, 3)", "! line 1: ...--notation cycles"),
        ],
    );
    let late = format!("{}(1, 0)", "(0, 1)\n".repeat(10_000));
    assert!(
        read(&late, &Options::default())
            .0
            .contains("1 / ! line 10001: of this line and line 1")
    );
    check(
        &with(|options| options.notation = Some(Notation::List)),
        &[("(0 2 1)", "1 3 2")],
    );
    check(
        &with(|options| options.notation = Some(Notation::Cycles)),
        &[
            ("(1,3)(2,4)\n(2,3)\n()", "3 4 1 2 / 1 3 2 / 1"),
            ("(1 2)\nPermutation(3)(0, 1)", "1 3 2 / 2 1 3 4"),
            ("(1 2) (3 4)", "2 1 4 3"),
            ("[ (1,2)(3,4), (1,2,3) ]", "2 1 4 3 / 2 3 1"),
            (
                "name,perm\na,\"(1,2)(3,4)\"\nb,(1 2 3)",
                "a=2 1 4 3 / b=2 3 1",
            ),
            ("(1 2)(2 3)", "! line 1: the point 2 is repeated"),
            (
                "(1 10001)",
                "! line 1: a permutation has 1 to 10000 items, not 10001",
            ),
            ("2 1", "! line 1: \"2 1\" is not a cycle"),
        ],
    );
    check(
        &with(|options| options.notation = Some(Notation::Anchored)),
        &[
            ("0,1,2\n2,1,0", "1 2 / 2 1"),
            ("2,1", "! line 1: an anchored cycle has a 0"),
        ],
    );
}

#[test]
fn genomes_run_over_lines_and_have_one_chromosome() {
    check(
        &Options::default(),
        &[
            (">a\n2 1\n3\n$\n>b\n3,2,\n1 |", "a=2 1 3 / b=3 2 1"),
            (">a\n2 1\n4 3\n>b\n1 2\n3 4", "a=2 1 4 3 / b=1 2 3 4"),
            (">a\n1 2 3 4 5 6 7 8 9\n10 $", "a=1 2 3 4 5 6 7 8 9 10"),
            ("2 1\n4 3 $\n1 2\n3 4 @", "2 1 4 3 / 1 2 3 4 )"),
            (">a\n2 1\n3 1 2\n21", "a=2 1 / 3 1 2 / 2 1"),
            (">a\n2 1 $\n1 2 $", "a=2 1 / 1 2"),
            (">a\n2 1)\n>b\n-1 +2@", "a=2 1 ) / b=-1 2 )"),
            (">a,,\n2,1,3\n\">b, c\",,\n1,2,3", "a=2 1 3 / b, c=1 2 3"),
            (">a # 1 \n2 1\n>\"b\"\t$\n1", "a # 1=2 1 / \"b\"\t$=1"),
            (
                ">a\n2 1 $ 3 4 $",
                "! line 2: it has several chromosomes...\"a\"",
            ),
            (">a\n2 1\n>b\n1 3", "a=2 1 / ! line 4: unequal gene content"),
            (">a\n2 1 )\n3 )", "! line 3: it has several chromosomes"),
            (
                ">a\nx y |\nz |\n>b\nx y z |",
                "! line 3: it has several chromosomes",
            ),
            (
                ">a\nx y | z |\n>b\nx y | z |",
                "! line 2: it has several chromosomes",
            ),
            ("2 1 | 3 4 |", "! line 1: it has several chromosomes"),
            (">a\n3 1 2\n2 4 $", "! line 2: the value 2 is repeated"),
        ],
    );
}

#[test]
fn labels_show_in_two_orders_of_the_same_items() {
    check(
        &Options::default(),
        &[
            ("gene order\nx y z\nz y x", "x y z / z y x"),
            ("10 20 30\n30 10 20.0", "10 20 30 / 30 10 20"),
            ("7 1 2 3\n1 7 3 2", "7 1 2 3 / 1 7 3 2"),
            ("BAC\nCAB", "B A C / C A B"),
            ("name,order\na,BAC\nb,CAB", "a=B A C / b=C A B"),
            ("a\tHA NA -M\nb\t-M NA HA", "a=HA NA -M / b=-M NA HA"),
            ("taxon,g1,g2,g3\na,x,y,z\nb,z,y,x", "a=x y z / b=z y x"),
            ("a,x,y,z\nb,z,y,x", "a=x y z / b=z y x"),
            ("x,y,z,a\nz,y,x,b", "a=x y z / b=z y x"),
            (
                "tRNA Leu,tRNA Ser\ntRNA Ser,tRNA Leu",
                "tRNA Leu, tRNA Ser / tRNA Ser, tRNA Leu",
            ),
            (
                "trnL(UUR) 5'UTR x )\nx trnL(UUR) 5'UTR )",
                "trnL(UUR) 5'UTR x ) / x trnL(UUR) 5'UTR )",
            ),
            ("[[\"\\u00e9\",\"b\"],[\"b\",\"é\"]]", "é b / b é"),
            ("['a', 'b']\n['b', 'a']", "a b / b a"),
            (">a\nx y\nz $\n>b\nz\ny x $", "a=x y z / b=z y x"),
            (">a\nx y z\nz y x", "a=x y z / z y x"),
            ("x y z # one\nz y x #two", "x y z / z y x"),
            (">a\nx y z\n>b\nx y w", "a=x y z / b=x y w"),
            ("w x y z\nw x y v", "w x y z / w x y v"),
            ("w x y z\nw x y", "w x y z / w x y"),
            ("w x y z\nw x y v\nv y x w", "w x y z / w x y v / v y x w"),
            (
                "w x x v\nw x y v\nv y x w",
                "! line 1: the item \"x\" is repeated",
            ),
            ("0,1,2\nx,y,z\nz,y,x", "x y z / z y x"),
            (",0,1,2\n0,x,y,z\n1,z,y,x", "0=x y z / 1=z y x"),
            (
                ">a\nx y x\n>b\nx x y",
                "! line 2: the item \"x\" is repeated",
            ),
            (
                "x,y,z\nz,y,x\nx,,z",
                "x y z / z y x / ! line 3: the cell in column 2 is empty",
            ),
            ("1 2 7", "! line 1: the value 3 is missing"),
            ("1 2 7\n1 2 3", "! line 1: the value 3 is missing"),
            ("4 3 2 l 5\n1 2 3 4 5", "! line 1: \"l\" is not a number"),
            (">a\nx y z", "! line 2: ...--to"),
        ],
    );
    let target = Order::from_labels(&["x", "y", "z"], &Options::default()).unwrap();
    check(
        &with(|options| options.target = Some(Arc::new(target))),
        &[
            ("z y x", "z y x"),
            ("name,order\na,z y x", "a=z y x"),
            ("a z y x", "a=z y x"),
            ("z y w", "z y w"),
            ("z\ny\nx", "z y x"),
        ],
    );
    check(
        &with(|options| options.compares = true),
        &[
            ("x y\ny x\n2 1\n1 2", "x y / y x / 2 1 / 1 2"),
            ("2 1\n1 2\nx y\ny x", "2 1 / 1 2 / x y / y x"),
        ],
    );
}

#[test]
fn options_settle_what_the_text_leaves_open() {
    check(
        &with(|options| options.header = Some(true)),
        &[("0,1,2\n2,0,1", "3 1 2"), ("5\n2 1", "2 1")],
    );
    check(
        &with(|options| options.header = Some(false)),
        &[("0,1,2\n3,1,2", "1 2 3 / 3 1 2"), ("a\n2 1", "! line 1: ")],
    );
    check(
        &with(|options| options.zero_based = Some(false)),
        &[("2 1\n1 0", "2 1 / ! line 2: the value 2 is missing")],
    );
    for (columns, text, expected) in [
        ("b", "a,b\n2 1,1 2", "1 2"),
        ("to", "{\"permutation\":[2,1],\"to\":[1,2]}", "1 2"),
        ("2-", "1,3,2,1", "1=3 2 1"),
        ("1-3", "3 1 2 1\n2 1 3 1", "3 1 2 / 2 1 3"),
        ("3,1", "1,7,2", "2 1"),
        (
            "c",
            "a,b\n2 1,1 2",
            "! line 2: --columns: there is no column \"c\"",
        ),
    ] {
        check(
            &with(|options| options.columns = Some(columns.into())),
            &[(text, expected)],
        );
    }
}

#[test]
fn each_decision_and_doubt_is_noted() {
    for (text, note) in [
        ("2 1\n3 1 2", ""),
        (
            "id;perm\n0;2 1",
            "line 2: read as a table with semicolons: the order in column 2 (\"perm\"), and its name in column 1",
        ),
        (
            "0,1,2\n2,0,1",
            "line 1: read as an order; if it names the columns, as pandas does, pass --header",
        ),
        ("1\n3 1 2", "if it counts the orders, pass --header"),
        ("p2,p1\n2,1\n1,2", "--columns"),
        ("2 1\n1 0", "line 2: line 1 counts from another base"),
        ("(1,3,2)", "--notation cycles"),
        ("(0 1 2)", "--notation cycles"),
        ("3,1,2\n2,1,", "line 2: a row that ends in empty cells"),
        (">a\n>b\n2 1", "line 1: skipped the name \"a\""),
        (">a\n2\n1 @", "circle"),
    ] {
        let notes = read(text, &Options::default()).1;
        assert!(
            notes.contains(note) && notes.is_empty() == note.is_empty(),
            "{text:?}: {notes}"
        );
    }
}
