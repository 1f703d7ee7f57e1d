//! Reading, converting and saving, through the public API.

mod advice;
mod array_formats;
mod array_values;
mod bart;
mod diff;
mod exports;
mod folder;
mod graphs;
mod gzip;
mod in_memory;
mod inputs;
mod kept_labels;
mod labels;
mod numbers;
mod options;
mod ordering;
mod records;
mod round_trips;
mod run;
mod selecting;
mod side_file;
mod slices;
mod sparse;
mod support;
mod text;
