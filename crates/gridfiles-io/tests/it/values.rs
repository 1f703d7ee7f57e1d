use std::borrow::Cow;

use gridfiles_io::ByteOrder::{self, Big, Little};
use gridfiles_io::Values;
use proptest::prelude::*;

#[test]
fn numbers_and_pairs_follow_their_byte_order() {
    let bytes = [1, 2, 3, 4, 5];
    assert_eq!(Values::<u32>::new(&bytes, Little).to_vec(), [0x0403_0201]);
    assert_eq!(Values::<u32>::new(&bytes, Big).to_vec(), [0x0102_0304]);
    for (order, pair) in [(Little, [0x0201, 0x0403]), (Big, [0x0102, 0x0304])] {
        let pairs = Values::<[u16; 2]>::new_pairs(&bytes, order);
        assert_eq!(pairs.get(0), Some(pair));
        assert_eq!(pairs.to_vec(), [pair]);
        assert_eq!(
            pairs.iter().fold(0, |sum, [a, b]| sum + a + 2 * b),
            pair[0] + 2 * pair[1]
        );
    }
}

#[test]
fn only_aligned_native_values_are_lent() {
    let words = [1u32, 2, 3];
    let bytes: &[u8] = bytemuck::cast_slice(&words);
    let foreign = if ByteOrder::NATIVE == Little {
        Big
    } else {
        Little
    };
    let native = Values::<u32>::new(bytes, ByteOrder::NATIVE);
    assert!(matches!(native.to_cow(), Cow::Borrowed(slice) if std::ptr::eq(slice, &words[..])));
    assert_eq!(
        Values::<u32>::new(&bytes[1..], ByteOrder::NATIVE).as_slice(),
        None
    );
    assert_eq!(Values::<u32>::new(bytes, foreign).as_slice(), None);
    assert_eq!(
        *Values::<u32>::new(bytes, foreign).to_cow(),
        words.map(u32::swap_bytes)
    );
    assert_eq!(Values::<u8>::new(bytes, foreign).as_slice(), Some(bytes));
    assert_eq!(
        Values::<u32>::new(&bytes[1..3], foreign).as_slice(),
        Some(&[][..])
    );
}

#[test]
fn what_lies_outside_is_none() {
    let values = Values::<u16>::new(&[0, 1, 0, 2, 0, 3, 9], Big);
    assert_eq!((values.len(), values.as_bytes().len()), (3, 6));
    assert_eq!(
        [values.get(2), values.get(3), values.get(usize::MAX)],
        [Some(3), None, None]
    );
    assert_eq!(format!("{:?}", values.slice(1..3)), "Some([2, 3])");
    assert!(values.slice(3..3).unwrap().is_empty());
    assert!(values.slice(1..4).is_none() && values.slice(0..usize::MAX).is_none());
}

#[test]
fn the_iterator_goes_from_both_ends() {
    let mut values = Values::<u16>::new(&[1, 0, 2, 0, 3, 0, 4, 0], Little).iter();
    assert_eq!(
        (values.nth(1), values.next_back(), values.len()),
        (Some(2), Some(4), 1)
    );
    assert_eq!(
        (values.nth(usize::MAX), values.next(), values.next_back()),
        (None, None, None)
    );
}

proptest! {
    #[test]
    fn every_way_of_reading_agrees_at_every_alignment(numbers: Vec<u64>, is_big: bool) {
        let order = if is_big { Big } else { Little };
        let encode = if is_big { u64::to_be_bytes } else { u64::to_le_bytes };
        for shift in 0..8 {
            let mut bytes = vec![0; shift];
            bytes.extend(numbers.iter().copied().flat_map(encode));
            let values = Values::<u64>::new(&bytes[shift..], order);
            let mut folded = Vec::new();
            values.iter().for_each(|value| folded.push(value));
            prop_assert_eq!(&folded, &numbers);
            prop_assert_eq!(&values.to_vec(), &numbers);
            prop_assert_eq!(&*values.to_cow(), &numbers[..]);
            prop_assert!(values.iter().rev().eq(numbers.iter().rev().copied()));
        }
    }
}
