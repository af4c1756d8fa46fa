//! Changes what the client of a script enters.

use std::collections::BTreeMap;
use std::ops::Range;

use super::inputs::{Input, Location, inputs};
use super::script::Script;
use crate::base::encoding::Encoding;
use crate::base::{Position, Side};
use crate::det::{Op, Parameters, Protection};
use crate::event::OwnedEvent;
use crate::telnet::{Ending, Kind, Origin, TelnetOption};

#[derive(Clone)]
pub struct Setting {
    pub label: String,
    pub value: String,
    /// Whether it came from the environment or a file, and so is never shown.
    pub is_secret: bool,
}

struct Replacement {
    bytes: Range<usize>,
    new: Vec<u8>,
    is_secret: bool,
}

/// A value for a field that the recorded response left out.
struct Addition {
    position: Position,
    ordinal: usize,
    value: Vec<u8>,
    is_secret: bool,
}

#[derive(Default)]
struct Edits {
    replacements: BTreeMap<usize, Vec<Replacement>>,
    /// By the first and last event of the response.
    additions: BTreeMap<(usize, usize), Vec<Addition>>,
}

#[derive(Default)]
pub struct Edited {
    /// Each old text with its new one, since the server may show either.
    pub renamings: Vec<(String, String)>,
    /// What must not appear in a report, should the server show it.
    pub secrets: Vec<String>,
}

/// No error quotes a value.
pub fn apply_settings(script: &mut Script, settings: &[Setting]) -> Result<Edited, String> {
    let (inputs, mut edits, mut edited) = (inputs(script), Edits::default(), Edited::default());
    if let Some(setting) = settings
        .iter()
        .find(|setting| !inputs.iter().any(|input| input.answers_to(&setting.label)))
    {
        let mut labels: Vec<_> = inputs
            .iter()
            .filter(|input| !input.label.is_empty())
            .map(|input| format!("{:?}", input.label))
            .collect();
        labels.sort();
        labels.dedup();
        return Err(format!(
            "no field or prompt is labelled {:?}; there are: {}",
            setting.label,
            labels[..labels.len().min(30)].join(", ")
        ));
    }
    for input in &inputs {
        let old = script
            .settings
            .encoding
            .decode(&input.bytes(&script.events))
            .trim()
            .to_owned();
        edited
            .secrets
            .extend(input.is_secret(&script.events).then(|| old.clone()));
        // A field that is answered somewhere is not also filled in where the user passed it by.
        let is_sent_elsewhere = |label: &str| {
            inputs
                .iter()
                .any(|other| other.answers_to(label) && !other.places().is_empty())
        };
        let setting = settings
            .iter()
            .rfind(|setting| input.answers_to(&setting.label));
        let Some(setting) = setting
            .filter(|setting| !input.places().is_empty() || !is_sent_elsewhere(&setting.label))
        else {
            if input.is_masked(&script.events) {
                let label = &input.label;
                return Err(format!(
                    "the input for {label:?} is masked in this recording; give it with --set-env '{label}=VARIABLE' or --set-file '{label}=FILE'"
                ));
            }
            continue;
        };
        let value = checked(setting, input, script.settings.encoding)
            .map_err(|cause| format!("cannot set {:?}: {cause}", setting.label))?;
        let is_secret = setting.is_secret || input.is_secret(&script.events);
        edited
            .secrets
            .extend(is_secret.then(|| setting.value.clone()));
        edited
            .renamings
            .extend((!input.is_secret(&script.events)).then(|| (old, setting.value.clone())));
        edits.add(input, value, is_secret);
    }
    if script.events.iter().any(|event| {
        event.head.from == Side::Client
            && event.is_masked()
            && !edits
                .replacements
                .contains_key(&(event.head.index as usize))
    }) {
        return Err(
            "some of the client's input is masked in this recording, and cannot be sent".into(),
        );
    }
    edits.apply(&mut script.events);
    Ok(edited)
}

fn checked(setting: &Setting, input: &Input, encoding: Encoding) -> Result<Vec<u8>, String> {
    let (value, length) = (&setting.value, setting.value.chars().count());
    if length > input.room {
        return Err(format!(
            "the value has {length} characters, and the field takes {}",
            input.room
        ));
    }
    if value.contains(char::is_control) || (!input.is_typed_line && !value.is_ascii()) {
        return Err("the value has a character that cannot be typed there".into());
    }
    if !value.chars().all(|c| input.protection.admits(c)) {
        return Err(if input.protection == Protection::Protected {
            "the field is protected".into()
        } else {
            format!("the field is {} only", input.protection.name())
        });
    }
    let mut bytes = encoding
        .encode(value)
        .ok_or("the value has a character that the encoding lacks")?;
    match input.location {
        Location::Sent {
            is_in_stretch: true,
            ..
        } => bytes.resize(input.room, b' '),
        // Nothing between two separators would leave the field as it was.
        _ if bytes.is_empty() && !input.is_typed_line => bytes.push(b' '),
        _ => {}
    }
    Ok(bytes)
}

impl Edits {
    fn add(&mut self, input: &Input, mut value: Vec<u8>, is_secret: bool) {
        match &input.location {
            Location::Sent { places, .. } => places.iter().for_each(|place| {
                let replacement = Replacement {
                    bytes: place.bytes.clone(),
                    new: std::mem::take(&mut value),
                    is_secret,
                };
                self.replacements
                    .entry(place.event as usize)
                    .or_default()
                    .push(replacement);
            }),
            &Location::Omitted {
                ref response,
                position,
                ordinal,
            } => {
                self.additions
                    .entry((*response.start(), *response.end()))
                    .or_default()
                    .push(Addition {
                        position,
                        ordinal,
                        value,
                        is_secret,
                    });
            }
        }
    }

    /// Works from the end, so that indices and offsets stay true.
    fn apply(self, events: &mut Vec<OwnedEvent>) {
        for (index, replacements) in self.replacements {
            let event = &mut events[index];
            let is_secret = !event.secret.is_empty()
                || replacements.iter().any(|replacement| replacement.is_secret);
            let mut body = std::mem::take(&mut event.body);
            for Replacement { bytes, new, .. } in replacements.into_iter().rev() {
                // A REPEAT gives way to plain data.
                body.splice(
                    if matches!(event.kind, Kind::Data(_)) {
                        bytes
                    } else {
                        0..body.len()
                    },
                    new,
                );
            }
            *event = made(event, Kind::Data(Encoding::Utf8), body, is_secret);
        }
        for ((first, last), additions) in self.additions.into_iter().rev() {
            let mut response: Vec<_> = events.drain(first..=last).collect();
            additions
                .into_iter()
                .for_each(|addition| addition.insert(&mut response));
            events.splice(first..first, response);
        }
        events.retain(|event| {
            !event.raw.is_empty()
                || event.origin != Origin::Wire
                || matches!(event.kind, Kind::Gap(_))
        });
    }
}

fn made(like: &OwnedEvent, kind: Kind, body: Vec<u8>, is_secret: bool) -> OwnedEvent {
    let mut event = OwnedEvent::from_client(&like.head, kind, body);
    if is_secret {
        event.secret.push(0..event.body.len());
    }
    event
}

impl Addition {
    fn insert(self, response: &mut Vec<OwnedEvent>) {
        let op_of = |event: &OwnedEvent| {
            event
                .borrow()
                .subcommand()
                .and_then(|subcommand| subcommand.op)
                .filter(|_| event.head.from == Side::Client)
        };
        let is_field_data = |event: &OwnedEvent| {
            matches!(
                op_of(event),
                Some(Op::DataTransmit | Op::FieldSeparator | Op::Repeat)
            ) || (matches!(event.kind, Kind::Data(_)) && event.head.from == Side::Client)
        };
        let like = response[response.len() - 1].clone();
        let subcommand = |op: Op, parameters: Parameters<'_>| {
            let body = op.encode(parameters, like.head.dialect);
            made(
                &like,
                Kind::Subnegotiation(TelnetOption::DET, Ending::Proper),
                body,
                false,
            )
        };
        let end = response
            .iter()
            .rposition(is_field_data)
            .map_or(0, |last| last + 1);
        let after_separators: Vec<_> = (1..=response.len())
            .filter(|&after| op_of(&response[after - 1]) == Some(Op::FieldSeparator))
            .collect();
        let (at, mut new) = if response
            .iter()
            .any(|event| op_of(event) == Some(Op::DataTransmit))
        {
            (
                end,
                vec![subcommand(
                    Op::DataTransmit,
                    Parameters::Position(self.position),
                )],
            )
        } else if let Some(&at) = std::iter::once(&0)
            .chain(&after_separators)
            .nth(self.ordinal)
        {
            (at, Vec::new())
        } else {
            (
                end,
                vec![
                    subcommand(Op::FieldSeparator, Parameters::None);
                    self.ordinal - after_separators.len()
                ],
            )
        };
        new.push(made(
            &like,
            Kind::Data(Encoding::Utf8),
            self.value,
            self.is_secret,
        ));
        response.splice(at..at, new);
    }
}
