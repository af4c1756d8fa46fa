//! What output answers, which tells an edit from a loss.

/// An echo is seldom further behind the typing than this many keys.
const LATE_KEYS: u8 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Occasion {
    /// Nothing: it is the first, or comes after a pause.
    #[default]
    Unprompted,
    Key,
    Enter,
    /// Enter after some text, until the cursor has been fed to the next line.
    Entry,
    /// The same, but right after a key that edits, whose echo may be still to come.
    EditedEntry,
}

impl Occasion {
    pub fn may_edit(self) -> bool {
        matches!(self, Occasion::Key | Occasion::EditedEntry)
    }

    pub fn follows_enter(self) -> bool {
        !matches!(self, Occasion::Unprompted | Occasion::Key)
    }
}

/// What has been typed since the last Enter.
#[derive(Clone, Copy, Default)]
pub struct TypedSoFar {
    has_text: bool,
    /// For how many more keys the echo of one that edits may be outstanding.
    keys_left_for_edit: u8,
}

impl TypedSoFar {
    pub fn take(&mut self, keys: &[u8]) -> Occasion {
        let is_enter = |key: &u8| matches!(key, b'\r' | b'\n');
        let edits = |key: &u8| key.is_ascii_control() && !is_enter(key) && *key != 0;
        self.has_text |= keys
            .iter()
            .any(|&key| !key.is_ascii_control() && key != b' ');
        self.keys_left_for_edit = if keys.iter().any(edits) {
            LATE_KEYS
        } else {
            self.keys_left_for_edit.saturating_sub(1)
        };
        if !keys.iter().any(is_enter) {
            return Occasion::Key;
        }
        match std::mem::take(self) {
            TypedSoFar {
                keys_left_for_edit: 1..,
                ..
            } => Occasion::EditedEntry,
            TypedSoFar { has_text: true, .. } => Occasion::Entry,
            _ => Occasion::Enter,
        }
    }
}
