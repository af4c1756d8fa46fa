//! Follows the negotiations that change how later bytes are read, and sets the parsers to match.

use super::block_mode::BlockMode;
use super::code_page::StatedCodePage;
use super::compression::Compression;
use super::emitter::{EventListener, ModeChange};
use super::encryption::{Announcement, Expected};
use super::macros::MacroExchange;
use super::protocol::Protocol;
use super::record_place::RecordPlace;
use super::streams::{SideDecoder, Streams};

use crate::base::encoding::Encoding;
use crate::base::{Emulation, Side, TerminalFamily};
use crate::check::Rule;
use crate::net::Opening;
use crate::settings::Settings;
use crate::wire::det::{Op, Parameters, Subcommand};
use crate::wire::telnet::parameters::{
    ByteMacro, CharsetParameters, Layout, TerminalType, Tn3270e,
};
use crate::wire::telnet::{Inflater, Options, Origin, TelnetOption, Token, TokenKind, Verb};

pub struct StreamModes {
    options: Options,
    /// It holds outside block mode.
    encoding: Encoding,
    pub code_page: StatedCodePage,
    is_encoding_forced: bool,
    follows_terminal_type: bool,
    /// Whether MCCP has been undone already, as it is in a trace.
    is_inflated: bool,
    /// Through a late start or a gap.
    has_missed_bytes: bool,
    has_doubted_roles: bool,
    block_mode: BlockMode,
    /// Of the latest block mode that the session was in.
    block_protocol: Option<Protocol>,
    terminal_type: Option<String>,
    /// The one that the server has granted in TN3270E.
    lu_name: Option<String>,
}

impl StreamModes {
    pub fn new(opening: &Opening, settings: &Settings) -> StreamModes {
        StreamModes {
            options: Options::default(),
            encoding: settings.encoding,
            code_page: StatedCodePage::new(settings.code_page),
            is_encoding_forced: settings.is_encoding_forced,
            follows_terminal_type: settings.emulation.is_none(),
            is_inflated: opening.inflated,
            has_missed_bytes: !opening.handshake,
            has_doubted_roles: false,
            block_mode: BlockMode::default(),
            block_protocol: None,
            terminal_type: None,
            lu_name: None,
        }
    }

    pub fn block_mode(&self) -> Option<Protocol> {
        self.block_protocol
    }

    /// Without TN3270E, a terminal asks for one behind its type (RFC 1646).
    pub fn lu_name(&self) -> Option<&str> {
        let asked_for = || {
            Some(
                self.terminal_type()?
                    .strip_prefix("IBM-")?
                    .split_once('@')?
                    .1,
            )
        };
        self.lu_name.as_deref().or_else(asked_for)
    }

    pub fn terminal_type(&self) -> Option<&str> {
        self.terminal_type.as_deref()
    }

    pub fn note_gap(&mut self) {
        self.has_missed_bytes = true;
    }

    /// Looks for records in the bytes that come next, where the negotiation does not settle it.
    #[inline(always)]
    pub fn sniff(&mut self, bytes: &[u8], streams: &mut Streams) {
        if self.block_mode.is_looking() {
            self.block_mode.sniff(bytes, streams.emitter.head.from);
            self.review_block_mode(streams);
        }
    }

    pub fn follow(
        &mut self,
        change: ModeChange,
        streams: &mut Streams,
        listener: &mut impl EventListener,
    ) {
        let dialect = streams.emitter.head.dialect;
        match change {
            ModeChange::Negotiation(verb, option) => self.negotiation(verb, option, streams),
            ModeChange::Subnegotiation(option, body) => {
                self.subnegotiation(option, &body, streams, listener);
            }
            ModeChange::MacroExpanded => limit_macros(streams, listener),
        }
        if streams.emitter.head.dialect != dialect {
            streams.emitter.report_switch(listener);
        }
    }

    fn negotiation(&mut self, verb: Verb, option: TelnetOption, streams: &mut Streams) {
        let emitter = &mut streams.emitter;
        let from = emitter.head.from;
        self.options.apply(from, verb, option);
        match option {
            TelnetOption::DET => {
                if self.options.is_on_both_ways(option) {
                    emitter.detector.agreed_both_ways();
                    emitter.head.dialect = emitter.detector.dialect();
                    emitter.head.certainty = emitter.detector.certainty();
                } else if !verb.enables() && !self.options.is_on_either_way(option) {
                    emitter.macros.end_det_macros();
                    imply_macros(streams);
                }
            }
            TelnetOption::BYTE_MACRO if !verb.enables() => {
                for side in Side::BOTH {
                    if emitter.macros.turn_off(side, verb.performer(from)) {
                        streams.directions[side].parser.macros.undefine_all();
                    }
                }
            }
            TelnetOption::AUTHENTICATION if !verb.enables() => {
                for direction in streams.directions.iter_mut() {
                    if direction.expected == Expected::Ciphertext {
                        direction.expected = Expected::Nothing;
                    }
                }
            }
            _ if option.compresses(from.peer()) && !verb.enables() => {
                if let Compression::Broken { is_refused } =
                    &mut streams.directions[from.peer()].compression
                {
                    *is_refused = true;
                }
            }
            TelnetOption::BINARY | TelnetOption::END_OF_RECORD | TelnetOption::TN3270E => {
                self.block_mode.negotiate(verb, option);
                self.review_block_mode(streams);
            }
            _ => {}
        }
    }

    fn subnegotiation(
        &mut self,
        option: TelnetOption,
        body: &[u8],
        streams: &mut Streams,
        listener: &mut impl EventListener,
    ) {
        let from = streams.emitter.head.from;
        if let Some(announcement) = Announcement::of(option, body) {
            streams.announce(announcement, listener);
        }
        let direction = &mut streams.directions[from];
        if option.compresses(from) && !direction.compression.is_inflating() {
            direction.compression = if !self.is_inflated {
                Compression::Inflating(Box::new(Inflater::new()))
            } else if option == TelnetOption::MCCP1 {
                Compression::Stored
            } else {
                Compression::Off
            };
        }
        match option {
            TelnetOption::DET => {
                let subcommand = Subcommand::parse(body, streams.emitter.head.dialect);
                if subcommand.op == Some(Op::DetMacro)
                    && let Parameters::Verb(verb) = subcommand.parameters
                {
                    streams.emitter.macros.negotiate_det_macros(from, verb);
                }
                imply_macros(streams);
            }
            TelnetOption::BYTE_MACRO => {
                if let Some(message) = ByteMacro::parse(body) {
                    self.byte_macro(message, streams, listener);
                }
            }
            TelnetOption::CHARSET if !self.is_encoding_forced => {
                if let Some(name) = CharsetParameters::parse(body)
                    .as_ref()
                    .and_then(CharsetParameters::accepted)
                {
                    self.agree_on_charset(name, streams, listener);
                }
            }
            TelnetOption::NEW_ENVIRON if from == Side::Client => {
                self.code_page.take_variables(body)
            }
            TelnetOption::TN3270E => {
                if let Some(message) = Tn3270e::parse(body) {
                    if message.settles_functions() {
                        self.block_mode.agree_on_functions();
                    }
                    if let Some(name) = message.granted_name() {
                        self.lu_name = Some(name.into());
                    }
                    self.terminal_type = message.into_device_type().or(self.terminal_type.take());
                    self.review_block_mode(streams);
                }
            }
            TelnetOption::TERMINAL_TYPE => {
                self.review_roles(body, streams, listener);
                if let Some(name) = TerminalType::stated(from, body) {
                    let is_bbs =
                        TerminalFamily::of(&name) == TerminalFamily::Emulated(Emulation::AnsiBbs);
                    if is_bbs && self.follows_terminal_type && !self.is_encoding_forced {
                        self.encoding = Encoding::Cp437;
                    }
                    self.terminal_type = Some(name);
                    self.review_block_mode(streams);
                }
            }
            _ => {}
        }
    }

    /// A server that states a terminal type, where its client has none, is likely the terminal.
    fn review_roles(&mut self, body: &[u8], streams: &Streams, listener: &mut impl EventListener) {
        let is_stated_by_server = streams.emitter.head.from == Side::Server
            && TerminalType::stated(Side::Client, body).is_some();
        let has_client_one =
            self.options.get(TelnetOption::TERMINAL_TYPE)[Side::Client].is_mentioned();
        if is_stated_by_server
            && !has_client_one
            && !std::mem::replace(&mut self.has_doubted_roles, true)
        {
            let message = "the server states a terminal type, so it may be the terminal; if the sides are swapped, --roles decides";
            streams
                .emitter
                .report(Rule::RolesDoubtful, message, listener);
        }
    }

    fn agree_on_charset(
        &mut self,
        name: &str,
        streams: &mut Streams,
        listener: &mut impl EventListener,
    ) {
        // WHATWG reads ASCII as Windows-1252, but what strays beyond it here is mostly UTF-8.
        let is_ascii = name.to_ascii_lowercase().ends_with("ascii");
        match name.parse() {
            _ if is_ascii => self.encoding = Encoding::Utf8,
            Ok(Encoding::Ebcdic(_)) | Err(_) => {
                let message = format_args!(
                    "the agreed character set {name:.40?} is not known; --encoding names one"
                );
                streams
                    .emitter
                    .report(Rule::EncodingDoubtful, message, listener);
            }
            Ok(encoding) => self.encoding = encoding,
        }
        self.follows_terminal_type = false;
        self.review_block_mode(streams);
    }

    fn byte_macro(
        &self,
        message: ByteMacro,
        streams: &mut Streams,
        listener: &mut impl EventListener,
    ) {
        if let ByteMacro::Literal { byte } = message {
            // One byte outside ASCII is never UTF-8.
            let is_invalid = !byte.is_ascii() && self.encoding == Encoding::Utf8;
            let encoding = if is_invalid {
                Encoding::Latin1
            } else {
                self.encoding
            };
            let token = Token {
                kind: TokenKind::Data(encoding),
                origin: Origin::Literal,
                raw: &[],
                body: &[byte],
            };
            streams.emitter.emit(token, listener);
        }
        let is_one_sided = streams.is_one_sided();
        let exchange = MacroExchange {
            negotiation: &mut streams.emitter.macros,
            in_force: streams
                .directions
                .each_mut(|direction| &mut direction.parser.macros),
            head: &streams.emitter.head,
            options: &self.options,
            may_lack_messages: self.has_missed_bytes || is_one_sided,
            is_one_sided,
            findings: Vec::new(),
        };
        for finding in exchange.follow(message) {
            listener.finding(finding);
        }
    }

    fn review_block_mode(&mut self, streams: &mut Streams) {
        let terminal_type = self.terminal_type.as_deref();
        self.block_mode
            .review(&self.options, terminal_type, streams.is_one_sided());
        let framing = self.block_mode.framing();
        self.block_protocol = Protocol::of(framing).or(self.block_protocol);
        for side in Side::BOTH {
            let direction = &mut streams.directions[side];
            // Whether a 3270 record has a header is settled where it begins.
            if Protocol::of(direction.record.framing) != Protocol::of(framing) {
                direction.record = RecordPlace::new(framing);
            }
            self.set_encoding(direction);
        }
        streams.set_sender(streams.emitter.head.from);
    }

    /// A record begins with these bytes.
    pub fn begin_record(
        &mut self,
        start: &[u8],
        from: Side,
        streams: &mut Streams,
        listener: &mut impl EventListener,
    ) {
        if let Some(number) = self.code_page.take_unknown() {
            let used = self.code_page.get();
            let message = format_args!(
                "the terminal's code page {number} is not known, so its records are read as {used}; --encoding names another"
            );
            streams
                .emitter
                .report(Rule::EncodingDoubtful, message, listener);
        }
        let record = &mut streams.directions[from].record;
        let framing =
            self.block_mode
                .framing_of_record(start, from, record.framing, record.follows_gap());
        record.begin(framing);
        streams.emitter.head.framing = framing;
        if Protocol::of(framing) != self.block_protocol {
            self.review_block_mode(streams);
        }
    }

    /// Records are EBCDIC.
    pub fn set_encoding(&self, direction: &mut SideDecoder) {
        direction.parser.encoding = if direction.record.is_in_text() {
            self.encoding
        } else {
            Encoding::Ebcdic(self.code_page.get())
        };
    }
}

/// Gives each side that has agreed to DET-MACRO the macros of the present dialect.
fn imply_macros(streams: &mut Streams) {
    let is_one_sided = streams.is_one_sided();
    let implied = streams.emitter.head.dialect.implied_macros();
    for side in Side::BOTH {
        let is_on = streams.emitter.macros.uses_det_macros(side, is_one_sided);
        streams.directions[side]
            .parser
            .macros
            .imply(is_on.then_some(implied));
    }
}

fn limit_macros(streams: &mut Streams, listener: &mut impl EventListener) {
    let from = streams.emitter.head.from;
    let direction = &mut streams.directions[from];
    if !direction.has_expanded_too_far() {
        return;
    }
    let was_enabled = direction.parser.macros.disable();
    if was_enabled {
        let message = format_args!(
            "macros expand the {from}'s stream past the limit, and are read as data from here"
        );
        streams
            .emitter
            .report(Rule::LimitReached, message, listener);
    }
}
