//! The steps of an explanation in words.

use super::explanation::{Played, Step};

/// The lines of a step. All but those that name a lemma are set in, after a heading.
pub fn lines(step: &Step) -> Vec<String> {
    let (heading, texts) = match step {
        Step::Lemma {
            lemma,
            claim,
            proof,
            permutation,
        } => {
            let line = format!("lemma {lemma}: {claim}, by {proof}, for {permutation}");
            return vec![line];
        }
        Step::Split {
            order,
            side,
            point,
            skips,
            child,
            pattern,
        } => {
            let cut = format!("{order}, {side} {point}");
            let text = format!("{cut:<19} child {child:<2}  {pattern}");
            let skip = skips.as_ref().map(|points| {
                let points: Vec<String> = points.iter().map(u8::to_string).collect();
                format!(
                    "past the points that the other order has in its runs after {}",
                    points.join(", ")
                )
            });
            ("split", [text].into_iter().chain(skip).collect())
        }
        Step::Repeat {
            exchange,
            mirror,
            anchor,
            permutation,
        } => {
            let exchanged = if *exchange { "exchanged and " } else { "" };
            let read = reading(*mirror, *anchor);
            let text = format!("{exchanged}{read}, it is an earlier case: {permutation}");
            ("repeat", vec![text])
        }
        Step::Leaf { witness, .. } if witness.is_empty() => ("leaf", vec!["no moves".into()]),
        Step::Leaf {
            witness,
            permutation,
        } => {
            let moves = witness.iter().map(played);
            let end = format!("giving {permutation}");
            ("leaf", moves.chain([end]).collect())
        }
        Step::Contract {
            adjacencies,
            permutation,
        } => {
            let ending = if *adjacencies == 1 { "y" } else { "ies" };
            let text = format!("{adjacencies} adjacenc{ending}, leaving {permutation}");
            ("contract", vec![text])
        }
        Step::Sorted => ("sorted", vec!["nothing is left".into()]),
        Step::Type {
            r#type,
            word,
            route,
            treatment,
        } => {
            let route = format!("route {route}, {treatment}");
            ("type", vec![format!("{type}, word {word}"), route])
        }
        Step::Move {
            rule,
            r#move,
            permutation,
        } => {
            let text = format!("{rule}: {}, giving {permutation}", triple(r#move));
            ("move", vec![text])
        }
        Step::Successor { r#type, word } => ("successor", vec![format!("{type}, word {word}")]),
        Step::Survivor { cycle, permutation } => {
            let alone = format!("its points alone are {permutation}");
            ("survivor", vec![no_move(cycle), alone])
        }
        Step::Exceptional { cycle, power } => {
            let alone = format!("it is power {power} of its current cycle, and has no target");
            ("exceptional", vec![no_move(cycle), alone])
        }
        Step::Class {
            stage,
            word,
            chunk,
            case,
            mirror,
            anchor,
            permutation,
        } => {
            let read = reading(*mirror, *anchor);
            let place = format!("stage: {stage}; chunk {chunk}, case {case}");
            let member = format!("{read}, it is that case: {permutation}");
            ("class", vec![word.clone(), place, member])
        }
        Step::Residual => {
            let text = "it has no witness, so the move is taken back and avoided";
            ("residual", vec![text.into()])
        }
        Step::Lift {
            lemma,
            moves,
            permutation,
        } => {
            let moves: Vec<String> = moves.iter().map(triple).collect();
            let back = format!("back in lemma {lemma}, the same cuts clear the survivor");
            let text = format!("{}, giving {permutation}", moves.join(" "));
            ("lift", vec![back, text])
        }
    };
    let headings = [heading].into_iter().chain(std::iter::repeat(""));
    let line = |(heading, text)| format!("  {heading:<11}  {text}");
    headings.zip(texts).map(line).collect()
}

fn played(Played { order, r#move }: &Played) -> String {
    match r#move {
        Some(step) => format!("{} on the {order} order", triple(step)),
        None => format!("a move on the {order} order that does nothing here"),
    }
}

fn reading(mirror: bool, anchor: u8) -> String {
    let direction = if mirror { "backwards" } else { "forwards" };
    format!("read {direction} from {anchor}")
}

fn no_move(cycle: &[usize]) -> String {
    let points: Vec<String> = cycle.iter().map(usize::to_string).collect();
    format!("the cycle ({}) has no qualifying move", points.join(" "))
}

fn triple([i, j, k]: &[u16; 3]) -> String {
    format!("({i}, {j}, {k})")
}
