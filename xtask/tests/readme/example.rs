use gridfiles::FileBytes;
use gridfiles::rawarray::{self, Array, Header};

fn main() -> std::io::Result<()> {
    rawarray::save("image.ra", &Header::of::<f32>(&[2, 3]), &[1f32, 2., 3., 4., 5., 6.])?;

    let bytes = FileBytes::read("image.ra")?;
    let array = Array::parse(&bytes)?; // Borrows the bytes.
    assert_eq!(array.get::<f32>(&[1, 2])?, 6.0);
    assert_eq!(array.values::<f32>()?.iter().sum::<f32>(), 21.0);
    Ok(())
}
