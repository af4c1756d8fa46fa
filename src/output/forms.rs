//! What was entered on each form, as tables, JSON or CSV.

use std::path::PathBuf;

use super::ansi::Tint;
use super::csv::CsvRow;
use super::file_column;
use super::moment::GivenTime;
use super::origin::{self, Origin, Origins};
use super::out::Out;
use super::report::Report;
use super::row_filter::RowFilter;
use super::table::{ListFormat, table};
use crate::base::Side;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::form::{FieldValue, Form};
use crate::sink::{Decoded, Needs, PrintedText, Printer, Sink, Steps};
use crate::step::Step;
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

pub const SECRET_REMARK: &str = "(secret; --reveal shows it)";

const TABLE_HEADINGS: [&str; 3] = ["Label", "Value", "Field"];

/// A row of CSV has some cells of its form, those of one value, and then the rest of the form's.
const CSV_FORM_HEADINGS: &str = "session,time,function_key,selected";
const CSV_VALUE_HEADINGS: [&str; 5] = ["label", "x", "y", "hidden", "value"];

/// Room enough for the cells that a form's rows share.
const USUAL_CELL_BYTES: usize = 256;

pub struct Forms {
    out: Out,
    printer: FormPrinter,
    has_written: bool,
}

impl Forms {
    pub fn new(mut out: Out, format: ListFormat, files: &[PathBuf], filter: RowFilter) -> Forms {
        if format == ListFormat::Csv {
            let of_value = CSV_VALUE_HEADINGS.join(",");
            let of_origin = origin::CSV_HEADINGS;
            out.line(format_args!(
                "{CSV_FORM_HEADINGS},{of_value},aid,{of_origin},screen,packet"
            ));
        }
        Forms {
            printer: FormPrinter {
                format,
                origins: Origins::new(files),
                filter,
                has_color: out.has_color,
            },
            out,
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
        Some(Box::new(self.printer.clone()))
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

    fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        self.printer.filter.moments()
    }

    fn conclude(&mut self) -> Option<String> {
        if self.has_written {
            return None;
        }
        let remark = "no form was answered; for ordinary sessions, try `detscope typed`";
        Some(self.printer.filter.remark_on_none(remark))
    }
}

#[derive(Clone)]
struct FormPrinter {
    format: ListFormat,
    origins: Origins,
    filter: RowFilter,
    has_color: bool,
}

impl Printer for FormPrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        self.origins.follow(decoded);
        if self.filter.admits(decoded)
            && let Decoded::Step(step) = decoded
            && let Some(form) = step.form()
        {
            let origin = self.origins.of(step.session, step.input.at.packet);
            match self.format {
                ListFormat::Text => put_text(out, step, form, &origin, self.has_color),
                ListFormat::Json => put_json(out, step, form, &origin),
                ListFormat::Csv => put_csv(out, step, form, &origin),
            }
        }
    }
}

fn put_text(out: &mut Vec<u8>, step: &Step, form: &Form, origin: &Origin<'_>, has_color: bool) {
    out.push(b'\n');
    let name = format!("session {} · {}", step.session, step.input.at.time);
    Tint::BOLD.put(out, has_color, &name);
    for part in keys_and_selections(form) {
        out.put(" · ");
        out.put(&part);
    }
    out.put(&file_column::in_heading(step.input.at));
    out.put(&format!(
        "\n{} → {}",
        origin.ends[Side::Client],
        origin.ends[Side::Server]
    ));
    if let Some(user) = &step.user {
        out.put(&format!(" · user {}", printable(user)));
    }
    let title = form.title();
    if !title.is_empty() {
        out.put(&format!(" · screen {}", printable(&title)));
    }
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

fn put_json(out: &mut Vec<u8>, step: &Step, form: &Form, origin: &Origin<'_>) {
    JsonFields::line(out, |json| {
        json.number("session", step.session);
        json.time("time", step.input.at.time);
        json.number("packet", step.input.at.packet.number);
        origin.put_json(json, step.user.as_deref());
        json.text("screen", &form.title());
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
fn put_csv(out: &mut Vec<u8>, step: &Step, form: &Form, origin: &Origin<'_>) {
    let selected: Vec<_> = form
        .selected
        .iter()
        .map(|position| format!("{}:{}", position.x, position.y))
        .collect();
    let mut form_cells = Vec::with_capacity(USUAL_CELL_BYTES);
    let mut row = CsvRow(&mut form_cells);
    row.number(Some(step.session));
    row.time(step.input.at.time);
    row.number(form.function_key);
    row.word(&selected.join(" "));
    let mut last_cells = Vec::with_capacity(USUAL_CELL_BYTES);
    let mut row = CsvRow(&mut last_cells);
    row.word(form.attention.map_or("", |attention| attention.key));
    origin.put_csv(&mut row, step.user.as_deref());
    row.text(&form.title());
    row.number(Some(step.input.at.packet.number));
    row.end();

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
        out.extend_from_slice(&last_cells);
    }
}

fn put_csv_value(row: &mut CsvRow<'_>, value: &FieldValue) {
    row.text(&value.label.text);
    row.number(value.position.map(|position| position.x));
    row.number(value.position.map(|position| position.y));
    row.flag(value.is_hidden);
    row.text(value.text.as_deref().unwrap_or_default());
}
