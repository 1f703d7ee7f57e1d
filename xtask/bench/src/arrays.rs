//! Reading, writing, decoding and summing arrays, beside the published `rawarray` crate, liblz4
//! and a native slice.

use std::fs::{self, File};
use std::hint::black_box;
use std::path::PathBuf;

use gridfiles::mmg_formats::repr;
use gridfiles::rawarray::{self, Array, Codec, Header, RawArray, Writer};
use gridfiles::{ByteOrder, FileBytes, Values, iff_mtrx};

use crate::measure::{Row, Table, map};
use crate::{Args, Result, random};

/// 256 MiB of `u32`.
const LEN: usize = 64 << 20;
const PUBLISHED: &str = "`rawarray` 0.1.4";

fn values() -> Vec<u32> {
    std::iter::repeat_with(random())
        .map(|word| word as u32)
        .take(LEN)
        .collect()
}

fn sum(values: impl IntoIterator<Item = u32>) -> u32 {
    values.into_iter().fold(0, u32::wrapping_add)
}

/// Removes a file when dropped, which is not timed, so that each run writes a new one.
struct Written(PathBuf);

impl Drop for Written {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

pub(crate) fn files(args: &Args, table: &mut Table) -> Result {
    let values = values();
    let header = Header::of::<u32>(&[LEN as u64]);
    let path = args.folder.join("values.ra");
    rawarray::save(&path, &header, &values)?;
    let read = || published::RawArray::<u32>::read(&path);

    let row = Row {
        work: "map and sum a 256 MiB `.ra`",
        peer: "summing a slice in memory",
        target: 0.8,
    };
    table.compare(
        row,
        || Ok(sum(Array::parse(&map(&path)?)?.values()?)),
        || Ok(sum(black_box(&values).iter().copied())),
    )?;

    let row = Row {
        work: "read it into owned memory",
        peer: PUBLISHED,
        target: 4.0,
    };
    table.compare(
        row,
        || Ok(Vec::from(RawArray::<u32>::read(&path)?)),
        || Ok(Vec::from(read()?)),
    )?;

    let theirs = read()?;
    let ours_path = args.folder.join("ours.ra");
    let peer_path = args.folder.join("peer.ra");
    let ours = || {
        let mut writer = Writer::new(File::create(&ours_path)?, &header)?;
        writer.write(theirs.data_as_ref())?;
        writer.finish()?;
        Ok(Written(ours_path.clone()))
    };
    let peer = || {
        Ok(theirs
            .write(&peer_path)
            .map(|()| Written(peer_path.clone()))?)
    };
    let row = Row {
        work: "write it, both without sync",
        peer: PUBLISHED,
        target: 1.0,
    };
    table.compare_by(row, ours, peer, |ours, peer| {
        Ok(fs::read(&ours.0)? == fs::read(&peer.0)?)
    })
}

pub(crate) fn lz4(_: &Args, table: &mut Table) -> Result {
    // Like a scan: a smooth signal with a little noise, between stretches of background.
    let mut noise = random();
    let voxel = |index: usize| {
        if index % 512 < 200 {
            0
        } else {
            (index / 64 % 1000) as u16 + u16::from(noise().is_multiple_of(8))
        }
    };
    let bytes: Vec<u8> = (0..LEN).map(voxel).flat_map(u16::to_le_bytes).collect();
    let block = lz4::block::compress(&bytes, None, false)?;
    let header = [
        u64::from_le_bytes(*b"rawarray"),
        2,
        2,
        1,
        block.len() as u64,
        1,
        bytes.len() as u64,
    ];
    let file = [header.map(u64::to_le_bytes).as_flattened(), &block].concat();
    assert_eq!(Array::parse(&file)?.codec(), Codec::Lz4);

    let row = Row {
        work: "decode a 128 MiB LZ4 `.ra`",
        peer: "liblz4 (the `lz4` crate)",
        target: 0.9,
    };
    table.compare(
        row,
        || Ok(Array::parse(&file)?.to_vec::<u8>()?),
        || Ok(lz4::block::decompress(&block, Some(bytes.len() as i32))?),
    )
}

pub(crate) fn sums(args: &Args, table: &mut Table) -> Result {
    let values = values();
    let path = args.folder.join("values");
    // The peer's slice is read as the files are, so that both lie in the same kind of pages.
    fs::write(&path, bytemuck::cast_slice(&values))?;
    let native = FileBytes::read(&path)?;
    let mut compare = |work: &str, view: fn(&[u8]) -> Result<Values<'_, u32>>| {
        let bytes = FileBytes::read(&path)?;
        let row = Row {
            work,
            peer: "summing an aligned native slice",
            target: 0.8,
        };
        table.compare(
            row,
            || Ok(sum(view(black_box(&bytes))?)),
            || {
                Ok(sum(bytemuck::cast_slice(black_box(&native[..]))
                    .iter()
                    .copied()))
            },
        )
    };
    repr::save(&path, &repr::Header::of::<u32>([1, 1, LEN as u64]), &values)?;
    compare("sum an unaligned `.mm-repr`", |bytes| {
        Ok(repr::Repr::parse(bytes)?.values()?)
    })?;
    let big_endian = Header::of::<u32>(&[LEN as u64]).with_byte_order(ByteOrder::Big);
    rawarray::save(&path, &big_endian, &values)?;
    compare("sum a big-endian `.ra`", |bytes| {
        Ok(Array::parse(bytes)?.values()?)
    })?;
    iff_mtrx::save(&path, &iff_mtrx::Header::of::<u32>(&[LEN as u32]), &values)?;
    compare("sum a `.mtrx`", |bytes| {
        Ok(iff_mtrx::Matrix::parse(bytes)?.values()?)
    })
}
