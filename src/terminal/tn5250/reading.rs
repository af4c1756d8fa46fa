//! Reads a record as a message of the 5250's, and describes it.

use crate::base::{Detail, NamedItem};
use crate::decode::Protocol;
use crate::record::{Describe, Record};
use crate::wire::tn5250::{Describer, Message, Setting};

pub fn message_in<'a>(record: &'a Record, setting: &Setting) -> Message<'a> {
    if record.has_start() {
        Message::parse(&record.bytes, record.head.from, setting)
    } else {
        Message::unreadable(&record.bytes)
    }
}

fn describer(record: &Record) -> Describer {
    let code_page = record.code_page;
    Describer { code_page }
}

impl Describe for Setting {
    fn type_name(&self) -> &'static str {
        Protocol::Tn5250.name()
    }

    fn name(&self, record: &Record) -> &'static str {
        describer(record).name(&message_in(record, self))
    }

    fn words(&self, record: &Record) -> String {
        describer(record).words(message_in(record, self))
    }

    fn item(&self, record: &Record) -> NamedItem {
        let mut item = describer(record).message(message_in(record, self));
        if let Some(request) = self.answers {
            item.add("reply_to", Detail::Word(request.name()));
        }
        item
    }
}
