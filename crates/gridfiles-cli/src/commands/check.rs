use std::path::Path;

use crate::args::InputArgs;
use crate::files::Opened;
use crate::report::{self, Failure};

pub(crate) fn check(path: &Path, args: &InputArgs) -> Result<(), Failure> {
    let warnings = Opened::new(path, args)?.inspect(|input| input.validate())?;
    report::warn(path, &warnings);
    report::print(&format!("{}: ok\n", report::name(path)))
}
