//! Keys edit the form locally, and Enter or a function key sends it.

use super::field_editor::{Caret, Edit, FieldEditor};
use super::transmission::Transmission;
use crate::base::{Position, Protection, Side};
use crate::event::Event;
use crate::form::FieldFlags;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::state::DetState;
use crate::terminal::det::text::{BELL, is_field_character};
use crate::terminal::interactive::{Key, Refusal, Setup};
use crate::wire::det::{Dialect, Facility, KeyMode, Op, Parameters};
use crate::wire::telnet::{Command, IAC, TelnetOption, TokenKind};

const CTRL_C: char = '\x03';
const CTRL_U: char = '\x15';

#[derive(Clone, Default)]
pub struct Keyboard {
    /// `None` while the cursor is the application's. Under RFC 1043 the application may update the
    /// form while the user types, and the user's cursor stays where it is.
    caret: Option<Caret>,
    inserts: bool,
    /// The cell of the cursor when the form was completed, until that is taken.
    pub(super) completed_at: Option<usize>,
}

impl Keyboard {
    pub fn inserts(&self) -> bool {
        self.inserts
    }

    /// The cell where the user sees the cursor.
    pub fn cursor(&self, screen: &DetScreen) -> usize {
        self.caret(screen).cell
    }

    fn caret(&self, screen: &DetScreen) -> Caret {
        let caret = self
            .caret
            .filter(|caret| caret.cell < screen.size().cells());
        caret.unwrap_or(Caret::at(screen.cursor))
    }

    /// Takes an event of the application's, after the screen has.
    pub fn follow(&mut self, event: &Event<'_>, state: &mut DetState) {
        let screen = &mut state.screen;
        if event
            .subcommand()
            .is_some_and(|subcommand| subcommand.op == Some(Op::FormatData))
        {
            screen.unmark(screen.slot_at(screen.cursor).field.cells());
        }
        if state.dialect != Dialect::Rfc1043 {
            self.caret.take_if(|caret| caret.cell != screen.cursor);
        } else if event.token.kind == TokenKind::Command(Command::GA) {
            self.caret = Some(Caret::at(screen.cursor));
        }
    }

    pub fn press(
        &mut self,
        key: Key,
        state: &mut DetState,
        setup: &Setup<'_>,
    ) -> Result<Vec<u8>, Refusal> {
        // Telnet's commands may be sent at any time (RFC 1043, section 5).
        if key == Key::Character(CTRL_C) {
            return Ok(vec![IAC, Command::IP.0]);
        }
        if state.is_out_of_turn(Side::Client) {
            return Err(Refusal::Locked);
        }
        state.review_protection();
        let caret = self.caret(&state.screen);
        match key {
            Key::Function(key) => self.function_key(key, state, setup),
            _ if is_full_duplex(state, setup) => unedited(key),
            Key::Enter => Ok(self.complete(None, state, setup)),
            Key::Select => select(caret.cell, state),
            Key::Character(' ')
                if !may_type_at(caret.cell, state) && select(caret.cell, state).is_ok() =>
            {
                select(caret.cell, state)
            }
            Key::Click(position) => self.click(position, state),
            Key::Insert => {
                self.inserts = !self.inserts;
                Ok(Vec::new())
            }
            _ => self.edit(key, state).map(|()| Vec::new()),
        }
    }

    /// A pasted character is only ever text.
    pub fn paste(
        &mut self,
        c: char,
        state: &mut DetState,
        setup: &Setup<'_>,
    ) -> Result<Vec<u8>, Refusal> {
        if c.is_control() {
            Err(Refusal::NotInCharacterSet)
        } else if c == ' ' && !may_type_at(self.cursor(&state.screen), state) {
            Err(Refusal::Protected)
        } else {
            self.press(Key::Character(c), state, setup)
        }
    }

    fn edit(&mut self, key: Key, state: &mut DetState) -> Result<(), Refusal> {
        let caret = self.caret(&state.screen);
        let edit = match key {
            Key::Character(CTRL_U) => Edit::Clear,
            Key::Character(c) if self.inserts => Edit::Insert(c),
            Key::Character(c) => Edit::Overwrite(c),
            Key::Backspace => Edit::Backspace,
            Key::Delete => Edit::Delete,
            Key::End => Edit::ToEnd,
            _ => {
                let cell = moved(key, caret, &state.screen)?;
                self.move_to(Caret::at(cell), state);
                return Ok(());
            }
        };
        if !may_type_at(caret.cell, state) {
            return Err(Refusal::Protected);
        }
        if let Edit::Insert(c) | Edit::Overwrite(c) = edit {
            check_character(c, caret.cell, state)?;
        }
        let caret = FieldEditor::open(caret, &mut state.screen).apply(edit)?;
        self.move_to(caret, state);
        Ok(())
    }

    fn move_to(&mut self, caret: Caret, state: &mut DetState) {
        self.caret = Some(caret);
        if state.dialect != Dialect::Rfc1043 {
            state.screen.cursor = caret.cell;
        }
    }

    fn click(&mut self, position: Position, state: &mut DetState) -> Result<Vec<u8>, Refusal> {
        if !state.screen.size().contains(position) {
            return Ok(Vec::new());
        }
        let cell = state.screen.size().index(position);
        let selection = select(cell, state);
        // Selecting what cannot be typed into leaves the cursor in its field.
        if selection.is_err() || may_type_at(cell, state) {
            self.move_to(Caret::at(cell), state);
        }
        Ok(selection.unwrap_or_default())
    }

    fn function_key(
        &mut self,
        key: u8,
        state: &DetState,
        setup: &Setup<'_>,
    ) -> Result<Vec<u8>, Refusal> {
        if !state.may_send_key(key) {
            Err(Refusal::KeyNotEnabled(key))
        } else if state.dialect == Dialect::Rfc1043 {
            Ok(self.complete(Some(key), state, setup))
        } else {
            Ok(Op::FunctionKey.to_wire(Parameters::Key(key), state.dialect))
        }
    }

    /// A key comes with the form only if it was enabled so (RFC 1043, section 5).
    fn complete(
        &mut self,
        function_key: Option<u8>,
        state: &DetState,
        setup: &Setup<'_>,
    ) -> Vec<u8> {
        let mut transmission = Transmission::new(state);
        if function_key.is_none_or(|key| state.key_mode(key) == Some(KeyMode::WithData)) {
            transmission.form(self.cursor(&state.screen));
        }
        if let Some(key) = function_key {
            transmission.subcommand(Op::FunctionKey, Parameters::Key(key));
        }
        self.completed_at = Some(self.cursor(&state.screen));
        self.caret = None;
        transmission.end(setup)
    }
}

/// Where a key that moves the cursor takes it. The arrows reach every cell.
fn moved(key: Key, caret: Caret, screen: &DetScreen) -> Result<usize, Refusal> {
    let cell = caret.cell;
    let total = screen.size().cells();
    let width = usize::from(screen.size().width);
    let slot = screen.slot_at(cell);
    let mut starts = screen.inputs().map(|input| input.field.start());
    Ok(match key {
        Key::Tab => starts
            .find(|&start| start > cell)
            .unwrap_or(screen.first_input()),
        Key::BackTab => {
            let (before, others): (Vec<_>, Vec<_>) =
                starts.partition(|&start| start < caret.place());
            before.last().or(others.last()).copied().unwrap_or(0)
        }
        Key::Home if screen.takes_input(slot) && caret.place() > slot.field.start() => {
            slot.field.start()
        }
        Key::Home => screen.first_input(),
        Key::Left => (caret.place() + total - 1) % total,
        Key::Right => (cell + 1) % total,
        Key::Up => (cell + total - width) % total,
        Key::Down => (cell + width) % total,
        _ => return Err(Refusal::NoMeaning),
    })
}

fn may_type_at(cell: usize, state: &DetState) -> bool {
    state.is_protection_suppressed() || state.screen.takes_input(state.screen.slot_at(cell))
}

/// Only RFC 1043 lists BEL, and the space for restricted fields.
fn check_character(c: char, cell: usize, state: &DetState) -> Result<(), Refusal> {
    let is_1043 = state.dialect == Dialect::Rfc1043;
    if !is_field_character(c) || (c == BELL && !is_1043) {
        return Err(Refusal::NotInCharacterSet);
    }
    let protection = state.screen.slot_at(cell).field.protection;
    let is_admitted = protection.admits(c) && (c != ' ' || is_1043);
    match protection {
        _ if is_admitted || state.is_protection_suppressed() => Ok(()),
        Protection::Alphabetic => Err(Refusal::NotAlphabetic),
        Protection::Numeric => Err(Refusal::NotNumeric),
        _ => Ok(()),
    }
}

/// RFC 732 has selectable fields too, but leaves the light pen to another option.
fn select(cell: usize, state: &DetState) -> Result<Vec<u8>, Refusal> {
    let dialect = state.dialect;
    let is_agreed =
        dialect == Dialect::Rfc1043 && state.agreement.has(Facility::FieldSelection, dialect);
    if !is_agreed || !state.screen.slot_at(cell).field.has(FieldFlags::SELECTABLE) {
        return Err(Refusal::NotSelectable);
    }
    let position = state.screen.size().position(cell);
    Ok(Op::SelectedField.to_wire(Parameters::Position(position), dialect))
}

fn is_full_duplex(state: &DetState, setup: &Setup<'_>) -> bool {
    state.dialect != Dialect::Rfc1043 && setup.options.get(TelnetOption::ECHO)[Side::Server].is_on()
}

/// In full duplex the application does the editing.
fn unedited(key: Key) -> Result<Vec<u8>, Refusal> {
    match key {
        Key::Character(c) if c.is_ascii() => Ok(vec![c as u8]),
        Key::Character(_) => Err(Refusal::NotInCharacterSet),
        Key::Enter => Ok(b"\r\n".into()),
        Key::Tab => Ok(b"\t".into()),
        Key::Backspace => Ok(b"\x08".into()),
        Key::Delete => Ok(b"\x7f".into()),
        _ => Err(Refusal::NoMeaning),
    }
}
