//! What a field is called.

/// Blanks that part one text on a row from another.
pub const GAP: &str = "  ";
/// Stands between the texts of two fields.
pub(super) const BREAK: char = '\n';

#[derive(Clone, Debug, Default)]
pub struct Label {
    /// Without its leaders. Empty if the field has none.
    pub text: String,
    caption: Option<Box<Caption>>,
}

/// All that the host wrote there, where the label is only a piece of that. `Home  phone` and
/// `Work  phone` have the same label, and `PIN  code` has a harmless one.
#[derive(Clone, Debug)]
struct Caption {
    text: String,
    /// Whether it is a heading over other inputs too.
    is_shared: bool,
}

impl Label {
    pub fn new(text: String) -> Label {
        Label {
            text,
            caption: None,
        }
    }

    /// `None` unless the caption is a single text with a word in it, as most are. Without this
    /// shorter way, `forms --csv` runs 4% more instructions on forms.
    pub(super) fn of_whole(caption: &str) -> Option<Label> {
        let text = without_leaders(caption)?;
        let has_gap = text
            .as_bytes()
            .windows(2)
            .any(|pair| pair == GAP.as_bytes());
        (!has_gap).then(|| Label::new(text.into()))
    }

    pub(super) fn set_caption(&mut self, caption: &str, is_shared: bool) {
        let text = trimmed(caption);
        if text != self.text {
            let text = text.into();
            self.caption = Some(Box::new(Caption { text, is_shared }));
        }
    }

    /// The caption, if there is one and it speaks of this field alone.
    pub(super) fn own_caption(&self) -> Option<&str> {
        let caption = self.caption.as_ref().filter(|caption| !caption.is_shared)?;
        Some(&caption.text)
    }

    /// What a user can call the field. Empty if there is nothing.
    pub fn name(&self) -> &str {
        match &self.caption {
            Some(caption) if self.text.is_empty() => &caption.text,
            _ => &self.text,
        }
    }

    pub fn asks_for_name(&self) -> bool {
        const WORDS: [&str; 6] = ["user", "login", "logon", "operator", "account", "name"];
        let text = self.text.to_lowercase();
        WORDS.iter().any(|word| text.contains(word))
    }

    /// Whether a user means it by this name, which may have leaders, and be in any case.
    pub fn is_named(&self, name: &str) -> bool {
        let name = trimmed(name).to_lowercase();
        let is_name = |text: &str| text.to_lowercase() == name;
        is_name(&self.text)
            || self
                .caption
                .as_ref()
                .is_some_and(|caption| is_name(&caption.text))
    }
}

/// Without its leaders, unless it has nothing else, as `===>` and `#:` have not.
fn trimmed(text: &str) -> &str {
    without_leaders(text).unwrap_or_else(|| text.trim().trim_end_matches(':').trim_end())
}

pub(super) fn first_label_in(text: &str) -> Option<&str> {
    text.split(at_gaps()).find_map(without_leaders)
}

pub(super) fn last_label_in(text: &str) -> Option<&str> {
    let text = text.trim_ascii_end();
    text.rsplit(at_gaps()).find_map(without_leaders)
}

/// The text of the last field that has any.
pub(super) fn last_caption_in(text: &str) -> &str {
    let text = text.trim_ascii_end();
    let last_break = text.bytes().rposition(|byte| char::from(byte) == BREAK);
    &text[last_break.map_or(0, |index| index + 1)..]
}

/// A pattern that splits a text at each `GAP` and each `BREAK`.
pub(super) fn at_gaps() -> impl FnMut(char) -> bool {
    let mut previous = ' ';
    move |c| (std::mem::replace(&mut previous, c) == ' ' && c == ' ') || c == BREAK
}

/// What leads from a label to its field: `===>`, `. . .`, `:` and their like.
pub fn is_leader(c: char) -> bool {
    matches!(c, ' ' | '.' | ':' | '=' | '>' | '-' | '_' | '…' | '·')
}

/// `None` if no word is left. A lone full stop after a word is kept, as in `Item no.`
fn without_leaders(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(is_leader);
    let label = text.trim_end_matches(is_leader);
    let leader = &text[label.len()..];
    let is_abbreviation = leader.starts_with('.') && leader.matches('.').count() == 1;
    let label = &text[..label.len() + usize::from(is_abbreviation)];
    label.contains(char::is_alphanumeric).then_some(label)
}

#[cfg(test)]
#[test]
fn a_label_loses_its_leaders_and_nothing_else() {
    let cases = [
        ("Name:", Some("Name")),
        ("Command ===> ", Some("Command")),
        ("Amount due . . . . :", Some("Amount due")),
        ("Price.......", Some("Price")),
        ("Item no.", Some("Item no.")),
        ("Item no.:", Some("Item no.")),
        ("Size (cm) ···", Some("Size (cm)")),
        ("E-mail: a.b", Some("E-mail: a.b")),
        ("--> Größe", Some("Größe")),
        ("ORDERS    Part", Some("Part")),
        ("Part    ***", Some("Part")),
        ("===>", None),
        ("", None),
    ];
    for (text, label) in cases {
        assert_eq!(last_label_in(text), label, "{text:?}");
    }
}
