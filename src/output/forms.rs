//! What was entered on each form, as tables, JSON or CSV.

use super::ansi::Tint;
use super::csv::CsvRow;
use super::file_column::{self, FileColumn};
use super::out::Out;
use super::report::Report;
use super::table::{ListFormat, table};
use crate::base::put::Put;
use crate::form::{FieldValue, Form};
use crate::sink::{Decoded, Needs, PrintedText, Printer, Sink, Steps};
use crate::step::Step;
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

pub const SECRET_REMARK: &str = "(secret; --reveal shows it)";

const TABLE_HEADINGS: [&str; 3] = ["Label", "Value", "Field"];

/// A row of CSV has the cells of its form, and then those of one value.
const CSV_FORM_HEADINGS: [&str; 4] = ["session", "time", "function_key", "selected"];
/// It comes last, so that the other columns keep their places.
const CSV_KEY_HEADING: &str = "aid";
const CSV_VALUE_HEADINGS: [&str; 5] = ["label", "x", "y", "hidden", "value"];

pub struct Forms {
    out: Out,
    format: ListFormat,
    files: FileColumn,
    has_written: bool,
}

impl Forms {
    pub fn new(mut out: Out, format: ListFormat, files: FileColumn) -> Forms {
        if format == ListFormat::Csv {
            let of_form = CSV_FORM_HEADINGS.join(",");
            let of_value = CSV_VALUE_HEADINGS.join(",");
            let file = files.csv_heading();
            out.line(format_args!("{of_form},{of_value},{CSV_KEY_HEADING}{file}"));
        }
        Forms {
            out,
            format,
            files,
            has_written: false,
        }
    }
}

impl Sink for Forms {
    fn needs(&self) -> Needs {
        Needs {
            steps: Steps::Entered,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(FormPrinter {
            format: self.format,
            files: self.files,
            has_color: self.out.has_color,
        }))
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        self.has_written = true;
        self.out.put_separated(texts);
    }
}

impl Report for Forms {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        if self.has_written {
            return None;
        }
        let remark = "no form was answered; for ordinary sessions, try `detscope typed`";
        Some(remark.into())
    }
}

struct FormPrinter {
    format: ListFormat,
    files: FileColumn,
    has_color: bool,
}

impl Printer for FormPrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        if let Decoded::Step(step) = decoded
            && let Some(form) = step.form()
        {
            match self.format {
                ListFormat::Text => put_text(out, step, form, self.has_color),
                ListFormat::Json => put_json(out, step, form),
                ListFormat::Csv => put_csv(out, step, form, self.files),
            }
        }
    }
}

fn put_text(out: &mut Vec<u8>, step: &Step, form: &Form, has_color: bool) {
    out.push(b'\n');
    let name = format!("session {} · {}", step.session, step.input.at.time);
    Tint::BOLD.put(out, has_color, &name);
    for part in keys_and_selections(form) {
        out.put(" · ");
        out.put(&part);
    }
    out.put(&file_column::in_heading(step.input.at));
    out.push(b'\n');
    if !form.values.is_empty() {
        out.put(&table(TABLE_HEADINGS, form.values.iter().map(table_row)));
        out.push(b'\n');
    }
}

/// The value, or a remark in place of one that the redactor has left out.
pub fn value_text(value: &FieldValue) -> &str {
    match &value.text {
        Some(text) => text,
        None => SECRET_REMARK,
    }
}

/// All that the user did besides typing, in words.
pub fn keys_and_selections(form: &Form) -> Vec<String> {
    let mut parts = Vec::new();
    if let Some(attention) = form.attention {
        parts.push(attention.key.into());
    } else if let Some(key) = form.function_key {
        parts.push(format!("function key {key}"));
    }
    for position in &form.selected {
        parts.push(format!("selected {position}"));
    }
    parts
}

fn table_row(value: &FieldValue) -> [String; TABLE_HEADINGS.len()] {
    let field = match value.position {
        Some(position) => position.to_string(),
        None => "no field".into(),
    };
    [value.label.text.clone(), value_text(value).into(), field]
}

fn put_json(out: &mut Vec<u8>, step: &Step, form: &Form) {
    JsonFields::line(out, |json| {
        json.number("session", step.session);
        json.time("time", step.input.at.time);
        json.packet(step.input.at.packet);
        json.value("function_key", &form.function_key.into());
        if let Some(attention) = form.attention {
            json.word("aid", attention.key);
            json.value("cursor", &serde_json::json!(attention.cursor));
        }
        json.value("selected", &serde_json::json!(form.selected));
        JsonFields::list(json.key("values"), &form.values, put_value_json);
    });
}

fn put_value_json(out: &mut Vec<u8>, value: &FieldValue) {
    JsonFields::object(out, |json| {
        json.text("label", &value.label.text);
        json.value("x", &value.position.map(|position| position.x).into());
        json.value("y", &value.position.map(|position| position.y).into());
        json.flag("hidden", value.is_hidden);
        json.value("value", &value.text.as_deref().into());
    });
}

/// A row a value. A response without values has one row all the same.
fn put_csv(out: &mut Vec<u8>, step: &Step, form: &Form, files: FileColumn) {
    let selected: Vec<_> = form
        .selected
        .iter()
        .map(|position| format!("{}:{}", position.x, position.y))
        .collect();
    let mut form_cells = Vec::new();
    let mut row = CsvRow(&mut form_cells);
    row.number(Some(step.session));
    row.time(step.input.at.time);
    row.number(form.function_key);
    row.word(&selected.join(" "));

    let no_value = form.values.is_empty().then_some(None);
    for value in form.values.iter().map(Some).chain(no_value) {
        out.extend_from_slice(&form_cells);
        let mut row = CsvRow(out);
        match value {
            Some(value) => put_csv_value(&mut row, value),
            None => {
                for _ in CSV_VALUE_HEADINGS {
                    row.word("");
                }
            }
        }
        row.word(form.attention.map_or("", |attention| attention.key));
        files.put_cell(&mut row, step.input.at);
        row.end();
    }
}

fn put_csv_value(row: &mut CsvRow<'_>, value: &FieldValue) {
    row.text(&value.label.text);
    row.number(value.position.map(|position| position.x));
    row.number(value.position.map(|position| position.y));
    row.flag(value.is_hidden);
    row.text(value.text.as_deref().unwrap_or_default());
}
