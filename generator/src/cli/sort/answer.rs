//! One answer as steps, as a row or as JSON, and many as a histogram.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};
use tdcert::distance::{Question, Solution};
use tdcert::input::Order;

use super::cell::{cell, distance};
use crate::cli::console::steps::{Moves, Steps};

pub struct Answer {
    pub question: Question,
    pub solution: Solution,
}

#[derive(Serialize)]
struct Line<'a> {
    permutation: Items,
    distance: usize,
    optimal: bool,
    moves: Path,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certified_lower_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<Items>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_name: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    circular: bool,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Items {
    Values(Vec<i32>),
    Labels(Vec<String>),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Path {
    Cuts(Vec<[u16; 3]>),
    Text(String),
}

fn items(order: &Order) -> Items {
    order
        .signed_values()
        .map_or_else(|| Items::Labels(order.items().collect()), Items::Values)
}

impl Answer {
    fn distance(&self, between: &str) -> String {
        distance(
            self.solution.lower_bound(),
            self.solution.moves().len(),
            between,
        )
    }

    pub fn json(&self, form: Moves, certified: Option<usize>) -> String {
        let (question, moves) = (&self.question, self.solution.moves());
        let is_open = !self.solution.is_optimal();
        let line = Line {
            permutation: items(question.comparison.order()),
            distance: moves.len(),
            optimal: !is_open,
            moves: match form {
                Moves::Cuts => {
                    Path::Cuts(moves.iter().map(|step| [step.i, step.j, step.k]).collect())
                }
                Moves::Cayleypy => Path::Text(form.spell(moves)),
            },
            lower_bound: is_open.then_some(self.solution.lower_bound()),
            upper_bound: is_open.then_some(moves.len()),
            certified_lower_bound: certified,
            to: question.comparison.target().map(items),
            name: question.name.as_deref(),
            to_name: question.target_name.as_deref(),
            circular: question.comparison.order().is_circular(),
        };
        serde_json::to_string(&line).expect("numbers and text are valid JSON")
    }

    pub fn steps(&self, steps: &Steps, form: Moves) -> String {
        let name = self
            .question
            .name
            .as_ref()
            .map(|name| name.replace(char::is_control, " "));
        let name = name.map_or(String::new(), |name| format!(">{name}\n"));
        let moves = self.solution.moves();
        let steps = steps.show_order(self.question.comparison.order(), moves, form);
        let path = match form {
            Moves::Cuts => String::new(),
            Moves::Cayleypy => format!("moves {}\n", form.spell(moves)),
        };
        format!("{name}{steps}\n{path}distance {}", self.distance(" to "))
    }

    /// The distance, the order, the moves and any name. A pair goes on with its target and that one's name.
    pub fn row(&self, form: Moves, is_pair: bool) -> String {
        let Question {
            comparison,
            name,
            target_name,
            ..
        } = &self.question;
        let (order, moves) = (
            cell(&comparison.order().to_string()),
            form.spell(self.solution.moves()),
        );
        let mut cells = vec![self.distance(".."), order, moves];
        if is_pair {
            let target = comparison.target().map(Order::to_string);
            cells.extend(
                [name, &target, target_name].map(|text| cell(text.as_deref().unwrap_or_default())),
            );
        } else {
            cells.extend(name.as_deref().map(cell));
        }
        cells.join("\t")
    }
}

/// How many answers have each lower and upper bound.
#[derive(Default)]
pub struct Histogram(BTreeMap<(usize, usize), u64>);

impl Histogram {
    pub fn add(&mut self, solution: &Solution) {
        *self
            .0
            .entry((solution.lower_bound(), solution.moves().len()))
            .or_default() += 1;
    }

    pub fn rows(&self) -> String {
        let row = |(&(lower, upper), count)| format!("{}\t{count}\n", distance(lower, upper, ".."));
        self.0.iter().map(row).collect()
    }

    pub fn json(&self) -> String {
        let bar = |(&(lower, upper), count)| match lower == upper {
            true => json!({ "distance": upper, "count": count }),
            false => json!({ "lower_bound": lower, "upper_bound": upper, "count": count }),
        };
        let bars: Value = self.0.iter().map(bar).collect();
        format!(
            "{}\n",
            json!({ "total": self.0.values().sum::<u64>(), "histogram": bars })
        )
    }
}
