//! MTRX: nested arrays of numbers are an array, and anything else is records.

mod read;
mod rows;
mod write;

use iff_mtrx::{Chunk, ChunkId, ElementType};
pub(super) use read::open;
pub(super) use write::{write_array, write_records};

use crate::convert::DType;

/// MTRX has no place for column names, so an annotation holds them: this, and a JSON list.
const NAMES_PREFIX: &str = "columns: ";

fn names_chunk(names: &[String]) -> Chunk<'static> {
    Chunk::new(
        ChunkId::ANNOTATION,
        format!("{NAMES_PREFIX}{}", serde_json::Value::from(names)).into_bytes(),
    )
}

/// Takes the annotation that names `count` columns out of `chunks`.
fn take_names(chunks: &mut Vec<Chunk<'_>>, count: u64) -> Vec<String> {
    let names_in = |chunk: &Chunk<'_>| {
        let names: Vec<String> =
            serde_json::from_str(chunk.text()?.strip_prefix(NAMES_PREFIX)?).ok()?;
        (names.len() as u64 == count).then_some(names)
    };
    let Some((place, names)) = chunks
        .iter()
        .enumerate()
        .find_map(|(place, chunk)| Some((place, names_in(chunk)?)))
    else {
        return Vec::new();
    };
    chunks.remove(place);
    names
}

/// Evaluates `$body` with `$T` as the Rust type of `$dtype`, or gives `None` if MTRX lacks it.
macro_rules! with_type {
    ($dtype:expr, $T:ident => $body:expr) => {
        with_type!(@ $dtype, $T, $body, UInt8 u8, UInt16 u16, UInt32 u32, UInt64 u64, Int8 i8, Int16 i16, Int32 i32, Int64 i64, Float32 f32, Float64 f64)
    };
    (@ $dtype:expr, $T:ident, $body:expr, $($variant:ident $type:ty),+) => {
        match $dtype {
            $(DType::$variant => {
                type $T = $type;
                Some($body)
            })+
            _ => None,
        }
    };
}

use with_type;

fn element_type_of(dtype: DType) -> Option<ElementType> {
    with_type!(dtype, T => ElementType::of::<T>())
}

/// The smallest type that holds every value, if the elements are numbers.
fn dtype_of(element_type: ElementType) -> Option<DType> {
    let native = element_type.native()?;
    DType::numbers().find(|&dtype| element_type_of(dtype) == Some(native))
}
