//! A step has what the person entered, and the events of the host's answer.

use super::{data, opening};
use crate::base::{Side, Stamp};
use crate::net::{EndReason, StreamSink};
use crate::session::{SessionChoice, Sessions};
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, Sink, Steps};
use crate::step::{Action, Step};

#[derive(Default)]
struct Results {
    /// The body of each event.
    events: Vec<Vec<u8>>,
    steps: Vec<Step>,
}

impl Sink for Results {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            steps: Steps::Answered,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Event(event) => self.events.push(event.token.body.into()),
            Decoded::Step(step) => self.steps.push(step.clone()),
            _ => {}
        }
    }
}

impl Results {
    fn of(turns: &[(Side, &[u8])]) -> Results {
        let mut results = Results::default();
        let mut sessions =
            Sessions::new(Settings::default(), SessionChoice::default(), &mut results);
        let number = sessions.open(Stamp::default(), opening());
        for &(from, bytes) in turns {
            sessions.stream(number, Stamp::default(), from, data(bytes));
        }
        sessions.close(number, Stamp::default(), EndReason::EndOfCapture);
        drop(sessions);
        results
    }

    fn answer_to(&self, step: &Step) -> Option<Vec<u8>> {
        let answer = step.answer?;
        Some(self.events[answer.first_event as usize..=answer.last_event as usize].concat())
    }
}

#[test]
fn a_line_has_its_prompt_and_the_output_up_to_the_next_input() {
    let results = Results::of(&[
        (Side::Server, b"lab> "),
        (Side::Client, b"date\r\n"),
        (Side::Server, b"Monday\r\n"),
        (Side::Server, b"lab# "),
        (Side::Client, b"exit\r\n"),
    ]);
    let [date, exit] = &results.steps[..] else {
        panic!("{:?}", results.steps);
    };
    assert!(matches!(&date.action, Action::Type(line) if line.prompt == "lab>"));
    assert_eq!(results.answer_to(date).unwrap(), b"Monday\r\nlab# ");
    assert!(matches!(&exit.action, Action::Type(line) if line.prompt == "lab#"));
    assert_eq!(results.answer_to(exit), None);
}

#[test]
fn a_form_has_what_it_offered_and_the_screen_that_came_next() {
    // Two fields of RFC 1043: "Part" is protected, and the other takes 8 characters.
    let form = b"\xff\xfa\x14\x24\x09\x00\x00\x04\xff\xf0Part\
        \xff\xfa\x14\x05\x05\x00\xff\xf0\xff\xfa\x14\x24\x01\x00\x00\x08\xff\xf0\xff\xf9";
    let results = Results::of(&[
        (Side::Server, b"\xff\xfd\x14\xff\xfb\x14"),
        (Side::Client, b"\xff\xfb\x14\xff\xfd\x14"),
        (Side::Server, form),
        (
            Side::Client,
            b"\xff\xfa\x14\x1c\x05\x00\xff\xf0bolt\xff\xf9",
        ),
        (Side::Server, b"In stock"),
    ]);
    let [step] = &results.steps[..] else {
        panic!("{:?}", results.steps);
    };
    let Action::Submit { offer, form } = &step.action else {
        panic!("{step:?}");
    };
    assert_eq!(offer.as_ref().unwrap().fields[0].label.text, "Part");
    assert_eq!(form.values[0].entered(), Some("bolt"));
    assert_eq!(results.answer_to(step).unwrap(), b"In stock");
}
