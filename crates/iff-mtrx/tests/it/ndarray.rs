use iff_mtrx::{Error, Header, Matrix, Writer};
use ndarray::array;

use crate::support::*;

#[test]
fn nested_arrays_come_outermost_first() {
    let bytes = form(
        arry(2, &[arry(3, &[count("PACK", 2), uint(4)])]),
        &[0x12, 0x30, 0x45, 0x60],
    );
    let array = Matrix::parse(&bytes).unwrap().to_ndarray::<u8>().unwrap();
    assert_eq!(array, array![[1, 2, 3], [4, 5, 6]].into_dyn());
}

#[test]
fn any_memory_layout_is_written_row_by_row() {
    let (rows, columns) = (
        array![[1u8, 2, 3], [4, 5, 6]],
        array![[1u8, 4], [2, 5], [3, 6]],
    );
    for view in [rows.view(), columns.t()] {
        let mut writer = Writer::new(Vec::new(), &Header::of::<u8>(&[2, 3])).unwrap();
        assert_fails!(writer.write_ndarray(&columns), Error::ShapeMismatch { .. });
        writer.write_ndarray(&view).unwrap();
        let expected = form(arry(2, &[arry(3, &[uint(8)])]), &[1, 2, 3, 4, 5, 6]);
        assert_eq!(writer.finish().unwrap(), expected);
    }
}
