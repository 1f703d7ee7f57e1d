//! A list of strings in two allocations, for names by the million.

use std::ops::Index;

/// What a `String` takes besides its text, with the allocator's own overhead.
pub(crate) const STRING_BYTES: u64 = 56;

/// A list of strings, which are kept end to end in one allocation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Texts {
    text: String,
    ends: Vec<usize>,
}

impl Texts {
    /// The number of strings.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Returns true if there are no strings.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Adds a string at the end.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }

    /// Adds all the strings of `other`.
    pub(crate) fn append(&mut self, other: &Self) {
        let start = self.text.len();
        self.text.push_str(&other.text);
        self.ends.extend(other.ends.iter().map(|end| start + end));
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// The string at `index`, or an empty one past the end.
    pub(crate) fn get(&self, index: usize) -> &str {
        if index < self.len() { &self[index] } else { "" }
    }

    /// The strings at these indices.
    pub(crate) fn pick(&self, indices: impl IntoIterator<Item = u64>) -> Self {
        indices
            .into_iter()
            .map(|index| &self[index as usize])
            .collect()
    }

    /// Cuts the list to `len` strings, or adds empty ones.
    pub(crate) fn resize(&mut self, len: usize) {
        self.ends.resize(len, self.text.len());
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
    }

    /// The strings in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| &self[index])
    }

    /// The length of all the strings together.
    pub(crate) fn text_len(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn to_vec(&self) -> Vec<String> {
        self.iter().map(str::to_owned).collect()
    }
}

impl Index<usize> for Texts {
    type Output = str;

    #[inline]
    fn index(&self, index: usize) -> &str {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.text[start..self.ends[index]]
    }
}

impl<S: AsRef<str>> FromIterator<S> for Texts {
    fn from_iter<I: IntoIterator<Item = S>>(strings: I) -> Self {
        let mut texts = Self::default();
        for string in strings {
            texts.push(string.as_ref());
        }
        texts
    }
}
