//! The map of an application: as tables, as JSON, or as a graph for Graphviz.

mod dot;
mod json;
mod tables;
pub(super) mod words;

use super::out::Out;
use super::report::Report;
use crate::map::SharedTally;
use crate::sink::{Frames, Needs, Printer, Sink};

#[derive(Clone, Copy)]
pub enum MapFormat {
    Tables,
    Json,
    Dot,
}

pub struct MapReport {
    out: Out,
    format: MapFormat,
    tally: SharedTally,
}

impl MapReport {
    pub fn new(out: Out, format: MapFormat) -> MapReport {
        MapReport {
            out,
            format,
            tally: SharedTally::default(),
        }
    }

    /// Whether the limit on memory has kept some of the input out of the map.
    pub fn is_partial(&self) -> bool {
        self.tally.is_full()
    }
}

impl Sink for MapReport {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::Last,
            visits: true,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(self.tally.mapper()))
    }

    fn is_done(&mut self) -> bool {
        self.is_partial()
    }
}

impl Report for MapReport {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        let map = self.tally.map();
        let out = &mut self.out.buffer;
        match self.format {
            MapFormat::Tables => tables::put_tables(out, &map),
            MapFormat::Json => json::put_lines(out, &map),
            MapFormat::Dot => dot::put_graph(out, &map),
        }
        map.screens
            .is_empty()
            .then(|| "no session shows a form or a prompt".into())
    }
}
