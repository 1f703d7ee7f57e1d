//! A message whose options are values, so that each front end can spell them in its own way.

use std::borrow::Cow;
use std::fmt;

use gridfiles_detect::Setting;

use super::Declaration;

/// What a message says of an option's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// Nothing.
    None,
    /// That there is one, by its name in the help, such as `N`.
    Any,
    /// The value itself.
    Word(&'static str),
}

/// A part of a message.
#[derive(Clone, Debug)]
pub(crate) enum Phrase {
    Words(Cow<'static, str>),
    Option(Setting, Argument),
}

/// The message of an error or a warning.
///
/// It displays each option as a flag, and then names the first one as Rust has it.
#[derive(Clone, Debug, Default)]
pub struct Message(Vec<Phrase>);

impl Message {
    pub(crate) fn new(words: impl fmt::Display) -> Self {
        Self::default().words(words)
    }

    pub(crate) fn words(mut self, words: impl fmt::Display) -> Self {
        self.0.push(Phrase::Words(words.to_string().into()));
        self
    }

    pub(crate) fn option(self, setting: Setting) -> Self {
        self.phrases(&[Phrase::Option(setting, Argument::None)])
    }

    pub(crate) fn phrases(mut self, phrases: &[Phrase]) -> Self {
        self.0.extend_from_slice(phrases);
        self
    }

    pub(crate) fn then(self, rest: Self) -> Self {
        self.phrases(&rest.0)
    }

    /// The first option that the message names.
    pub(crate) fn setting(&self) -> Option<Setting> {
        self.0.iter().find_map(|phrase| match phrase {
            Phrase::Option(setting, _) => Some(*setting),
            Phrase::Words(_) => None,
        })
    }

    /// The text, with each option as `spell` has it.
    pub fn spell(&self, spell: impl Fn(&Declaration, Argument) -> String) -> String {
        let mut text = String::new();
        for phrase in &self.0 {
            match *phrase {
                Phrase::Words(ref words) => text += words,
                Phrase::Option(setting, argument) => {
                    text += &spell(Declaration::of(setting), argument)
                }
            }
        }
        text
    }

    /// The text, with each option as it is typed in a shell.
    pub fn with_flags(&self) -> String {
        self.spell(|option, argument| {
            let flag = option.setting.flag();
            match argument {
                Argument::None => flag.to_owned(),
                Argument::Any => format!("{flag} {}", option.value_name),
                Argument::Word(word @ (" " | ";")) => format!("{flag} '{word}'"),
                Argument::Word(word) => format!("{flag} {word}"),
            }
        })
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with_flags())?;
        match self.setting() {
            Some(setting) => write!(f, " (in Rust, see {})", Declaration::of(setting).rust_name),
            None => Ok(()),
        }
    }
}

/// An error or a warning, whose message a front end spells.
pub trait Explain {
    /// The message, with its advice.
    fn message(&self) -> Message;
}
