//! Writes records with a text, an FFP number and packed 12-bit samples, and reads their columns.

use iff_mtrx::{
    ArrayDefinition, ElementKind, ElementType, Error, Header, Matrix, StructureDefinition, Writer,
};

fn main() -> Result<(), Error> {
    let readings = [
        ("north", 11.5f32, [0u16, 2048, 4095]),
        ("south", -3.25, [7, 8, 9]),
    ];

    let record = StructureDefinition::new()
        .with_field(ElementType::new(ElementKind::FText, 8 * 8).expect("text of whole bytes"))
        .with_field(ElementType::FFP)
        .with_field(ArrayDefinition::new(3, ElementType::unsigned::<12>()).packed());
    let header = Header::new(ArrayDefinition::new(readings.len() as u32, record));
    let mut writer = Writer::new(Vec::new(), &header)?;
    for (station, temperature, samples) in readings {
        writer.write_value(station)?;
        writer.write_value(temperature)?;
        writer.write(&samples)?;
    }
    let bytes = writer.finish()?;

    let matrix = Matrix::parse(&bytes)?;
    println!("{}", matrix.definition());
    println!("second station: {}", matrix.get(&[1, 0])?);
    let temperatures = matrix.root().column(1)?.to_vec::<f32>()?;
    println!("temperatures: {temperatures:?}");
    let samples = matrix.root().column(2)?.to_vec::<u16>()?;
    println!("samples: {samples:?}");
    Ok(())
}
