//! States our size by NAWS (RFC 1073), and agrees on a form's by NAOL and NAOP.

use super::negotiation::request;
use crate::base::{Side, Size};
use crate::check::Rule;
use crate::event::Event;
use crate::wire::det::{Op, Parameters};
use crate::wire::telnet::parameters::{ExtentRole, Layout, OutputSize, WindowSize};
use crate::wire::telnet::{self, Options, TelnetOption, TokenKind};

/// RFC 1043 asks for this many lines (section 5), even of a window that has to scroll.
const PROMISED_LINES: u16 = 48;
/// The greatest value of NAOL or NAOP that is a size.
const GREATEST_EXTENT: u16 = 253;

/// What has been said by NAOL, or by NAOP.
struct Dimension {
    option: TelnetOption,
    value: u16,
    is_stated: bool,
    /// The server's latest wish. The same wish gets no second answer, so that there is no loop.
    wish: Option<u16>,
}

pub struct ScreenSize {
    pub window: Size,
    /// By `--size`.
    forced: Option<Size>,
    /// By NAWS.
    stated: Option<Size>,
    dimensions: [Dimension; 2],
}

impl ScreenSize {
    pub fn new(forced: Option<Size>, window: Size) -> ScreenSize {
        let size = forced.unwrap_or_default();
        let dimension = |option, value| Dimension {
            option,
            value,
            is_stated: false,
            wish: None,
        };
        ScreenSize {
            window,
            forced,
            stated: None,
            dimensions: [
                dimension(TelnetOption::NAOL, size.width),
                dimension(TelnetOption::NAOP, size.height),
            ],
        }
    }

    /// Says what the server does not know yet.
    pub fn review(&mut self, has_form: bool, options: &Options) -> Vec<u8> {
        let mut bytes = self.state_window(has_form, options);
        let is_unusual = self.forced.is_some_and(|size| size != Size::default());
        for dimension in &mut self.dimensions {
            let state = options.get(dimension.option)[Side::Client];
            if state.is_on() && !dimension.is_stated {
                bytes.extend(dimension.statement());
            } else if has_form && is_unusual && !state.is_mentioned() {
                bytes.extend(request(dimension.option, Side::Client, true));
            }
            dimension.is_stated = state.is_on();
        }
        bytes
    }

    /// A form has 80x24 unless NAOL and NAOP say otherwise, whatever the window is.
    fn state_window(&mut self, has_form: bool, options: &Options) -> Vec<u8> {
        let usual = if has_form {
            Size::default()
        } else {
            self.window.limited()
        };
        let size = self.forced.unwrap_or(usual);
        let is_on = options.get(TelnetOption::NAWS)[Side::Client].is_on();
        let before = std::mem::replace(&mut self.stated, is_on.then_some(size));
        if !is_on || before == Some(size) {
            return Vec::new();
        }
        let window = WindowSize {
            width: size.width,
            height: size.height,
        };
        telnet::subnegotiation(TelnetOption::NAWS, &window.encode())
    }

    /// Grants the width or height that the server wishes for if we can, and else states ours again.
    pub fn answer(&mut self, event: &Event<'_>, options: &Options) -> Vec<u8> {
        let TokenKind::Subnegotiation(option, _) = event.token.kind else {
            return Vec::new();
        };
        let [width, height] = &mut self.dimensions;
        let (dimension, most, rule) = match option {
            TelnetOption::NAOL => (
                width,
                self.window.width.max(Size::default().width),
                Rule::LineWidth,
            ),
            TelnetOption::NAOP => (
                height,
                self.window.height.max(PROMISED_LINES),
                Rule::PageSize,
            ),
            _ => return Vec::new(),
        };
        let extent =
            OutputSize::parse(event.token.body).filter(|extent| !extent.is_from_receiver());
        let Some(wish) = extent.and_then(|extent| extent.size()) else {
            return Vec::new();
        };
        let is_news = dimension.wish.replace(wish) != Some(wish) && wish != dimension.value;
        if !dimension.is_stated || !is_news {
            return Vec::new();
        }
        let mut bytes = Vec::new();
        let dialect = event.head.dialect;
        if self.forced.is_none() && wish <= most {
            dimension.value = wish;
        } else if options.is_on_either_way(TelnetOption::DET)
            && let Some(code) = rule.det_error().and_then(|error| error.to_wire(dialect))
        {
            // No subcommand is at fault.
            bytes.extend(Op::Error.to_wire(Parameters::Error { command: 0, code }, dialect));
        }
        bytes.extend(dimension.statement());
        bytes
    }
}

impl Dimension {
    fn statement(&self) -> Vec<u8> {
        let value = self.value.min(GREATEST_EXTENT) as u8;
        let extent = OutputSize {
            role: ExtentRole::RECEIVER,
            value,
        };
        telnet::subnegotiation(self.option, &extent.encode())
    }
}
