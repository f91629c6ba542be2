//! Inputs that pause, go on for ever, or reach a limit.

use std::io::{BufReader, Read};

use super::*;

/// Reads `text` as if its writer paused after every line.
fn read_slowly(text: &str) -> String {
    let input = BufReader::with_capacity(1, text.as_bytes());
    summary(Orders::with_probe(input, Options::default(), |_, _| false)).0
}

#[test]
fn a_pause_may_bring_a_refusal_but_no_other_reading() {
    for text in [
        "id,state\n0,\"2,1\"\n1,\"1,2\"\n",
        "3\n1\n2\n",
        "2\n3\n3 1 2\n2\n2 1\n",
        "3\n3 1 2\n1 2 3\n",
        ">a\n2 1\n>b\n1 2\n2 1\n",
        ">a\nx y\nz $\n>b\nz y x $\n",
        ">a\n10 20 |\n>b\n20 10 |\n",
        "x y z\nz y x\n",
        "[[2,1],\n[1,2]]\n",
    ] {
        assert_eq!(read_slowly(text), read(text, &Options::default()).0);
    }
    for text in [
        "0,1,2\n3,1,2\n",
        "(0, 1)\n(1, 0)\n",
        ">a\n2 1\n3 $\n",
        "1\n3\n2\n",
    ] {
        assert!(
            read_slowly(text).contains(": it was answered when the input paused"),
            "{text}"
        );
    }
}

/// `start`, and then `text` for ever.
fn endless(start: &'static str, text: &'static str) -> Orders<impl io::BufRead> {
    struct Cycle(std::iter::Cycle<std::str::Bytes<'static>>);
    impl Read for Cycle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            buffer.fill_with(|| self.0.next().unwrap());
            Ok(buffer.len())
        }
    }
    let input = start.as_bytes().chain(Cycle(text.bytes().cycle()));
    Orders::new(BufReader::new(input), Options::default())
}

#[test]
fn an_endless_input_streams_or_is_refused() {
    for (start, text) in [
        ("[", "[2,1],"),
        ("{\"rows\":[", "[2,1],"),
        ("", ">a\n2\n1\n"),
        ("id,p\n", "7,2 1\n"),
    ] {
        assert_eq!(endless(start, text).take(20_000).flatten().count(), 20_000);
    }
    for (start, text, message) in [
        ("", "1 ", "line 1: it is too long"),
        ("[", "1,", "line 1: it is too long"),
        ("[", "1,\n", "line 1: the bracket [ is not closed"),
        ("a,\"x", "y\n", "line 1: a quote is not closed"),
        ("", "[", "brackets are open"),
        ("", "5\n", "line 1: a permutation has 1 to 10000 items"),
        (
            ">a\nx\n",
            "y z\n",
            "line 2: a permutation has 1 to 10000 items",
        ),
    ] {
        let summary = summary(endless(start, text).take(100)).0;
        assert!(summary.contains(message), "{start}{text}: {summary}");
    }
}

#[test]
fn an_order_has_up_to_ten_thousand_items() {
    for between in [" ", "\n", ".000000000000000000e+00 "] {
        let file =
            |size| String::from_iter((1..=size).rev().map(|value| format!("{value}{between}")));
        assert!(
            read(&file(MAX_ITEMS), &Options::default())
                .0
                .starts_with("10000 9999 ")
        );
        assert!(
            read(&file(MAX_ITEMS + 1), &Options::default())
                .0
                .contains("1 to 10000 items, not 10001")
        );
    }
}
