//! ENVIRON (RFC 1408) and NEW-ENVIRON (RFC 1572).

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::layout::{Layout, encode_text};
use crate::base::codes::codes;

pub const VAR: u8 = 0;
pub const VALUE: u8 = 1;
pub const ESC: u8 = 2;
pub const USERVAR: u8 = 3;

const SEND: u8 = 1;
const WELL_KNOWN_NAMES: [&[u8]; 6] = [
    b"USER",
    b"JOB",
    b"ACCT",
    b"PRINTER",
    b"SYSTEMTYPE",
    b"DISPLAY",
];

codes! { EnvironCommand { 0 "IS", 1 "SEND", 2 "INFO" } }
codes! { VariableKind { 0 "VAR", 3 "USERVAR" } }

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Environ {
    command: EnvironCommand,
    #[serde(default)]
    variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Variable {
    kind: VariableKind,
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    value: Option<String>,
}

impl Variable {
    fn empty(kind: u8) -> Variable {
        Variable {
            kind: VariableKind(kind),
            name: String::new(),
            value: None,
        }
    }

    /// Adds a Latin-1 character to the value if that has begun, else to the name.
    fn push(&mut self, byte: u8) {
        match &mut self.value {
            Some(value) => value.push(char::from(byte)),
            None => self.name.push(char::from(byte)),
        }
    }
}

/// RFC 1572 settled which code is which. The tests of RFC 1571 do not apply to it, and would be
/// misled by the unescaped NULs in the seed of IBM i's sign-on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct NewEnviron(Environ);

impl NewEnviron {
    pub fn value_of(&self, name: &str) -> Option<&str> {
        let mut variables = self.0.variables.iter();
        variables
            .find(|variable| variable.name == name)?
            .value
            .as_deref()
    }
}

impl Environ {
    fn parse_with(body: &[u8], is_swapped: fn(&[u8]) -> bool) -> Option<Environ> {
        let (&command, list) = body.split_first()?;
        let is_swapped = is_swapped(body);
        let mut variables = Vec::new();
        let mut list = list.iter().copied();
        while let Some(byte) = list.next() {
            let meant = match byte {
                VAR if is_swapped => VALUE,
                VALUE if is_swapped => VAR,
                _ => byte,
            };
            match meant {
                VAR | USERVAR => variables.push(Variable::empty(meant)),
                VALUE => variables.last_mut()?.value = Some(String::new()),
                ESC => variables.last_mut()?.push(list.next()?),
                _ => variables.last_mut()?.push(byte),
            }
        }
        Some(Environ {
            command: EnvironCommand(command),
            variables,
        })
    }
}

impl Layout for Environ {
    fn parse(body: &[u8]) -> Option<Self> {
        Environ::parse_with(body, is_swapped)
    }

    fn encode(&self) -> Vec<u8> {
        let mut body = vec![self.command.0];
        for variable in &self.variables {
            body.push(variable.kind.0);
            write_escaped(&mut body, &variable.name);
            if let Some(value) = &variable.value {
                body.push(VALUE);
                write_escaped(&mut body, value);
            }
        }
        body
    }
}

impl Layout for NewEnviron {
    fn parse(body: &[u8]) -> Option<Self> {
        Environ::parse_with(body, starts_swapped).map(NewEnviron)
    }

    fn encode(&self) -> Vec<u8> {
        self.0.encode()
    }
}

/// One code of a list, with the text behind it.
pub struct ListItem {
    pub code: u8,
    /// In the body, with its escapes.
    pub text: Range<usize>,
}

/// Takes any bytes.
pub fn items(body: &[u8]) -> Vec<ListItem> {
    let mut items = Vec::new();
    let mut at = 1;
    while let Some(&code) = body.get(at) {
        let text = at + 1..text_end(body, at + 1);
        at = text.end;
        items.push(ListItem { code, text });
    }
    items
}

fn text_end(body: &[u8], mut at: usize) -> usize {
    loop {
        match body.get(at) {
            None | Some(&(VAR | VALUE | USERVAR)) => return at.min(body.len()),
            Some(&ESC) => at += 2,
            Some(_) => at += 1,
        }
    }
}

/// Whether the first code is VALUE, which only a sender with swapped codes begins with.
pub fn starts_swapped(body: &[u8]) -> bool {
    body.get(1) == Some(&VALUE)
}

/// Whether the sender has VAR and VALUE swapped, as BSD's had. The tests are those of RFC 1571.
pub fn is_swapped(body: &[u8]) -> bool {
    let items = items(body);
    if body.first() == Some(&SEND) {
        let has = |code| items.iter().any(|item| item.code == code);
        return has(VALUE) && !has(VAR);
    }
    match items.first().map(|item| item.code) {
        Some(VALUE) => true,
        Some(USERVAR) => is_swapped_after_uservar(body, &items),
        _ => false,
    }
}

fn is_swapped_after_uservar(body: &[u8], items: &[ListItem]) -> bool {
    // Only a name's code can come twice running, and only a value can be empty.
    for pair in items.windows(2) {
        match (pair[0].code, pair[1].code, pair[1].text.is_empty()) {
            (VAR, VAR, _) | (_, VALUE, true) => return false,
            (VALUE, VALUE, _) | (_, VAR, true) => return true,
            _ => {}
        }
    }
    let mut codes: Vec<u8> = items.iter().map(|item| item.code).collect();
    codes.dedup();
    let count = |wanted| codes.iter().filter(|&&code| code == wanted).count();
    if count(VAR) + count(USERVAR) == count(VALUE) {
        return false;
    }
    if count(VALUE) + count(USERVAR) == count(VAR) {
        return true;
    }
    let is_well_known = |item: &&ListItem| {
        item.code != USERVAR && WELL_KNOWN_NAMES.contains(&&body[item.text.clone()])
    };
    let well_known = items.iter().find(is_well_known);
    well_known.is_some_and(|item| item.code == VALUE)
}

fn write_escaped(out: &mut Vec<u8>, text: &str) {
    for byte in encode_text(text) {
        if matches!(byte, VAR | VALUE | ESC | USERVAR) {
            out.push(ESC);
        }
        out.push(byte);
    }
}
