//! The macros in force for one direction (RFC 735).

use std::collections::BTreeMap;

use super::codes::IAC;
use super::token::Origin;

/// Pushes the replacement of a byte that has no definition of its own, last byte first. Returns
/// whether the byte has one.
pub type Implied = fn(u8, &mut Vec<u8>) -> bool;

#[derive(Default)]
pub struct Macros {
    defined: BTreeMap<u8, Vec<u8>>,
    implied: Option<Implied>,
    state: State,
    /// How many bytes expansion has produced.
    pub expanded: u64,
}

#[derive(Default)]
enum State {
    #[default]
    NoMacros,
    Active {
        /// For each byte, whether it ends a run of data: IAC and the macro bytes do.
        is_special: Box<[bool; 256]>,
    },
    /// No byte is a macro, whatever is defined.
    Disabled,
}

impl Macros {
    pub fn define(&mut self, byte: u8, replacement: &[u8]) {
        if byte != IAC {
            self.defined.insert(byte, replacement.into());
        }
        self.update_state();
    }

    pub fn undefine_all(&mut self) {
        self.defined.clear();
        self.update_state();
    }

    pub fn imply(&mut self, implied: Option<Implied>) {
        self.implied = implied;
        self.update_state();
    }

    /// Stops all expansion for good. Returns whether it had been going on.
    pub fn disable(&mut self) -> bool {
        let was_enabled = !matches!(self.state, State::Disabled);
        self.state = State::Disabled;
        was_enabled
    }

    fn update_state(&mut self) {
        if matches!(self.state, State::Disabled) {
            return;
        }
        self.state = if self.implied.is_none() && self.defined.iter().all(is_cancelled) {
            State::NoMacros
        } else {
            State::Active {
                is_special: self.special_bytes(),
            }
        };
    }

    fn special_bytes(&self) -> Box<[bool; 256]> {
        let mut is_special = Box::new([false; 256]);
        if let Some(implied) = self.implied {
            let mut unused_replacements = Vec::new();
            for byte in 0..=u8::MAX {
                is_special[usize::from(byte)] = implied(byte, &mut unused_replacements);
            }
        }
        for definition in &self.defined {
            is_special[usize::from(*definition.0)] = !is_cancelled(definition);
        }
        is_special[usize::from(IAC)] = true;
        is_special
    }

    pub fn is_defined(&self, byte: u8) -> bool {
        match &self.state {
            State::Active { is_special } => byte != IAC && is_special[usize::from(byte)],
            State::NoMacros | State::Disabled => false,
        }
    }

    /// Whether any byte may be a macro.
    pub fn is_active(&self) -> bool {
        matches!(self.state, State::Active { .. })
    }

    /// The index of the first IAC or macro byte.
    pub fn find_special(&self, data: &[u8]) -> Option<usize> {
        match &self.state {
            State::Active { is_special } => {
                data.iter().position(|&byte| is_special[usize::from(byte)])
            }
            State::NoMacros | State::Disabled => memchr::memchr(IAC, data),
        }
    }

    /// Fills an empty `expansion` with the replacement of a byte that `is_defined`.
    pub(super) fn expand(&mut self, byte: u8, expansion: &mut Expansion) {
        expansion.macro_byte = byte;
        if let Some(replacement) = self.defined.get(&byte) {
            expansion.stack.extend(replacement.iter().rev());
        } else if let Some(implied) = self.implied {
            implied(byte, &mut expansion.stack);
        }
        self.expanded += expansion.stack.len() as u64;
    }
}

/// RFC 735 cancels a macro by defining it as itself. That cancels an implied one too.
fn is_cancelled((byte, replacement): (&u8, &Vec<u8>)) -> bool {
    replacement == &[*byte]
}

/// What is left to read of a macro's replacement. One is kept and refilled, so that using a macro
/// allocates nothing.
#[derive(Default)]
pub(super) struct Expansion {
    macro_byte: u8,
    /// Last byte first.
    stack: Vec<u8>,
}

impl Expansion {
    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    /// The bytes that are left, in the order in which they are read.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.stack.iter().rev().copied()
    }

    /// Drops the first `count` of `bytes`.
    pub fn advance(&mut self, count: usize) {
        self.stack.truncate(self.stack.len() - count);
    }

    /// Where the parser's next byte comes from.
    pub fn origin(&self) -> Origin {
        if self.is_empty() {
            Origin::Wire
        } else {
            Origin::Macro(self.macro_byte)
        }
    }
}
