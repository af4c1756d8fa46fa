//! Drives the browser with keys and the mouse, and checks what it draws.

use std::path::Path;
use std::time::Duration;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{
    Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::app::{App, BrowserOptions};
use super::draw::draw;
use super::event_loop::handle;
use super::loader::Loader;
use super::position::SessionPosition;
use super::store::SharedStore;
use crate::base::limits;
use crate::session::SessionChoice;
use crate::settings::Settings;
use crate::source::{Merge, ReadOptions};

fn browser_of(bytes: Vec<u8>) -> App {
    browser_of_merge(Merge::of_bytes(bytes).unwrap())
}

fn browser_of_merge(merge: Merge) -> App {
    let store = SharedStore::new(Settings::default()).unwrap();
    Loader(store.clone()).load(merge, ReadOptions::default(), SessionChoice::default());
    let options = BrowserOptions {
        follows: false,
        reveal: false,
        has_color: true,
    };
    let mut app = App::new(store, options);
    app.tick(Duration::ZERO).unwrap();
    app
}

fn browser(sample: &str) -> App {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    browser_of(std::fs::read(samples.join(sample)).unwrap())
}

fn press(app: &mut App, keys: &str) {
    for key in keys.chars() {
        let code = match key {
            '\n' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            _ => KeyCode::Char(key),
        };
        handle(app, Event::Key(code.into())).unwrap();
        app.tick(Duration::ZERO).unwrap();
    }
    while app.search.is_some() {
        app.tick(Duration::ZERO).unwrap();
    }
}

fn drawn(app: &mut App, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| draw(app, frame)).unwrap();
    terminal.backend().to_string()
}

fn current_packet(app: &App) -> u64 {
    app.snapshot.current_event().unwrap().head.at.packet.number
}

#[test]
fn snapshots() {
    let mut app = browser("rfc1043-library.pcap");
    press(&mut app, "lll");
    insta::assert_snapshot!("form_at_80x24", drawn(&mut app, 80, 24));

    let mut app = browser("rfc1043-library.pcap");
    press(&mut app, "lll\t\t\t\t");
    insta::assert_snapshot!("field_in_a_wide_window", drawn(&mut app, 130, 28));

    let mut app = browser("rfc1043-faulty.pcap");
    press(&mut app, "e");
    insta::assert_snapshot!("finding", drawn(&mut app, 80, 24));

    let mut app = browser("rfc732-editing.pcap");
    press(&mut app, "?");
    insta::assert_snapshot!("help", drawn(&mut app, 80, 24));
}

#[test]
fn no_size_or_key_makes_it_panic() {
    let mut app = browser("rfc1043-library.pcap");
    for keys in ["", "z", "zm\t", "s", "\n?", " JJLL>>>", "GjF", "]]gkE"] {
        press(&mut app, keys);
        for (width, height) in [(1, 0), (1, 1), (5, 3), (20, 9), (300, 4), (3, 90)] {
            let rows = drawn(&mut app, width, height).lines().count();
            assert_eq!(rows, usize::from(height));
        }
    }
}

#[test]
fn the_cells_that_a_step_changed_are_marked() {
    let mut app = browser("rfc1043-library.pcap");
    press(&mut app, "l");
    let mut terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
    let frame = terminal.draw(|frame| draw(&mut app, frame)).unwrap();
    let marked: String = frame
        .buffer
        .content
        .iter()
        .filter(|cell| cell.bg != ratatui::style::Color::Reset)
        .map(|cell| cell.symbol())
        .collect();
    assert_eq!(marked, "north");
}

#[test]
fn secrets_show_only_after_r() {
    let mut app = browser("rfc1043-library.pcap");
    press(&mut app, "lk");
    assert!(!drawn(&mut app, 140, 40).contains("pl3ase"));
    press(&mut app, "r");
    assert_eq!(
        drawn(&mut app, 140, 40).matches("quiet-pl3ase").count(),
        4,
        "on the screen, in the timeline, and in the details as text and bytes"
    );
}

#[test]
fn a_jump_goes_by_the_file_and_the_number_in_it() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    let paths = ["rfc1043-library.pcap", "telnetd-login.pcap"].map(|name| samples.join(name));
    let mut app = browser_of_merge(Merge::of_files(&paths).unwrap());
    for (keys, session_index, packet) in [
        (":telnetd-login.pcap:4\n", 1, 4),
        (":6\n", 1, 6),
        (":samples/rfc1043-library.pcap:11\n", 0, 11),
        (":other.pcap:4\n", 0, 11),
    ] {
        press(&mut app, keys);
        let place = (app.session_index, current_packet(&app));
        assert_eq!(place, (session_index, packet), "{keys}");
    }
    assert!(
        drawn(&mut app, 120, 40).contains("No session has a packet in a file named other.pcap")
    );
}

#[test]
fn jumps_playing_and_the_mouse_move_through_the_session() {
    let mut app = browser("rfc1043-library.pcap");
    press(&mut app, ":11\n");
    assert_eq!(current_packet(&app), 11);
    press(&mut app, ":09:30:03\n");
    assert_eq!(current_packet(&app), 10);
    press(&mut app, " ");
    app.tick(Duration::from_secs(1)).unwrap();
    assert_eq!(current_packet(&app), 10);
    app.tick(Duration::from_millis(2010)).unwrap();
    assert_eq!(current_packet(&app), 11);
    press(&mut app, ":f3\n");
    drawn(&mut app, 80, 24);
    let click = MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: 20,
        row: 6,
        modifiers: KeyModifiers::NONE,
    };
    handle(&mut app, Event::Mouse(click)).unwrap();
    assert!(drawn(&mut app, 80, 24).contains("(18,4), 36 cells"));
}

/// Long enough for several restart points.
#[test]
fn every_frame_of_a_long_session_is_rebuilt_going_backwards() {
    let page = |n| {
        let text = format!("\x1b[H\x1b[2Jpage {n} {}", "x".repeat(1500));
        let event = serde_json::json!({"type": "data", "from": "server", "text": text});
        format!("{event}\n")
    };
    let mut app = browser_of((1..=200).map(page).collect::<String>().into());
    assert!(app.with_session(|session| session.blocks.len()) > 3);
    press(&mut app, "G");
    for n in (1..=200).rev() {
        let top_row = app.snapshot.picture.line(0);
        assert!(top_row.starts_with(&format!("page {n} ")), "frame {n}");
        press(&mut app, "h");
    }
    press(&mut app, "/page 177\n");
    assert_eq!(app.position, Some(SessionPosition::Frame(177)));
}

#[test]
fn a_3270_password_shows_at_no_step_until_it_is_revealed() {
    let mut app = browser("tn3270-orders.pcap");
    let mut walk = |keys: &str| {
        press(&mut app, keys);
        let mut all = String::new();
        for _ in 0..60 {
            all += &drawn(&mut app, 200, 60);
            press(&mut app, "j");
        }
        all
    };
    let masked = walk(":1\n");
    assert!(
        masked.contains("ENTER \"clerk1 **********\"")
            && masked.contains("Userid   ===>      clerk1")
    );
    // The second is "plum" in EBCDIC.
    assert!(!masked.contains("plum") && !masked.contains("97 93 a4 94"));
    assert!(walk(":1\nr").contains("Password ===>      plum-Tree7"));
}

#[test]
fn findings_past_the_limit_are_said_to_be_missing() {
    let mut app = browser("rfc1043-faulty.pcap");
    let kept = app.store.lock().sessions[0].findings.clone();
    for _ in kept.len()..limits::BROWSED_FINDINGS {
        app.store.lock().add_finding(&kept[0]);
    }
    assert!(!drawn(&mut app, 120, 30).contains("too many findings"));
    app.store.lock().add_finding(&kept[0]);
    assert!(drawn(&mut app, 120, 30).contains("too many findings"));
    press(&mut app, &"e".repeat(kept.len() + 1));
    assert!(drawn(&mut app, 120, 30).contains("`detscope check` lists them all"));
}

#[test]
fn the_list_of_sessions_has_the_users_and_can_be_filtered() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    let names = [
        "rfc1043-library.pcap",
        "tn3270-orders.pcap",
        "telnetd-login.pcap",
    ];
    let mut app = browser_of_merge(Merge::of_files(&names.map(|name| samples.join(name))).unwrap());
    press(&mut app, "s");
    let list = drawn(&mut app, 120, 30);
    assert!(
        list.contains("north ok") && list.contains("guest ok"),
        "{list}"
    );
    press(&mut app, "/ok gue\n");
    let list = drawn(&mut app, 120, 30);
    assert!(
        list.contains("1 of 3") && !list.contains("north ok"),
        "{list}"
    );
    press(&mut app, "\n[");
    assert_eq!(app.session_index, 2);
}
