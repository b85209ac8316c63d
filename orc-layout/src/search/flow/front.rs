//! The Pareto front of a line whose children have choices.
//!
//! Of the many ways to choose, few matter: one that is no shorter, thinner or cheaper than another is out whatever
//! comes after it. So the front grows by one child at a time and stays small. Where labels may become icons it has
//! one entry for each number of icons, which are those of the widest labels.

use super::sketch::Sketch;

/// Beyond this, neighbours are merged into one sketch under both. That loosens the bound, but it stays one.
const MOST_ENTRIES: usize = 32;
/// The sketches that are made, and the pairs that are compared, for a unit of work.
const MADE_A_UNIT: usize = 3;
const COMPARED_A_UNIT: usize = 24;

pub(super) struct Front {
    pub entries: Vec<Sketch>,
    shorter: Vec<Sketch>,
    roomy: bool,
    /// What thickness costs, if the front need only serve one price. Otherwise infinite.
    price: f64,
    made: usize,
    compared: usize,
}

impl Front {
    /// The front of no children. If they are all `roomy`, one `price` of thickness makes it smaller.
    pub fn new(roomy: bool, price: Option<f64>) -> Self {
        let price = price.filter(|price| *price >= 0.0).unwrap_or(f64::INFINITY);
        Self { entries: vec![Sketch::default()], shorter: Vec::new(), roomy, price, made: 0, compared: 0 }
    }

    pub fn restart(&mut self) {
        self.entries.clear();
        self.entries.push(Sketch::default());
    }

    /// Adds a child that has these `options`, and leaves out what `keeps` does not accept.
    #[inline]
    pub fn grow(&mut self, options: &[Sketch], keeps: impl Fn(&Sketch) -> bool) {
        let Self { entries, shorter, roomy, price, .. } = self;
        std::mem::swap(entries, shorter);
        entries.clear();
        self.made += shorter.len() * options.len();
        for before in shorter.iter() {
            for longer in options.iter().map(|option| before.then(option)) {
                if !keeps(&longer) {
                    continue;
                }
                self.compared += 2 * entries.len();
                if !entries.iter().rev().any(|kept| kept.beats(&longer, *roomy, *price)) {
                    entries.retain(|kept| !longer.beats(kept, *roomy, *price));
                    entries.push(longer);
                }
            }
        }
        while entries.len() > MOST_ENTRIES {
            let key = |entry: &Sketch| (entry.shrink.preferred, entry.base);
            entries.sort_by(|a, b| key(a).0.total_cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
            *entries = entries.chunks(2).map(|pair| pair[0].or(&pair[pair.len() - 1])).collect();
        }
    }

    /// The work since the last call.
    pub fn take_work(&mut self) -> u64 {
        let work = self.made / MADE_A_UNIT + self.compared / COMPARED_A_UNIT;
        (self.made, self.compared) = (self.made % MADE_A_UNIT, self.compared % COMPARED_A_UNIT);
        work as u64
    }
}
