//! The options of a conversion, as values.

macro_rules! define_setting {
    ($($variant:ident $flag:literal $group:ident $help:literal: $($($field:ident).+)|+ = $parser:expr;)+) => {
        /// An option of a conversion, such as the one that resolves an error.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $flag, "`")] $variant,)+
        }

        impl Setting {
            /// Every setting.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// The flag that sets this in the `gridfiles` command, with its dashes.
            pub fn flag(self) -> &'static str {
                match self {
                    $(Self::$variant => $flag,)+
                }
            }
        }
    };
}

crate::table_of_options!(define_setting);
