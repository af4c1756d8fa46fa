//! The point that all of a session's results pass on their way to a sink.

use super::hold::{Held, Hold};
use super::redactor::Redactor;
use crate::check::Finding;
use crate::event::{Event, Place};
use crate::screen::{Form, Frame};
use crate::sink::{Needs, Secrets, Sink};

#[derive(Clone)]
pub struct Filter {
    pub redactor: Redactor,
    needs: Needs,
    /// Secrets that have been found, in the event being handled or in those that are held.
    marks: Vec<Place>,
    hold: Hold,
}

impl Filter {
    pub fn new(redactor: Redactor, needs: Needs) -> Filter {
        Filter {
            redactor,
            needs,
            marks: Vec::new(),
            hold: Hold::default(),
        }
    }

    /// Says that these bytes are secret.
    pub fn mark(&mut self, place: Place) {
        place.add_to(&mut self.marks);
    }

    /// `is_undecided` says that this event, or a held one, may yet turn out to hold a secret.
    pub fn event(&mut self, event: &Event<'_>, is_undecided: bool, sink: &mut dyn Sink) {
        if is_undecided || !self.marks.is_empty() || !self.hold.is_empty() {
            self.hold.push_event(event);
        } else if self.needs.events {
            sink.event(event);
        }
    }

    pub fn finding(&mut self, finding: Finding, sink: &mut dyn Sink) {
        if self.hold.is_empty() {
            sink.finding(&finding);
        } else {
            self.hold.push_finding(finding);
        }
    }

    pub fn frame(&self, frame: &mut Frame, sink: &mut dyn Sink) {
        self.redactor.picture(&mut frame.picture);
        sink.frame(frame);
    }

    pub fn form(&self, mut form: Form, sink: &mut dyn Sink) {
        self.redactor.form(&mut form);
        sink.form(&form);
    }

    /// A line of a transcript. It is read off a screen, on which passwords are never drawn.
    pub fn line(&self, session: u64, text: &str, sink: &mut dyn Sink) {
        sink.line(session, text);
    }

    /// Hands on all that is held. Call it once nothing is undecided.
    pub fn release(&mut self, sink: &mut dyn Sink) {
        for place in self.marks.drain(..) {
            self.hold.mark(place);
        }
        for held in self.hold.take() {
            match held {
                Held::Event(mut event) => {
                    if self.needs.secrets == Secrets::Mask {
                        Redactor::Masking.event(&mut event);
                    }
                    sink.event(&event.borrow());
                }
                Held::Finding(finding) => sink.finding(&finding),
            }
        }
    }

    pub fn is_holding(&self) -> bool {
        !self.hold.is_empty()
    }

    /// Whether so much is held that the undecided must be decided now.
    pub fn is_full(&self) -> bool {
        self.hold.is_full()
    }

    pub fn footprint(&self) -> usize {
        self.hold.footprint()
    }
}
