//! Types and words as people write them.

use tdcert::bracelets::{AnnotatedType, CycleType, Error, Letter, Partition, Word};

use crate::{generate, kind, types, word};

#[test]
fn spellings_of_one_type() {
    for text in [
        "5o,3u,3u",
        "(5o, 3u^2)",
        "3U 5O 3u",
        "5_o,3_u^2",
        r"(5_{\mathrm{o}},3_{\mathrm{u}}^2)",
        r"$(5_{\mathrm{o}},\ 3^{2}_{\mathrm{u}})$",
        " [3u;\t3u; 5o]\r\n",
    ] {
        assert_eq!(kind(text).to_string(), "5o,3u,3u", "{text}");
        assert_eq!(text.parse(), Ok(CycleType::Annotated(kind(text))));
    }
    assert_eq!(kind("2 3u 3o 2U 4u").to_string(), "4u,3o,3u,2u,2u");
    assert_eq!("3^2 5".parse::<Partition>().unwrap().to_string(), "5,3,3");
}

#[test]
fn types_and_words_read_back() {
    for kind in (2..=14).flat_map(types) {
        assert_eq!(kind.to_string().parse(), Ok(kind));
    }
    for least in (2..=8).flat_map(types).flat_map(|kind| generate(kind, &[])) {
        assert_eq!(least.to_string().parse(), Ok(least));
    }
}

#[test]
fn bad_types_are_refused_by_name() {
    let unreadable = |text: &str| Error::UnreadablePart(text.into());
    for (text, error) in [
        ("", Error::Empty),
        ("( )", Error::Empty),
        ("5o,1", Error::ShortPart("1".into())),
        ("5o,1u", Error::ShortPart("1u".into())),
        ("0", Error::ShortPart("0".into())),
        ("4o,2o", Error::OrientedTwoCycle),
        ("5o,3", Error::MissingOrientation(3)),
        ("5x", unreadable("5x")),
        ("-3u", unreadable("-3u")),
        ("3.5", unreadable("3.5")),
        ("3u^", unreadable("3u^")),
        ("3u^0", unreadable("3u^0")),
        ("5o3u", unreadable("5o3u")),
        ("1_1o", unreadable("1_1o")),
        ("5ö", unreadable("5ö")),
        ("25o", Error::TooManySymbols(24)),
        ("259o", Error::TooManySymbols(24)),
        ("2u^13", Error::TooManySymbols(24)),
        ("3u^99999999999999999999999", Error::TooManySymbols(24)),
        ("1^1001", Error::TooManySymbols(1000)),
        ("1001", Error::TooManySymbols(1000)),
        ("99999999999999999999999^2", Error::TooManySymbols(1000)),
    ] {
        assert_eq!(text.parse::<CycleType>(), Err(error), "{text}");
    }
    assert_eq!(
        "5,3".parse::<AnnotatedType>(),
        Err(Error::MissingOrientation(5))
    );
    assert_eq!(kind("24o").symbols(), 24);
    assert!(matches!("1000".parse(), Ok(CycleType::Plain(_))));
    assert!(matches!("2^13".parse(), Ok(CycleType::Plain(_))));
}

#[test]
fn spellings_of_one_word() {
    for text in [
        "BA0BA2A4BA1A3",
        "B A_0 B A_2 A_{4} B A_1 A_3",
        "a, z0, a, z2, z4, a, z1, z3",
    ] {
        assert_eq!(word(text).to_string(), "B A0 B A2 A4 B A1 A3");
    }
    let long = "A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 A10 A11 B B";
    assert_eq!(word(long).to_string(), long);
    assert_eq!(word("A B A C B C A C B").to_string(), "ABACBCACB");
}

#[test]
fn bad_words_are_refused_by_name() {
    let wrong_ranks = Error::WrongRanks {
        colour: 'A',
        length: 3,
    };
    for (text, error) in [
        ("", Error::Empty),
        ("ABA", Error::LoneColour('B')),
        ("A0 A1 A1", wrong_ranks.clone()),
        ("A1 A2 A3", wrong_ranks.clone()),
        ("A0 A A1", wrong_ranks),
        ("A1 A0 A2", Error::DescendingRanks('A')),
        ("A0 A1", Error::DescendingRanks('A')),
        ("A A999", Error::UnreadableLetter("A999".into())),
        ("3 2 1", Error::UnreadableLetter("3".into())),
        ("Aé", Error::UnreadableLetter("Aé".into())),
        (&"A".repeat(25), Error::TooManySymbols(24)),
    ] {
        assert_eq!(text.parse::<Word>(), Err(error), "{text}");
    }
    let stranger = Letter {
        colour: 26,
        rank: None,
    };
    assert!(matches!(
        Word::new(&[stranger; 2]),
        Err(Error::UnreadableLetter(_))
    ));
}

#[test]
fn whatever_random_text_parses_prints_to_itself() {
    let alphabet: Vec<char> = r"0122334ouAAB ,,^_{}()\é".chars().collect();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..100_000 {
        let letters = (0..random.usize(..9)).map(|_| alphabet[random.usize(..alphabet.len())]);
        let text: String = letters.collect();
        if let Ok(parsed) = text.parse::<AnnotatedType>() {
            assert_eq!(kind(&parsed.to_string()), parsed);
        }
        if let Ok(parsed) = text.parse::<Word>() {
            assert_eq!(word(&parsed.to_string()), parsed);
        }
    }
}
