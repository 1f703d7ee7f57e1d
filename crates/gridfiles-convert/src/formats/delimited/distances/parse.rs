//! Gathers the name, the values and the gaps of each row.

use std::ops::Range;

use crate::formats::delimited::interpretation::{Distances, RowNames, Wrapping};
use crate::formats::delimited::layout::not_a_number;
use crate::model::{
    Array, BREAK, CONTINUE, Context, Flow, Order, Request, Result, Texts, ValueSpool,
};
use crate::text::{
    Fault, Needs, NumberRules, Numbers, Reading, Row, Totals, is_blank, scan, unguard,
};

/// A name of several words is looked for in so many cells.
const NAME_WORDS: usize = 8;
/// A trial reads so many bytes, but at least a few rows.
const TRIAL_BYTES: usize = 1 << 17;
const FEW_ROWS: usize = 4;

/// The rows of a text, before it is known which part of the matrix they are.
pub(super) struct Gathered {
    pub(super) rows: Vec<StoredRow>,
    /// A name for each row, or none.
    pub(super) names: Texts,
    /// All the values in order, with a zero for each gap.
    pub(super) values: Array<'static>,
    pub(super) needs: Needs,
    /// Which of the values are gaps.
    pub(super) gaps: Vec<Range<u64>>,
    /// Whether these are all the rows of the file.
    pub(super) is_complete: bool,
}

pub(super) struct StoredRow {
    pub(super) offset: usize,
    /// Which of the values are its own.
    pub(super) values: Range<u64>,
}

#[derive(Default)]
struct Gathering {
    rows: Vec<StoredRow>,
    names: Texts,
    values: ValueSpool,
    totals: Totals,
    gaps: Vec<Range<u64>>,
    has_word: bool,
}

impl Gathering {
    fn add(&mut self, block: LineBlock, cx: &Context) -> Result {
        let start = self.values.len();
        let mut end = start;
        for (offset, len) in block.lines {
            match (offset, self.rows.last_mut()) {
                (None, Some(row)) => row.values.end += len,
                _ => self.rows.push(StoredRow {
                    offset: offset.unwrap_or(0),
                    values: end..end + len,
                }),
            }
            end += len;
        }
        self.gaps.extend(
            block
                .gaps
                .iter()
                .map(|gap| start + gap.start..start + gap.end),
        );
        self.names.append(&block.names);
        self.has_word |= block.has_word;
        self.totals.append(block.values.totals);
        self.values
            .push(block.values.dtype, &block.values.bytes, cx)
    }

    fn finish(mut self, is_complete: bool, request: &Request) -> Gathered {
        if !is_complete {
            // The last row may go on.
            self.rows.pop();
        }
        let shape = vec![self.values.len()];
        Gathered {
            values: self.values.into_array(
                self.totals.needs.dtype(request),
                shape,
                Order::RowMajor,
            ),
            rows: self.rows,
            names: self.names,
            needs: self.totals.needs,
            gaps: self.gaps,
            is_complete,
        }
    }
}

impl Gathered {
    /// Reads the first rows. Gives nothing if they are not of this kind.
    pub(super) fn of_start(distances: &Distances<'_>, cx: &Context) -> Option<Self> {
        let rows = &distances.rows;
        let reading = LineReading {
            distances,
            rules: NumberRules::default(),
        };
        let mut block = reading.start(0..0);
        let mut started = 0;
        let outcome = rows.read(rows.start..rows.text.bytes().len(), |row| {
            if row.offset - rows.start > TRIAL_BYTES && started >= FEW_ROWS {
                return Ok(BREAK);
            }
            let flow = reading.read(&mut block, row)?;
            started += usize::from(
                block
                    .lines
                    .last()
                    .is_some_and(|line| line.0 == Some(row.offset)),
            );
            // With the wrong kind of names, a first line could go on for ever.
            Ok(
                if block.lines.first().is_some_and(|line| line.0.is_none()) {
                    BREAK
                } else {
                    flow
                },
            )
        });
        let is_complete = outcome.ok()?.is_some() && !rows.text.is_start_only();
        block.lines.first()?.0?;
        let mut gathering = Gathering::default();
        gathering.add(block, cx).ok()?;
        let has_names = gathering.has_word || distances.names != RowNames::Words;
        has_names.then(|| gathering.finish(is_complete, &Request::any()))
    }

    pub(super) fn of_all(
        distances: &Distances<'_>,
        request: &Request,
        cx: &Context,
    ) -> Result<Self> {
        let rules = NumberRules {
            dtype: request.dtype,
            ..NumberRules::default()
        };
        let mut gathering = Gathering::default();
        let mut meter = cx.meter("the rows of the distances");
        let _ = scan(
            &distances.rows,
            &LineReading { distances, rules },
            cx,
            |block| {
                meter.add(
                    (size_of_val(&block.lines[..])
                        + size_of_val(&block.gaps[..])
                        + block.names.text_len()) as u64,
                )?;
                gathering.add(block, cx).map(|()| CONTINUE)
            },
        )?;
        let text = &distances.rows.text;
        gathering
            .totals
            .require_exact(gathering.totals.needs.dtype(request), text, cx)?;
        Ok(gathering.finish(!text.is_start_only(), request))
    }
}

struct LineReading<'r, 'a> {
    distances: &'r Distances<'a>,
    rules: NumberRules,
}

struct LineBlock {
    /// For each line, its offset unless it continues a row, and the number of its values.
    lines: Vec<(Option<usize>, u64)>,
    names: Texts,
    has_word: bool,
    values: Numbers,
    len: u64,
    gaps: Vec<Range<u64>>,
}

fn is_value(row: &Row<'_>, column: usize) -> bool {
    row.is_numeral(column) || is_blank(row.cell(column))
}

impl LineReading<'_, '_> {
    /// A marked line is a comment unless it ends with a value, or is one word that may be a name.
    fn is_comment(&self, row: &Row<'_>) -> bool {
        let may_be_row = !row.is_comment_line()
            && (is_value(row, row.width() - 1) || !row.line().contains(char::is_whitespace));
        row.is_marked()
            && self.distances.rows.dialect.has_comments
            && (self.distances.skips_marked || !may_be_row)
    }

    /// How many cells end with the last word of the name, if it has one.
    fn words(&self, row: &Row<'_>) -> Option<usize> {
        let most = if self.distances.rows.dialect.is_spaced() {
            NAME_WORDS
        } else {
            1
        };
        let is_word = |column: usize| {
            !is_value(row, column) || (row.is_quoted(column) && !row.is_quoted(row.width() - 1))
        };
        (1..=most.min(row.width())).rfind(|&count| is_word(count - 1))
    }
}

impl Reading for LineReading<'_, '_> {
    type Block = LineBlock;

    fn start(&self, range: Range<usize>) -> Self::Block {
        let values = Numbers::new(self.rules, range.len() / 2);
        LineBlock {
            lines: Vec::new(),
            names: Texts::default(),
            has_word: false,
            values,
            len: 0,
            gaps: Vec::new(),
        }
    }

    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault> {
        let distances = self.distances;
        if row.is_bare() || self.is_comment(row) {
            return Ok(CONTINUE);
        }
        let words = self.words(row);
        let continues = words.is_none()
            && match distances.wrapping {
                Wrapping::None => false,
                Wrapping::All => true,
                Wrapping::Indented => row.is_indented(),
            };
        let first = match distances.names {
            _ if continues => (0..row.width())
                .take_while(|&column| row.bytes(column).is_empty())
                .count(),
            RowNames::None => 0,
            RowNames::FirstCell => 1,
            RowNames::Words => words.unwrap_or(1),
        };
        if first > 0 && !continues {
            let name = Vec::from_iter(row.cells().take(first)).join(" ");
            block.names.push(if distances.has_guards {
                unguard(&name)
            } else {
                &name
            });
            block.has_word |= words.is_some();
        }
        let is_trimmed = distances.has_trailing_delimiter && row.bytes(row.width() - 1).is_empty();
        let columns = first..row.width() - usize::from(is_trimmed);
        for column in columns.clone() {
            if block
                .values
                .push_cell(row, column, distances.mark)
                .is_none()
            {
                if !is_blank(row.cell(column)) {
                    return Err(not_a_number(row, column, "a distance"));
                }
                block.values.push_blank();
                match block.gaps.last_mut() {
                    Some(gap) if gap.end == block.len => gap.end += 1,
                    _ => block.gaps.push(block.len..block.len + 1),
                }
            }
            block.len += 1;
        }
        block
            .lines
            .push(((!continues).then_some(row.offset), columns.len() as u64));
        Ok(CONTINUE)
    }
}
