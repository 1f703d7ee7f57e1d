//! Parsers for the values of the commands' own flags.

use std::ops::RangeInclusive;

use clap::builder::{PossibleValuesParser, TypedValueParser};

pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|&(name, _)| name);
    let value_of = move |chosen: String| {
        for &(name, value) in choices {
            if name == chosen {
                return Ok(value);
            }
        }
        Err("no such choice")
    };
    PossibleValuesParser::new(names).try_map(value_of)
}

pub(super) fn tolerance(text: &str) -> Result<f64, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|number| (0.0..f64::INFINITY).contains(number));
    number.ok_or("a tolerance is a number that is not negative, such as 1e-6")
}

pub(super) fn range(text: &str) -> Result<RangeInclusive<f64>, &'static str> {
    const RULE: &str = "a range is two numbers with the smaller one first, such as 0:400";
    let (low, high) = text.split_once(':').ok_or(RULE)?;
    match (low.trim().parse::<f64>(), high.trim().parse::<f64>()) {
        (Ok(low), Ok(high)) if low.is_finite() && high.is_finite() && low < high => Ok(low..=high),
        _ => Err(RULE),
    }
}
