//! Finds the rounds of `TdCert.eliminates`, which shows that the parity number is over a bound.

use super::order::{Order, Points};

/// A quadratic form, by the products and the values of one vector for each point.
struct Form {
    rows: Vec<Points>,
    values: Points,
}

/// A sum of some of those vectors.
struct Sum {
    terms: Vec<u8>,
    products: Points,
    value: bool,
}

/// For each round the vector b and the terms of the sum e, or none if the parity number is at most `moves`.
pub fn rounds(order: &Order, moves: usize) -> Option<Vec<Vec<u8>>> {
    let mut form = Form::of_inversions(order);
    let mut rounds = Vec::new();
    let round = |b: u8, e: &Sum| [&[b], &e.terms[..]].concat();
    for left in (1..=moves).rev() {
        let singular = form
            .sums()
            .find_map(|e| Some((e.products.first().filter(|_| !e.value)?, e)));
        let Some((b, e)) = singular else {
            // If a plane is left, its three vectors have the value 1. That takes two linear forms.
            let [a, b] = form.plane().filter(|_| left == 1)?;
            rounds.push(vec![b, a]);
            return Some(rounds);
        };
        rounds.push(round(b, &e));
        form.restrict(e.products, b);
    }
    rounds.push(round(0, &form.sums().find(|e| e.value)?));
    Some(rounds)
}

impl Form {
    fn of_inversions(order: &Order) -> Self {
        let mut rows = vec![Points::default(); order.points().len()];
        let (mut earlier, mut smaller) = (Points::default(), Points::default());
        for (rank, &point) in order.points().iter().enumerate() {
            rows[usize::from(point)] ^= earlier;
            rows[rank] ^= smaller;
            earlier ^= Points::from_iter([point]);
            smaller ^= Points::from_iter([rank as u8]);
        }
        Form {
            rows,
            values: Points::default(),
        }
    }

    /// Two vectors whose product is 1.
    fn plane(&self) -> Option<[u8; 2]> {
        let a = self.rows.iter().position(|&row| row != Points::default())?;
        Some([a as u8, self.rows[a].first()?])
    }

    /// Each vector plus each member of one plane, which are enough to find any kind of sum that the
    /// form has. The vector of point 0 has no product and no value, so it stands for no term.
    fn sums(&self) -> impl Iterator<Item = Sum> {
        let [a, b] = self.plane().unwrap_or_default();
        let terms = move |c: usize| [[0, 0], [a, 0], [0, b], [a, b]].map(|[a, b]| [a, b, c as u8]);
        (0..self.rows.len()).flat_map(terms).map(|terms| {
            let mut sum = Sum {
                terms: Vec::new(),
                products: Points::default(),
                value: false,
            };
            for term in terms.into_iter().filter(|&term| term != 0) {
                sum.terms.push(term);
                sum.value ^= self.values.has(term) ^ sum.products.has(term);
                sum.products ^= self.rows[usize::from(term)];
            }
            sum
        })
    }

    /// Adds vector `b` to each vector among `products`.
    fn restrict(&mut self, products: Points, b: u8) {
        let pivot = self.rows[usize::from(b)];
        for (c, row) in self.rows.iter_mut().enumerate() {
            *row ^= pivot.when(products.has(c as u8)) ^ products.when(pivot.has(c as u8));
        }
        self.values ^= products.when(self.values.has(b)) ^ (products & pivot);
    }
}
