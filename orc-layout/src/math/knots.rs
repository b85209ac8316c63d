//! The points at which a curve's derivative bends, and what lies between them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Knot {
    pub size: f64,
    pub slope: f64,
    pub loss: f64,
}

impl Knot {
    /// The knot at `size` on a piece from here that adds `stiffness * distance^2`.
    #[inline]
    pub(super) fn bent_to(self, size: f64, stiffness: f64) -> Self {
        let slope = self.slope + 2.0 * stiffness * (size - self.size);
        Self { size, slope, loss: self.loss + 0.5 * (self.slope + slope) * (size - self.size) }
    }
}

/// Where the loss, above `level` at `from`, first comes down to it on the way to `to`.
pub(super) fn descent(from: &Knot, to: &Knot, level: f64) -> Option<f64> {
    let width = to.size - from.size;
    if width == 0.0 {
        return (to.loss <= level).then_some(to.size);
    }
    let dips = from.slope * width < 0.0 && to.slope * width > 0.0;
    let (left, right) = if width > 0.0 { (from, to) } else { (to, from) };
    let lowest = if dips { between::<BY_SLOPE>(left, right, 0.0) } else { *to };
    if lowest.loss > level {
        return None;
    }
    let (bend, way) = ((to.slope - from.slope) / width, width.signum());
    // How far it takes to gain `room`, from where the loss rises at `rise` and then bends.
    let distance = |rise: f64, bend: f64, room: f64| match (rise * rise + 2.0 * bend * room).max(0.0).sqrt() {
        root if rise > 0.0 => 2.0 * room / (rise + root),
        root if bend > 0.0 => (root - rise) / bend,
        _ => width.abs(),
    };
    // A far knot's loss is too large to subtract from, so the root is sought from the end that is nearer the level.
    let size = match (from.loss - level, level - lowest.loss) {
        (above, below) if above < below => from.size + way * distance(-from.slope * way, -bend, above),
        (_, below) => lowest.size - way * distance(-lowest.slope * way, bend, below),
    };
    Some(size.clamp(left.size, right.size))
}

pub(super) const BY_SIZE: bool = false;
pub(super) const BY_SLOPE: bool = true;

#[inline]
fn key<const SLOPE: bool>(knot: &Knot) -> f64 {
    if SLOPE { knot.slope } else { knot.size }
}

#[inline]
pub(super) fn between<const SLOPE: bool>(a: &Knot, b: &Knot, at: f64) -> Knot {
    // Working from the nearer knot keeps the digits that a knot at `FAR` would swallow.
    let near = if at - key::<SLOPE>(a) <= key::<SLOPE>(b) - at { a } else { b };
    let share = (at - key::<SLOPE>(near)) / (key::<SLOPE>(b) - key::<SLOPE>(a));
    let (size, slope) = if SLOPE {
        (near.size + share * (b.size - a.size), at)
    } else {
        (at, near.slope + share * (b.slope - a.slope))
    };
    Knot { size, slope, loss: near.loss + 0.5 * (near.slope + slope) * (size - near.size) }
}

/// Reads a polyline at rising sizes or slopes.
pub(super) struct Reader<'a, const SLOPE: bool> {
    knots: &'a [Knot],
    pub next: usize,
}

impl<'a, const SLOPE: bool> Reader<'a, SLOPE> {
    #[inline]
    pub fn new(knots: &'a [Knot]) -> Self {
        Self { knots, next: 0 }
    }

    #[inline]
    pub fn seek(knots: &'a [Knot], at: f64) -> Self {
        let next = if knots.len() > 8 { knots.partition_point(|knot| key::<SLOPE>(knot) < at) } else { 0 };
        Self { knots, next }
    }

    #[inline]
    pub fn peek(&self) -> f64 {
        self.knots.get(self.next).map_or(f64::INFINITY, key::<SLOPE>)
    }

    /// The first and last point at `at`, or the nearest end.
    #[inline(always)]
    pub fn read(&mut self, at: f64) -> (Knot, Knot) {
        while self.peek() < at {
            self.next += 1;
        }
        let first = self.next;
        while self.next < self.knots.len() && self.peek() == at {
            self.next += 1;
        }
        if self.next > first {
            return (self.knots[first], self.knots[self.next - 1]);
        }
        let knot = match first {
            0 => self.knots[0],
            _ if first == self.knots.len() => self.knots[first - 1],
            _ => between::<SLOPE>(&self.knots[first - 1], &self.knots[first], at),
        };
        (knot, knot)
    }
}
