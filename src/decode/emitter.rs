//! Makes an event of each token, and hands it to the listener.

use std::ops::Range;

use super::macros::MacroNegotiation;
use crate::base::{Both, Side};
use crate::check::{Finding, Rule};
use crate::event::{Event, FormPart, Framing, Head, OwnedEvent, SessionStart};
use crate::wire::det::{Detector, Dialect, DialectSwitch, Op};
use crate::wire::telnet::{Origin, TelnetOption, Token, TokenKind, Verb};

/// Takes what a decoder makes.
pub trait EventListener {
    fn event(&mut self, event: &Event<'_>);
    /// In place of `event`, for a listener that can use what is known of it already.
    fn form_part(&mut self, event: &Event<'_>, _part: FormPart<'_>) {
        self.event(event);
    }
    fn finding(&mut self, finding: Finding);
}

/// Keeps the events, and drops the findings.
impl EventListener for Vec<OwnedEvent> {
    fn event(&mut self, event: &Event<'_>) {
        self.push(event.owned());
    }

    fn finding(&mut self, _: Finding) {}
}

/// A token that may change how later bytes are read. It is acted on once the parser that the token
/// was borrowed from is free again.
pub enum ModeChange {
    Negotiation(Verb, TelnetOption),
    Subnegotiation(TelnetOption, Box<[u8]>),
    MacroExpanded,
}

pub struct Emitter {
    /// As it would be for the next event.
    pub head: Head,
    pub detector: Detector,
    pub macros: MacroNegotiation,
    /// Where in each stream the next token starts.
    offsets: Both<u64>,
    /// Where in each stream the urgent byte stands, until its token is emitted.
    urgent_offsets: Both<Option<u64>>,
}

impl Emitter {
    pub fn new(start: &SessionStart, dialect: Option<Dialect>) -> Emitter {
        let detector = Detector::new(dialect);
        let head = Head {
            session: start.session,
            at: start.at,
            from: Side::Client,
            offset: 0,
            index: 0,
            dialect: detector.dialect(),
            certainty: detector.certainty(),
            framing: Framing::Stream,
            urgent: None,
        };
        Emitter {
            head,
            detector,
            macros: MacroNegotiation::default(),
            offsets: Both::default(),
            urgent_offsets: Both::default(),
        }
    }

    /// The urgent byte is this far past the start of the side's next token.
    pub fn expect_urgent(&mut self, side: Side, distance: usize) {
        self.urgent_offsets[side] = Some(self.offsets[side].saturating_add(distance as u64));
    }

    /// Steps over bytes that were not captured.
    pub fn skip(&mut self, side: Side, length: u64) {
        self.offsets[side] = self.offsets[side].saturating_add(length);
    }

    #[inline(never)]
    pub fn emit(
        &mut self,
        token: Token<'_>,
        listener: &mut impl EventListener,
    ) -> Option<ModeChange> {
        let change = self.examine(&token);
        self.locate(token.raw.len());
        listener.event(&Event {
            head: &self.head,
            token,
            secret: &[],
        });
        self.head.index += 1;
        if matches!(token.kind, TokenKind::Data(_))
            && token.origin == Origin::Wire
            && let Some(byte) = self.macros.used_early(self.head.from, token.body)
        {
            self.report_early_macro(byte, listener);
        }
        if self.detector.switch.is_some() {
            self.report_switch(listener);
        }
        change
    }

    /// Whether `emit_form_part` may be used: the codes are known, and no urgent byte or proposed
    /// macro is awaited.
    #[inline(always)]
    pub fn expects_forms(&self) -> bool {
        let Emitter { head, detector, .. } = self;
        detector.has_late_numbering()
            && detector.switch.is_none()
            && (head.dialect, head.certainty) == (detector.dialect(), detector.certainty())
            && self.urgent_offsets[head.from].is_none()
            && !self.macros.has_proposals(head.from)
    }

    /// A quicker `emit`, for a token that can change no mode.
    #[inline(always)]
    pub fn emit_form_part(
        &mut self,
        token: Token<'_>,
        part: FormPart<'_>,
        listener: &mut impl EventListener,
    ) {
        self.step_over(token.raw.len());
        self.head.urgent = None;
        let event = Event {
            head: &self.head,
            token,
            secret: &[],
        };
        listener.form_part(&event, part);
        self.head.index += 1;
    }

    /// A subcommand is evidence of its own dialect, so the detector sees it before anyone reads it.
    #[inline(always)]
    fn examine(&mut self, token: &Token<'_>) -> Option<ModeChange> {
        match token.kind {
            TokenKind::Subnegotiation(TelnetOption::DET, ending) if ending.has_se() => {
                let before = self.head.dialect;
                self.detector.observe(token.body);
                let dialect = self.detector.dialect();
                self.head.dialect = dialect;
                self.head.certainty = self.detector.certainty();
                // Either changes what DET-MACRO's bytes stand for.
                if dialect != before || token.body.first().copied() == Op::DetMacro.code(dialect) {
                    return Some(ModeChange::Subnegotiation(
                        TelnetOption::DET,
                        token.body.into(),
                    ));
                }
            }
            TokenKind::Subnegotiation(option, ending) if ending.has_se() => {
                return Some(ModeChange::Subnegotiation(option, token.body.into()));
            }
            TokenKind::Negotiation(verb, option) => {
                return Some(ModeChange::Negotiation(verb, option));
            }
            _ => {}
        }
        match token.origin {
            Origin::Macro(_) => Some(ModeChange::MacroExpanded),
            Origin::Wire | Origin::Literal => None,
        }
    }

    /// Gives the head the offset and the urgent byte of a token of this length.
    fn locate(&mut self, length: usize) {
        let Range { start, end } = self.step_over(length);
        let urgent = self.urgent_offsets[self.head.from].take_if(|urgent| *urgent < end);
        self.head.urgent = urgent.map(|urgent| urgent.saturating_sub(start) as u32);
    }

    /// Gives the head the offset of a token of this length, and returns the offsets of its bytes.
    fn step_over(&mut self, length: usize) -> Range<u64> {
        let next = &mut self.offsets[self.head.from];
        self.head.offset = *next;
        *next = next.saturating_add(length as u64);
        self.head.offset..*next
    }

    pub fn report(
        &self,
        rule: Rule,
        message: impl std::fmt::Display,
        listener: &mut impl EventListener,
    ) {
        listener.finding(Finding::new(&self.head, rule, message));
    }

    #[cold]
    fn report_early_macro(&self, byte: u8, listener: &mut impl EventListener) {
        let message = format_args!(
            "byte {byte} is sent before its definition as a macro is accepted, \
             so it is read as data"
        );
        self.report(Rule::MacroUsedEarly, message, listener);
    }

    /// Says so if the dialect has changed in a way that bears on what was shown already.
    #[cold]
    pub fn report_switch(&mut self, listener: &mut impl EventListener) {
        let Some(DialectSwitch { from, affected }) = self.detector.switch.take() else {
            return;
        };
        let now = self.head.dialect;
        let evidence = self.detector.evidence();
        let message = format!(
            "this is {now}, not {from} ({evidence}), which changes {affected} in what came before; \
             read it again with --dialect {}",
            now.name()
        );
        listener.finding(Finding::about_session(
            &self.head,
            Rule::DialectChanged,
            message,
        ));
    }
}
