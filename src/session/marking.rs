//! Takes a session's events through the marker of secrets to its conversation.

use super::conversation::Conversation;
use crate::base::Time;
use crate::check::Finding;
use crate::decode::EventListener;
use crate::event::{Event, FormPart, Head, OwnedEvent};
use crate::secrets::{Clearance, Marked, Marker};
use crate::sink::Sink;

pub struct Marking<'a> {
    /// `None` if nothing is wanted that secrets bear on.
    pub marker: Option<&'a mut Marker>,
    pub conversation: &'a mut Conversation,
    pub sink: &'a mut dyn Sink,
}

impl EventListener for Marking<'_> {
    #[inline(always)]
    fn event(&mut self, event: &Event<'_>) {
        if self.marker.is_none() || self.examine(event) == Clearance::Free {
            self.conversation.apply(event, self.sink);
        }
        if self
            .marker
            .as_ref()
            .is_some_and(|marker| marker.has_pending())
        {
            self.pass_time(event.head.at.time, event.head);
        }
    }

    #[inline(always)]
    fn form_part(&mut self, event: &Event<'_>, part: FormPart<'_>) {
        let is_free = self.conversation.takes_form_parts()
            && self
                .marker
                .as_mut()
                .is_none_or(|marker| marker.try_pass_form_part(event, self.conversation.secrets()));
        if is_free {
            self.conversation.apply_form_part(event, part, self.sink);
        } else {
            self.rare_event(*event);
        }
    }

    fn finding(&mut self, finding: Finding) {
        let due = match &mut self.marker {
            Some(marker) => marker.hold_finding(finding),
            None => Some(finding),
        };
        if let Some(finding) = due {
            self.conversation.report(finding, self.sink);
        }
    }
}

impl Marking<'_> {
    #[inline(never)]
    fn rare_event(&mut self, event: Event<'_>) {
        self.event(&event);
    }

    #[inline(always)]
    fn examine(&mut self, event: &Event<'_>) -> Clearance {
        // The marker must know which terminal an event is for, so none may wait behind a switch.
        if self.conversation.may_switch_terminal(event) {
            self.settle(event.head);
        }
        let Some(marker) = &mut self.marker else {
            return Clearance::Free;
        };
        let typing = self.conversation.typing();
        marker.follow(event, typing, self.conversation.secrets())
    }

    /// Hands on what is decided, and what cannot wait any longer. `head` is the decoder's.
    pub fn pass_time(&mut self, now: Time, head: &Head) {
        self.hand_on(head);
        while self
            .marker
            .as_mut()
            .is_some_and(|marker| marker.pass_time(now, self.conversation.secrets()))
        {
            self.hand_on(head);
        }
    }

    /// Hands on all that is held.
    #[inline(never)]
    pub fn settle(&mut self, head: &Head) {
        if let Some(marker) = &mut self.marker {
            marker.settle(self.conversation.secrets());
        }
        self.hand_on(head);
    }

    fn hand_on(&mut self, head: &Head) {
        let Some(marker) = &mut self.marker else {
            return;
        };
        let mut head = *head;
        while let Some(marked) = marker.next(self.conversation.secrets()) {
            match marked {
                Marked::Event(held) => {
                    head = held.event.head;
                    apply_held(self.conversation, &held.event, self.sink);
                    for finding in held.findings {
                        self.conversation.report(finding, self.sink);
                    }
                    marker.reuse(held.event);
                }
                Marked::Line(line) => self.conversation.add_typed(line, &head, self.sink),
            }
        }
    }
}

/// Apart, since `hand_on` is mostly called in vain, and would make ready for all of this each time.
#[inline(never)]
fn apply_held(conversation: &mut Conversation, event: &OwnedEvent, sink: &mut dyn Sink) {
    conversation.apply(&event.borrow(), sink);
}
