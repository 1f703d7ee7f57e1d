//! What the first bytes of a file say about it.

use std::borrow::Cow;
use std::path::Path;

use crate::Format;

/// What a `.npy` file starts with.
pub const NPY: &[u8] = b"\x93NUMPY";

/// What a gzip file starts with: its magic number and its one compression method.
pub const GZIP: &[u8] = b"\x1F\x8B\x08";

/// What a Matrix Market file starts with, in any case, after one or two `%`.
pub const MATRIX_MARKET: &str = "matrixmarket";

/// A file that stands in for the data, and that we do not open.
#[derive(Debug, PartialEq, Eq)]
pub struct Wrapper {
    signatures: &'static [&'static [u8]],
    /// What the file is.
    pub name: &'static str,
    /// How to get at the data.
    pub remedy: &'static str,
}

const WRAPPERS: &[Wrapper] = &[
    Wrapper {
        signatures: &[b"PK\x03\x04", b"PK\x05\x06"],
        name: "a zip archive, such as an .npz or .xlsx",
        remedy: "unzip an .npz to get an .npy for each array, and save a spreadsheet as CSV",
    },
    Wrapper {
        // The digit is the block size, and what follows it starts the first block.
        signatures: &[
            b"BZh11AY&SY",
            b"BZh21AY&SY",
            b"BZh31AY&SY",
            b"BZh41AY&SY",
            b"BZh51AY&SY",
            b"BZh61AY&SY",
            b"BZh71AY&SY",
            b"BZh81AY&SY",
            b"BZh91AY&SY",
        ],
        name: "compressed with bzip2",
        remedy: "unpack it with bunzip2, or pipe it in with bzcat",
    },
    Wrapper {
        signatures: &[b"\xFD7zXZ\0"],
        name: "compressed with xz",
        remedy: "unpack it with unxz, or pipe it in with xzcat",
    },
    Wrapper {
        signatures: &[b"\x28\xB5\x2F\xFD"],
        name: "compressed with zstd",
        remedy: "unpack it with unzstd, or pipe it in with zstdcat",
    },
    Wrapper {
        signatures: &[b"version https://git-lfs."],
        name: "a Git LFS pointer, not the data",
        remedy: "fetch the data with git lfs pull",
    },
];

/// The wrapper that `bytes` start as, if any.
pub fn wrapper(bytes: &[u8]) -> Option<&'static Wrapper> {
    let matches = |signature: &&[u8]| bytes.starts_with(signature);
    WRAPPERS
        .iter()
        .find(|wrapper| wrapper.signatures.iter().any(matches))
}

/// A binary format that we recognise, but do not read.
#[derive(Debug, PartialEq, Eq)]
pub struct Foreign {
    /// Where its signature is.
    offset: usize,
    signatures: &'static [&'static [u8]],
    /// What the file is.
    pub name: &'static str,
    /// How to get at the data.
    pub remedy: &'static str,
}

const SAVE_TABLE: &str = "load it with pandas, and save it as CSV";
const SAVE_PIXELS: &str =
    "to read its pixels, load it with Pillow or imageio, and save them with numpy.save";

const FOREIGN: &[Foreign] = &[
    Foreign {
        offset: 257,
        signatures: &[b"ustar"],
        name: "a tar archive",
        remedy: "unpack it with tar -xf, and name a file in it",
    },
    Foreign {
        offset: 0,
        signatures: &[b"7z\xBC\xAF\x27\x1C", b"Rar!\x1A\x07"],
        name: "a 7-Zip or RAR archive",
        remedy: "unpack it, and name a file in it",
    },
    Foreign {
        offset: 0,
        signatures: &[b"\x04\x22\x4D\x18"],
        name: "compressed with lz4",
        remedy: "unpack it with unlz4, or pipe it in with lz4cat",
    },
    Foreign {
        offset: 0,
        signatures: &[b"PAR1"],
        name: "a Parquet table",
        remedy: SAVE_TABLE,
    },
    Foreign {
        offset: 0,
        signatures: &[b"ARROW1", b"FEA1"],
        name: "an Arrow or Feather table",
        remedy: SAVE_TABLE,
    },
    Foreign {
        offset: 0,
        signatures: &[b"SQLite format 3\0"],
        name: "an SQLite database",
        remedy: "export a table as CSV",
    },
    Foreign {
        offset: 0,
        signatures: &[b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"],
        name: "an old Microsoft Office file, such as an .xls",
        remedy: "save the spreadsheet as CSV",
    },
    Foreign {
        offset: 0,
        signatures: &[b"MATLAB "],
        name: "a MATLAB MAT file",
        remedy: "load it with scipy.io.loadmat or h5py, and save an array with numpy.save",
    },
    Foreign {
        offset: 0,
        signatures: &[b"\x89HDF\r\n\x1A\n"],
        name: "an HDF5 file",
        remedy: "load a dataset with h5py, and save it with numpy.save",
    },
    Foreign {
        offset: 0,
        signatures: &[b"CDF\x01", b"CDF\x02", b"CDF\x05"],
        name: "a NetCDF file",
        remedy: "load a variable with xarray, and save it with numpy.save",
    },
    Foreign {
        offset: 344,
        signatures: &[b"n+1\0", b"ni1\0"],
        name: "a NIfTI image",
        remedy: "load it with nibabel, and save it with numpy.save",
    },
    Foreign {
        offset: 4,
        signatures: &[b"n+2\0", b"ni2\0"],
        name: "a NIfTI-2 image",
        remedy: "load it with nibabel, and save it with numpy.save",
    },
    Foreign {
        offset: 128,
        signatures: &[b"DICM"],
        name: "a DICOM image",
        remedy: "load it with pydicom, and save its pixels with numpy.save",
    },
    Foreign {
        offset: 0,
        signatures: &[b"\x89PNG\r\n\x1A\n"],
        name: "a PNG image",
        remedy: SAVE_PIXELS,
    },
    Foreign {
        offset: 0,
        signatures: &[b"\xFF\xD8\xFF"],
        name: "a JPEG image",
        remedy: SAVE_PIXELS,
    },
    Foreign {
        offset: 0,
        signatures: &[b"GIF87a", b"GIF89a"],
        name: "a GIF image",
        remedy: SAVE_PIXELS,
    },
    Foreign {
        offset: 0,
        signatures: &[b"II*\0", b"MM\0*"],
        name: "a TIFF image",
        remedy: SAVE_PIXELS,
    },
    Foreign {
        offset: 0,
        signatures: &[b"%PDF-"],
        name: "a PDF document",
        remedy: "get the data as CSV or in another format",
    },
    Foreign {
        offset: 0,
        signatures: &[b"\x80\x02", b"\x80\x03", b"\x80\x04\x95", b"\x80\x05\x95"],
        name: "a Python pickle",
        remedy: "load it in Python, and save it with numpy.save or as CSV",
    },
    Foreign {
        offset: 0,
        signatures: &[b"X\n\0\0\0", b"RDX2\n", b"RDX3\n"],
        name: "an RDS or RData file from R",
        remedy: "load it in R, and save it with write.csv",
    },
];

/// The foreign format that `bytes` have the signature of, if any. Some signatures are short, or are
/// words, so this is only for a file that is neither text nor of a format that we read.
pub fn foreign(bytes: &[u8]) -> Option<&'static Foreign> {
    FOREIGN.iter().find(|foreign| {
        let rest = bytes.get(foreign.offset..).unwrap_or_default();
        foreign
            .signatures
            .iter()
            .any(|signature| rest.starts_with(signature))
    })
}

/// Whether `path` ends in `.gz`, in either case.
pub fn has_gzip_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// `path` without a last `.gz`.
pub fn without_gzip_extension(path: &Path) -> Cow<'_, Path> {
    if has_gzip_extension(path) {
        Cow::Owned(path.with_extension(""))
    } else {
        Cow::Borrowed(path)
    }
}

pub(crate) fn detect(bytes: &[u8]) -> Option<Format> {
    #[cfg(feature = "rawarray")]
    if rawarray::has_signature(bytes) {
        return Some(Format::RawArray);
    }
    #[cfg(feature = "mmg-formats")]
    if mmg_formats::repr::has_signature(bytes) {
        return Some(Format::MmRepr);
    }
    #[cfg(feature = "mmg-formats")]
    if mmg_formats::dist::has_signature(bytes) {
        return Some(Format::MmDist);
    }
    #[cfg(feature = "mgs")]
    if mgs::has_signature(bytes) {
        return Some(mgs_or_mgz(bytes));
    }
    #[cfg(feature = "iff-mtrx")]
    if iff_mtrx::has_signature(bytes) {
        return Some(Format::Mtrx);
    }
    #[cfg(feature = "mapfile")]
    if mapfile::has_signature(bytes) {
        return Some(Format::Map);
    }
    if bytes.starts_with(NPY) {
        return Some(Format::Npy);
    }
    is_matrix_market(bytes).then_some(Format::MatrixMarket)
}

/// The reference implementation names all its compressed files `.mgz`.
#[cfg(feature = "mgs")]
fn mgs_or_mgz(bytes: &[u8]) -> Format {
    use mgs::Codec::{Bg, Cg, CommandStream, ReferenceHuffman, SplitCommandStream};
    match mgs::Header::read(bytes).map(|header| header.codec()) {
        Ok(CommandStream(_) | SplitCommandStream(_) | Bg(_) | Cg(_) | ReferenceHuffman) => {
            Format::Mgz
        }
        _ => Format::Mgs,
    }
}

fn is_matrix_market(bytes: &[u8]) -> bool {
    // Leaving out all but visible ASCII sees through byte-order marks and UTF-16.
    let visible: Vec<u8> = bytes
        .iter()
        .take(64)
        .filter(|byte| byte.is_ascii_graphic())
        .map(u8::to_ascii_lowercase)
        .collect();
    match visible.as_slice() {
        [b'%', b'%', rest @ ..] | [b'%', rest @ ..] => rest.starts_with(MATRIX_MARKET.as_bytes()),
        _ => false,
    }
}
