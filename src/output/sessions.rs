//! The list of sessions.

use std::path::PathBuf;

use foldhash::HashSet;
use serde_json::Value;

use super::ansi::Tint;
use super::listing::{Alignment, ListedRow, Listing, TableCell};
use super::logins::result_cell;
use super::out::Out;
use super::report::Report;
use super::row_filter::Users;
use super::table::ListFormat;
use super::text::{duration_text, to_the_second};
use crate::base::printable::printable;
use crate::base::{Side, counted};
use crate::check::{FindingCounts, Severity};
use crate::net::Opening;
use crate::sink::{Decoded, Needs, NoText, Printer, Sink, Summary};

struct SessionRow<'a> {
    summary: &'a Summary,
    /// All that are read.
    files: &'a [PathBuf],
}

impl SessionRow<'_> {
    fn file(&self) -> Option<String> {
        let path = self.files.get(self.summary.start.opening.file)?;
        Some(path.display().to_string())
    }
}

impl ListedRow for SessionRow<'_> {
    const COLUMNS: &'static [(&'static str, Alignment)] = &[
        ("File", Alignment::Left),
        ("#", Alignment::Right),
        ("Client", Alignment::Left),
        ("Server", Alignment::Left),
        ("Start (UTC)", Alignment::Left),
        ("Length", Alignment::Right),
        ("Sent", Alignment::Right),
        ("Received", Alignment::Right),
        ("Kind", Alignment::Left),
        ("Dialect", Alignment::Left),
        ("LU", Alignment::Left),
        ("Screen", Alignment::Left),
        ("User", Alignment::Left),
        ("Login", Alignment::Left),
        ("Password", Alignment::Left),
        ("Findings", Alignment::Left),
    ];
    const KEYS: &'static [&'static str] = &[
        "session",
        "client",
        "server",
        "vlan",
        "file",
        "start",
        "end",
        "reason",
        "kind",
        "dialect",
        "dialect_evidence",
        "terminal_type",
        "lu",
        "width",
        "height",
        "client_bytes",
        "server_bytes",
        "missed_bytes",
        "user",
        "login",
        "password_in_clear",
        "encrypted",
        "decrypted",
        "errors",
        "warnings",
        "notes",
    ];

    fn cells(&self) -> Vec<TableCell> {
        let summary = self.summary;
        let start = summary.start;
        let dialect = summary.dialect.as_ref();
        vec![
            TableCell::optional(self.file().filter(|_| self.files.len() > 1))
                .tinted(Some(Tint::DIM)),
            TableCell::new(start.session.to_string()),
            TableCell::new(start.opening.ends[Side::Client].to_string()),
            TableCell::new(server_cell(start.opening)),
            TableCell::new(to_the_second(start.at.time)),
            TableCell::new(duration_text(summary.end.time.since(start.at.time))),
            TableCell::new(summary.bytes[Side::Client].to_string()),
            TableCell::new(summary.bytes[Side::Server].to_string()),
            TableCell::new(summary.protocol.name()),
            TableCell::optional(dialect.map(|(dialect, _)| dialect.name())),
            TableCell::optional(summary.lu_name.as_ref()),
            TableCell::new(summary.size.to_string()),
            TableCell::optional(summary.login.user.as_ref()),
            summary.login.result.map(result_cell).unwrap_or_default(),
            TableCell::new(password_cell(summary)),
            TableCell::new(findings_cell(summary.findings)).tinted(findings_tint(summary.findings)),
        ]
    }

    fn values(&self) -> Vec<Value> {
        let summary = self.summary;
        let start = summary.start;
        let dialect = summary.dialect.as_ref();
        vec![
            start.session.into(),
            start.opening.ends[Side::Client].to_string().into(),
            start.opening.ends[Side::Server].to_string().into(),
            start.opening.vlan.into(),
            self.file().into(),
            start.at.time.to_string().into(),
            summary.end.time.to_string().into(),
            summary.reason.name().into(),
            summary.protocol.name().into(),
            dialect.map(|(dialect, _)| dialect.name()).into(),
            dialect.map(|(_, evidence)| evidence.as_str()).into(),
            summary.terminal_type.as_deref().map(printable).into(),
            summary.lu_name.as_deref().map(printable).into(),
            summary.size.width.into(),
            summary.size.height.into(),
            summary.bytes[Side::Client].into(),
            summary.bytes[Side::Server].into(),
            summary.missed_bytes.into(),
            summary.login.user.as_deref().map(printable).into(),
            summary.login.result.map(|result| result.name()).into(),
            summary.has_password_in_clear().into(),
            summary.is_encrypted.into(),
            summary.is_decrypted.into(),
            summary.findings.errors.into(),
            summary.findings.warnings.into(),
            summary.findings.notes.into(),
        ]
    }
}

pub struct SessionTable {
    /// By the sessions' numbers.
    listing: Listing<u64>,
    files: Vec<PathBuf>,
    users: Users,
    /// The open sessions in which one of those has tried to log in.
    chosen: HashSet<u64>,
    encrypted_count: u64,
}

impl SessionTable {
    pub fn new(out: Out, format: ListFormat, files: &[PathBuf], users: Users) -> SessionTable {
        SessionTable {
            listing: Listing::new::<SessionRow<'_>>(out, format),
            files: files.into(),
            users,
            chosen: HashSet::default(),
            encrypted_count: 0,
        }
    }

    fn take_end(&mut self, summary: &Summary) {
        let session = summary.start.session;
        self.encrypted_count += u64::from(summary.is_encrypted);
        if self.chosen.remove(&session) || self.users.is_everyone() {
            let files = &self.files;
            self.listing.add(session, &SessionRow { summary, files });
        }
    }
}

impl Sink for SessionTable {
    fn needs(&self) -> Needs {
        Needs {
            findings: true,
            logins: !self.users.is_everyone(),
            summary: true,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(NoText))
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Login(attempt) if self.users.admits(attempt.user.as_deref()) => {
                self.chosen.insert(attempt.session);
            }
            Decoded::End(summary) => self.take_end(summary),
            _ => {}
        }
    }

    fn flush(&mut self) {
        self.listing.write_all();
    }
}

impl Report for SessionTable {
    fn out(&mut self) -> &mut Out {
        &mut self.listing.out
    }

    fn lists_findings(&self) -> bool {
        true
    }

    fn conclude(&mut self) -> Option<String> {
        self.listing.write_all();
        if self.encrypted_count > 0 {
            let sessions = counted(self.encrypted_count, "encrypted session");
            return Some(format!(
                "{sessions}; --keylog opens TLS, and `detscope check` says what is in the way"
            ));
        }
        (!self.listing.has_rows).then(|| "no session has that user".into())
    }
}

fn password_cell(summary: &Summary) -> &'static str {
    match summary.has_password_in_clear() {
        Some(true) => "in clear",
        Some(false) if summary.is_decrypted && summary.login.has_password => "in TLS",
        Some(false) if summary.is_encrypted => "encrypted",
        Some(false) => "",
        None => "unknown",
    }
}

fn server_cell(opening: Opening) -> String {
    let server = opening.ends[Side::Server];
    match opening.vlan {
        Some(vlan) => format!("{server} vlan {vlan}"),
        None => server.to_string(),
    }
}

fn findings_cell(findings: FindingCounts) -> String {
    let mut counts = Vec::new();
    for severity in Severity::ALL {
        let count = findings.of(severity);
        if count > 0 {
            counts.push(counted(count, severity.name()));
        }
    }
    counts.join(", ")
}

/// That of the gravest finding. Notes alone are not tinted.
fn findings_tint(findings: FindingCounts) -> Option<Tint> {
    if findings.errors > 0 {
        Some(Tint::of_severity(Severity::Error))
    } else if findings.warnings > 0 {
        Some(Tint::of_severity(Severity::Warning))
    } else {
        None
    }
}
