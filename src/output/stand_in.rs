//! What a stand-in says of its clients: as text or JSON.

use std::net::SocketAddr;

use serde_json::json;

use crate::base::counted;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::stand_in::Incident;

pub enum ClientReport {
    Incident(Incident),
    /// The connection has ended, after so many inputs of each kind.
    End {
        answered: u64,
        unknown: u64,
    },
}

impl ClientReport {
    pub fn put_text(&self, out: &mut Vec<u8>, client: SocketAddr) {
        let mut lines = Vec::new();
        match self {
            ClientReport::Incident(Incident::UnknownInput {
                screen,
                input,
                known,
                unlisted,
            }) => {
                let place = if screen.is_empty() {
                    String::new()
                } else {
                    format!(" at {screen}")
                };
                lines.push(format!("{client}: unknown input{place}"));
                lines.push(format!("  entered  {input}"));
                let mut known = known.clone();
                if *unlisted > 0 {
                    known.push(format!("and {unlisted} more"));
                } else if known.is_empty() {
                    known.push("nothing: every recording ends here".into());
                }
                let headings = std::iter::once("known").chain(std::iter::repeat(""));
                lines.extend(
                    headings
                        .zip(known)
                        .map(|(heading, input)| format!("  {heading:9}{input}")),
                );
            }
            ClientReport::Incident(Incident::Refused { reason }) => {
                lines.push(format!("{client}: not served: {reason}"));
            }
            ClientReport::End { answered, unknown } => {
                let answered = counted(*answered, "input");
                lines.push(format!(
                    "{client}: ended, with {answered} answered and {unknown} unknown"
                ));
            }
        }
        for line in lines {
            out.put(&printable(&line));
            out.push(b'\n');
        }
    }

    pub fn put_json(&self, out: &mut Vec<u8>, client: SocketAddr) {
        let object = match self {
            ClientReport::Incident(Incident::UnknownInput {
                screen,
                input,
                known,
                unlisted,
            }) => json!({
                "type": "unknown",
                "client": client,
                "screen": screen,
                "input": input,
                "known": known,
                "unlisted": unlisted,
            }),
            ClientReport::Incident(Incident::Refused { reason }) => {
                json!({"type": "refused", "client": client, "reason": reason})
            }
            ClientReport::End { answered, unknown } => {
                json!({"type": "end", "client": client, "answered": answered, "unknown": unknown})
            }
        };
        out.put(&object.to_string());
        out.push(b'\n');
    }
}
