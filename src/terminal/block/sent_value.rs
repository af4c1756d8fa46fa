//! One value of an input record: its bytes, its cells, and what is secret in it.

use std::ops::Range;

use super::record_secrets::RecordSecrets;
use super::screen::{BlockScreen, Placed};
use super::search::characters_in;
use crate::base::SecretKind;
use crate::credentials::logon::{Logon, LogonPlace};
use crate::form::FieldValue;
use crate::terminal::context::Context;

/// A value that has been typed into the screen.
pub struct SentValue {
    /// As the form will list it, but for its text.
    pub listed: FieldValue,
    pub text: String,
    /// In the record.
    pub bytes: Range<usize>,
    /// Of each character's last byte, in the record.
    pub offsets: Vec<usize>,
    /// The cell of each character, as far as they have one.
    pub cells: Vec<usize>,
    /// On a screen without fields, what stands before it on its row.
    pub lead: String,
}

/// Joins the byte to those before it, if its cell follows theirs too.
fn add_placed(placed: &mut Vec<Placed>, offset: usize, cell: usize) {
    match placed.last_mut() {
        Some(last) if last.bytes.end == offset && last.cell + last.bytes.len() == cell => {
            last.bytes.end += 1
        }
        _ => placed.push(Placed {
            bytes: offset..offset + 1,
            cell,
        }),
    }
}

/// Where some characters of a value are in its record. The value's bytes begin at `start`, and
/// `offsets` are those of its characters. An escape may stand before its character, so a part starts
/// where the character before it ends.
pub fn bytes_of(characters: Range<usize>, start: usize, offsets: &[usize]) -> Range<usize> {
    let end_of = |count: usize| match count.checked_sub(1) {
        Some(last) => offsets[last] + 1,
        None => start,
    };
    end_of(characters.start)..end_of(characters.end)
}

impl SentValue {
    /// Marks what is secret by the value alone, in the record and on the screen.
    fn hide(
        &self,
        secrets: &mut RecordSecrets<'_>,
        screen: &mut impl BlockScreen,
        context: &mut Context<'_>,
    ) {
        let text = &self.text;
        if let Some(kind) = self.listed.secrecy {
            secrets.add(self.bytes.clone(), kind);
            for &cell in &self.cells {
                screen.make_secret(cell);
            }
            if self.listed.is_password() {
                learn(text, screen, context);
            }
            return;
        }
        let logons = self.logon_passwords(context).into_iter();
        let mut parts: Vec<_> = logons
            .map(|bytes| (bytes, SecretKind::LoginCommand))
            .collect();
        parts.extend(
            context
                .secrets()
                .find_in_rows(std::slice::from_ref(text))
                .concat(),
        );
        for (bytes, kind) in &parts {
            let characters = characters_in(text, bytes.clone());
            for &cell in self
                .cells
                .iter()
                .take(characters.end)
                .skip(characters.start)
            {
                screen.make_secret(cell);
            }
            secrets.add(bytes_of(characters, self.bytes.start, &self.offsets), *kind);
        }
        for (bytes, kind) in parts {
            if matches!(kind, SecretKind::LoginCommand | SecretKind::Credential) {
                learn(&text[bytes], screen, context);
            }
        }
    }

    /// Where they are in the text, if it is a command to log on. That is noted as a login.
    fn logon_passwords(&self, context: &mut Context<'_>) -> Vec<Range<usize>> {
        let spot = match self.listed.room {
            Some(_) => LogonPlace::Field {
                label: &self.listed.label.text,
            },
            None => LogonPlace::Unformatted,
        };
        // A command may be typed after a prompt, or be the rest of one that stands there.
        let prompt = (!self.lead.is_empty()).then_some(self.lead.as_str());
        for lead in std::iter::once("").chain(prompt) {
            let line = [lead, &self.text].concat();
            let mut logon = Logon::in_line(&line, spot);
            logon.passwords.retain(|bytes| bytes.end > lead.len());
            if logon.passwords.is_empty() {
                continue;
            }
            let user = logon.user.map(|user| &line[user]);
            let password = &line[logon.passwords[0].clone()];
            context.secrets_mut().login_log().note_logon(user, password);
            let in_text = |bytes: Range<usize>| {
                bytes.start.saturating_sub(lead.len())..bytes.end - lead.len()
            };
            return logon.passwords.into_iter().map(in_text).collect();
        }
        Vec::new()
    }
}

impl RecordSecrets<'_> {
    /// Takes the values of an input, once they are on the screen.
    pub fn find_in_values(
        &mut self,
        values: &[SentValue],
        screen: &mut impl BlockScreen,
        context: &mut Context<'_>,
    ) {
        for value in values {
            value.hide(self, screen, context);
        }
        let mut placed = Vec::with_capacity(values.len());
        for value in values {
            for (&offset, &cell) in value.offsets.iter().zip(&value.cells) {
                // A field may be sent again with a secret that an earlier record put there.
                if screen.is_secret(cell) {
                    self.add(offset..offset + 1, SecretKind::Repeated);
                }
                add_placed(&mut placed, offset, cell);
            }
        }
        self.find_in_typed(&placed, screen, context);
    }

    /// The values as their form lists them. Call it after `find_in_values`.
    pub fn list(&self, values: Vec<SentValue>, context: &Context<'_>) -> Vec<FieldValue> {
        let is_secret = self.flags();
        let list = |sent: SentValue| {
            let mut value = sent.listed;
            value.has_secret_part = sent.offsets.iter().any(|&offset| is_secret[offset]);
            let mut text = sent.text;
            if value.has_secret_part && !value.is_secret() {
                let shown = |(c, &offset): (char, &usize)| {
                    if is_secret[offset] {
                        context.redactor().character(c)
                    } else {
                        c
                    }
                };
                text = text.chars().zip(&sent.offsets).map(shown).collect();
            }
            let places = context
                .needs()
                .tracks_secrets()
                .then(|| self.record().places(sent.bytes));
            value.fill(text, places.unwrap_or_default());
            value
        };
        values.into_iter().map(list).collect()
    }
}

fn learn(password: &str, screen: &impl BlockScreen, context: &mut Context<'_>) {
    let shown = |cell| {
        if screen.is_secret(cell) {
            ' '
        } else {
            screen.character(cell).to_ascii_uppercase()
        }
    };
    let mut visible: Vec<char> = (0..screen.size().cells()).map(shown).collect();
    for cell in screen.hidden_cells(&screen.form_fields().collect::<Vec<_>>()) {
        visible[cell] = ' ';
    }
    let password = password.trim();
    let is_shown = String::from_iter(visible).contains(&password.to_ascii_uppercase());
    context.secrets_mut().learn_from_screen(password, is_shown);
}
