//! The one table of rules. `docs/rules.md` follows from it.

use crate::wire::det::{Dialect, ErrorCode};

/// The gravest comes first, and is the least in the ordering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    pub const ALL: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Note];

    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

struct RuleRow {
    id: &'static str,
    severity: Severity,
    det_error: Option<ErrorCode>,
    /// For RFC 731 and 732, then for RFC 1043. One serves all.
    references: &'static [&'static str],
    summary: &'static str,
}

/// Defines `Rule`, and the `RuleRow` of each.
macro_rules! rules {
    (@error) => { None };
    (@error $code:literal) => { Some(ErrorCode($code)) };
    ($(
        $rule:ident $id:literal $severity:ident $($code:literal)?
        [$($reference:literal),*] $summary:literal;
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($rule,)* }

        impl Rule {
            pub const ALL: &[Rule] = &[$(Rule::$rule,)*];

            fn row(self) -> RuleRow {
                match self {
                    $(Rule::$rule => RuleRow {
                        id: $id,
                        severity: Severity::$severity,
                        det_error: rules!(@error $($code)?),
                        references: &[$($reference),*],
                        summary: $summary,
                    },)*
                }
            }
        }
    };
}

// Each rule has its id, its severity, the DET error code if there is one, its references, and a
// summary.
rules! {
    FacilityNotAgreed "facility-not-agreed" Error 1 ["RFC 731 §5", "RFC 1043 §5"]
        "A subcommand or attribute is used whose facility is not agreed";
    UnknownSubcommand "unknown-subcommand" Error 2 ["RFC 731 appendix 1", "RFC 1043 appendix 1"]
        "The dialect has no subcommand with this code";
    CursorOutOfRange "cursor-out-of-range" Error 3 ["RFC 731 §2", "RFC 1043 §2"]
        "An address lies outside the screen";
    FunctionKeyNotEnabled "function-key-not-enabled" Error 4 ["RFC 1043 §5"]
        "The terminal sends a function key that is not enabled";
    LineWidth "line-width" Warning 5 ["RFC 731 §3", "RFC 1043 §5"]
        "NAOL is refused in an RFC 731 or 732 session, or asks for more than the terminal grants";
    PageSize "page-size" Warning 6 ["RFC 731 §3", "RFC 1043 §5"]
        "NAOP is refused in an RFC 731 or 732 session, or asks for more than the terminal grants";
    IllegalCount "illegal-count" Error 7 ["RFC 731 §2", "RFC 1043 §2"]
        "A field or a REPEAT has a count of 0, or a field runs past the last cell";
    SubcommandSyntax "subcommand-syntax" Error 8 ["RFC 731 §2", "RFC 1043 §2"]
        "A DET subcommand is empty, lacks its IAC SE, or has an undoubled 255";
    TooManyParameters "too-many-parameters" Error 9 ["RFC 731 appendix 1", "RFC 1043 appendix 1"]
        "A subcommand has more parameters than it takes";
    TooFewParameters "too-few-parameters" Error 10 ["RFC 731 appendix 1", "RFC 1043 appendix 1"]
        "A subcommand has fewer parameters than it takes";
    UndefinedValue "undefined-value" Error 11 ["RFC 731 §2", "RFC 1043 §2"]
        "A verb, key mode or error code has a value with no meaning";
    AttributeCombination "attribute-combination" Note 12 ["RFC 731 appendix 2", "RFC 1043 §5"]
        "A hidden field also blinks or is in reverse video";
    FieldOverlap "field-overlap" Error 13 ["RFC 1043 §5"]
        "A field, or data outside every field, overlaps another without overwriting it exactly";
    ReservedBits "reserved-bits" Error 11 ["RFC 731 §2", "RFC 1043 §5"]
        "A facility map or format map has bits set that the dialect does not define";
    WrongSide "wrong-side" Error 2 ["RFC 731 §2", "RFC 1043 §3"]
        "The terminal sends a subcommand of the application's, or the reverse";
    DetNotNegotiated "det-not-negotiated" Error ["RFC 731 §2", "RFC 1043 §5"]
        "A subcommand is sent while DET is not agreed";
    DetOneDirection "det-one-direction" Error ["RFC 1043 §5"]
        "An RFC 1043 session has DET agreed in one direction only";
    ConflictingOption "conflicting-option" Warning ["RFC 1043 §5"]
        "ECHO, SUPPRESS-GO-AHEAD or BINARY is on together with DET";
    OutOfTurn "out-of-turn" Error ["RFC 1043 §5"]
        "A side sends what it may not while the other has the go-ahead";
    CharacterSet "character-set" Error ["RFC 1043 §5"]
        "Field data has a character other than printable ASCII and BEL";
    EraseCommand "erase-command" Warning ["RFC 1043 §5"]
        "Telnet's EC or EL is sent in DET mode";
    OutOfContextUnbalanced "out-of-context-unbalanced" Error ["RFC 1043 §5"]
        "Out-of-context data is not ended at once, or is ended without a start";
    NotSelectable "not-selectable" Error ["RFC 1043 §5"]
        "SELECTED-FIELD points outside every selectable field";
    RequestUnanswered "request-unanswered" Warning ["RFC 731 §2, §5", "RFC 1043 §5"]
        "A side passes over facilities, a TRANSMIT or READ-CURSOR, and sends something else";
    ResponseIncomplete "response-incomplete" Warning ["RFC 731 §2", "RFC 1043 §5"]
        "A response lacks cells of the screen, a key's data, the cursor, or a field marked as modified";
    FunctionKeyRepeated "function-key-repeated" Error ["RFC 1043 §5"]
        "The terminal sends a second function key before its go-ahead";
    KeyOnlyWithData "key-only-with-data" Warning ["RFC 1043 §2"]
        "Field data or the cursor comes with a function key that was enabled without them";
    InputNotNumeric "input-not-numeric" Error ["RFC 731 §2", "RFC 1043 §2"]
        "A numeric field gets other characters";
    InputNotAlphabetic "input-not-alphabetic" Error ["RFC 731 §2", "RFC 1043 §2"]
        "An alphabetic field gets other characters";
    InputProtected "input-protected" Error ["RFC 731 §2", "RFC 1043 §2"]
        "Input changes protected cells";
    InputOverrun "input-overrun" Error ["RFC 731 §2", "RFC 1043 §2"]
        "A value is longer than its field";
    InputWithoutField "input-without-field" Error ["RFC 731 §5", "RFC 1043 §5"]
        "A value has no input field to go to";
    SynchInData "synch-in-data" Warning ["RFC 731 §5"]
        "A data mark falls inside the data of CHAR-INSERT, DATA-TRANSMIT or FORMAT-DATA";
    PeerError "peer-error" Warning ["RFC 731 §2", "RFC 1043 §2"]
        "A side sent ERROR, about the subcommand named; only a note if that fault has its own finding";
    MacroNotAgreed "macro-not-agreed" Warning ["RFC 735 §5"]
        "A side defines a macro after DO BYTE-MACRO, where WILL is due";
    MacroBadByte "macro-bad-byte" Error ["RFC 735 §2"]
        "IAC is defined as a macro";
    MacroWrongLength "macro-wrong-length" Error ["RFC 735 §2"]
        "A definition's count is not the length of its replacement";
    MacroUnsolicited "macro-unsolicited" Warning ["RFC 735 §2"]
        "ACCEPT or REFUSE answers no definition";
    MacroUsedEarly "macro-used-early" Warning ["RFC 735 §5"]
        "A macro byte is sent before its definition is accepted";
    MacroRedefinedEarly "macro-redefined-early" Warning ["RFC 735 §5"]
        "A macro byte is defined again before its last definition is answered";
    RecordMalformed "record-malformed" Error ["IBM GA23-0059, SC30-3533; RFC 2355 §8; RFC 1205 §3"]
        "A 3270 or 5250 record has a wrong header, an unknown command, AID or order, or ends within one";
    AddressOffScreen "address-off-screen" Error ["IBM GA23-0059, SC30-3533"]
        "A 3270 or 5250 address is off the screen; the rest of such a write is not drawn";
    InputMisplaced "input-misplaced" Warning ["IBM GA23-0059, SC30-3533"]
        "A 3270 or 5250 value has no field at its address, or is longer than its field";
    RecordRejected "record-rejected" Warning ["RFC 2355 §10.4; RFC 1205 §3; RFC 4777 §10"]
        "A side answers a record with a negative response, or an IBM i refuses the session";
    NegotiationLoop "negotiation-loop" Error ["RFC 854, General Considerations"]
        "The two sides keep negotiating one option, or one map of facilities, with no data between";
    OptionNotAgreed "option-not-agreed" Warning ["RFC 855"]
        "A subnegotiation is sent for an option that is not agreed";
    SubnegotiationUnterminated "subnegotiation-unterminated" Error ["RFC 855"]
        "A subnegotiation lacks its IAC SE";
    SubnegotiationMalformed "subnegotiation-malformed" Warning ["RFC 855"]
        "The parameters are not laid out as the option's RFC says";
    UserIsOption "user-is-option" Warning ["RFC 1572"]
        "The USER variable starts with a hyphen, so that a server may pass it on as an option";
    IacNotDoubled "iac-not-doubled" Error ["RFC 855"]
        "A 255 among a subnegotiation's parameters is not doubled";
    UnknownCommand "unknown-command" Warning ["RFC 854, Telnet Command Structure"]
        "IAC is followed by no command, or SE ends no subnegotiation";
    CommandUnfinished "command-unfinished" Warning ["RFC 854, Telnet Command Structure"]
        "A command is cut short by a gap or by the end of the stream";
    NawsFromServer "naws-from-server" Warning ["RFC 1073"]
        "The server states a window's size, which is passed over";
    CaptureGap "capture-gap" Note []
        "The capture missed bytes";
    LateBytes "late-bytes" Warning []
        "Bytes were captured too late to be put in order";
    CopiesDiffer "copies-differ" Warning []
        "Two packets have different bytes for the same place in a stream";
    DirectionsSkewed "directions-skewed" Note []
        "One direction was captured ahead of the other, so the acknowledgements give the order";
    RolesReversed "roles-reversed" Note []
        "The host made the connection, so the end that listened is taken for the client";
    RolesDoubtful "roles-doubtful" Note []
        "The end that is taken for the server negotiates as a terminal does";
    NotTelnet "not-telnet" Warning []
        "The connection carries a binary protocol, which is not read as text";
    Encrypted "encrypted" Note []
        "All or part of the session is not decrypted, or its TLS ends or rejects data";
    CompressionBroken "compression-broken" Warning []
        "MCCP data cannot be inflated any further";
    LimitReached "limit-reached" Warning []
        "The input is past one of detscope's limits";
    TerminalNotEmulated "terminal-not-emulated" Warning []
        "The terminal has codes of its own, so the screens may be wrong";
    NotDrawn "not-drawn" Note []
        "A 3270 or 5250 session has what is not drawn: DBCS, graphics, partitions, print, or a screen whose start was missed";
    SizeGuessed "size-guessed" Note []
        "Nothing states the size of a 3270 screen, so it is guessed from what is written";
    EncodingDoubtful "encoding-doubtful" Note []
        "The text looks like parity or like another encoding, or the agreed one is not known";
    DialectChanged "dialect-changed" Warning []
        "Late evidence changed the dialect, and with it something already shown";
    DialectUncertain "dialect-uncertain" Note []
        "Something was shown that a dialect not ruled out would read differently";
}

impl Rule {
    pub fn id(self) -> &'static str {
        self.row().id
    }

    pub fn severity(self) -> Severity {
        self.row().severity
    }

    pub fn summary(self) -> &'static str {
        self.row().summary
    }

    pub fn det_error(self) -> Option<ErrorCode> {
        self.row().det_error
    }

    /// RFC 732 is cited through RFC 731, whose sections it keeps.
    pub fn reference(self, dialect: Dialect) -> Option<&'static str> {
        let references = self.row().references;
        match dialect {
            Dialect::Rfc731 | Dialect::Rfc732 => references.first().copied(),
            Dialect::Rfc1043 => references.last().copied(),
        }
    }

    /// Whether it is about our reading of the capture, which every command's user should hear of.
    pub fn affects_reading(self) -> bool {
        matches!(
            self,
            Rule::LateBytes
                | Rule::CopiesDiffer
                | Rule::DirectionsSkewed
                | Rule::RolesReversed
                | Rule::RolesDoubtful
                | Rule::NotTelnet
                | Rule::Encrypted
                | Rule::CompressionBroken
                | Rule::LimitReached
                | Rule::TerminalNotEmulated
                | Rule::AddressOffScreen
                | Rule::NotDrawn
                | Rule::SizeGuessed
                | Rule::EncodingDoubtful
                | Rule::DialectChanged
                | Rule::DialectUncertain
        )
    }
}

#[cfg(test)]
#[test]
fn the_docs_list_every_rule() {
    for row in Rule::ALL.iter().map(|rule| rule.row()) {
        let error = row
            .det_error
            .map(|error| error.0.to_string())
            .unwrap_or_default();
        let line = format!(
            "| `{}` | {} | {error} | {} | {} |",
            row.id,
            row.severity.name(),
            row.summary,
            row.references.join(", ")
        );
        assert!(
            include_str!("../../docs/rules.md").contains(&line),
            "docs/rules.md lacks:\n{line}"
        );
    }
}
