//! The words of a figure, which say what is shown.

use gridfiles::convert::{Part, Raster};

use super::scale::Scale;
use super::ticks::{shortened, with_commas};

pub(super) fn is_reduced(raster: &Raster) -> bool {
    [raster.height as u64, raster.width as u64] != raster.dims
}

pub(super) fn is_graph(raster: &Raster) -> bool {
    raster.is_density || raster.is_weights
}

pub(super) fn title(rasters: &[Raster], name: &str) -> String {
    let first = &rasters[0];
    let [rows, columns] = first.dims.map(with_commas);
    let mut title = format!("{}: {rows} × {columns}", shortened(name, 60));
    match first.plane {
        Some((_, planes)) if rasters.len() as u64 == planes => title += &format!(" × {planes}"),
        Some((_, planes)) if rasters.len() > 1 => {
            title += &format!(", {} slices of {planes}", rasters.len());
        }
        Some((index, planes)) => title += &format!(", index {index} of {planes}"),
        None => {}
    }
    if let ([_], Some(label)) = (rasters, &first.plane_label) {
        title += &format!(", {}", shortened(label, 40));
    }
    title
}

/// What stands above one panel of several.
pub(super) fn of_panel(raster: &Raster) -> String {
    match (&raster.plane_label, raster.plane) {
        (Some(label), _) => label.clone(),
        (None, Some((index, _))) => format!("index {index}"),
        (None, None) => String::new(),
    }
}

/// What the colours stand for.
pub(super) fn of_colours(rasters: &[Raster], scale: &Scale) -> String {
    let first = &rasters[0];
    let mut caption = match first.part {
        _ if first.is_density && is_reduced(first) => "share of possible edges",
        _ if first.is_density => "edges",
        Some(Part::Magnitude) => "magnitude",
        Some(Part::Real) => "real part",
        Some(Part::Imaginary) => "imaginary part",
        Some(Part::Phase) => "phase",
        _ if first.is_weights => "weight",
        _ => "value",
    }
    .to_owned();
    if is_reduced(first) && !first.is_density {
        caption.insert_str(0, "mean ");
    }
    if scale.is_log {
        let mut values = rasters.iter().flat_map(|raster| &raster.values);
        if values.any(|&value| value < 0.0) {
            caption = format!("magnitude of {caption}");
        }
        caption += ", log scale";
    }
    caption
}
