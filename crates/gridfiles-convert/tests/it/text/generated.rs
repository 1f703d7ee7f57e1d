//! Thousands of files with known values, spelled as other programs spell them. Few may be refused, and none
//! may be misread. The kinds of file that hold no evidence, which `docs/text.md` lists, are not made.

use gridfiles_convert::{DType, DataFile, Error, Input, ReadOptions, WriteOptions};
use gridfiles_detect::Format;

use crate::support::with;

const FILES: u64 = 2000;
const HEADINGS: [&str; 6] = ["height", "mass", "age", "dose", "depth", "yield"];
const TREES: [&str; 8] = ["ash", "elm", "fir", "oak", "yew", "pine", "lime", "birch"];

/// The SplitMix64 generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((bits ^ (bits >> 31)) % bound as u64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A number above zero with at most two decimals.
    fn value(&mut self, is_whole: bool) -> f64 {
        (1 + self.below(9999)) as f64 / if is_whole { 1.0 } else { 100.0 }
    }
}

fn name(index: usize) -> String {
    format!("{}_{index}", TREES[index % TREES.len()])
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Program {
    Pandas,
    NumPy,
    RCsv,
    RTable,
    Spreadsheet,
    NetworkX,
}

/// How one file is spelled.
struct Spelling {
    program: Program,
    delimiter: &'static str,
    has_decimal_comma: bool,
    has_header: bool,
    has_row_numbers: bool,
}

impl Spelling {
    fn new(program: Program, random: &mut Random) -> Self {
        let delimiter = match program {
            Program::Pandas | Program::Spreadsheet => random.pick(&[",", "\t", ";"]),
            Program::NumPy | Program::NetworkX => random.pick(&[" ", ",", "\t"]),
            Program::RCsv => random.pick(&[",", ";"]),
            Program::RTable => random.pick(&[" ", "\t"]),
        };
        Self {
            program,
            delimiter,
            has_decimal_comma: delimiter == ";" && program != Program::Pandas,
            has_header: !matches!(program, Program::NumPy | Program::NetworkX),
            has_row_numbers: matches!(program, Program::Pandas | Program::RCsv | Program::RTable)
                && random.one_in(2),
        }
    }

    fn is_r(&self) -> bool {
        matches!(self.program, Program::RCsv | Program::RTable)
    }

    fn text(&self, text: &str) -> String {
        if self.is_r() {
            format!("\"{text}\"")
        } else {
            text.to_owned()
        }
    }

    fn number(&self, value: f64) -> String {
        match self.program {
            Program::NumPy => format!("{value:.18e}"),
            _ if self.has_decimal_comma => value.to_string().replace('.', ","),
            _ => value.to_string(),
        }
    }

    /// Lays out the rows, with the changes that people and their editors make.
    fn file(
        &self,
        header: &[String],
        labels: &[String],
        rows: &[Vec<String>],
        random: &mut Random,
    ) -> Vec<u8> {
        let first_number = usize::from(self.is_r());
        let numbers = (first_number..first_number + rows.len()).map(|number| number.to_string());
        let labels = match labels {
            [] if self.has_row_numbers => numbers.collect(),
            _ => labels.to_vec(),
        };
        let mut lines = Vec::new();
        if self.has_header {
            if random.one_in(4) {
                lines.push(
                    random
                        .pick(&["Results", "Results of the second survey\n"])
                        .to_owned(),
                );
            }
            let has_corner = !labels.is_empty() && self.program != Program::RTable;
            let corner = has_corner.then(|| self.text(""));
            let cells = corner
                .into_iter()
                .chain(header.iter().map(|heading| self.text(heading)));
            lines.push(Vec::from_iter(cells).join(self.delimiter));
        }
        for (index, row) in rows.iter().enumerate() {
            let label = labels.get(index).map(|label| self.text(label));
            lines.push(
                Vec::from_iter(label.into_iter().chain(row.iter().cloned())).join(self.delimiter),
            );
            if random.one_in(50) {
                lines.push(String::new());
            }
        }
        let mut text = lines.join("\n") + "\n";
        if self.program == Program::Spreadsheet {
            let empty_row = self
                .delimiter
                .repeat(rows[0].len() + usize::from(!labels.is_empty()) - 1)
                + "\n";
            text = format!("\u{FEFF}{text}{}", empty_row.repeat(random.below(3)))
                .replace('\n', "\r\n");
        }
        text.into_bytes()
    }

    fn open(&self, file: &[u8], read: ReadOptions) -> Result<DataFile, Error> {
        let mut read = read;
        read.format = matches!(self.delimiter, "," | ";").then_some(Format::Csv);
        DataFile::from_reader(file, &read)
    }
}

fn in_any_case(words: &[&str], random: &mut Random) -> Vec<String> {
    let is_upper = random.one_in(3);
    words
        .iter()
        .map(|word| {
            if is_upper {
                word.to_uppercase()
            } else {
                (*word).to_owned()
            }
        })
        .collect()
}

fn as_floats() -> ReadOptions {
    with!(ReadOptions::default(), dtype: DType::Float64)
}

fn convert(input: &Input<'_>, format: Format) -> Result<Vec<u8>, Error> {
    let mut out = Vec::new();
    input.write(&mut out, format, &WriteOptions::default())?;
    Ok(out)
}

/// What was read and what should have been, with the file.
type Trial = (Result<String, Error>, String, Vec<u8>);

fn values_of(input: &Input<'_>) -> Result<String, Error> {
    let array = input.array()?;
    Ok(format!("{:?} {:?}", array.shape(), array.to_vec::<f64>()?))
}

fn table(random: &mut Random) -> Trial {
    use Program::*;
    let spelling = Spelling::new(
        random.pick(&[Pandas, NumPy, RCsv, RTable, Spreadsheet]),
        random,
    );
    let (height, width) = (2 + random.below(150), 2 + random.below(5));
    let is_whole = random.one_in(2);
    let values: Vec<f64> = (0..height * width)
        .map(|_| random.value(is_whole))
        .collect();
    let rows = values
        .chunks(width)
        .map(|row| row.iter().map(|&value| spelling.number(value)).collect());
    let labels =
        Vec::from_iter(
            (0..height)
                .map(name)
                .take(if random.one_in(3) { height } else { 0 }),
        );
    let header = in_any_case(&HEADINGS[..width], random);
    let file = spelling.file(&header, &labels, &Vec::from_iter(rows), random);
    let found = spelling
        .open(&file, as_floats())
        .and_then(|file| values_of(&file.input()));
    (found, format!("{:?} {values:?}", [height, width]), file)
}

fn edge_list(random: &mut Random) -> Trial {
    use Program::*;
    let spelling = Spelling::new(
        random.pick(&[Pandas, NumPy, RCsv, RTable, Spreadsheet, NetworkX]),
        random,
    );
    let has_names = spelling.program != NumPy && random.one_in(2);
    let has_weights = random.one_in(2);
    let has_braces = spelling.program == NetworkX && random.one_in(2);
    let vertices = 4 + random.below(20);
    let (mut rows, mut wanted) = (Vec::new(), String::new());
    for _ in 0..5 + random.below(150) {
        let ends = [random.below(vertices), random.below(vertices)];
        let mut row = Vec::from_iter(ends.map(|end| {
            if has_names {
                spelling.text(&name(end))
            } else {
                spelling.number(end as f64)
            }
        }));
        wanted += &ends
            .map(|end| {
                if has_names {
                    name(end)
                } else {
                    end.to_string()
                }
            })
            .join("\t");
        if has_weights {
            let weight = random.value(false);
            wanted += &format!("\t{weight:?}");
            row.push(if has_braces {
                format!("{{'weight': {weight}}}")
            } else {
                spelling.number(weight)
            });
        } else if has_braces {
            row.push("{}".to_owned());
        }
        wanted += "\n";
        rows.push(row);
    }
    let words = random.pick(&[
        ["source", "target", "weight"],
        ["from", "to", "score"],
        ["node1", "node2", "value"],
    ]);
    let header = in_any_case(&words[..2 + usize::from(has_weights)], random);
    let file = spelling.file(&header, &[], &rows, random);
    let found = spelling
        .open(&file, as_floats())
        .and_then(|file| convert(&file.input(), Format::Edges));
    (
        found.map(|list| String::from_utf8(list).unwrap()),
        wanted,
        file,
    )
}

fn distances(random: &mut Random) -> Trial {
    use Program::*;
    let spelling = Spelling::new(
        random.pick(&[Pandas, NumPy, RCsv, RTable, Spreadsheet]),
        random,
    );
    let points = 4 + random.below(20);
    let mut square = vec![0.0; points * points];
    for row in 0..points {
        for column in 0..row {
            let distance = random.value(false);
            (square[row * points + column], square[column * points + row]) = (distance, distance);
        }
    }
    let mut rows: Vec<Vec<String>> = square
        .chunks(points)
        .map(|row| row.iter().map(|&value| spelling.number(value)).collect())
        .collect();
    if random.one_in(2) {
        for (index, row) in rows.iter_mut().enumerate() {
            match spelling.program {
                NumPy => row.truncate(index + 1),
                RCsv | RTable => row[index + 1..].fill("NA".to_owned()),
                _ => row[index + 1..].fill(String::new()),
            }
        }
    }
    let names = Vec::from_iter((0..points).map(name).filter(|_| spelling.has_header));
    let file = spelling.file(&names, &names, &rows, random);
    let read = with!(as_floats(), condensed: true);
    let found = spelling
        .open(&file, read)
        .and_then(|file| values_of(&file.input()));
    let upper = (0..points).flat_map(|row| square[row * points..][row + 1..points].to_vec());
    (
        found,
        format!(
            "[{}] {:?}",
            points * (points - 1) / 2,
            Vec::from_iter(upper)
        ),
        file,
    )
}

#[rstest::rstest]
#[case::tables(table)]
#[case::edge_lists(edge_list)]
#[case::distances(distances)]
fn few_files_are_refused_and_none_is_misread(#[case] make: fn(&mut Random) -> Trial) {
    let mut refusals = Vec::new();
    for seed in 0..FILES {
        let (found, wanted, file) = make(&mut Random(seed));
        let start = String::from_utf8_lossy(&file[..file.len().min(150)]);
        match found {
            Ok(found) => assert!(
                found == wanted,
                "seed {seed} is misread: {start:?}\n{found:.100}\n{wanted:.100}"
            ),
            Err(error) => refusals.push(format!("seed {seed}: {error:.70}: {start:?}")),
        }
    }
    println!("{} of {FILES} are refused", refusals.len());
    assert!(
        100 * (refusals.len() as u64) < 3 * FILES,
        "{:#?}",
        &refusals[..10]
    );
}
