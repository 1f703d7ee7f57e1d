//! The Python dictionary that describes the array.

use gridfiles_detect::Format;

use crate::model::{Context, Error, Invalid, Order, Result, Unsuitable};

pub(super) struct Dictionary {
    pub(super) descr: String,
    pub(super) order: Order,
    pub(super) shape: Vec<u64>,
}

pub(super) fn invalid(cause: Invalid) -> Error {
    Error::Invalid {
        format: Format::Npy,
        cause,
    }
}

impl Dictionary {
    /// Reads the three entries, in any order and spacing.
    pub(super) fn parse(header: &str, cx: &Context) -> Result<Self> {
        let text = header.replace(char::is_whitespace, "").replace('"', "'");
        if text.contains("'descr':[") {
            return Err(Unsuitable::StructuredType.into());
        }
        let dictionary = Self::parse_entries(&text).ok_or_else(|| {
            invalid(Invalid::NpyHeader {
                header: header.to_owned(),
            })
        })?;
        cx.limits().check_dims(dictionary.shape.len() as u64)?;
        Ok(dictionary)
    }

    fn parse_entries(text: &str) -> Option<Self> {
        let mut rest = text.strip_prefix('{')?.strip_suffix('}')?;
        let mut descr = None;
        let mut order = None;
        let mut shape = None;
        while !rest.is_empty() {
            let (key, value) = rest.split_once(':')?;
            let inner;
            match key {
                "'descr'" if descr.is_none() => {
                    (inner, rest) = value.strip_prefix('\'')?.split_once('\'')?;
                    descr = Some(inner.to_owned());
                }
                "'fortran_order'" if order.is_none() => {
                    (inner, rest) = value.split_at(value.find(',').unwrap_or(value.len()));
                    order = match inner {
                        "True" => Some(Order::ColumnMajor),
                        "False" => Some(Order::RowMajor),
                        _ => return None,
                    };
                }
                "'shape'" if shape.is_none() => {
                    (inner, rest) = value.strip_prefix('(')?.split_once(')')?;
                    // Python 2 wrote an L after each.
                    let parse_dim = |dim: &str| dim.trim_end_matches('L').parse().ok();
                    let dims = inner.split_terminator(',').map(parse_dim);
                    shape = Some(dims.collect::<Option<_>>()?);
                }
                _ => return None,
            }
            if !rest.is_empty() {
                rest = rest.strip_prefix(',')?;
            }
        }
        Some(Self {
            descr: descr?,
            order: order?,
            shape: shape?,
        })
    }

    pub(super) fn to_text(&self) -> String {
        let descr = &self.descr;
        let dims: Vec<String> = self.shape.iter().map(u64::to_string).collect();
        let comma = if dims.len() == 1 { "," } else { "" };
        let shape = dims.join(", ") + comma;
        let is_fortran = self.order == Order::ColumnMajor && dims.len() > 1;
        let fortran_order = if is_fortran { "True" } else { "False" };
        format!("{{'descr': '{descr}', 'fortran_order': {fortran_order}, 'shape': ({shape}), }}")
    }
}
