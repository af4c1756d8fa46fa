//! The screen's size: `--size`, else NAOL and NAOP, else NAWS, else 80x24.

use super::context::Context;
use crate::base::Size;
use crate::check::Rule;
use crate::telnet::TelnetOption;
use crate::telnet::parameters::Parameters;

#[derive(Clone, Debug, Default)]
pub struct Sizing {
    forced: Option<Size>,
    /// Width and height.
    output: [Option<u16>; 2],
    window: [Option<u16>; 2],
}

impl Sizing {
    pub fn new(forced: Option<Size>) -> Sizing {
        Sizing {
            forced,
            ..Sizing::default()
        }
    }

    fn wanted(&self) -> Size {
        let side =
            |axis: usize, default| self.output[axis].or(self.window[axis]).unwrap_or(default);
        self.forced.unwrap_or(Size {
            width: side(0, Size::default().width),
            height: side(1, Size::default().height),
        })
    }

    pub fn size(&self) -> Size {
        self.wanted().limited()
    }

    pub fn is_known(&self) -> bool {
        self.forced.is_some() || self.output.iter().chain(&self.window).any(Option::is_some)
    }

    pub fn apply(
        &mut self,
        option: TelnetOption,
        parameters: &Parameters,
        context: &mut Context<'_>,
    ) {
        match parameters {
            Parameters::Extent(extent) => {
                let axis = usize::from(option == TelnetOption::NAOP);
                if let (Some(wanted), Some(offered), false) =
                    (extent.size(), self.output[axis], extent.is_from_receiver())
                    && wanted > offered
                {
                    let (rule, unit) =
                        [(Rule::LineWidth, "columns"), (Rule::PageSize, "lines")][axis];
                    context.report(
                        rule,
                        format_args!("{option} asks for {wanted} {unit}, but the terminal has offered {offered}"),
                    );
                }
                self.output[axis] = extent.size().or(self.output[axis]);
            }
            // Zero means that the terminal does not know (RFC 1073).
            Parameters::WindowSize(window) => {
                self.window = [window.width, window.height].map(|side| (side > 0).then_some(side))
            }
            _ => return,
        }
        let (wanted, size) = (self.wanted(), self.size());
        if wanted != size {
            context.report(
                Rule::LimitReached,
                format_args!("a screen of {wanted} is past the limit, and is drawn as {size}"),
            );
        }
    }
}
