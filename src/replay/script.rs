//! The one session that is played, held in memory.

use crate::base::encoding::Encoding;
use crate::base::{Side, limits};
use crate::decode::is_content;
use crate::event::{Event, OwnedEvent, SessionStart};
use crate::net::EndReason;
use crate::screen::{Form, Frame, TypedLine};
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Secrets, Sink, Summary};
use crate::telnet::{Content, Kind};

const CAUTIONS: usize = 2;

pub struct Script {
    pub start: SessionStart,
    pub settings: Settings,
    pub events: Vec<OwnedEvent>,
    pub forms: Vec<Form>,
    pub lines: Vec<TypedLine>,
    /// For each frame, as `screens` numbers them, the index of its last event.
    frame_ends: Vec<u64>,
    /// Whether the recording holds the session's end, so that nothing more is to be expected.
    pub is_whole: bool,
}

impl Script {
    /// The user's, or the one that the session agreed on, as far as its text shows that.
    pub fn encoding(&self) -> Encoding {
        let mut encoding = self.settings.encoding;
        for event in &self.events {
            if let Kind::Data(of_event) = event.kind {
                encoding.follow(of_event);
            }
        }
        encoding
    }

    /// The first frame that shows the event's effect, or else the last.
    pub fn frame_of(&self, event: u64) -> Option<u64> {
        if self.frame_ends.is_empty() {
            return None;
        }
        let before = self.frame_ends.partition_point(|&end| end < event);
        Some((before + 1).min(self.frame_ends.len()) as u64)
    }

    /// How many times the side speaks, leaving negotiation aside.
    pub fn turns_of(&self, side: Side) -> u64 {
        let content = self
            .events
            .iter()
            .filter(|event| is_content(&event.borrow()));
        let mut speakers: Vec<Side> = content.map(|event| event.head.from).collect();
        speakers.dedup();
        speakers.iter().filter(|&&speaker| speaker == side).count() as u64
    }

    /// Fails with the reason why `side` cannot be played. Otherwise gives cautions for the user.
    pub fn review(&self, side: Side) -> Result<Vec<String>, String> {
        let mut cautions = Vec::new();
        if !self.start.opening.handshake {
            cautions.push(
                "the recording joins the session late, \
                 so a fresh connection may not begin as it does"
                    .into(),
            );
        }
        for event in &self.events {
            let from = event.head.from;
            let packet = event.head.at.packet;
            match event.kind {
                Kind::Gap(bytes) if from == side => {
                    return Err(format!(
                        "the capture missed {bytes} bytes that the {side} sent before packet \
                         {packet}, so they cannot be played"
                    ));
                }
                Kind::Gap(_) if cautions.len() < CAUTIONS => {
                    cautions.push(format!(
                        "the capture missed bytes from the {from}, so the comparison is loose there"
                    ));
                }
                Kind::Opaque(content @ (Content::Encrypted | Content::Compressed)) => {
                    let content = content.name();
                    return Err(format!(
                        "from packet {packet} on the session is {content}, and cannot be played"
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
    /// How many it was given.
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
        if self.is_past_limit() {
            let mebibytes = limits::SCRIPT_BYTES >> 20;
            return Err(format!(
                "the session needs more than the limit of {mebibytes} MiB to play"
            ));
        }
        self.script
            .ok_or_else(|| "there is no session to play".into())
    }

    fn is_past_limit(&self) -> bool {
        self.bytes > limits::SCRIPT_BYTES
    }

    /// The script, if it is of this session and may still grow.
    fn script_of(&mut self, session: u64) -> Option<&mut Script> {
        if self.is_past_limit() {
            return None;
        }
        self.script
            .as_mut()
            .filter(|script| script.start.session == session)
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
        self.script.get_or_insert(Script {
            start: *start,
            settings: self.settings.clone(),
            events: Vec::new(),
            forms: Vec::new(),
            lines: Vec::new(),
            frame_ends: Vec::new(),
            is_whole: false,
        });
    }

    fn event(&mut self, event: &Event<'_>) {
        if let Some(script) = self.script_of(event.head.session) {
            script.events.push(event.owned());
            self.bytes += size_of::<OwnedEvent>() + event.token.raw.len() + event.token.body.len();
        }
    }

    fn frame(&mut self, frame: &Frame) {
        if let Some(script) = self.script_of(frame.session) {
            script.frame_ends.push(frame.event);
        }
    }

    fn form(&mut self, form: &Form) {
        if let Some(script) = self.script_of(form.session) {
            script.forms.push(form.clone());
        }
    }

    fn typed(&mut self, line: &TypedLine) {
        if let Some(script) = self.script_of(line.session) {
            script.lines.push(line.clone());
            self.bytes += size_of::<TypedLine>() + line.prompt.len();
        }
    }

    fn end(&mut self, summary: &Summary) {
        if let Some(script) = self.script_of(summary.start.session) {
            script.is_whole = summary.reason == EndReason::Closed;
        }
    }

    fn is_done(&mut self) -> bool {
        self.is_past_limit()
    }
}
