//! Decoding the bytes of a text file.

use std::borrow::Cow;
use std::{fmt, io};

use encoding_rs::DecoderResult;
pub use encoding_rs::Encoding;

/// Old programs end a text file with this byte.
const DOS_END_OF_FILE: &[u8] = b"\x1A";

/// Decodes a text file. A byte-order mark means UTF-8 or UTF-16. A file without one is in
/// `encoding`, which is UTF-8 by default. UTF-8 is borrowed.
///
/// ```
/// use gridfiles_io::{Encoding, decode_text};
///
/// let bytes = b"city\n\xCC\xEE\xF1\xEA\xE2\xE0\n";
/// assert_eq!(decode_text(bytes, None).unwrap_err().line(), 2);
/// assert_eq!(decode_text(bytes, Encoding::for_label(b"windows-1251"))?, "city\nМосква\n");
/// # Ok::<(), gridfiles_io::EncodingError>(())
/// ```
///
/// # Errors
///
/// Fails if the bytes are not valid in that encoding.
pub fn decode_text<'a>(
    bytes: &'a [u8],
    encoding: Option<&'static Encoding>,
) -> Result<Cow<'a, str>, EncodingError> {
    let unmarked = (encoding.unwrap_or(encoding_rs::UTF_8), 0);
    let (encoding, mark_len) = Encoding::for_bom(bytes).unwrap_or(unmarked);
    let mut bytes = &bytes[mark_len..];
    if encoding.is_ascii_compatible() {
        bytes = bytes.strip_suffix(DOS_END_OF_FILE).unwrap_or(bytes);
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.ok_or_else(|| EncodingError {
        encoding,
        line: first_invalid_line(bytes, encoding),
    })
}

fn first_invalid_line(mut bytes: &[u8], encoding: &'static Encoding) -> u64 {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut decoded = [0; 4096];
    let mut line = 1;
    let mut previous = 0;
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut decoded, true);
        for &byte in &decoded[..written] {
            line += u64::from(byte == b'\r' || (byte == b'\n' && previous != b'\r'));
            previous = byte;
        }
        if result != DecoderResult::OutputFull {
            return line;
        }
        bytes = &bytes[read..];
    }
}

/// A text file has bytes that are not valid in its encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EncodingError {
    encoding: &'static Encoding,
    line: u64,
}

impl EncodingError {
    /// The first line that has such bytes, counted from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The encoding that the file was read in.
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }
}

impl fmt::Display for EncodingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "line {} is not valid {}",
            self.line,
            self.encoding.name()
        )
    }
}

impl std::error::Error for EncodingError {}

impl From<EncodingError> for io::Error {
    fn from(error: EncodingError) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}
