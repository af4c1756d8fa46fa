//! Named fields, as the trace has them.

use serde_json::{Map, Value as Json};

use crate::base::{Detail, NamedItem};

/// Named values, in order. `docs/trace.md` lists the names for each subcommand and option.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields(Vec<(String, Value)>);

/// The value of one named field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A count, a coordinate or a code.
    Number(i64),
    /// On or off.
    Flag(bool),
    /// A name, captured text, or bytes in hex.
    Text(String),
    /// Such as the facilities that a side offers.
    List(Vec<Value>),
    /// Such as one variable of an environment.
    Fields(Fields),
}

impl Fields {
    /// The value with this name.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter()
            .find(|&(own, _)| own == name)
            .map(|(_, value)| value)
    }

    /// Each name with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// Adds a field, or gives it another value.
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Fields {
        match self.0.iter_mut().find(|(own, _)| own == name) {
            Some((_, own)) => *own = value.into(),
            None => self.0.push((name.into(), value.into())),
        }
        self
    }

    /// A null is left out.
    pub(super) fn of_json(map: Map<String, Json>) -> Fields {
        let fields = map
            .into_iter()
            .filter_map(|(name, value)| Some((name, Value::of_json(value)?)));
        Fields(fields.collect())
    }

    pub(super) fn of_item(item: &NamedItem) -> Fields {
        Fields::default().with_details(item)
    }

    fn with_details(mut self, item: &NamedItem) -> Fields {
        for (name, detail) in &item.details {
            let value = match detail {
                Detail::Number(number) => Value::Number(*number as i64),
                Detail::Flag(is_on) => Value::Flag(*is_on),
                Detail::Word(word) => Value::from(*word),
                Detail::Text(text) => Value::from(text.as_str()),
                Detail::Parts(parts) => {
                    let named = |part: &NamedItem| {
                        Fields::default().with("name", part.name).with_details(part)
                    };
                    Value::List(parts.iter().map(named).map(Value::Fields).collect())
                }
            };
            self.0.push((name.to_string(), value));
        }
        self
    }

    pub(super) fn to_json(&self) -> Map<String, Json> {
        self.iter()
            .map(|(name, value)| (name.into(), value.to_json()))
            .collect()
    }
}

impl Value {
    fn of_json(value: Json) -> Option<Value> {
        Some(match value {
            Json::Null => return None,
            Json::Bool(is_on) => Value::Flag(is_on),
            Json::Number(number) => match number.as_i64() {
                Some(whole) => Value::Number(whole),
                None => Value::Text(number.to_string()),
            },
            Json::String(text) => Value::Text(text),
            Json::Array(values) => {
                Value::List(values.into_iter().filter_map(Value::of_json).collect())
            }
            Json::Object(map) => Value::Fields(Fields::of_json(map)),
        })
    }

    fn to_json(&self) -> Json {
        match self {
            Value::Number(number) => (*number).into(),
            Value::Flag(is_on) => (*is_on).into(),
            Value::Text(text) => text.as_str().into(),
            Value::List(values) => values.iter().map(Value::to_json).collect(),
            Value::Fields(fields) => fields.to_json().into(),
        }
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Value {
        Value::Number(number)
    }
}

impl From<bool> for Value {
    fn from(is_on: bool) -> Value {
        Value::Flag(is_on)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Text(text.into())
    }
}

impl From<Fields> for Value {
    fn from(fields: Fields) -> Value {
        Value::Fields(fields)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(values: Vec<T>) -> Value {
        Value::List(values.into_iter().map(T::into).collect())
    }
}
