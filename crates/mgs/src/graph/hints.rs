//! What a caller can say about a file that does not say it itself.

use crate::{CgRevision, IdWidth, Version};

/// What the caller knows about a file. Each field matters only where the file leaves it open.
///
/// ```
/// use mgs::{Graph, Hints, Limits, Version};
///
/// let mut hints = Hints::default();
/// hints.version = Some(Version::V2);
/// let graph = Graph::parse_pair(&[1, 3, 3], &[2, 3, 1], hints, Limits::default())?;
/// assert_eq!(graph.edge_count()?, 3);
/// # Ok::<(), mgs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hints {
    /// The version of a pair, which is 1 or 2.
    pub version: Option<Version>,
    /// The size of an id in a pair, or in a plain file of exactly 256 vertices.
    pub id_width: Option<IdWidth>,
    /// The revision of a CG file.
    pub cg_revision: Option<CgRevision>,
}

impl From<CgRevision> for Hints {
    fn from(revision: CgRevision) -> Self {
        Self {
            cg_revision: Some(revision),
            ..Self::default()
        }
    }
}
