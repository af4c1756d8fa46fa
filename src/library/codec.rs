//! DET subcommands, parsed and encoded.

use serde_json::Map;

use super::error::Error;
use super::fields::{Fields, Value};
use crate::trace;
use crate::wire::det::{self, Fault, Op};
use crate::wire::telnet::{self, TelnetOption};

/// One of the three RFCs that define DET. They differ in their codes, and in what hides a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Of June 1977.
    Rfc731,
    /// Of September 1977, which numbers the subcommands anew.
    Rfc732,
    /// Of 1988, a subset of RFC 732 with additions.
    Rfc1043,
}

impl Dialect {
    pub(super) fn of(dialect: det::Dialect) -> Dialect {
        match dialect {
            det::Dialect::Rfc731 => Dialect::Rfc731,
            det::Dialect::Rfc732 => Dialect::Rfc732,
            det::Dialect::Rfc1043 => Dialect::Rfc1043,
        }
    }

    pub(super) fn inner(self) -> det::Dialect {
        match self {
            Dialect::Rfc731 => det::Dialect::Rfc731,
            Dialect::Rfc732 => det::Dialect::Rfc732,
            Dialect::Rfc1043 => det::Dialect::Rfc1043,
        }
    }
}

/// One DET subcommand. Its names are those of `detscope decode`.
///
/// ```
/// use detscope::{Dialect, Subcommand, Value};
///
/// let field = Subcommand::new("FORMAT-DATA", Dialect::Rfc1043)?
///     .with("count", 8)
///     .with("protection", "numeric");
/// assert_eq!(field.to_wire()?, [255, 250, 20, 36, 0b0001_1001, 0, 0, 8, 255, 240]);
///
/// let moved = Subcommand::parse(&[5, 10, 2], Dialect::Rfc732);
/// assert_eq!(moved.name(), "MOVE-CURSOR");
/// assert_eq!(moved.fields().get("x"), Some(&Value::Number(10)));
/// # Ok::<(), detscope::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subcommand {
    dialect: Dialect,
    code: Option<u8>,
    name: &'static str,
    fields: Fields,
    fault: Option<String>,
}

impl Subcommand {
    /// One without fields so far. Fails if the dialect has none with this name.
    pub fn new(name: &str, dialect: Dialect) -> Result<Subcommand, Error> {
        let inner = dialect.inner();
        let Some(op) = Op::from_name(name).filter(|op| op.is_in(inner)) else {
            return Err(Error::new(format_args!(
                "{inner} has no subcommand {name:?}"
            )));
        };
        Ok(Subcommand {
            dialect,
            code: op.code(inner),
            name: op.name(),
            fields: Fields::default(),
            fault: None,
        })
    }

    /// Takes what stands between `IAC SB DET` and `IAC SE`, with each doubled IAC made single.
    ///
    /// Whatever the bytes are, [`encode`](Self::encode) gives them back. Where the names alone
    /// would not, the field `parameters` holds them in hex.
    pub fn parse(body: &[u8], dialect: Dialect) -> Subcommand {
        let parsed = det::Subcommand::parse(body, dialect.inner());
        let mut fields = Map::new();
        trace::fields::of_subcommand(&parsed, &mut fields);
        Subcommand {
            dialect,
            code: parsed.code,
            name: parsed.name(),
            fields: Fields::of_json(fields),
            fault: describe_fault(&parsed),
        }
    }

    /// Adds a field, or gives it another value.
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Subcommand {
        self.fields = self.fields.with(name, value);
        self
    }

    /// The one that it was made for, or parsed in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// `None` for an empty body.
    pub fn code(&self) -> Option<u8> {
        self.code
    }

    /// `UNKNOWN` for a code that has none.
    pub fn name(&self) -> &str {
        self.name
    }

    /// Its parameters.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }

    /// What is wrong with the bytes that it was parsed from, in words.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    /// Its code and its parameters. Fails if a field is missing, out of range, or not one of its own.
    pub fn encode(&self) -> Result<Vec<u8>, Error> {
        let name = self.name;
        let given = self.fields.to_json();
        let body = trace::subcommand_body(Some(name), self.code, &given, self.dialect.inner())
            .map_err(|failure| Error::new(format_args!("{name}: {}", failure.into_message())))?;
        let own = Subcommand::parse(&body, self.dialect).fields;
        match given
            .keys()
            .find(|&key| key != "parameters" && own.get(key).is_none())
        {
            Some(key) => Err(Error::new(format_args!("{name} has no field {key:?}"))),
            None => Ok(body),
        }
    }

    /// The whole subnegotiation, from `IAC SB` to `IAC SE`, with each IAC in it doubled.
    pub fn to_wire(&self) -> Result<Vec<u8>, Error> {
        Ok(telnet::subnegotiation(TelnetOption::DET, &self.encode()?))
    }
}

fn describe_fault(subcommand: &det::Subcommand<'_>) -> Option<String> {
    let (name, dialect) = (subcommand.name(), subcommand.dialect);
    match (subcommand.fault, subcommand.op) {
        (Some(Fault::Empty), _) => Some("there is no code".into()),
        (Some(Fault::UnknownCode), _) => Some(format!("{dialect} has no such code")),
        (Some(Fault::TooFew), _) => Some(format!("{name} has too few parameters")),
        (Some(Fault::TooMany), _) => Some(format!("{name} has too many parameters")),
        (None, Some(op)) if !op.is_in(dialect) => Some(format!("{dialect} has no {name}")),
        (None, _) => None,
    }
}
