//! Follows what the host asks for, and the images that it keeps for the terminal.

use std::collections::VecDeque;

use std::sync::Arc;

use super::codes::Aid;
use super::command::{Command, Commands, code_at};
use super::header::{Header, Opcode};
use super::message::{Body, Message};
use super::setting::{Request, Setting};
use crate::base::{Side, limits};
use crate::wire::RecordCursor;

/// A terminal answers each request at once, so a host has no reason to have more under way.
const AWAITED_REQUESTS: usize = 16;

#[derive(Clone)]
struct Save {
    number: u64,
    /// `None` until the terminal has sent it.
    image: Option<Arc<[u8]>>,
    is_restored: bool,
}

#[derive(Clone, Default)]
pub struct Exchange {
    awaited: VecDeque<Request>,
    /// The latest is the last.
    saves: VecDeque<Save>,
    save_count: u64,
}

impl Exchange {
    /// Takes each record of either side, from its start.
    pub fn follow(&mut self, record: &[u8], from: Side) -> Setting {
        let mut setting = Setting::default();
        let Message { header, body } = Message::parse(record, from, &setting);
        match (header, body) {
            (Some(header), Body::Commands(commands)) => {
                self.follow_host(header, commands, &mut setting)
            }
            (Some(header), body) if from == Side::Client => {
                setting.answers = self.answered_by(header, body);
                if let Body::Image(image) = Message::parse(record, from, &setting).body {
                    self.keep(image.bytes);
                }
            }
            _ => {}
        }
        setting
    }

    /// Bytes of either side are missing.
    pub fn note_gap(&mut self) {
        self.awaited.clear();
    }

    /// Frees memory. No earlier save can be restored any more.
    pub fn forget_images(&mut self) {
        self.saves = VecDeque::new();
    }

    fn follow_host(&mut self, header: Header, mut commands: Commands<'_>, setting: &mut Setting) {
        let all = commands.data;
        let first_restore = commands.clone().find_map(|command| match command {
            Command::Restore(image) => Some(image),
            _ => None,
        });
        // Some terminals put no RESTORE SCREEN before their image.
        let is_bare_image = self.matching(all.bytes).is_some()
            || (header.opcode == Opcode::RESTORE_SCREEN && first_restore.is_none());
        if let Some(rest) = Some(all).filter(|_| is_bare_image).or(first_restore) {
            self.restore(rest, setting);
        }
        commands.image.clone_from(&setting.image);
        for request in commands.filter_map(Request::of) {
            setting.has_request = true;
            if self.awaited.len() < AWAITED_REQUESTS {
                self.awaited.push_back(request);
            }
            if request == Request::Save && setting.saves.is_none() {
                setting.saves = Some(self.begin_save());
            }
        }
    }

    fn begin_save(&mut self) -> u64 {
        let number = self.save_count;
        self.save_count += 1;
        if self.saves.len() == limits::SAVED_SCREENS {
            let oldest_restored = self.saves.iter().position(|save| save.is_restored);
            self.saves.remove(oldest_restored.unwrap_or(0));
        }
        self.saves.push_back(Save {
            number,
            image: None,
            is_restored: false,
        });
        number
    }

    fn keep(&mut self, image: &[u8]) {
        if let Some(save) = self.saves.back_mut() {
            save.image.get_or_insert_with(|| image.into());
        }
    }

    /// The index of the innermost save that passes the test. Images may be alike,
    /// so one that has not been restored yet comes first.
    fn innermost(&self, test: impl Fn(&Save) -> bool) -> Option<usize> {
        let passing = self.saves.iter().enumerate().filter(|(_, save)| test(save));
        let best = passing.max_by_key(|(_, save)| !save.is_restored);
        best.map(|(index, _)| index)
    }

    /// The index of the save whose image the bytes begin with. Only commands may follow that.
    fn matching(&self, bytes: &[u8]) -> Option<usize> {
        self.innermost(|save| {
            let rest = save
                .image
                .as_deref()
                .and_then(|image| bytes.strip_prefix(image));
            rest.is_some_and(|rest| rest.is_empty() || code_at(rest).is_some())
        })
    }

    /// `rest` is the record from where an image begins.
    fn restore(&mut self, rest: RecordCursor<'_>, setting: &mut Setting) {
        let missed = || self.innermost(|save| save.image.is_none() && !save.is_restored);
        let mut length = rest.bytes.len();
        if let Some(index) = self.matching(rest.bytes).or_else(missed) {
            let save = &mut self.saves[index];
            save.is_restored = true;
            setting.restores = Some(save.number);
            length = save.image.as_ref().map_or(length, |image| image.len());
        }
        setting.image = Some(rest.offset..rest.offset + length);
    }

    /// A key may have crossed the request, and is then no answer to it.
    fn answered_by(&mut self, header: Header, body: Body<'_>) -> Option<Request> {
        let has_image_opcode =
            matches!(header.opcode, Opcode::SAVE_SCREEN | Opcode::RESTORE_SCREEN);
        let is_answer = |request: &Request| match (request, &body) {
            (_, Body::Empty | Body::Key(..) | Body::Print(_)) => false,
            (_, Body::Rejection(_)) | (Request::Query, Body::Structured(_)) => true,
            (Request::Fields(_), Body::Input(input)) => input.aid == Aid::NONE,
            (Request::Query | Request::Fields(_), _) => false,
            (_, Body::Input(input)) => {
                has_image_opcode || input.aid == Aid::NONE || !input.is_addressed()
            }
            (_, Body::Structured(structures)) => {
                !structures.clone().any(|structure| structure.is_query())
            }
            _ => true,
        };
        // A terminal passes over what it does not know.
        let index = self.awaited.iter().position(is_answer)?;
        self.awaited.drain(..=index).next_back()
    }

    /// The terminal's image for a save, or without a number for the innermost one.
    pub fn image_of(&self, number: Option<u64>) -> Option<Arc<[u8]>> {
        let is_wanted = |save: &Save| match number {
            Some(number) => save.number == number,
            None => save.image.is_some() && !save.is_restored,
        };
        self.saves[self.innermost(is_wanted)?].image.clone()
    }

    pub fn latest_save(&self) -> Option<u64> {
        self.saves.back().map(|save| save.number)
    }

    /// Whether the save can still be restored.
    pub fn has_save(&self, number: u64) -> bool {
        self.saves.iter().any(|save| save.number == number)
    }

    pub fn footprint(&self) -> usize {
        let images = self.saves.iter().filter_map(|save| save.image.as_ref());
        images.map(|image| image.len()).sum()
    }
}
