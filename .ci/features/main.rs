//! What each of the facade's released features gives when it is the only one that is on.
//!
//! The facade's own tests have every feature on, so they cannot see one that has come to need
//! another. `.ci/run` runs this program once for each.

use gridfiles::Format;

/// Holds that `format` is recognised if, and only if, a feature that brings it is on.
fn assert_detects(format: Format, bytes: &[u8], has_own_feature: bool) {
    let is_on = has_own_feature || cfg!(any(feature = "default", feature = "convert"));
    assert_eq!(Format::detect(bytes), is_on.then_some(format), "{format}");
}

macro_rules! released {
    ($name:literal) => {
        include_bytes!(concat!("../../testdata/released/c9eba46-", $name))
    };
}

fn main() {
    assert_detects(
        Format::Mtrx,
        released!("array.mtrx"),
        cfg!(feature = "iff-mtrx"),
    );
    assert_detects(Format::Map, released!("nv.map"), cfg!(feature = "mapfile"));
    assert_detects(
        Format::Mgs,
        released!("3.0-lists.mgs"),
        cfg!(feature = "mgs"),
    );
    assert_detects(Format::Mgz, released!("stream.mgz"), cfg!(feature = "mgs"));
    assert_detects(
        Format::MmRepr,
        released!("dense.mm-repr"),
        cfg!(feature = "mmg-formats"),
    );
    assert_detects(
        Format::MmDist,
        released!("distances.mm-dist"),
        cfg!(feature = "mmg-formats"),
    );
    assert_detects(
        Format::RawArray,
        released!("plain.ra"),
        cfg!(feature = "rawarray"),
    );
    assert_detects(Format::Npy, released!("array.npy"), true);
    assert_detects(Format::MatrixMarket, released!("array.mtx"), true);
}

/// Compiles only if the features that are on give these items.
#[expect(unused_imports, reason = "naming an item is the test")]
const _: () = {
    use gridfiles::{
        AtomicFile, ByteOrder, FileBytes, FileBytesMut, LimitError, Limits, ParseFormatError,
        Values,
    };

    #[cfg(feature = "convert")]
    use gridfiles::convert;
    #[cfg(any(feature = "default", feature = "convert", feature = "iff-mtrx"))]
    use gridfiles::iff_mtrx;
    #[cfg(any(feature = "default", feature = "convert", feature = "mapfile"))]
    use gridfiles::mapfile;
    #[cfg(any(feature = "default", feature = "convert", feature = "mgs"))]
    use gridfiles::mgs;
    #[cfg(any(feature = "default", feature = "convert", feature = "mmg-formats"))]
    use gridfiles::mmg_formats;
    #[cfg(any(feature = "default", feature = "convert", feature = "rawarray"))]
    use gridfiles::rawarray;

    #[cfg(feature = "half")]
    let _ = rawarray::Header::of::<half::f16>;
    #[cfg(feature = "num-complex")]
    let _ = rawarray::Header::of::<num_complex::Complex<f32>>;
    #[cfg(feature = "ndarray")]
    {
        let _ = iff_mtrx::Matrix::to_ndarray::<u8>;
        let _ = mmg_formats::Dist::to_ndarray::<u8>;
        let _ = rawarray::Array::to_ndarray::<u8>;
    }
    #[cfg(feature = "petgraph")]
    {
        use gridfiles::mgs::petgraph;
        let _ = mapfile::Map::to_petgraph;
    }
    #[cfg(feature = "sprs")]
    let _ = mmg_formats::repr::Matrix::to_sprs::<u8>;
};
