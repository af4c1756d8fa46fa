//! Takes an ordinary session's events, and has all but their secrets drawn.

use super::display::Display;
use super::keys::Keys;
use super::model::Model;
use crate::base::encoding::Encoding;
use crate::base::{Emulation, Side, Size, Time};
use crate::decode::{StatedSize, TelnetState, TerminalInput};
use crate::emulator::may_show_size;
use crate::line::{EchoMode, editor};
use crate::screen::{Cause, Picture, TerminalReport, TypedLine};
use crate::sink::Needs;
use crate::terminal::context::Context;
use crate::terminal::interactive::Interactive;
use crate::terminal::interface::{Takeover, Terminal};
use crate::wire::telnet::parameters::TerminalType;
use crate::wire::telnet::{Command, TelnetOption};
use crate::wire::transfer::{Transfer, Transfers};

#[derive(Clone)]
pub struct VtTerminal {
    stated: StatedSize,
    pub(super) model: Model,
    transfers: Transfers,
    keys: Keys,
    /// Made when there is first something to draw, and only if anyone wants it drawn.
    pub(super) display: Option<Box<Display>>,
}

impl VtTerminal {
    pub fn new(telnet: &TelnetState, emulation: Option<Emulation>) -> VtTerminal {
        VtTerminal {
            stated: telnet.size.stated(),
            model: Model::new(emulation),
            transfers: Transfers::default(),
            keys: Keys::default(),
            display: None,
        }
    }

    fn data(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        let needs = context.needs();
        if context.head.from == Side::Server {
            self.model.before_output(context);
        }
        // A form needs the keys that came before its terminal was recognised.
        if (!needs.draws() && !needs.reads_values()) || encoding.is_ebcdic() {
            return;
        }
        let bytes = &encoding.without_parity(bytes);
        let shows_size = || !self.stated.is_whole() && may_show_size(bytes);
        if self.display.is_none() && (needs.draws() || (needs.summary && shows_size())) {
            self.display(context);
        }
        match context.head.from {
            Side::Server => self.output(bytes, encoding, context),
            Side::Client => self.keys(bytes, encoding, context),
        }
    }

    fn display(&mut self, context: &Context<'_>) -> &mut Display {
        self.display.get_or_insert_with(|| {
            let mut display = Display::new(self.stated, context.redactor());
            display.emulate(self.model.emulation());
            Box::new(display)
        })
    }

    fn take_type(&mut self, body: &[u8], from: Side) {
        let before = self.model.emulation();
        if let Some(name) = TerminalType::stated(from, body) {
            self.model.take_type(name);
        }
        if let Some(display) = &mut self.display
            && self.model.emulation() != before
        {
            display.emulate(self.model.emulation());
        }
    }

    fn report_transfer(&mut self, transfer: &Transfer, context: &mut Context<'_>) {
        if let Some(display) = &mut self.display {
            display.before_remark("", context);
            context.add_remark(transfer.to_string());
        }
    }

    fn output(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        self.keys.note_output(bytes);
        if self.display.is_none() {
            return;
        }
        let shown = context.redactor().bytes(bytes, context.marked());
        let mut text = &self.transfers.text_of(Side::Server, &shown)[..];
        if let Some((transfer, end)) = self.transfers.take_ended() {
            self.draw(&text[..end], encoding, context);
            self.report_transfer(&transfer, context);
            text = &text[end..];
        }
        self.draw(text, encoding, context);
    }

    fn draw(&mut self, text: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        if let Some(display) = &mut self.display
            && text.iter().any(|&byte| byte != 0)
        {
            display.output(&encoding.decode(text), context);
        }
    }

    fn keys(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        let bytes = &self.transfers.text_of(Side::Client, bytes);
        if let Some((transfer, _)) = self.transfers.take_ended() {
            self.report_transfer(&transfer, context);
        }
        let mut rest = &bytes[..];
        while let Some(report) = TerminalReport::take(&mut rest) {
            if let Some(display) = &mut self.display {
                display.take_report(report, context);
            }
        }
        if rest.is_empty() {
            return;
        }
        let shown = self.keys.take(bytes, context.marked(), context.redactor());
        if let Some(display) = &mut self.display {
            let echo = EchoMode::of(context.telnet());
            display.keys(bytes, &encoding.decode(&shown), echo, context);
        }
    }

    fn command(&mut self, command: Command, context: &mut Context<'_>) {
        let key = match command {
            Command::EC => editor::BACKSPACE,
            Command::EL => editor::ERASE_LINE,
            Command::IP => return self.keys.note_interrupt(),
            _ => return,
        };
        if let Some(display) = &mut self.display
            && context.head.from == Side::Client
        {
            let key = key.to_string();
            display.keys(
                key.as_bytes(),
                &key,
                EchoMode::of(context.telnet()),
                context,
            );
        }
    }

    pub fn take_line(&mut self, line: &TypedLine, context: &mut Context<'_>) {
        // The prompt's row may go on with the answer, so it is not listed for this.
        if line.is_unechoed
            && let Some(display) = &mut self.display
            && let Some(entered) = context.redactor().line(context.head.session, line)
            && let Some(text) = entered.text
        {
            display.before_remark("", context);
            let typed = format!("{} {text}", entered.prompt);
            context.add_remark(format!("typed unseen: {}", typed.trim_start()));
        }
        // A password never was on the screen, so it is revealed as a remark after its prompt.
        let unseen = context.redactor().standalone(&line.unseen[..]);
        for text in unseen.unwrap_or_default() {
            if let Some(display) = &mut self.display {
                display.before_remark(&line.prompt, context);
            }
            context.add_remark(format!("typed unseen: {text}"));
        }
    }

    /// Makes way for another terminal, and keeps the screen for when that one is turned off.
    /// Returns the latest keys if they turn out to be the start of that terminal's first response.
    pub fn hand_over(&mut self, takeover: Takeover, context: &mut Context<'_>) -> Vec<u8> {
        let mut keys = Vec::new();
        if takeover == Takeover::Missed && context.head.from == Side::Client {
            keys = self.keys.take_unanswered();
        }
        let coverage = context.telnet().coverage;
        let lacks_beginning = !coverage.is_from_start() || !coverage.has_heard(Side::Server);
        if takeover == Takeover::Missed && lacks_beginning && context.frames().count() == 0 {
            // What was drawn so far were pieces of a form.
            self.display = None;
        }
        self.leave(Cause::Switch, context);
        keys
    }

    /// Follows the connection without drawing, while another terminal is live.
    #[inline(always)]
    pub fn keep_up(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        if let TerminalInput::Size = input {
            self.follow_size(&mut context.with_needs(Needs::default()));
        }
    }

    fn follow_size(&mut self, context: &mut Context<'_>) {
        self.stated = context.telnet().size.stated();
        if let Some(display) = &mut self.display {
            display.state_size(self.stated, context);
        }
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        if let Some(display) = &mut self.display {
            display.pack();
        }
    }
}

impl Terminal for VtTerminal {
    #[inline(always)]
    fn handle(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        match input {
            TerminalInput::Data(bytes, encoding) => self.data(bytes, encoding, context),
            TerminalInput::Command(command) => self.command(command, context),
            TerminalInput::Size => self.follow_size(context),
            TerminalInput::Gap => {
                if let Some(display) = &mut self.display {
                    display.before_remark("", context);
                }
                // Lost keys are on the screen all the same if the server echoes them.
                if context.head.from == Side::Server
                    || EchoMode::of(context.telnet()) != EchoMode::Remote
                {
                    context.frames().note_loss();
                }
            }
            TerminalInput::Subnegotiation(TelnetOption::TERMINAL_TYPE, body) => {
                self.take_type(body, context.head.from)
            }
            TerminalInput::Negotiation(_)
            | TerminalInput::Subnegotiation(..)
            | TerminalInput::Record(_) => {}
        }
    }

    fn pass_time(&mut self, now: Time, context: &mut Context<'_>) {
        if let Some(display) = &mut self.display {
            display.pass_time(now, context);
        }
    }

    fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        if cause == Cause::End
            && let Some(transfer) = self.transfers.finish()
        {
            self.report_transfer(&transfer, context);
        }
        if let Some(display) = &mut self.display {
            display.leave(cause, context);
        }
    }

    fn forget_screen(&mut self) {
        self.display = None;
    }

    fn picture(&mut self) -> Picture {
        match &mut self.display {
            Some(display) => display.picture(),
            None => Picture::blank(self.size()),
        }
    }

    fn size(&self) -> Size {
        match &self.display {
            Some(display) => display.size(),
            None => self.stated.or(Size::default()).limited(),
        }
    }

    fn as_interactive(&mut self) -> Option<&mut dyn Interactive> {
        Some(self)
    }

    fn footprint(&self) -> usize {
        self.display.as_deref().map_or(0, Display::footprint)
    }
}
