//! What this stage hands on, and how a command says which parts it wants.

use super::conversation::Conversation;
use super::film::Frame;
use super::form::Form;
use crate::base::{Both, Size, Stamp};
use crate::check::Finding;
use crate::check::FindingCounts;
use crate::decode::Protocol;
use crate::det::Dialect;
use crate::event::Event;
use crate::event::SessionStart;
use crate::net::EndReason;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Frames {
    #[default]
    None,
    Last,
    All,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Secrets {
    #[default]
    Ignore,
    /// Events say which of their bytes are secret. They may come late, while that is being found out.
    Mark,
    /// As `Mark`, and those bytes are replaced.
    Mask,
}

/// Work that nobody asks for is not done.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(8))]
pub struct Needs {
    pub events: bool,
    pub findings: bool,
    pub frames: Frames,
    pub forms: bool,
    pub transcript: bool,
    pub secrets: Secrets,
}

#[derive(Clone, Debug)]
pub struct Summary {
    pub start: SessionStart,
    pub end: Stamp,
    pub reason: EndReason,
    pub protocol: Protocol,
    /// With the evidence for it.
    pub dialect: Option<(Dialect, String)>,
    pub size: Size,
    pub terminal_type: Option<String>,
    pub bytes: Both<u64>,
    pub missed_bytes: u64,
    pub findings: FindingCounts,
    pub frames: u64,
}

pub trait Sink {
    fn needs(&self) -> Needs;
    fn start(&mut self, _start: &SessionStart) {}
    fn event(&mut self, _event: &Event<'_>) {}
    /// Findings that change how the rest should be read come even if `Needs::findings` is off.
    fn finding(&mut self, _finding: &Finding) {}
    fn frame(&mut self, _frame: &Frame) {}
    fn form(&mut self, _form: &Form) {}
    /// A line of an ordinary session's transcript.
    fn line(&mut self, _session: u64, _text: &str) {}
    /// Every event that the conversation has had has been handed on, so a copy of it could carry on from here.
    fn settled(&mut self, _session: u64, _conversation: &Conversation) {}
    fn end(&mut self, _summary: &Summary) {}
    /// A live source has nothing more for now.
    fn flush(&mut self) {}
    /// Whether reading may stop, because the output has failed or is complete.
    fn is_done(&mut self) -> bool {
        false
    }
}
