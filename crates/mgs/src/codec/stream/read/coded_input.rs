//! The numbers of records, from the five range-coded streams of one chunk.

use super::input::{Input, Item, RecordInput};
use crate::codec::range::{BitDecoder, EMPTY_STREAM, Flaw, NumberDecoder};
use crate::codec::stream::fault::Fault;
use crate::codec::stream::record::{CopyCode, Distance, Start, StartCode};
use crate::codec::stream::sections::{Role, Sections};

#[derive(Clone)]
pub(super) struct CodedInput<'a> {
    chunk: u64,
    commands: NumberDecoder<'a>,
    distances: NumberDecoder<'a>,
    copies: BitDecoder<'a>,
    flags: BitDecoder<'a>,
    ids: NumberDecoder<'a>,
    /// How many ids the copies have left out, since this was last reset.
    pub(super) skipped: u64,
}

/// Reads a number of a body.
#[inline(always)]
pub(crate) fn body_number(ids: &mut NumberDecoder<'_>) -> Result<u64, Fault> {
    match ids.read() {
        number @ 1..0x4000_0000_0000_0000 => Ok(number),
        _ => Err(Fault::CodedNumber),
    }
}

impl<'a> CodedInput<'a> {
    /// The input of no chunk, which a walk has before its first.
    pub(super) fn empty() -> Self {
        Self::of_pieces(0, [&EMPTY_STREAM; Role::COUNT])
    }

    pub(super) fn new(sections: &Sections<'a>, chunk: u64) -> Result<Self, Fault> {
        let mut pieces = [&[][..]; Role::COUNT];
        for role in Role::IN_TABLES {
            pieces[role as usize] = sections.get(role).piece(chunk)?;
        }
        Ok(Self::of_pieces(chunk, pieces))
    }

    fn of_pieces(chunk: u64, pieces: [&'a [u8]; Role::COUNT]) -> Self {
        Self {
            chunk,
            skipped: 0,
            commands: NumberDecoder::new(pieces[Role::Commands as usize]),
            distances: NumberDecoder::new(pieces[Role::Distances as usize]),
            copies: BitDecoder::new(pieces[Role::Copies as usize]),
            flags: BitDecoder::new(pieces[Role::Flags as usize]),
            ids: NumberDecoder::new(pieces[Role::Ids as usize]),
        }
    }

    /// Each stream's flaw so far, in the order of their sections.
    #[inline(always)]
    fn flaws(&self) -> [Option<Flaw>; Role::COUNT] {
        [
            self.distances.flaw(),
            self.copies.flaw(),
            self.commands.flaw(),
            self.flags.flaw(),
            self.ids.flaw(),
        ]
    }

    /// A flaw in any stream explains any other fault.
    #[inline(always)]
    pub(super) fn check<T>(&self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        match self.flaws().into_iter().flatten().next() {
            Some(flaw) => Err(Fault::Coder(flaw)),
            None => outcome,
        }
    }

    /// Fails unless every stream ends here.
    pub(super) fn require_end(&mut self) -> Result<(), Fault> {
        self.distances.finish();
        self.copies.finish();
        self.commands.finish();
        self.flags.finish();
        self.ids.finish();
        self.check(Ok(()))
    }

    /// Where in the file the first stream with a flaw has got to, or else the ids have.
    pub(super) fn file_offset(&self, sections: &Sections<'_>) -> u64 {
        let (role, bytes_left) = match self.flaws().iter().position(Option::is_some) {
            Some(0) => (Role::Distances, self.distances.bytes_left()),
            Some(1) => (Role::Copies, self.copies.bytes_left()),
            Some(2) => (Role::Commands, self.commands.bytes_left()),
            Some(3) => (Role::Flags, self.flags.bytes_left()),
            _ => (Role::Ids, self.ids.bytes_left()),
        };
        sections.get(role).end_of(self.chunk) - bytes_left as u64
    }
}

impl Input for CodedInput<'_> {
    #[inline(always)]
    fn is_range_coded(&self) -> bool {
        true
    }

    #[inline(always)]
    fn number(&mut self) -> Result<u64, Fault> {
        body_number(&mut self.ids)
    }

    #[inline]
    fn flag(&mut self) -> bool {
        self.flags.read()
    }

    #[inline]
    fn copy<I: Item>(&mut self, _: CopyCode, source: &[I], out: &mut Vec<I>) -> Result<(), Fault> {
        let len = out.len();
        self.copies.select(source, out);
        self.skipped += (source.len() + len - out.len()) as u64;
        Ok(())
    }

    #[inline]
    fn start_body(&mut self) {
        self.ids.restart();
    }
}

impl RecordInput for CodedInput<'_> {
    #[inline]
    fn start(&mut self, code: StartCode) -> Result<Start, Fault> {
        code.of_command(self.commands.read()).ok_or(Fault::Command)
    }

    #[inline]
    fn distance(&mut self, _: Distance) -> Result<u64, Fault> {
        Ok(self.distances.read())
    }
}
