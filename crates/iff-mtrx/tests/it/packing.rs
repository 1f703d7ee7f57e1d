use iff_mtrx::{ArrayDefinition, Definition, ElementType, Matrix, StructureDefinition, Value};
use rstest::rstest;

use crate::support::*;

const U2: ElementType = ElementType::unsigned::<2>();
const U3: ElementType = ElementType::unsigned::<3>();
const U4: ElementType = ElementType::unsigned::<4>();

fn pack(items: u32) -> Vec<u8> {
    count("PACK", items)
}

fn packed_by(pack: u32) -> StructureDefinition {
    StructureDefinition::new().with_pack(pack)
}

#[rstest]
#[case::unpacked(ArrayDefinition::new(3, U3), arry(3, &[uint(3)]), &[1, 2, 7], &[0x20, 0x40, 0xE0])]
#[case::pack_8(
    ArrayDefinition::new(3, U3).packed(),
    arry(3, &[pack(8), uint(3)]),
    &[1, 2, 7],
    &[0x2B, 0x80]
)]
#[case::pack_2(
    ArrayDefinition::new(3, U3).with_pack(2),
    arry(3, &[pack(2), uint(3)]),
    &[1, 2, 7],
    &[0x28, 0xE0]
)]
#[case::pack_0_aligns(
    packed_by(3).with_field(U4).with_field(U2).with_pack(0).with_field(ElementType::of::<u8>()),
    stru(3, &[pack(3), uint(4), uint(2), pack(0), uint(8)]),
    &[10, 3, 255],
    &[0xAC, 0xFF]
)]
#[case::a_new_pack_counts_anew_without_aligning(
    packed_by(2).with_field(U2).with_pack(2).with_field(U2).with_field(U2).with_field(U2),
    stru(4, &[pack(2), uint(2), pack(2), uint(2), uint(2), uint(2)]),
    &[1, 2, 3, 1],
    &[0b0110_1100, 0b0100_0000]
)]
#[case::a_nested_array_aligns_and_inherits_no_pack(
    packed_by(9).with_field(U2).with_field(ArrayDefinition::new(2, U2)).with_field(U2),
    stru(3, &[pack(9), uint(2), arry(2, &[uint(2)]), uint(2)]),
    &[1, 2, 3, 1],
    &[0x40, 0x80, 0xC0, 0x40]
)]
#[case::each_row_ends_on_a_byte(
    ArrayDefinition::new(2, ArrayDefinition::new(3, U4).packed()),
    arry(2, &[arry(3, &[pack(2), uint(4)])]),
    &[1, 2, 3, 4, 5, 6],
    &[0x12, 0x30, 0x45, 0x60]
)]
fn layouts(
    #[case] definition: impl Into<Definition>,
    #[case] chunks: Vec<u8>,
    #[case] values: &[u8],
    #[case] body: &[u8],
) {
    let (definition, bytes) = (definition.into(), form(chunks, body));
    let matrix = Matrix::parse(&bytes).unwrap();
    assert_eq!(matrix.definition(), &definition);
    assert_eq!(
        values_of(&matrix),
        Vec::from_iter(values.iter().copied().map(Value::from))
    );
    assert_eq!(write(definition, values).unwrap(), bytes);
}

#[test]
fn the_writer_normalises() {
    let array = ArrayDefinition::new(2, ElementType::unsigned::<12>()).with_pack(100);
    let bytes = form(arry(2, &[pack(2), uint(12)]), &[0xAB, 0xC1, 0x23]);
    assert_eq!(write(array, &[0xABC, 0x123]).unwrap(), bytes);
    let array = ArrayDefinition::new(1, U3).with_pack(24);
    assert_eq!(
        write(array, &[7]).unwrap(),
        form(arry(1, &[pack(8), uint(3)]), &[0xE0])
    );
}

#[test]
fn pack_0_in_an_array_is_pack_1() {
    let bytes = form(arry(2, &[pack(0), uint(3)]), &[0x20, 0x40]);
    assert_eq!(
        Matrix::parse(&bytes).unwrap().to_vec::<u8>().unwrap(),
        [1, 2]
    );
}
