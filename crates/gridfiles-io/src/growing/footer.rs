//! The footer that ends a file while frames are appended to it. `docs/rawarray.md` has its layout.

use std::ops::Range;

const SIGNATURE: &[u8; 16] = b"gridfiles-append";
const WORDS: usize = 4;

/// Says where the metadata is, while its usual place after the frames is being written over.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Footer {
    /// Where the frames ended when the footer was made. It makes each of a file's footers differ from
    /// the earlier ones, so that a reader can tell that the file has changed.
    pub(super) frames_end: u64,
    pub(super) metadata: Range<u64>,
    /// Where the footer itself is. Metadata that merely ends like a footer has the wrong number here.
    pub(super) offset: u64,
}

impl Footer {
    pub(super) const LEN: usize = WORDS * 8 + SIGNATURE.len();
    /// A footer starts at a multiple of this, so it lies within one page and is written whole or not at all.
    pub(super) const ALIGNMENT: u64 = 64;

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let len = self.metadata.end - self.metadata.start;
        let words = [self.frames_end, self.metadata.start, len, self.offset];
        [words.map(u64::to_le_bytes).as_flattened(), SIGNATURE].concat()
    }

    /// The footer at the end of `tail`, which is the end of a file of `file_len` bytes, if there is one.
    /// The file's header says that its frames end at `end`.
    pub(super) fn find(tail: &[u8], file_len: u64, end: u64) -> Option<Self> {
        let words = tail
            .last_chunk::<{ Self::LEN }>()?
            .strip_suffix(SIGNATURE)?;
        let words: [[u8; 8]; WORDS] = words.as_chunks().0.try_into().ok()?;
        let [frames_end, start, len, offset] = words.map(u64::from_le_bytes);
        let metadata = start..start.checked_add(len)?;
        let is_in_place = offset == file_len - Self::LEN as u64;
        let is_in_order = end <= metadata.start && metadata.end <= offset;
        (is_in_place && is_in_order).then_some(Self {
            frames_end,
            metadata,
            offset,
        })
    }
}

/// The metadata of a file whose frames end at `end`, and are followed by `rest`. That is all of `rest`,
/// unless the file is unfinished.
pub fn metadata_in(rest: &[u8], end: u64) -> &[u8] {
    match Footer::find(rest, end + rest.len() as u64, end) {
        Some(Footer { metadata, .. }) => {
            &rest[(metadata.start - end) as usize..(metadata.end - end) as usize]
        }
        None => rest,
    }
}
