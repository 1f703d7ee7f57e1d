//! Allocation and size arithmetic for lengths that come from a file, and so may be absurd.

use std::io;

use bytemuck::Zeroable;

use crate::os;

/// Allocates `len` zeros, on huge pages where there are any. Lack of memory is an error.
pub fn zeroed_vec<T: Zeroable>(len: u64) -> io::Result<Vec<T>> {
    let values = usize::try_from(len)
        .ok()
        .and_then(|len| bytemuck::try_zeroed_vec(len).ok());
    let Some(mut values) = values else {
        return Err(out_of_memory(len.saturating_mul(size_of::<T>() as u64)));
    };
    os::advise_huge_pages(&mut values);
    Ok(values)
}

/// An empty vector with room for `capacity` values, on huge pages where there are any. Lack of memory
/// is an error.
pub fn empty_vec<T>(capacity: u64) -> io::Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(capacity.try_into().unwrap_or(usize::MAX))?;
    os::advise_huge_pages(values.spare_capacity_mut());
    Ok(values)
}

pub(super) fn out_of_memory(bytes: u64) -> io::Error {
    let message = format!("out of memory for {bytes} bytes");
    io::Error::new(io::ErrorKind::OutOfMemory, message)
}

/// The product of `factors`, or `u64::MAX` if it is larger. A zero anywhere gives zero.
pub fn saturating_product(factors: &[u64]) -> u64 {
    factors
        .iter()
        .fold(1, |product, &factor| product.saturating_mul(factor))
}
