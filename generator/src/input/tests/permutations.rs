use tdcert_format::Permutation;

use super::*;

/// Each item of a file in a few words, with the error that ends it.
fn read(bytes: &[u8]) -> Vec<String> {
    let describe = |item| match item {
        Ok(Item::Entry(entry)) => {
            let name = entry.name.map_or(String::new(), |name| name + " = ");
            format!("{}: {name}{}", entry.line, entry.permutation)
        }
        Ok(Item::Header { line, text }) => format!("{line}: header {text}"),
        Err::<_, Error>(error) => error.to_string(),
    };
    // The smallest buffer cuts every character and line end in two.
    let input = io::BufReader::with_capacity(1, bytes);
    Reader::new(input).map(describe).collect()
}

fn list(values: impl Iterator<Item = usize>) -> String {
    values.map(|value| format!("{value} ")).collect()
}

#[test]
fn all_forms_give_one_permutation() {
    let one_based = [
        "4 3 2 1 5",
        "4,3,2,1,5",
        "[4, 3, 2, 1, 5]",
        r"[4\ 3\ 2\ 1\ 5]",
        r"$[4,\,3,\,2,\;1,\;5]$",
        "4;3;2;1;5;;",
        "43215",
        "(4, 3, 2, 1, 5)",
        "{4,3,2,1,5};",
        "\"4\",\"3\",\"2\",\"1\",\"5\",\"\"",
        "“4 3 2 1 5”",
        "['4', '3', '2', '1', '5']",
        "\t04\t03\u{a0}02  01 05 $ # five",
    ];
    for (reading, forms) in [
        (Reading::OneBased, &one_based[..]),
        (Reading::ZeroBased, &["3 2 1 0 4", "32104", "(3,2,1,0,4)"]),
        (Reading::AnchoredCycle, &["(0 4 3 2 1 5)", "(043215)"]),
    ] {
        let expected = (Permutation::new(vec![4, 3, 2, 1, 5]).unwrap(), reading);
        for form in forms {
            assert_eq!(parse(form).as_ref(), Ok(&expected), "{form}");
            assert_eq!(read(form.as_bytes()), ["1: 4 3 2 1 5"], "{form}");
        }
    }
    assert_eq!(parse("[0 2 1]").unwrap().0.values(), [1, 3, 2]);
}

#[test]
fn a_fault_names_its_value() {
    for (text, message) in [
        ("1 3 3", "the value 3 is repeated, and 2 is missing"),
        (
            "1 2 700",
            "the value 3 is missing, and 700 is not in 1 to 3",
        ),
        ("0 1 3", "the value 2 is missing, and 3 is not in 0 to 2"),
        ("(0 0 1)", "the value 2 is missing, and 0 is not in 1 to 2"),
        ("2 -1", "\"-1\" has a sign"),
        ("2 1.5", "\"1.5\" is not written as a whole"),
        ("1,4;2;3", "\"1,4\" is not written as a whole"),
        ("3,,2,1", "a value is missing after \"3\""),
        ("1 99999999999999999999999", "is too large"),
        ("2 1 $ 3 4 $", "several chromosomes"),
        ("1 \u{1b}[2J", "\"\\u{1b}[2J\" is not a number"),
        ("(1 2)(3 4)", "\"(3 4)\" follows the closing bracket"),
        ("[2 1", "the bracket [ is not closed"),
        ("10987654321", "more than 9 items"),
        ("0123456789", "more than 9 items"),
        ("[]", "1 to 255 items, not 0"),
        ("(0)", "1 to 255 items, not 0"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn limits_hold_exactly() {
    let anchored = |last| format!("({})", list(0..=last));
    for text in [list(1..=255), list(0..=254), anchored(255)] {
        assert_eq!(parse(&text).unwrap().0.values().len(), 255);
    }
    for text in [list(1..=256), list(0..=255), anchored(256)] {
        assert!(parse(&text).unwrap_err().0.ends_with("not 256"));
    }
    assert!(parse(&"1 ".repeat(255)).is_err());
    for (length, says) in [(1 << 20, "1: 1"), ((1 << 20) + 1, "too long")] {
        let line = "1".to_owned() + &" ".repeat(length - 1);
        let marked = format!("\u{feff}{line}");
        let wide = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
        for file in [line.as_bytes(), marked.as_bytes(), &wide] {
            assert!(matches!(&read(file)[..], [only] if only.contains(says)));
        }
    }
    let mut endless = Reader::new(io::BufReader::new(io::repeat(b'1')));
    assert!(endless.next().unwrap().is_err() && endless.next().is_none());
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let expected = ["1: header Gène order", "4: é = 2 1", "6: 1 3 2"];
    for end in ["\n", "\r\n", "\r"] {
        let text = ["Gène order", "", ">é", "2\t1", "# à", "1,3,2"].join(end);
        let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
        assert_eq!(read(&latin), expected);
        for text in [format!("\u{feff}{text}{end}"), text] {
            assert_eq!(read(text.as_bytes()), expected);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(read(&bytes), expected);
            }
        }
    }
}

#[test]
fn other_files_are_named() {
    for (bytes, message) in [
        (&b"\x1f\x8b\x08\0"[..], "gzip"),
        (b"PK\x03\x04\x14\0", "save it as CSV"),
        (b"\xff\xfe\0\x001\0\0\0", "not text"),
        (b"\xff\xfe1\0\n", "middle of a UTF-16 character"),
    ] {
        assert!(read(bytes)[0].contains(message), "{bytes:?}");
    }
}

#[test]
fn a_header_is_reported_and_a_slip_is_no_header() {
    for header in [
        "permutation",
        "p1,p2,p10",
        "Table 1",
        "n = 5",
        "2 hard cases",
    ] {
        let items = read(format!("{header}\n2 1").as_bytes());
        assert_eq!(items, [format!("1: header {header}"), "2: 2 1".into()]);
    }
    for slip in ["4 3 2 l 5", "l 2", "O 1 2", "432l5", "l2345", "-1 -2"] {
        let items = read(format!("{slip}\n2 1").as_bytes());
        assert!(
            items.len() == 1 && items[0].starts_with("line 1: "),
            "{items:?}"
        );
    }
    assert_eq!(read(b"1\nend")[1], "line 2: \"end\" is not a number");
    assert!(read(b">a\ncox1")[0].starts_with("line 2: \"cox1\" is not a number"));
    assert_eq!(read(b"a\nb\nc\nd")[3], "line 4: \"d\" is not a number");
}
