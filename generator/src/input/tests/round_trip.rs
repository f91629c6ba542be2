//! Writes random permutations in each form, and reads them back.

use fastrand::Rng;

use super::*;

/// What varies between two files of one form.
struct Writer {
    orders: Vec<Vec<usize>>,
    base: usize,
    delimiter: &'static str,
    first_id: usize,
}

impl Writer {
    fn each(&self, write: impl Fn(usize, &[usize]) -> String) -> Vec<String> {
        (self.first_id..)
            .zip(&self.orders)
            .map(|(id, order)| write(id, order))
            .collect()
    }

    fn lines(&self, header: &str, write: impl Fn(usize, &[usize]) -> String) -> String {
        header.to_owned() + &self.each(write).join("\n")
    }

    fn spell(&self, order: &[usize], between: &str, word: impl Fn(usize) -> String) -> String {
        Vec::from_iter(order.iter().map(|value| word(value - 1 + self.base))).join(between)
    }

    fn list(&self, order: &[usize], between: &str) -> String {
        self.spell(order, between, |value| value.to_string())
    }

    fn wrapped(&self, order: &[usize], between: &str) -> String {
        Vec::from_iter(order.chunks(7).map(|part| self.list(part, " "))).join(between)
    }

    fn names(&self, stem: &str, first: usize) -> String {
        let names = (first..)
            .take(self.orders[0].len())
            .map(|number| format!("{stem}{number}"));
        Vec::from_iter(names).join(self.delimiter)
    }

    fn files(&self) -> Vec<String> {
        let (d, count) = (self.delimiter, self.orders.len());
        let cells = |order: &[usize]| self.list(order, d);
        let nested = |between| self.each(|_, order| format!("[{}]", self.list(order, between)));
        let object =
            |id, order: &[usize]| format!("{{\"id\": {id}, \"p\": [{}]}}", self.list(order, ","));
        let mut files = vec![
            self.lines("", |_, order| cells(order)),
            self.lines("", |_, order| {
                self.spell(order, d, |value| format!("{value}.0"))
            }),
            self.lines("", |_, order| {
                self.spell(order, " ", |value| format!("{:.18e}", value as f64))
            }),
            self.lines("", |_, order| {
                format!(
                    "[{}]",
                    self.spell(order, ", ", |value| format!("np.int64({value})"))
                )
            }),
            self.lines("", |_, order| {
                format!("array([{}])", self.list(order, ", "))
            }),
            self.lines("", |_, order| format!("[{}]", self.wrapped(order, "\n "))),
            self.lines("", |_, order| self.list(order, "\n") + "\n"),
            self.lines("", |_, order| format!("{}\n{}", order.len(), cells(order))),
            self.lines(&format!("{count}\n"), |_, order| {
                format!("{}\n{}", order.len(), cells(order))
            }),
            self.lines("", |id, order| format!("case{id}{d}{}", cells(order))),
            self.lines("", |id, order| format!("{}{d}case{id}", cells(order))),
            self.lines("", |id, order| {
                format!("{id}{d}\"{}\"", self.list(order, ","))
            }),
            self.lines(&format!("{d}perm\n"), |id, order| {
                format!("{id}{d}\"[{}]\"", self.list(order, ", "))
            }),
            self.lines(&format!("n{d}x{d}note{d}key\n"), |id, order| {
                format!(
                    "{}{d}\"{}\"{d}ok{d}{id}",
                    order.len(),
                    self.list(order, " ")
                )
            }),
            self.lines(&format!("id{d}{}\n", self.names("p", 1)), |id, order| {
                format!("{id}{d}{}", cells(order))
            }),
            self.lines(&format!("{}{d}score\n", self.names("V", 1)), |id, order| {
                format!("{}{d}{id}", cells(order))
            }),
            self.lines("", |id, order| {
                format!(">g{id}\n{} $", self.wrapped(order, "\n"))
            }),
            self.lines("", |id, order| {
                format!(">g{id}\n{}", self.wrapped(order, "\n"))
            }),
            self.lines("", |_, order| format!("[1] {}", self.list(order, " "))),
            self.lines("", object),
            format!("[{}]", self.each(object).join(",\n")),
            format!("[{}]", nested(", ").join(", ")),
            format!("[{}]", nested(" ").join("\n ")),
            format!(
                "{{{}}}",
                nested(", ").join(", ").replace('[', "{").replace(']', "}")
            ),
            format!(
                "[{}]",
                nested(", ").join(", ").replace('[', "(").replace(']', ")")
            ),
        ];
        if d != " " {
            files.push(
                self.lines(&format!("{d}{}\n", self.names("", 0)), |id, order| {
                    format!("{id}{d}{}", cells(order))
                }),
            );
        }
        if self.base == 1 {
            files.push(self.lines(&(self.names("", 0) + "\n"), |_, order| cells(order)));
        }
        if count > 2 {
            files.push(self.lines("", |id, order| format!("{id}{d}{}", cells(order))));
            files.push(self.lines(&format!("{count}\n"), |_, order| cells(order)));
        }
        files
    }

    fn files_of_labels(&self, label: impl Fn(usize) -> String + Copy) -> Vec<String> {
        let d = self.delimiter;
        let labels = |order: &[usize], between| {
            Vec::from_iter(order.iter().map(|&value| label(value))).join(between)
        };
        vec![
            self.lines("", |_, order| labels(order, d)),
            self.lines("", |id, order| format!(">g{id}\n{} |", labels(order, d))),
            self.lines("", |id, order| {
                format!(
                    ">g{id}\n{}\n{}",
                    labels(&order[..2], " "),
                    labels(&order[2..], " ")
                )
            }),
            self.lines("", |id, order| format!("taxon{id}{d}{}", labels(order, d))),
            self.lines(&format!("name{d}genes\n"), |id, order| {
                format!("t{id}{d}\"{}\"", labels(order, " "))
            }),
            self.lines("", |_, order| format!("['{}']", labels(order, "', '"))),
        ]
    }
}

fn items(file: &str, random: &mut Rng) -> Vec<Vec<String>> {
    let ended = file.replace('\n', ["\n", "\r\n", "\r"][random.usize(..3)]);
    let bytes = match random.u8(..4) {
        0 => format!("\u{feff}{ended}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        _ => ended.into_bytes(),
    };
    let input = io::BufReader::with_capacity(random.usize(1..100), &bytes[..]);
    let found = Orders::new(input, Options::default())
        .map(|found| found.unwrap_or_else(|why| panic!("{why}\n{file}")));
    let orders = found.filter_map(|found| match found {
        Found::Record(record) => Some(record.order.items().collect()),
        Found::Note(_) => None,
    });
    orders.collect()
}

fn random_writer(random: &mut Rng) -> Writer {
    let size = if random.bool() {
        random.usize(3..6)
    } else {
        random.usize(6..40)
    };
    let mut orders = vec![Vec::from_iter(1..=size); random.usize(1..14)];
    orders.iter_mut().for_each(|order| random.shuffle(order));
    Writer {
        orders,
        base: random.usize(..2),
        delimiter: [",", ";", "\t", " ", ", "][random.usize(..5)],
        first_id: random.usize(..2),
    }
}

#[test]
fn a_slip_in_one_order_is_refused_in_every_form() {
    let mut random = Rng::with_seed(3);
    for _ in 0..150 {
        let mut writer = random_writer(&mut random);
        let row = if random.bool() {
            0
        } else {
            random.usize(..writer.orders.len())
        };
        let order = &mut writer.orders[row];
        let size = order.len();
        let (at, other) = (random.usize(..size), random.usize(1..size));
        order[at] = if random.bool() {
            order[(at + other) % size]
        } else {
            size + 1 + other
        };
        for file in writer.files() {
            let (orders, notes) = read(&file, &Options::default());
            assert!(orders.contains("! line"), "{file}\n{orders}\n{notes}");
        }
    }
}

#[test]
fn random_permutations_come_back_from_every_form() {
    let mut random = Rng::with_seed(1);
    for _ in 0..100 {
        let writer = random_writer(&mut random);
        let mut check = |files: Vec<String>, label: &dyn Fn(usize) -> String| {
            let expected = Vec::from_iter(
                writer
                    .orders
                    .iter()
                    .map(|order| Vec::from_iter(order.iter().map(|&value| label(value)))),
            );
            for file in files {
                assert!(
                    items(&file, &mut random) == expected,
                    "{file}\n{:?}",
                    read(&file, &Options::default())
                );
            }
        };
        check(writer.files(), &|value| value.to_string());
        if writer.orders.len() > 1 {
            let (gene, gapped) = (
                |value| format!("gène{value}"),
                |value: usize| (7 * value + 100).to_string(),
            );
            check(writer.files_of_labels(gene), &gene);
            check(writer.files_of_labels(gapped), &gapped);
        }
    }
}

/// Whatever is read from noise must print as text that reads the same.
#[test]
fn noise_never_panics() {
    let mut random = Rng::with_seed(2);
    let pieces = "0¦1¦1¦2¦2¦3¦2 1¦1,2¦ ¦ ¦\n¦\n¦\r¦,¦,¦;¦\t¦(¦)¦[¦]¦{¦}¦⟨¦\"¦'¦\\¦#¦>¦$¦|¦@¦-¦−¦.¦:¦=¦a¦id¦é¦\u{feff}¦\"p\":¦18446744073709551615";
    let pieces = Vec::from_iter(pieces.split('¦'));
    let mut records = 0;
    for _ in 0..10_000 {
        let text = String::from_iter(
            (0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]),
        );
        let options = Options {
            compares: random.bool(),
            notation: [Some(Notation::Cycles), None, None, None][random.usize(..4)],
            ..Options::default()
        };
        for found in Orders::new(text.as_bytes(), options) {
            if let Ok(Found::Record(Record { order, .. })) = found
                && order.values().is_some()
            {
                let again = Order::parse(&order.to_string(), &Options::default()).unwrap();
                assert_eq!(again.to_string(), order.to_string());
                records += 1;
            }
        }
    }
    assert!(records > 300);
}
