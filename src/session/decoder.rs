//! From a session's two streams to its events. It follows whatever changes how later bytes are read.

use super::block_mode;
use super::check::{Finding, Rule};
use super::event::{Event, Head};
use super::macro_talks::{MacroTalks, Situation};
use super::sink::{Protocol, SessionStart, Settings};
use crate::base::encoding::Encoding;
use crate::base::{Both, Side, Stamp, limits};
use crate::det::{Detector, Op, Parameters, Subcommand, Switch};
use crate::net::{StreamEvent, StreamFault};
use crate::telnet::parameters::{ByteMacro, Encrypt, EncryptCommand, Layout, TerminalType};
use crate::telnet::{
    Content, Inflated, Inflater, Kind, Options, Origin, Parser, TelnetOption, Token, Verb,
};

const TERMINAL_TYPE_CHARACTERS: usize = 64;
/// How far into a session that was joined late its records are looked for.
const SNIFFED_EVENTS: u64 = 16;

pub trait Listener {
    fn event(&mut self, event: &Event<'_>);
    fn finding(&mut self, finding: Finding);
}

#[derive(Default)]
struct Lane {
    parser: Parser,
    inflater: Option<Box<Inflater>>,
    inflated_bytes: u64,
}

/// The part of the decoder that can be used while a token is borrowed from a lane.
struct Clerk {
    head: Head,
    offsets: Both<u64>,
    urgent_offsets: Both<Option<u64>>,
    detector: Detector,
    macro_talks: MacroTalks,
    cued_body: Vec<u8>,
}

/// A token that the decoder must act on.
enum Cue {
    Negotiation(Verb, TelnetOption),
    Subnegotiation(TelnetOption),
    Macro,
}

pub struct Decoder {
    lanes: Both<Lane>,
    clerk: Clerk,
    options: Options,
    encoding: Encoding,
    is_inflated: bool,
    is_in_doubt: bool,
    may_sniff: bool,
    sniffed: Option<Protocol>,
    pub block_mode: Option<Protocol>,
    pub terminal_type: Option<String>,
    /// As they were on the wire.
    pub bytes: Both<u64>,
    pub missed_bytes: u64,
}

impl Decoder {
    pub fn new(start: &SessionStart, settings: &Settings) -> Decoder {
        let (detector, is_late) = (Detector::new(settings.dialect), !start.opening.handshake);
        let (dialect, is_dialect_certain) = (detector.dialect(), detector.is_certain());
        let head = Head {
            session: start.session,
            at: start.at,
            from: Side::Client,
            offset: 0,
            index: 0,
            dialect,
            is_dialect_certain,
            urgent: None,
        };
        let mut lanes = Both::<Lane>::default();
        for side in Side::BOTH {
            (lanes[side].parser.encoding, lanes[side].parser.is_adrift) =
                (settings.encoding, is_late);
        }
        let (offsets, urgent_offsets, macro_talks) = Default::default();
        Decoder {
            lanes,
            clerk: Clerk {
                head,
                offsets,
                urgent_offsets,
                detector,
                macro_talks,
                cued_body: Vec::new(),
            },
            options: Options::default(),
            encoding: settings.encoding,
            is_inflated: start.opening.inflated,
            is_in_doubt: is_late,
            may_sniff: is_late,
            sniffed: None,
            block_mode: None,
            terminal_type: None,
            bytes: Both::default(),
            missed_bytes: 0,
        }
    }

    /// As it would be for the next event.
    pub fn head(&self) -> &Head {
        &self.clerk.head
    }

    pub fn detector(&self) -> &Detector {
        &self.clerk.detector
    }

    pub fn awaits_rest_of_character(&self, side: Side) -> bool {
        self.lanes[side].parser.awaits_rest_of_character()
    }

    pub fn footprint(&self) -> usize {
        self.lanes
            .iter()
            .map(|lane| {
                2 * lane.parser.held() + lane.inflater.as_ref().map_or(0, |_| Inflater::FOOTPRINT)
            })
            .sum()
    }

    #[inline(always)]
    pub fn stream(
        &mut self,
        at: Stamp,
        from: Side,
        event: StreamEvent<'_>,
        listener: &mut impl Listener,
    ) {
        // A key that the server answers was a whole character, however much it looks like the start of one.
        if from == Side::Server && self.awaits_rest_of_character(Side::Client) {
            self.flush(Side::Client, listener);
        }
        (self.clerk.head.at, self.clerk.head.from) = (at, from);
        match event {
            StreamEvent::Data { bytes, urgent } => self.data(from, bytes, urgent, listener),
            StreamEvent::Preamble(bytes) => {
                self.bytes[from] += bytes.len() as u64;
                self.clerk.emit_rare(
                    Token {
                        kind: Kind::Opaque(Content::Preamble),
                        origin: Origin::Wire,
                        raw: bytes,
                        body: bytes,
                    },
                    listener,
                );
            }
            StreamEvent::Compressed(bytes) => {
                self.flush(from, listener);
                self.lanes[from].parser.opaque = Some(Content::Compressed);
                self.data(from, bytes, None, listener);
            }
            StreamEvent::Gap(length) => self.gap(from, length, listener),
            StreamEvent::Fault(StreamFault::WaitingLimit) => {
                self.report(
                    Rule::LimitReached,
                    "too much data was waiting behind a hole in the stream, so the hole counts as a gap",
                    listener,
                );
            }
            StreamEvent::Fault(StreamFault::TooLate { bytes }) => {
                self.report(
                    Rule::LateBytes,
                    format!("{bytes} bytes arrived after what follows them had been decoded, and are left out"),
                    listener,
                );
            }
        }
    }

    pub fn finish(&mut self, listener: &mut impl Listener) {
        for side in Side::BOTH {
            self.flush(side, listener);
        }
    }

    /// Gives up waiting for the rest of an event.
    pub fn flush(&mut self, side: Side, listener: &mut impl Listener) {
        self.clerk.head.from = side;
        if let Some(token) = self.lanes[side].parser.flush() {
            self.clerk.emit_rare(token, listener);
        }
    }

    fn report(&self, rule: Rule, message: impl std::fmt::Display, listener: &mut impl Listener) {
        listener.finding(Finding::new(&self.clerk.head, rule, message));
    }

    fn gap(&mut self, from: Side, length: u64, listener: &mut impl Listener) {
        self.flush(from, listener);
        self.clerk.emit_rare(
            Token {
                kind: Kind::Gap(length),
                origin: Origin::Wire,
                raw: &[],
                body: &[],
            },
            listener,
        );
        self.clerk.offsets[from] = self.clerk.offsets[from].saturating_add(length);
        self.missed_bytes = self.missed_bytes.saturating_add(length);
        (self.is_in_doubt, self.lanes[from].parser.is_adrift) = (true, true);
        if self.lanes[from].inflater.is_some() {
            self.give_up_inflating(
                from,
                Rule::CompressionBroken,
                "MCCP cannot be followed past a gap",
                listener,
            );
        }
    }

    #[inline(always)]
    fn data(
        &mut self,
        from: Side,
        mut bytes: &[u8],
        urgent: Option<usize>,
        listener: &mut impl Listener,
    ) {
        self.bytes[from] += bytes.len() as u64;
        if self.may_sniff {
            self.sniffed = block_mode::sniff(bytes);
            self.may_sniff = self.sniffed.is_none() && self.clerk.head.index < SNIFFED_EVENTS;
            self.review_block_mode();
        }
        if let (Some(index), None) = (urgent, &self.lanes[from].inflater) {
            self.clerk.urgent_offsets[from] = Some(
                self.clerk.offsets[from]
                    .saturating_add((self.lanes[from].parser.held() + index) as u64),
            );
        }
        while !bytes.is_empty() {
            match self.lanes[from].inflater {
                None => self.parse(from, &mut bytes, true, listener),
                Some(_) => self.inflate(from, &mut bytes, listener),
            }
        }
    }

    /// Stops early where compression begins, if `is_wire`.
    #[inline(never)]
    fn parse(
        &mut self,
        from: Side,
        bytes: &mut &[u8],
        is_wire: bool,
        listener: &mut impl Listener,
    ) {
        while !bytes.is_empty() || self.lanes[from].parser.is_expanding() {
            let parser = &mut self.lanes[from].parser;
            // Two calls of `emit`, so that the usual token never leaves the registers.
            let cue = match parser.next_whole(bytes) {
                Some(token) => self.clerk.emit(token, listener),
                None => parser
                    .next(bytes)
                    .and_then(|token| self.clerk.emit_rare(token, listener)),
            };
            if let Some(cue) = cue {
                self.act(from, cue, listener);
                if is_wire && self.lanes[from].inflater.is_some() {
                    return;
                }
            }
        }
    }

    #[inline(never)]
    fn inflate(&mut self, from: Side, bytes: &mut &[u8], listener: &mut impl Listener) {
        let mut plain = Vec::new();
        while let Some(inflater) = &mut self.lanes[from].inflater {
            let outcome = inflater.inflate(bytes, &mut plain);
            self.lanes[from].inflated_bytes += plain.len() as u64;
            self.parse(from, &mut &plain[..], false, listener);
            match outcome {
                Inflated::Ended => self.lanes[from].inflater = None,
                Inflated::Corrupt => self.give_up_inflating(
                    from,
                    Rule::CompressionBroken,
                    "the MCCP data is not valid zlib",
                    listener,
                ),
                _ if self.has_expanded_too_far(from) => {
                    self.give_up_inflating(
                        from,
                        Rule::LimitReached,
                        "MCCP expands the stream past the limit",
                        listener,
                    );
                }
                Inflated::NeedsInput => return,
                Inflated::More => {}
            }
        }
    }

    fn give_up_inflating(
        &mut self,
        from: Side,
        rule: Rule,
        cause: &str,
        listener: &mut impl Listener,
    ) {
        self.flush(from, listener);
        (self.lanes[from].inflater, self.lanes[from].parser.opaque) =
            (None, Some(Content::Compressed));
        self.report(
            rule,
            format!("{cause}; the rest of the {from}'s stream is left compressed"),
            listener,
        );
    }

    fn has_expanded_too_far(&self, side: Side) -> bool {
        let lane = &self.lanes[side];
        lane.inflated_bytes + lane.parser.macros.expanded
            > limits::EXPANSION_BYTES + limits::EXPANSION_RATIO * self.bytes[side]
    }

    fn is_one_sided(&self) -> bool {
        self.bytes.iter().any(|&bytes| bytes == 0)
    }

    #[inline(never)]
    fn act(&mut self, from: Side, cue: Cue, listener: &mut impl Listener) {
        let before = self.clerk.head.dialect;
        match cue {
            Cue::Negotiation(verb, option) => self.negotiation(from, verb, option),
            Cue::Subnegotiation(option) => {
                let body = std::mem::take(&mut self.clerk.cued_body);
                self.subnegotiation(from, option, &body, listener);
            }
            Cue::Macro
                if self.has_expanded_too_far(from) && self.lanes[from].parser.macros.disable() =>
            {
                self.report(
                    Rule::LimitReached,
                    format!("macros expand the {from}'s stream past the limit, and are read as data from here"),
                    listener,
                );
            }
            Cue::Macro => {}
        }
        if before != self.clerk.head.dialect {
            self.clerk.report_switch(listener);
        }
    }

    fn negotiation(&mut self, from: Side, verb: Verb, option: TelnetOption) {
        self.options.apply(from, verb, option);
        match option {
            TelnetOption::DET if self.options.is_on_both_ways(option) => {
                self.clerk.detector.agreed_both_ways();
                self.clerk.head.dialect = self.clerk.detector.dialect();
            }
            TelnetOption::DET if !self.options.is_on_either_way(option) && !verb.enables() => {
                self.clerk.macro_talks.end_det_macros();
                self.imply_macros();
            }
            TelnetOption::BYTE_MACRO if !verb.enables() => {
                for side in Side::BOTH
                    .into_iter()
                    .filter(|&side| self.clerk.macro_talks.end(side, verb.performer(from)))
                {
                    self.lanes[side].parser.macros.undefine_all();
                }
            }
            TelnetOption::BINARY | TelnetOption::END_OF_RECORD | TelnetOption::TN3270E => {
                self.review_block_mode()
            }
            _ => {}
        }
    }

    fn subnegotiation(
        &mut self,
        from: Side,
        option: TelnetOption,
        body: &[u8],
        listener: &mut impl Listener,
    ) {
        let starts_encryption = match option {
            TelnetOption::START_TLS => body == [1],
            TelnetOption::ENCRYPT => {
                Encrypt::parse(body).is_some_and(|message| message.command == EncryptCommand::START)
            }
            _ => false,
        };
        match option {
            _ if starts_encryption => {
                self.lanes[from].parser.opaque = Some(Content::Encrypted);
                self.report(
                    Rule::Encrypted,
                    format!("after {option}, what the {from} sends is encrypted"),
                    listener,
                );
            }
            _ if option == TelnetOption::compression_by(from) && !self.is_inflated => {
                self.lanes[from]
                    .inflater
                    .get_or_insert_with(|| Box::new(Inflater::new()));
            }
            TelnetOption::DET => {
                if let Subcommand {
                    op: Some(Op::DetMacro),
                    parameters: Parameters::Verb(verb),
                    ..
                } = Subcommand::parse(body, self.clerk.head.dialect)
                {
                    self.clerk.macro_talks.det_macro(from, verb);
                }
                self.imply_macros();
            }
            TelnetOption::BYTE_MACRO => ByteMacro::parse(body)
                .into_iter()
                .for_each(|message| self.byte_macro(message, listener)),
            TelnetOption::TERMINAL_TYPE => {
                if let Some(TerminalType::Is { terminal_type }) = TerminalType::parse(body) {
                    self.terminal_type = Some(
                        terminal_type
                            .chars()
                            .take(TERMINAL_TYPE_CHARACTERS)
                            .collect(),
                    );
                    self.review_block_mode();
                }
            }
            _ => {}
        }
    }

    fn byte_macro(&mut self, message: ByteMacro, listener: &mut impl Listener) {
        if let ByteMacro::Literal { byte } = message {
            let encoding = if byte.is_ascii() || self.encoding != Encoding::Utf8 {
                self.encoding
            } else {
                Encoding::Latin1
            };
            self.clerk.emit(
                Token {
                    kind: Kind::Data(encoding),
                    origin: Origin::Literal,
                    raw: &[],
                    body: &[byte],
                },
                listener,
            );
        }
        let (is_one_sided, mut findings) = (self.is_one_sided(), Vec::new());
        let situation = Situation {
            head: &self.clerk.head,
            options: &self.options,
            is_in_doubt: self.is_in_doubt || is_one_sided,
            is_one_sided,
            macros: self.lanes.each_mut(|lane| &mut lane.parser.macros),
            findings: &mut findings,
        };
        self.clerk.macro_talks.message(message, situation);
        findings
            .into_iter()
            .for_each(|finding| listener.finding(finding));
    }

    fn imply_macros(&mut self) {
        for side in Side::BOTH {
            let is_on = self
                .clerk
                .macro_talks
                .uses_det_macros(side, self.is_one_sided());
            self.lanes[side]
                .parser
                .macros
                .imply(is_on.then(|| self.clerk.head.dialect.implied_macros()));
        }
    }

    fn review_block_mode(&mut self) {
        let protocol = self.sniffed.or(block_mode::negotiated(
            &self.options,
            self.terminal_type.as_deref(),
            self.is_one_sided(),
        ));
        self.block_mode = protocol.or(self.block_mode);
        for side in Side::BOTH {
            self.lanes[side].parser.encoding = if protocol.is_some() {
                Encoding::Ebcdic
            } else {
                self.encoding
            };
        }
    }
}

impl Clerk {
    #[inline(never)]
    fn emit_rare(&mut self, token: Token<'_>, listener: &mut impl Listener) -> Option<Cue> {
        self.emit(token, listener)
    }

    #[inline(always)]
    fn emit(&mut self, token: Token<'_>, listener: &mut impl Listener) -> Option<Cue> {
        let from = self.head.from;
        let mut cue = matches!(token.origin, Origin::Macro(_)).then_some(Cue::Macro);
        let mut early_macro = None;
        match token.kind {
            Kind::Subnegotiation(TelnetOption::DET, ending) if ending.has_se() => {
                self.detector.observe(token.body);
                let dialect = self.detector.dialect();
                if dialect != self.head.dialect
                    || token.body.first().copied() == Op::DetMacro.code(dialect)
                {
                    cue = self.cue(TelnetOption::DET, token.body);
                }
                (self.head.dialect, self.head.is_dialect_certain) =
                    (dialect, self.detector.is_certain());
            }
            Kind::Subnegotiation(option, ending) if ending.has_se() => {
                cue = self.cue(option, token.body)
            }
            Kind::Negotiation(verb, option) => cue = Some(Cue::Negotiation(verb, option)),
            Kind::Data(_) if token.origin == Origin::Wire => {
                early_macro = self.macro_talks.used_early(from, token.body)
            }
            _ => {}
        }
        let (start, end) = (
            self.offsets[from],
            self.offsets[from].saturating_add(token.raw.len() as u64),
        );
        (self.head.offset, self.offsets[from]) = (start, end);
        self.head.urgent = self.urgent_offsets[from]
            .take_if(|urgent| *urgent < end)
            .map(|urgent| urgent.saturating_sub(start) as u32);
        listener.event(&Event {
            head: &self.head,
            token,
            secret: &[],
        });
        self.head.index += 1;
        if let Some(byte) = early_macro {
            let message = format_args!(
                "byte {byte} is sent before its definition as a macro is accepted, so it is read as data"
            );
            listener.finding(Finding::new(&self.head, Rule::MacroUsedEarly, message));
        }
        if self.detector.switch.is_some() {
            self.report_switch(listener);
        }
        cue
    }

    #[cold]
    fn cue(&mut self, option: TelnetOption, body: &[u8]) -> Option<Cue> {
        self.cued_body = body.into();
        Some(Cue::Subnegotiation(option))
    }

    #[cold]
    fn report_switch(&mut self, listener: &mut impl Listener) {
        let Some(Switch { from, affected }) = self.detector.switch.take() else {
            return;
        };
        let (now, evidence) = (self.head.dialect, self.detector.evidence());
        let message = format!(
            "this is {now}, not {from} ({evidence}), which changes {affected} in what came before; read it again with --dialect {}",
            now.name()
        );
        listener.finding(Finding {
            from: None,
            ..Finding::new(&self.head, Rule::DialectChanged, message)
        });
    }
}
