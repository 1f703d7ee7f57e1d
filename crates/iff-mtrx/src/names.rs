//! Column names. MTRX has no place for them, so an annotation holds a prefix and a JSON list.
//!
//! A list of strings is all the JSON that there is, which is too little to depend on a parser for.

use std::str::Chars;

use crate::{Chunk, ChunkId, Matrix};

const PREFIX: &str = "columns: ";
const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];
/// The characters that have a short escape, each with its letter.
const ESCAPES: [(char, char); 7] = [
    ('"', '"'),
    ('\\', '\\'),
    ('\u{8}', 'b'),
    ('\u{C}', 'f'),
    ('\n', 'n'),
    ('\r', 'r'),
    ('\t', 't'),
];

impl Chunk<'_> {
    /// An annotation that names the columns of a table, for [`Header::with_chunk`](crate::Header::with_chunk).
    ///
    /// ```
    /// let chunk = iff_mtrx::Chunk::from_column_names(&["x", "y"]);
    /// assert_eq!(chunk.data(), br#"columns: ["x","y"]"#);
    /// ```
    pub fn from_column_names(names: &[impl AsRef<str>]) -> Self {
        let quoted: Vec<String> = names.iter().map(|name| quote(name.as_ref())).collect();
        let text = format!("{PREFIX}[{}]", quoted.join(","));
        Self::new(ChunkId::ANNOTATION, text.into_bytes())
    }

    /// The names, if this is such an annotation.
    pub fn column_names(&self) -> Option<Vec<String>> {
        let text = self.text().filter(|_| self.id() == ChunkId::ANNOTATION)?;
        let list = text.strip_prefix(PREFIX)?.trim_matches(WHITE_SPACE);
        let mut rest = list
            .strip_prefix('[')?
            .strip_suffix(']')?
            .trim_matches(WHITE_SPACE);
        let mut names = Vec::new();
        while !rest.is_empty() {
            if !names.is_empty() {
                rest = rest.strip_prefix(',')?.trim_start_matches(WHITE_SPACE);
            }
            let mut characters = rest.strip_prefix('"')?.chars();
            names.push(unquote(&mut characters)?);
            rest = characters.as_str().trim_start_matches(WHITE_SPACE);
        }
        Some(names)
    }
}

impl Matrix<'_> {
    /// The [column names](Chunk::from_column_names) in the first annotation that has any.
    pub fn column_names(&self) -> Option<Vec<String>> {
        self.header().chunks().iter().find_map(Chunk::column_names)
    }
}

fn quote(name: &str) -> String {
    let mut quoted = String::from('"');
    for character in name.chars() {
        match ESCAPES.iter().find(|escape| escape.0 == character) {
            Some(&(_, letter)) => quoted.extend(['\\', letter]),
            None if character < ' ' => quoted += &format!("\\u{:04x}", u32::from(character)),
            None => quoted.push(character),
        }
    }
    quoted + "\""
}

/// Reads a string up to its closing quote.
fn unquote(characters: &mut Chars<'_>) -> Option<String> {
    // An escape can be half of a character, so the string is gathered in UTF-16.
    let mut units = Vec::new();
    loop {
        let character = match characters.next()? {
            '"' => return String::from_utf16(&units).ok(),
            '\\' => match characters.next()? {
                'u' => {
                    units.push(read_unit(characters)?);
                    continue;
                }
                '/' => '/',
                letter => ESCAPES.iter().find(|escape| escape.1 == letter)?.0,
            },
            other => other,
        };
        units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
    }
}

fn read_unit(characters: &mut Chars<'_>) -> Option<u16> {
    let mut unit = 0;
    for _ in 0..4 {
        unit = unit << 4 | characters.next()?.to_digit(16)? as u16;
    }
    Some(unit)
}
