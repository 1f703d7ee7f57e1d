//! A table: an array if it is all numbers except for its labels, and otherwise records.
//!
//! The first rows tell which it is, and which columns are text. Either is then read in one pass. Only if a
//! later row shows more text does the reading start again. Records that are written out are read a second
//! time, once the types of their columns are known: the text is as compact a spool of them as any.

mod array;
mod columns;
mod records;
mod write;

use super::interpretation::{Table, TableShape};
use crate::model::{Context, Data, Description, Detail, Request, Result, Texts};
pub(in crate::formats) use write::{write_array, write_records};

pub(super) fn read<'a>(
    table: &Table<'a>,
    request: &Request,
    cx: &Context,
) -> Result<(Data<'a>, Description)> {
    let array = match table.shape {
        TableShape::Records => None,
        _ => array::read(table, request, cx)?,
    };
    let (mut data, mut description) = match array {
        Some(array) => array,
        None => records::read(table, request, cx)?,
    };
    let numbers = table.fields.iter().filter(|field| !field.is_text);
    table
        .layout
        .describe(numbers.map(|field| field.mark), &mut description);
    description.add("row_labels", Detail::Flag(table.labels > 0));
    data.extras.lists_edges = table.lists_edges;
    Ok((data, description))
}

impl Table<'_> {
    /// The units of the fields from the `first` on, or none.
    fn units(&self, first: usize) -> Texts {
        let units = &self.layout.units;
        let fields = self.fields[first..].iter().filter(|_| !units.is_empty());
        fields.map(|field| units.get(field.column)).collect()
    }
}
