//! What a report calls one test.

use std::fmt;

use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TestName {
    pub file: Option<String>,
    /// `None` for the whole file, or the whole run.
    pub session: Option<u64>,
    /// Of its row in the table of `--data`.
    pub data_line: Option<u64>,
    /// From 1, with `--repeat`.
    pub run: Option<u64>,
}

impl TestName {
    pub fn of_file(file: &str) -> TestName {
        TestName {
            file: Some(file.into()),
            ..TestName::default()
        }
    }

    pub fn of_session(session: u64) -> TestName {
        TestName {
            session: Some(session),
            ..TestName::default()
        }
    }

    pub fn put_keys(&self, json: &mut JsonFields<'_>) {
        if let Some(file) = &self.file {
            json.text("file", file);
        }
        json.value("session", &self.session.into());
        for (key, number) in [("data_line", self.data_line), ("run", self.run)] {
            if let Some(number) = number {
                json.number(key, number);
            }
        }
    }
}

impl fmt::Display for TestName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = [
            ("session", self.session),
            ("data line", self.data_line),
            ("run", self.run),
        ];
        let mut words = Vec::from_iter(self.file.clone());
        for (noun, number) in numbers {
            words.extend(number.map(|number| format!("{noun} {number}")));
        }
        f.write_str(&words.join(" "))
    }
}
