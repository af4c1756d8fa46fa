//! What sessions hand on, and how a command says which parts it wants.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::base::{Both, SecretKind, Side, Size, Stamp, Time};
use crate::check::{Finding, FindingCounts};
use crate::decode::{CompressionEnd, Protocol};
use crate::event::{Event, SessionStart};
use crate::login::{Attempt, Login};
use crate::net::EndReason;
use crate::record::DescribedRecord;
use crate::screen::{EnteredLine, Frame};
use crate::step::Step;
use crate::visit::Visit;
use crate::wire::det::Dialect;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Frames {
    #[default]
    None,
    /// Only each session's last, at its end.
    Last,
    All,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Steps {
    #[default]
    None,
    /// Each as soon as it is entered, and so without its answer.
    Entered,
    /// Each once the host has answered it, and with all that its screen offered.
    Answered,
}

/// What is done about the secrets in events. Those in frames and forms follow `Settings::reveal`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Secrets {
    /// Events are the wire, and are not examined.
    #[default]
    Ignore,
    /// Events say which of their bytes are secret. They may come late, while that is found out.
    Mark,
    /// As `Mark`, and those bytes are replaced.
    Mask,
    /// As `Mark`, and the summary lists the passwords.
    List,
}

impl Secrets {
    pub fn masked_if(masks: bool) -> Secrets {
        if masks {
            Secrets::Mask
        } else {
            Secrets::Ignore
        }
    }
}

/// Work that nobody asks for is not done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub events: bool,
    pub findings: bool,
    pub frames: Frames,
    pub steps: Steps,
    pub transcript: bool,
    pub entered: bool,
    pub logins: bool,
    /// They name frames, which are counted only if `frames` asks for some.
    pub visits: bool,
    pub secrets: Secrets,
    /// Whether the summary is to say who logged in, and a size that only the output shows.
    pub summary: bool,
}

impl Needs {
    pub fn tracks_secrets(self) -> bool {
        self.secrets != Secrets::Ignore
    }

    /// Whether anything is wanted that must wait until secrets are marked.
    pub fn depends_on_secrets(self) -> bool {
        self.draws()
            || self.entered
            || self.logins
            || self.visits
            || self.steps != Steps::None
            || self.tracks_secrets()
    }

    /// Whether the text of a form's values is wanted, and so also who was logged in.
    pub fn reads_values(self) -> bool {
        self.steps != Steps::None || self.entered || self.logins || self.visits || self.summary
    }

    /// Whether anything is wanted that is read off a screen.
    pub fn draws(self) -> bool {
        self.frames != Frames::None || self.steps == Steps::Answered || self.transcript
    }
}

/// How many secrets of each kind have been found.
#[derive(Clone, Debug, Default)]
pub struct SecretCounts(pub BTreeMap<SecretKind, u64>);

impl SecretCounts {
    pub fn add(&mut self, kind: SecretKind, count: u64) {
        if count > 0 {
            *self.0.entry(kind).or_default() += count;
        }
    }

    pub fn total(&self) -> u64 {
        self.0.values().sum()
    }

    /// Those that were masked because nothing showed them to be harmless.
    pub fn in_doubt(&self) -> u64 {
        let kinds = [SecretKind::Unechoed, SecretKind::Doubted];
        kinds.iter().filter_map(|kind| self.0.get(kind)).sum()
    }

    pub fn add_all(&mut self, other: &SecretCounts) {
        for (&kind, &count) in &other.0 {
            self.add(kind, count);
        }
    }
}

/// What crossed in the clear before the negotiation began TLS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BeforeTls {
    NoPassword,
    Password,
    /// Input that had not been judged by then.
    Undecided,
}

/// A session, once it has ended.
#[derive(Clone, Debug)]
pub struct Summary {
    pub start: SessionStart,
    pub end: Stamp,
    pub reason: EndReason,
    /// Who closed or reset the connection first, if that is known.
    pub closed_by: Option<Side>,
    /// When they did, or else the time of `end`.
    pub closed_at: Time,
    pub compression_ends: Vec<CompressionEnd>,
    /// Whether its streams are the plain ones from inside TLS.
    pub is_decrypted: bool,
    pub before_tls: BeforeTls,
    /// Whether some of them are encrypted.
    pub is_encrypted: bool,
    pub protocol: Protocol,
    /// With the evidence for it.
    pub dialect: Option<(Dialect, String)>,
    pub size: Size,
    pub terminal_type: Option<String>,
    /// The name of a 3270's logical unit.
    pub lu_name: Option<String>,
    pub bytes: Both<u64>,
    pub missed_bytes: u64,
    pub findings: FindingCounts,
    pub frames: u64,
    /// If `Needs::secrets` asked for them.
    pub secrets: SecretCounts,
    /// Whether it is from a trace that says where it is masked.
    pub has_flagged_masks: bool,
    /// If `Needs::summary` asked for it.
    pub login: Login,
}

impl Summary {
    /// `None` where it is not known whether the password came before TLS began.
    pub fn has_password_in_clear(&self) -> Option<bool> {
        if self.is_decrypted {
            return match self.before_tls {
                BeforeTls::Password => Some(true),
                BeforeTls::Undecided if self.login.has_password => None,
                BeforeTls::Undecided | BeforeTls::NoPassword => Some(false),
            };
        }
        Some(self.login.has_password)
    }
}

#[derive(Clone, Debug)]
pub struct TranscriptLine<'a> {
    pub session: u64,
    /// When it came to read as it does.
    pub time: Time,
    pub text: Cow<'a, str>,
}

/// What a printer has made of some of a session's results. It is never empty.
#[derive(Clone, Copy, Debug)]
pub struct PrintedText<'a> {
    pub session: u64,
    pub bytes: &'a [u8],
}

/// One result of reading the sessions. A session's results come in order, from `Start` to `End`, and
/// only those kinds that the sink's `Needs` ask for.
#[derive(Clone, Copy)]
pub enum Decoded<'a> {
    /// Comes first, with the time at which the first of the sessions that are read starts.
    Begin(Time),
    Start(&'a SessionStart),
    Event(&'a Event<'a>),
    /// Comes with the events, after the last of its own.
    Record(&'a DescribedRecord),
    /// One that changes how the rest should be read comes even if `Needs::findings` is off.
    Finding(&'a Finding),
    Frame(&'a Frame),
    Step(&'a Step),
    /// A step's line, as its echo shows that the server took it.
    Entered(&'a EnteredLine),
    /// An attempt to log in, once its result is known.
    Login(&'a Attempt),
    /// Comes once the next begins, or the session ends.
    Visit(&'a Visit),
    /// A line of an ordinary session's transcript.
    Line(&'a TranscriptLine<'a>),
    End(&'a Summary),
}

impl Decoded<'_> {
    /// `None` for `Begin`, which belongs to no session.
    pub fn session(self) -> Option<u64> {
        Some(match self {
            Decoded::Begin(_) => return None,
            Decoded::Start(start) => start.session,
            Decoded::Event(event) => event.head.session,
            Decoded::Record(record) => record.head().session,
            Decoded::Finding(finding) => finding.session,
            Decoded::Frame(frame) => frame.session,
            Decoded::Step(step) => step.session,
            Decoded::Entered(line) => line.session,
            Decoded::Login(attempt) => attempt.session,
            Decoded::Visit(visit) => visit.session,
            Decoded::Line(line) => line.session,
            Decoded::End(summary) => summary.start.session,
        })
    }
}

/// Where results go.
///
/// Whoever reads asks for `needs` and `printer` first. Then it calls `take` for each result, and
/// between packets `is_done`. A sink that has a printer takes only `Start`, `Finding`, `Login` and `End`
/// itself, and gets the printer's `texts` in place of the rest.
pub trait Sink {
    fn needs(&self) -> Needs;

    fn take(&mut self, _decoded: Decoded<'_>) {}

    /// What is to make text of the results, perhaps on other threads.
    fn printer(&self) -> Option<Box<dyn Printer>> {
        None
    }

    /// Takes at least one. They come many at a time, so that they can be written without a copy.
    fn texts(&mut self, _texts: &[PrintedText<'_>]) {}

    /// A live source has nothing more for now.
    fn flush(&mut self) {}

    /// Whether reading may stop, because the output has failed or is complete.
    fn is_done(&mut self) -> bool {
        false
    }
}

/// Appends the text of a result to `out`.
///
/// Several may divide the sessions between them, so a session's text must not depend on any other
/// session. What does, such as a line between two results, is up to `Sink::texts`.
pub trait Printer: Send {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>);
}

/// For a sink that wants only starts, findings, logins and ends.
pub struct NoText;

impl Printer for NoText {
    fn print(&mut self, _: &mut Vec<u8>, _: Decoded<'_>) {}
}
