//! Tells the dialects apart while streaming, so that a file, a pipe and a tap give one result.

use super::dialect::Dialect;
use super::subcommand::{Parameters, Subcommand};
use super::table::Op;

/// The dialect changed after something had been shown that reads differently now.
#[derive(Clone, Debug)]
pub struct Switch {
    pub from: Dialect,
    pub affected: &'static str,
}

#[derive(Clone, Debug, Default)]
pub struct Detector {
    dialect: Dialect,
    is_forced: bool,
    /// Whether a subcommand has shown which of the two numberings is in use.
    knows_numbering: bool,
    /// Whether a subcommand has shown that this is, or is not, RFC 1043.
    knows_family: bool,
    evidence: Option<String>,
    showed_erase_code: bool,
    showed_extreme_intensity: bool,
    /// For the caller to take and report.
    pub switch: Option<Switch>,
}

impl Detector {
    pub fn new(forced: Option<Dialect>) -> Detector {
        let is_forced = forced.is_some();
        let evidence = is_forced.then(|| "--dialect".into());
        let dialect = forced.unwrap_or_default();
        Detector {
            dialect,
            is_forced,
            knows_numbering: is_forced,
            knows_family: is_forced,
            evidence,
            ..Detector::default()
        }
    }

    #[inline]
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Whether it is known which intensity hides a field.
    #[inline]
    pub fn is_certain(&self) -> bool {
        self.knows_family
    }

    pub fn evidence(&self) -> &str {
        match &self.evidence {
            Some(evidence) => evidence,
            None if self.dialect == Dialect::Rfc1043 => "DET was agreed in both directions",
            None => "DET was not seen agreed in both directions",
        }
    }

    /// What was shown that another dialect, not ruled out, would read differently.
    pub fn doubt(&self) -> Option<&'static str> {
        self.affected(!self.knows_numbering, !self.knows_family)
    }

    fn affected(&self, by_numbering: bool, by_family: bool) -> Option<&'static str> {
        let intensity = (by_family && self.showed_extreme_intensity)
            .then_some("which of the intensities 0 and 7 hides a field");
        intensity
            .or((by_numbering && self.showed_erase_code)
                .then_some("the meaning of the codes 29 to 34"))
    }

    pub fn agreed_both_ways(&mut self) {
        if !self.knows_family {
            self.switch = self.settle(Dialect::Rfc1043);
        }
    }

    /// Weighs a subcommand before it is decoded.
    #[inline(always)]
    pub fn observe(&mut self, body: &[u8]) {
        let Some((&code, parameters)) = body.split_first() else {
            return;
        };
        // The common subcommands of a form can tell nothing more once the numbering is known.
        if self.knows_numbering && matches!(code, 5 | 28 | 29 | 36 | 39) {
            self.showed_extreme_intensity |=
                code == 36 && self.dialect != Dialect::Rfc731 && has_extreme_intensity(parameters);
        } else if !self.is_forced {
            self.switch = self.weigh(code, body);
        }
    }

    #[inline(never)]
    fn weigh(&mut self, code: u8, body: &[u8]) -> Option<Switch> {
        let parameters = &body[1..];
        let switch = self
            .weigh_numbering(code, parameters.len())
            .or(self.weigh_family(body));
        self.showed_erase_code |= (29..=34).contains(&code);
        self.showed_extreme_intensity |= Op::from_code(code, self.dialect) == Some(Op::FormatData)
            && has_extreme_intensity(parameters);
        switch
    }

    fn weigh_numbering(&mut self, code: u8, length: usize) -> Option<Switch> {
        if self.knows_numbering || !matches!(code, 27 | 28 | 35..=45) {
            return None;
        }
        let fits = |dialect| {
            Op::from_code(code, dialect)
                .is_some_and(|op| code > 40 || op.parameter_count(dialect) == length)
        };
        let (early, late) = (fits(Dialect::Rfc731), fits(Dialect::Rfc732));
        self.knows_numbering = early != late;
        if !early || late {
            return None;
        }
        self.knows_family = true;
        self.evidence = Some(format!("code {code} has {length} bytes of parameters"));
        self.settle(Dialect::Rfc731)
    }

    fn weigh_family(&mut self, body: &[u8]) -> Option<Switch> {
        if self.dialect == Dialect::Rfc731
            || (self.knows_family && self.dialect == Dialect::Rfc1043)
        {
            return None;
        }
        let subcommand = Subcommand::parse(body, Dialect::Rfc732);
        let op = subcommand.op?;
        let (dialect, evidence) = match subcommand.parameters {
            _ if !op.is_in(Dialect::Rfc732) => {
                (Dialect::Rfc1043, format!("only RFC 1043 has {op}"))
            }
            Parameters::Error { code: 13, .. } => {
                (Dialect::Rfc1043, "only RFC 1043 has error 13".into())
            }
            _ if self.knows_family => return None,
            _ if !op.is_in(Dialect::Rfc1043) => (Dialect::Rfc732, format!("RFC 1043 lacks {op}")),
            Parameters::Facilities(map)
                if map.reserved(Dialect::Rfc1043) != map.reserved(Dialect::Rfc732) =>
            {
                (
                    Dialect::Rfc732,
                    format!("{op} has bits that RFC 1043 lacks"),
                )
            }
            _ => return None,
        };
        (self.knows_family, self.evidence) = (true, Some(evidence));
        self.settle(dialect)
    }

    fn settle(&mut self, dialect: Dialect) -> Option<Switch> {
        let from = std::mem::replace(&mut self.dialect, dialect);
        let differ_on = |one| (from == one) != (dialect == one);
        self.affected(differ_on(Dialect::Rfc731), differ_on(Dialect::Rfc1043))
            .map(|affected| Switch { from, affected })
    }
}

fn has_extreme_intensity(format: &[u8]) -> bool {
    format
        .first()
        .is_some_and(|&map| super::Attributes::from_map([map, 0]).may_be_hidden())
}
