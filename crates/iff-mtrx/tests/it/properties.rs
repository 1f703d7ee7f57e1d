//! Random definitions and values, against a model that lays them out a bit at a time.

use iff_mtrx::{
    ArrayDefinition, Definition, Element, ElementKind, ElementType, Grid, Matrix,
    StructureDefinition, Value,
};
use proptest::prelude::*;

use crate::support::*;

#[derive(Clone, Debug)]
enum Shape {
    Element(ElementType),
    Array {
        len: u32,
        pack: u32,
        item: Box<Self>,
    },
    Structure(Vec<(Option<u32>, Self)>),
}

impl Shape {
    fn definition(&self) -> Definition {
        match self {
            Self::Element(element_type) => (*element_type).into(),
            Self::Array { len, pack, item } => ArrayDefinition::new(*len, item.definition())
                .with_pack(*pack)
                .into(),
            Self::Structure(fields) => {
                let add = |structure, (pack, field): &(Option<u32>, Self)| {
                    let packed = pack
                        .iter()
                        .copied()
                        .fold(structure, StructureDefinition::with_pack);
                    packed.with_field(field.definition())
                };
                fields.iter().fold(StructureDefinition::new(), add).into()
            }
        }
    }
}

fn element_types() -> impl Strategy<Value = ElementType> {
    use ElementKind::*;
    let sized = |kind, unit: u16, units: std::ops::RangeInclusive<u16>| {
        units.prop_map(move |count| ElementType::new(kind, unit * count).unwrap())
    };
    prop_oneof![
        sized(Unsigned, 1, 1..=64),
        sized(Signed, 1, 1..=64),
        sized(Unsigned, 8, 1..=8),
        sized(Single, 1, 16..=32),
        sized(Double, 1, 20..=64),
        Just(ElementType::FFP),
        sized(Text0, 8, 2..=12),
        sized(CText, 8, 2..=12),
        sized(FText, 8, 2..=12),
        sized(NibbleBcd, 4, 1..=19),
        sized(CharacterBcd, 8, 1..=19),
        (1..200u16).prop_map(|bits| ElementType::from_codes(77, 1, bits).unwrap()),
    ]
}

fn shapes() -> impl Strategy<Value = Shape> {
    element_types()
        .prop_map(Shape::Element)
        .prop_recursive(4, 24, 4, |inner| {
            let array = |(len, pack, item)| Shape::Array {
                len,
                pack,
                item: Box::new(item),
            };
            prop_oneof![
                (0..12u32, 0..10u32, inner.clone()).prop_map(array),
                prop::collection::vec((prop::option::of(0..5u32), inner), 0..5)
                    .prop_map(Shape::Structure),
            ]
        })
}

#[derive(Default)]
struct Model {
    random: u64,
    bits: String,
    paths: Vec<Vec<u64>>,
    values: Vec<Value>,
}

impl Model {
    fn add(&mut self, shape: &Shape, path: &[u64]) {
        let items: Vec<(Option<u32>, &Shape)> = match shape {
            Shape::Element(element_type) => return self.add_element(*element_type, path),
            Shape::Array { len, pack, item } => (0..*len)
                .map(|index| ((index == 0).then_some(*pack), &**item))
                .collect(),
            Shape::Structure(fields) => fields.iter().map(|(pack, field)| (*pack, field)).collect(),
        };
        self.align();
        let (mut pack, mut packed) = (1, 0);
        for (index, (new_pack, item)) in (0..).zip(items) {
            if new_pack == Some(0) {
                self.align();
            }
            if let Some(new_pack) = new_pack {
                (pack, packed) = (new_pack.max(1), 0);
            }
            self.add(item, &[path, &[index]].concat());
            packed += 1;
            if packed % pack == 0 {
                self.align();
            }
        }
        self.align();
    }

    fn add_element(&mut self, element_type: ElementType, path: &[u64]) {
        self.random = self
            .random
            .wrapping_mul(0x5851_F42D_4C95_7F2D)
            .wrapping_add(1);
        let (random, len) = (self.random, usize::from(element_type.bits()));
        let unused = 64usize.saturating_sub(len);
        let (small, letter) = ((random >> 60) as u8 + 1, b'a' + (random >> 60) as u8);
        let text = |start: &[u8], fill| {
            let slot = start
                .iter()
                .copied()
                .chain(std::iter::repeat(fill))
                .take(len / 8);
            (Value::from(char::from(letter).to_string()), slot.collect())
        };
        let decimal = |digits: usize| {
            let number = random % 10u64.pow(digits as u32);
            (number, format!("{number:0digits$}"))
        };
        let (value, stored): (Value, Vec<u8>) = match element_type.kind() {
            ElementKind::Unsigned => ((random >> unused).into(), random.to_be_bytes().into()),
            ElementKind::Signed => (
                (random as i64 >> unused).into(),
                random.to_be_bytes().into(),
            ),
            ElementKind::Single => (
                f32::from(small).into(),
                f32::from(small).to_be_bytes().into(),
            ),
            ElementKind::Double => (
                f64::from(small).into(),
                f64::from(small).to_be_bytes().into(),
            ),
            ElementKind::Ffp => (
                f32::from(0x80 | small).into(),
                vec![0x80 | small, 0, 0, 0x48],
            ),
            ElementKind::Text0 => text(&[letter], 0),
            ElementKind::CText => text(&[1, letter], 0),
            ElementKind::FText => text(&[letter], b' '),
            ElementKind::NibbleBcd => {
                let (number, digits) = decimal(len / 4);
                let nibbles = u128::from_str_radix(&digits, 16).unwrap() << (128 - len);
                (number.into(), nibbles.to_be_bytes().into())
            }
            ElementKind::CharacterBcd => (decimal(len / 8).0.into(), decimal(len / 8).1.into()),
            _ => {
                let mut bytes = vec![letter; len.div_ceil(8)];
                bytes[(len - 1) / 8] &= 0xFF << (len.next_multiple_of(8) - len);
                (Value::Raw(bytes.clone()), bytes)
            }
        };
        self.bits += &binary(&stored)[..len];
        self.paths.push(path.to_vec());
        self.values.push(value);
    }

    fn align(&mut self) {
        self.bits += &"0".repeat(self.bits.len().next_multiple_of(8) - self.bits.len());
    }
}

fn binary(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:08b}")).collect()
}

fn lay_out(shape: &Shape, random: u64) -> (Model, Vec<u8>) {
    let mut model = Model {
        random,
        ..Model::default()
    };
    model.add(shape, &[]);
    model.align();
    let bytes = write(shape.definition(), &model.values).unwrap();
    (model, bytes)
}

fn decode<T: Element>(grid: &Grid<'_>) -> Vec<Value> {
    grid.to_vec::<T>()
        .unwrap()
        .into_iter()
        .map(T::into)
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn any_definition_is_laid_out_by_the_rules(shape in shapes(), seed: u64) {
        let (model, bytes) = lay_out(&shape, seed);
        let matrix = Matrix::parse(&bytes).unwrap();
        prop_assert_eq!(binary(matrix.as_bytes()), model.bits);
        prop_assert_eq!(&values_of(&matrix), &model.values);
        for (path, value) in model.paths.iter().zip(model.values) {
            prop_assert_eq!(matrix.get(path).unwrap(), value);
        }
        prop_assert_eq!(&rewrite(&matrix), &bytes);
    }

    #[test]
    fn bulk_decoding_agrees_at_every_alignment(
        element_type in element_types(),
        axes in prop::collection::vec((0..24u32, 0..10u32), 1..3),
        seed: u64,
    ) {
        let wrap = |item, (len, pack)| Shape::Array { len, pack, item: Box::new(item) };
        let shape = axes.into_iter().fold(Shape::Element(element_type), wrap);
        let (model, bytes) = lay_out(&shape, seed);
        for shift in 0..8 {
            let shifted = [&vec![0; shift], &bytes[..]].concat();
            let grid = Matrix::parse(&shifted[shift..]).unwrap().root().grid().unwrap();
            let values = match element_type.native().map(ElementType::kind) {
                Some(ElementKind::Unsigned) => decode::<u64>(&grid),
                Some(ElementKind::Signed) => decode::<i64>(&grid),
                Some(ElementKind::Single) => decode::<f32>(&grid),
                Some(_) => decode::<f64>(&grid),
                None => (0..grid.len()).map(|index| grid.get(index).unwrap()).collect(),
            };
            prop_assert_eq!(&values, &model.values);
        }
    }
}
