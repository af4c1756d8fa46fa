//! The map of ENABLE-FUNCTION-KEYS (RFC 1043).

use serde::Deserialize;

const KEYS_PER_BYTE: usize = 4;
const BITS_PER_KEY: usize = 2;
const KEY_MASK: u8 = 0b11;

// What a key's bits can say, besides 0 for a key that is not enabled.
const KEY_ONLY: u8 = 1;
const WITH_DATA: u8 = 2;
const UNDEFINED: u8 = 3;

/// Whether the form's data is sent with a function key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum KeyMode {
    KeyOnly,
    WithData,
}

impl KeyMode {
    pub fn name(self) -> &'static str {
        match self {
            KeyMode::KeyOnly => "key-only",
            KeyMode::WithData => "with-data",
        }
    }

    fn bits(self) -> u8 {
        match self {
            KeyMode::KeyOnly => KEY_ONLY,
            KeyMode::WithData => WITH_DATA,
        }
    }
}

/// Two bits a key, with key 0 in the highest bits of the first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyMap<'a>(pub &'a [u8]);

impl KeyMap<'_> {
    /// Enough for every key that FUNCTION-KEY can name.
    pub const USEFUL_BYTES: usize = 256 / KEYS_PER_BYTE;

    /// `None` for a key that is not enabled.
    pub fn mode(self, key: u8) -> Option<KeyMode> {
        match self.bits(key)? {
            KEY_ONLY => Some(KeyMode::KeyOnly),
            WITH_DATA => Some(KeyMode::WithData),
            _ => None,
        }
    }

    pub fn enabled(self) -> impl Iterator<Item = (u8, KeyMode)> {
        self.keys()
            .filter_map(move |key| Some((key, self.mode(key)?)))
    }

    /// The first key whose bits have the undefined value 3.
    pub fn first_undefined(self) -> Option<u8> {
        self.keys().find(|&key| self.bits(key) == Some(UNDEFINED))
    }

    /// The shortest map, of at least one byte, that enables these keys.
    pub fn encode(keys: impl Iterator<Item = (u8, KeyMode)>) -> Vec<u8> {
        let mut map = vec![0];
        for (key, mode) in keys {
            let index = byte_index(key);
            if index >= map.len() {
                map.resize(index + 1, 0);
            }
            map[index] |= mode.bits() << shift(key);
        }
        map
    }

    /// The keys that the map has room for.
    fn keys(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).take(self.0.len() * KEYS_PER_BYTE)
    }

    fn bits(self, key: u8) -> Option<u8> {
        let byte = self.0.get(byte_index(key))?;
        Some((byte >> shift(key)) & KEY_MASK)
    }
}

fn byte_index(key: u8) -> usize {
    usize::from(key) / KEYS_PER_BYTE
}

/// How far up its byte the key's bits are.
fn shift(key: u8) -> usize {
    let later_keys_in_byte = KEYS_PER_BYTE - 1 - usize::from(key) % KEYS_PER_BYTE;
    later_keys_in_byte * BITS_PER_KEY
}
