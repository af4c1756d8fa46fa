//! Where in a record a direction's next byte stands.

use crate::event::Framing;
use crate::wire::telnet::{Command, Token, TokenKind};
use crate::wire::tn3270::Header;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Part {
    #[default]
    Start,
    /// At the start of a record, or anywhere in one.
    AfterGap,
    /// In the header of an NVT-DATA message.
    BeforeText {
        header_bytes: usize,
    },
    Text,
    Data,
}

#[derive(Clone, Copy, Default)]
pub struct RecordPlace {
    /// Of the present record, or between two of the last.
    pub framing: Framing,
    part: Part,
}

impl RecordPlace {
    pub fn new(framing: Framing) -> RecordPlace {
        RecordPlace {
            framing,
            part: Part::Start,
        }
    }

    pub fn is_between_records(self) -> bool {
        matches!(self.part, Part::Start | Part::AfterGap)
    }

    pub fn follows_gap(self) -> bool {
        self.part == Part::AfterGap
    }

    pub fn is_in_text(self) -> bool {
        self.framing == Framing::Stream || self.part == Part::Text
    }

    pub fn note_gap(&mut self) {
        self.part = Part::AfterGap;
    }

    pub fn begin(&mut self, framing: Framing) {
        self.framing = framing;
        self.part = match framing {
            Framing::NvtData => Part::BeforeText {
                header_bytes: Header::LENGTH,
            },
            _ => Part::Data,
        };
    }

    /// How many bytes the next token may have, so that all of it is in one encoding.
    pub fn token_limit(self) -> usize {
        match self.part {
            Part::BeforeText { header_bytes } => header_bytes,
            _ => usize::MAX,
        }
    }

    pub fn follow(&mut self, token: &Token<'_>) {
        match (token.kind, self.part) {
            (TokenKind::Command(Command::EOR), _) => self.part = Part::Start,
            (TokenKind::Data(_), Part::BeforeText { header_bytes }) => {
                self.part = match header_bytes.saturating_sub(token.body.len()) {
                    0 => Part::Text,
                    header_bytes => Part::BeforeText { header_bytes },
                };
            }
            (TokenKind::Data(_), Part::Start | Part::AfterGap) => self.part = Part::Data,
            _ => {}
        }
    }
}
