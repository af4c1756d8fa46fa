//! RFC 1408 and RFC 1572.

use serde::{Deserialize, Serialize};

use super::{Layout, bytes, text};
use crate::base::codes::codes;

const VAR: u8 = 0;
const VALUE: u8 = 1;
const ESC: u8 = 2;
const USERVAR: u8 = 3;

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

impl Layout for Environ {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&command, list) = body.split_first()?;
        // BSD's ENVIRON swapped VAR and VALUE (RFC 1571). No list starts with a value, so that shows it.
        let (var, value) = if list.first() == Some(&VALUE) {
            (VALUE, VAR)
        } else {
            (VAR, VALUE)
        };
        let mut variables: Vec<Variable> = Vec::new();
        let mut list = list.iter().copied();
        while let Some(byte) = list.next() {
            if byte == var || byte == USERVAR {
                let kind = VariableKind(if byte == var { VAR } else { USERVAR });
                variables.push(Variable {
                    kind,
                    name: String::new(),
                    value: None,
                });
                continue;
            }
            let variable = variables.last_mut()?;
            if byte == value {
                variable.value = Some(String::new());
            } else {
                let byte = if byte == ESC { list.next()? } else { byte };
                variable
                    .value
                    .as_mut()
                    .unwrap_or(&mut variable.name)
                    .push_str(&text(&[byte]));
            }
        }
        Some(Environ {
            command: EnvironCommand(command),
            variables,
        })
    }

    fn encode(&self) -> Vec<u8> {
        let mut out = vec![self.command.0];
        let mut put = |tag: u8, string: &str| {
            out.push(tag);
            out.extend(
                bytes(string)
                    .into_iter()
                    .flat_map(|byte| (byte <= USERVAR).then_some(ESC).into_iter().chain([byte])),
            );
        };
        for variable in &self.variables {
            put(variable.kind.0, &variable.name);
            variable.value.iter().for_each(|value| put(VALUE, value));
        }
        out
    }
}
