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
            From "--from" Input "The input's format, instead of what its content or extension says":
                read.format = format();
            FromCodec "--from-codec" Input "ra: the codec, where two readings fit":
                read.codec = choice("CODEC", CODECS);
            Salvage "--salvage" Input "ra, mm-repr, mm-dist: read what is whole of a file that is cut off":
                read.salvage = switch();
            MgsVersion "--mgs-version" Input "index: the pair's version, where the files do not tell":
                read.mgs_version = choice("VERSION", &MGS_VERSIONS[..2]);
            IdBytes "--id-bytes" Input "index, and mgs of 256 vertices: the bytes in an id, where the files do not tell":
                read.id_width = id_width();
            CgRevision "--cg-revision" Input "mgz: the meaning of a CG header, where both decode the file":
                read.cg_revision = choice("REVISION", CG_REVISIONS);
            Item "--item" Input "mtrx: which of several matrices, from 0":
                read.item = count::<usize>();
            Delimiter "--delimiter" Input "Tables: the character between cells, or tab or space":
                read.delimiter = delimiter();
            Decimal "--decimal" Input "Tables: the decimal mark":
                read.decimal = choice("MARK", DECIMALS);
            Header "--header" Input "Tables: whether a row of column names comes first":
                read.header = answer("HEADER");
            RowLabels "--row-labels" Input "Tables: the first column labels the rows, even if it holds numbers":
                read.row_labels = switch();
            SkipRows "--skip-rows" Input "Tables: how many lines to skip at the top":
                read.skip_rows = count::<u64>();
            EmptyAsNan "--empty-as-nan" Input "Tables: read an empty cell among numbers as NaN":
                read.empty_as_nan = switch();
            Columns "--columns" Input "Tables: the columns to read, by name or by number from 1; for edges, SOURCE,TARGET[,WEIGHT]":
                read.columns = columns();
            Undirected "--undirected" Input "Graphs: each edge goes both ways":
                read.undirected = switch();
            MaxBytes "--max-bytes" Limits "What a file may expand to, such as 8G [default: 512M or 128 times its size]":
                read.limits.with_max_bytes = size();
            MaxDims "--max-dims" Limits "How many dimensions an array may have [default: 128]":
                read.limits.with_max_dims = count::<usize>();
            MaxDepth "--max-depth" Limits "How deep chunks may nest, up to 512 [default: 128]":
                read.limits.with_max_depth = count::<usize>();
            MaxLine "--max-line" Limits "How long a line of text may be [default: 64M]":
                read.limits.with_max_line = line_length();
            To "--to" Target "The output's format, instead of its extension's":
                write.format = format();
            Lossy "--lossy" Values "Allow values to change and data to be dropped":
                write.lossy | read.lossy = switch();
            DType "--dtype" Values "The type of the values or weights, by NumPy's name: uint8, float32, complex64, ...":
                write.dtype | read.dtype = dtype();
            Condensed "--condensed" Distances "Write distances as SciPy's condensed vector; for mm-dist output, read one":
                write.condensed | read.condensed = switch();
            Codec "--codec" Output "ra: how to encode the data":
                write.codec = choice("CODEC", CODECS);
            BigEndian "--big-endian" Output "ra: store the data big-endian":
                write.big_endian = switch();
            Sparse "--sparse" Output "mm-repr, mtx: leave out the zeros":
                write.sparse = switch();
            MapKind "--map-kind" Output "map: which kind to write [default: the input's, or nv]":
                write.map_kind = choice("KIND", MAP_KINDS);
            ToMapVersion "--to-map-version" Output "map: the version; the authors' library reads only 3 [default: the input's, or 2]":
                write.map_version = choice("VERSION", MAP_VERSIONS);
            ToMgsVersion "--to-mgs-version" Output "MGS: the version; 3.3 makes a smaller mgz that is slower to read [default: 3.0 for mgs, 3.2 for mgz, 2 for index]":
                write.mgs_version = choice("VERSION", MGS_VERSIONS);
            ToIdBytes "--to-id-bytes" Output "index: the bytes in an id [default: the least of 1, 2, 4 and 8 that will do]":
                write.id_width = id_width();
            Scheme "--scheme" Output "mgs: end lists with a zero, or put their degrees first [default: lists]":
                write.scheme = choice("SCHEME", SCHEMES);
            Huffman "--huffman" Output "mgs: compress with this project's Huffman code":
                write.huffman = switch();
            Window "--window" Output "mgz: how many recent lists to search, a power of two from 4 to 512 [default: 64]":
                write.window = window();
            KeepIds "--keep-ids" Output "Graphs: keep ids that have gaps, which become vertices without edges":
                write.keep_ids = switch();
            IdMap "--id-map" Output "Graphs: save each vertex's old id or name, a tab and its new id":
                write.id_map = path("FILE");
            MaxMemory "--max-memory" Limits "The memory for sorting and other data that is kept, from 64M; the rest goes to disk [default: 1G]":
                read.max_memory = memory();
            Order "--order" Output "MGS: renumber the vertices; bisection makes most mgz files smaller":
                write.order = choice("ORDER", ORDERS);
            Transpose "--transpose" Output "Graphs: reverse every edge":
                write.transpose = switch();
            Labels "--labels" Labels "Name the points, matrices, rows or vertices: a name on each line, an id map, or kameris's metadata.json":
                read.labels = names();
            Slice "--slice" Selection "Read only this part, in NumPy's basic indexing, such as :,:,5 or 0:100:2 or ...,-1":
                read.slice = slice();
            Squeeze "--squeeze" Selection "Leave out the dimensions of 1, after slicing":
                read.squeeze = switch();
            MatrixPerRow "--matrix-per-row" Output "mm-repr: make each row of a table a matrix, as kameris does with genomes":
                write.matrix_per_row = switch();
            MaxThreads "--max-threads" Limits "How many threads may work at once [default: one a core]":
                read.limits.with_max_threads = count::<usize>();
            Force "--force" Target "Replace an existing OUT":
                write.keep_existing = inverted_switch();
            TempDir "--temp-dir" Disk "Where to keep temporary files [default: beside the output file, or the system's directory]":
                write.temp_dir | read.temp_dir = path("DIR");
            Chunk "--chunk" Output "mgz: write version 3.3 in chunks of N vertices, which can each be read alone":
                write.chunk_len = chunk_len();
            Select "--select" Subset "Keep only these points, matrices, rows or vertices: a label, an index from 0 or a vertex id on each line":
                read.select = names();
            Metadata "--metadata" Output "ra: store this file's bytes as the metadata, in place of the input's":
                write.metadata = bytes();
            Pairs "--pairs" Output "csv, tsv: write a row for each edge, or for each pair of points":
                write.pairs = switch();
            FirstId "--first-id" Output "edges, and csv or tsv pairs: the number that the ids start from":
                write.first_id = choice("ID", FIRST_IDS);
            ToDelimiter "--to-delimiter" Output "csv, tsv: the character between cells, or tab or space":
                write.delimiter = written_delimiter();
            ToDecimal "--to-decimal" Output "csv, tsv: the decimal mark; with comma, a CSV has semicolons between cells":
                write.decimal = choice("MARK", DECIMALS);
        }
    };
}
