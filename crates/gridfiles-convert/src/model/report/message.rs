//! A message whose options are values, so that each front end can spell them in its own way.

use std::fmt;

use crate::model::{Declaration, Setting};

/// What the user can do about an error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    template: &'static str,
    settings: &'static [Setting],
}

impl Advice {
    /// Each pair of braces in `template` stands for the next of `settings`. `{}` is the option alone,
    /// `{_}` has a placeholder for its value, and `{yes}` has that value.
    pub(crate) const fn new(template: &'static str, settings: &'static [Setting]) -> Self {
        Self { template, settings }
    }

    /// The first option that the advice names.
    pub(crate) fn setting(&self) -> Option<Setting> {
        self.settings.first().copied()
    }

    fn spell(&self, spell: impl Fn(&Declaration, Argument) -> String) -> String {
        let mut parts = self.template.split(['{', '}']);
        let mut text = parts.next().unwrap_or_default().to_owned();
        for &setting in self.settings {
            let argument = match parts.next().expect("each option has its braces") {
                "" => Argument::None,
                "_" => Argument::Any,
                word => Argument::Word(word),
            };
            text += &spell(Declaration::of(setting), argument);
            text += parts.next().unwrap_or_default();
        }
        debug_assert!(parts.next().is_none(), "{} lacks an option", self.template);
        text
    }
}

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

/// The message of an error or a warning.
///
/// It displays each option as a flag, and then names the first one as Rust has it.
#[derive(Clone, Debug)]
pub struct Message {
    /// The option that the message starts with.
    pub(super) subject: Option<Setting>,
    pub(super) cause: String,
    pub(super) advice: Option<Advice>,
    /// Lines that follow the message.
    pub(super) details: Vec<String>,
}

impl Message {
    pub(super) fn new(cause: impl fmt::Display, advice: Option<Advice>) -> Self {
        Self {
            subject: None,
            cause: cause.to_string(),
            advice,
            details: Vec::new(),
        }
    }

    /// A message that starts with an option, such as "--codec does not apply".
    pub(super) fn about(setting: Setting, rest: impl fmt::Display) -> Self {
        Self {
            subject: Some(setting),
            ..Self::new(rest, None)
        }
    }

    pub(super) fn setting(&self) -> Option<Setting> {
        self.subject.or_else(|| self.advice.as_ref()?.setting())
    }

    /// The text, with each option as `spell` has it.
    pub fn spell(&self, spell: impl Fn(&Declaration, Argument) -> String) -> String {
        let mut text = match self.subject {
            Some(setting) => spell(Declaration::of(setting), Argument::None) + " ",
            None => String::new(),
        };
        text += &self.cause;
        if let Some(advice) = &self.advice {
            text += "; ";
            text += &advice.spell(spell);
        }
        if !self.details.is_empty() {
            text += ":\n";
            text += &self.details.join("\n");
        }
        text
    }

    /// The text, with each option as it is typed in a shell.
    pub fn with_flags(&self) -> String {
        self.spell(|option, argument| {
            let name = option.name;
            match argument {
                Argument::None => format!("--{name}"),
                Argument::Any => format!("--{name} {}", option.value_name),
                Argument::Word(word @ (" " | ";" | "|")) => format!("--{name} '{word}'"),
                Argument::Word(word) => format!("--{name} {word}"),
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
