//! Parsers for the values of flags.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gridfiles::Format;
use gridfiles::mgs::{IdWidth, Window};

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

pub(super) fn formats() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL
        .iter()
        .map(|format| format.extension())
        .chain(["iff"]);
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

pub(super) fn id_width(text: &str) -> Result<IdWidth, &'static str> {
    text.parse()
        .ok()
        .and_then(IdWidth::new)
        .ok_or("an id has 1, 2, 3, 4, 5 or 8 bytes")
}

pub(super) fn window(text: &str) -> Result<Window, &'static str> {
    text.parse()
        .ok()
        .and_then(Window::new)
        .ok_or("the window is 4, 8, 16, 32, 64, 128, 256 or 512")
}

pub(super) fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        [byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(*byte),
        _ => Err("a delimiter is one ASCII character, or tab or space"),
    }
}

pub(super) fn tolerance(text: &str) -> Result<f64, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|number| (0.0..f64::INFINITY).contains(number));
    number.ok_or("a tolerance is a number from 0 up, such as 1e-6")
}

pub(super) fn memory(text: &str) -> Result<u64, &'static str> {
    let bytes = byte_count(text)?;
    if bytes < 64 << 20 {
        return Err("a conversion needs at least 64M");
    }
    Ok(bytes)
}

/// Parses a size such as `512M`, `8GB` or `8GiB`. Every unit is a power of 1024.
pub(super) fn byte_count(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, such as 1000000, 512M or 8G";
    let upper = text.to_ascii_uppercase();
    let digits = upper.trim_end_matches(char::is_alphabetic);
    let unit = upper[digits.len()..]
        .trim_end_matches('B')
        .trim_end_matches('I');
    let units = ["", "K", "M", "G", "T"];
    let Some(power) = units.iter().position(|&known| known == unit) else {
        return Err(EXPECTED);
    };
    let count: u64 = digits.parse().map_err(|_| EXPECTED)?;
    count.checked_mul(1 << (10 * power)).ok_or(EXPECTED)
}
