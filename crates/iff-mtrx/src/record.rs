//! Reading and writing users' own types.
//!
//! A [`Record`] knows its definition, and goes through the writer and the items field by field. So its
//! layout in memory does not matter, and neither do byte order and packing.

use std::io::Write;

use crate::{
    ArrayDefinition, Chunk, Definition, ElementKind, ElementType, Error, Header, Item, Matrix,
    Value, Writer,
};

/// A type that can be a row of a table, or a field of such a row.
///
/// Numbers, [`Text`] and arrays of records are records. [`record!`](crate::record) makes a struct one.
pub trait Record: Sized {
    /// The names of a struct's fields.
    const NAMES: &[&str] = &[];

    /// How the type is stored.
    fn definition() -> Definition;

    /// Writes each of its elements in turn.
    fn write<W: Write>(&self, writer: &mut Writer<W>) -> Result<(), Error>;

    /// Reads it from an item of the same shape. A number may be stored in any type that it can hold.
    fn read(item: &Item<'_>) -> Result<Self, Error>;
}

/// Defines a struct, and makes it a [`Record`]. Each of its fields must be one too.
///
/// ```
/// use iff_mtrx::{Header, Matrix, Text, Writer};
///
/// iff_mtrx::record! {
///     #[derive(Debug, PartialEq)]
///     struct Reading {
///         station: Text<8>,
///         time: u32,
///         wind: [f32; 2],
///     }
/// }
///
/// let noon = Reading { station: "Tiree".into(), time: 1200, wind: [3.5, -1.0] };
/// let mut writer = Writer::new(Vec::new(), &Header::of_records::<Reading>(1))?;
/// writer.write_record(&noon)?;
/// let bytes = writer.finish()?;
///
/// let matrix = Matrix::parse(&bytes)?;
/// assert_eq!(matrix.records::<Reading>()?.next().transpose()?, Some(noon));
///
/// // One column, without a copy.
/// let times = matrix.root().column(1)?;
/// assert_eq!(times.iter::<u32>()?.sum::<Result<u32, _>>()?, 1200);
/// # Ok::<(), iff_mtrx::Error>(())
/// ```
#[macro_export]
macro_rules! record {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {
            $($(#[$field_attribute:meta])* $field_visibility:vis $field:ident: $type:ty),+ $(,)?
        }
    ) => {
        $(#[$attribute])*
        $visibility struct $name {
            $($(#[$field_attribute])* $field_visibility $field: $type),+
        }

        impl $crate::Record for $name {
            const NAMES: &[&str] = &[$(stringify!($field)),+];

            fn definition() -> $crate::Definition {
                $crate::StructureDefinition::new()
                    $(.with_field(<$type as $crate::Record>::definition()))+
                    .into()
            }

            fn write<W: ::std::io::Write>(
                &self,
                writer: &mut $crate::Writer<W>,
            ) -> ::std::result::Result<(), $crate::Error> {
                $($crate::Record::write(&self.$field, writer)?;)+
                Ok(())
            }

            fn read(item: &$crate::Item<'_>) -> ::std::result::Result<Self, $crate::Error> {
                let mut indices = 0..;
                Ok(Self {
                    $($field: $crate::Record::read(&item.item(indices.next().as_slice())?)?),+
                })
            }
        }
    };
}

macro_rules! numbers {
    ($($type:ty),+) => {$(
        impl Record for $type {
            fn definition() -> Definition {
                ElementType::of::<Self>().into()
            }

            fn write<W: Write>(&self, writer: &mut Writer<W>) -> Result<(), Error> {
                writer.write_value(*self)
            }

            fn read(item: &Item<'_>) -> Result<Self, Error> {
                let mut value = [Self::default()];
                item.grid()?.copy_range(0, &mut value)?;
                Ok(value[0])
            }
        }
    )+};
}

numbers!(u8, u16, u32, u64, i8, i16, i32, i64, f32, f64);

impl<T: Record, const N: usize> Record for [T; N] {
    fn definition() -> Definition {
        const { assert!(N <= u32::MAX as usize, "an MTRX array has under 2^32 items") };
        ArrayDefinition::new(N as u32, T::definition()).into()
    }

    fn write<W: Write>(&self, writer: &mut Writer<W>) -> Result<(), Error> {
        self.iter().try_for_each(|item| item.write(writer))
    }

    fn read(item: &Item<'_>) -> Result<Self, Error> {
        let items = (0..N as u64).map(|index| T::read(&item.item(&[index])?));
        let items: Vec<T> = items.collect::<Result<_, _>>()?;
        Ok(items
            .try_into()
            .unwrap_or_else(|_| unreachable!("there are {N} items")))
    }
}

/// A text field of `N` bytes, from 1 to 8191. Shorter text is padded with spaces when it is stored.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Text<const N: u16>(pub String);

impl<const N: u16> From<&str> for Text<N> {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl<const N: u16> Record for Text<N> {
    fn definition() -> Definition {
        const { ElementType::new(ElementKind::FText, 8 * N).expect("a text has at least one byte") }
            .into()
    }

    fn write<W: Write>(&self, writer: &mut Writer<W>) -> Result<(), Error> {
        writer.write_value(self.0.as_str())
    }

    fn read(item: &Item<'_>) -> Result<Self, Error> {
        match item.value()? {
            Value::Text(text) => Ok(Self(text)),
            _ => Err(Error::NotA {
                expected: "text",
                found: "another kind of element",
            }),
        }
    }
}

/// Returns true if both have the same arrays and structures, whatever their elements and packing.
fn have_same_shape(one: &Definition, other: &Definition) -> bool {
    match (one, other) {
        (Definition::Element(_), Definition::Element(_)) => true,
        (Definition::Array(one), Definition::Array(other)) => {
            one.len() == other.len() && have_same_shape(one.item(), other.item())
        }
        (Definition::Structure(one), Definition::Structure(other)) => {
            let mut pairs = one.fields().zip(other.fields());
            one.fields().len() == other.fields().len()
                && pairs.all(|(one, other)| have_same_shape(one, other))
        }
        _ => false,
    }
}

impl Header<'_> {
    /// A table of `count` records. If each field is one element, the columns get the fields' names.
    pub fn of_records<R: Record>(count: u32) -> Self {
        let record = R::definition();
        let has_column_per_name =
            !R::NAMES.is_empty() && record.element_count() == R::NAMES.len() as u64;
        let header = Self::new(ArrayDefinition::new(count, record));
        if has_column_per_name {
            header.with_chunk(Chunk::from_column_names(R::NAMES))
        } else {
            header
        }
    }
}

impl<W: Write> Writer<W> {
    /// Appends one record. [`record!`](crate::record) has an example.
    ///
    /// # Errors
    ///
    /// Fails if the file's type for a field cannot hold its value. The fields before it have been
    /// written then.
    pub fn write_record(&mut self, record: &impl Record) -> Result<(), Error> {
        record.write(self)
    }
}

impl<'a> Matrix<'a> {
    /// The rows of a table, as records. Fields are matched by their position.
    /// [`record!`](crate::record) has an example.
    ///
    /// # Errors
    ///
    /// Fails if the rows have another shape than `R`, or if the file names a column after a field that
    /// `R` has elsewhere. An item is an error if a field's type cannot hold the stored one.
    pub fn records<R: Record>(
        &self,
    ) -> Result<impl ExactSizeIterator<Item = Result<R, Error>> + use<'a, R>, Error> {
        let unlike = |found| Error::NotA {
            expected: "an array of records like the Rust type",
            found,
        };
        let Definition::Array(rows) = self.definition() else {
            return Err(unlike(self.definition().noun()));
        };
        if !have_same_shape(rows.item(), &R::definition()) {
            return Err(unlike("one of another shape"));
        }
        let names = self
            .column_names()
            .filter(|names| names.len() == R::NAMES.len());
        let is_moved =
            |(stored, own): (&String, &&str)| stored != own && R::NAMES.contains(&stored.as_str());
        if names.is_some_and(|names| names.iter().zip(R::NAMES).any(is_moved)) {
            return Err(unlike("one whose columns are in another order"));
        }
        let root = self.root().clone();
        Ok((0..rows.len()).map(move |index| R::read(&root.item(&[index.into()])?)))
    }
}
