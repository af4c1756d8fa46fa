//! The screen's size: `--size`, else NAOL and NAOP, else NAWS, else 80x24.

use crate::base::Size;
use crate::check::{Reporter, Rule};
use crate::event::Head;
use crate::telnet::TelnetOption;
use crate::telnet::parameters::{Extent, Parameters};

/// What has been said about the width, or about the height.
#[derive(Clone, Copy, Debug, Default)]
struct Dimension {
    /// By NAOL or NAOP.
    output: Option<u16>,
    /// By NAWS.
    window: Option<u16>,
}

impl Dimension {
    fn value(self) -> Option<u16> {
        self.output.or(self.window)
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

    pub fn get(&self) -> Size {
        self.wanted().limited()
    }

    /// Whether it is more than the default.
    pub fn is_known(&self) -> bool {
        self.forced.is_some() || self.width.value().is_some() || self.height.value().is_some()
    }

    fn wanted(&self) -> Size {
        let negotiated = Size {
            width: self.width.value().unwrap_or(Size::default().width),
            height: self.height.value().unwrap_or(Size::default().height),
        };
        self.forced.unwrap_or(negotiated)
    }

    /// Takes a subnegotiation of NAOL, NAOP or NAWS.
    pub fn follow(
        &mut self,
        option: TelnetOption,
        body: &[u8],
        head: &Head,
        reporter: &mut Reporter,
    ) {
        match Parameters::parse(option, body) {
            Some(Parameters::Extent(extent)) => self.follow_extent(option, &extent, head, reporter),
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
        extent: &Extent,
        head: &Head,
        reporter: &mut Reporter,
    ) {
        let Some(wanted) = extent.size() else {
            return;
        };
        let (dimension, rule, unit) = match option {
            TelnetOption::NAOP => (&mut self.height, Rule::PageSize, "lines"),
            _ => (&mut self.width, Rule::LineWidth, "columns"),
        };
        if let Some(offered) = dimension.output
            && !extent.is_from_receiver()
            && wanted > offered
        {
            let message = format_args!(
                "{option} asks for {wanted} {unit}, but the terminal has offered {offered}"
            );
            reporter.report(head, rule, message);
        }
        dimension.output = Some(wanted);
    }
}
