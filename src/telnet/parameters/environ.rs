//! ENVIRON (RFC 1408) and NEW-ENVIRON (RFC 1572).

use serde::{Deserialize, Serialize};

use super::layout::{Layout, encode_text};
use crate::base::codes::codes;

pub const VAR: u8 = 0;
pub const VALUE: u8 = 1;
pub const ESC: u8 = 2;
pub const USERVAR: u8 = 3;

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

impl Layout for Environ {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&command, list) = body.split_first()?;
        // BSD's ENVIRON swapped VAR and VALUE (RFC 1571). No list starts with a value, so that
        // shows it.
        let is_swapped = list.first() == Some(&VALUE);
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

fn write_escaped(out: &mut Vec<u8>, text: &str) {
    for byte in encode_text(text) {
        if matches!(byte, VAR | VALUE | ESC | USERVAR) {
            out.push(ESC);
        }
        out.push(byte);
    }
}
