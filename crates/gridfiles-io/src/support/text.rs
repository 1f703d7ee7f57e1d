//! Detecting the encoding of a text file, and decoding it to UTF-8.
//!
//! A byte-order mark (BOM) decides if there is one. Otherwise alternating zero bytes mean UTF-16,
//! valid UTF-8 is UTF-8, and the rest is taken for Windows-1252 unless it looks binary or damaged.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

const UTF_8_BOM: &[u8] = b"\xEF\xBB\xBF";
const UTF_16_BOM: u16 = 0xFEFF;
const DOS_END_OF_FILE: u8 = 0x1A;

/// An encoding that editors and spreadsheets save text in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TextEncoding {
    /// UTF-8, and so ASCII.
    Utf8,
    /// Little-endian UTF-16.
    Utf16Le,
    /// Big-endian UTF-16.
    Utf16Be,
    /// Windows-1252. No file is marked as this: it is the guess for what is none of the others.
    Windows1252,
}

/// The bytes of a text file, and the encoding that they are in.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    bytes: &'a [u8],
    encoding: TextEncoding,
    utf8: Option<&'a str>,
}

impl<'a> Text<'a> {
    /// Recognises the encoding: by a byte-order mark, by UTF-16's zero bytes, or by validity.
    ///
    /// The error says, in words for the user, why `bytes` are not text that can be read.
    pub fn detect(bytes: &'a [u8]) -> Result<Self, &'static str> {
        let (encoding, bytes) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err("the text is UTF-32; save it as UTF-8");
            }
            [0xFF, 0xFE, rest @ ..] => (TextEncoding::Utf16Le, rest),
            [0xFE, 0xFF, rest @ ..] => (TextEncoding::Utf16Be, rest),
            _ => match unmarked_utf16(bytes) {
                Some(encoding) => (encoding, bytes),
                None => return Self::detect_single_byte(bytes),
            },
        };
        let (units, half_unit) = bytes.as_chunks::<2>();
        let unit = if encoding == TextEncoding::Utf16Le {
            u16::from_le_bytes
        } else {
            u16::from_be_bytes
        };
        // A tool that adds a mark without looking for one leaves two.
        let marks = units
            .iter()
            .take_while(|&&pair| unit(pair) == UTF_16_BOM)
            .count();
        let mut chars = char::decode_utf16(units.iter().map(|&pair| unit(pair)));
        if !half_unit.is_empty() || chars.any(|c| c.is_err()) {
            return Err("the UTF-16 text is truncated or damaged");
        }
        Ok(Self {
            bytes: &bytes[marks * 2..],
            encoding,
            utf8: None,
        })
    }

    fn detect_single_byte(marked: &'a [u8]) -> Result<Self, &'static str> {
        let mut bytes = marked;
        while let Some(rest) = bytes.strip_prefix(UTF_8_BOM) {
            bytes = rest;
        }
        let has_mark = bytes.len() < marked.len();
        let bytes = bytes.strip_suffix(&[DOS_END_OF_FILE]).unwrap_or(bytes);
        if bytes[..bytes.len().min(1024)].contains(&0) {
            return Err("the file is binary, not text");
        }
        let valid_prefix = match str::from_utf8(bytes) {
            Ok(text) => {
                return Ok(Self {
                    bytes,
                    encoding: TextEncoding::Utf8,
                    utf8: Some(text),
                });
            }
            Err(error) => &bytes[..error.valid_up_to()],
        };
        if has_mark {
            return Err("the text is marked as UTF-8, but is not valid UTF-8");
        }
        if !valid_prefix.is_ascii() && !could_be_windows_1252(valid_prefix) {
            return Err(
                "the text starts as UTF-8, but is truncated or goes on in another encoding; save it as UTF-8",
            );
        }
        Ok(Self {
            bytes,
            encoding: TextEncoding::Windows1252,
            utf8: None,
        })
    }

    /// The encoding that was recognised.
    pub fn encoding(&self) -> TextEncoding {
        self.encoding
    }

    /// The whole text, borrowed if it is UTF-8.
    pub fn to_str(&self) -> Cow<'a, str> {
        match self.utf8 {
            Some(text) => Cow::Borrowed(text),
            None => self.decoder().decode_without_bom_handling(self.bytes).0,
        }
    }

    /// The text as a stream of UTF-8, in constant memory.
    pub fn reader(&self) -> Box<dyn Read + 'a> {
        if self.utf8.is_some() {
            return Box::new(io::Cursor::new(self.bytes));
        }
        let reader = DecodeReaderBytesBuilder::new()
            .encoding(Some(self.decoder()))
            .bom_sniffing(false)
            .build(self.bytes);
        Box::new(reader)
    }

    fn decoder(&self) -> &'static Encoding {
        match self.encoding {
            TextEncoding::Utf8 => UTF_8,
            TextEncoding::Utf16Le => UTF_16LE,
            TextEncoding::Utf16Be => UTF_16BE,
            TextEncoding::Windows1252 => WINDOWS_1252,
        }
    }
}

/// Whether the only valid UTF-8 in `bytes` could be Windows-1252 by chance: an accented capital
/// or `ß` that ends a word, before a non-breaking space or a closing quote.
fn could_be_windows_1252(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .all(|byte| matches!(byte, 0..=0x7F | 0xC4..=0xDF | 0xA0 | 0x91..=0x94 | 0xAB | 0xBB))
}

/// Mostly-ASCII UTF-16 has a zero in most units, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<TextEncoding> {
    let units = bytes[..bytes.len().min(256)].as_chunks::<2>().0;
    let mostly = |test: fn(&&[u8; 2]) -> bool| units.iter().filter(test).count() * 2 > units.len();
    if units.contains(&[0, 0]) {
        None
    } else if mostly(|unit| unit[1] == 0) {
        Some(TextEncoding::Utf16Le)
    } else if mostly(|unit| unit[0] == 0) {
        Some(TextEncoding::Utf16Be)
    } else {
        None
    }
}
