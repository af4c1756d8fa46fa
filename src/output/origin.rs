//! What lets a row stand alone: its file, and the addresses of its session.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;

use super::csv::CsvRow;
use crate::base::{Both, PacketId, Side};
use crate::sink::Decoded;
use crate::trace::JsonFields;

/// The last columns of a row of CSV, in the order of `Origin::put_csv`.
pub const CSV_HEADINGS: &str = "file,client,server,user";

/// Where a session is from. Its texts are made once, and not for each row.
#[derive(Clone, Default)]
struct SessionOrigin {
    /// The place of the file in which it starts.
    file: usize,
    ends: Both<String>,
    hosts: Both<String>,
}

/// Keeps the origins of the open sessions.
#[derive(Clone, Default)]
pub struct Origins {
    files: Arc<[String]>,
    open: HashMap<u64, SessionOrigin>,
}

pub struct Origin<'a> {
    /// `None` for an interface.
    pub file: Option<Cow<'a, str>>,
    /// With their ports.
    pub ends: &'a Both<String>,
    /// Without.
    pub hosts: &'a Both<String>,
}

impl Origins {
    pub fn new(files: &[PathBuf]) -> Origins {
        let names = files.iter().map(|path| path.display().to_string());
        Origins {
            files: names.collect(),
            open: HashMap::default(),
        }
    }

    /// Give it all results.
    pub fn follow(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Start(start) => {
                let ends = start.opening.ends;
                let [client, server] = [ends[Side::Client], ends[Side::Server]];
                let origin = SessionOrigin {
                    file: start.opening.file,
                    ends: Both::new(client.to_string(), server.to_string()),
                    hosts: Both::new(client.ip().to_string(), server.ip().to_string()),
                };
                self.open.insert(start.session, origin);
            }
            Decoded::End(summary) => _ = self.open.remove(&summary.start.session),
            _ => {}
        }
    }

    /// Of a row that this packet of an open session has completed.
    pub fn of(&self, session: u64, packet: PacketId) -> Origin<'_> {
        let origin = &self.open[&session];
        let own_file = packet.file.map(|file| file.path().to_string_lossy());
        Origin {
            file: own_file.or_else(|| Some(self.files.get(origin.file)?.into())),
            ends: &origin.ends,
            hosts: &origin.hosts,
        }
    }
}

impl Origin<'_> {
    pub fn put_json(&self, json: &mut JsonFields<'_>, user: Option<&str>) {
        json.optional_text("file", self.file.as_deref());
        json.text("client", &self.ends[Side::Client]);
        json.text("server", &self.ends[Side::Server]);
        json.optional_text("user", user);
    }

    pub fn put_csv(&self, row: &mut CsvRow<'_>, user: Option<&str>) {
        row.text(self.file.as_deref().unwrap_or_default());
        row.word(&self.ends[Side::Client]);
        row.word(&self.ends[Side::Server]);
        row.text(user.unwrap_or_default());
    }
}
