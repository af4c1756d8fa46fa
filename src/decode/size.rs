//! The screen's size: `--size`, else NAOL and NAOP, else NAWS, else 80x24.

use crate::base::{Side, Size};
use crate::check::{Reporter, Rule};
use crate::event::Head;
use crate::wire::telnet::parameters::{OutputSize, Parameters};
use crate::wire::telnet::{Options, TelnetOption};

/// What has been said about the width, or about the height.
#[derive(Clone, Copy, Debug, Default)]
struct Dimension {
    /// By NAOL or NAOP.
    output: Option<u16>,
    /// By NAWS.
    window: Option<u16>,
    /// Whether `output` is more than the terminal has offered.
    is_disputed: bool,
    /// Whether the terminal has yet to answer that wish, and may still grant it.
    is_undecided: bool,
    /// The terminal's latest word by NAOL or NAOP.
    offered: Option<u16>,
}

impl Dimension {
    fn value(self) -> Option<u16> {
        self.output.or(self.window)
    }

    /// Reports the server's wish, now that the terminal will not grant it.
    fn decide(&mut self, option: TelnetOption, head: &Head, reporter: &mut Reporter) {
        let (rule, unit) = match option {
            TelnetOption::NAOP => (Rule::PageSize, "lines"),
            _ => (Rule::LineWidth, "columns"),
        };
        if std::mem::take(&mut self.is_undecided)
            && let (Some(wanted), Some(offered)) = (self.output, self.offered)
        {
            let message = format_args!(
                "{option} asks for {wanted} {unit}, but the terminal has offered {offered}"
            );
            reporter.report_on(Side::Server, head, rule, message);
        }
    }

    fn without_dispute(mut self) -> Dimension {
        self.output.take_if(|_| self.is_disputed);
        self
    }
}

/// As much of the size as the user or the negotiation has given.
#[derive(Clone, Copy, Debug, Default)]
pub struct StatedSize {
    pub width: Option<u16>,
    pub height: Option<u16>,
}

impl StatedSize {
    pub fn or(self, other: Size) -> Size {
        Size {
            width: self.width.unwrap_or(other.width),
            height: self.height.unwrap_or(other.height),
        }
    }

    pub fn is_whole(self) -> bool {
        self.width.is_some() && self.height.is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub struct NegotiatedSize {
    forced: Option<Size>,
    width: Dimension,
    height: Dimension,
}

impl NegotiatedSize {
    pub fn new(forced: Option<Size>) -> NegotiatedSize {
        NegotiatedSize {
            forced,
            ..NegotiatedSize::default()
        }
    }

    /// By `--size`.
    pub fn forced(&self) -> Option<Size> {
        self.forced
    }

    pub fn get(&self) -> Size {
        self.wanted().limited()
    }

    /// Under RFC 1043, sides that cannot agree fall back on the default (section 5).
    pub fn agreed(&self) -> Size {
        let agreed = NegotiatedSize {
            forced: self.forced,
            width: self.width.without_dispute(),
            height: self.height.without_dispute(),
        };
        agreed.get()
    }

    pub fn is_disputed(&self) -> bool {
        self.width.is_disputed || self.height.is_disputed
    }

    /// The session has ended.
    pub fn finish(&mut self, head: &Head, reporter: &mut Reporter) {
        self.width.decide(TelnetOption::NAOL, head, reporter);
        self.height.decide(TelnetOption::NAOP, head, reporter);
    }

    /// Whether it is more than the default.
    pub fn is_known(&self) -> bool {
        self.forced.is_some() || self.width.value().is_some() || self.height.value().is_some()
    }

    fn wanted(&self) -> Size {
        self.stated().or(Size::default())
    }

    pub fn stated(&self) -> StatedSize {
        StatedSize {
            width: self.forced.map(|size| size.width).or(self.width.value()),
            height: self.forced.map(|size| size.height).or(self.height.value()),
        }
    }

    /// Forgets what NAOL or NAOP has said if it is off now. Returns whether it did.
    pub fn review(&mut self, options: &Options, head: &Head, reporter: &mut Reporter) -> bool {
        let mut has_changed = false;
        for (option, dimension) in [
            (TelnetOption::NAOL, &mut self.width),
            (TelnetOption::NAOP, &mut self.height),
        ] {
            if is_off(option, options) {
                dimension.decide(option, head, reporter);
                has_changed |= dimension.output.take().is_some();
                dimension.offered = None;
            }
        }
        has_changed
    }

    /// Takes a subnegotiation of NAOL, NAOP or NAWS.
    pub fn follow(
        &mut self,
        option: TelnetOption,
        body: &[u8],
        options: &Options,
        head: &Head,
        reporter: &mut Reporter,
    ) {
        match Parameters::parse(option, body) {
            Some(Parameters::Extent(extent)) => {
                // The client receives the server's output. The other way is about its own.
                let is_about_output = extent.is_from_receiver() == (head.from == Side::Client);
                if !is_about_output || is_off(option, options) {
                    return;
                }
                self.follow_extent(option, &extent, head, reporter);
            }
            Some(Parameters::WindowSize(_)) if head.from == Side::Server => {
                let message = format_args!(
                    "the server states a window's size, which is the client's to state"
                );
                reporter.report(head, Rule::NawsFromServer, message);
                return;
            }
            Some(Parameters::WindowSize(window)) => {
                // Zero means that the terminal does not know (RFC 1073).
                self.width.window = (window.width > 0).then_some(window.width);
                self.height.window = (window.height > 0).then_some(window.height);
            }
            _ => return,
        }
        let wanted = self.wanted();
        let size = self.get();
        if wanted != size {
            let message =
                format_args!("a screen of {wanted} is past the limit, and is drawn as {size}");
            reporter.report(head, Rule::LimitReached, message);
        }
    }

    fn follow_extent(
        &mut self,
        option: TelnetOption,
        extent: &OutputSize,
        head: &Head,
        reporter: &mut Reporter,
    ) {
        let Some(wanted) = extent.size() else {
            return;
        };
        let dimension = match option {
            TelnetOption::NAOP => &mut self.height,
            _ => &mut self.width,
        };
        if extent.is_from_receiver() {
            if dimension.output > Some(wanted) {
                dimension.decide(option, head, reporter);
            }
            dimension.offered = Some(wanted);
        }
        dimension.is_disputed = dimension.offered.is_some_and(|offered| offered < wanted);
        dimension.is_undecided = dimension.is_disputed;
        dimension.output = Some(wanted);
    }
}

/// One that has only not been agreed counts, since RFC 731's own example forgets the WILL.
fn is_off(option: TelnetOption, options: &Options) -> bool {
    options.get(option)[Side::Client].is_declined()
}
