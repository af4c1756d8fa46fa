//! The options of MUDs: GMCP, MSDP and MSSP. They have no RFC.

use serde::{Deserialize, Serialize};

use super::layout::Layout;
use crate::base::encoding::Encoding;

pub const VAR: u8 = 1;
pub const VAL: u8 = 2;
pub const TABLE_OPEN: u8 = 3;
pub const TABLE_CLOSE: u8 = 4;
pub const ARRAY_OPEN: u8 = 5;
pub const ARRAY_CLOSE: u8 = 6;

/// Tables and arrays that nest deeper are left unread.
const DEPTH: usize = 16;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gmcp {
    package: String,
    /// Meant to be JSON. It is kept as text, since it often is not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    payload: Option<String>,
}

impl Layout for Gmcp {
    fn parse(body: &[u8]) -> Option<Self> {
        let text = Encoding::Utf8.decode(body);
        let (package, payload) = match text.split_once(' ') {
            Some((package, payload)) => (package, Some(payload.into())),
            None => (&*text, None),
        };
        Some(Gmcp {
            package: package.into(),
            payload,
        })
    }

    fn encode(&self) -> Vec<u8> {
        match &self.payload {
            Some(payload) => format!("{} {payload}", self.package).into(),
            None => self.package.clone().into(),
        }
    }
}

/// MSSP is laid out the same, without tables and arrays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Msdp {
    #[serde(default)]
    variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Variable {
    name: String,
    #[serde(default)]
    values: Vec<MudValue>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum MudValue {
    Text(String),
    Array(Vec<MudValue>),
    Table { table: Vec<Variable> },
}

impl Layout for Msdp {
    fn parse(mut body: &[u8]) -> Option<Self> {
        let variables = take_variables(&mut body, DEPTH)?;
        body.is_empty().then_some(Msdp { variables })
    }

    fn encode(&self) -> Vec<u8> {
        let mut body = Vec::new();
        write_variables(&mut body, &self.variables);
        body
    }
}

/// Takes the code if it comes next.
fn take_code(rest: &mut &[u8], code: u8) -> bool {
    let is_next = rest.first() == Some(&code);
    if is_next {
        *rest = &rest[1..];
    }
    is_next
}

fn take_text(rest: &mut &[u8]) -> String {
    let is_code = |byte: &u8| (VAR..=ARRAY_CLOSE).contains(byte);
    let (text, after) = rest.split_at(rest.iter().position(is_code).unwrap_or(rest.len()));
    *rest = after;
    Encoding::Utf8.decode(text).into()
}

fn take_variables(rest: &mut &[u8], depth: usize) -> Option<Vec<Variable>> {
    let mut variables = Vec::new();
    while take_code(rest, VAR) {
        variables.push(Variable {
            name: take_text(rest),
            values: take_values(rest, depth)?,
        });
    }
    Some(variables)
}

fn take_values(rest: &mut &[u8], depth: usize) -> Option<Vec<MudValue>> {
    let mut values = Vec::new();
    while take_code(rest, VAL) {
        values.push(take_value(rest, depth)?);
    }
    Some(values)
}

fn take_value(rest: &mut &[u8], depth: usize) -> Option<MudValue> {
    if take_code(rest, TABLE_OPEN) {
        let table = take_variables(rest, depth.checked_sub(1)?)?;
        take_code(rest, TABLE_CLOSE).then_some(MudValue::Table { table })
    } else if take_code(rest, ARRAY_OPEN) {
        let values = take_values(rest, depth.checked_sub(1)?)?;
        take_code(rest, ARRAY_CLOSE).then_some(MudValue::Array(values))
    } else {
        Some(MudValue::Text(take_text(rest)))
    }
}

fn write_variables(out: &mut Vec<u8>, variables: &[Variable]) {
    for variable in variables {
        out.push(VAR);
        out.extend(variable.name.bytes());
        write_values(out, &variable.values);
    }
}

fn write_values(out: &mut Vec<u8>, values: &[MudValue]) {
    for value in values {
        out.push(VAL);
        match value {
            MudValue::Text(text) => out.extend(text.bytes()),
            MudValue::Array(values) => {
                out.push(ARRAY_OPEN);
                write_values(out, values);
                out.push(ARRAY_CLOSE);
            }
            MudValue::Table { table } => {
                out.push(TABLE_OPEN);
                write_variables(out, table);
                out.push(TABLE_CLOSE);
            }
        }
    }
}
