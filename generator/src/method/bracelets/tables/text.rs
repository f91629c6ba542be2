//! The tables as aligned text.

use std::fmt::{self, Display, Formatter};

use super::{Avoidance, BraceletTables, FamilyRow};

/// The cells of one row.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}

type Row = Vec<String>;

impl Display for BraceletTables {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (n, bound) = (self.n, self.bound);
        write!(
            out,
            "Twisted bracelets for TD({n}) <= {bound}: {} partitions of {}, {} annotated types",
            self.partitions,
            n + 1,
            self.types
        )?;
        table(
            out,
            "Routes",
            &["route", "types", "treatment"],
            self.route_rows(),
        )?;
        table(
            out,
            "Enumerated types",
            &["type", "route", "norm", "classes"],
            self.enumerated_rows(),
        )?;
        table(
            out,
            "Odd-cycle search",
            &[
                "length",
                "nodes",
                "survivors",
                "powers",
                "exceptional",
                "witnesses",
            ],
            self.odd_cycle_rows(),
        )?;
        table(
            out,
            "Exceptional cycles",
            &[
                "type",
                "power",
                "candidate bracelets",
                "classes",
                "witnesses",
            ],
            self.exceptional_rows(),
        )?;
        if self.successors.is_empty() {
            return write!(
                out,
                "\n\nThis bound needs no successor search and no avoidance."
            );
        }
        table(
            out,
            "Successor searches",
            &["type", "classes", "residuals"],
            self.successor_rows(),
        )?;
        table(
            out,
            "Avoidance",
            &["family", "inverse moves", "classes", "witnesses"],
            self.avoidance.rows(),
        )
    }
}

impl BraceletTables {
    fn route_rows(&self) -> Vec<Row> {
        let rows = self.routes.iter().map(|route| {
            let treatments = route.treatments.iter();
            let treatments = treatments.map(|(name, types)| format!("{types} {name}"));
            row![route.route, route.types, list(treatments)]
        });
        rows.collect()
    }

    fn enumerated_rows(&self) -> Vec<Row> {
        let types = self.enumerated.iter();
        let norms = self.route_u_classes_by_norm.iter().rev();
        types
            .map(|one| row![one.r#type, one.route, one.norm, one.classes])
            .chain(norms.map(|(norm, classes)| row!["subtotal", "U", norm, classes]))
            .chain([row!["total", "U", "", self.route_u_classes]])
            .collect()
    }

    fn odd_cycle_rows(&self) -> Vec<Row> {
        let rows = self.odd_cycles.iter().map(|one| {
            let (all, exceptional) = (list(&one.surviving_powers), list(&one.exceptional_powers));
            row![
                one.length,
                one.nodes,
                one.survivors,
                all,
                exceptional,
                one.witnesses
            ]
        });
        rows.collect()
    }

    fn exceptional_rows(&self) -> Vec<Row> {
        let types = self.exceptional.iter();
        types
            .map(|one| {
                row![
                    one.r#type,
                    one.power,
                    one.candidates,
                    one.classes,
                    one.witnesses
                ]
            })
            .collect()
    }

    fn successor_rows(&self) -> Vec<Row> {
        let total = format!("total of {} searches", self.successors.len());
        let types = self.successors.iter();
        types
            .map(|one| row![one.r#type, one.classes, one.residuals])
            .chain([row![total, self.successor_classes, self.residuals]])
            .collect()
    }
}

impl Avoidance {
    fn rows(&self) -> Vec<Row> {
        let family = |name: &str, one: &FamilyRow| row![name, one.inverse_moves, one.classes];
        vec![
            family("odd-split", &self.odd_split),
            family("even-pair", &self.even_pair),
            row!["union", "", self.classes, self.witnesses],
        ]
    }
}

fn list(items: impl IntoIterator<Item: Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() {
        return "none".into();
    }
    items.join(", ")
}

/// Writes a blank line and then the table, unless it has no row. The first column is set left and
/// the others right.
fn table(out: &mut Formatter, title: &str, heads: &[&str], mut rows: Vec<Row>) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    rows.insert(0, heads.iter().map(|head| head.to_string()).collect());
    let mut widths = vec![0; heads.len()];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = cell.len().max(widths[column]);
    }
    write!(out, "\n\n{title}")?;
    for row in &rows {
        write!(out, "\n  {:<1$}", row[0], widths[0])?;
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            write!(out, "  {cell:>width$}")?;
        }
    }
    Ok(())
}
