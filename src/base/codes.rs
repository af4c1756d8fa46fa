//! Protocol numbers that have names.

use serde::Deserialize;

/// How JSON gives a code: by name where it has one, else by number.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a name, or a number from 0 to 255")]
pub enum NameOrNumber {
    Name(String),
    Number(u8),
}

/// Defines a byte with named values. Unknown values round-trip, as numbers.
///
/// Each entry is a code, its name, and optionally `as` and a constant to define for it:
/// `249 "GA" as GA`.
macro_rules! codes {
    (
        $(#[$doc:meta])*
        $type:ident { $($code:literal $name:literal $(as $constant:ident)?),* $(,)? }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $type(pub u8);

        impl $type {
            $($(pub const $constant: $type = $type($code);)?)*

            pub fn name(self) -> Option<&'static str> {
                match self.0 {
                    $($code => Some($name),)*
                    _ => None,
                }
            }

            pub fn from_name(name: &str) -> Option<$type> {
                (0..=u8::MAX)
                    .map($type)
                    .find(|code| code.name().is_some_and(|own| own.eq_ignore_ascii_case(name)))
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self.name() {
                    Some(name) => f.pad(name),
                    None => self.0.fmt(f),
                }
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self.name() {
                    Some(name) => serializer.serialize_str(name),
                    None => serializer.serialize_u8(self.0),
                }
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                use $crate::base::codes::NameOrNumber;

                match NameOrNumber::deserialize(deserializer)? {
                    NameOrNumber::Number(code) => Ok($type(code)),
                    NameOrNumber::Name(name) => $type::from_name(&name)
                        .ok_or_else(|| serde::de::Error::custom(format!("unknown name {name:?}"))),
                }
            }
        }
    };
}
pub(crate) use codes;
