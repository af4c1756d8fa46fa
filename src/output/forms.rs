//! What was entered on each form, as tables, JSON or CSV.

use super::ansi::Tint;
use super::table::table;
use super::{Out, Report};
use crate::base::encoding::printable;
use crate::screen::{Form, Value};
use crate::sink::{Needs, Sink};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

const CSV_HEADINGS: [&str; 9] = [
    "session",
    "time",
    "function_key",
    "selected",
    "label",
    "x",
    "y",
    "hidden",
    "value",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FormFormat {
    Text,
    Json,
    Csv,
}

pub struct Forms {
    out: Out,
    format: FormFormat,
    count: u64,
}

impl Forms {
    pub fn new(mut out: Out, format: FormFormat) -> Forms {
        if format == FormFormat::Csv {
            out.line(CSV_HEADINGS.join(","));
        }
        Forms {
            out,
            format,
            count: 0,
        }
    }

    fn write_text(&mut self, form: &Form) {
        if self.count > 1 {
            self.out.line("");
        }
        let title = Tint::BOLD.paint(
            format_args!("session {} · {}", form.session, form.at.time),
            self.out.has_color,
        );
        self.out.line(format_args!(
            "{title}{}",
            keys_and_selections(form)
                .iter()
                .map(|part| format!(" · {part}"))
                .collect::<String>()
        ));
        let row = |value: &Value| {
            [
                value.label.clone(),
                shown(value).into(),
                value
                    .position
                    .map_or("no field".into(), |at| at.to_string()),
            ]
        };
        if !form.values.is_empty() {
            self.out.line(table(
                ["Label", "Value", "Field"],
                form.values.iter().map(row),
            ));
        }
    }

    /// A row a value. A response without values has one row all the same.
    fn write_csv(&mut self, form: &Form) {
        let number =
            |number: Option<u16>| number.map(|number| number.to_string()).unwrap_or_default();
        let selected: Vec<_> = form
            .selected
            .iter()
            .map(|position| format!("{}:{}", position.x, position.y))
            .collect();
        let shared = [
            form.session.to_string(),
            form.at.time.to_string(),
            number(form.function_key.map(u16::from)),
            selected.join(" "),
        ];
        let own = |value: &Value| {
            let (x, y) = value
                .position
                .map(|position| (position.x, position.y))
                .unzip();
            [
                as_text(&value.label),
                number(x),
                number(y),
                value.is_hidden.to_string(),
                as_text(value.text.as_deref().unwrap_or_default()),
            ]
        };
        let mut csv = csv::Writer::from_writer(&mut self.out.buffer);
        for row in form
            .values
            .iter()
            .map(own)
            .chain(form.values.is_empty().then(Default::default))
        {
            csv.write_record(shared.iter().chain(&row))
                .expect("writing to memory");
        }
    }
}

pub fn shown(value: &Value) -> &str {
    value
        .text
        .as_deref()
        .unwrap_or("(secret; --reveal shows it)")
}

pub fn keys_and_selections(form: &Form) -> Vec<String> {
    let key = form.function_key.map(|key| format!("function key {key}"));
    key.into_iter()
        .chain(
            form.selected
                .iter()
                .map(|position| format!("selected {position}")),
        )
        .collect()
}

/// An apostrophe goes before anything that a spreadsheet would run, also after a separator of another locale.
fn as_text(cell: &str) -> String {
    let (mut text, mut starts_cell) = (String::new(), true);
    for c in printable(cell).chars() {
        text.extend(
            (starts_cell && matches!(c, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠'))
                .then_some('\''),
        );
        text.push(c);
        starts_cell = matches!(c, ';' | ',') || (starts_cell && (c.is_whitespace() || c == '"'));
    }
    text
}

fn put_json(out: &mut Vec<u8>, form: &Form) {
    JsonFields::line(out, |json| {
        json.number("session", form.session);
        json.time("time", form.at.time);
        json.number("packet", form.at.packet);
        json.value("function_key", &form.function_key.into());
        json.value("selected", &serde_json::json!(form.selected));
        JsonFields::list(json.key("values"), &form.values, |out, value| {
            JsonFields::object(out, |json| {
                json.text("label", &value.label);
                json.value("x", &value.position.map(|position| position.x).into());
                json.value("y", &value.position.map(|position| position.y).into());
                json.flag("hidden", value.is_hidden);
                json.value("value", &value.text.as_deref().into());
            });
        });
    });
}

impl Sink for Forms {
    fn needs(&self) -> Needs {
        Needs {
            forms: true,
            ..Needs::default()
        }
    }

    fn form(&mut self, form: &Form) {
        self.count += 1;
        match self.format {
            FormFormat::Text => self.write_text(form),
            FormFormat::Json => put_json(&mut self.out.buffer, form),
            FormFormat::Csv => self.write_csv(form),
        }
        self.out.send_if_full();
    }
}

impl Report for Forms {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        (self.count == 0)
            .then(|| "no DET form was answered; for ordinary sessions, try `detscope screens --transcript`".into())
    }
}
