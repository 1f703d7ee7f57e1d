//! Numbers the names of vertices in order of first mention.
//!
//! Only one thread can do that, and each look-up misses the cache. So a short name is packed into a few
//! words by the thread that has read it, and the table holds those words and no pointer to them.

use foldhash::HashMap;

use super::Texts;

const WORDS: usize = 3;

/// The bytes of a name, padded with zeros. The last byte is its length.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ShortName(u64, u64, u64);

impl ShortName {
    pub(crate) fn of(name: &str) -> Option<Self> {
        let mut words = [[0; 8]; WORDS];
        let (len, bytes) = words.as_flattened_mut().split_last_mut()?;
        bytes
            .get_mut(..name.len())?
            .copy_from_slice(name.as_bytes());
        *len = name.len() as u8;
        let [first, second, third] = words.map(u64::from_ne_bytes);
        Some(Self(first, second, third))
    }
}

#[derive(Default)]
pub(crate) struct Names {
    pub(crate) texts: Texts,
    short_ids: HashMap<ShortName, u64>,
    long_ids: HashMap<Box<str>, u64>,
}

impl Names {
    /// Returns the id of `name`, counting from 1.
    pub(crate) fn id_of(&mut self, name: &str) -> u64 {
        self.id_of_packed(ShortName::of(name), || name)
    }

    /// The same for a name that has been packed already. Its text is fetched only if it is needed.
    #[inline(always)]
    pub(crate) fn id_of_packed<'n>(
        &mut self,
        short: Option<ShortName>,
        name: impl Fn() -> &'n str,
    ) -> u64 {
        let known = match short {
            Some(short) => self.short_ids.get(&short),
            None => self.long_ids.get(name()),
        };
        match known {
            Some(&id) => id,
            None => self.add(short, name()),
        }
    }

    #[inline(never)]
    fn add(&mut self, short: Option<ShortName>, name: &str) -> u64 {
        self.texts.push(name);
        let id = self.texts.len() as u64;
        match short {
            Some(short) => self.short_ids.insert(short, id),
            None => self.long_ids.insert(name.into(), id),
        };
        id
    }
}
