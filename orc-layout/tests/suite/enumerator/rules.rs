//! Rules, read back from their printed form, since the crate keeps their parts to itself.

use super::program::{Program, Term};

/// One branch: terms that should be at most 0, and its cost.
pub struct Branch {
    excesses: Vec<Term>,
    cost: f64,
    /// `None` for `require`.
    weight: Option<f64>,
}

impl Branch {
    pub fn add_to(&self, program: &mut Program, slack: f64) {
        program.cost += self.cost;
        for excess in &self.excesses {
            match self.weight {
                Some(weight) => program.price(weight, excess, slack),
                None => program.order(excess, slack),
            }
        }
    }
}

/// The start and end of a rectangle on each axis.
pub type Edges = [[Term; 2]; 2];

/// `None` if the rule is dropped, because `edges` does not know one of its names.
pub fn branches(rule: &str, edges: &dyn Fn(&str) -> Option<Edges>) -> Option<Vec<Branch>> {
    let (head, condition) = rule.split_once(' ').unwrap();
    let weight = head.strip_prefix("prefer(").map(|rest| rest.trim_end_matches(')').parse().unwrap());
    let branch = |text: &str| {
        let (relations, cost) = text.split_once(" cost ").unwrap_or((text, "0"));
        let mut excesses = Vec::new();
        for relation in relations.split(" and ") {
            let symbol =
                [" == ", " <= ", " >= "].into_iter().find(|symbol| relation.contains(symbol)).unwrap();
            let (left, right) = relation.split_once(symbol).unwrap();
            let (left, right) = (sum(left, edges)?, sum(right, edges)?);
            excesses.extend((symbol != " >= ").then(|| &left - &right));
            excesses.extend((symbol != " <= ").then(|| &right - &left));
        }
        Some(Branch { excesses, cost: cost.parse().unwrap(), weight })
    };
    condition.split(" or ").map(branch).collect()
}

fn sum(text: &str, edges: &dyn Fn(&str) -> Option<Edges>) -> Option<Term> {
    let mut total = Term::default();
    for part in text.replace(" - ", " + -").split(" + ") {
        if let Ok(number) = part.parse::<f64>() {
            total = &total + number;
            continue;
        }
        let (factor, path) = match part.split_once(" * ") {
            Some((factor, path)) => (factor.parse().unwrap(), path),
            None => part.strip_prefix('-').map_or((1.0, part), |path| (-1.0, path)),
        };
        let (name, attribute) = path.split_once('.').unwrap();
        let [[left, right], [top, bottom]] = edges(name)?;
        let value = match attribute {
            "left" => left,
            "right" => right,
            "top" => top,
            "bottom" => bottom,
            "width" => &right - left,
            "height" => &bottom - top,
            "center_x" => &(&left + right) * 0.5,
            "center_y" => &(&top + bottom) * 0.5,
            other => panic!("unknown attribute {other}"),
        };
        total = &total + &value * factor;
    }
    Some(total)
}
