//! Round numbers for the axes and the colour bar, and how they are spelled.

use std::f64::consts::{LN_10, PI};
use std::ops::Range;

use super::scale::Scale;

/// A label, with how far along its axis it is, from 0 to 1.
pub(super) type Tick = (f64, String);

const ROUND_DIGITS: [u64; 3] = [1, 2, 5];
/// The magnitudes that are spelled without a power of ten.
const PLAIN: Range<f64> = 1e-3..1e6;
/// A longer name is cut short.
const LONGEST_NAME: usize = 28;

/// At most about `most` round indices below `len`, each at the middle of its cell.
pub(super) fn of_indices(len: u64, most: usize) -> Vec<Tick> {
    let step = round_step(len, most);
    let indices = std::iter::successors(Some(0u64), |index| index.checked_add(step));
    let tick = |index: u64| ((index as f64 + 0.5) / len as f64, with_commas(index));
    indices.take_while(|&index| index < len).map(tick).collect()
}

/// Every name if there is room for that, and otherwise every so many.
pub(super) fn of_names(names: &[String], most: usize) -> Vec<Tick> {
    let step = names.len().div_ceil(most.max(1));
    let tick = |(index, name): (usize, &String)| {
        (
            (index as f64 + 0.5) / names.len() as f64,
            shortened(name, LONGEST_NAME),
        )
    };
    names.iter().enumerate().step_by(step).map(tick).collect()
}

pub(super) fn shortened(text: &str, longest: usize) -> String {
    let characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    if text.chars().count() <= longest {
        characters.collect()
    } else {
        characters.take(longest - 1).chain(['…']).collect()
    }
}

fn round_step(len: u64, most: usize) -> u64 {
    let mut round = (0..19).flat_map(|power| ROUND_DIGITS.map(|digit| digit * 10u64.pow(power)));
    round
        .find(|&step| len.div_ceil(step) <= most as u64)
        .unwrap_or(len)
}

/// At most about `most` round values of `scale`.
pub(super) fn of_scale(scale: &Scale, most: usize) -> Vec<Tick> {
    let ends = [scale.low, scale.high].map(|end| if scale.is_log { end.exp() } else { end });
    if scale.high <= scale.low {
        return vec![(0.5, spell(ends[0], 4))];
    }
    if ends == [-PI, PI] {
        let labels = ["−π", "−π/2", "0", "π/2", "π"];
        return (0..)
            .zip(labels)
            .map(|(step, label)| (f64::from(step) / 4.0, label.to_owned()))
            .collect();
    }
    let mut values = Vec::new();
    if scale.is_log {
        values = round_powers(ends, most);
    }
    if values.len() < 2 {
        values = round_values(ends, most);
    }
    // One label with a power of ten gives them all one.
    let has_powers = scale.is_log && !values.iter().all(|value| PLAIN.contains(value));
    let label = |value| {
        if has_powers {
            with_power(value)
        } else {
            spell(value, 15)
        }
    };
    values
        .into_iter()
        .map(|value| (scale.fraction(value), label(value)))
        .collect()
}

/// `digits` times ten to the `power`, as the float that is spelled so.
fn decimal(digits: f64, power: i32) -> f64 {
    format!("{digits}e{power}").parse().unwrap_or(f64::NAN)
}

/// The multiples of a round step that lie between the ends.
fn round_values([low, high]: [f64; 2], most: usize) -> Vec<f64> {
    let least_step = high / most as f64 - low / most as f64;
    let power = (least_step.log10().floor() as i32).clamp(-400, 400);
    let mut digits = [1.0, 2.0, 5.0, 10.0].into_iter();
    let digit = digits
        .find(|&digit| decimal(digit, power) >= least_step)
        .unwrap_or(10.0);
    let first = (low / decimal(digit, power)).ceil();
    let multiples = (0..=most).map(|number| decimal((first + number as f64) * digit, power));
    let mut values: Vec<f64> = multiples
        .filter(|value| (low..=high).contains(value))
        .collect();
    values.dedup();
    values
}

/// Powers of ten between the ends; with 2 and 5 times them, if there is room.
fn round_powers([low, high]: [f64; 2], most: usize) -> Vec<f64> {
    let [first, last] =
        [low, high].map(|end| (end.ln() / LN_10).floor().clamp(-400.0, 400.0) as i32);
    // The ends have been through a logarithm and back.
    let is_within = |value: &f64| (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(value);
    let with_digits = |digits: &[u64]| -> Vec<f64> {
        let at = |power| {
            digits
                .iter()
                .map(move |&digit| decimal(digit as f64, power))
        };
        (first..=last + 1).flat_map(at).filter(is_within).collect()
    };
    let fine = with_digits(&ROUND_DIGITS);
    if fine.len() <= most {
        return fine;
    }
    let powers = with_digits(&[1]);
    let step = powers.len().div_ceil(most).max(1);
    powers.into_iter().step_by(step).collect()
}

/// `value` to at most so many significant `digits`, with a power of ten if it is far from 1.
pub(super) fn spell(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 {
        return "0".to_owned();
    }
    if PLAIN.contains(&rounded.abs()) {
        return rounded.to_string().replace('-', "−");
    }
    with_power(rounded)
}

fn with_power(value: f64) -> String {
    let scientific = format!("{value:e}");
    let text = match scientific.split_once('e') {
        Some(("1", power)) => format!("10{}", superscript(power)),
        Some((mantissa, power)) => format!("{mantissa}×10{}", superscript(power)),
        None => scientific.clone(),
    };
    text.replace('-', "−")
}

fn superscript(number: &str) -> String {
    let raise = |character: char| {
        let digit = character.to_digit(10);
        digit
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    number.chars().map(raise).collect()
}

/// Numbers of five digits or more have them in groups of three.
pub(super) fn with_commas(number: u64) -> String {
    let mut text = number.to_string();
    if text.len() > 4 {
        for index in (1..text.len()).rev().skip(2).step_by(3) {
            text.insert(index, ',');
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(values: Vec<f64>) -> String {
        Vec::from_iter(values.into_iter().map(|value| spell(value, 15))).join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(
            spelled(round_values([0.0, 0.09694], 6)),
            "0 0.02 0.04 0.06 0.08"
        );
        assert_eq!(
            spelled(round_values([-0.31, 0.31], 8)),
            "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"
        );
        assert_eq!(spelled(round_values([1e7, 3.1e7], 3)), "10⁷ 2×10⁷ 3×10⁷");
        assert_eq!(
            spelled(round_powers([3e-6, 0.02], 6)),
            "10⁻⁵ 10⁻⁴ 0.001 0.01"
        );
        assert_eq!(spelled(round_powers([1.5, 30.0], 6)), "2 5 10 20");
        assert_eq!(
            [999, 1000, 325_557, 1_000_000].map(with_commas),
            ["999", "1000", "325,557", "1,000,000"]
        );
    }

    #[test]
    fn any_range_has_few_ticks() {
        for ends in [
            [f64::MIN, f64::MAX],
            [0.0, 5e-324],
            [1.0, 1.0 + f64::EPSILON],
        ] {
            assert!(round_values(ends, 6).len() <= 7);
        }
    }
}
