//! Makes a script of each session.

use foldhash::HashMap;

use super::masks::guess_typed_masks;
use super::script::{Close, Script};
use crate::base::limits;
use crate::event::{OwnedEvent, SessionStart};
use crate::net::EndReason;
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Secrets, Sink, Steps, Summary};
use crate::wire::telnet::TokenKind;

/// Takes a session's number, and its script or why it has none.
type ScriptReceiver<'a> = &'a mut dyn FnMut(u64, Result<Script, String>);

pub struct ScriptLoader<'a> {
    pub settings: Settings,
    receiver: ScriptReceiver<'a>,
    /// The sessions after this many are only counted.
    wanted: u64,
    /// How many it was given.
    pub sessions: u64,
    open: HashMap<u64, Script>,
    has_given_up: bool,
    /// Once this says so, no more is read.
    pub is_enough: &'a dyn Fn() -> bool,
    /// Of all that are open.
    bytes: usize,
}

impl<'a> ScriptLoader<'a> {
    pub fn new(settings: Settings, wanted: u64, receiver: ScriptReceiver<'a>) -> ScriptLoader<'a> {
        ScriptLoader {
            settings,
            receiver,
            wanted,
            sessions: 0,
            open: HashMap::default(),
            has_given_up: false,
            is_enough: &|| false,
            bytes: 0,
        }
    }

    /// The script, which is to grow by so many bytes. It is given up if that passes the limit.
    fn growing(&mut self, session: u64, bytes: usize) -> Option<&mut Script> {
        self.open.get_mut(&session)?.footprint += bytes;
        self.bytes += bytes;
        if self.bytes > limits::SCRIPT_BYTES {
            self.remove(session);
            self.has_given_up = true;
            let mebibytes = limits::SCRIPT_BYTES >> 20;
            let cause = format!("the session needs more than the limit of {mebibytes} MiB to play");
            (self.receiver)(session, Err(cause));
        }
        self.open.get_mut(&session)
    }

    fn remove(&mut self, session: u64) -> Option<Script> {
        let script = self.open.remove(&session)?;
        self.bytes -= script.footprint;
        Some(script)
    }

    fn take_start(&mut self, start: &SessionStart) {
        self.sessions += 1;
        if self.sessions > self.wanted {
            return;
        }
        let script = Script {
            start: *start,
            settings: self.settings.clone(),
            encoding: self.settings.encoding,
            events: Vec::new(),
            steps: Vec::new(),
            frame_ends: Vec::new(),
            close: None,
            compression_ends: Vec::new(),
            is_decrypted: false,
            secrets: Default::default(),
            left_out: Default::default(),
            footprint: 0,
        };
        self.open.insert(start.session, script);
    }

    fn take_end(&mut self, summary: &Summary) {
        let Some(mut script) = self.remove(summary.start.session) else {
            return;
        };
        if matches!(summary.reason, EndReason::Closed | EndReason::Reset) {
            let last = script.time_before(script.events.len());
            script.close = Some(Close {
                by: summary.closed_by,
                after: summary.closed_at.since(last),
            });
        }
        if !summary.has_flagged_masks {
            guess_typed_masks(&mut script);
        }
        script.secrets.clone_from(&summary.secrets);
        script.is_decrypted = summary.is_decrypted;
        script
            .compression_ends
            .clone_from(&summary.compression_ends);
        (self.receiver)(summary.start.session, Ok(script));
    }
}

impl Sink for ScriptLoader<'_> {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            frames: Frames::All,
            steps: Steps::Answered,
            entered: true,
            secrets: Secrets::Mark,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Start(start) => self.take_start(start),
            Decoded::Event(event) => {
                let bytes =
                    size_of::<OwnedEvent>() + event.token.raw.len() + event.token.body.len();
                if let Some(script) = self.growing(event.head.session, bytes) {
                    if let TokenKind::Data(encoding) = event.token.kind {
                        script.encoding.follow(encoding);
                    }
                    script.events.push(event.owned());
                }
            }
            Decoded::Frame(frame) => {
                if let Some(script) = self.growing(frame.session, size_of::<u64>()) {
                    script.frame_ends.push(frame.event);
                }
            }
            Decoded::Step(step) => {
                if let Some(script) = self.growing(step.session, step.footprint()) {
                    script.steps.push(step.clone());
                }
            }
            Decoded::End(summary) => self.take_end(summary),
            _ => {}
        }
    }

    fn is_done(&mut self) -> bool {
        let is_only_one_lost = self.has_given_up && self.wanted == 1;
        is_only_one_lost || (self.is_enough)()
    }
}
