//! BART's pair of files: a `.cfl` of bare complex64 values, the first dimension fastest, and a
//! `.hdr` of text that has the dimensions.

use gridfiles_detect::Format;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::saturating_product;

use super::frames::{FrameType, Frames};
use super::module::{Arrays, Module, Rank};
use super::plain::{PlainFrames, PlainLayout};
use super::sink::Sink;
use super::source::Source;
use crate::model::{
    Array, Content, Context, DType, Data, Description, Detail, Error, Extras, Family, Invalid,
    Order, Request, Result, Section, Unsuitable, Warning,
};
use crate::text::{Text, is_space, words};

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(open(origin.bytes, origin.partner, cx)?))),
    types: &[Family::Complex],
    only_type: Some(DTYPE),
    arrays: Some((Arrays::unlabelled(Rank::Any), write)),
    frames: Some(Frames {
        rank: None,
        order: Order::ColumnMajor,
        create: |path, frame, _| PlainFrames::create(path, frame, layout_of_frames),
        appending: None,
    }),
    has_fixed_dims: true,
    ..Module::DEFAULT
};

const DTYPE: DType = DType::Complex64;
const DIMENSIONS: &str = "Dimensions";
/// BART records in every header how the file was made.
const ROUTINE_SECTIONS: [&str; 3] = ["Command", "Files", "Creator"];
/// BART aborts if a later dimension is not 1.
const BART_DIMS: usize = 16;

struct Cfl<'a> {
    dims: Vec<u64>,
    other_sections: Vec<Section>,
    data: &'a [u8],
}

fn invalid(cause: Invalid) -> Error {
    let format = Format::Cfl;
    Error::Invalid { format, cause }
}

fn open<'a>(data: &'a [u8], header: &[u8], cx: &Context) -> Result<Cfl<'a>> {
    let text = Text::decode(without_padding(header), cx)?;
    let mut dims = None;
    let mut other_sections = Vec::new();
    for section in sections(&String::from_utf8_lossy(text.bytes())) {
        match section.name.as_str() {
            DIMENSIONS if dims.is_some() => return Err(invalid(Invalid::TwoDimensions)),
            DIMENSIONS => dims = Some(parse_dims(&section.text, cx)?),
            "Data" | "SizesDimensions" => {
                return Err(Unsuitable::BartSection { name: section.name }.into());
            }
            _ => other_sections.push(section),
        }
    }
    let (dims, next_word) = dims.ok_or(invalid(Invalid::NoDimensions))?;
    let needed = saturating_product(&dims).saturating_mul(DTYPE.size());
    if needed != data.len() as u64 {
        let found = data.len() as u64;
        return Err(invalid(Invalid::DataLength {
            dims,
            needed,
            found,
            next_word,
        }));
    }
    Ok(Cfl {
        dims,
        other_sections,
        data,
    })
}

/// Some writers fill a block with NULs after the text. Those in UTF-16 are part of it.
fn without_padding(header: &[u8]) -> &[u8] {
    let is_utf16 = header.iter().take(4).any(|&byte| byte == 0);
    match header.iter().position(|&byte| byte == 0) {
        Some(end) if !is_utf16 => &header[..end],
        _ => header,
    }
}

/// A line that starts with `#` names a section, which has the lines up to the next.
fn sections(text: &str) -> Vec<Section> {
    let mut sections: Vec<Section> = Vec::new();
    for line in text.split(['\n', '\r']).filter(|line| !line.is_empty()) {
        if let Some(name) = line.trim_start_matches(is_space).strip_prefix('#') {
            let name = name.trim_matches(is_space);
            // The dimensions may be on the line of their keyword.
            let (name, text) = match name.split_once(is_space) {
                Some((DIMENSIONS, dims)) => (DIMENSIONS, format!("{dims}\n")),
                _ => (name, String::new()),
            };
            sections.push(Section {
                name: name.to_owned(),
                text,
                is_routine: ROUTINE_SECTIONS.contains(&name),
            });
        } else if let Some(section) = sections.last_mut() {
            section.text.extend([line, "\n"]);
        }
    }
    sections
}

/// Returns the numbers, and the word that starts a remark after them. Without any numbers, the
/// array is one value.
fn parse_dims(text: &str, cx: &Context) -> Result<(Vec<u64>, Option<String>)> {
    let text = text.split(['#', '(']).next().unwrap_or_default();
    let is_like_number = |word: &str| {
        word.trim_start_matches(['+', '-'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let count = words(text).take_while(|word| is_like_number(word)).count();
    // A remark cannot stand in place of the dimensions.
    let numbers = words(text).take(count.max(1));
    cx.limits().check_dims(numbers.clone().count() as u64)?;
    let parse = |word: &str| {
        let found = word.to_owned();
        word.parse()
            .map_err(|_| invalid(Invalid::Dimension { found }))
    };
    let mut dims: Vec<u64> = numbers.map(parse).collect::<Result<_>>()?;
    if dims.is_empty() {
        dims.push(1);
    }
    Ok((dims, words(text).nth(count).map(str::to_owned)))
}

impl<'a> Source<'a> for Cfl<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        let mut description = Description::of_array(DTYPE, &self.dims);
        let line = |section: &Section| format!("{}: {}", section.name, section.text.trim());
        if !self.other_sections.is_empty() {
            let lines = self.other_sections.iter().map(line).collect();
            description.add("sections", Detail::Lines(lines));
        }
        Ok(description)
    }

    fn data(self: Box<Self>, _: &Request, _: &Context) -> Result<Data<'a>> {
        let order = Order::ColumnMajor;
        let array = Array::from_bytes(DTYPE, self.dims, order, self.data, ByteOrder::Little);
        let extras = Extras {
            sections: self.other_sections,
            ..Extras::default()
        };
        let content = Content::Array(array);
        Ok(Data { content, extras })
    }
}

fn write(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let dims = if array.shape.is_empty() {
        &[1]
    } else {
        &array.shape[..]
    };
    if dims.contains(&0) || dims.iter().skip(BART_DIMS).any(|&dim| dim != 1) {
        sink.cx.warn(Warning::BartShape);
    }
    layout(dims, &std::mem::take(&mut sink.extras.sections)).write(array, sink)
}

/// A frame that comes from one of BART's files has all 16 dimensions, so it loses the 1s past the 15th.
fn layout_of_frames(frame: &FrameType, count: u64) -> Result<PlainLayout> {
    let (kept, surplus) = frame.shape.split_at(frame.shape.len().min(BART_DIMS - 1));
    if surplus.iter().any(|&dim| dim != 1) {
        return Err(Unsuitable::FrameRank {
            shape: frame.shape.clone(),
            most: BART_DIMS - 1,
        }
        .into());
    }
    Ok(layout(&[kept, &[count]].concat(), &[]))
}

fn layout(dims: &[u64], sections: &[Section]) -> PlainLayout {
    // BART's Python reader takes the second line for the dimensions, whatever the first is.
    let mut header = format!("# {DIMENSIONS}\n");
    header.extend(dims.iter().map(|dim| format!("{dim} ")));
    header.push('\n');
    for section in sections {
        header.extend(["# ", &section.name, "\n", &section.text]);
    }
    PlainLayout {
        partner: header.into_bytes(),
        ..PlainLayout::new(Order::ColumnMajor)
    }
}
