//! Follows the EBCDIC code page that a terminal states.

use crate::base::Side;
use crate::base::ebcdic::CodePage;
use crate::event::Framing;
use crate::wire::telnet::parameters::Layout;
use crate::wire::telnet::parameters::environ::NewEnviron;
use crate::wire::telnet::{Command, Token, TokenKind};
use crate::wire::tn3270::{Body, Message, StructuredField};

/// A Query Reply has some hundred bytes.
const EXAMINED_BYTES: usize = 4096;
/// The character set of the pages with the euro sign.
const EURO_SET: &str = "695";

pub struct StatedCodePage {
    page: CodePage,
    is_forced: bool,
    /// The start of the client's present record.
    record: Vec<u8>,
    /// One that we lack, until that has been reported.
    unknown: Option<u16>,
}

impl StatedCodePage {
    pub fn new(forced: Option<CodePage>) -> StatedCodePage {
        StatedCodePage {
            page: forced.unwrap_or_default(),
            is_forced: forced.is_some(),
            record: Vec::new(),
            unknown: None,
        }
    }

    pub fn get(&self) -> CodePage {
        self.page
    }

    pub fn take_unknown(&mut self) -> Option<u16> {
        self.unknown.take()
    }

    fn take_number(&mut self, number: u16) {
        match CodePage::numbered(number) {
            _ if self.is_forced => {}
            Some(page) => self.page = page,
            None => self.unknown = Some(number),
        }
    }

    /// Takes the parameters of the client's NEW-ENVIRON (RFC 4777, section 4).
    pub fn take_variables(&mut self, body: &[u8]) {
        let Some(variables) = NewEnviron::parse(body) else {
            return;
        };
        let stated = variables.value_of("CODEPAGE");
        let Some(number) = stated.and_then(|text| text.trim().parse().ok()) else {
            return;
        };
        self.take_number(number);
        if variables.value_of("CHARSET") == Some(EURO_SET) {
            self.take_number(self.page.with_euro().number());
        }
    }

    /// Takes each token of the client's records, among which may be a 3270's Query Reply.
    pub fn follow_record(&mut self, token: &Token<'_>, framing: Framing) {
        match token.kind {
            TokenKind::Data(_) => {
                let room = EXAMINED_BYTES - self.record.len();
                self.record.extend(token.body.iter().take(room));
            }
            TokenKind::Command(Command::EOR) => {
                if let Some(number) = number_in_reply(&self.record, framing) {
                    self.take_number(number);
                }
                self.record.clear();
            }
            _ => {}
        }
    }
}

fn number_in_reply(record: &[u8], framing: Framing) -> Option<u16> {
    let message = match framing {
        Framing::Tn3270 => Message::parse_plain(record, Side::Client),
        Framing::Tn3270e => Message::parse_with_header(record, Side::Client),
        _ => return None,
    };
    let Body::StructuredFields(mut fields) = message.body else {
        return None;
    };
    fields.find_map(|field| match field {
        StructuredField::QueryReply(reply) => reply.code_page(),
        _ => None,
    })
}
