//! What the client of a script enters, by label: the values of DET forms, and the lines typed at prompts.

use super::script::Script;
use crate::base::{Position, Side};
use crate::det::Protection;
use crate::event::{OwnedEvent, Place};
use crate::screen::DetScreen;
use crate::session::{Conversation, Frames, MASK, Needs, Notes, Sink};
use crate::telnet::Kind;

pub enum Location {
    /// Part of what the recorded client sent. In a stretch of the screen, its length is fixed.
    Sent {
        places: Vec<Place>,
        is_in_stretch: bool,
    },
    /// The n-th input field of a form, which the response in these events left out.
    Omitted {
        response: std::ops::RangeInclusive<usize>,
        position: Position,
        ordinal: usize,
    },
}

pub struct Input {
    pub label: String,
    pub is_typed_line: bool,
    pub room: usize,
    pub protection: Protection,
    pub location: Location,
}

impl Input {
    pub fn places(&self) -> &[Place] {
        match &self.location {
            Location::Sent { places, .. } => places,
            Location::Omitted { .. } => &[],
        }
    }

    pub fn bytes(&self, events: &[OwnedEvent]) -> Vec<u8> {
        self.places()
            .iter()
            .flat_map(|place| &events[place.event as usize].body[place.bytes.clone()])
            .copied()
            .collect()
    }

    pub fn is_secret(&self, events: &[OwnedEvent]) -> bool {
        let overlaps = |place: &Place| {
            events[place.event as usize]
                .secret
                .iter()
                .any(|secret| secret.start < place.bytes.end && place.bytes.start < secret.end)
        };
        self.places().iter().any(overlaps)
    }

    /// A server that echoes stars makes a masked password look echoed, so a typed line of stars counts too.
    pub fn is_masked(&self, events: &[OwnedEvent]) -> bool {
        let bytes = self.bytes(events);
        !bytes.is_empty()
            && bytes.iter().all(|&byte| byte == MASK)
            && (self.is_secret(events) || (self.is_typed_line && bytes.len() > 2))
    }

    /// A prompt often has more before its last words, such as the host's name.
    pub fn answers_to(&self, label: &str) -> bool {
        let (own, label) = (
            self.label.to_lowercase(),
            label.trim().trim_end_matches(':').to_lowercase(),
        );
        own == label || (self.is_typed_line && own.ends_with(&format!(" {label}")))
    }
}

struct Screens;

impl Sink for Screens {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::Last,
            ..Needs::default()
        }
    }
}

pub fn inputs(script: &Script) -> Vec<Input> {
    let mut conversation = Conversation::new(
        script.start.opening.handshake,
        &script.settings,
        Screens.needs(),
    );
    let (mut inputs, mut forms) = (Vec::new(), script.forms.iter().peekable());
    let (mut line, mut response_start): (Option<Input>, _) = (None, None);
    for (index, event) in script.events.iter().enumerate() {
        let is_input =
            event.head.from == Side::Client && super::negotiator::is_content(&event.borrow());
        if is_input && conversation.det_screen().is_some() {
            response_start.get_or_insert(index);
        } else if is_input && matches!(event.kind, Kind::Data(_)) {
            add_typed(event, &mut line, &mut inputs, &mut conversation);
        }
        if let Some(form) = forms.next_if(|form| form.event == event.head.index) {
            inputs.extend(form.values.iter().map(|value| Input {
                label: value.label.clone(),
                is_typed_line: false,
                room: value.room,
                protection: value.protection,
                location: Location::Sent {
                    places: value.places.clone(),
                    is_in_stretch: value.is_in_stretch,
                },
            }));
            let response = response_start.take().unwrap_or(index)..=index;
            let sent: Vec<_> = form
                .values
                .iter()
                .filter_map(|value| value.position)
                .collect();
            inputs.extend(
                conversation
                    .det_screen()
                    .into_iter()
                    .flat_map(|screen| omitted(screen, &sent, response.clone())),
            );
        }
        conversation.apply(&event.borrow(), &mut Notes::default(), &mut Screens);
    }
    inputs.extend(line);
    inputs
}

fn omitted(
    screen: &DetScreen,
    sent: &[Position],
    response: std::ops::RangeInclusive<usize>,
) -> Vec<Input> {
    let fields = screen.inputs().enumerate().map(|(ordinal, slot)| {
        (
            ordinal,
            slot.field,
            screen.size().position(slot.field.start()),
        )
    });
    let input = |(ordinal, field, position): (usize, crate::screen::Field, Position)| Input {
        label: screen.label(field),
        is_typed_line: false,
        room: field.cells().len(),
        protection: field.attributes.protection(),
        location: Location::Omitted {
            response: response.clone(),
            position,
            ordinal,
        },
    };
    fields
        .filter(|(.., position)| !sent.contains(position))
        .map(input)
        .filter(|input| !input.label.is_empty())
        .collect()
}

fn add_typed(
    event: &OwnedEvent,
    line: &mut Option<Input>,
    inputs: &mut Vec<Input>,
    conversation: &mut Conversation,
) {
    let mut start = 0;
    for piece in event
        .body
        .split_inclusive(|byte| matches!(byte, b'\r' | b'\n' | 0))
    {
        let length = piece.len() - usize::from(matches!(piece.last(), Some(b'\r' | b'\n' | 0)));
        if length > 0 {
            let input = line.get_or_insert_with(|| {
                let picture = conversation.picture();
                let label = picture
                    .line(picture.cursor.y)
                    .trim()
                    .trim_end_matches(':')
                    .trim_end()
                    .into();
                let location = Location::Sent {
                    places: Vec::new(),
                    is_in_stretch: false,
                };
                Input {
                    label,
                    is_typed_line: true,
                    room: usize::MAX,
                    protection: Protection::None,
                    location,
                }
            });
            if let Location::Sent { places, .. } = &mut input.location {
                places.push(Place {
                    event: event.head.index,
                    bytes: start..start + length,
                });
            }
        }
        if length < piece.len() {
            inputs.extend(line.take());
        }
        start += piece.len();
    }
}
