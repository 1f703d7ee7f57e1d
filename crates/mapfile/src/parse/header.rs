//! The lines before the counts: the version, the kind and the flags.
//!
//! Blank lines mean nothing anywhere, so a blank flags line cannot be found by its position. It
//! shows in that the node count comes right after the kind.

use std::collections::HashSet;

use super::MAX_WARNINGS;
use super::lines::Lines;
use crate::place::clip;
use crate::{Error, Flag, Kind, Version, Warning, rules};

/// How much of a file [`has_signature`] looks at.
const SIGNATURE_BYTES: usize = 512;

/// Whether `bytes` start like a map: a line with `NV` or `MATRIX`, and either a version before it
/// or a count after it. Any version will do, so that parsing can refuse it by its number.
pub fn has_signature(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(SIGNATURE_BYTES)];
    // The lines that matter are ASCII, so invalid bytes after them do no harm.
    let (text, ..) = encoding_rs::UTF_8.decode(start);
    starts_like_map(&text)
}

fn starts_like_map(text: &str) -> bool {
    let mut lines = text
        .split(['\n', '\r'])
        .map(|line| line.trim_matches(rules::is_space))
        .filter(|line| !line.is_empty());
    let Some(first) = lines.next() else {
        return false;
    };
    let second = lines.next();
    if version_number(first).is_some() {
        return second.and_then(kind_of).is_some();
    }
    kind_of(first).is_some() && second.is_none_or(|count| count.parse::<u64>().is_ok())
}

/// The number in a line such as `v3` or `V3.1`.
fn version_number(line: &str) -> Option<&str> {
    let number = line.strip_prefix(['v', 'V'])?;
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    number.split('.').all(is_digits).then_some(number)
}

fn kind_of(keyword: &str) -> Option<Kind> {
    let known = [
        ("NV", Kind::Nv),
        ("MATRIX", Kind::Matrix),
        ("MTX", Kind::Matrix),
    ];
    known
        .into_iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(keyword))
        .map(|(_, kind)| kind)
}

pub(super) struct Header {
    pub(super) version: Version,
    pub(super) kind: Kind,
    pub(super) flags: Vec<Flag>,
}

impl Header {
    pub(super) fn read(lines: &mut Lines<'_>, warnings: &mut Vec<Warning>) -> Result<Self, Error> {
        let first = lines.next_line()?.ok_or(Error::Empty)?.text;
        if let Some(kind) = kind_of(first) {
            return Ok(Self {
                version: Version::V2,
                kind,
                flags: Vec::new(),
            });
        }
        match version_number(first) {
            Some("3") => {}
            Some(number) => {
                return Err(Error::Version {
                    found: clip(number).to_owned(),
                });
            }
            None => {
                return Err(Error::Signature {
                    found: clip(first).to_owned(),
                });
            }
        }
        let expected = "NV or MATRIX";
        let keyword = lines.expect_line(|| expected.to_owned())?;
        let kind = kind_of(keyword.text).ok_or_else(|| keyword.unexpected(expected))?;
        let flags = read_flags(lines, warnings)?;
        Ok(Self {
            version: Version::V3,
            kind,
            flags,
        })
    }
}

fn read_flags(lines: &mut Lines<'_>, warnings: &mut Vec<Warning>) -> Result<Vec<Flag>, Error> {
    let mut flags = Vec::new();
    let Some(line) = lines.next_line_if(|line| !starts_like_number(line.text))? else {
        return Ok(flags);
    };
    if line.text.eq_ignore_ascii_case(rules::UNSET) {
        return Ok(flags);
    }
    let mut seen = HashSet::new();
    let mut unknown = 0;
    for word in line.words() {
        if starts_like_number(word.text) || rules::check_name(word.text).is_err() {
            return Err(word.unexpected("a flag (F, N, S, W, A or X)"));
        }
        let known = Flag::known(word.text);
        let is_unknown = known.is_none();
        let flag = known.unwrap_or_else(|| Flag::unknown(word.text));
        if !seen.insert(flag.clone()) {
            continue;
        }
        if is_unknown {
            unknown += 1;
            if unknown <= MAX_WARNINGS {
                warnings.push(Warning::UnknownFlag {
                    place: word.place(),
                    flag: flag.clone(),
                });
            }
        }
        flags.push(flag);
    }
    if unknown > MAX_WARNINGS {
        warnings.push(Warning::More {
            count: unknown - MAX_WARNINGS,
        });
    }
    Ok(flags)
}

/// True of a mistyped count too, such as `-4` or `4.0`, which must not pass for an unknown flag.
fn starts_like_number(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['+', '-', '\u{2212}']);
    unsigned.starts_with(|character: char| character.is_ascii_digit())
}
