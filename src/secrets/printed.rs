//! Lists the credentials that a server prints, for a report that quotes rows out of their context.

use std::collections::BTreeSet;

use super::found::Found;
use super::scrubber::{ClientInput, Scrubber};
use super::store::SecretStore;
use crate::event::Event;
use crate::line::LineReader;
use crate::settings::Settings;
use crate::sink::Needs;

/// Past this many, a credential is masked only where its own row shows it to be one.
const MOST: usize = 4096;
/// A shorter one is often in a report by chance, and is masked only in its own row.
const SHORTEST: usize = 6;

pub struct PrintedSecrets {
    reader: LineReader,
    scrubber: Scrubber,
    store: SecretStore,
    texts: BTreeSet<String>,
}

impl PrintedSecrets {
    pub fn new(settings: &Settings) -> PrintedSecrets {
        PrintedSecrets {
            reader: LineReader::new(true, settings, false),
            scrubber: Scrubber::new(settings),
            store: SecretStore::new(settings, Needs::default()),
            texts: BTreeSet::new(),
        }
    }

    /// Takes each of the server's events.
    pub fn follow(&mut self, event: &Event<'_>) {
        let mut found = Found::listing_credentials();
        self.reader.pass_over(event);
        let pieces = &mut self.reader.pieces;
        self.scrubber.follow(
            event,
            ClientInput::Lines,
            pieces,
            &mut self.store,
            &mut found,
        );
        for text in found.credentials.into_iter().flatten() {
            if text.len() >= SHORTEST && self.texts.len() < MOST {
                self.texts.insert(String::from_utf8_lossy(&text).into());
            }
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.texts.iter().cloned()
    }
}
