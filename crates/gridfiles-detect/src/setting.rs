//! The options of a conversion, as values.

macro_rules! settings {
    ($($variant:ident $flag:literal,)+) => {
        /// An option of a conversion, such as the one that settles an error.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $flag, "`")] $variant,)+
        }

        impl Setting {
            /// Every setting.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// The flag that sets this in the `gridfiles` command, with its dashes.
            pub fn flag(self) -> &'static str {
                match self {
                    $(Self::$variant => $flag,)+
                }
            }
        }
    };
}

settings! {
    From "--from",
    FromCodec "--from-codec",
    Salvage "--salvage",
    MgsVersion "--mgs-version",
    IdBytes "--id-bytes",
    CgRevision "--cg-revision",
    Item "--item",
    Delimiter "--delimiter",
    Decimal "--decimal",
    Header "--header",
    RowLabels "--row-labels",
    SkipRows "--skip-rows",
    EmptyAsNan "--empty-as-nan",
    Columns "--columns",
    Undirected "--undirected",
    MaxBytes "--max-bytes",
    MaxDims "--max-dims",
    MaxDepth "--max-depth",
    MaxLine "--max-line",
    To "--to",
    Lossy "--lossy",
    DType "--dtype",
    Condensed "--condensed",
    Codec "--codec",
    BigEndian "--big-endian",
    Sparse "--sparse",
    MapKind "--map-kind",
    ToMapVersion "--to-map-version",
    ToMgsVersion "--to-mgs-version",
    ToIdBytes "--to-id-bytes",
    Scheme "--scheme",
    Huffman "--huffman",
    Window "--window",
    KeepIds "--keep-ids",
    IdMap "--id-map",
    MaxMemory "--max-memory",
    Order "--order",
    Transpose "--transpose",
    Labels "--labels",
    Slice "--slice",
    Squeeze "--squeeze",
    MatrixPerRow "--matrix-per-row",
}
