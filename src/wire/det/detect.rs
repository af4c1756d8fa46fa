//! Tells the dialects apart while streaming, so that a file, a pipe and a tap give one result.
//!
//! There are two questions, and a subcommand may answer either:
//!
//! - The numbering: RFC 731's, or the late one of RFC 732 and RFC 1043? The number of parameters
//!   that comes with a code can tell.
//! - The family: RFC 1043, or one of the other two? They hide a field at opposite intensities.
//!   Something that only one family has can tell.

use super::attributes::Attributes;
use super::dialect::Dialect;
use super::error::ErrorCode;
use super::subcommand::{Parameters, Subcommand};
use super::table::{Op, late_code};

/// The dialect changed after something had been shown that reads differently now.
#[derive(Clone, Debug)]
pub struct DialectSwitch {
    pub from: Dialect,
    pub affected: &'static str,
}

/// How well the family is known, and with it which intensity hides a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Certainty {
    Guessed,
    /// The negotiation points to RFC 1043, and only a facility bit away from it.
    Disputed,
    Certain,
}

#[derive(Clone, Debug, Default)]
pub struct Detector {
    dialect: Dialect,
    basis: Basis,
    numbering: Numbering,
    is_agreed_both_ways: bool,
    /// The differences that bear on what has been shown so far.
    shown: Differences,
    /// For the caller to take and report.
    pub switch: Option<DialectSwitch>,
}

/// What the choice of dialect rests on.
#[derive(Clone, Debug, Default)]
enum Basis {
    /// Only on the directions in which DET was agreed, so the family is a guess.
    #[default]
    Negotiation,
    /// On a facility bit, which a sloppy peer may set by mistake.
    Facility { evidence: String },
    /// On a subcommand that has shown the family.
    Subcommand { evidence: String },
    /// On `--dialect`, which nothing overrules.
    Forced,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Numbering {
    #[default]
    Assumed,
    /// From here on, a subcommand that fits only the other numbering is malformed.
    Confirmed,
}

/// What a subcommand shows the dialect to be.
struct Conclusion {
    dialect: Dialect,
    basis: Basis,
}

/// A set of the things that read well in every dialect, but mean something else in one.
#[derive(Clone, Copy, Debug, Default)]
struct Differences {
    /// The codes 29 to 34, which are erasures without parameters in both numberings.
    erase_codes: bool,
    /// The intensities 0 and 7.
    hiding_intensity: bool,
}

impl Differences {
    fn between(first: Dialect, second: Dialect) -> Differences {
        Differences {
            erase_codes: Op::EraseScreen.code(first) != Op::EraseScreen.code(second),
            hiding_intensity: first.hiding_intensity() != second.hiding_intensity(),
        }
    }

    /// Describes the gravest difference that is in both sets.
    fn describe_shared(self, other: Differences) -> Option<&'static str> {
        if self.hiding_intensity && other.hiding_intensity {
            Some("which of the intensities 0 and 7 hides a field")
        } else if self.erase_codes && other.erase_codes {
            Some("the meaning of the codes 29 to 34")
        } else {
            None
        }
    }
}

impl Detector {
    pub fn new(forced: Option<Dialect>) -> Detector {
        match forced {
            Some(dialect) => Detector {
                dialect,
                basis: Basis::Forced,
                numbering: Numbering::Confirmed,
                ..Detector::default()
            },
            None => Detector::default(),
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn certainty(&self) -> Certainty {
        match self.basis {
            Basis::Facility { .. } if self.is_agreed_both_ways => Certainty::Disputed,
            Basis::Negotiation | Basis::Facility { .. } => Certainty::Guessed,
            Basis::Subcommand { .. } | Basis::Forced => Certainty::Certain,
        }
    }

    fn is_certain(&self) -> bool {
        self.certainty() == Certainty::Certain
    }

    pub fn evidence(&self) -> &str {
        match &self.basis {
            Basis::Negotiation if self.dialect == Dialect::Rfc1043 => {
                "DET was agreed in both directions"
            }
            Basis::Negotiation => "DET was not seen agreed in both directions",
            Basis::Facility { evidence } | Basis::Subcommand { evidence } => evidence,
            Basis::Forced => "--dialect",
        }
    }

    /// What was shown that another dialect, not ruled out, would read differently.
    pub fn doubt(&self) -> Option<&'static str> {
        let undecided = Differences {
            erase_codes: self.numbering == Numbering::Assumed,
            hiding_intensity: !self.is_certain(),
        };
        self.shown.describe_shared(undecided)
    }

    /// Only RFC 1043 asks for DET to be agreed in both directions.
    pub fn agreed_both_ways(&mut self) {
        self.is_agreed_both_ways = true;
        if let Basis::Negotiation = self.basis {
            self.switch = self.change_to(Dialect::Rfc1043);
        }
    }

    /// Weighs a subcommand before it is decoded.
    pub fn observe(&mut self, body: &[u8]) {
        let Some((&code, parameters)) = body.split_first() else {
            return;
        };
        let is_common_in_forms = matches!(
            code,
            late_code::MOVE_CURSOR
                | late_code::DATA_TRANSMIT
                | late_code::ERASE_SCREEN
                | late_code::FORMAT_DATA
                | late_code::FIELD_SEPARATOR
        );
        // The common subcommands can tell nothing more once the numbering is known.
        if is_common_in_forms && self.numbering == Numbering::Confirmed {
            if code == late_code::FORMAT_DATA && self.dialect != Dialect::Rfc731 {
                self.observe_format(parameters);
            }
        } else if !matches!(self.basis, Basis::Forced) {
            self.switch = self.weigh(code, body);
        }
    }

    /// Whether the codes are known to be those of RFC 732 and RFC 1043.
    pub fn has_late_numbering(&self) -> bool {
        self.numbering == Numbering::Confirmed && self.dialect != Dialect::Rfc731
    }

    /// `observe`, for a FORMAT-DATA once the late numbering is known.
    #[inline(always)]
    pub fn observe_format(&mut self, parameters: &[u8]) {
        if may_hide_field(parameters) {
            self.shown.hiding_intensity = true;
        }
    }

    #[inline(never)]
    fn weigh(&mut self, code: u8, body: &[u8]) -> Option<DialectSwitch> {
        let parameters = &body[1..];
        let conclusion = self
            .weigh_numbering(code, parameters.len())
            .or_else(|| self.weigh_family(body));
        let mut switch = None;
        if let Some(Conclusion { dialect, basis }) = conclusion {
            self.basis = basis;
            switch = self.change_to(dialect);
        }
        // Noted only after the change, since this subcommand will be shown in the new dialect.
        if matches!(
            code,
            late_code::ERASE_SCREEN..=late_code::ERASE_REST_OF_FIELD
        ) {
            self.shown.erase_codes = true;
        }
        if Op::from_code(code, self.dialect) == Some(Op::FormatData) && may_hide_field(parameters) {
            self.shown.hiding_intensity = true;
        }
        switch
    }

    /// Confirms the numbering if a code with `length` bytes of parameters fits only one. RFC 731's
    /// numbering shows the dialect too, but the late one leaves two.
    fn weigh_numbering(&mut self, code: u8, length: usize) -> Option<Conclusion> {
        if self.numbering == Numbering::Confirmed {
            return None;
        }
        match code {
            // RFC 731 has no such codes, whatever the length.
            late_code::ERROR..=late_code::SELECTED_FIELD => {
                self.numbering = Numbering::Confirmed;
                None
            }
            // These take another number of parameters in RFC 731.
            late_code::TRANSMIT_MODIFIED
            | late_code::DATA_TRANSMIT
            | late_code::ERASE_UNPROTECTED..late_code::ERROR => self.weigh_length(code, length),
            _ => None,
        }
    }

    fn weigh_length(&mut self, code: u8, length: usize) -> Option<Conclusion> {
        let fits = |dialect| {
            Op::from_code(code, dialect).is_some_and(|op| op.parameter_count(dialect) == length)
        };
        let fits_rfc731 = fits(Dialect::Rfc731);
        let fits_late = fits(Dialect::Rfc732);
        if fits_rfc731 == fits_late {
            return None;
        }
        self.numbering = Numbering::Confirmed;
        if fits_late {
            return None;
        }
        let evidence = format!("code {code} has {length} bytes of parameters");
        Some(Conclusion {
            dialect: Dialect::Rfc731,
            basis: Basis::Subcommand { evidence },
        })
    }

    /// Chooses between RFC 732 and RFC 1043. A sign of RFC 1043 outweighs any sign of RFC 732.
    fn weigh_family(&self, body: &[u8]) -> Option<Conclusion> {
        let is_final = match self.dialect {
            Dialect::Rfc731 => true,
            Dialect::Rfc732 => false,
            Dialect::Rfc1043 => self.is_certain(),
        };
        if is_final {
            return None;
        }
        let subcommand = Subcommand::parse(body, Dialect::Rfc732);
        if let Some(evidence) = sign_of_rfc1043(&subcommand) {
            return Some(Conclusion {
                dialect: Dialect::Rfc1043,
                basis: Basis::Subcommand { evidence },
            });
        }
        if self.is_certain() {
            return None;
        }
        let basis = sign_against_rfc1043(&subcommand)?;
        let is_no_news = matches!(
            (&self.basis, &basis),
            (Basis::Facility { .. }, Basis::Facility { .. })
        );
        if is_no_news {
            return None;
        }
        Some(Conclusion {
            dialect: Dialect::Rfc732,
            basis,
        })
    }

    /// Returns a `DialectSwitch` if that changes the meaning of something that has been shown.
    fn change_to(&mut self, dialect: Dialect) -> Option<DialectSwitch> {
        let from = self.dialect;
        self.dialect = dialect;
        let differences = Differences::between(from, dialect);
        let affected = self.shown.describe_shared(differences)?;
        Some(DialectSwitch { from, affected })
    }
}

fn sign_of_rfc1043(subcommand: &Subcommand<'_>) -> Option<String> {
    let op = subcommand.op?;
    if !op.is_in(Dialect::Rfc732) {
        return Some(format!("only RFC 1043 has {op}"));
    }
    if let Parameters::Error { code, .. } = subcommand.parameters
        && ErrorCode(code) == ErrorCode::FIELDS_OVERLAP
    {
        return Some(format!("only RFC 1043 has error {code}"));
    }
    None
}

fn sign_against_rfc1043(subcommand: &Subcommand<'_>) -> Option<Basis> {
    let op = subcommand.op?;
    if !op.is_in(Dialect::Rfc1043) {
        let evidence = format!("RFC 1043 lacks {op}");
        return Some(Basis::Subcommand { evidence });
    }
    if let Parameters::Facilities(map) = subcommand.parameters
        && map.reserved(Dialect::Rfc1043) != map.reserved(Dialect::Rfc732)
    {
        let evidence = format!("{op} has bits that RFC 1043 lacks");
        return Some(Basis::Facility { evidence });
    }
    None
}

/// Whether FORMAT-DATA with these parameters has an intensity that hides a field in some dialect.
fn may_hide_field(parameters: &[u8]) -> bool {
    parameters
        .first()
        .is_some_and(|&first| Attributes::from_map([first, 0]).may_be_hidden())
}
