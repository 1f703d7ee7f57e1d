use gridfiles::rawarray::{self, Header};

fn main() -> std::io::Result<()> {
    rawarray::save("image.ra", &Header::of::<f32>(&[2, 3]), &[1f32, 2., 3., 4., 5., 6.])?;

    let file = rawarray::open("image.ra")?;
    let image = file.array(); // Borrows the file's bytes.
    assert_eq!(image.get::<f32>(&[1, 2])?, 6.0);
    assert_eq!(image.values::<f32>()?.iter().sum::<f32>(), 21.0);
    Ok(())
}
