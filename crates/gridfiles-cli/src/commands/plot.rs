use std::io::{self, Write};

use gridfiles::AtomicFile;

use crate::args::PlotArgs;
use crate::files::{Opened, require_free};
use crate::paths::{is_stdout, is_terminal};
use crate::plot::{self, Scale};
use crate::report::{self, Failure};

pub(crate) fn plot(args: &PlotArgs) -> Result<(), Failure> {
    let (source, target) = (&args.source, &args.target);
    if is_terminal(target) {
        return Err(Failure::usage(
            "a PNG is binary, and stdout is a terminal; redirect it, or name a file",
        ));
    }
    if target
        .extension()
        .is_some_and(|extension| !extension.eq_ignore_ascii_case("png"))
    {
        let name = target.display();
        return Err(Failure::usage(format!(
            "{name}: plot writes a PNG; name a .png file"
        )));
    }
    if !is_stdout(target) {
        require_free(target, args.force)?;
    }
    let raster =
        Opened::new(source, &args.input)?.inspect(|input| input.raster(args.size, args.index))?;
    report::warn(source, &raster.warnings);

    let scale = Scale::new(&raster, args.log);
    let title = source.file_name().unwrap_or_default().to_string_lossy();
    let canvas = if args.bare {
        plot::bare(&raster, &scale)
    } else {
        plot::figure(&raster, &scale, &title, args.size as usize)
    };
    let write = || {
        let png = canvas.to_png()?;
        if is_stdout(target) {
            return io::stdout()
                .write_all(&png)
                .and_then(|()| io::stdout().flush());
        }
        let mut file = AtomicFile::create(target)?;
        file.write_all(&png)?;
        file.commit()
    };
    write().map_err(|error| Failure::of_output(target, &error))
}
