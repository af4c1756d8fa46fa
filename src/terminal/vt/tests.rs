//! The quick ways to the screen draw what the general ones do.

use std::fmt;

use proptest::prelude::*;

use super::screen::VtScreen;
use super::watcher::{Loss, Watcher};
use crate::base::Time;
use crate::decode::StatedSize;
use crate::fuzz::seeded;
use crate::screen::Picture;
use crate::secrets::Redactor;

/// Keeps the rows that scroll away.
#[derive(Default)]
struct Scrollback(Vec<String>);

impl Watcher for Scrollback {
    fn wants_pictures(&self) -> bool {
        false
    }

    fn wants_lines(&self) -> bool {
        false
    }

    fn scrollback(&mut self) -> Option<&mut Vec<String>> {
        Some(&mut self.0)
    }

    fn losing(&mut self, _: Loss, _: Option<Picture>) {}
    fn line(&mut self, _: Time, _: &str) {}
    fn remark(&mut self, _: String) {}
    fn limit_reached(&mut self, _: fmt::Arguments<'_>) {}
}

fn small_screen() -> VtScreen {
    let stated = StatedSize {
        width: Some(20),
        height: Some(4),
    };
    VtScreen::new(stated, Redactor::Masking)
}

fn piece() -> impl Strategy<Value = String> {
    prop_oneof![
        4 => "[a-c ]{1,12}",
        1 => "(é|日|\u{301})",
        3 => "(\r\n|\r|\n|\t|\x08)",
        3 => "\x1b\\[(0|1|4|7|8|34|44|01;34|38;5;9|;|99999)?m",
        2 => "\x1b\\[[0-2]?[KJXPb@CDA]",
        1 => "\x1b\\[(4h|4l|1\"q|0\"q|\\?K|2;9H|(1;){28,32}7m)",
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn rows_of_text_are_as_rows_of_cells(pieces in prop::collection::vec(piece(), 1..40)) {
        let (mut quick, mut quick_rows) = (small_screen(), Scrollback::default());
        let (mut general, mut general_rows) = (small_screen(), Scrollback::default());
        for piece in &pieces {
            quick.write(piece, Time::default(), &mut quick_rows);
            // A sequence in parts goes by the parser's table, and a packed row comes back as cells.
            for character in piece.chars() {
                general.write(&character.to_string(), Time::default(), &mut general_rows);
                general.pack();
            }
            prop_assert_eq!(quick.picture(), general.picture());
            prop_assert_eq!(quick.character_before_cursor(), general.character_before_cursor());
        }
        prop_assert_eq!(quick_rows.0, general_rows.0);
    }
}
