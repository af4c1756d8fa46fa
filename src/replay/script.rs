//! The one session that is played, held in memory.

use crate::base::{Side, limits};
use crate::event::{Event, OwnedEvent, SessionStart};
use crate::net::EndReason;
use crate::screen::{Form, Frame};
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Secrets, Sink, Summary};
use crate::telnet::{Content, Kind};

pub struct Script {
    pub start: SessionStart,
    pub settings: Settings,
    pub events: Vec<OwnedEvent>,
    pub forms: Vec<Form>,
    /// For each frame, as `screens` numbers them, the index of its last event.
    frame_ends: Vec<u64>,
    /// Whether the recording holds the session's end, so that nothing more is to be expected.
    pub is_whole: bool,
}

impl Script {
    /// The first frame that shows the event's effect.
    pub fn frame_of(&self, event: u64) -> Option<u64> {
        let before = self.frame_ends.partition_point(|&end| end < event);
        Some((before + 1).min(self.frame_ends.len()) as u64).filter(|&number| number > 0)
    }

    /// Fails with the reason why `side` cannot be played. Otherwise gives what the user should know.
    pub fn review(&self, side: Side) -> Result<Vec<String>, String> {
        let mut cautions = Vec::new();
        if !self.start.opening.handshake {
            cautions
                .push("the recording joins the session late, so a fresh connection may not begin as it does".into());
        }
        for OwnedEvent { head, kind, .. } in &self.events {
            match *kind {
                Kind::Gap(bytes) if head.from == side => {
                    return Err(format!(
                        "the capture missed {bytes} bytes that the {side} sent before packet {}, so they cannot be played",
                        head.at.packet
                    ));
                }
                Kind::Gap(_) if cautions.len() < 2 => cautions.push(format!(
                    "the capture missed bytes from the {}, so the comparison is loose there",
                    head.from
                )),
                Kind::Opaque(content @ (Content::Encrypted | Content::Compressed)) => {
                    return Err(format!(
                        "from packet {} on the session is {}, and cannot be played",
                        head.at.packet,
                        content.name()
                    ));
                }
                _ => {}
            }
        }
        Ok(cautions)
    }
}

/// Keeps the first session that it is given.
pub struct ScriptLoader {
    settings: Settings,
    script: Option<Script>,
    bytes: usize,
    pub sessions: u64,
}

impl ScriptLoader {
    pub fn new(settings: Settings) -> ScriptLoader {
        ScriptLoader {
            settings,
            script: None,
            bytes: 0,
            sessions: 0,
        }
    }

    pub fn script(self) -> Result<Script, String> {
        if self.bytes > limits::SCRIPT_BYTES {
            return Err(format!(
                "the session needs more than the limit of {} MiB to play",
                limits::SCRIPT_BYTES >> 20
            ));
        }
        self.script
            .ok_or_else(|| "there is no session to play".into())
    }

    fn own(&mut self, session: u64) -> Option<&mut Script> {
        self.script
            .as_mut()
            .filter(|script| script.start.session == session && self.bytes <= limits::SCRIPT_BYTES)
    }
}

impl Sink for ScriptLoader {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            frames: Frames::All,
            forms: true,
            secrets: Secrets::Mark,
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.sessions += 1;
        let (events, forms, frame_ends) = Default::default();
        self.script.get_or_insert(Script {
            start: *start,
            settings: self.settings,
            events,
            forms,
            frame_ends,
            is_whole: false,
        });
    }

    fn event(&mut self, event: &Event<'_>) {
        if let Some(script) = self.own(event.head.session) {
            script.events.push(event.owned());
            self.bytes += size_of::<OwnedEvent>() + event.token.raw.len() + event.token.body.len();
        }
    }

    fn frame(&mut self, frame: &Frame) {
        self.own(frame.session)
            .into_iter()
            .for_each(|script| script.frame_ends.push(frame.event));
    }

    fn form(&mut self, form: &Form) {
        self.own(form.session)
            .into_iter()
            .for_each(|script| script.forms.push(form.clone()));
    }

    fn end(&mut self, summary: &Summary) {
        self.own(summary.start.session)
            .into_iter()
            .for_each(|script| script.is_whole = summary.reason == EndReason::Closed);
    }

    fn is_done(&mut self) -> bool {
        self.bytes > limits::SCRIPT_BYTES
    }
}
