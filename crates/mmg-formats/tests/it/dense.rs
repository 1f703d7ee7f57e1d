use mmg_formats::repr::{Header, Writer};
use mmg_formats::{Element, Error, Repr};

use crate::{THREE, assert_fails, dense_file, file, for_each_type, written};

#[test]
fn every_value_type() {
    fn check<T: Element + From<u8>>(code: u8) {
        let data = [&vec![0; size_of::<T>()], THREE[usize::from(code)]].concat();
        let bytes = dense_file(code, [1, 1, 2], &data);
        let values = [0, 3].map(T::from);
        assert_eq!(
            Repr::parse(&bytes).unwrap().values::<T>().unwrap().to_vec(),
            values
        );
        assert_eq!(written(&Header::of::<T>([1, 1, 2]), &values), bytes);
    }
    for_each_type!(check);
}

#[test]
fn matrices_follow_each_other_row_by_row() {
    let bytes = dense_file(0, [2, 2, 3], &[1, 2, 3, 4, 5, 6, 0, 8, 0, 9, 0, 0]);
    let repr = Repr::parse(&bytes).unwrap();
    let firsts = repr
        .matrices()
        .map(|matrix| matrix.get::<u8>(1, 0).unwrap());
    assert_eq!(firsts.collect::<Vec<_>>(), [4, 9]);
    assert_eq!(repr.to_vec::<u8>().unwrap(), bytes[34..]);

    let matrix = repr.matrix(1).unwrap();
    assert_eq!((matrix.dims(), matrix.stored_len()), ([2, 3], 6));
    assert!(std::ptr::eq(
        matrix.values::<u8>().unwrap().as_bytes(),
        &bytes[40..]
    ));
    assert_eq!(matrix.to_vec::<u8>().unwrap(), bytes[40..]);
    assert_eq!(
        matrix.entries().unwrap().collect::<Vec<_>>(),
        [(0, 1, 8u8), (1, 0, 9)]
    );
    assert_fails!(repr.matrix(2), Error::OutOfBounds { .. });
    assert_fails!(matrix.get::<u8>(0, 3), Error::OutOfBounds { .. });
    assert_fails!(matrix.get::<u8>(2, 0), Error::OutOfBounds { .. });
}

#[test]
fn the_key_type_is_ignored() {
    let bytes = file(b"MMREPR", &[0, 200, 0], &[1; 3], &[7]);
    assert_eq!(
        Repr::parse(&bytes).unwrap().header(),
        &Header::of::<u8>([1; 3])
    );
}

#[test]
fn the_wrong_type_is_an_error_that_names_both() {
    let bytes = dense_file(4, [1; 3], THREE[4]);
    let repr = Repr::parse(&bytes).unwrap();
    let matrix = repr.matrix(0).unwrap();
    for error in [
        repr.to_vec::<u32>().unwrap_err(),
        matrix.get::<u32>(0, 0).unwrap_err(),
        matrix.entries::<u32>().unwrap_err(),
        Writer::new(Vec::new(), repr.header())
            .unwrap()
            .write(&[3u32])
            .unwrap_err(),
    ] {
        assert_eq!(error.to_string(), "the elements are float32, not uint32");
    }
}

#[test]
fn a_zero_dim_empties_any_others() {
    for dims in [
        [0, 1 << 31, 1 << 31],
        [u64::MAX, 0, u64::MAX],
        [u64::MAX, u64::MAX, 0],
    ] {
        let bytes = dense_file(5, dims, &[]);
        assert_eq!(written::<f64>(&Header::of::<f64>(dims), &[]), bytes);
        let repr = Repr::parse(&bytes).unwrap();
        repr.validate().unwrap();
        assert_eq!(repr.to_vec::<f64>().unwrap(), []);
        let last = repr.matrices().next_back();
        assert_eq!(
            last.map_or(0, |matrix| matrix.entries::<f64>().unwrap().count()),
            0
        );
    }
}

#[test]
fn entries_are_written_with_zeros_between() {
    let mut writer = Writer::new(Vec::new(), &Header::of::<u16>([2, 2, 2])).unwrap();
    writer.write_entries([(1, 0, 7u16), (0, 0, 5)]).unwrap();
    writer.write_entries([(1, 1, 9u16)]).unwrap();
    let data = [5, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9, 0];
    assert_eq!(writer.finish().unwrap(), dense_file(1, [2; 3], &data));
}
