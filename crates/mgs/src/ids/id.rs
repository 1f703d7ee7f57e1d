//! The integer types that hold vertex ids in memory.

use std::fmt;
use std::hash::Hash;

use bytemuck::Pod;

use crate::Error;

/// A Rust type that vertex ids are held in: `u32` or `u64`. The trait is sealed.
pub trait Id:
    sealed::Sealed + Pod + Ord + Hash + Into<u64> + fmt::Debug + fmt::Display + Send + Sync
{
}

mod sealed {
    pub trait Sealed {
        const LARGEST: u64;

        /// Keeps the low bits of `id`.
        fn narrow(id: u64) -> Self;
    }
}

macro_rules! ids {
    ($($type:ty),+) => {$(
        impl Id for $type {}

        impl sealed::Sealed for $type {
            const LARGEST: u64 = <$type>::MAX as u64;

            #[inline]
            fn narrow(id: u64) -> Self {
                id as Self
            }
        }
    )+};
}

ids!(u32, u64);

pub(crate) fn require_fit<I: Id>(id: u64) -> Result<(), Error> {
    if id <= I::LARGEST {
        Ok(())
    } else {
        Err(Error::TooWide {
            what: "id",
            value: id,
            bytes: size_of::<I>(),
        })
    }
}
