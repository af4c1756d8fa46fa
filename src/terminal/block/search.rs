//! Finds the secret bytes of a record, by the cells that they went into. The marker cannot, as text
//! and orders are mixed in a record.

use std::ops::Range;

use super::record_secrets::RecordSecrets;
use super::screen::{BlockScreen, Placed};
use crate::base::SecretKind;
use crate::form::{Field, Sheet, is_filling};
use crate::secrets::SecretStore;
use crate::terminal::context::Context;

/// Why each cell of a screen is secret. It stays empty while none is.
#[derive(Default)]
struct SecretCells(Vec<Option<SecretKind>>);

impl SecretCells {
    fn add(&mut self, cell: usize, kind: SecretKind) {
        if self.0.len() <= cell {
            self.0.resize(cell + 1, None);
        }
        self.0[cell] = Some(kind);
    }

    fn get(&self, cell: usize) -> Option<SecretKind> {
        *self.0.get(cell)?
    }
}

impl RecordSecrets<'_> {
    /// Takes text that has been put on the screen. Makes cells secret too, by their labels and by
    /// what their rows say.
    pub fn find_in_placed(
        &mut self,
        placed: &[Placed],
        screen: &mut impl BlockScreen,
        context: &Context<'_>,
    ) {
        if !context.needs().depends_on_secrets() {
            return;
        }
        let fields: Vec<Field> = screen.form_fields().collect();
        let mut secret = self.search_text(placed, screen, context.secrets());
        hide_labelled_fields(screen, &fields, context.secrets(), &mut secret);
        for cell in screen.hidden_cells(&fields) {
            secret.add(cell, SecretKind::HiddenField);
        }
        self.mark_placed(placed, &secret, screen);
    }

    /// As `find_in_placed`, for values, which have been judged by their fields already.
    pub(super) fn find_in_typed(
        &mut self,
        placed: &[Placed],
        screen: &mut impl BlockScreen,
        context: &Context<'_>,
    ) {
        if context.needs().depends_on_secrets() {
            let secret = self.search_text(placed, screen, context.secrets());
            self.mark_placed(placed, &secret, screen);
        }
    }

    fn search_text(
        &self,
        placed: &[Placed],
        screen: &mut impl BlockScreen,
        store: &SecretStore,
    ) -> SecretCells {
        self.add_cues(placed, screen);
        let mut secret = SecretCells::default();
        if !store.is_idle() || screen.cues().may_have_credential() {
            search_rows(screen, store, &mut secret);
        }
        secret
    }

    /// A byte is secret if its cell is, and the other way round.
    fn mark_placed(
        &mut self,
        placed: &[Placed],
        secret: &SecretCells,
        screen: &mut impl BlockScreen,
    ) {
        if secret.0.is_empty() && self.is_empty() {
            return;
        }
        let is_marked = self.flags();
        let total = screen.size().cells();
        for Placed { bytes, cell } in placed {
            for (index, offset) in bytes.clone().enumerate() {
                let cell = (cell + index) % total;
                if is_marked[offset] {
                    screen.make_secret(cell);
                }
                if let Some(kind) = secret.get(cell) {
                    self.add(offset..offset + 1, kind);
                }
            }
        }
    }

    fn add_cues(&self, placed: &[Placed], screen: &mut impl BlockScreen) {
        let characters = self.record().code_page.characters();
        let cues = screen.cues();
        for (index, Placed { bytes, cell }) in placed.iter().enumerate() {
            let text = self.record().bytes[bytes.clone()].iter();
            cues.add_characters(text.map(|&byte| characters[usize::from(byte)]));
            let is_continued = placed
                .get(index + 1)
                .is_some_and(|next| next.cell == cell + bytes.len());
            if !is_continued {
                cues.add(b" ");
            }
        }
    }
}

/// Makes secret the cells in which the store finds something.
fn search_rows(screen: &mut impl BlockScreen, store: &SecretStore, secret: &mut SecretCells) {
    let width = usize::from(screen.size().width);
    let row_starts = (0..screen.size().cells()).step_by(width);
    let text_from = |start: usize| {
        (start..start + width)
            .map(|cell| screen.character(cell))
            .collect()
    };
    let rows: Vec<String> = row_starts.map(text_from).collect();
    for (y, parts) in store.find_in_rows(&rows).into_iter().enumerate() {
        for (bytes, kind) in parts {
            for x in characters_in(&rows[y], bytes) {
                screen.make_secret(y * width + x);
                secret.add(y * width + x, kind);
            }
        }
    }
}

/// Makes secret what stands in the visible input fields that are labelled as passwords.
fn hide_labelled_fields(
    screen: &mut impl BlockScreen,
    fields: &[Field],
    store: &SecretStore,
    secret: &mut SecretCells,
) {
    for field in fields.iter().filter(|field| field.takes_input()) {
        let is_empty = screen
            .cells_of(field)
            .all(|cell| screen.is_null(cell) || is_filling(screen.character(cell)));
        let sheet = Sheet {
            cells: &*screen,
            fields,
        };
        if is_empty || !sheet.takes_secret(field, store.prompts()) {
            continue;
        }
        for cell in screen.cells_of(field) {
            if !screen.is_null(cell) {
                screen.make_secret(cell);
                secret.add(cell, SecretKind::Password);
            }
        }
    }
}

/// Which characters of the text these bytes of it are.
pub fn characters_in(text: &str, bytes: Range<usize>) -> Range<usize> {
    let first = text[..bytes.start].chars().count();
    first..first + text[bytes].chars().count()
}
