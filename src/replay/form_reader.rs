//! Reads the forms and records in a run of events, with their secrets shown.

use crate::event::{Event, Head, OwnedEvent};
use crate::form::Form;
use crate::record::DescribedRecord;
use crate::screen::Picture;
use crate::secrets::Redactor;
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, Secrets, Sink, Steps};
use crate::terminal::FormTerminal;
use crate::wire::telnet::Options;

#[derive(Clone)]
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

    /// `None` while the user types lines.
    pub fn terminal(&self) -> Option<&dyn FormTerminal> {
        self.conversation.form()
    }

    pub fn picture(&mut self) -> Picture {
        self.conversation.picture()
    }

    pub fn options(&self) -> &Options {
        self.conversation.options()
    }

    pub fn is_within_response(&self) -> bool {
        self.terminal()
            .is_some_and(FormTerminal::is_within_response)
    }

    /// The form that has been begun, if nothing more is to come of it. `like` is its last event.
    pub fn open_form(&self, like: &Head) -> Option<Form> {
        let mut ended = Ended::default();
        self.conversation.clone().finish(like, &mut ended);
        ended.form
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
