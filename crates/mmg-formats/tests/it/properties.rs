use mmg_formats::ElementType::{F32, F64, U8, U16, U32, U64};
use mmg_formats::{Dist, Repr, dist, repr};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::repr_writer;

fn at_every_alignment(bytes: &[u8], check: impl Fn(&[u8])) {
    for shift in 0..8 {
        let padded = [&vec![0; shift], bytes].concat();
        check(&padded[shift..]);
    }
}

fn matrices() -> impl Strategy<Value = ([u64; 3], Vec<u64>)> {
    [0..5u64, 0..7, 0..7].prop_flat_map(|dims| {
        let len = dims.iter().product::<u64>() as usize;
        (Just(dims), vec(prop_oneof![Just(0), any::<u64>()], len))
    })
}

proptest! {
    #[test]
    fn matrices_read_back_at_every_alignment(
        (dims, values) in matrices(),
        key_type in prop::option::of(select(&[U8, U16, U32, U64, F32, F64])),
        step in 1..40usize,
    ) {
        let header = repr::Header::of::<u64>(dims).with_key_type(key_type);
        let mut writer = repr_writer(&header);
        for part in values.chunks(step) {
            writer.write(part)?;
        }
        at_every_alignment(writer.finish()?.get_ref(), |bytes| {
            let repr = Repr::parse(bytes).unwrap();
            assert_eq!(repr.header(), &header);
            assert_eq!(repr.to_vec::<u64>().unwrap(), values);
        });
    }

    #[test]
    fn entries_turn_dense_to_sparse_and_back((dims, values) in matrices()) {
        let header = repr::Header::of::<u64>(dims);
        let convert = |bytes: &[u8], header: &repr::Header| {
            let mut writer = repr_writer(header);
            for matrix in Repr::parse(bytes)?.matrices() {
                writer.write_entries(matrix.entries::<u64>()?)?;
            }
            writer.finish().map(|out| out.into_inner())
        };
        let dense = crate::written(&header, &values);
        let sparse = convert(&dense, &header.clone().sparse())?;
        prop_assert_eq!(convert(&sparse, &header)?, dense);
    }

    #[test]
    fn distances_read_back_at_every_alignment(
        (size, values) in (1..20usize).prop_flat_map(|n| (Just(n as u64), vec(any::<f64>(), n * (n - 1) / 2))),
    ) {
        let mut writer = dist::Writer::new(Vec::new(), &dist::Header::of::<f64>(size))?;
        writer.write(&values)?;
        at_every_alignment(&writer.finish()?, |bytes| {
            let dist = Dist::parse(bytes).unwrap();
            assert_eq!(dist.values::<f64>().unwrap().to_vec(), values);
            let rows: Vec<f64> = (0..size).flat_map(|row| dist.row(row).unwrap()).collect();
            assert_eq!(dist.to_square::<f64>().unwrap(), rows);
        });
    }
}
