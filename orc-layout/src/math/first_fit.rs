//! First fit: each line takes children until the next would overflow it, as text is wrapped.

use super::SLACK;

/// Where each line ends, if they have `room` for children of these `lengths`. A child that is too long alone gets
/// a line to itself. No way to break them has fewer lines, and none with as few has fuller early lines.
pub(crate) fn first_fit(lengths: impl IntoIterator<Item = f64>, room: f64) -> Vec<usize> {
    let (mut ends, mut used, mut count) = (Vec::new(), 0.0, 0);
    for length in lengths {
        used += length;
        if used > room + SLACK && count > 0 {
            ends.push(count);
            used = length;
        }
        count += 1;
    }
    ends.extend((count > 0).then_some(count));
    ends
}

#[cfg(test)]
mod tests {
    use super::first_fit;

    #[test]
    fn lines_are_filled_in_turn() {
        assert_eq!(first_fit([4.0, 6.0, 1.0, 3.0, 7.0], 10.0), [2, 4, 5]);
        assert_eq!(first_fit([0.1, 0.2, 0.3], 0.3), [2, 3], "rounding does not break an exact fit");
        assert_eq!(first_fit([], 10.0), [0; 0]);
    }

    #[test]
    fn a_child_that_is_too_long_is_alone() {
        assert_eq!(first_fit([12.0, 1.0, 12.0, 0.0], 10.0), [1, 2, 3, 4]);
    }
}
