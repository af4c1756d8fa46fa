//! Gets recorded answers to one client, so that it ends up with the recorded screen.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use super::answer::{Piece, PieceContent};
use super::block_mode::{BlockMode, Readiness, begins_or_ends_session, on_new_line};
use super::likeness::shows;
use super::state::{Stage, State};
use crate::base::printable::printable;
use crate::base::{Side, Size};
use crate::decode::{Protocol, RecordFitter, is_content};
use crate::event::OwnedEvent;
use crate::form::Form;
use crate::record::Record;
use crate::replay::{FormReader, Link, Pacing, Script};
use crate::wire::telnet::{TelnetOption, TokenKind};

/// After this much silence, a client is taken to have no reply.
pub const STALL: Duration = Duration::from_millis(500);
/// How long it may take over what no form can be shown without.
const AGREEMENT_TIMEOUT: Duration = Duration::from_secs(5);
/// In place of an index, for events that are not the opening script's.
const NOT_OF_SCRIPT: usize = usize::MAX;

/// Why no more can be sent for now.
pub enum Holdup {
    Until(Duration),
    /// The client cannot be served, for this reason.
    Refusal(String),
}

/// Have it `read` the client's events, which `link` decodes. After `begin`, call `go_on` until that
/// has no holdup.
pub struct Delivery<'r> {
    pub link: Link<'r>,
    /// It follows both sides, and so has the client's screen.
    pub reader: FormReader,
    block_mode: BlockMode,
    pacing: Option<Pacing>,
    due: VecDeque<Piece>,
    /// The form that is being drawn, and the last pieces for it. Those may not suit the client.
    drawing: Option<(&'r State, Vec<Piece>)>,
    /// Until the first answer is out, the script says when the client is waited for.
    is_opening: bool,
    /// When the latest piece was sent, or its wait ended.
    last_progress: Duration,
    /// Whether the client has sent content, or negotiated, since then.
    has_replied: bool,
    has_negotiated: bool,
}

impl<'r> Delivery<'r> {
    pub fn new(opening: &'r Script, pacing: Option<Pacing>) -> Delivery<'r> {
        let is_from_start = true;
        Delivery {
            link: Link::new(opening, Side::Server),
            reader: FormReader::new(is_from_start, &opening.settings),
            block_mode: BlockMode::new(&opening.events),
            pacing,
            due: VecDeque::new(),
            drawing: None,
            is_opening: true,
            last_progress: Duration::ZERO,
            has_replied: false,
            has_negotiated: false,
        }
    }

    /// Returns the form that the event ends.
    pub fn read(&mut self, event: &OwnedEvent) -> Option<Form> {
        let form = self.reader.read(event).form;
        self.block_mode.follow(event);
        if is_content(&event.borrow()) {
            self.has_replied |= !self.reader.is_within_response()
                && (!event.borrow().is_of_record() || event.body.is_empty());
        } else {
            self.has_negotiated = true;
        }
        self.link.observe(event);
        self.note_sent();
        form
    }

    fn note_sent(&mut self) {
        for event in self.link.take_sent() {
            self.reader.read(&event);
            self.block_mode.follow(&event);
        }
    }

    /// Bytes as they are on the wire, while no answer is under way.
    pub fn send(&mut self, bytes: &[u8]) {
        self.link.send(bytes);
        self.note_sent();
    }

    /// Begins the answer that brings this state about.
    pub fn begin(&mut self, state: &'r State, now: Duration) {
        self.due = state.arrival.iter().cloned().collect();
        self.last_progress = now;
        if let Stage::Form(_) = state.stage {
            let start = state
                .arrival
                .iter()
                .rposition(|piece| !piece.is_output())
                .map_or(0, |last| last + 1);
            self.drawing = Some((state, self.due.split_off(start).into()));
        }
    }

    /// Has the client's form shown again as it was, with the keyboard free.
    pub fn begin_again(&mut self, state: &'r State, now: Duration) {
        self.last_progress = now;
        let Stage::Form(stage) = &state.stage else {
            return;
        };
        self.due = match self.vtams_text(&state.arrival) {
            Some(record) => [Piece::at_once(PieceContent::Record(on_new_line(record)))].into(),
            None => stage.repaint.iter().cloned().collect(),
        };
    }

    /// The last piece, if that is text from VTAM itself and the client takes it as such. It can only
    /// be added to, since that client draws no screen until it has a BIND.
    fn vtams_text<'p>(&self, pieces: &'p [Piece]) -> Option<&'p Record> {
        match &pieces.iter().rfind(|piece| piece.is_output())?.content {
            PieceContent::Record(record) if self.block_mode.takes_as_lines(record) => Some(record),
            _ => None,
        }
    }

    /// Sends all that can be sent at `now`.
    pub fn go_on(&mut self, now: Duration) -> ControlFlow<Holdup> {
        loop {
            if let Some(piece) = self.due.pop_front() {
                if let Break(holdup) = self.play(&piece, now) {
                    self.due.push_front(piece);
                    return Break(holdup);
                }
                self.last_progress = now;
            } else if let Some((state, pieces)) = self.drawing.take() {
                if let Break(holdup) = self.await_terminal_for(state, &pieces, now) {
                    self.drawing = Some((state, pieces));
                    return Break(holdup);
                }
                self.due = self.way_to_draw(state, pieces)?.into();
            } else {
                self.is_opening = false;
                self.link.negotiator.depart();
                return Continue(());
            }
        }
    }

    fn play(&mut self, piece: &Piece, now: Duration) -> ControlFlow<Holdup> {
        let pause = self
            .pacing
            .map_or(Duration::ZERO, |pacing| pacing.delay(piece.pause));
        self.wait_unless(false, pause, now)?;
        match &piece.content {
            PieceContent::Reply => return self.wait_unless(self.has_replied, STALL, now),
            PieceContent::Agreement => {
                return self.wait_unless(self.has_negotiated || self.is_opening, STALL, now);
            }
            PieceContent::Event(event) => {
                let index = self.await_turn(event.head.index, now)?;
                self.await_terminal(piece, now)?;
                if index == NOT_OF_SCRIPT || self.link.negotiator.take_turn(index) {
                    self.link.send_event(index, event);
                }
            }
            PieceContent::Record(record) => {
                self.await_turn(record.head.index, now)?;
                self.await_terminal(piece, now)?;
                if let Some((needed, own)) = self.block_mode.lacks_room(record) {
                    return Break(too_small(needed, own));
                }
                let events = self.block_mode.events_of(record);
                if events.is_empty() {
                    // What is left out has no reply to be waited for.
                    self.has_replied = true;
                    return Continue(());
                }
                for event in events {
                    self.link.send_event(NOT_OF_SCRIPT, &event);
                }
            }
        }
        (self.has_replied, self.has_negotiated) = (false, false);
        self.note_sent();
        Continue(())
    }

    fn wait_unless(&self, is_over: bool, longest: Duration, now: Duration) -> ControlFlow<Holdup> {
        let end = self.last_progress + longest;
        if is_over || now >= end {
            Continue(())
        } else {
            Break(Holdup::Until(end))
        }
    }

    /// Waits until the client has negotiated as far as the recorded one had before this event.
    /// Gives the event's index in the opening script.
    fn await_turn(&mut self, index: u64, now: Duration) -> ControlFlow<Holdup, usize> {
        if !self.is_opening {
            return Continue(NOT_OF_SCRIPT);
        }
        let index = index as usize;
        if !self.link.negotiator.is_ready_for(index) {
            self.wait_unless(false, STALL, now)?;
            self.link.break_deadlock(index);
            self.note_sent();
        }
        Continue(index)
    }

    /// Its size and its kind must be known before it can be told whether the pieces suit it.
    fn await_terminal_for(
        &mut self,
        state: &State,
        pieces: &[Piece],
        now: Duration,
    ) -> ControlFlow<Holdup> {
        if let Some(head) = pieces.first().and_then(Piece::head) {
            self.await_turn(head.index, now)?;
        }
        match &state.stage {
            Stage::Form(stage) => self.await_terminal(&stage.repaint[0], now),
            _ => Continue(()),
        }
    }

    /// Waits until the client has agreed to be the kind of terminal that the piece is for.
    fn await_terminal(&mut self, piece: &Piece, now: Duration) -> ControlFlow<Holdup> {
        let readiness = match &piece.content {
            _ if !piece.is_output() => Readiness::Ready,
            _ if self.link.is_meant_for_tls(NOT_OF_SCRIPT) && !self.is_before_tls(piece) => {
                Readiness::Pending(Vec::new())
            }
            PieceContent::Record(record) => match Protocol::of(record.head.framing) {
                Some(protocol) => self.block_mode.readiness(protocol, self.reader.options()),
                None => Readiness::Ready,
            },
            PieceContent::Event(OwnedEvent {
                kind: TokenKind::Subnegotiation(option, _),
                ..
            }) => self.readiness_for(*option),
            _ => Readiness::Ready,
        };
        match readiness {
            Readiness::Ready => Continue(()),
            Readiness::Never(reason) => Break(Holdup::Refusal(reason)),
            Readiness::Pending(requests) => {
                self.link.negotiator.depart();
                self.send(&requests);
                self.wait_unless(false, AGREEMENT_TIMEOUT, now)?;
                Break(Holdup::Refusal(
                    "the client does not answer the negotiation that the recordings need".into(),
                ))
            }
        }
    }

    fn is_before_tls(&self, piece: &Piece) -> bool {
        matches!(&piece.content, PieceContent::Event(event) if self.is_opening && !self.link.is_meant_for_tls(event.head.index as usize))
    }

    /// For an option that carries forms.
    fn readiness_for(&self, option: TelnetOption) -> Readiness {
        let states = self.reader.options().get(option);
        if states.iter().any(|state| state.is_on())
            || !states.iter().any(|state| state.is_mentioned())
        {
            Readiness::Ready
        } else if states.iter().any(|state| state.is_declined()) {
            let name = option.name().unwrap_or_default();
            Readiness::Never(format!(
                "the recordings need a {name} terminal, and this one refuses {name}"
            ))
        } else {
            Readiness::Pending(Vec::new())
        }
    }

    /// The recorded pieces if they give the client the recorded screen, and else all of that anew.
    /// They do not where they patch another screen than the client has, or are of no use to it.
    fn way_to_draw(&self, state: &State, recorded: Vec<Piece>) -> ControlFlow<Holdup, Vec<Piece>> {
        let Stage::Form(stage) = &state.stage else {
            return Continue(recorded);
        };
        let is_right = |mut trial: FormReader| {
            let is_free = trial
                .terminal()
                .is_some_and(|terminal| stage.is_locked || !terminal.is_locked());
            is_free && shows(&trial.picture(), &state.picture)
        };
        if self.vtams_text(&state.arrival).is_some() || is_right(self.trial(&recorded)) {
            return Continue(recorded);
        }
        // A BIND draws nothing, but the client needs it.
        let mut pieces: Vec<_> = recorded
            .iter()
            .filter(|piece| is_of_session(piece))
            .cloned()
            .collect();
        pieces.extend(stage.repaint.iter().cloned());
        pieces[0].pause = recorded.iter().map(|piece| piece.pause).sum();
        let picture = self.trial(&pieces).picture();
        let (needed, own) = (state.picture.size, picture.size);
        if (own.width < needed.width || own.height < needed.height)
            && !shows(&picture, &state.picture)
        {
            return Break(too_small(needed, own));
        }
        Continue(pieces)
    }

    /// The client as it would be after these pieces.
    fn trial(&self, pieces: &[Piece]) -> FormReader {
        let mut trial = self.reader.clone();
        let mut fitter = self.link.fitter.clone();
        for piece in pieces {
            let events = match &piece.content {
                PieceContent::Event(event) => vec![event.clone()],
                PieceContent::Record(record) => self.block_mode.events_of(record),
                PieceContent::Reply | PieceContent::Agreement => Vec::new(),
            };
            for event in events {
                let sent = if RecordFitter::takes(&event) {
                    fitter.fit(NOT_OF_SCRIPT, &event)
                } else {
                    vec![event]
                };
                for event in &sent {
                    trial.read(event);
                }
            }
        }
        trial
    }

    /// Tells the client why it is not served.
    pub fn refuse(&mut self, reason: &str) {
        let mut bytes = BlockMode::farewell(self.reader.options());
        bytes.extend(format!("\r\ndetscope: {}\r\n", printable(reason)).as_bytes());
        self.send(&bytes);
    }
}

fn is_of_session(piece: &Piece) -> bool {
    matches!(&piece.content, PieceContent::Record(record) if begins_or_ends_session(record))
}

fn too_small(needed: Size, own: Size) -> Holdup {
    Holdup::Refusal(format!(
        "the recorded screen is {needed}, and this terminal has only {own}"
    ))
}
