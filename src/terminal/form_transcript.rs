//! Lists the host's text on forms, for the transcript.

use crate::screen::{Cause, Picture, StyleFlags};
use crate::terminal::context::Context;

/// A row is listed when it appears. One that stays, moves or is drawn again is not.
#[derive(Clone, Default)]
pub struct FormTranscript {
    /// What the host had written in each row of the latest screen.
    shown: Vec<String>,
}

impl FormTranscript {
    pub fn follow(&mut self, mut picture: Picture, cause: Cause, context: &mut Context<'_>) {
        // What was typed has a line of its own, with the form's key.
        let is_typed_in = |y| {
            cause.is_input()
                && picture
                    .styles(y)
                    .any(|(_, style)| style.has(StyleFlags::TYPED))
        };
        let typed_rows: Vec<_> = (0..picture.size.height)
            .filter(|&y| is_typed_in(y))
            .collect();
        context.redactor().picture(&mut picture);
        let (time, _) = context.frames().latest_change();
        let mut earlier = std::mem::take(&mut self.shown);
        for y in 0..picture.size.height {
            let text = host_words(&picture, y);
            if text.is_empty() {
                continue;
            }
            if let Some(index) = earlier.iter().position(|row| *row == text) {
                earlier.swap_remove(index);
            } else if !typed_rows.contains(&y) {
                context.add_line(time, picture.line(y));
            }
            self.shown.push(text);
        }
    }

    pub fn footprint(&self) -> usize {
        self.shown.iter().map(String::capacity).sum()
    }
}

fn host_words(picture: &Picture, y: u16) -> String {
    let spans = picture.spans(y);
    let by_host = spans.filter(|span| !span.style.has(StyleFlags::TYPED));
    let words: Vec<_> = by_host
        .flat_map(|span| span.text.split_whitespace())
        .collect();
    words.join(" ")
}
