use mmg_formats::ElementType::{self, F32, F64, U8, U16, U32, U64};
use mmg_formats::repr::{Header, Writer};
use mmg_formats::{Element, Error, Limits, Repr};
use rstest::rstest;

use crate::{THREE, assert_fails, for_each_type, repr_writer, sparse_file, written};

#[test]
fn every_key_type_with_every_value_type() {
    fn check<T: Element + From<u8>>(value_code: u8) {
        for (key_code, key_type) in (0..).zip([U8, U16, U32, U64, F32, F64]) {
            let codes = [key_code, value_code];
            let entry = codes.map(|code| THREE[usize::from(code)]).concat();
            let bytes = sparse_file(codes, [2, 2], &[1, 0, 1], &entry.repeat(2));
            let values = [0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 3].map(T::from);
            assert_eq!(Repr::parse(&bytes).unwrap().to_vec::<T>().unwrap(), values);
            let header = Header::of::<T>([3, 2, 2]).with_key_type(Some(key_type));
            assert_eq!(written(&header, &values), bytes);
        }
    }
    for_each_type!(check);
}

#[test]
fn keys_are_row_major_and_come_in_any_order() {
    let bytes = sparse_file([0, 0], [2, 3], &[1, 3], &[0, 10, 5, 50, 1, 0, 3, 30]);
    let entries = [(1, 2, 50u8), (0, 1, 0), (1, 0, 30)];
    let repr = Repr::parse(&bytes).unwrap();
    let matrix = repr.matrix(1).unwrap();
    assert_eq!(matrix.entries().unwrap().collect::<Vec<_>>(), entries);
    assert_eq!(matrix.to_vec::<u8>().unwrap(), [0, 0, 0, 30, 0, 50]);
    assert_eq!(
        [(1, 0), (1, 1)].map(|(i, j)| matrix.get::<u8>(i, j).unwrap()),
        [30, 0]
    );
    assert_eq!(matrix.stored_len(), 3);
    assert_fails!(matrix.values::<u8>(), Error::Sparse);
    assert_fails!(repr.values::<u8>(), Error::Sparse);

    let mut writer = Writer::with_sizes(Vec::new(), repr.header(), vec![1, 3]).unwrap();
    writer.write(&[10u8, 0, 0, 0, 0, 0]).unwrap();
    writer.write_entries(entries).unwrap();
    assert_eq!(writer.finish().unwrap(), bytes);
}

#[rstest]
#[case(0, &[6], "6")]
#[case(3, &[0xFF; 8], "18446744073709551615")]
#[case(4, &1.5f32.to_le_bytes(), "1.5")]
#[case(4, &f32::NAN.to_le_bytes(), "NaN")]
#[case(5, &(-1f64).to_le_bytes(), "-1.0")]
#[case(5, &f64::INFINITY.to_le_bytes(), "inf")]
#[case(5, &1e30f64.to_le_bytes(), "1e30")]
fn a_key_must_be_a_cell(#[case] code: u8, #[case] key: &[u8], #[case] shown: &str) {
    let data = [THREE[usize::from(code)], &[1], key, &[1]].concat();
    let bytes = sparse_file([code, 0], [2, 3], &[2], &data);
    let repr = Repr::parse(&bytes).unwrap();
    let offset = 43 + key.len();
    let expected = format!("the key at byte {offset} is {shown}, expected a whole number below 6");
    assert_eq!(repr.validate().unwrap_err().to_string(), expected);
    assert_eq!(repr.to_vec::<u8>().unwrap_err().to_string(), expected);
    assert_fails!(repr.matrix(0).unwrap().get::<u8>(1, 0), Error::Key { .. });
}

#[rstest]
fn a_key_comes_once_in_a_matrix(#[values([1, 2, 2], [2, 0, 2], [2, 3, 2])] keys: [u8; 3]) {
    let data = [2, 9, keys[0], 9, keys[1], 9, keys[2], 9];
    let bytes = sparse_file([0, 0], [2, 2], &[1, 3], &data);
    let repr = Repr::parse(&bytes).unwrap();
    assert_eq!(
        repr.matrix(0).unwrap().to_vec::<u8>().unwrap(),
        [0, 0, 9, 0]
    );
    assert_fails!(repr.validate(), Error::RepeatedKey { matrix: 1, key: 2 });
    assert_fails!(
        repr.matrix(1).unwrap().entries::<u8>(),
        Error::RepeatedKey { .. }
    );
}

#[test]
fn bad_entries_are_refused_with_nothing_written() {
    let mut writer = repr_writer(&Header::of::<u8>([1, 2, 2]).sparse());
    assert_fails!(
        writer.write_entries([(0, 0, 1u8), (0, 2, 1)]),
        Error::OutOfBounds { .. }
    );
    let repeated = [(1, 0, 1u8), (0, 0, 1), (1, 0, 2)];
    assert_fails!(
        writer.write_entries(repeated),
        Error::RepeatedKey { matrix: 0, key: 2 }
    );
    writer.write_entries([(0, 1, 7u8)]).unwrap();
    assert_eq!(
        writer.finish().unwrap().into_inner(),
        sparse_file([0, 0], [2, 2], &[1], &[1, 7])
    );
}

#[rstest]
#[case(U8, 255)]
#[case(U16, 65_535)]
#[case(U32, u32::MAX.into())]
#[case(F32, 1 << 24)]
#[case(F64, 1 << 53)]
fn a_key_must_fit_its_type(#[case] key_type: ElementType, #[case] last: u64) {
    let mut writer = repr_writer(&Header::of::<u8>([2, 1, 1 << 60]).with_key_type(Some(key_type)));
    writer.write_entries([(0, last, 1u8)]).unwrap();
    assert_fails!(
        writer.write_entries([(0, last + 1, 1u8)]),
        Error::KeyRange { .. }
    );
    assert!(writer.finish().is_err());
}

#[rstest]
#[case(256, U8)]
#[case(257, U16)]
#[case(1 << 16, U16)]
#[case(1 << 32, U32)]
#[case((1 << 32) + 1, U64)]
fn the_default_key_is_the_smallest_that_fits(#[case] cells: u64, #[case] key_type: ElementType) {
    assert_eq!(
        Header::of::<u8>([9, 1, cells]).sparse().key_type(),
        Some(key_type)
    );
}

#[test]
fn without_seek_the_sizes_must_be_given_and_kept() {
    let header = Header::of::<u8>([1, 1, 2]).sparse();
    assert_fails!(Writer::new(Vec::new(), &header), Error::SizesNeeded);
    assert_fails!(
        Writer::with_sizes(Vec::new(), &header, vec![]),
        Error::ShapeMismatch { .. }
    );
    let mut writer = Writer::with_sizes(Vec::new(), &header, vec![1]).unwrap();
    assert_fails!(
        writer.write(&[1u8, 1]),
        Error::SizeMismatch {
            matrix: 0,
            expected: 1,
            found: 2
        }
    );
    assert_fails!(writer.finish(), Error::Io(_));
}

#[test]
fn negative_zero_and_nan_are_entries() {
    let values = [0.0, -0.0, f32::NAN];
    let bytes = written(&Header::of::<f32>([1, 1, 3]).sparse(), &values);
    let matrix = Repr::parse(&bytes).unwrap().matrix(0).unwrap();
    assert_eq!(matrix.stored_len(), 2);
    let bits = matrix.to_vec().unwrap().into_iter().map(f32::to_bits);
    assert!(bits.eq(values.map(f32::to_bits)));
}

#[test]
fn matrices_without_cells_still_have_sizes() {
    let header = Header::of::<u8>([2, 3, 0]).sparse();
    let bytes = sparse_file([0, 0], [3, 0], &[0, 0], &[]);
    assert_eq!(written::<u8>(&header, &[]), bytes);
    let announced = |sizes| Writer::with_sizes(Vec::new(), &header, sizes)?.finish();
    assert_eq!(announced(vec![0, 0]).unwrap(), bytes);
    assert_fails!(announced(vec![0, 1]), Error::SizeMismatch { matrix: 1, .. });
    assert_eq!(Repr::parse(&bytes).unwrap().to_vec::<u8>().unwrap(), []);
}

#[test]
fn expansion_is_limited_but_entries_are_not() {
    let bytes = sparse_file([0, 0], [1 << 20, 1 << 20], &[1], &[5, 7]);
    let repr = Repr::parse(&bytes).unwrap();
    assert_fails!(repr.to_vec::<u8>(), Error::Limit(_));
    assert_fails!(repr.matrix(0).unwrap().to_vec::<u8>(), Error::Limit(_));
    assert_eq!(repr.matrix(0).unwrap().get::<u8>(0, 5).unwrap(), 7);

    let bytes = sparse_file([0, 1], [2, 2], &[0, 0], &[]);
    let expand = |max| Repr::parse_with(&bytes, Limits::default().with_max_bytes(max))?.to_vec();
    assert_eq!(expand(16).ok(), Some(vec![0u16; 8]));
    assert_fails!(expand(15), Error::Limit(_));
}
