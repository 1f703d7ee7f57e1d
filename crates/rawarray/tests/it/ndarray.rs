use ndarray::{Array1, Array3, ShapeBuilder, array, s};
use rawarray::{Array, ByteOrder, Codec, Error, Header, RawArray, Writer};

use crate::{assert_fails, file, shifted, written};

#[test]
fn a_view_has_the_files_shape_and_strides() {
    let header = Header::of::<u16>(&[2, 3]).with_byte_order(ByteOrder::NATIVE);
    let bytes = written(&header, &[1u16, 2, 3, 4, 5, 6]);
    let expected = array![[1u16, 3, 5], [2, 4, 6]].into_dyn();

    let aligned = shifted(&bytes, 0);
    let view = Array::parse(&aligned)
        .unwrap()
        .as_ndarray::<u16>()
        .unwrap()
        .unwrap();
    assert_eq!(view, expected);
    assert_eq!(
        (view.strides(), view.as_ptr().cast()),
        (&[1, 2][..], aligned[64..].as_ptr())
    );

    let odd = shifted(&bytes, 1);
    let array = Array::parse(&odd[1..]).unwrap();
    assert_eq!(array.as_ndarray::<u16>().unwrap(), None);
    assert_eq!(array.to_ndarray::<u16>().unwrap(), expected);
}

#[test]
fn scalars_and_empty_arrays_keep_their_shape() {
    let shape = |size, dims: &[u64]| {
        let bytes = file([0, 2, 1, size], dims, &[7]);
        let array = Array::parse(&bytes)?;
        assert_eq!(
            array.as_ndarray::<u8>().is_ok(),
            array.to_ndarray::<u8>().is_ok()
        );
        array.to_ndarray::<u8>().map(|array| array.shape().to_vec())
    };
    assert_eq!(shape(1, &[]).unwrap(), []);
    assert_eq!(shape(0, &[3, 0]).unwrap(), [3, 0]);
    assert_fails!(shape(0, &[1 << 40, 1 << 40, 0]), Error::TooLarge { .. });
}

#[test]
fn any_layout_keeps_each_element_at_its_index() {
    let value = |(i, j, k): (usize, usize, usize)| (i * 10_000 + j * 100 + k) as u32;
    let c_order = Array3::from_shape_fn((30, 31, 32), value);
    let f_order = Array3::from_shape_fn((30, 31, 32).f(), value);
    for view in [
        c_order.view(),
        f_order.view(),
        c_order.slice(s![..;-1, 1..;2, ..]),
    ] {
        let dims: Vec<u64> = view.shape().iter().map(|&dim| dim as u64).collect();
        let header = Header::of::<u32>(&dims).with_codec(Codec::Leb128);
        let mut writer = Writer::new(Vec::new(), &header).unwrap();
        writer.write_ndarray(&view).unwrap();
        let bytes = writer.finish().unwrap();
        assert_eq!(
            Array::parse(&bytes).unwrap().to_ndarray::<u32>().unwrap(),
            view.into_dyn()
        );
    }
}

#[test]
fn slabs_are_written_one_by_one() {
    let mut writer = Writer::new(Vec::new(), &Header::of::<u8>(&[2, 2, 2])).unwrap();
    assert_fails!(
        writer.write_ndarray(&array![[1u8, 2, 3, 4]]),
        Error::ShapeMismatch { .. }
    );
    writer.write_ndarray(&array![[1u8, 3], [2, 4]]).unwrap();
    writer.write_ndarray(&array![[5u8, 7], [6, 8]]).unwrap();
    assert_eq!(
        writer.finish().unwrap(),
        file([0, 2, 1, 8], &[2; 3], &[1, 2, 3, 4, 5, 6, 7, 8])
    );
}

#[test]
fn an_owned_array_keeps_the_shape() {
    let owned = RawArray::from(array![[1u8, 3, 5], [2, 4, 6]].into_dyn());
    assert_eq!(owned.dims(), [2, 3]);
    assert_eq!(Array1::from(owned), array![1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_slab_cannot_follow_a_part_of_one() {
    let mut writer = Writer::new(Vec::new(), &Header::of::<u8>(&[2, 2])).unwrap();
    writer.write(&[1u8]).unwrap();
    assert!(matches!(
        writer.write_ndarray(&array![2u8, 3]),
        Err(Error::Misaligned)
    ));
}

#[test]
fn metadata_is_saved_after_the_elements() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a.ra");
    rawarray::save_ndarray_with_metadata(&path, &array![[1u8, 2], [3, 4]], b"TE=30ms").unwrap();
    assert_eq!(
        &std::fs::read(path).unwrap()[64..],
        b"\x01\x03\x02\x04TE=30ms"
    );
}
