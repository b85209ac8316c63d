//! Numbers as Z3 takes them. They go as text, since `Real::from_rational` cuts its arguments to 32 bits.

use z3::ast::Real;

/// Lengths go to Z3 as whole multiples of the inverse of this, which keeps its fractions short.
const GRID: f64 = 1024.0 * 1000.0;
/// Stands in for an infinite length.
const LARGEST: f64 = 1e30;
/// The digits of a factor that follow its first.
const DECIMALS: usize = 11;

fn fraction(numerator: &str, denominator: &str) -> Real {
    Real::from_rational_str(numerator, denominator).expect("whole numbers in decimal digits")
}

/// A length, which `round` takes to a point of the grid.
pub(crate) fn length(value: f64, round: fn(f64) -> f64) -> Real {
    let steps = round(value.clamp(-LARGEST, LARGEST) * GRID) as i128;
    fraction(&steps.to_string(), &GRID.to_string())
}

/// A number in a rule. It keeps its first digits however small it is, where the grid would make it 0.
pub(crate) fn factor(value: f64) -> Real {
    let text = format!("{value:.DECIMALS$e}");
    let (digits, exponent) = text.split_once('e').expect("a finite factor");
    let shift = exponent.parse::<isize>().expect("a whole exponent") - DECIMALS as isize;
    let zeros = |count: isize| "0".repeat(count.max(0) as usize);
    fraction(&(digits.replace('.', "") + &zeros(shift)), &format!("1{}", zeros(-shift)))
}

/// Whether [`factor`] loses nothing of `value`.
pub(super) fn is_exact(value: f64) -> bool {
    format!("{value:.DECIMALS$e}").parse() == Ok(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_any_size_come_back_from_z3() {
        for value in [0.0, 0.5, 33.3, 2097.152, 2400.0, 1e7, 1e9, 1e16].into_iter().flat_map(|it| [it, -it]) {
            assert_eq!(length(value, f64::round).approx_f64(), value);
            assert_eq!(factor(value).approx_f64(), value);
        }
        assert_eq!(factor(-1.5e-9).approx_f64(), -1.5e-9);
        assert!(is_exact(0.1) && is_exact(1e-9) && !is_exact(1.0 / 3.0));
    }

    #[test]
    fn a_length_is_rounded_the_way_that_is_asked() {
        let [below, above] = [f64::floor, f64::ceil].map(|round| length(3000.0 + 1e-7, round).approx_f64());
        assert!(below == 3000.0 && above > 3000.0 + 1e-7);
    }
}
