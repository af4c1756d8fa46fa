//! The numbers of a control sequence.

/// As in xterm.
const MOST_PARAMETERS: usize = 30;

/// Of a control sequence. One that is left out is 0.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    values: [u16; MOST_PARAMETERS],
    count: u8,
    /// A bit for each value that follows a colon.
    subparameters: u32,
    /// Whether the sequence had any at all.
    pub is_given: bool,
}

impl Parameters {
    pub fn values(&self) -> &[u16] {
        &self.values[..self.count.into()]
    }

    pub fn get(&self, index: usize) -> usize {
        self.values().get(index).copied().unwrap_or(0).into()
    }

    pub fn is_subparameter(&self, index: usize) -> bool {
        index < MOST_PARAMETERS && self.subparameters & (1 << index) != 0
    }

    pub(super) fn clear(&mut self) {
        self.values[0] = 0;
        self.count = 1;
        self.subparameters = 0;
        self.is_given = false;
    }

    pub(super) fn add(&mut self, byte: u8) {
        self.is_given = true;
        let count = usize::from(self.count);
        if byte.is_ascii_digit() {
            let last = &mut self.values[count - 1];
            *last = last.saturating_mul(10).saturating_add((byte - b'0').into());
        } else if count < MOST_PARAMETERS {
            self.values[count] = 0;
            self.subparameters |= u32::from(byte == b':') << count;
            self.count += 1;
        }
    }

    /// Takes the control sequence that `text` starts with, if it is whole and has only numbers.
    /// Returns its last byte. It fills in the parameters as `add` would, but keeps each
    /// number in a register meanwhile.
    pub(super) fn take_numbers(&mut self, text: &mut &str) -> Option<u8> {
        self.clear();
        let mut rest = &text.as_bytes()["\x1b[".len()..];
        let mut number: u32 = 0;
        let mut index = 0;
        loop {
            match *rest.split_off_first()? {
                digit @ b'0'..=b'9' => {
                    number = (number * 10 + u32::from(digit - b'0')).min(u16::MAX.into());
                }
                b';' if index + 1 < MOST_PARAMETERS => {
                    self.values[index] = std::mem::take(&mut number) as u16;
                    index += 1;
                }
                last @ b'@'..=b'~' => {
                    let length = text.len() - rest.len();
                    self.values[index] = number as u16;
                    self.count = index as u8 + 1;
                    self.is_given = length > "\x1b[m".len();
                    *text = &text[length..];
                    return Some(last);
                }
                _ => return None,
            }
        }
    }
}
