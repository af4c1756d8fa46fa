//! A session driven from both ends: the application's bytes, and the terminal's own keyboard.

use std::net::SocketAddr;

use proptest::prelude::*;

use super::Sessions;
use super::pipeline::Pipeline;
use crate::base::{Both, Side, Stamp};
use crate::check::{Finding, Rule};
use crate::det::Dialect;
use crate::event::SessionStart;
use crate::fuzz::seeded;
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::screen::{Form, Frame};
use crate::secrets::Patience;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Sink};
use crate::terminal::{Key, Refusal};

const GA: [u8; 2] = [255, 249];
/// Bits of FORMAT-DATA's first byte, with an intensity of 1.
const OPEN: u8 = 0x01;
const PROTECTED: u8 = 0x09;
const ALPHABETIC: u8 = 0x11;
const NUMERIC: u8 = 0x19;
/// The first byte of FORMAT-FACILITIES: function keys, and with them the modified attribute.
const KEYS: u8 = 0x80;
const KEYS_AND_MODIFIED: u8 = 0xc0;
/// TRANSMIT-FACILITIES.
const DATA_TRANSMIT: u8 = 0x20;

#[derive(Default)]
struct Results {
    frames: Vec<(u64, String)>,
    forms: Vec<Form>,
    findings: Vec<Finding>,
}

impl Sink for Results {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            forms: true,
            findings: true,
            ..Needs::default()
        }
    }

    fn frame(&mut self, frame: &Frame) {
        self.frames
            .push((frame.session, frame.picture.lines().collect()));
    }

    fn form(&mut self, form: &Form) {
        self.forms.push(form.clone());
    }

    fn finding(&mut self, finding: &Finding) {
        self.findings.push(finding.clone());
    }
}

fn opening() -> Opening {
    let end = SocketAddr::from(([192, 0, 2, 1], 23));
    Opening {
        ends: Both::new(end, end),
        vlan: None,
        handshake: true,
        inflated: false,
    }
}

fn data(bytes: &[u8]) -> StreamEvent<'_> {
    StreamEvent::Data {
        bytes,
        urgent: None,
    }
}

fn pipeline(session: u64, settings: &Settings) -> Pipeline {
    let start = SessionStart {
        session,
        at: Stamp::default(),
        opening: opening(),
    };
    Pipeline::new(start, settings, Results::default().needs(), Patience::File)
}

fn det(body: &[u8]) -> Vec<u8> {
    [&[255, 250, 20], body, &[255, 240]].concat()
}

struct Session {
    dialect: Dialect,
    pipeline: Pipeline,
    results: Results,
}

impl Session {
    /// With DET on, and with protection, the two kinds of restricted field and these facilities.
    fn new(dialect: Dialect, format: u8, transmit: u8) -> Session {
        let settings = Settings {
            dialect: Some(dialect),
            ..Settings::default()
        };
        let mut session = Session {
            dialect,
            pipeline: pipeline(1, &settings),
            results: Results::default(),
        };
        session.send(Side::Server, &[255, 253, 20, 255, 251, 20]);
        session.send(Side::Client, &[255, 251, 20, 255, 253, 20]);
        let format = if dialect == Dialect::Rfc731 {
            0
        } else {
            format
        };
        for side in [Side::Server, Side::Client] {
            session.send(
                side,
                &[
                    det(&[1, 0x10]),
                    det(&[3, transmit]),
                    det(&[4, format, 0x3a]),
                ]
                .concat(),
            );
        }
        session
    }

    fn send(&mut self, from: Side, bytes: &[u8]) {
        self.pipeline
            .stream(Stamp::default(), from, data(bytes), &mut self.results);
    }

    fn field(&mut self, x: u8, y: u8, count: u8, map: u8) {
        let format = match self.dialect {
            Dialect::Rfc731 => det(&[35, map, 0, count]),
            Dialect::Rfc732 | Dialect::Rfc1043 => det(&[36, map, 0, 0, count]),
        };
        self.send(Side::Server, &[det(&[5, x, y]), format].concat());
    }

    /// A row for each field: a caption of one letter, the field, and protected cells to the end.
    fn form(&mut self, fields: &[(u8, u8)]) {
        for (y, &(map, count)) in (0..).zip(fields) {
            self.field(0, y, 2, PROTECTED);
            self.send(Side::Server, &[b'A' + y, b':']);
            self.field(2, y, count, map);
            self.field(2 + count, y, 78 - count, PROTECTED);
        }
        self.send(Side::Server, &det(&[5, 2, 0]));
    }

    fn press(&mut self, key: Key) -> Result<Vec<u8>, Refusal> {
        self.pipeline
            .press(key, Stamp::default(), &mut self.results)
    }

    fn type_text(&mut self, text: &str) {
        for c in text.chars() {
            let key = if c == '\t' {
                Key::Tab
            } else {
                Key::Character(c)
            };
            assert_eq!(self.press(key), Ok(Vec::new()));
        }
    }

    fn lines(&mut self) -> Vec<String> {
        self.pipeline
            .conversation
            .picture()
            .lines()
            .map(String::from)
            .collect()
    }

    fn rules_broken(&self) -> Vec<Rule> {
        self.results
            .findings
            .iter()
            .map(|finding| finding.rule)
            .collect()
    }
}

#[test]
fn the_keyboard_is_locked_until_the_go_ahead_and_after_the_response() {
    let mut session = Session::new(Dialect::Rfc1043, KEYS, 0);
    session.form(&[(OPEN, 5)]);
    assert_eq!(session.press(Key::Character('a')), Err(Refusal::Locked));
    session.send(Side::Server, &GA);
    session.type_text("a");
    assert_eq!(session.press(Key::Enter), Ok([b"a", &GA[..]].concat()));
    assert_eq!(session.press(Key::Enter), Err(Refusal::Locked));
}

#[test]
fn outside_det_there_is_no_form_to_type_into() {
    let result = pipeline(1, &Settings::default()).press(
        Key::Enter,
        Stamp::default(),
        &mut Results::default(),
    );
    assert_eq!(result, Err(Refusal::NoForm));
}

#[test]
fn each_field_takes_only_its_kind_of_character() {
    let mut session = Session::new(Dialect::Rfc1043, KEYS, 0);
    session.form(&[(NUMERIC, 2), (ALPHABETIC, 5), (OPEN, 5)]);
    session.send(Side::Server, &GA);
    assert_eq!(
        session.press(Key::Character('x')),
        Err(Refusal::NotAllowedHere)
    );
    assert_eq!(session.press(Key::Backspace), Err(Refusal::NotAllowedHere));
    session.type_text("-7");
    // The field is full, and the next cell is protected.
    assert_eq!(
        session.press(Key::Character('1')),
        Err(Refusal::NotAllowedHere)
    );
    session.type_text("\t");
    assert_eq!(
        session.press(Key::Character('1')),
        Err(Refusal::NotAllowedHere)
    );
    session.type_text("xy\t");
    assert_eq!(
        session.press(Key::Character('é')),
        Err(Refusal::NotAllowedHere)
    );
    session.press(Key::BackTab).unwrap();
    session.type_text("abc");
    session.press(Key::Backspace).unwrap();
    assert_eq!(session.lines()[..3], ["A:-7", "B:ab", "C:"]);
}

/// RFC 1043, section 5, "Form response".
#[test]
fn a_response_holds_what_was_asked_for_or_implied() {
    let separator = det(&[39]);
    let typed_in = |format, transmit, request: &[u8]| {
        let mut session = Session::new(Dialect::Rfc1043, format, transmit);
        session.form(&[(OPEN, 5), (OPEN, 5), (OPEN, 5)]);
        session.send(
            Side::Server,
            &[b"old", &det(&[5, 2, 0])[..], request, &GA].concat(),
        );
        session.type_text("\t\tnew");
        let response = session.press(Key::Enter).unwrap();
        assert_eq!(session.rules_broken(), []);
        response.strip_suffix(&GA).unwrap().to_vec()
    };
    let all_unprotected = [b"old", &separator[..], &separator, b"new"].concat();
    assert_eq!(typed_in(KEYS, 0, &[]), all_unprotected);
    assert_eq!(typed_in(KEYS_AND_MODIFIED, 0, &det(&[21])), all_unprotected);
    assert_eq!(
        typed_in(KEYS_AND_MODIFIED, 0, &[]),
        [&separator[..], &separator, b"new"].concat()
    );
    let addressed = [&det(&[28, 2, 2])[..], b"new"].concat();
    assert_eq!(typed_in(KEYS_AND_MODIFIED, DATA_TRANSMIT, &[]), addressed);
    let with_cursor = [addressed, det(&[18, 5, 2])].concat();
    assert_eq!(
        typed_in(KEYS_AND_MODIFIED, DATA_TRANSMIT, &det(&[17])),
        with_cursor
    );
    let screen = format!("{:80}{:80}{:1760}", "A:old", "B:", "C:new");
    assert_eq!(typed_in(KEYS, 0, &det(&[20])), screen.as_bytes());
}

/// RFC 1043, section 5, "Function keys".
#[test]
fn a_function_key_comes_as_it_was_enabled() {
    let pressed = |key| {
        let mut session = Session::new(Dialect::Rfc1043, KEYS, 0);
        session.form(&[(OPEN, 5)]);
        // Key 0 is locked, key 1 comes alone, and key 2 comes with the form.
        session.send(
            Side::Server,
            &[&det(&[44, 0b00_01_10_00])[..], &GA].concat(),
        );
        session.type_text("a");
        session.press(Key::Function(key))
    };
    assert_eq!(pressed(0), Err(Refusal::KeyNotEnabled));
    assert_eq!(pressed(1), Ok([&det(&[40, 1])[..], &GA].concat()));
    assert_eq!(pressed(2), Ok([b"a", &det(&[40, 2])[..], &GA].concat()));
}

fn keys() -> impl Strategy<Value = Key> {
    prop_oneof![
        6 => prop::sample::select(&['a', 'Z', '7', '-', ' ', '~', 'é', '\n'][..]).prop_map(Key::Character),
        1 => Just(Key::Backspace),
        2 => Just(Key::Tab),
        1 => Just(Key::BackTab),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    /// The watcher has only the bytes, as an analyzer does.
    #[test]
    fn whatever_is_typed_is_rebuilt_from_the_response_and_breaks_no_rule(
        dialect in prop::sample::select(&Dialect::ALL[..]),
        format in prop::sample::select(&[KEYS, KEYS_AND_MODIFIED][..]),
        transmit in prop::sample::select(&[0, DATA_TRANSMIT][..]),
        fields in prop::collection::vec((prop::sample::select(&[OPEN, ALPHABETIC, NUMERIC][..]), 1..6u8), 1..5),
        keys in prop::collection::vec(keys(), 0..40),
    ) {
        let with_form = || {
            let mut session = Session::new(dialect, format, transmit);
            session.form(&fields);
            session.send(Side::Server, &GA);
            session
        };
        let mut terminal = with_form();
        for key in keys {
            // A refused key changes nothing, which the comparison shows.
            let _ = terminal.press(key);
        }
        let typed = terminal.lines();
        let response = terminal.press(Key::Enter).unwrap();
        let mut watcher = with_form();
        watcher.send(Side::Client, &response);
        prop_assert_eq!(watcher.lines(), typed.clone());
        prop_assert_eq!(terminal.lines(), typed);
        prop_assert_eq!(watcher.results.forms.len(), 1);
        prop_assert_eq!(watcher.rules_broken(), []);
    }
}

#[test]
fn sessions_give_the_same_frames_on_threads_of_their_own() {
    let turns = |session: u64| {
        [
            (Side::Server, format!("host {session}\r\nPassword: ")),
            (Side::Client, "made-up\r\n".into()),
            (Side::Server, format!("\x1b[2J\x1b[Hwelcome {session}")),
        ]
    };
    let mut together = Results::default();
    let mut sessions = Sessions::new(Settings::default(), &[], &mut together);
    let numbers: Vec<u64> = (0..3)
        .map(|_| sessions.open(Stamp::default(), opening()))
        .collect();
    for step in 0..3 {
        for &number in &numbers {
            let (from, text) = &turns(number)[step];
            sessions.stream(number, Stamp::default(), *from, data(text.as_bytes()));
        }
    }
    for &number in &numbers {
        sessions.close(number, Stamp::default(), EndReason::Closed);
    }
    for number in numbers {
        // Made here, and moved to the other thread.
        let mut pipeline = pipeline(number, &Settings::default());
        let alone = std::thread::spawn(move || {
            let mut results = Results::default();
            for (from, text) in turns(number) {
                pipeline.stream(Stamp::default(), from, data(text.as_bytes()), &mut results);
            }
            pipeline.close(Stamp::default(), EndReason::Closed, &mut results);
            results.frames
        });
        let expected = [
            (number, format!("host {number}Password:")),
            (number, format!("welcome {number}")),
        ];
        assert_eq!(alone.join().unwrap(), expected);
        assert!(
            together
                .frames
                .iter()
                .filter(|(session, _)| *session == number)
                .eq(&expected)
        );
    }
}
