//! Sessions share nothing. `forms` compares the two ways to the DET terminal.

mod forms;
mod steps;

use std::net::SocketAddr;

use super::Sessions;
use super::pipeline::Pipeline;
use crate::base::{Both, Side, Stamp};
use crate::event::SessionStart;
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::secrets::Patience;
use crate::session::SessionChoice;
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Sink};

#[derive(Default)]
struct Results {
    frames: Vec<(u64, String)>,
}

impl Sink for Results {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::Frame(frame) = decoded {
            self.frames
                .push((frame.session, frame.picture.lines().collect()));
        }
    }
}

fn opening() -> Opening {
    let end = SocketAddr::from(([192, 0, 2, 1], 23));
    Opening {
        ends: Both::new(end, end),
        vlan: None,
        handshake: true,
        inflated: false,
        file: 0,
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
    let mut sessions = Sessions::new(Settings::default(), SessionChoice::default(), &mut together);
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
