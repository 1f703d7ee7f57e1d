//! `gridfiles plot`: has the library reduce a file to rasters, draws those, and writes a PNG.

use std::io::{self, Write};
use std::path::Path;

use gridfiles::convert::frontend::Options;
use gridfiles::convert::{Raster, RasterOptions};
use gridfiles_io::support::Creation;

use crate::args::PlotArgs;
use crate::files::{InputFile, reading, require_replaceable};
use crate::interrupt::clean_up_on_ctrl_c;
use crate::paths::{is_stdout, is_terminal};
use crate::plot::{self, Canvas, Scale};
use crate::report::{self, Failure};

const DEFAULT_SIZE: u32 = 768;

pub(crate) fn plot(args: &PlotArgs, options: Options) -> Result<(), Failure> {
    let source = &args.source;
    let target = &args.target;
    if is_terminal(target) {
        return Err(Failure::usage(
            "a PNG is binary, and the output is a terminal; redirect the output, or name a file",
        ));
    }
    if let Some(extension) = target.extension()
        && !extension.eq_ignore_ascii_case("png")
    {
        let name = target.display();
        return Err(Failure::usage(format!(
            "{name}: plot writes a PNG; name a .png file"
        )));
    }
    if args.log
        && args
            .range
            .as_ref()
            .is_some_and(|range| *range.start() <= 0.0)
    {
        return Err(Failure::usage(
            "with --log, both ends of --range must be above 0",
        ));
    }
    if !is_stdout(target) {
        require_replaceable(target, args.force)?;
    }
    let file = InputFile::new(source, &reading(options)?)?;
    let creation = Creation {
        keep_existing: !args.force,
        audience: file.audience(),
        ..Creation::default()
    };
    let size = args.size.unwrap_or(DEFAULT_SIZE);
    let mut options = RasterOptions::new(size);
    options.index = args.index;
    options.part = args.part;
    options.is_bare = args.bare;
    let rasters = file.inspect(|input| input.rasters(&options))?;
    // It may be the file that is about to be replaced, which Windows refuses while it is mapped.
    drop(file);
    report::warn(source, &rasters[0].warnings);
    warn_of_unused(args, &rasters[0]);

    let canvas = if args.bare {
        let scale = Scale::new(&rasters, args.log, args.colors);
        plot::bare(&rasters[0], &scale.with_range(args.range.clone()))
    } else {
        let may_choose = !args.linear && args.range.is_none();
        let is_log = args.log || (plot::suits_log(&rasters[0]) && may_choose);
        let scale = Scale::for_figure(&rasters, is_log, args.colors).with_range(args.range.clone());
        let title = source.file_name().unwrap_or_default().to_string_lossy();
        plot::figure(&rasters, &scale, &title, size as usize)
    };
    write_png(&canvas, target, creation).map_err(|error| Failure::of_output(target, &error))
}

fn warn_of_unused(args: &PlotArgs, raster: &Raster) {
    let longest_side = raster.height.max(raster.width);
    if args.bare && args.size.is_some_and(|size| size as usize > longest_side) {
        let message = "--size had no effect, because --bare draws one pixel for each value";
        report::warn_in_words(&args.source, message);
    }
    if args.part.is_some() && raster.part.is_none() {
        let message = "--part had no effect, because the picture has no complex numbers";
        report::warn_in_words(&args.source, message);
    }
}

fn write_png(canvas: &Canvas, target: &Path, creation: Creation) -> io::Result<()> {
    let png = canvas.to_png()?;
    if is_stdout(target) {
        let mut stdout = io::stdout();
        stdout.write_all(&png)?;
        return stdout.flush();
    }
    clean_up_on_ctrl_c();
    let mut file = creation.start(target)?;
    file.write_all(&png)?;
    file.commit()
}
