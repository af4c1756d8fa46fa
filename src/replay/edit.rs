//! Changes what the client of a script enters.

use std::fmt;
use std::ptr;

use foldhash::HashSet;

use super::compare::Renaming;
use super::inputs::{Location, RecordedInput, inputs};
use super::masks::{OR_REVEAL, has_masked_output};
use super::rewrite::{Edits, NewValue};
use super::script::Script;
use crate::base::encoding::Encoding;
use crate::base::{Protection, Side, counted};
use crate::event::OwnedEvent;
use crate::secrets;
use crate::wire::telnet::TokenKind;

const LISTED_LABELS: usize = 30;

/// One `--set`, or its like.
#[derive(Clone)]
pub struct Setting {
    pub label: String,
    pub value: String,
    /// Whether it came from the environment or a file, and so is never shown.
    pub is_secret: bool,
}

impl Setting {
    /// The parts of `LABEL#N`.
    fn numbered(&self) -> Option<(&str, usize)> {
        let (label, number) = self.label.rsplit_once('#')?;
        Some((label, number.trim().parse().ok()?))
    }
}

/// The value may be a password.
impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Setting")
            .field("label", &self.label)
            .finish_non_exhaustive()
    }
}

/// What a setting that is for no input of the script is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnmatchedSetting {
    Refused,
    /// It may be for another script of a suite.
    PassedOver,
}

#[derive(Default)]
pub struct Edited {
    /// The labels of the settings that are for some input.
    pub used_labels: Vec<String>,
    pub renamings: Vec<Renaming>,
    /// What must not appear in a report, should the server show it.
    pub secrets: Vec<String>,
    /// Whether the recorded screens have stars where the live server shows its secrets.
    pub has_masked_output: bool,
}

impl Edited {
    /// The server may show the new value for the old one, or a star for each key of a secret.
    fn rename(&mut self, old: &str, new: &str, was_secret: bool) {
        self.renamings.push(Renaming {
            old: old.trim().into(),
            new: new.into(),
        });
        if was_secret {
            let stars = |text: &str| "*".repeat(text.chars().count());
            self.renamings.push(Renaming {
                old: stars(old.trim()),
                new: stars(new),
            });
        }
    }
}

/// No error quotes a value.
pub fn apply_settings(
    script: &mut Script,
    settings: &[Setting],
    unknown: UnmatchedSetting,
) -> Result<Edited, String> {
    let inputs = inputs(script);
    let (aims, unused): (Vec<_>, Vec<_>) = settings
        .iter()
        .map(|setting| Aim::of(setting, &inputs))
        .partition(|aim| !aim.inputs.is_empty());
    if let Some(aim) = unused
        .first()
        .filter(|_| unknown == UnmatchedSetting::Refused)
    {
        return Err(describe_unknown(aim.setting, &inputs));
    }
    let encoding = script.encoding();
    let events = &script.events;
    let mut edits = Edits::default();
    let mut edited = Edited {
        used_labels: aims.iter().map(|aim| aim.setting.label.clone()).collect(),
        secrets: recorded_secrets(script, &inputs),
        has_masked_output: has_masked_output(script),
        ..Edited::default()
    };
    for input in &inputs {
        // A login on one line may have been replaced whole, with the password in it.
        if edits.touches(input) {
            continue;
        }
        let Some(setting) = setting_for(input, &aims) else {
            refuse_if_masked(input, &inputs, events)?;
            continue;
        };
        let encoding = input.encoding(events, encoding);
        let bytes = encode(&setting.value, input, encoding)
            .map_err(|cause| format!("cannot set {:?}: {cause}", setting.label))?;
        let was_secret = input.is_secret(events);
        let is_secret = setting.is_secret || was_secret;
        if is_secret {
            edited.secrets.push(setting.value.clone());
        }
        let old = input.bytes(events);
        let old = encoding.decode(&old);
        edited.rename(&old, &setting.value, was_secret);
        // A mainframe gives input back in capitals.
        if encoding.is_ebcdic() {
            edited.rename(&old.to_uppercase(), &setting.value.to_uppercase(), false);
        }
        edits.add(input, NewValue { bytes, is_secret });
    }
    refuse_other_masks(events, &inputs, &edits)?;
    edits.apply(&mut script.events);
    Ok(edited)
}

fn recorded_secrets(script: &Script, inputs: &[RecordedInput]) -> Vec<String> {
    let encoding = script.encoding();
    let mut texts = Vec::new();
    let mut add =
        |bytes: &[u8], encoding: Encoding| texts.push(encoding.decode(bytes).trim().to_owned());
    for input in inputs {
        for secret in input.secrets(&script.events) {
            add(&secret, input.encoding(&script.events, encoding));
        }
    }
    for event in &script.events {
        if let TokenKind::Subnegotiation(..) = event.kind {
            for range in &event.secret {
                add(&event.body[range.clone()], encoding);
            }
        }
    }
    // These are as the server took them, after the keys that erase.
    let unseen = script.lines().flat_map(|line| line.unseen.clone());
    texts.extend(unseen);
    texts
}

fn refuse_if_masked(
    input: &RecordedInput,
    inputs: &[RecordedInput],
    events: &[OwnedEvent],
) -> Result<(), String> {
    // In an input field, masks that were sent back cannot be told from those of a password.
    if !input.is_masked(events) || input.is_token() {
        return Ok(());
    }
    let mut label = input.label.name().to_owned();
    let namesakes = labelled(&label, inputs);
    if namesakes.len() > 1
        && let Some(index) = namesakes.iter().position(|&other| ptr::eq(other, input))
    {
        label = format!("{label}#{}", index + 1);
    }
    let packet = events[input.first_event].head.at.packet;
    Err(format!(
        "the input for {label:?} is masked in this recording (packet {packet}); \
         give it with --set-env '{label}=VARIABLE' or --set-file '{label}=FILE', or {OR_REVEAL}"
    ))
}

/// Fails if masks would be sent that are in no input, as those in a subnegotiation are.
fn refuse_other_masks(
    events: &[OwnedEvent],
    inputs: &[RecordedInput],
    edits: &Edits,
) -> Result<(), String> {
    let presets = inputs.iter().filter(|input| input.is_preset);
    let with_presets: HashSet<_> = presets
        .flat_map(RecordedInput::places)
        .map(|place| place.event)
        .collect();
    let stays_masked = |event: &&OwnedEvent| {
        let is_replaced = edits.replaces_in(event) || with_presets.contains(&event.head.index);
        event.head.from == Side::Client && secrets::is_masked(event) && !is_replaced
    };
    if let Some(event) = events.iter().find(stays_masked) {
        return Err(format!(
            "some of the client's input is masked in this recording, and --set-env cannot give it (packet {}); {OR_REVEAL}",
            event.head.at.packet
        ));
    }
    Ok(())
}

/// Says what there is, for a setting that is for no input.
fn describe_unknown(setting: &Setting, inputs: &[RecordedInput]) -> String {
    if let Some((label, _)) = setting.numbered()
        && let count @ 1.. = labelled(label, inputs).len()
    {
        let there_are = counted(count as u64, "input");
        return format!(
            "there is no {:?}: the recording has {there_are} with that label",
            setting.label
        );
    }
    let labelled = inputs.iter().filter(|input| !input.label.text.is_empty());
    let mut labels: Vec<_> = labelled
        .map(|input| format!("{:?}", input.label.text))
        .collect();
    labels.sort();
    labels.dedup();
    labels.truncate(LISTED_LABELS);
    format!(
        "no field or prompt is labelled {:?}; there are: {}",
        setting.label,
        labels.join(", ")
    )
}

/// A field that is answered somewhere is not also filled in where the user passed it by.
fn labelled<'a>(label: &str, inputs: &'a [RecordedInput]) -> Vec<&'a RecordedInput> {
    let mut found: Vec<_> = inputs
        .iter()
        .filter(|input| input.answers_to(label) && !input.is_token())
        .collect();
    if found.iter().any(|input| input.is_sent()) {
        found.retain(|input| input.is_sent());
    }
    found
}

/// The inputs that a setting is for.
struct Aim<'a> {
    setting: &'a Setting,
    inputs: Vec<&'a RecordedInput>,
    is_numbered: bool,
}

impl<'a> Aim<'a> {
    /// A label may itself end in `#2`, and then that is meant.
    fn of(setting: &'a Setting, inputs: &'a [RecordedInput]) -> Aim<'a> {
        let mut aim = Aim {
            setting,
            inputs: labelled(&setting.label, inputs),
            is_numbered: false,
        };
        if aim.inputs.is_empty()
            && let Some((label, number)) = setting.numbered()
        {
            aim.inputs.extend(
                number
                    .checked_sub(1)
                    .and_then(|index| labelled(label, inputs).get(index).copied()),
            );
            aim.is_numbered = true;
        }
        aim
    }
}

/// A setting with a number outranks one without. Of equal ones, the last counts.
fn setting_for<'a>(input: &RecordedInput, aims: &[Aim<'a>]) -> Option<&'a Setting> {
    let is_for_input = |aim: &&Aim<'_>| aim.inputs.iter().any(|&other| ptr::eq(other, input));
    let aim = aims
        .iter()
        .filter(is_for_input)
        .max_by_key(|aim| aim.is_numbered)?;
    Some(aim.setting)
}

/// The bytes to send, if the value could have been typed there.
fn encode(value: &str, input: &RecordedInput, encoding: Encoding) -> Result<Vec<u8>, String> {
    let length = value.chars().count();
    if let Some(room) = input.room
        && length > room
    {
        return Err(format!(
            "the value has {length} characters, and the field takes {room}"
        ));
    }
    let takes_only_ascii = !input.is_line() && !encoding.is_ebcdic();
    if value.contains(char::is_control) || (takes_only_ascii && !value.is_ascii()) {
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
        bytes.extend(encoding.encode(" ").unwrap_or_default());
    }
    Ok(bytes)
}
