//! The table of options, in which each is declared once.
//!
//! A row has the option's [`Setting`](crate::Setting), flag, group and help, and then the fields
//! that it sets and the parser of its value. `Setting` is released from this crate, so the table is
//! here, as a macro. `gridfiles-convert` has the groups, the fields and the parsers. It expands the
//! same rows for the command's parser, Python's keywords and the checks.
//!
//! A new row goes at the end, since a program can cast a `Setting` to its number.

/// Passes every row to the macro `$expand`.
#[doc(hidden)]
#[macro_export]
macro_rules! table_of_options {
    ($expand:ident) => {
        $expand! {
            From "--from" Input "The input's format, if its content and its extension do not tell":
                read.format = format();
            FromCodec "--from-codec" Input "ra: the codec, if the file can be decoded in two ways":
                read.codec = choice("CODEC", CODECS);
            Salvage "--salvage" Input "ra, mm-repr, mm-dist: read the complete frames or rows of a truncated file":
                read.salvage = switch();
            MgsVersion "--mgs-version" Input "index: the version of the pair, if the files do not tell":
                read.mgs_version = choice("VERSION", &MGS_VERSIONS[..2]);
            IdBytes "--id-bytes" Input "index, or mgs with 256 vertices: the size of an id in bytes, if the files do not tell":
                read.id_width = id_width();
            CgRevision "--cg-revision" Input "mgz: the revision of the CG codec, if the file can be decoded with both":
                read.cg_revision = choice("REVISION", CG_REVISIONS);
            Item "--item" Input "mtrx: which matrix to read from a file of several, counted from 0":
                read.item = count::<usize>();
            Delimiter "--delimiter" Input "Tables: the character between cells, or tab or space":
                read.delimiter = delimiter();
            Decimal "--decimal" Input "Tables: the decimal mark":
                read.decimal = choice("MARK", DECIMALS);
            Header "--header" Input "Tables: whether the first row has the names of the columns":
                read.header = answer("HEADER");
            RowLabels "--row-labels" Input "Tables: use the first column as row labels, even if it holds numbers":
                read.row_labels = switch();
            SkipRows "--skip-rows" Input "Tables: how many lines to skip at the top":
                read.skip_rows = count::<u64>();
            EmptyAsNan "--empty-as-nan" Input "Tables: read an empty cell among numbers as NaN":
                read.empty_as_nan = switch();
            Columns "--columns" Input "Tables: the columns to read, by name or by number from 1; for edges, SOURCE,TARGET[,WEIGHT]":
                read.columns = columns();
            Undirected "--undirected" Input "Graphs: treat each edge as going both ways":
                read.undirected = switch();
            MaxBytes "--max-bytes" Limits "The most that a file may expand to, such as 8G [default: 512M or 128 times its size]":
                read.limits.with_max_bytes = size();
            MaxDims "--max-dims" Limits "How many dimensions an array may have [default: 128]":
                read.limits.with_max_dims = count::<usize>();
            MaxDepth "--max-depth" Limits "How deeply MTRX chunks may nest, up to 512 [default: 128]":
                read.limits.with_max_depth = count::<usize>();
            MaxLine "--max-line" Limits "How long a line of text may be [default: 64M]":
                read.limits.with_max_line = line_length();
            To "--to" Target "The output's format, if its extension does not tell":
                write.format = format();
            Lossy "--lossy" Values "Allow values to change and data to be dropped":
                write.lossy | read.lossy = switch();
            DType "--dtype" Values "The type of the values or weights, such as uint8 or float32":
                write.dtype | read.dtype = dtype();
            Condensed "--condensed" Distances "Treat distances as SciPy's condensed vector, and not as a square":
                write.condensed | read.condensed = switch();
            Codec "--codec" Output "ra: the encoding":
                write.codec = choice("CODEC", CODECS);
            BigEndian "--big-endian" Output "ra: store the data big-endian":
                write.big_endian = switch();
            Sparse "--sparse" Output "mm-repr, mtx: leave out the zeros":
                write.sparse = switch();
            MapKind "--map-kind" Output "map: list the edges, or a matrix":
                write.map_kind = choice("KIND", MAP_KINDS);
            ToMapVersion "--to-map-version" Output "map: the version":
                write.map_version = choice("VERSION", MAP_VERSIONS);
            ToMgsVersion "--to-mgs-version" Output "MGS: the version":
                write.mgs_version = choice("VERSION", MGS_VERSIONS);
            ToIdBytes "--to-id-bytes" Output "index: the size of an id in bytes":
                write.id_width = id_width();
            Scheme "--scheme" Output "mgs: how lists are delimited":
                write.scheme = choice("SCHEME", SCHEMES);
            Huffman "--huffman" Output "mgs: compress with gridfiles' own Huffman code":
                write.huffman = switch();
            Window "--window" Output "mgz: how far back to search: 4, 8, 16 ... 512 [default: 64]":
                write.window = window();
            KeepIds "--keep-ids" Output "Graphs: keep the ids, and fill any gaps with isolated vertices":
                write.keep_ids = switch();
            IdMap "--id-map" Output "Graphs: save each vertex's old id or name, and its new id":
                write.id_map = path("FILE");
            MaxMemory "--max-memory" Limits "The memory to use for sorting and buffering, at least 64M; the rest goes to disk [default: 1G]":
                read.max_memory = memory();
            Order "--order" Output "MGS: reorder the vertices":
                write.order = choice("ORDER", ORDERS);
            Transpose "--transpose" Output "Graphs: reverse every edge":
                write.transpose = switch();
            Labels "--labels" Labels "Name the rows, points or vertices, from a list or an id map":
                read.labels = names();
            Slice "--slice" Selection "Read only this part of an array, such as :,:,5 or 0:100:2":
                read.slice = slice();
            Squeeze "--squeeze" Selection "Remove the dimensions of size 1, after slicing":
                read.squeeze = switch();
            MatrixPerRow "--matrix-per-row" Output "mm-repr: make each row a matrix, as kameris does with genomes":
                write.matrix_per_row = switch();
            MaxThreads "--max-threads" Limits "How many threads may work at once [default: one for each core]":
                read.limits.with_max_threads = count::<usize>();
            Force "--force" Target "Replace OUT if it exists":
                write.keep_existing = inverted_switch();
            TempDir "--temp-dir" Disk "Where to keep temporary files [default: beside the output file, or the system's directory]":
                write.temp_dir | read.temp_dir = path("DIR");
            Chunk "--chunk" Output "mgz: write version 3.3, in separate chunks of N vertices":
                write.chunk_len = chunk_len();
            Select "--select" Subset "Keep only the labels, indices or vertex ids listed in FILE":
                read.select = names();
            Metadata "--metadata" Output "ra: store the content of FILE as the metadata":
                write.metadata = bytes();
            Pairs "--pairs" Output "csv, tsv: write a row for each edge or each pair of points":
                write.pairs = switch();
            FirstId "--first-id" Output "edges, pairs: the lowest id":
                write.first_id = choice("ID", FIRST_IDS);
            ToDelimiter "--to-delimiter" Output "csv, tsv: the character between cells, or tab or space":
                write.delimiter = written_delimiter();
            ToDecimal "--to-decimal" Output "csv, tsv: the decimal mark":
                write.decimal = choice("MARK", DECIMALS);
        }
    };
}
