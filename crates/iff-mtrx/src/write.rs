//! Streams matrices to a writer.
//!
//! A definition fixes the size of its body, so every chunk length is known at the start and nothing
//! needs a seek. The writer walks the definition to learn each next element's type and offset.

use std::collections::VecDeque;
use std::io::Write;
use std::path::Path;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::Output;

use crate::bits::BitWriter;
use crate::chunk::{self, CHUNK_HEADER_LEN, ID_LEN};
use crate::value::encode::encode;
use crate::walk::{Run, Walk};
use crate::{AtomicFile, ChunkId, Definition, Element, ElementType, Error, Header, Value, Warning};

const DRAIN_BYTES: usize = 4096;

/// Writes `values`, in stored order, to `path`. An old file stays whole until the new one is.
///
/// # Errors
///
/// Fails if the values do not match the header in number or in type, or if the file cannot be
/// written. [`open`](crate::open) has an example.
pub fn save<T: Element>(
    path: impl AsRef<Path>,
    header: &Header<'_>,
    values: &[T],
) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let file = AtomicFile::create(path)?;
        let mut writer = Writer::new(file, header)?;
        writer.write(values)?;
        Ok(writer.finish()?.commit()?)
    })
}

/// Streams one matrix or several to any [`Write`], in constant memory. It buffers its output.
///
/// A value that its type cannot hold is an error, and is not written. A real is rounded to the
/// precision of a smaller real type, and a truncated type drops its low bits.
///
/// ```
/// use iff_mtrx::{ElementKind, ElementType, Header, Matrix, StructureDefinition, Writer};
///
/// let label = ElementType::new(ElementKind::FText, 8 * 6).unwrap();
/// let record = StructureDefinition::new().with_field(label).with_field(ElementType::FFP);
/// let mut writer = Writer::new(Vec::new(), &Header::new(record))?;
/// writer.write_value("pi")?;
/// writer.write_value(std::f32::consts::PI)?;
/// let bytes = writer.finish()?;
///
/// assert_eq!(Matrix::parse(&bytes)?.as_bytes(), b"pi    \xC9\x0F\xDB\x42");
/// # Ok::<(), iff_mtrx::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish`"]
pub struct Writer<W> {
    out: Output<W>,
    /// The FORMs that have not been begun.
    forms: VecDeque<Form>,
    /// The FORM that is being written, the rest of its elements, and the next one's index.
    definition: Option<Definition>,
    walk: Walk,
    run: Option<Run>,
    index: u64,
    bits: BitWriter,
    expected: u64,
    written: u64,
    warnings: Vec<Warning>,
}

#[derive(Debug)]
struct Form {
    /// Everything before the body's data.
    start: Vec<u8>,
    definition: Definition,
    repeats: u32,
}

impl Form {
    fn new(properties: &[u8], definition: &Definition, repeats: u32) -> Result<Self, Error> {
        let body = chunk::header(ChunkId::BODY, definition.body_len())?;
        let len = (ID_LEN + properties.len()) as u64 + chunk::padded_len(definition.body_len());
        let form = chunk::header(ChunkId::FORM, len)?;
        let start = [&form[..], &ChunkId::MTRX.get(), properties, &body].concat();
        Ok(Self {
            start,
            definition: definition.clone(),
            repeats,
        })
    }

    fn total_len(&self) -> u64 {
        let padded_body = self.definition.body_len().next_multiple_of(2);
        let len = self.start.len() as u64 + padded_body;
        len.saturating_mul(self.repeats.into())
    }
}

impl<W: Write> Writer<W> {
    /// Starts a file of one matrix.
    ///
    /// # Errors
    ///
    /// Fails if the format has no file with this header, or if writing fails.
    pub fn new(out: W, header: &Header<'_>) -> Result<Self, Error> {
        let form = Form::new(&header.to_bytes()?, header.definition(), 1)?;
        Self::start(out, &[], vec![form])
    }

    /// Starts a `LIST` of `count` matrices that share `header` as a `PROP`. Their values follow
    /// each other.
    pub fn list(out: W, header: &Header<'_>, count: u32) -> Result<Self, Error> {
        let properties = [&ChunkId::MTRX.get()[..], &header.to_bytes()?].concat();
        let mut shared = Vec::new();
        chunk::append_data(&mut shared, ChunkId::PROP, &properties)?;
        let form = Form::new(&[], header.definition(), count)?;
        Self::start_group(out, ChunkId::LIST, &shared, vec![form])
    }

    /// Starts a `CAT ` of matrices with a header each. Their values follow each other.
    pub fn catalog(out: W, headers: &[Header<'_>]) -> Result<Self, Error> {
        let mut forms = Vec::new();
        for header in headers {
            forms.push(Form::new(&header.to_bytes()?, header.definition(), 1)?);
        }
        Self::start_group(out, ChunkId::CAT, &[], forms)
    }

    fn start_group(out: W, id: ChunkId, shared: &[u8], forms: Vec<Form>) -> Result<Self, Error> {
        if forms.iter().all(|form| form.repeats == 0) {
            return Err(Error::NoMatrix {
                found: ChunkId::MTRX,
            });
        }
        let len = forms
            .iter()
            .map(Form::total_len)
            .fold((ID_LEN + shared.len()) as u64, u64::saturating_add);
        let prefix = [&chunk::header(id, len)?[..], &ChunkId::MTRX.get(), shared].concat();
        Self::start(out, &prefix, forms)
    }

    fn start(out: W, prefix: &[u8], forms: Vec<Form>) -> Result<Self, Error> {
        // The outermost chunk is the largest.
        let file_len = prefix.len() as u64 + forms.iter().map(Form::total_len).sum::<u64>();
        let bytes = file_len - CHUNK_HEADER_LEN as u64;
        let is_large = i32::try_from(bytes).is_err();
        let warnings = Vec::from_iter(is_large.then_some(Warning::LargeChunk { bytes }));
        let mut writer = Self {
            out: Output::new(out),
            expected: forms
                .iter()
                .map(|form| form.definition.element_count() * u64::from(form.repeats))
                .sum(),
            forms: forms.into(),
            definition: None,
            walk: Walk::default(),
            run: None,
            index: 0,
            bits: BitWriter::default(),
            written: 0,
            warnings,
        };
        writer.out.write_all(prefix)?;
        writer.next_run()?;
        Ok(writer)
    }

    /// What other readers may not like about the file: a chunk of 2 GiB or more.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Appends integers to integer or BCD elements, or reals to real ones, of any size that holds
    /// them. If one does not fit, those before it have been written.
    pub fn write<T: Element>(&mut self, mut values: &[T]) -> Result<(), Error> {
        if values.len() as u64 > self.expected - self.written {
            return Err(self.surplus());
        }
        while let (Some(run), Some(&first)) = (self.run, values.first()) {
            if run.element_type != ElementType::of::<T>() || !run.start.is_multiple_of(8) {
                self.write_value(first)?;
                values = &values[1..];
                continue;
            }
            let count = (run.axis.len - self.index).min(values.len() as u64);
            let (part, rest) = values.split_at(count as usize);
            values = rest;
            self.bits.pad_to(run.position(self.index));
            self.drain()?;
            let unit = if ByteOrder::NATIVE == ByteOrder::Big {
                1
            } else {
                size_of::<T>()
            };
            self.out.write_swapped(bytemuck::cast_slice(part), unit)?;
            self.bits.position += size_of_val(part) as u64 * 8;
            self.advance(&run, part.len() as u64)?;
        }
        Ok(())
    }

    /// Appends one element of any type.
    pub fn write_value(&mut self, value: impl Into<Value>) -> Result<(), Error> {
        let run = self.run.ok_or_else(|| self.surplus())?;
        self.bits.pad_to(run.position(self.index));
        encode(run.element_type, &value.into(), &mut self.bits)?;
        if self.bits.bytes.len() >= DRAIN_BYTES {
            self.drain()?;
        }
        self.advance(&run, 1)
    }

    /// Appends one matrix's whole body, as [`Matrix::as_bytes`](crate::Matrix::as_bytes) gives it.
    ///
    /// That is big-endian and has no padding, so it is not the memory of a Rust struct. For your own
    /// structs, use [`write_record`](Self::write_record).
    pub fn write_bytes(&mut self, body: &[u8]) -> Result<(), Error> {
        if body.is_empty() {
            return Ok(());
        }
        let definition = self.require_body_start()?;
        let len = definition.body_len();
        let count = definition.element_count();
        if body.len() as u64 != len {
            return Err(Error::ShapeMismatch {
                expected: vec![len],
                found: vec![body.len() as u64],
            });
        }
        self.out.write_all(body)?;
        self.walk = Walk::default();
        self.bits.position = len * 8;
        self.written += count;
        self.next_run()
    }

    /// Ends the file and gives the output back. Fails if values are missing.
    pub fn finish(self) -> Result<W, Error> {
        if self.written < self.expected {
            return Err(Error::Missing {
                expected: self.expected,
                found: self.written,
            });
        }
        Ok(self.out.finish()?)
    }

    pub(crate) fn require_body_start(&self) -> Result<&Definition, Error> {
        let definition = self.definition.as_ref().ok_or_else(|| self.surplus())?;
        if self.bits.position > 0 {
            Err(Error::Misaligned)
        } else {
            Ok(definition)
        }
    }

    fn surplus(&self) -> Error {
        Error::Surplus {
            expected: self.expected,
        }
    }

    fn drain(&mut self) -> Result<(), Error> {
        self.out.write_all(&self.bits.bytes)?;
        self.bits.bytes.clear();
        Ok(())
    }

    fn advance(&mut self, run: &Run, count: u64) -> Result<(), Error> {
        self.written += count;
        self.index += count;
        if self.index == run.axis.len {
            self.next_run()
        } else {
            Ok(())
        }
    }

    /// Moves to the next element, ending and beginning FORMs on the way.
    fn next_run(&mut self) -> Result<(), Error> {
        self.run = self.walk.next();
        self.index = 0;
        while self.run.is_none() {
            // Fill the last byte, and add the chunk's pad byte if its length is odd.
            self.bits.pad_to(self.bits.position.next_multiple_of(16));
            self.drain()?;
            self.definition = None;
            self.bits.position = 0;
            let Some(form) = self.forms.front_mut() else {
                break;
            };
            self.out.write_all(&form.start)?;
            self.definition = Some(form.definition.clone());
            self.walk = Walk::new(form.definition.clone(), 0);
            self.run = self.walk.next();
            form.repeats -= 1;
            if form.repeats == 0 {
                self.forms.pop_front();
            }
        }
        Ok(())
    }
}
