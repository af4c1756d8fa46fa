//! How the screen looks. Secrets are in the picture, and flagged for the redactor.

use super::screen::{BufferField, Cell, Look, Tn3270Screen, leading_nulls, words};
use crate::screen::{self, Picture, PictureBuilder, Style, StyleFlags};
use crate::terminal::form_frames::FormScreen;
use crate::wire::tn3270::{Character, CharacterSet, Color, FieldAttribute, Highlight};

/// A longer field is a page to type anywhere on, and is not marked as a place for input.
const MARKED_INPUT_ROWS: usize = 2;

impl FormScreen for Tn3270Screen {
    fn picture(&self) -> Picture {
        let fields = self.fields();
        let mut builder = PictureBuilder::new(self.size);
        let mut painter = Painter::new(self, &fields);
        for cells in self.cells.chunks(self.size.width.into()) {
            painter.paint_row(cells, &mut builder);
        }
        let mut picture = builder.finish(self.size.position(self.cursor));
        let with_cells = fields.iter().filter(|field| field.length > 0);
        picture.fields.reserve_exact(fields.len());
        picture
            .fields
            .extend(with_cells.map(|&field| field.shared()));
        picture
    }

    fn cursor(&self) -> usize {
        self.cursor
    }

    fn is_blank(&self) -> bool {
        self.used_cells().all(|(_, cell)| self.shown(cell) == ' ')
    }

    fn looks_like(&self, framed: &Tn3270Screen) -> bool {
        self.size == framed.size
            && (self.cells.is_shared_with(&framed.cells)
                || words(&self.cells) == words(&framed.cells))
    }

    fn prepare_copy(&mut self) {
        self.cells.share();
    }

    fn footprint(&self) -> usize {
        self.cell_footprint()
    }
}

/// The length of a hidden value must not show, so all of its field counts.
fn shows_on_blanks(style: Style) -> bool {
    style.has(StyleFlags::INPUT | StyleFlags::HIDDEN) || style.shows_on_blanks()
}

/// Cells of one row that are alike.
struct CellRun {
    columns: usize,
    style: Style,
    /// `None` for nulls, and for an attribute.
    first_character: Option<usize>,
}

/// Goes through the cells in order.
struct Painter<'a> {
    screen: &'a Tn3270Screen,
    /// Those that have not been entered yet.
    fields: &'a [BufferField],
    /// TSO's line mode protects nothing, and a line under all of its text would only be noise.
    is_form: bool,
    field: BufferField,
    /// Of a character in that field that has no attributes of its own.
    style: Style,
    is_shifted_out: bool,
    code_page: &'static [char; 256],
    /// Of the row at hand.
    runs: Vec<CellRun>,
    /// Those of its runs, one after another.
    characters: Vec<char>,
}

impl<'a> Painter<'a> {
    fn new(screen: &'a Tn3270Screen, fields: &'a [BufferField]) -> Painter<'a> {
        let mut painter = Painter {
            screen,
            fields,
            is_form: fields.iter().any(|field| field.attribute.is_protected()),
            field: BufferField::default(),
            style: Style::default(),
            is_shifted_out: false,
            code_page: screen.code_page.characters(),
            characters: Vec::with_capacity(screen.size.width.into()),
            runs: Vec::with_capacity(16),
        };
        let starts_screen = fields.first().filter(|field| field.start == 0);
        if starts_screen.is_some() {
            painter.fields = &fields[1..];
        }
        painter.enter(starts_screen.or(fields.last()).copied().unwrap_or_default());
        painter
    }

    fn enter(&mut self, field: BufferField) {
        self.field = field;
        self.style = self.style_of(field.look);
        self.is_shifted_out = false;
    }

    fn paint_row(&mut self, mut cells: &[Cell], builder: &mut PictureBuilder) {
        self.characters.clear();
        self.runs.clear();
        while !cells.is_empty() {
            let run = self.paint_run(cells);
            cells = &cells[run.columns..];
            self.runs.push(run);
        }
        self.trim_row();
        for run in &self.runs {
            let Some(first) = run.first_character else {
                builder.push_blanks(run.columns, run.style);
                continue;
            };
            let characters = self.characters[first..first + run.columns].iter().copied();
            if !builder.try_push_ascii(characters.clone().map(u32::from), run.style) {
                builder.push(characters, run.style);
            }
        }
        builder.end_row();
    }

    /// Drops the blanks at the end that do not show.
    fn trim_row(&mut self) {
        while let Some(run) = self.runs.last_mut()
            && !shows_on_blanks(run.style)
        {
            if let Some(first) = run.first_character
                && let Some(last) = self.characters[first..first + run.columns]
                    .iter()
                    .rposition(|&c| c != ' ')
            {
                run.columns = last + 1;
                return;
            }
            self.runs.pop();
        }
    }

    /// Takes as many of the cells as are alike.
    fn paint_run(&mut self, cells: &[Cell]) -> CellRun {
        let blanks = |columns, style| CellRun {
            columns,
            style,
            first_character: None,
        };
        let first = cells[0];
        if first.is_null() {
            return blanks(leading_nulls(cells), self.style);
        }
        if first.attribute().is_some() {
            if let Some(&field) = self.fields.split_off_first() {
                self.enter(field);
            }
            return blanks(1, Style::default());
        }
        let mut look = self.field.look;
        let mut style = self.style;
        if first.look != Look::default() {
            look = first.look.within(look);
            style = self.style_of(look);
        }
        style.flags.set(StyleFlags::TYPED, first.is_typed);
        style.flags.set(StyleFlags::SECRET, first.is_secret);
        let first_character = Some(self.characters.len());
        let mut columns = cells
            .iter()
            .take_while(|cell| cell.is_text_like(first))
            .count();
        if columns > 0 && look.set == CharacterSet::DEFAULT && !self.is_shifted_out {
            let page = self.code_page;
            self.characters
                .extend(cells[..columns].iter().map(|cell| cell.shown(page)));
        } else {
            columns = columns.max(1);
            for character in cells[..columns].iter().filter_map(|cell| cell.character()) {
                let shown = self.shown(character, look.set);
                self.characters.push(shown);
            }
        }
        CellRun {
            columns,
            style,
            first_character,
        }
    }

    fn shown(&mut self, character: Character, set: CharacterSet) -> char {
        let page = self.code_page;
        let Character::Plain(byte) = character else {
            return character.shown(page);
        };
        if matches!(byte, Character::SHIFT_OUT | Character::SHIFT_IN) {
            self.is_shifted_out = byte == Character::SHIFT_OUT;
        }
        match (character.shown(page), set) {
            (' ', _) => ' ',
            (_, CharacterSet::APL) => Character::Graphic(byte).shown(page),
            (c, CharacterSet::DEFAULT) if !self.is_shifted_out => c,
            _ => char::REPLACEMENT_CHARACTER,
        }
    }

    fn style_of(&self, look: Look) -> Style {
        let attribute = self.field.attribute;
        let longest_marked = MARKED_INPUT_ROWS * usize::from(self.screen.size.width);
        let is_marked =
            self.is_form && self.field.takes_input() && self.field.length <= longest_marked;
        let mut style = Style::default();
        style.flags.set(StyleFlags::INPUT, is_marked);
        if attribute.is_hidden() {
            style.flags.set(StyleFlags::HIDDEN, true);
            return style;
        }
        style.foreground = shared_color(match look.foreground {
            Color::DEFAULT => base_color(attribute),
            color => color,
        });
        if !matches!(look.background, Color::DEFAULT | Color::NEUTRAL_BLACK) {
            style.background = shared_color(look.background);
        }
        style.flags.set(
            StyleFlags::BOLD,
            attribute.is_intensified() || look.highlight == Highlight::INTENSIFY,
        );
        style
            .flags
            .set(StyleFlags::BLINK, look.highlight == Highlight::BLINK);
        style
            .flags
            .set(StyleFlags::INVERSE, look.highlight == Highlight::REVERSE);
        style.flags.set(
            StyleFlags::UNDERLINE,
            look.highlight == Highlight::UNDERSCORE,
        );
        style
    }
}

/// What a 3279 shows where the host names no colour.
fn base_color(attribute: FieldAttribute) -> Color {
    match (attribute.is_protected(), attribute.is_intensified()) {
        (false, false) => Color::GREEN,
        (false, true) => Color::RED,
        (true, false) => Color::BLUE,
        (true, true) => Color::NEUTRAL_WHITE,
    }
}

/// As an index into xterm's colours. Neutral white is the viewer's own, to be legible on any
/// ground.
fn shared_color(color: Color) -> screen::Color {
    const INDICES: [u8; 16] = [0, 12, 9, 13, 2, 6, 3, 7, 0, 4, 208, 93, 120, 123, 245, 15];
    match color.0.checked_sub(Color::NEUTRAL_BLACK.0) {
        Some(index) if color != Color::NEUTRAL_WHITE => {
            screen::Color::Indexed(INDICES[usize::from(index)])
        }
        _ => screen::Color::Default,
    }
}
