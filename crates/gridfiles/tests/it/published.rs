//! Our `rawarray` beside the published 0.1.4: one program, compiled against each.
//!
//! 0.1.4 reads and writes the machine's own byte order, so it is right only on little-endian ones.
#![cfg(target_endian = "little")]

use std::fs;

/// Uses all of the published API, and returns everything that it sees and writes.
#[cfg(feature = "ndarray")]
macro_rules! program {
    ($($krate:ident)::+, $folder:expr) => {{
        use $($krate)::+::{RawArray, RawArrayFile, RawArrayType};

        #[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(C)]
        struct Pair(u32, f32);
        impl std::fmt::Display for Pair {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{self:?}")
            }
        }
        impl RawArrayType for Pair {}

        fn observe<T: RawArrayType + bytemuck::Pod + PartialEq>(values: Vec<T>, path: std::path::PathBuf) -> (String, Vec<u8>) {
            let array: RawArray<T> = values.clone().into();
            array.write(&path).unwrap();
            let mut read = RawArray::<T>::read(&path).unwrap();
            assert!(read == array.clone() && read.clone_with_data(values.clone()) == array);
            let sizes: [u64; 6] = [read.flags(), read.eltype(), read.elbyte(), read.size(), read.ndims(), T::ra_type_code()];
            let parts: (Vec<u64>, Vec<T>, &Vec<u64>, &Vec<T>) = (read.dims(), read.data(), read.dims_as_ref(), read.data_as_ref());
            let mut file = RawArrayFile::valid_open(&path).unwrap();
            file.seek(8).unwrap();
            file.seek(8).unwrap();
            let words = [file.u64().unwrap(), file.u64_at(40).unwrap(), file.u64().unwrap()];
            let mut seen = format!("{read} {read:?} {sizes:?} {parts:?} {words:?} {} {:?}", RawArray::<T>::new(), RawArray::<T>::default());
            read.reshape(vec![values.len() as u64]);
            seen += &format!("{:?} {:?}", Vec::<T>::from(read.clone()), ndarray::Array1::<T>::from(read));
            seen += &RawArray::from(ndarray::Array1::from(values).into_dyn()).to_string();
            (seen, fs::read(path).unwrap())
        }

        let path = || $folder.join("array.ra");
        #[allow(unused_mut, reason = "the features add to it")]
        let mut seen = vec![
            observe(vec![1i8, -2], path()),
            observe(vec![1i16, -2], path()),
            observe(vec![1i32, -2], path()),
            observe(vec![1i64, -2], path()),
            observe(vec![1i128, i128::MIN], path()),
            observe(vec![1u8, 2, 3], path()),
            observe(vec![1u16, 2], path()),
            observe(vec![1u32, 2], path()),
            observe(vec![1u64, 2], path()),
            observe(vec![1u128, u128::MAX], path()),
            observe(vec![1.5f32, -0.0], path()),
            observe(vec![1e-300f64, 2.0], path()),
            observe(vec![Pair(1, 2.0), Pair(3, 4.0)], path()),
        ];
        #[cfg(feature = "half")]
        seen.extend([observe(vec![half::f16::ONE], path()), observe(vec![half::bf16::ONE], path())]);
        #[cfg(feature = "num-complex")]
        seen.extend([observe(vec![num_complex::c32(1.0, 2.0)], path()), observe(vec![num_complex::c64(1.0, 2.0)], path())]);
        seen
    }};
}

#[test]
#[cfg(feature = "ndarray")]
fn one_program_sees_and_writes_the_same_with_either_crate() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        program!(gridfiles::rawarray, folder.path()),
        program!(published, folder.path())
    );
}

#[test]
fn each_reads_what_the_other_wrote() {
    use gridfiles::rawarray as ours;
    let folder = tempfile::tempdir().unwrap();
    let (path, values) = (
        folder.path().join("array.ra"),
        vec![1.0f32, 2.0, 3.0, 4.0, 5.0, 6.0],
    );

    ours::save(&path, &ours::Header::of::<f32>(&[2, 3]), &values).unwrap();
    let theirs = published::RawArray::<f32>::read(&path).unwrap();
    assert_eq!((theirs.dims(), theirs.data()), (vec![2, 3], values.clone()));

    fs::remove_file(&path).unwrap();
    theirs.write(&path).unwrap();
    let read = ours::RawArray::<f32>::read(&path).unwrap();
    assert_eq!((read.dims(), read.data()), (vec![2, 3], values));

    published::RawArray::<f32>::new().write(&path).unwrap();
    assert_eq!(
        ours::RawArray::<f32>::read(&path).unwrap(),
        ours::RawArray::new()
    );
}
