//! Reads the forms in a run of events, with their secrets shown.

use crate::event::{Event, Head, OwnedEvent};
use crate::screen::Form;
use crate::secrets::Redactor;
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Needs, Secrets, Sink};

pub struct FormReader {
    conversation: Conversation,
    /// How many events it has had. Their places are counted so, whatever their own indices are.
    count: u64,
}

#[derive(Default)]
struct LatestForm(Option<Form>);

impl Sink for LatestForm {
    fn needs(&self) -> Needs {
        Needs {
            forms: true,
            secrets: Secrets::Mark,
            ..Needs::default()
        }
    }

    fn form(&mut self, form: &Form) {
        self.0 = Some(form.clone());
    }
}

impl FormReader {
    pub fn new(is_from_start: bool, settings: &Settings) -> FormReader {
        let mut conversation =
            Conversation::new(is_from_start, settings, LatestForm::default().needs());
        conversation.set_redactor(Redactor::RevealingInPlace);
        FormReader {
            conversation,
            count: 0,
        }
    }

    /// Returns the form that the event ends.
    pub fn read(&mut self, event: &OwnedEvent) -> Option<Form> {
        let head = Head {
            index: self.count,
            ..event.head
        };
        self.count += 1;
        let mut latest = LatestForm::default();
        self.conversation.apply(
            &Event {
                head: &head,
                ..event.borrow()
            },
            &mut latest,
        );
        latest.0
    }

    /// Whether any secret has been found since the last call.
    pub fn take_has_secret(&mut self) -> bool {
        !std::mem::take(&mut self.conversation.filter().counts)
            .0
            .is_empty()
    }
}
