//! What the screen asks for: the prompt or the label at the cursor, and requests further up.

use super::grid::{LineGrid, RowView};
use super::legacy_pages::page_that_asks;
use super::line::Suspicion;
use super::prompt::{Prompt, PromptKind, Prompts, STARS, looks_like_prompt};
use crate::credentials::{demands_password, may_be_refusal};

/// A prompt still counts when fewer log lines than this have followed it.
const PROMPT_ROWS: usize = 4;
/// How many rows of a full screen, or of log lines, are searched for a request.
const SEARCHED_ROWS: usize = 30;
/// How much output is kept for a request in a code page that nobody has named.
const LEGACY_BYTES: usize = 256;
/// Blanks that part one field of a row from another.
const GAP: &str = "   ";
/// What a field is filled with, and what may close it.
const FIELD_SIGNS: [char; 6] = ['_', '.', '*', ']', '|', ' '];

/// What the rows above the cursor say of the next line.
#[derive(Default)]
pub struct RequestAbove {
    /// One for a login, which only log lines have followed.
    pub prompt: Option<Prompt>,
    /// The text of a shell's, likewise.
    pub shell_prompt: Option<String>,
    pub suspicion: Suspicion,
}

#[derive(Clone, Default)]
pub struct PromptFinder {
    pub prompts: Prompts,
    /// The latest that an entered line was typed at, unless that was a question.
    latest: Option<(PromptKind, String)>,
    /// The output since the latest line, from its first byte beyond ASCII on.
    legacy_bytes: Vec<u8>,
}

impl PromptFinder {
    pub fn new(prompts: Prompts) -> PromptFinder {
        PromptFinder {
            prompts,
            ..PromptFinder::default()
        }
    }

    pub fn note_output(&mut self, bytes: &[u8]) {
        if !self.legacy_bytes.is_empty() || !bytes.is_ascii() {
            let tail = |bytes: &[u8]| bytes.len().saturating_sub(LEGACY_BYTES);
            self.legacy_bytes.extend(&bytes[tail(bytes)..]);
            self.legacy_bytes.drain(..tail(&self.legacy_bytes));
        }
    }

    pub fn note_line(&mut self, prompt: Option<&Prompt>) {
        self.legacy_bytes.clear();
        if let Some(prompt) = prompt
            && matches!(prompt.kind, PromptKind::Shell | PromptKind::Other)
            && !self.is_latest(&prompt.text)
        {
            self.latest = Some((prompt.kind, prompt.text.clone()));
        }
    }

    pub fn has_latest(&self) -> bool {
        self.latest.is_some()
    }

    pub fn is_latest(&self, text: &str) -> bool {
        self.latest
            .as_ref()
            .is_some_and(|(_, latest)| latest == text)
    }

    /// The prompt for a line that would begin at the cursor.
    pub fn at_cursor(&self, grid: &LineGrid, view: &RowView) -> Option<Prompt> {
        let mut prompt = self
            .in_legacy_page()
            .or_else(|| self.before(view.before(), grid));
        if prompt
            .as_ref()
            .is_none_or(|prompt| prompt.kind == PromptKind::Other)
        {
            prompt = self.resumed(view.before(), grid).or(prompt);
        }
        if prompt.is_none() && grid.is_full_screen() {
            prompt = self.label_above(grid, view);
        }
        let mut prompt = prompt?;
        prompt.tail = view.after().trim_end().into();
        Some(prompt)
    }

    /// The prompt for a line that stands behind `lead`, which is a start of the cursor's line.
    pub fn before(&self, lead: &str, grid: &LineGrid) -> Option<Prompt> {
        // Stars behind a prompt are the answer so far.
        let lead = lead.trim_end_matches(STARS);
        let unused = grid.unused(lead);
        let text = if grid.is_full_screen() {
            last_label(unused)
        } else {
            unused.trim()
        };
        if text.is_empty() {
            return None;
        }
        let kind = match &self.latest {
            Some((PromptKind::Shell, latest)) if latest == text => Some(PromptKind::Shell),
            _ => self.prompts.kind_at_end(text),
        };
        let is_plain = kind.is_some() || self.is_latest(text) || looks_like_prompt(text);

        let mut prompt = Prompt::new(kind.unwrap_or(PromptKind::Other), text);
        prompt.lead = lead.trim_end().into();
        if !grid.is_full_screen() || matches!(prompt.kind, PromptKind::Shell | PromptKind::Key) {
            return Some(prompt);
        }
        // An editor's cursor may also stand behind a gap, but then mostly on more text.
        let is_set_off = lead.ends_with("  ")
            && text.contains(char::is_alphanumeric)
            && (!grid.emulator.is_alternate() || grid.has_room());
        let has_leaders = text.ends_with("..") || text.ends_with(". .");
        let opens_field = lead.trim_end().ends_with('[');
        if has_leaders {
            prompt.text = text.trim_end_matches(['.', ' ']).into();
        }
        if kind.is_none() && (is_set_off || has_leaders || opens_field) {
            let kind = self.prompts.kind_at_end(&format!("{}:", prompt.text));
            prompt.kind = kind
                .filter(|kind| kind.is_of_login())
                .unwrap_or(PromptKind::Question);
        }
        prompt.is_label = !self.is_latest(text);
        (is_plain || prompt.kind != PromptKind::Other).then_some(prompt)
    }

    /// A shell draws its line again after help, or when it gets the keyboard back.
    pub fn resumed(&self, lead: &str, grid: &LineGrid) -> Option<Prompt> {
        let (PromptKind::Shell, latest) = self.latest.as_ref()? else {
            return None;
        };
        let begun = grid.unused(lead).trim().strip_prefix(latest)?;
        let mut prompt = Prompt::new(PromptKind::Shell, latest);
        prompt.lead = lead.trim_end().strip_suffix(begun)?.into();
        Some(prompt)
    }

    /// A field in a row of its own, as in a dialog or on a small screen.
    fn label_above(&self, grid: &LineGrid, view: &RowView) -> Option<Prompt> {
        let above = grid.text_above()?;
        let is_bare = view.before().trim_matches(['[', ' ']).is_empty();
        let is_asked = above.text.ends_with([':', '?']) && !grid.emulator.is_alternate();
        let has_filling = view.after().starts_with("__");
        let is_field =
            (above.is_over_box && grid.is_in_input_box()) || (is_bare && (has_filling || is_asked));
        let text = last_label(&above.text);
        let asked = text.trim_end_matches([':', '.']).to_owned() + ":";
        let kind = self
            .prompts
            .kind_at_end(&asked)
            .filter(|kind| kind.is_of_login());
        let mut prompt = Prompt::new(kind.unwrap_or(PromptKind::Question), text);
        if is_bare {
            prompt.lead = view.before().trim_end().into();
        }
        prompt.is_label = true;
        is_field.then_some(prompt)
    }

    fn in_legacy_page(&self) -> Option<Prompt> {
        let mut rows = self
            .legacy_bytes
            .trim_ascii_end()
            .rsplit(|&byte| byte == b'\n');
        let row = rows.next()?;
        let text = page_that_asks(row)?.decode(row);
        let kind = self.prompts.kind_at_end(&text)?;
        (kind == PromptKind::Password).then(|| Prompt::new(kind, &text))
    }

    /// For a line that begins where the cursor's own line has no prompt for a login.
    pub fn request(&self, grid: &LineGrid, view: &RowView, expects_password: bool) -> RequestAbove {
        let own = grid.unused(view.before());
        let mut rows = grid.unused_rows().take(SEARCHED_ROWS);
        let is_mentioned = |row: &str| self.prompts.mentions_password(row);
        let is_asked = if grid.is_full_screen() {
            is_mentioned(own) || rows.any(|row| is_mentioned(&row))
        } else if own.trim().is_empty() {
            return self.above_log_lines(rows);
        } else {
            // Not by a row that has a value, as in "Default password: admin".
            let is_open = |row: &str| {
                expects_password
                    || self.prompts.kind_at_end(row).is_some()
                    || demands_password(&row.to_lowercase())
            };
            let mut near = rows.take(PROMPT_ROWS - 1);
            is_mentioned(own) || near.any(|row| is_mentioned(&row) && is_open(&row))
        };
        RequestAbove {
            prompt: None,
            shell_prompt: None,
            suspicion: if is_asked {
                Suspicion::Slight
            } else {
                Suspicion::None
            },
        }
    }

    fn above_log_lines(&self, rows: impl Iterator<Item = String>) -> RequestAbove {
        let mut request = RequestAbove::default();
        for (distance, row) in rows.enumerate() {
            if !self.prompts.may_be_in(&row) {
                continue;
            }
            match self.prompts.kind_at_end(&row) {
                Some(kind) if kind.is_of_login() && distance < PROMPT_ROWS => {
                    request.prompt = Some(Prompt::new(kind, &row));
                }
                Some(PromptKind::Password) => request.suspicion = Suspicion::Doubt,
                Some(PromptKind::User) => {}
                Some(PromptKind::Shell)
                    if distance < PROMPT_ROWS && !self.prompts.mentions_password(&row) =>
                {
                    request
                        .shell_prompt
                        .get_or_insert_with(|| row.trim().into());
                    continue;
                }
                _ if self.prompts.mentions_password(&row) => request.suspicion = Suspicion::Slight,
                _ => continue,
            }
            break;
        }
        request
    }
}

/// Whether the answer to the latest line, which was a password, reads as a refusal.
pub fn is_refused(grid: &LineGrid, view: &RowView) -> bool {
    let own = grid.unused(view.before()).to_owned();
    let rows = [own].into_iter().chain(grid.unused_rows());
    let mut near = rows.take(PROMPT_ROWS).map(|row| row.to_lowercase());
    near.any(|row| may_be_refusal(&row))
}

/// A row of a form may have other fields before the label, and the start of its own field behind.
fn last_label(row: &str) -> &str {
    let row = row.trim_end_matches(['[', ' ']);
    let last_word = row.rfind(char::is_alphanumeric).unwrap_or(0);
    let start = row[..last_word].rfind(GAP).unwrap_or(0);
    row[start..].trim_start_matches(FIELD_SIGNS)
}
