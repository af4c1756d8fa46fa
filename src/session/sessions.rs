//! A table of sessions, joined to the sink that gets their results.

use super::choice::SessionChoice;
use super::table::Table;
use crate::base::{Side, Stamp};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::settings::Settings;
use crate::sink::Sink;

pub struct Sessions<'a> {
    pub table: Table<'a>,
    pub sink: &'a mut dyn Sink,
}

impl<'a> Sessions<'a> {
    pub fn new(settings: Settings, chosen: SessionChoice, sink: &'a mut dyn Sink) -> Self {
        Sessions {
            table: Table::new(settings, chosen),
            sink,
        }
    }
}

impl StreamSink for Sessions<'_> {
    fn open(&mut self, at: Stamp, opening: Opening) -> u64 {
        self.table.open(at, opening, self.sink)
    }

    fn stream(&mut self, number: u64, at: Stamp, from: Side, event: StreamEvent<'_>) {
        self.table.stream(number, at, from, event, self.sink);
    }

    fn close(&mut self, number: u64, at: Stamp, reason: EndReason) {
        self.table.close(number, at, reason, self.sink);
    }
}
