//! The macros in force for one direction (RFC 735).

use std::collections::BTreeMap;

use super::codes::IAC;

/// Gives the replacement of a byte that has no definition of its own, last byte first.
pub type Implied = fn(u8, &mut Vec<u8>) -> bool;

#[derive(Default)]
pub struct Macros {
    defined: BTreeMap<u8, Box<[u8]>>,
    implied: Option<Implied>,
    /// Which bytes end a run of data. `None` while only IAC does.
    special: Option<Box<[bool; 256]>>,
    is_disabled: bool,
    /// The bytes that expansion has produced.
    pub expanded: u64,
}

impl Macros {
    pub fn define(&mut self, byte: u8, replacement: &[u8]) {
        // RFC 735 cancels a macro by defining it as itself.
        if replacement == [byte] {
            self.defined.remove(&byte);
        } else if byte != IAC {
            self.defined.insert(byte, replacement.into());
        }
        self.index();
    }

    pub fn undefine_all(&mut self) {
        self.defined.clear();
        self.index();
    }

    pub fn imply(&mut self, implied: Option<Implied>) {
        self.implied = implied;
        self.index();
    }

    /// Stops all expansion for good. Returns whether it had been going on.
    pub fn disable(&mut self) -> bool {
        self.special = None;
        !std::mem::replace(&mut self.is_disabled, true)
    }

    fn index(&mut self) {
        self.special = (!self.is_disabled && (self.implied.is_some() || !self.defined.is_empty()))
            .then(|| {
                let mut scratch = Vec::new();
                let mut special = Box::new([false; 256]);
                if let Some(implied) = self.implied {
                    *special = std::array::from_fn(|byte| implied(byte as u8, &mut scratch));
                }
                self.defined
                    .keys()
                    .chain([&IAC])
                    .for_each(|&byte| special[usize::from(byte)] = true);
                special
            });
    }

    pub fn is_defined(&self, byte: u8) -> bool {
        byte != IAC
            && self
                .special
                .as_ref()
                .is_some_and(|special| special[usize::from(byte)])
    }

    /// The index of the first IAC or macro byte.
    #[inline]
    pub fn find_special(&self, data: &[u8]) -> Option<usize> {
        match &self.special {
            None => memchr::memchr(IAC, data),
            Some(special) => data.iter().position(|&byte| special[usize::from(byte)]),
        }
    }

    /// If `byte` is a macro, pushes its replacement onto `stack`, last byte first.
    pub fn expand(&mut self, byte: u8, stack: &mut Vec<u8>) -> bool {
        if !self.is_defined(byte) {
            return false;
        }
        match self.defined.get(&byte) {
            Some(replacement) => stack.extend(replacement.iter().rev()),
            None => _ = self.implied.map(|implied| implied(byte, stack)),
        }
        self.expanded += stack.len() as u64;
        true
    }
}
