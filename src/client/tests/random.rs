//! Random keys in random forms: the analyzer, from the recording, agrees with the terminal.

use std::fs::File;

use proptest::prelude::*;
use proptest::sample::select;

use super::wire::{ALPHABETIC, NUMERIC, PROTECTED, RIGHT};
use super::*;
use crate::base::Side;
use crate::check::{Finding, Severity};
use crate::form::{FieldFlags, Form};
use crate::fuzz::seeded;
use crate::live::Recorder;
use crate::screen::{Cause, Picture};
use crate::session::SessionChoice;
use crate::sink::{Decoded, Frames, Needs, Sink, Steps};
use crate::source::{self, Merge, ReadOptions};

const SIZE: Size = Size {
    width: 12,
    height: 4,
};

#[derive(Clone, Debug)]
struct FieldPlan {
    gap: u8,
    length: u8,
    bits: u8,
    marks: u8,
    is_hidden: bool,
    text: &'static str,
}

#[derive(Clone, Debug)]
struct Round {
    /// A new form, or else the last one again.
    form: Option<Vec<FieldPlan>>,
    keys: Vec<Key>,
    request: Option<&'static str>,
    /// Under RFC 1043, whether a function key completes it. Before, whether the application writes
    /// on without waiting for its answer.
    variant: bool,
}

fn field_plans() -> impl Strategy<Value = Vec<FieldPlan>> {
    let bits = select(
        &[
            0,
            0,
            PROTECTED,
            PROTECTED,
            ALPHABETIC,
            NUMERIC,
            RIGHT,
            RIGHT | NUMERIC,
        ][..],
    );
    let marks = select(&[0, 0, 0, MODIFIED, SELECTABLE][..]);
    let text = select(&["", "", "ab", "_/_", "7"][..]);
    let plan = (
        0..3u8,
        1..7u8,
        bits,
        marks,
        prop::bool::weighted(0.15),
        text,
    )
        .prop_map(|(gap, length, bits, marks, is_hidden, text)| FieldPlan {
            gap,
            length,
            bits,
            marks,
            is_hidden,
            text,
        });
    prop::collection::vec(plan, 0..6)
}

fn keys() -> impl Strategy<Value = Vec<Key>> {
    use Key::*;
    let characters =
        select(&['a', 'Z', '7', '-', ' ', '~', '?', 'é', '\x07', '\x15'][..]).prop_map(Character);
    let others = select(
        &[
            Tab, Tab, BackTab, Backspace, Delete, Insert, Home, End, Up, Down, Left, Right, Select,
        ][..],
    );
    let click = (0..SIZE.width, 0..SIZE.height).prop_map(|(x, y)| Click(Position { x, y }));
    prop::collection::vec(prop_oneof![8 => characters, 5 => others, 1 => click], 0..30)
}

fn rounds() -> impl Strategy<Value = Vec<Round>> {
    let requests = &[
        None,
        Some("TRANSMIT-SCREEN"),
        Some("TRANSMIT-UNPROTECTED"),
        Some("TRANSMIT-MODIFIED"),
    ][..];
    let round = (
        prop::option::weighted(0.7, field_plans()),
        keys(),
        select(requests),
        any::<bool>(),
    )
        .prop_map(|(form, keys, request, variant)| Round {
            form,
            keys,
            request,
            variant,
        });
    prop::collection::vec(round, 1..4)
}

fn draw(mut talk: Talk, plans: &[FieldPlan]) -> Talk {
    talk = talk.op("ERASE-SCREEN");
    let mut cell = 0;
    for plan in plans {
        cell += plan.gap;
        let intensity = match (plan.is_hidden, talk.rfc) {
            (false, _) => 1,
            (true, 1043) => 0,
            (true, _) => 7,
        };
        let length = usize::from(plan.length);
        let mut text = plan.text[..plan.text.len().min(length)].to_string();
        if plan.bits & RIGHT != 0 {
            text = format!("{text:>length$}");
        }
        let width = SIZE.width as u8;
        talk = talk
            .at(cell % width, cell / width)
            .format(plan.length.into(), [plan.bits | intensity, plan.marks])
            .say(text);
        cell += plan.length;
    }
    talk
}

#[derive(Default)]
struct Analysis {
    responses: Vec<(Picture, Form)>,
    latest: Picture,
    findings: Vec<Finding>,
}

impl Sink for Analysis {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            steps: Steps::Entered,
            findings: true,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Frame(frame) if frame.cause == Cause::Response => {
                self.latest = frame.picture.clone();
            }
            Decoded::Step(step) => {
                if let Some(form) = step.form() {
                    self.responses.push((self.latest.clone(), form.clone()));
                }
            }
            Decoded::Finding(finding) => self.findings.push(finding.clone()),
            _ => {}
        }
    }
}

/// Writes the recording as `connect -w` does, and reads it as any command does.
fn analyze(talk: &Talk, settings: &Settings) -> Analysis {
    let file = tempfile::NamedTempFile::new().unwrap();
    let recorder = Recorder::new(Some(Box::new(File::create(file.path()).unwrap())));
    let (connection, _) = recorder.open(Time::default(), ends());
    for turn in &talk.turns {
        let from = if turn.who == Server {
            Side::Server
        } else {
            Side::Client
        };
        connection.data(Time::default(), from, &turn.bytes, None);
    }
    recorder.finish().unwrap();
    let mut analysis = Analysis::default();
    let settings = Settings {
        reveal: true,
        ..settings.clone()
    };
    let merge = Merge::of_bytes(std::fs::read(file.path()).unwrap()).unwrap();
    source::read(
        merge,
        ReadOptions::default(),
        settings,
        SessionChoice::default(),
        &mut analysis,
    );
    analysis
}

/// A blank typed last in a right-justified field is not sent, so those are justified again.
fn cells(picture: &Picture) -> String {
    let rows = picture
        .lines()
        .map(|line| format!("{line:0$}", SIZE.width.into()));
    let mut text: String = rows.collect();
    for field in &picture.fields {
        if field.has(FieldFlags::RIGHT_JUSTIFIED) {
            let justified = format!("{:>1$}", text[field.cells()].trim(), field.cells().len());
            text.replace_range(field.cells(), &justified);
        }
    }
    text
}

/// The screen before the user's keys, and after them.
struct Typed {
    before: Picture,
    after: Picture,
}

fn play(bench: &mut Bench, round: &Round, has_modified: bool) -> Typed {
    let is_1043 = bench.talk.rfc == 1043;
    let request = round
        .request
        .filter(|&name| has_modified || name != "TRANSMIT-MODIFIED");
    if let Some(plans) = &round.form {
        bench.gets(|t| draw(t, plans));
    }
    if is_1043 {
        bench.gets(|t| {
            request
                .into_iter()
                .fold(t, Talk::op)
                .det("ENABLE-FUNCTION-KEYS", &[0x80])
                .op("READ-CURSOR")
        });
    }
    bench.gets(|t| t.op("HOME-CURSOR").ga());
    let before = bench.client.conversation.picture();
    for &key in &round.keys {
        // A refused key changes nothing, which the comparison shows.
        let _ = bench.press(key);
    }
    let after = bench.client.conversation.picture();
    match request {
        _ if is_1043 && round.variant => bench.press(Key::Function(0)).unwrap(),
        Some(name) if !is_1043 && round.variant => {
            bench.gets(|t| t.op(name).op("HOME-CURSOR").say("#"))
        }
        Some(name) if !is_1043 => bench.gets(|t| t.op(name)),
        _ => bench.press(Key::Enter).unwrap(),
    };
    Typed { before, after }
}

/// Each value is what its field showed, and each field that the user changed has a value.
fn check_values(typed: &Typed, form: &Form) -> Result<(), TestCaseError> {
    let (before, after) = (cells(&typed.before), cells(&typed.after));
    for field in &typed.after.fields {
        let position = Some(SIZE.position(field.start()));
        let value = form.values.iter().find(|value| value.position == position);
        match value.and_then(|value| value.text.as_ref()) {
            Some(text) => prop_assert_eq!(
                text.replace('\x07', " ").trim().to_owned(),
                after[field.cells()].trim()
            ),
            None => prop_assert_eq!(&before[field.cells()], &after[field.cells()]),
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_analyzer_sees_what_was_typed_and_no_fault(
        rfc in select(&[731u16, 732, 1043][..]),
        has_addresses in any::<bool>(),
        rounds in rounds(),
    ) {
        let options = options(Some(rfc), Some(SIZE));
        let mut bench = Bench::new(rfc, options.clone());
        bench.hears(&Talk::bare(rfc).stream(Server));
        let format = if rfc == 731 { 0x02 } else { 0xe2 };
        let transmit = if has_addresses { 0x20 } else { 0 };
        bench.gets(|t| {
            t.det("EDIT-FACILITIES", &[0x10]).det("TRANSMIT-FACILITIES", &[transmit]).det("FORMAT-FACILITIES", &[format, 0x3b])
        });
        let typed: Vec<_> = rounds.iter().map(|round| play(&mut bench, round, rfc != 731)).collect();

        let analysis = analyze(&bench.talk, &options.settings);
        let faults: Vec<_> = analysis.findings.iter().filter(|finding| finding.severity() != Severity::Note).collect();
        prop_assert!(faults.is_empty(), "{faults:?}");
        prop_assert_eq!(analysis.responses.len(), typed.len());
        for (typed, (picture, form)) in typed.iter().zip(&analysis.responses) {
            prop_assert_eq!(cells(picture), cells(&typed.after));
            check_values(typed, form)?;
            if rfc == 1043 {
                prop_assert_eq!(picture.cursor, typed.after.cursor);
            }
        }
    }
}
