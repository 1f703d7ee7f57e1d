//! Edge lists: `source target [weight]` on each line, with `#` or `%` for comments.

mod layout;
mod read;
mod split;
mod write;

pub(super) use read::open;
pub(super) use write::write;

const COMMENT: [char; 2] = ['#', '%'];
/// A comment above the first edge that stops all guessing: the words are names, as they stand.
const NAMES_MARK: &str = "# named vertices";
