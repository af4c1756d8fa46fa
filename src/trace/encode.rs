//! From a line's names and fields to the bytes that they stand for.
//!
//! The result is compared with `raw`, so keys that a release has written must always encode to the
//! same bytes, however those bytes come to be read.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::fields;
use super::line::{DetFields, TraceLine};
use super::line_head::LineType;
use crate::base::Position;
use crate::base::codes::NameOrNumber;
use crate::base::hex::Hex;
use crate::wire::det::{
    Attributes, Class, Dialect, Facilities, Facility, Flag, KeyMap, Op, Parameters, Shape,
    Subcommand,
};
use crate::wire::telnet::{self, Command, IAC, Origin, SB, TelnetOption, Token, TokenKind};

/// The `name` of a code that has none.
const UNKNOWN: &str = "UNKNOWN";

pub enum EncodeError {
    /// The line lacks this key, which `raw` can make up for.
    Missing(&'static str),
    Invalid(String),
}

impl EncodeError {
    pub fn into_message(self) -> String {
        match self {
            EncodeError::Missing(key) => format!("missing key {key:?}"),
            EncodeError::Invalid(cause) => cause,
        }
    }
}

impl From<serde_json::Error> for EncodeError {
    fn from(error: serde_json::Error) -> EncodeError {
        invalid(format!("in \"fields\": {error}"))
    }
}

fn invalid(cause: impl Into<String>) -> EncodeError {
    EncodeError::Invalid(cause.into())
}

fn unknown_name(name: &str) -> EncodeError {
    invalid(format!("unknown name {name:?}"))
}

fn need<T>(value: Option<T>, key: &'static str) -> Result<T, EncodeError> {
    value.ok_or(EncodeError::Missing(key))
}

/// `dialect` serves where the line names none.
pub fn encode(line: &TraceLine, dialect: Dialect) -> Result<Vec<u8>, EncodeError> {
    let ending = line.ending.unwrap_or_default();
    match line.line_type {
        LineType::Data => data(line),
        LineType::Command => command(line),
        LineType::Negotiation => negotiation(line),
        LineType::Subnegotiation => {
            let option = option_of(line)?;
            let body = subnegotiation_body(option, need(line.fields.as_ref(), "fields")?)?;
            Ok(wire_bytes(TokenKind::Subnegotiation(option, ending), &body))
        }
        LineType::Det => {
            let no_fields = Map::new();
            let given = line.fields.as_ref().unwrap_or(&no_fields);
            let dialect = line.dialect.unwrap_or(dialect);
            let body = subcommand_body(line.name.as_deref(), line.code, given, dialect)?;
            let kind = TokenKind::Subnegotiation(TelnetOption::DET, ending);
            Ok(wire_bytes(kind, &body))
        }
        LineType::Session
        | LineType::Gap
        | LineType::Tn3270
        | LineType::Tn5250
        | LineType::Finding
        | LineType::End => Ok(Vec::new()),
    }
}

fn wire_bytes(kind: TokenKind, body: &[u8]) -> Vec<u8> {
    let token = Token {
        kind,
        origin: Origin::Wire,
        raw: &[],
        body,
    };
    let mut bytes = Vec::new();
    token.encode(&mut bytes);
    bytes
}

fn data(line: &TraceLine) -> Result<Vec<u8>, EncodeError> {
    // Bytes that are no text are held by `raw` alone.
    if line.content.is_some() {
        return Err(EncodeError::Missing("raw"));
    }
    let text = need(line.text.as_ref(), "text")?;
    let encoding = line.encoding.unwrap_or_default();
    if let Some(Hex(raw)) = &line.raw
        && !encoding.is_one_to_one()
    {
        // What a macro stood for is not on this line.
        if raw.is_empty() || line.macro_byte.is_some() {
            return Err(EncodeError::Missing("raw"));
        }
        if encoding.decode(&undoubled(raw)) == **text {
            return Ok(raw.clone());
        }
    }
    let body = encoding
        .encode(text)
        .ok_or_else(|| invalid("\"text\" has a character that its \"encoding\" lacks"))?;
    Ok(wire_bytes(TokenKind::Data(encoding), &body))
}

fn undoubled(raw: &[u8]) -> Vec<u8> {
    let mut is_second = true;
    let mut body = raw.to_vec();
    body.retain(|&byte| {
        is_second ^= byte == IAC;
        byte != IAC || is_second
    });
    body
}

fn command(line: &TraceLine) -> Result<Vec<u8>, EncodeError> {
    let look_up = |name: &str| Command::from_name(name).map(|Command(code)| code);
    let code = code_of(line.name.as_deref(), line.code, look_up)?;
    // SB and the verbs have more bytes to come, and IAC IAC is data.
    if code >= SB {
        return Err(invalid(format!("{code} is not a command by itself")));
    }
    Ok(wire_bytes(TokenKind::Command(Command(code)), &[]))
}

fn negotiation(line: &TraceLine) -> Result<Vec<u8>, EncodeError> {
    let verb = need(line.verb, "verb")?;
    if verb.name().is_none() {
        return Err(invalid(format!("{verb} is not a verb")));
    }
    Ok(wire_bytes(
        TokenKind::Negotiation(verb, option_of(line)?),
        &[],
    ))
}

/// The code that a line gives by its `name`, as a number, or both.
fn code_of(
    name: Option<&str>,
    number: Option<u8>,
    look_up: impl Fn(&str) -> Option<u8>,
) -> Result<u8, EncodeError> {
    let name = match name {
        None | Some(UNKNOWN) => return need(number, "name"),
        Some(name) => name,
    };
    let code = look_up(name).ok_or_else(|| unknown_name(name))?;
    if let Some(number) = number
        && number != code
    {
        return Err(invalid(format!("{name} is {code}, not {number}")));
    }
    Ok(code)
}

fn option_of(line: &TraceLine) -> Result<TelnetOption, EncodeError> {
    let number = line.option.map(|TelnetOption(code)| code);
    let look_up = |name: &str| TelnetOption::from_name(name).map(|TelnetOption(code)| code);
    code_of(line.name.as_deref(), number, look_up).map(TelnetOption)
}

/// Fails unless every given field is as the bytes say.
///
/// This is the one place where a line is compared with how this release reads its bytes. Whoever
/// changes how a layout is read, or the words for a DET error, must keep accepting the old fields,
/// or traces of earlier releases will not open. `tests/promises` holds such lines.
fn agree(given: &Map<String, Value>, derived: &Map<String, Value>) -> Result<(), EncodeError> {
    for (key, value) in given {
        if key != "parameters" && derived.get(key) != Some(value) {
            let cause = format!("the field {key:?} disagrees with the others");
            return Err(invalid(cause));
        }
    }
    Ok(())
}

/// The fields that an earlier release gave these bytes, for the options that it read otherwise.
fn earlier_reading(option: TelnetOption, body: &[u8]) -> Option<Map<String, Value>> {
    // Each of the two was once read as the other is.
    let other = match option {
        TelnetOption::ENVIRON => TelnetOption::NEW_ENVIRON,
        TelnetOption::NEW_ENVIRON => TelnetOption::ENVIRON,
        _ => return None,
    };
    match serde_json::to_value(telnet::parameters::Parameters::parse(other, body)?) {
        Ok(Value::Object(fields)) => Some(fields),
        _ => None,
    }
}

fn subnegotiation_body(
    option: TelnetOption,
    given: &Map<String, Value>,
) -> Result<Vec<u8>, EncodeError> {
    if let Some(parameters) = given.get("parameters") {
        let Hex(body) = Hex::deserialize(parameters)?;
        let is_as_stored = |earlier| agree(given, &earlier).is_ok();
        if !earlier_reading(option, &body).is_some_and(is_as_stored) {
            agree(given, &fields::of_subnegotiation(option, &body))?;
        }
        return Ok(body);
    }
    match telnet::parameters::Parameters::from_fields(option, given)? {
        Some(parameters) => Ok(parameters.encode()),
        None => Ok(Vec::new()),
    }
}

/// A subcommand's code and parameters, from its `name` or `code` and its `fields`.
pub fn subcommand_body(
    name: Option<&str>,
    code: Option<u8>,
    given: &Map<String, Value>,
    dialect: Dialect,
) -> Result<Vec<u8>, EncodeError> {
    let is_empty = name == Some(UNKNOWN) && code.is_none();
    if is_empty {
        return Ok(Vec::new());
    }
    let code = code_of(name, code, |name| subcommand_code(name, dialect))?;
    let fields = DetFields::deserialize(given)?;
    let mut body = vec![code];
    if let Some(Hex(parameters)) = &fields.parameters {
        body.extend(parameters);
    } else if let Some(op) = Op::from_code(code, dialect) {
        put_parameters(&mut body, op, &fields, dialect)?;
    }
    // `error`, and any names beside `parameters`, went into no byte: an edit would go unnoticed.
    if fields.parameters.is_some() || fields.error.is_some() {
        let mut derived = Map::new();
        fields::of_subcommand(&Subcommand::parse(&body, dialect), &mut derived);
        agree(given, &derived)?;
    }
    Ok(body)
}

fn subcommand_code(name: &str, dialect: Dialect) -> Option<u8> {
    Op::from_name(name)?.code(dialect)
}

fn put_parameters(
    out: &mut Vec<u8>,
    op: Op,
    fields: &DetFields,
    dialect: Dialect,
) -> Result<(), EncodeError> {
    let key_map_bytes;
    let parameters = match op.shape() {
        Shape::Bare => Parameters::None,
        Shape::Facilities => Parameters::Facilities(facilities(op, fields)?),
        Shape::Position => Parameters::Position(Position {
            x: need(fields.x, "x")?.into(),
            y: need(fields.y, "y")?.into(),
        }),
        Shape::Line => Parameters::Line(need(fields.y, "y")?),
        Shape::Column => Parameters::Column(need(fields.x, "x")?),
        Shape::Format => Parameters::Format {
            count: need(fields.count, "count")?,
            attributes: attributes(fields, dialect)?,
        },
        Shape::Repeat => repeat(fields)?,
        Shape::Verb => Parameters::Verb(need(fields.verb, "verb")?),
        Shape::Key => Parameters::Key(need(fields.key, "key")?),
        Shape::Error => error(fields, dialect)?,
        Shape::KeyMap => {
            let keys = need(fields.keys.as_ref(), "keys")?;
            key_map_bytes = KeyMap::encode(keys.iter().map(|enabled| (enabled.key, enabled.mode)));
            Parameters::KeyMap(KeyMap(&key_map_bytes))
        }
    };
    parameters.encode(dialect, out);
    Ok(())
}

fn repeat(fields: &DetFields) -> Result<Parameters<'static>, EncodeError> {
    let count = need(fields.count, "count")?;
    let count = u8::try_from(count).map_err(|_| invalid("REPEAT counts to 255"))?;
    let character = need(fields.char, "char")?;
    let byte = u8::try_from(character).map_err(|_| invalid("\"char\" must fit in one byte"))?;
    Ok(Parameters::Repeat { count, byte })
}

fn error(fields: &DetFields, dialect: Dialect) -> Result<Parameters<'static>, EncodeError> {
    let command = match need(fields.command.as_ref(), "command")? {
        NameOrNumber::Number(code) => *code,
        NameOrNumber::Name(name) => {
            subcommand_code(name, dialect).ok_or_else(|| unknown_name(name))?
        }
    };
    let code = need(fields.error_code, "error_code")?;
    Ok(Parameters::Error { command, code })
}

fn three_bits(value: u8, key: &str) -> Result<u8, EncodeError> {
    if value > 0b111 {
        return Err(invalid(format!("{key:?} goes from 0 to 7")));
    }
    Ok(value)
}

fn facilities(op: Op, fields: &DetFields) -> Result<Facilities, EncodeError> {
    let class = need(Class::of(op), "name")?;
    let mut bits = 0;
    if class == Class::Format
        && let Some(levels) = fields.intensity_levels
    {
        bits = three_bits(levels, "intensity_levels")?.into();
    }
    for name in need(fields.facilities.as_ref(), "facilities")? {
        match Facility::from_name(name) {
            Some(facility) if facility.class() == class => bits |= facility.mask(),
            _ => return Err(invalid(format!("{op} has no facility {name:?}"))),
        }
    }
    Ok(Facilities { class, bits })
}

fn attributes(fields: &DetFields, dialect: Dialect) -> Result<Attributes, EncodeError> {
    let hiding_intensity = dialect.hiding_intensity();
    let intensity = match fields.intensity {
        Some(intensity) => three_bits(intensity, "intensity")?,
        None if fields.hidden == Some(true) => hiding_intensity,
        None => Attributes::default().intensity(),
    };
    let protection = fields.protection.unwrap_or_default();
    let attributes = Attributes::new(protection, intensity, set_flags(fields));
    if let Some(is_hidden) = fields.hidden
        && is_hidden != attributes.is_hidden(dialect)
    {
        return Err(invalid(format!(
            "\"hidden\" disagrees with \"intensity\": \
             in {dialect}, {hiding_intensity} hides a field"
        )));
    }
    Ok(attributes)
}

fn set_flags(fields: &DetFields) -> impl Iterator<Item = Flag> {
    let flags = [
        (Flag::Blinking, fields.blinking),
        (Flag::ReverseVideo, fields.reverse_video),
        (Flag::RightJustified, fields.right_justified),
        (Flag::Modified, fields.modified),
        (Flag::Selectable, fields.selectable),
    ];
    flags
        .into_iter()
        .filter(|&(_, is_set)| is_set == Some(true))
        .map(|(flag, _)| flag)
}
