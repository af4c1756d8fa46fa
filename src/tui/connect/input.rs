//! The user's keys and clicks: for the session, or for the menu.

use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};

use super::state::{ConnectState, Overlay};
use crate::base::{Position, Size};
use crate::client::Client;
use crate::terminal::{Key, Refusal};
use crate::wire::telnet::Command;

const PAGE_LINES: isize = 10;
const ESCAPE: char = '\x1b';
/// Ctrl-]
const MENU: char = '\x1d';
/// With Shift, the twelve function keys are the next twelve.
const SHIFTED_FUNCTION_KEYS: u8 = 12;

pub fn handle(event: Event, state: &mut ConnectState, client: &mut Client) {
    let result = match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => {
            state.notice = None;
            state.has_typed = true;
            press(key, state, client)
        }
        Event::Paste(text) if state.overlay == Overlay::None => {
            state.notice = None;
            client.paste(&text)
        }
        Event::Mouse(mouse)
            if mouse.kind == MouseEventKind::Down(MouseButton::Left)
                && state.overlay == Overlay::None =>
        {
            state.notice = None;
            let position = Position {
                x: mouse.column.saturating_add(state.origin.x),
                y: mouse.row.saturating_add(state.origin.y),
            };
            send(Key::Click(position), state, client)
        }
        Event::Resize(width, height) if width > 0 && height > 0 => {
            client.resize(Size { width, height });
            Ok(())
        }
        _ => Ok(()),
    };
    if let Err(refusal) = result {
        state.notice = Some(refusal.to_string());
    }
}

fn press(event: KeyEvent, state: &mut ConnectState, client: &mut Client) -> Result<(), Refusal> {
    let Some(key) = key_of(event) else {
        return Ok(());
    };
    match std::mem::take(&mut state.overlay) {
        Overlay::Menu => return choose(key, state, client),
        Overlay::KeyNumber(digits) => return enter_number(digits, key, state, client),
        overlay @ (Overlay::Help | Overlay::Messages) => {
            scroll(overlay, key, state);
            return Ok(());
        }
        Overlay::None => {}
    }
    let has_form = client.has_form();
    match key {
        Key::Character(MENU) => state.overlay = Overlay::Menu,
        Key::Character(ESCAPE) if has_form => state.shows_message = false,
        Key::Character('\0') if has_form => return send(Key::Select, state, client),
        Key::Character('\x08') if has_form => return send(Key::Backspace, state, client),
        _ => {
            // Alt and a key is also how Esc comes when the next key follows it closely.
            if event.modifiers.contains(KeyModifiers::ALT) && !has_form {
                client.press(Key::Character(ESCAPE))?;
            }
            return send(key, state, client);
        }
    }
    Ok(())
}

/// Any other key closes the overlay.
fn scroll(overlay: Overlay, key: Key, state: &mut ConnectState) {
    let lines = match key {
        Key::Up => 1,
        Key::Down => -1,
        Key::PageUp => PAGE_LINES,
        Key::PageDown => -PAGE_LINES,
        _ => {
            state.scrolled_back = 0;
            return;
        }
    };
    state.scrolled_back = state.scrolled_back.saturating_add_signed(lines);
    state.overlay = overlay;
}

fn send(key: Key, state: &mut ConnectState, client: &mut Client) -> Result<(), Refusal> {
    client.press(key)?;
    if matches!(key, Key::Enter | Key::Function(_)) {
        state.shows_message = false;
    }
    Ok(())
}

fn choose(key: Key, state: &mut ConnectState, client: &mut Client) -> Result<(), Refusal> {
    let Key::Character(letter) = key else {
        return Ok(());
    };
    let mut send_command = |command: Command| {
        client.command(command);
        state.notice = Some(format!("{command} sent"));
    };
    match letter.to_ascii_lowercase() {
        'i' => send_command(Command::IP),
        'o' => send_command(Command::AO),
        'b' => send_command(Command::BRK),
        'a' => send_command(Command::AYT),
        'f' => state.overlay = Overlay::KeyNumber(String::new()),
        's' => return send(Key::Select, state, client),
        'm' => state.overlay = Overlay::Messages,
        'h' | '?' => state.overlay = Overlay::Help,
        'q' => state.should_quit = true,
        MENU => return send(key, state, client),
        _ => {}
    }
    Ok(())
}

fn enter_number(
    mut digits: String,
    key: Key,
    state: &mut ConnectState,
    client: &mut Client,
) -> Result<(), Refusal> {
    match key {
        Key::Character(ESCAPE) => return Ok(()),
        Key::Enter => {
            return digits
                .parse()
                .map_or(Ok(()), |number| send(Key::Function(number), state, client));
        }
        Key::Backspace => {
            digits.pop();
        }
        Key::Character(c) if c.is_ascii_digit() && format!("{digits}{c}").parse::<u8>().is_ok() => {
            digits.push(c)
        }
        _ => {}
    }
    state.overlay = Overlay::KeyNumber(digits);
    Ok(())
}

fn key_of(event: KeyEvent) -> Option<Key> {
    Some(match event.code {
        KeyCode::Char(c) if event.modifiers.contains(KeyModifiers::CONTROL) => {
            Key::Character(control(c)?)
        }
        KeyCode::Char(c) => Key::Character(c),
        KeyCode::Esc => Key::Character(ESCAPE),
        KeyCode::F(number) if event.modifiers.contains(KeyModifiers::SHIFT) => {
            Key::Function(number.saturating_add(SHIFTED_FUNCTION_KEYS))
        }
        KeyCode::F(number) => Key::Function(number),
        KeyCode::Enter => Key::Enter,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::Insert => Key::Insert,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        _ => return None,
    })
}

/// The character that Ctrl makes of a key. crossterm names the four after ESC by the digits 4 to 7.
fn control(c: char) -> Option<char> {
    match c {
        ' ' => Some('\0'),
        '4'..='7' => Some(char::from(c as u8 - b'4' + 0x1c)),
        '@'..='_' | 'a'..='z' => Some(char::from(c as u8 & 0x1f)),
        _ => None,
    }
}
