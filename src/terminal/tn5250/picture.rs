//! How the screen looks. Secrets are in the picture, and flagged for the redactor.

use super::screen::{Cell, Tn5250Screen};
use crate::screen::{self, Picture, PictureBuilder, Style, StyleFlags};
use crate::terminal::block::BlockScreen;
use crate::terminal::form_frames::FormScreen;
use crate::wire::tn5250::{Attribute, Color, SHIFT_IN, SHIFT_OUT};

impl Tn5250Screen {
    fn styled_characters(&self) -> Vec<(char, Style)> {
        let mut is_shifted_out = false;
        let styled = self.cells_with_attributes().map(|(cell, attribute)| {
            if cell.attribute().is_some() || matches!(cell.byte, SHIFT_OUT | SHIFT_IN) {
                is_shifted_out = cell.byte == SHIFT_OUT;
            }
            match self.shown(cell) {
                _ if cell.attribute().is_some() => (' ', Style::default()),
                ' ' => (' ', style_of(cell, attribute)),
                _ if is_shifted_out => (char::REPLACEMENT_CHARACTER, style_of(cell, attribute)),
                character => (character, style_of(cell, attribute)),
            }
        });
        let mut styled: Vec<_> = styled.collect();
        for field in self.table.fields.iter().filter(|field| field.takes_input()) {
            for (_, style) in &mut styled[field.cells()] {
                style.flags.insert(StyleFlags::INPUT);
            }
        }
        styled
    }
}

impl FormScreen for Tn5250Screen {
    fn picture(&self) -> Picture {
        let mut builder = PictureBuilder::new(self.size);
        for row in self.styled_characters().chunks(self.width()) {
            // The length of a hidden value must not show, so all of its field counts.
            let shows = |&(character, style): &(char, Style)| {
                character != ' '
                    || style.has(StyleFlags::INPUT | StyleFlags::HIDDEN)
                    || style.shows_on_blanks()
            };
            let length = row.iter().rposition(shows).map_or(0, |last| last + 1);
            for run in row[..length].chunk_by(|one, next| one.1 == next.1) {
                let (characters, style) = (run.iter().map(|&(character, _)| character), run[0].1);
                if !builder.try_push_ascii(characters.clone().map(u32::from), style) {
                    builder.push(characters, style);
                }
            }
            builder.end_row();
        }
        let mut picture = builder.finish(self.size.position(self.cursor));
        picture.fields = self.form_fields().collect();
        picture
    }

    fn cursor(&self) -> usize {
        self.cursor
    }

    fn is_blank(&self) -> bool {
        self.cells.iter().all(|&cell| self.shown(cell) == ' ')
    }

    fn looks_like(&self, framed: &Tn5250Screen) -> bool {
        let inputs = |screen: &Tn5250Screen| -> Vec<_> {
            let fields = screen.table.fields.iter();
            fields
                .map(|field| (field.cells(), field.takes_input()))
                .collect()
        };
        (self.cells.is_shared_with(&framed.cells) || *self.cells == *framed.cells)
            && self.first_attribute == framed.first_attribute
            && inputs(self) == inputs(framed)
    }

    fn prepare_copy(&mut self) {
        self.cells.share();
    }

    fn footprint(&self) -> usize {
        self.cells.footprint() + self.table.footprint()
    }
}

fn style_of(cell: Cell, attribute: Attribute) -> Style {
    let mut style = Style::default();
    style.flags.set(StyleFlags::TYPED, cell.is_typed);
    style.flags.set(StyleFlags::SECRET, cell.is_secret);
    if attribute.is_hidden() {
        style.flags.insert(StyleFlags::HIDDEN);
        return style;
    }
    let color = cell.look.color.unwrap_or(attribute.color());
    style.foreground = shared_color(color);
    style.flags.set(StyleFlags::BOLD, color == Color::WHITE);
    style.flags.set(StyleFlags::BLINK, attribute.is_blinking());
    style.flags.set(StyleFlags::INVERSE, attribute.is_reverse());
    style
        .flags
        .set(StyleFlags::UNDERLINE, attribute.is_underlined());
    style
}

/// As an index into xterm's colours. White is the viewer's own, to be legible on any ground.
fn shared_color(color: Color) -> screen::Color {
    screen::Color::Indexed(match color {
        Color::BLUE => 12,
        Color::GREEN => 2,
        Color::TURQUOISE => 6,
        Color::RED => 9,
        Color::PINK => 13,
        Color::YELLOW => 3,
        _ => return screen::Color::Default,
    })
}
