//! All advice that names an option.
//!
//! Advice is the end of a message. Most variants of `Error` and `Warning` imply theirs. A few were
//! released with nothing but strings in them, and programs match on those variants. Such a string
//! ends with the text of one [`Advice`], which [`restore`] turns back into that value. Nothing else
//! in a message is looked at, so a path or a cell that resembles a flag stays as it is.

use std::borrow::Cow;
use std::fmt;
use std::sync::{LazyLock, OnceLock};

use gridfiles_detect::{Format, Setting};

use super::message::{Argument, Message, Phrase};

/// Words and options. It displays with flags.
pub(crate) struct Advice {
    phrases: &'static [Phrase],
    text: OnceLock<String>,
}

impl Advice {
    pub(crate) fn message(&self) -> Message {
        Message::default().phrases(self.phrases)
    }

    pub(crate) fn text(&self) -> &str {
        self.text.get_or_init(|| self.message().with_flags())
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

/// The message for an output option that `format` does not take.
pub(crate) fn does_not_apply(setting: Setting, format: Format) -> Message {
    let option = Message::default().option(setting);
    option.words(format_args!(" does not apply to {format} output"))
}

/// The message that was stored as `text`.
pub(crate) fn restore(text: &str) -> Message {
    for (advice_text, advice) in &*EVERY_ADVICE {
        if let Some(cause) = text.strip_suffix(advice_text) {
            return Message::new(cause).then(advice.clone());
        }
    }
    Message::new(text)
}

/// The longest comes first, since one may end with another.
static EVERY_ADVICE: LazyLock<Vec<(String, Message)>> = LazyLock::new(|| {
    let mut messages: Vec<Message> = LISTED.iter().map(|advice| advice.message()).collect();
    for &setting in Setting::ALL {
        messages.extend(
            Format::ALL
                .iter()
                .map(|&format| does_not_apply(setting, format)),
        );
    }
    let mut every: Vec<_> = messages
        .into_iter()
        .map(|advice| (advice.with_flags(), advice))
        .collect();
    every.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
    every
});

/// Words are in quotes. An option is `[Setting]`, `[Setting _]` with any value, or `[Setting "word"]`.
macro_rules! phrase {
    ($words:literal) => {
        Phrase::Words(Cow::Borrowed($words))
    };
    ([$setting:ident]) => {
        Phrase::Option(Setting::$setting, Argument::None)
    };
    ([$setting:ident _]) => {
        Phrase::Option(Setting::$setting, Argument::Any)
    };
    ([$setting:ident $word:literal]) => {
        Phrase::Option(Setting::$setting, Argument::Word($word))
    };
}

macro_rules! advice {
    ($($name:ident = ($($phrase:tt)+);)+) => {
        $(pub(crate) static $name: Advice = Advice {
            phrases: &[$(phrase!($phrase)),+],
            text: OnceLock::new(),
        };)+

        static LISTED: &[&Advice] = &[$(&$name),+];
    };
}

advice! {
    // Files.
    NAME_INPUT_FORMAT = ("name its format with " [From]);
    NAME_OTHER_FORMAT = ("if it is something else, name its format with " [From]);
    NAME_OUTPUT_FORMAT = ("or name the format with " [To]);
    NAME_TEMP_DIR = ("make room, or name another directory with " [TempDir] ", which overrides TMPDIR");
    RAISE_MEMORY = ("raise " [MaxMemory]);
    SEPARATE_ID_MAP = ([IdMap] " needs a file of its own");
    KINDS_OF_LABELS = ([Labels] " takes a file with a name on each line, an id map, or kameris's metadata.json");

    // Values.
    CHANGE_IN_CONVERSION = ("to allow that in a conversion, pass " [Lossy] ", or choose another type with " [DType]);
    CHOOSE_TYPE = ("choose a type with " [DType]);
    READ_AS_FLOAT = ([DType "float64"] " reads it anyway");
    KEEP_BYTE_ORDER = ("leave out " [BigEndian]);

    // Arrays.
    CONDENSE = ("if it is a condensed vector of distances, pass " [Condensed]);
    LABEL_EACH_INDEX = ([Labels] " takes a name for each index of the first dimension, and no heading");
    SLICE_EACH_DIMENSION = ([Slice] " takes an index from 0, or a range, for each dimension");
    SLICE_WITH_RANGES = ("to keep them in place, give " [Slice] " a range such as 8:9 in place of 8");
    LEAVE_OUT_ZEROS = ("pass " [Sparse] " to leave out the zeros");
    LEAVE_OUT_ZEROS_IN_MTX = ("to leave out the zeros, write a .mtx file with " [Sparse]);
    SLICE_FORWARDS = ("use a " [Slice] " without a negative step");
    SLICE_ARRAYS = ([Slice] " works only on arrays; to pick vertices or rows, use " [Select]);
    SELECT_ROWS = ([Select] " takes indices from 0, or labels that are in the file or come from " [Labels]);
    SELECT_BY_LABEL = ("to select by label, give the labels with " [Labels]);
    MATRIX_FOR_EACH_GENOME = ("if each row has a genome's k-mers, pass " [MatrixPerRow]);
    MATRIX_PER_ROW_OF_TABLE = ([MatrixPerRow] " takes a table, so leave it out");

    // Graphs.
    LABEL_EACH_VERTEX = ([Labels] " takes a different name for each vertex, and no heading");
    KEEP_EVERY_PAIR = ("to keep every pair, write a CSV or TSV with " [Pairs]);
    SEPARATE_MARKS = ([ToDelimiter] " must differ from the mark that " [ToDecimal] " sets");
    OPEN_AS_STORED = ("a graph is opened as it is stored, so leave out " [Undirected] " and " [Select]);
    APPEND_DENSE = ("a sparse file cannot be appended to, so leave out " [Sparse]);
    CAST_FRAMES = ("to have each frame converted, pass " [DType]);
    RENUMBER = ("leave out " [KeepIds]);
    SAVE_ID_MAP = ("a conversion with " [IdMap _] " saves the mapping");
    SAVE_NAMES = ("(which " [IdMap _] " would save)");
    TRANSPOSE_GRAPHS = ([Transpose] " reverses the edges of a graph, so leave it out");
    NAME_ID_BYTES = ("to choose the width, pass " [IdBytes "1"] " or " [IdBytes "2"]);
    WRITE_MGS_3_2 = ("pass " [ToMgsVersion "3.2"] " for a file that it reads correctly");
    MARK_PAIR_AS_1 = ("read it with " [MgsVersion "1"] ", or write it with " [ToMgsVersion "2"]);
    MARK_PAIR_AS_2 = ("read it with " [MgsVersion "2"] ", or write it with " [ToMgsVersion "1"]);

    // The cells of text.
    CHOOSE_DELIMITER = ("choose with " [Delimiter]);
    SPACES_OR_THOUSANDS = ([Delimiter " "] " for columns, or " [Delimiter ";"] " for thousands");
    SEVERAL_NUMBERS_OR_ONE = ([Delimiter ","] " for several, or " [Delimiter ";"] " and " [Decimal] " for one");
    ONE_NUMBER_A_ROW = ("if each row is one number, pass " [Delimiter ";"] " and " [Decimal]);
    POINT_OR_COMMA = ([Decimal "point"] " or " [Decimal "comma"]);
    SPLIT_AT_SPACES = ([Delimiter " "] " splits it at the spaces");
    CHOOSE_DECIMAL = ("choose with " [Decimal "point"] " or " [Decimal "comma"]);
    MISSING_VALUES = ([EmptyAsNan] " reads missing values as NaN");
    MISSING_WEIGHT = ([EmptyAsNan] " reads a missing weight as NaN");
    KEEP_EMPTY_ROWS = ([EmptyAsNan] " keeps them");

    // The rows and columns of text.
    HEADER_OR_NOT = ([Header "yes"] " or " [Header "no"]);
    HEADER_OR_TITLE = ([Header "yes"] " for data, or " [SkipRows _] " to skip the title");
    SKIP_COUNTS = ("if that line has counts, skip it with " [SkipRows _]);
    KEEP_HEADER = ("and pass " [Header "yes"]);
    READ_AS_LABELS = ([RowLabels] " reads this column as labels");
    NUMBERS_AS_LABELS = ("if it is text whose first column labels the rows, pass " [RowLabels]);
    NUMBERS_AS_HEADER = ("if it is text whose first row labels the columns, pass " [Header "yes"]);
    CHOOSE_COLUMNS = ("choose with " [Columns]);
    PICK_OTHER_COLUMNS = ("pick the columns of numbers with " [Columns]);
    KINDS_OF_COLUMNS = ([Columns] " takes numbers from 1, or names from a header (" [Header "yes"] ")");
    READ_AS_EDGES = ("to read it as a list of edges, name its columns with " [Columns]);
    PICK_EDGE_COLUMNS = ("you can pick the source, the target and the weight with " [Columns]);
    PICK_OTHER_EDGE_COLUMNS = ("(" [Columns] " picks the source, the target and the weight)");
    NUMBER_OF_EDGE_COLUMNS = ([Columns] " takes a source, a target and perhaps a weight");
}
