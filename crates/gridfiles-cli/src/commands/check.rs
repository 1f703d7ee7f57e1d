//! `gridfiles check`: reads a whole file, and reports its first error or its warnings.

use std::path::Path;

use gridfiles::convert::ReadOptions;

use crate::files::InputFile;
use crate::report::{self, Failure};

pub(crate) fn check(path: &Path, options: &ReadOptions) -> Result<(), Failure> {
    let file = InputFile::new(path, options)?;
    let warnings = file.inspect(|input| input.validate())?;
    report::warn(path, &warnings);
    report::print(&format!("{}: ok\n", report::name(path)))
}
