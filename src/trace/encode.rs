//! From a line's names and fields to the bytes that they stand for.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::fields;
use super::line::{DetFields, Line};
use super::line_head::LineType;
use crate::base::Position;
use crate::base::codes::NameOrNumber;
use crate::base::hex::{self, Hex};
use crate::det::{
    Attributes, Class, Dialect, Facilities, Facility, Flag, KeyMap, Op, Parameters, Shape,
    Subcommand,
};
use crate::telnet::{self, Command, Kind, Origin, SB, TelnetOption, Token};

const UNKNOWN: &str = "UNKNOWN";

pub enum Failure {
    /// The line lacks this key, which `raw` can make up for.
    Missing(&'static str),
    Invalid(String),
}

impl Failure {
    pub fn into_message(self) -> String {
        match self {
            Failure::Missing(key) => format!("missing key {key:?}"),
            Failure::Invalid(cause) => cause,
        }
    }
}

impl From<String> for Failure {
    fn from(cause: String) -> Failure {
        Failure::Invalid(cause)
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Failure {
        Failure::Invalid(format!("in \"fields\": {error}"))
    }
}

fn need<T>(value: Option<T>, key: &'static str) -> Result<T, Failure> {
    value.ok_or(Failure::Missing(key))
}

/// `dialect` serves where the line names none.
pub fn encode(line: &Line, dialect: Dialect) -> Result<Vec<u8>, Failure> {
    let ending = line.ending.unwrap_or_default();
    let (kind, body) = match line.line_type {
        LineType::Data if line.content.is_some() => return Err(Failure::Missing("raw")),
        LineType::Data => {
            let encoding = line.encoding.unwrap_or_default();
            let body = encoding.encode(need(line.text.as_ref(), "text")?);
            (
                Kind::Data(encoding),
                body.ok_or_else(|| {
                    "\"text\" has a character that its \"encoding\" lacks".to_owned()
                })?,
            )
        }
        LineType::Command => {
            match code_of(line.code, line, |name| {
                Command::from_name(name).map(|command| command.0)
            })? {
                code @ SB.. => return Err(format!("{code} is not a command by itself").into()),
                code => (Kind::Command(Command(code)), Vec::new()),
            }
        }
        LineType::Negotiation => {
            let verb = need(line.verb, "verb")?;
            verb.name().ok_or_else(|| format!("{verb} is not a verb"))?;
            (Kind::Negotiation(verb, option_of(line)?), Vec::new())
        }
        LineType::Subnegotiation => {
            let option = option_of(line)?;
            (
                Kind::Subnegotiation(option, ending),
                subnegotiation(option, need(line.fields.as_ref(), "fields")?)?,
            )
        }
        _ => (
            Kind::Subnegotiation(TelnetOption::DET, ending),
            subcommand(line, line.dialect.unwrap_or(dialect))?,
        ),
    };
    let mut bytes = Vec::new();
    Token {
        kind,
        origin: Origin::Wire,
        raw: &[],
        body: &body,
    }
    .encode(&mut bytes);
    Ok(bytes)
}

/// The code that a line gives as a number, by name, or both.
fn code_of(
    number: Option<u8>,
    line: &Line,
    look_up: impl Fn(&str) -> Option<u8>,
) -> Result<u8, Failure> {
    let Some(name) = line.name.as_deref().filter(|&name| name != UNKNOWN) else {
        return need(number, "name");
    };
    match (look_up(name), number) {
        (None, _) => Err(format!("unknown name {name:?}").into()),
        (Some(code), Some(number)) if code != number => {
            Err(format!("{name} is {code}, not {number}").into())
        }
        (Some(code), _) => Ok(code),
    }
}

fn option_of(line: &Line) -> Result<TelnetOption, Failure> {
    code_of(line.option.map(|option| option.0), line, |name| {
        TelnetOption::from_name(name).map(|option| option.0)
    })
    .map(TelnetOption)
}

/// Fails unless every given field is as the bytes say.
fn agree(given: &Map<String, Value>, derived: &Map<String, Value>) -> Result<(), Failure> {
    match given
        .iter()
        .find(|&(key, value)| key != "parameters" && derived.get(key) != Some(value))
    {
        Some((key, _)) => Err(format!("the field {key:?} disagrees with the others").into()),
        None => Ok(()),
    }
}

fn subnegotiation(option: TelnetOption, given: &Map<String, Value>) -> Result<Vec<u8>, Failure> {
    if let Some(parameters) = given.get("parameters") {
        let Hex(body) = Hex::deserialize(parameters)?;
        return agree(given, &fields::of_subnegotiation(option, &body)).map(|()| body);
    }
    Ok(telnet::parameters::Parameters::from_fields(option, given)?
        .map(|parameters| parameters.encode())
        .unwrap_or_default())
}

fn subcommand(line: &Line, dialect: Dialect) -> Result<Vec<u8>, Failure> {
    let empty = Map::new();
    let given = line.fields.as_ref().unwrap_or(&empty);
    if line.name.as_deref() == Some(UNKNOWN) && line.code.is_none() {
        return Ok(Vec::new());
    }
    let code = code_of(line.code, line, |name| Op::from_name(name)?.code(dialect))?;
    let fields = DetFields::deserialize(given)?;
    let mut body = vec![code];
    match (&fields.parameters, Op::from_code(code, dialect)) {
        (Some(Hex(bytes)), _) => body.extend(bytes),
        (None, Some(op)) => parameters(op, &fields, dialect, &mut body)?,
        (None, None) => {}
    }
    if fields.parameters.is_some() || fields.error.is_some() {
        let mut derived = Map::new();
        fields::of_subcommand(&Subcommand::parse(&body, dialect), &mut derived);
        derived.insert("parameters".into(), hex::encode(&body[1..]).into());
        agree(given, &derived)?;
    }
    Ok(body)
}

fn parameters(
    op: Op,
    fields: &DetFields,
    dialect: Dialect,
    out: &mut Vec<u8>,
) -> Result<(), Failure> {
    let key_map;
    let parameters = match op.shape() {
        Shape::Bare => Parameters::None,
        Shape::Facilities => facilities(op, fields)?,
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
        Shape::Repeat => Parameters::Repeat {
            count: need(fields.count, "count")?
                .try_into()
                .map_err(|_| "REPEAT counts to 255".to_owned())?,
            byte: need(fields.char, "char")?
                .try_into()
                .map_err(|_| "\"char\" must fit in one byte".to_owned())?,
        },
        Shape::Verb => Parameters::Verb(need(fields.verb, "verb")?),
        Shape::Key => Parameters::Key(need(fields.key, "key")?),
        Shape::Error => Parameters::Error {
            command: match need(fields.command.as_ref(), "command")? {
                NameOrNumber::Number(code) => *code,
                NameOrNumber::Name(name) => Op::from_name(name)
                    .and_then(|op| op.code(dialect))
                    .ok_or_else(|| format!("unknown name {name:?}"))?,
            },
            code: need(fields.error_code, "error_code")?,
        },
        Shape::KeyMap => {
            key_map = KeyMap::encode(
                need(fields.keys.as_ref(), "keys")?
                    .iter()
                    .map(|enabled| (enabled.key, enabled.mode)),
            );
            Parameters::KeyMap(KeyMap(&key_map))
        }
    };
    parameters.encode(dialect, out);
    Ok(())
}

fn three_bits(value: u8, key: &str) -> Result<u8, Failure> {
    if value < 8 {
        Ok(value)
    } else {
        Err(format!("{key:?} goes from 0 to 7").into())
    }
}

fn facilities(op: Op, fields: &DetFields) -> Result<Parameters<'static>, Failure> {
    let class = need(Class::of(op), "name")?;
    let mut bits = three_bits(
        fields
            .intensity_levels
            .filter(|_| class == Class::Format)
            .unwrap_or(0),
        "intensity_levels",
    )?
    .into();
    for name in need(fields.facilities.as_ref(), "facilities")? {
        let facility = Facility::from_name(name).filter(|facility| facility.class() == class);
        bits |= facility
            .ok_or_else(|| format!("{op} has no facility {name:?}"))?
            .mask();
    }
    Ok(Parameters::Facilities(Facilities { class, bits }))
}

fn attributes(fields: &DetFields, dialect: Dialect) -> Result<Attributes, Failure> {
    let usual = if fields.hidden == Some(true) {
        dialect.hiding_intensity()
    } else {
        Attributes::default().intensity()
    };
    let flags = [
        (Flag::Blinking, fields.blinking),
        (Flag::ReverseVideo, fields.reverse_video),
        (Flag::RightJustified, fields.right_justified),
        (Flag::Modified, fields.modified),
        (Flag::Selectable, fields.selectable),
    ];
    let flags = flags
        .into_iter()
        .filter(|&(_, is_set)| is_set == Some(true))
        .map(|(flag, _)| flag);
    let attributes = Attributes::new(
        fields.protection.unwrap_or_default(),
        three_bits(fields.intensity.unwrap_or(usual), "intensity")?,
        flags,
    );
    if fields
        .hidden
        .is_some_and(|is_hidden| is_hidden != attributes.is_hidden(dialect))
    {
        return Err(format!(
            "\"hidden\" disagrees with \"intensity\": in {dialect}, {} hides a field",
            dialect.hiding_intensity()
        )
        .into());
    }
    Ok(attributes)
}
