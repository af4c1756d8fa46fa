//! The list of attempts to log in.

use std::path::PathBuf;

use serde_json::Value;

use super::ansi::Tint;
use super::listing::{Alignment, ListedRow, Listing, TableCell};
use super::moment::GivenTime;
use super::origin::{Origin, Origins};
use super::out::Out;
use super::report::Report;
use super::row_filter::RowFilter;
use super::table::ListFormat;
use super::text::{shortened, to_the_second};
use crate::base::Side;
use crate::check::Severity;
use crate::login::{Attempt, LoginResult};
use crate::sink::{Decoded, Needs, NoText, Printer, Sink};

/// The table has no more of a command, since the evidence comes behind it.
const VIA_CHARACTERS: usize = 30;

struct LoginRow<'a> {
    attempt: &'a Attempt,
    origin: Origin<'a>,
}

impl ListedRow for LoginRow<'_> {
    const COLUMNS: &'static [(&'static str, Alignment)] = &[
        ("File", Alignment::Left),
        ("#", Alignment::Right),
        ("Time (UTC)", Alignment::Left),
        ("Packet", Alignment::Right),
        ("Client", Alignment::Left),
        ("Server", Alignment::Left),
        ("Kind", Alignment::Left),
        ("User", Alignment::Left),
        ("Password", Alignment::Left),
        ("Via", Alignment::Left),
        ("Result", Alignment::Left),
        ("Evidence", Alignment::Left),
    ];
    const KEYS: &'static [&'static str] = &[
        "session", "time", "file", "packet", "client", "server", "kind", "user", "password", "via",
        "result", "evidence",
    ];

    fn cells(&self) -> Vec<TableCell> {
        let LoginRow { attempt, origin } = self;
        let at = attempt.input.at;
        let via = attempt.via.clone();
        vec![
            TableCell::optional(at.packet.file.and(origin.file.as_ref())).tinted(Some(Tint::DIM)),
            TableCell::new(attempt.session.to_string()),
            TableCell::new(to_the_second(at.time)),
            TableCell::new(at.packet.number.to_string()),
            TableCell::new(&origin.ends[Side::Client]),
            TableCell::new(&origin.ends[Side::Server]),
            TableCell::new(attempt.kind.name()),
            TableCell::optional(attempt.user.as_ref()),
            TableCell::optional(attempt.password.as_ref()),
            TableCell::optional(via.map(|via| shortened(via, VIA_CHARACTERS))),
            result_cell(attempt.result),
            TableCell::new(attempt.evidence.to_string()),
        ]
    }

    fn values(&self) -> Vec<Value> {
        let LoginRow { attempt, origin } = self;
        let at = attempt.input.at;
        vec![
            attempt.session.into(),
            at.time.to_string().into(),
            origin.file.as_deref().into(),
            at.packet.number.into(),
            origin.ends[Side::Client].as_str().into(),
            origin.ends[Side::Server].as_str().into(),
            attempt.kind.name().into(),
            attempt.user.as_deref().into(),
            attempt.password.as_deref().into(),
            attempt.via.as_deref().into(),
            attempt.result.name().into(),
            attempt.evidence.to_string().into(),
        ]
    }
}

pub fn result_cell(result: LoginResult) -> TableCell {
    let tint = match result {
        LoginResult::Ok => Tint::GREEN,
        LoginResult::Failed => Tint::of_severity(Severity::Error),
        LoginResult::Unknown => Tint::YELLOW,
    };
    TableCell::new(result.name()).tinted(Some(tint))
}

pub struct Logins {
    /// By time, and then in the order in which they came.
    listing: Listing<(i64, u64)>,
    count: u64,
    origins: Origins,
    filter: RowFilter,
}

impl Logins {
    pub fn new(out: Out, format: ListFormat, files: &[PathBuf], filter: RowFilter) -> Logins {
        Logins {
            listing: Listing::new::<LoginRow<'_>>(out, format),
            count: 0,
            origins: Origins::new(files),
            filter,
        }
    }
}

impl Sink for Logins {
    fn needs(&self) -> Needs {
        Needs {
            logins: true,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(NoText))
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        self.origins.follow(decoded);
        if self.filter.admits(decoded)
            && let Decoded::Login(attempt) = decoded
        {
            let at = attempt.input.at;
            let origin = self.origins.of(attempt.session, at.packet);
            self.count += 1;
            self.listing
                .add((at.time.nanos, self.count), &LoginRow { attempt, origin });
        }
    }

    fn flush(&mut self) {
        self.listing.write_all();
    }
}

impl Report for Logins {
    fn out(&mut self) -> &mut Out {
        &mut self.listing.out
    }

    fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        self.filter.moments()
    }

    fn conclude(&mut self) -> Option<String> {
        self.listing.write_all();
        (self.count == 0).then(|| self.filter.remark_on_none("nobody tried to log in"))
    }
}
