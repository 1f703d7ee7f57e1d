//! Names every item that the facade has released, with its signature and its traits.
//!
//! `cargo semver-checks` guards the other libraries, but does not follow a re-export into another
//! crate. So this file is a user's program that must keep compiling: add to it with each release,
//! and change nothing that is there. It has only public paths of `gridfiles`. What each feature
//! gives alone is in `.ci/features`.
//!
//! A signature is held by coercing the function to a pointer type. A function with an `impl Trait`
//! parameter is called from one that knows only the released bounds, so a new bound fails too.
#![expect(dead_code, reason = "most functions here are tested by being compiled")]

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::io::{self, Read, Seek, Write};
use std::ops::{Deref, DerefMut, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use gridfiles::convert::{
    Contents, DType, Decimal, Detail, Error, Excerpt, Input, Raster, ReadOptions, Summary, Warning,
    WriteOptions,
};
use gridfiles::{
    AtomicFile, ByteOrder, FileBytes, FileBytesMut, Format, LimitError, Limits, ParseFormatError,
    Values, iff_mtrx, mapfile, mgs, mmg_formats, rawarray,
};

/// Compiles only if the type has the bounds.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            check::<$type>();
        };
    };
}

/// Compiles only if the type has every auto trait.
macro_rules! has_auto_traits {
    ($type:ty) => {
        implements!($type: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static);
    };
}

/// Compiles only if the struct has public fields of just these types. A raw pointer to a field
/// admits none of the coercions that a reference does.
macro_rules! has_fields {
    ($struct:ty { $($field:ident: $type:ty),+ $(,)? }) => {
        const _: fn(&mut $struct) = |value| {
            $(let _: *mut $type = &raw mut value.$field;)+
        };
    };
}

/// Compiles only if the variant can be built from just these fields, of just these types.
macro_rules! has_variant {
    ($enum:ident::$variant:ident { $($field:ident: $type:ty),+ $(,)? }) => {
        const _: fn($($type),+) -> $enum = |$($field),+| $enum::$variant { $($field),+ };
        const _: fn($enum) = |value| {
            if let $enum::$variant { $($field),+ } = value {
                $(let _: *const $type = &raw const $field;)+
            }
        };
    };
    ($enum:ident::$variant:ident($type:ty)) => {
        const _: fn($type) -> $enum = $enum::$variant;
        const _: fn(&$enum) -> bool = |value| matches!(value, $enum::$variant(_));
    };
}

mod format {
    use super::*;

    has_auto_traits!(Format);
    implements!(Format: Copy + Debug + Display + Eq + Hash + FromStr<Err = ParseFormatError>);

    has_auto_traits!(ParseFormatError);
    implements!(ParseFormatError: Clone + Eq + StdError);

    const _: &[Format] = Format::ALL;
    const _: fn(&[u8]) -> Option<Format> = Format::detect;
    const _: fn(Format) -> &'static str = Format::extension;
    const _: fn(Format) -> bool = Format::is_text;

    fn from_path(path: impl AsRef<Path>) -> Option<Format> {
        Format::from_path(path)
    }

    /// The variants have no fields, so a program can cast them to integers.
    #[test]
    fn variants_keep_their_numbers_and_names() {
        let released = [
            (Format::RawArray, "ra"),
            (Format::MmRepr, "mm-repr"),
            (Format::MmDist, "mm-dist"),
            (Format::Map, "map"),
            (Format::Mgs, "mgs"),
            (Format::Mgz, "mgz"),
            (Format::MgsPair, "index"),
            (Format::Mtrx, "mtrx"),
            (Format::Npy, "npy"),
            (Format::Csv, "csv"),
            (Format::Tsv, "tsv"),
            (Format::MatrixMarket, "mtx"),
            (Format::Edges, "edges"),
            (Format::Dot, "dot"),
            (Format::Json, "json"),
        ];
        for (number, (format, name)) in released.into_iter().enumerate() {
            assert_eq!(format as usize, number);
            assert_eq!(format.extension(), name);
            assert_eq!(format.to_string(), name);
            assert_eq!(name.parse(), Ok(format));
            assert!(Format::ALL.contains(&format));
        }
        assert_eq!("iff".parse(), Ok(Format::Mtrx));
    }
}

/// What `gridfiles-io` defines.
mod shared {
    use super::*;

    has_auto_traits!(AtomicFile);
    implements!(AtomicFile: Debug + Seek + Write);
    const _: fn(AtomicFile) -> io::Result<()> = AtomicFile::commit;
    const _: fn(AtomicFile, AtomicFile) -> io::Result<()> = AtomicFile::commit_pair;

    fn create(path: impl AsRef<Path>) -> io::Result<AtomicFile> {
        AtomicFile::create(path)
    }

    has_auto_traits!(ByteOrder);
    implements!(ByteOrder: Copy + Debug + Display + Eq + Hash);
    const _: ByteOrder = ByteOrder::NATIVE;
    // A program may match these without a wildcard, and cast them.
    const _: fn(ByteOrder) = |(ByteOrder::Little | ByteOrder::Big)| {};
    const _: () = assert!(ByteOrder::Little as u8 == 0 && ByteOrder::Big as u8 == 1);

    has_auto_traits!(FileBytes);
    implements!(FileBytes: AsRef<[u8]> + Debug + Deref<Target = [u8]>);
    const _: unsafe fn(&File) -> io::Result<FileBytes> = FileBytes::map_file;

    fn read(path: impl AsRef<Path>) -> io::Result<FileBytes> {
        FileBytes::read(path)
    }

    fn read_with(path: impl AsRef<Path>, limits: Limits) -> io::Result<FileBytes> {
        FileBytes::read_with(path, limits)
    }

    fn from_reader(reader: impl Read) -> io::Result<FileBytes> {
        FileBytes::from_reader(reader)
    }

    has_auto_traits!(FileBytesMut);
    implements!(FileBytesMut: Debug + DerefMut<Target = [u8]>);
    const _: fn(&FileBytesMut) -> io::Result<()> = FileBytesMut::flush;

    fn map<P: AsRef<Path>>() {
        let _: unsafe fn(P) -> io::Result<FileBytes> = FileBytes::map;
        let _: unsafe fn(P) -> io::Result<FileBytesMut> = FileBytesMut::map;
    }

    has_auto_traits!(LimitError);
    implements!(LimitError: Clone + Eq + StdError);
    implements!(io::Error: From<LimitError>);
    const _: fn(&LimitError) -> u64 = LimitError::needed;
    const _: fn(&LimitError) -> u64 = LimitError::allowed;

    has_auto_traits!(Limits);
    implements!(Limits: Copy + Debug + Default + Eq + Hash);
    const _: fn(Limits, u64) -> Limits = Limits::with_max_bytes;
    const _: fn(Limits, usize) -> Limits = Limits::with_max_dims;
    const _: fn(Limits, usize) -> Limits = Limits::with_max_depth;
    const _: fn(Limits, usize) -> Limits = Limits::with_max_line;
    const _: fn(Limits, usize) -> Limits = Limits::with_max_threads;
    const _: fn(&Limits, usize) -> u64 = Limits::max_bytes;
    const _: fn(&Limits) -> usize = Limits::max_threads;
    const _: fn(&Limits, &'static str, u64, usize) -> Result<(), LimitError> = Limits::check_bytes;
    const _: fn(&Limits, u64) -> Result<(), LimitError> = Limits::check_dims;
    const _: fn(&Limits, usize) -> Result<(), LimitError> = Limits::check_depth;
    const _: fn(&Limits, u64, usize) -> Result<(), LimitError> = Limits::check_line;

    has_auto_traits!(Values<'static, f32>);
    implements!(Values<'static, f32>: Copy + Debug + IntoIterator<Item = f32>);
    implements!(&Values<'static, f32>: IntoIterator<Item = f32>);

    fn values<'a, T: bytemuck::Pod>(values: Values<'a, T>) {
        let _: fn(&'a [u8], ByteOrder) -> Values<'a, T> = Values::new;
        let _: fn(&'a [u8], ByteOrder) -> Values<'a, T> = Values::new_pairs;
        let _: fn(&Values<'a, T>) -> usize = Values::len;
        let _: fn(&Values<'a, T>) -> bool = Values::is_empty;
        let _: fn(&Values<'a, T>, usize) -> Option<T> = Values::get;
        let _: fn(&Values<'a, T>, Range<usize>) -> Option<Values<'a, T>> = Values::slice;
        let _: fn(&Values<'a, T>) -> <Values<'a, T> as IntoIterator>::IntoIter = Values::iter;
        let _: fn(&Values<'a, T>) -> &'a [u8] = Values::as_bytes;
        let _: fn(&Values<'a, T>) -> Option<&'a [T]> = Values::as_slice;
        let _: fn(&Values<'a, T>) -> Cow<'a, [T]> = Values::to_cow;
        let _: fn(&Values<'a, T>) -> Vec<T> = Values::to_vec;
        let _: fn(&Values<'a, T>, &mut [T]) = Values::copy_to_slice;
        let _: usize = values.iter().rev().len();
    }
}

/// The format crates. Their own items are guarded where they are defined; those that they
/// re-export are not, so each of those is held to be the facade's type of the same name.
mod format_crates {
    use super::*;

    macro_rules! reexports {
        ($crate_name:ident: $($name:ident $(<$($argument:tt),+>)?),+) => {$(
            const _: fn($crate_name::$name $(<$($argument),+>)?) -> $name $(<$($argument),+>)? =
                |same| same;
        )+};
    }

    reexports!(iff_mtrx: AtomicFile, FileBytes, LimitError, Limits, Values<'static, u8>);
    reexports!(mapfile: AtomicFile, FileBytes, LimitError, Limits);
    reexports!(mgs: AtomicFile, FileBytes, LimitError, Limits);
    reexports!(mmg_formats: AtomicFile, FileBytes, LimitError, Limits, Values<'static, u8>);
    reexports!(rawarray: AtomicFile, FileBytes, LimitError, Limits, Values<'static, u8>);
    reexports!(rawarray: ByteOrder, FileBytesMut);
}

mod input {
    use super::*;

    // The progress callback keeps it from being unwind safe.
    implements!(Input<'static>: Clone + Debug + Send + Sync + Unpin);

    fn signatures<'a>(_: &'a [u8]) {
        let _: fn(&'a [u8], Format) -> Input<'a> = Input::new;
        let _: fn(&'a [u8], &'a [u8]) -> Input<'a> = Input::pair;
        let _: fn(Input<'a>, ReadOptions) -> Input<'a> = Input::with_options;
        let _: fn(&Input<'a>) -> Result<Summary, Error> = Input::summary;
        let _: fn(&Input<'a>) -> Result<Vec<Warning>, Error> = Input::validate;
        let _: fn(&Input<'a>, usize) -> Result<Excerpt, Error> = Input::excerpt;
        let _: fn(&Input<'a>, u32, Option<u64>) -> Result<Raster, Error> = Input::raster;
    }

    fn is_covariant<'short, 'long: 'short>(input: Input<'long>) -> Input<'short> {
        input
    }

    /// With a destructor that could see the bytes, they would have to be declared first.
    fn may_go_out_of_scope_after_its_bytes() {
        let mut inputs = Vec::new();
        let bytes = Vec::new();
        inputs.push(Input::new(&bytes, Format::Csv));
    }

    fn with_progress<'a>(
        input: Input<'a>,
        progress: impl Fn(f64) + Send + Sync + 'static,
    ) -> Input<'a> {
        Input::with_progress(input, progress)
    }

    fn write(
        input: &Input<'_>,
        out: impl Write,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>, Error> {
        Input::write(input, out, format, options)
    }

    fn save(
        input: &Input<'_>,
        path: impl AsRef<Path>,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>, Error> {
        Input::save(input, path, format, options)
    }
}

mod options {
    use super::*;

    has_auto_traits!(Decimal);
    implements!(Decimal: Copy + Debug + Eq + Hash);
    // A program may match these without a wildcard, and cast them.
    const _: fn(Decimal) = |(Decimal::Point | Decimal::Comma)| {};
    const _: () = assert!(Decimal::Point as u8 == 0 && Decimal::Comma as u8 == 1);

    has_auto_traits!(ReadOptions);
    implements!(ReadOptions: Clone + Debug + Default);
    has_fields!(ReadOptions {
        limits: Limits,
        codec: Option<rawarray::Codec>,
        salvage: bool,
        mgs_version: Option<mgs::Version>,
        id_width: Option<mgs::IdWidth>,
        item: Option<usize>,
        delimiter: Option<u8>,
        decimal: Option<Decimal>,
        header: Option<bool>,
        row_labels: bool,
        skip_rows: u64,
        empty_as_nan: bool,
    });

    has_auto_traits!(WriteOptions);
    implements!(WriteOptions: Clone + Debug + Default);
    has_fields!(WriteOptions {
        lossy: bool,
        dtype: Option<DType>,
        condensed: bool,
        codec: Option<rawarray::Codec>,
        big_endian: bool,
        sparse: bool,
        map_kind: Option<mapfile::Kind>,
        mgs_version: Option<mgs::Version>,
        id_width: Option<mgs::IdWidth>,
        scheme: Option<mgs::Scheme>,
        huffman: bool,
        window: Option<mgs::Window>,
        keep_ids: bool,
        id_map: Option<PathBuf>,
        temp_dir: Option<PathBuf>,
    });
    const _: fn(&WriteOptions, Format) -> Result<(), Error> = WriteOptions::check;
}

mod dtype {
    use super::*;

    has_auto_traits!(DType);
    implements!(DType: Copy + Debug + Display + Eq + Hash + FromStr<Err = Error>);
    has_variant!(DType::Opaque(rawarray::ElementType));
    const _: fn(DType) -> u64 = DType::size;

    #[test]
    fn variants_keep_their_names_and_sizes() {
        let released = [
            (DType::Bool, "bool", 1),
            (DType::Int8, "int8", 1),
            (DType::Int16, "int16", 2),
            (DType::Int32, "int32", 4),
            (DType::Int64, "int64", 8),
            (DType::Int128, "int128", 16),
            (DType::UInt8, "uint8", 1),
            (DType::UInt16, "uint16", 2),
            (DType::UInt32, "uint32", 4),
            (DType::UInt64, "uint64", 8),
            (DType::UInt128, "uint128", 16),
            (DType::Float16, "float16", 2),
            (DType::BFloat16, "bfloat16", 2),
            (DType::Float32, "float32", 4),
            (DType::Float64, "float64", 8),
            (DType::Complex32, "complex32", 4),
            (DType::Complex64, "complex64", 8),
            (DType::Complex128, "complex128", 16),
        ];
        for (dtype, name, size) in released {
            assert_eq!(dtype.to_string(), name);
            assert_eq!(name.parse::<DType>().unwrap(), dtype);
            assert_eq!(dtype.size(), size);
        }
    }
}

mod inspection {
    use super::*;

    has_auto_traits!(Summary);
    implements!(Summary: Clone + Debug + PartialEq);
    has_fields!(Summary {
        format: Format,
        contents: Contents,
        details: Vec<(&'static str, Detail)>,
        warnings: Vec<Warning>,
    });

    has_auto_traits!(Contents);
    implements!(Contents: Clone + Debug + Eq);
    has_variant!(Contents::Array { dtype: DType, shape: Vec<u64> });
    has_variant!(Contents::Graph { vertices: u64, edges: Option<u64> });
    has_variant!(Contents::Table {
        rows: u64,
        columns: u64
    });
    has_variant!(Contents::Several { items: u64 });

    has_auto_traits!(Detail);
    implements!(Detail: Clone + Debug + PartialEq);
    has_variant!(Detail::Flag(bool));
    has_variant!(Detail::Count(u64));
    has_variant!(Detail::Ratio(f64));
    has_variant!(Detail::Text(String));
    has_variant!(Detail::Lines(Vec<String>));

    has_auto_traits!(Excerpt);
    implements!(Excerpt: Clone + Debug + Default + Eq);
    has_fields!(Excerpt {
        columns: Vec<String>,
        rows: Vec<Vec<String>>,
        is_partial: bool,
        warnings: Vec<Warning>,
    });

    has_auto_traits!(Raster);
    implements!(Raster: Clone + Debug + PartialEq);
    has_fields!(Raster {
        dims: [u64; 2],
        height: usize,
        width: usize,
        values: Vec<f64>,
        is_density: bool,
        plane: Option<(u64, u64)>,
        warnings: Vec<Warning>,
    });
}

mod errors {
    use super::*;

    // `io::Error` keeps it from being unwind safe.
    implements!(Error: StdError + Send + Sync + Unpin + 'static);
    implements!(Error: From<rawarray::Error> + From<mmg_formats::Error> + From<mapfile::Error>);
    implements!(Error: From<mgs::Error> + From<iff_mtrx::Error>);
    implements!(Error: From<LimitError> + From<io::Error>);
    implements!(io::Error: From<Error>);
    has_variant!(Error::RawArray(rawarray::Error));
    has_variant!(Error::Mmg(mmg_formats::Error));
    has_variant!(Error::Map(mapfile::Error));
    has_variant!(Error::Mgs(mgs::Error));
    has_variant!(Error::Mtrx(iff_mtrx::Error));
    const _: Error = Error::Empty;
    has_variant!(Error::Invalid {
        format: Format,
        cause: String
    });
    has_variant!(Error::Syntax {
        line: u64,
        expected: String,
        found: String
    });
    has_variant!(Error::Ambiguous { line: u64, cause: String, option: &'static str });
    has_variant!(Error::Item { count: usize, items: Vec<String> });
    has_variant!(Error::Lossy { loss: String });
    has_variant!(Error::DType {
        dtype: DType,
        format: Format,
        available: String
    });
    has_variant!(Error::Unsuitable { cause: String, remedy: &'static str });
    has_variant!(Error::Options(String));
    has_variant!(Error::Limit(LimitError));
    has_variant!(Error::Io(io::Error));
    const _: fn(&Error) -> Option<&io::Error> = Error::as_io;
    const _: fn(&Error) -> Option<[&str; 3]> = Error::excerpt;

    has_auto_traits!(Warning);
    implements!(Warning: Clone + Eq + StdError);
    has_variant!(Warning::Map(mapfile::Warning));
    has_variant!(Warning::Mtrx(iff_mtrx::Warning));
    has_variant!(Warning::Reading(String));
    has_variant!(Warning::Dropped(String));
    has_variant!(Warning::Lost(String));
    has_variant!(Warning::Renumbered(u64));
    const _: fn(&Warning) -> Option<[&str; 3]> = Warning::excerpt;
}

/// A constant can be a pattern only if its type derives `PartialEq`.
mod constants_as_patterns {
    use super::*;

    macro_rules! is_a_pattern {
        ($type:ty = $value:expr) => {
            const _: fn(&$type) -> bool = |value| {
                const PATTERN: $type = $value;
                matches!(*value, PATTERN)
            };
        };
    }

    is_a_pattern!(ByteOrder = ByteOrder::NATIVE);
    is_a_pattern!(Contents = Contents::Several { items: 2 });
    is_a_pattern!(DType = DType::Bool);
    is_a_pattern!(Decimal = Decimal::Point);
    is_a_pattern!(Detail = Detail::Flag(true));
    is_a_pattern!(Format = Format::Csv);
    is_a_pattern!(Warning = Warning::Renumbered(2));
}
