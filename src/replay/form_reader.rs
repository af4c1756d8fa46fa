//! Reads the forms and records in a run of events, with their secrets shown.

use crate::event::{Event, Head, OwnedEvent};
use crate::form::Form;
use crate::record::DescribedRecord;
use crate::secrets::Redactor;
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, Secrets, Sink, Steps};
use crate::terminal::FormTerminal;

pub struct FormReader {
    conversation: Conversation,
    /// How many events it has had. Their places are counted so, whatever their own indices are.
    count: u64,
}

/// What an event has ended.
#[derive(Default)]
pub struct Ended {
    pub form: Option<Form>,
    pub record: Option<DescribedRecord>,
}

impl Sink for Ended {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            steps: Steps::Entered,
            secrets: Secrets::Mark,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Step(step) => self.form = step.form().cloned(),
            Decoded::Record(record) => self.record = Some(record.clone()),
            _ => {}
        }
    }
}

impl FormReader {
    pub fn new(is_from_start: bool, settings: &Settings) -> FormReader {
        let mut conversation = Conversation::new(is_from_start, settings, Ended::default().needs());
        conversation.set_redactor(Redactor::RevealingInPlace);
        FormReader {
            conversation,
            count: 0,
        }
    }

    pub fn is_within_response(&self) -> bool {
        self.conversation
            .form()
            .is_some_and(FormTerminal::is_within_response)
    }

    pub fn read(&mut self, event: &OwnedEvent) -> Ended {
        let head = Head {
            index: self.count,
            ..event.head
        };
        self.count += 1;
        let mut ended = Ended::default();
        self.conversation.apply(
            &Event {
                head: &head,
                ..event.borrow()
            },
            &mut ended,
        );
        ended
    }
}
