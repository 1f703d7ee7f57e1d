//! The advice at the end of an error message.

use std::fmt;

/// Ends a message with advice for a Rust programmer. The alternate form, `{:#}`, leaves the advice
/// out, so that a program can give its own.
pub fn write_advice(f: &mut fmt::Formatter<'_>, advice: impl fmt::Display) -> fmt::Result {
    if f.alternate() {
        return Ok(());
    }
    write!(f, "; {advice}")
}
