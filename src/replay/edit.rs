//! Changes what the client of a script enters.

use std::collections::BTreeMap;
use std::ops::Range;

use super::compare::Renaming;
use super::inputs::{Input, Location, OmittedField, inputs};
use super::script::Script;
use crate::base::Side;
use crate::base::encoding::Encoding;
use crate::event::{Head, OwnedEvent};
use crate::screen::Protection;
use crate::secrets;
use crate::telnet::{Kind, Origin};

const LISTED_LABELS: usize = 30;

/// One `--set`, or its like.
#[derive(Clone)]
pub struct Setting {
    pub label: String,
    pub value: String,
    /// Whether it came from the environment or a file, and so is never shown.
    pub is_secret: bool,
}

#[derive(Default)]
pub struct Edited {
    pub renamings: Vec<Renaming>,
    /// What must not appear in a report, should the server show it.
    pub secrets: Vec<String>,
}

/// No error quotes a value.
pub fn apply_settings(script: &mut Script, settings: &[Setting]) -> Result<Edited, String> {
    let inputs = inputs(script);
    check_labels(settings, &inputs)?;
    let encoding = script.settings.encoding;
    let mut edits = Edits::default();
    let mut edited = Edited::default();
    for input in &inputs {
        let old = encoding
            .decode(&input.bytes(&script.events))
            .trim()
            .to_owned();
        let was_secret = input.is_secret(&script.events);
        if was_secret {
            edited.secrets.push(old.clone());
        }
        let Some(setting) = setting_for(input, settings, &inputs) else {
            if input.is_masked(&script.events) {
                let label = &input.label;
                return Err(format!(
                    "the input for {label:?} is masked in this recording; \
                     give it with --set-env '{label}=VARIABLE' or --set-file '{label}=FILE'"
                ));
            }
            continue;
        };
        let bytes = encode(&setting.value, input, encoding)
            .map_err(|cause| format!("cannot set {:?}: {cause}", setting.label))?;
        let is_secret = setting.is_secret || was_secret;
        if is_secret {
            edited.secrets.push(setting.value.clone());
        }
        if !was_secret {
            edited.renamings.push(Renaming {
                old,
                new: setting.value.clone(),
            });
        }
        edits.add(input, NewValue { bytes, is_secret });
    }
    let stays_masked = |event: &OwnedEvent| {
        event.head.from == Side::Client && secrets::is_masked(event) && !edits.replaces_in(event)
    };
    if script.events.iter().any(stays_masked) {
        return Err(
            "some of the client's input is masked in this recording, and cannot be sent".into(),
        );
    }
    edits.apply(&mut script.events);
    Ok(edited)
}

fn check_labels(settings: &[Setting], inputs: &[Input]) -> Result<(), String> {
    let is_unknown =
        |setting: &&Setting| !inputs.iter().any(|input| input.answers_to(&setting.label));
    let Some(unknown) = settings.iter().find(is_unknown) else {
        return Ok(());
    };
    let labelled = inputs.iter().filter(|input| !input.label.is_empty());
    let mut labels: Vec<_> = labelled.map(|input| format!("{:?}", input.label)).collect();
    labels.sort();
    labels.dedup();
    labels.truncate(LISTED_LABELS);
    Err(format!(
        "no field or prompt is labelled {:?}; there are: {}",
        unknown.label,
        labels.join(", ")
    ))
}

/// Of several settings for one label, the last counts.
fn setting_for<'a>(
    input: &Input,
    settings: &'a [Setting],
    inputs: &[Input],
) -> Option<&'a Setting> {
    let setting = settings
        .iter()
        .rfind(|setting| input.answers_to(&setting.label))?;
    // A field that is answered somewhere is not also filled in where the user passed it by.
    let is_answer = |other: &Input| other.is_sent() && other.answers_to(&setting.label);
    if !input.is_sent() && inputs.iter().any(is_answer) {
        return None;
    }
    Some(setting)
}

/// The bytes to send, if the value could have been typed there.
fn encode(value: &str, input: &Input, encoding: Encoding) -> Result<Vec<u8>, String> {
    let length = value.chars().count();
    if let Some(room) = input.room
        && length > room
    {
        return Err(format!(
            "the value has {length} characters, and the field takes {room}"
        ));
    }
    if value.contains(char::is_control) || (!input.is_line() && !value.is_ascii()) {
        return Err("the value has a character that cannot be typed there".into());
    }
    if !value.chars().all(|c| input.protection.admits(c)) {
        return Err(match input.protection {
            Protection::Protected => "the field is protected".into(),
            kind => format!("the field is {} only", kind.name()),
        });
    }
    let mut bytes = encoding
        .encode(value)
        .ok_or("the value has a character that the encoding lacks")?;
    if let Location::Value {
        has_fixed_length: true,
        ..
    } = input.location
        && let Some(room) = input.room
    {
        bytes.resize(room, b' ');
    } else if bytes.is_empty() && !input.is_line() {
        // No bytes at all would leave the field as it was.
        bytes.push(b' ');
    }
    Ok(bytes)
}

struct NewValue {
    bytes: Vec<u8>,
    is_secret: bool,
}

impl NewValue {
    fn into_event(self, like: &Head) -> OwnedEvent {
        let mut event = OwnedEvent::from_client(like, Kind::Data(Encoding::Utf8), self.bytes);
        if self.is_secret {
            event.secret.push(0..event.body.len());
        }
        event
    }
}

struct Replacement {
    old: Range<usize>,
    new: NewValue,
}

struct Addition {
    omitted: OmittedField,
    value: NewValue,
}

#[derive(Default)]
struct Edits {
    /// By the event's index.
    replacements: BTreeMap<usize, Vec<Replacement>>,
    /// By the indices of the response's first and last event.
    additions: BTreeMap<(usize, usize), Vec<Addition>>,
}

impl Edits {
    fn add(&mut self, input: &Input, mut value: NewValue) {
        if let Location::Omitted(omitted) = &input.location {
            let response = omitted.response.clone().into_inner();
            self.additions.entry(response).or_default().push(Addition {
                omitted: omitted.clone(),
                value,
            });
            return;
        }
        // The first place gets the whole value, and the others are emptied.
        for place in input.places() {
            let new = NewValue {
                bytes: std::mem::take(&mut value.bytes),
                is_secret: value.is_secret,
            };
            let replacement = Replacement {
                old: place.bytes.clone(),
                new,
            };
            self.replacements
                .entry(place.event as usize)
                .or_default()
                .push(replacement);
        }
    }

    fn replaces_in(&self, event: &OwnedEvent) -> bool {
        self.replacements.contains_key(&(event.head.index as usize))
    }

    /// Works from the end, so that indices and offsets stay true.
    fn apply(self, events: &mut Vec<OwnedEvent>) {
        for (index, replacements) in self.replacements {
            events[index] = replaced(&events[index], replacements);
        }
        for ((first, last), additions) in self.additions.into_iter().rev() {
            let mut response: Vec<_> = events.drain(first..=last).collect();
            for Addition { omitted, value } in additions {
                let value = value.into_event(&response[response.len() - 1].head);
                (omitted.editor)(&mut response, &omitted.field, value);
            }
            events.splice(first..first, response);
        }
        events.retain(|event| !is_emptied(event));
    }
}

fn replaced(event: &OwnedEvent, replacements: Vec<Replacement>) -> OwnedEvent {
    let is_secret = !event.secret.is_empty()
        || replacements
            .iter()
            .any(|replacement| replacement.new.is_secret);
    let mut bytes = event.body.clone();
    for Replacement { old, new } in replacements.into_iter().rev() {
        if let Kind::Data(_) = event.kind {
            bytes.splice(old, new.bytes);
        } else {
            // An event that only stands for text, such as a repeat, gives way to plain data.
            bytes = new.bytes;
        }
    }
    NewValue { bytes, is_secret }.into_event(&event.head)
}

fn is_emptied(event: &OwnedEvent) -> bool {
    event.raw.is_empty() && event.origin == Origin::Wire && !matches!(event.kind, Kind::Gap(_))
}
