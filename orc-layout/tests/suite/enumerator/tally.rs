//! How much of what a test drew was really compared.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::Declined;

/// The share of the answers that fit that a test must compare.
const ENOUGH: f64 = 0.9;

#[derive(Default)]
pub struct Tally {
    layouts: Cell<u32>,
    skipped: RefCell<BTreeMap<Declined, u32>>,
    /// The answers that fit, those of skipped layouts too.
    fitting: Cell<u32>,
    compared: Cell<u32>,
}

impl Tally {
    /// Counts a layout, which has so many answers that fit.
    pub fn add(&self, fitting: usize, declined: Option<Declined>) {
        self.layouts.update(|count| count + 1);
        self.fitting.update(|count| count + fitting as u32);
        match declined {
            Some(reason) => *self.skipped.borrow_mut().entry(reason).or_default() += 1,
            None => self.compared.update(|count| count + fitting as u32),
        }
    }

    /// Prints the counts, and panics if too little was compared.
    pub fn assert_enough(&self) {
        let [layouts, fitting, compared] = [&self.layouts, &self.fitting, &self.compared].map(Cell::get);
        let skipped = self.skipped.borrow();
        let report = format!(
            "compared {compared} of {fitting} answers that fit, and skipped {} of {layouts} layouts: {skipped:?}",
            skipped.values().sum::<u32>()
        );
        println!("{report}");
        assert!(f64::from(compared) >= ENOUGH * f64::from(fitting), "too little: {report}");
        assert!(2 * fitting >= layouts, "too few answers fit: {report}");
    }
}

#[test]
#[should_panic = "compared 89 of 100 answers that fit, and skipped 1 of 2 layouts: {TooMany: 1}"]
fn a_test_that_skips_too_much_fails() {
    let tally = Tally::default();
    tally.add(89, None);
    tally.add(11, Some(Declined::TooMany));
    tally.assert_enough();
}
