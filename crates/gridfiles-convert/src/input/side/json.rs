//! The layout of a side file, which `docs/names.md` describes. It is a stored format.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{Fingerprint, Side};
use crate::model::{
    Decimal, Error, Extras, KeyRole, Keys, Result, Section, TableLayout, Texts, Vertices,
    check_written_delimiter, plain_id,
};

const VERSION_KEY: &str = "gridfiles_aux";
const VERSION: u64 = 1;
const ROLES: [(KeyRole, &str); 3] = [
    (KeyRole::Rows, "rows"),
    (KeyRole::Points, "points"),
    (KeyRole::Ends, "ends"),
];

fn to_hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

fn from_hex(text: &str) -> Option<Vec<u8>> {
    let digits: Vec<u32> = text
        .chars()
        .map(|digit| digit.to_digit(16))
        .collect::<Option<_>>()?;
    let (pairs, rest) = digits.as_chunks();
    rest.is_empty().then(|| {
        pairs
            .iter()
            .map(|[high, low]| (high << 4 | low) as u8)
            .collect()
    })
}

/// Writes a line for each field. The long lists come last.
pub(super) fn write(side: &Side<'_>, out: &mut impl Write) -> io::Result<()> {
    write!(out, "{{\n\"{VERSION_KEY}\": {VERSION}")?;
    for (key, value) in short_fields(side) {
        if !value.is_null() && value != false && value != "" {
            write!(out, ",\n\"{key}\": {value}")?;
        }
    }
    let extras = &side.extras;
    let lists = [
        ("column_names", &extras.column_names),
        ("label_headings", &extras.label_headings),
        ("units", &extras.units),
    ];
    for (key, texts) in lists.into_iter().filter(|(_, texts)| !texts.is_empty()) {
        write_texts(out, key, texts)?;
    }
    match extras.keys.as_ref().map(|(keys, _)| keys) {
        None => {}
        Some(Keys::Ids(Vertices::Run { first, count })) => {
            write!(out, ",\n\"first_id\": {first},\n\"count\": {count}")?
        }
        Some(Keys::Ids(ids)) => write_ids(out, ids.ids())?,
        Some(Keys::Names(names)) if names.iter().all(|name| plain_id(name).is_some()) => {
            write_ids(out, names.iter().filter_map(plain_id))?
        }
        Some(Keys::Names(names)) => write_texts(out, "names", names)?,
    }
    out.write_all(b"\n}\n")
}

fn short_fields(
    Side {
        fingerprint,
        extras,
    }: &Side<'_>,
) -> Vec<(&'static str, Value)> {
    let text = str::from_utf8(&extras.metadata).ok();
    let sections = extras.sections.iter().filter(|section| !section.is_routine);
    let sections = Vec::from_iter(sections.map(|section| [&section.name, &section.text]));
    let role = ROLES
        .iter()
        .find(|(role, _)| extras.keys.as_ref().is_some_and(|(_, own)| own == role));
    let table = extras.table.map(|table| {
        json!({
            "delimiter": char::from(table.delimiter),
            "decimal": if table.decimal == Decimal::Comma { "," } else { "." },
            "header": table.has_header,
            "row_labels": table.has_row_labels,
            "matrix": table.is_matrix,
        })
    });
    vec![
        ("length", json!(fingerprint.length)),
        (
            "frames",
            json!(
                fingerprint
                    .frames
                    .as_ref()
                    .map(|frames| [frames.start, frames.end])
            ),
        ),
        (
            "hash",
            json!(fingerprint.hash.map(|hash| format!("{hash:016x}"))),
        ),
        ("table", json!(table)),
        ("undirected", json!(extras.is_undirected)),
        ("description", json!(extras.description)),
        ("comments", json!(extras.comments)),
        ("metadata", json!(text)),
        (
            "metadata_hex",
            json!(text.is_none().then(|| to_hex(&extras.metadata))),
        ),
        ("big_endian_records", json!(extras.has_big_endian_records)),
        (
            "sections",
            json!((!sections.is_empty()).then_some(sections)),
        ),
        (
            "entries",
            json!((!extras.entries.is_empty()).then_some(&extras.entries)),
        ),
        ("columns_are_frames", json!(extras.labels_frames)),
        ("keys_of", json!(role.map(|(_, word)| word))),
    ]
}

fn write_ids(out: &mut impl Write, ids: impl Iterator<Item = u64>) -> io::Result<()> {
    out.write_all(b",\n\"ids\": [")?;
    let mut digits = itoa::Buffer::new();
    for (index, id) in ids.enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        out.write_all(digits.format(id).as_bytes())?;
    }
    out.write_all(b"]")
}

fn write_texts(out: &mut impl Write, key: &str, texts: &Texts) -> io::Result<()> {
    write!(out, ",\n\"{key}\": [")?;
    for (index, text) in texts.iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        serde_json::to_writer(&mut *out, text)?;
    }
    out.write_all(b"]")
}

fn damaged(cause: impl ToString) -> Error {
    Error::DamagedSideFile {
        cause: cause.to_string(),
    }
}

fn invalid(key: &str) -> Error {
    damaged(format!(
        "its field \"{key}\" is missing or has a wrong value"
    ))
}

/// The fields of a file, each still as its text.
struct Fields<'f>(BTreeMap<String, &'f RawValue>);

impl<'f> Fields<'f> {
    fn of(bytes: &'f [u8]) -> Result<Self> {
        let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
        let fields = Self(serde_json::from_slice(bytes).map_err(damaged)?);
        match fields.get(VERSION_KEY, serde_json::from_str::<u64>)? {
            Some(VERSION) => Ok(fields),
            Some(version) => Err(damaged(format!(
                "it has version {version}, and this release reads only version {VERSION}"
            ))),
            None => Err(invalid(VERSION_KEY)),
        }
    }

    /// `parse` is `serde_json::from_str`, for the type that the field must have.
    fn get<T>(&self, key: &str, parse: fn(&'f str) -> serde_json::Result<T>) -> Result<Option<T>> {
        let text = self
            .0
            .get(key)
            .map(|value| value.get())
            .filter(|text| *text != "null");
        text.map(parse).transpose().map_err(|_| invalid(key))
    }

    fn text(&self, key: &str) -> Result<Option<String>> {
        self.get(key, serde_json::from_str)
    }

    fn number(&self, key: &str) -> Result<Option<u64>> {
        self.get(key, serde_json::from_str)
    }

    fn flag(&self, key: &str) -> Result<bool> {
        Ok(self.get(key, serde_json::from_str)?.unwrap_or(false))
    }

    fn texts(&self, key: &str) -> Result<Texts> {
        let texts: Option<Vec<String>> = self.get(key, serde_json::from_str)?;
        Ok(texts.into_iter().flatten().collect())
    }

    fn fingerprint(&self) -> Result<Fingerprint> {
        let frames: Option<[u64; 2]> = self.get("frames", serde_json::from_str)?;
        if frames.is_some_and(|[start, end]| start > end) {
            return Err(invalid("frames"));
        }
        let hash = self
            .text("hash")?
            .map(|hash| u64::from_str_radix(&hash, 16));
        Ok(Fingerprint {
            length: self.number("length")?.ok_or_else(|| invalid("length"))?,
            frames: frames.map(|[start, end]| start..end),
            hash: hash.transpose().map_err(|_| invalid("hash"))?,
        })
    }

    fn keys(&self) -> Result<Option<(Keys, KeyRole)>> {
        let Some(word) = self.text("keys_of")? else {
            return Ok(None);
        };
        let (role, _) = ROLES
            .into_iter()
            .find(|(_, own)| *own == word)
            .ok_or_else(|| invalid("keys_of"))?;
        let keys = if let Some(first) = self.number("first_id")? {
            let count = self
                .number("count")?
                .filter(|count| first.checked_add(count.saturating_sub(1)).is_some());
            Keys::Ids(Vertices::Run {
                first,
                count: count.ok_or_else(|| invalid("count"))?,
            })
        } else if let Some(ids) = self.get("ids", serde_json::from_str::<Vec<u64>>)? {
            Keys::of_ids(&ids)
        } else {
            Keys::Names(Arc::new(self.texts("names")?))
        };
        Ok(Some((keys, role)))
    }

    fn table(&self) -> Result<Option<TableLayout>> {
        let Some(table) = self.get("table", serde_json::from_str)?.map(Fields) else {
            return Ok(None);
        };
        let delimiter = table.get("delimiter", serde_json::from_str::<char>)?;
        let delimiter = delimiter
            .and_then(|delimiter| check_written_delimiter(delimiter.try_into().ok()?).ok());
        Ok(Some(TableLayout {
            delimiter: delimiter.ok_or_else(|| invalid("delimiter"))?,
            decimal: if table.text("decimal")?.as_deref() == Some(",") {
                Decimal::Comma
            } else {
                Decimal::Point
            },
            has_header: table.flag("header")?,
            has_row_labels: table.flag("row_labels")?,
            is_matrix: table.flag("matrix")?,
        }))
    }
}

pub(super) fn parse(bytes: &[u8]) -> Result<Side<'static>> {
    let fields = Fields::of(bytes)?;
    let metadata = match fields.text("metadata_hex")? {
        Some(digits) => from_hex(&digits).ok_or_else(|| invalid("metadata_hex"))?,
        None => fields.text("metadata")?.unwrap_or_default().into_bytes(),
    };
    let sections: Option<Vec<[String; 2]>> = fields.get("sections", serde_json::from_str)?;
    let sections = sections.into_iter().flatten().map(|[name, text]| Section {
        name,
        text,
        is_routine: false,
    });
    let extras = Extras {
        metadata: metadata.into(),
        has_big_endian_records: fields.flag("big_endian_records")?,
        sections: sections.collect(),
        description: fields.text("description")?,
        comments: fields.text("comments")?.unwrap_or_default(),
        entries: fields
            .get("entries", serde_json::from_str)?
            .unwrap_or_default(),
        column_names: fields.texts("column_names")?,
        labels_frames: fields.flag("columns_are_frames")?,
        label_headings: fields.texts("label_headings")?,
        units: fields.texts("units")?,
        keys: fields.keys()?,
        is_undirected: fields.flag("undirected")?,
        table: fields.table()?,
        ..Extras::default()
    };
    Ok(Side {
        fingerprint: fields.fingerprint()?,
        extras,
    })
}

/// The ids, names or row labels in `text`, or else its column names, if it is a side file.
pub(in crate::input) fn labels_in(text: &str) -> Result<Option<Keys>> {
    if !text.trim_start().starts_with('{') || !text.contains(VERSION_KEY) {
        return Ok(None);
    }
    let fields = Fields::of(text.as_bytes())?;
    Ok(Some(match fields.keys()? {
        Some((keys, _)) => keys,
        None => Keys::Names(Arc::new(fields.texts("column_names")?)),
    }))
}
