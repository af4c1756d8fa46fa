//! One value of an input: its bytes, its place, and what is secret in it.

use std::ops::Range;

use super::hiding::{Secrets, characters_in};
use super::screen::{Field, Screen};
use super::writer::Placed;
use crate::base::SecretKind;
use crate::credentials::logon::{self, Logon, Spot};
use crate::record::Record;
use crate::screen::{Protection, Value};
use crate::secrets::FormLogin;
use crate::secrets::fields::is_password_field;
use crate::terminal::context::Context;
use crate::wire::tn3270::{Character, Cursor, Order, Orders};

/// What an input has for one address, or for none.
#[derive(Clone, Default)]
pub struct Sent {
    pub address: Option<usize>,
    /// In the record.
    pub bytes: Range<usize>,
    pub characters: Vec<Character>,
    /// Of each character, in the record.
    pub offsets: Vec<usize>,
}

impl Sent {
    /// Text without an address comes first, if there is any.
    pub fn all_in(mut orders: Orders<'_>) -> Vec<Sent> {
        let empty_at = |address, offset| Sent {
            address,
            bytes: offset..offset,
            ..Sent::default()
        };
        let mut all = Vec::with_capacity(16);
        let mut sent = empty_at(None, orders.0.offset);
        while let Some(order) = orders.next() {
            match order {
                Order::SetBufferAddress(address) => {
                    all.push(std::mem::replace(
                        &mut sent,
                        empty_at(Some(address), orders.0.offset),
                    ));
                }
                Order::Unfinished(_) => break,
                _ => {}
            }
            sent.characters
                .extend(order.characters().map(|(_, character)| character));
            sent.offsets
                .extend(order.characters().map(|(offset, _)| offset));
            sent.bytes.end = orders.0.offset;
        }
        all.push(sent);
        all.retain(|sent| sent.address.is_some() || !sent.bytes.is_empty());
        all
    }

    /// Some of its characters.
    pub fn part(&self, characters: Range<usize>) -> Sent {
        // A GE stands before its character, so a part starts where the character before it ends.
        let end_of = |count: usize| match count.checked_sub(1) {
            Some(last) => self.offsets[last] + 1,
            None => self.bytes.start,
        };
        Sent {
            address: self.address,
            bytes: end_of(characters.start)..end_of(characters.end),
            characters: self.characters[characters.clone()].into(),
            offsets: self.offsets[characters].into(),
        }
    }
}

/// A value that has been typed in.
pub struct Entry {
    pub sent: Sent,
    pub label: String,
    /// On a screen without fields, what stands before it on its row.
    pub lead: String,
    /// `None` on a screen without fields, and for a value whose field is not there.
    pub field: Option<Field>,
    /// The cell of each character, as far as they have one.
    pub cells: Vec<usize>,
    pub is_preset: bool,
    /// Why all of it is secret.
    pub secrecy: Option<SecretKind>,
}

impl Entry {
    fn text(&self, screen: &Screen) -> String {
        let code_page = screen.code_page.characters();
        let mut text = String::with_capacity(self.sent.characters.len());
        for character in &self.sent.characters {
            text.push(character.shown(code_page));
        }
        text
    }

    pub fn placed<'a>(&self, record: &'a Record) -> impl Iterator<Item = Placed<'a>> {
        self.sent
            .offsets
            .iter()
            .zip(&self.cells)
            .map(|(&offset, &address)| Placed {
                text: Cursor {
                    offset,
                    bytes: &record.bytes[offset..=offset],
                },
                address,
            })
    }

    /// Marks what is secret by the value alone, in the record and on the screen.
    pub fn hide(
        &mut self,
        secrets: &mut Secrets<'_>,
        screen: &mut Screen,
        context: &mut Context<'_>,
    ) {
        let text = self.text(screen);
        if context.search().is_secret_prompt(&self.label) {
            self.secrecy.get_or_insert(SecretKind::Password);
        }
        let is_password = self.field.is_some_and(|field| {
            field.takes_input()
                && (field.attribute.is_hidden() || is_password_field(&self.label, field.length))
        });
        if is_password {
            self.secrecy.get_or_insert(SecretKind::Password);
        }
        let is_asked_for = self.field.is_none() && logon::asks_for_password(&self.label);
        if is_asked_for {
            self.secrecy.get_or_insert(SecretKind::Password);
        }
        if let Some(kind) = self.secrecy {
            secrets.add(self.sent.bytes.clone(), kind);
            for &address in &self.cells {
                screen.cells[address].is_secret = true;
            }
            if is_asked_for || (is_password && !self.is_preset) {
                learn(&text, screen, context);
            }
            if is_asked_for {
                context.add_login(FormLogin {
                    user: None,
                    passwords: vec![text],
                });
            }
            return;
        }
        let mut parts = context.search().find(text.trim_end());
        let mut passwords = self.logon_passwords(&text, context);
        let logons = passwords
            .iter()
            .map(|bytes| (bytes.clone(), SecretKind::LoginCommand));
        parts.splice(0..0, logons);
        let credentials = parts
            .iter()
            .filter(|(_, kind)| *kind == SecretKind::Credential);
        passwords.extend(credentials.map(|(bytes, _)| bytes.clone()));
        for (bytes, kind) in parts {
            let characters = characters_in(&text, bytes);
            for &address in self
                .cells
                .iter()
                .take(characters.end)
                .skip(characters.start)
            {
                screen.cells[address].is_secret = true;
            }
            secrets.add(self.sent.part(characters).bytes, kind);
        }
        for bytes in passwords {
            learn(&text[bytes], screen, context);
        }
    }

    fn logon_passwords(&self, text: &str, context: &mut Context<'_>) -> Vec<Range<usize>> {
        let spot = match self.field {
            Some(_) => Spot::Field { label: &self.label },
            None => Spot::Unformatted,
        };
        // A command may be typed after a prompt, or be the rest of one that stands there.
        let prompt = (!self.lead.is_empty()).then_some(self.lead.as_str());
        for lead in std::iter::once("").chain(prompt) {
            let line = [lead, text].concat();
            let mut logon = Logon::in_line(&line, spot);
            logon.passwords.retain(|bytes| bytes.end > lead.len());
            if logon.passwords.is_empty() {
                continue;
            }
            context.add_login(FormLogin {
                user: logon.user.map(|user| line[user].into()),
                passwords: logon
                    .passwords
                    .iter()
                    .map(|bytes| line[bytes.clone()].into())
                    .collect(),
            });
            let in_text = |bytes: Range<usize>| {
                bytes.start.saturating_sub(lead.len())..bytes.end - lead.len()
            };
            return logon.passwords.into_iter().map(in_text).collect();
        }
        Vec::new()
    }

    /// `is_secret` has a flag for each byte of the record.
    pub fn into_value(
        self,
        record: &Record,
        is_secret: &[bool],
        screen: &Screen,
        context: &Context<'_>,
    ) -> Value {
        let mut text = String::new();
        for (c, &offset) in self.text(screen).chars().zip(&self.sent.offsets) {
            let is_secret_part = self.secrecy.is_none() && is_secret[offset];
            text.push(if is_secret_part {
                context.redactor().character(c)
            } else {
                c
            });
        }
        let start = self
            .sent
            .address
            .filter(|&address| address < screen.size.cells());
        let places = context
            .needs
            .tracks_secrets()
            .then(|| record.places(self.sent.bytes));
        Value {
            label: self.label,
            position: start.map(|address| screen.size.position(address)),
            is_hidden: self.field.is_some_and(|field| field.attribute.is_hidden()),
            is_secret: self.secrecy.is_some(),
            has_secret_part: self.sent.offsets.iter().any(|&offset| is_secret[offset]),
            is_preset: self.is_preset,
            text: Some(text.trim().into()),
            protection: self.field.map_or(Protection::None, Field::protection),
            room: self.field.map(|field| field.length),
            has_fixed_length: false,
            places: places.unwrap_or_default(),
        }
    }
}

/// A password that the screen shows anyway, such as the user's name, would be given away by its
/// masks.
fn learn(password: &str, screen: &Screen, context: &mut Context<'_>) {
    let visible = screen.cells_in_fields().map(|(cell, field)| {
        let is_hidden = cell.is_secret || field.starts_hidden_field();
        if is_hidden {
            ' '
        } else {
            screen.shown(cell).to_ascii_uppercase()
        }
    });
    if !visible
        .collect::<String>()
        .contains(&password.trim().to_ascii_uppercase())
    {
        context.search().learn(password);
    }
}
