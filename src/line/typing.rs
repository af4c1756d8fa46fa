//! Where lines begin and end, by the keys and by what the screen shows as each of them comes.

use super::asking::{RequestAbove, is_refused};
use super::echo_mode::EchoMode;
use super::grid::{LineGrid, RowView};
use super::keyboard::Press;
use super::keys::TypedKey;
use super::line::{Follows, Line, LineEnding, LineFacts, Suspicion};
use super::prompt::{Prompt, PromptKind, looks_like_prompt};
use super::reading::is_whole_tl1;
use super::watcher::{KeyAnswer, LineWatcher, Whereabouts};
use crate::event::Stretch;

const SUSPEND: char = '\x1a';
/// A longer line is taken as several.
const LINE_KEYS: usize = 16 * 1024;
/// No TL1 command is longer.
const TL1_KEYS: usize = 1024;

/// When a key comes.
#[derive(Clone, Copy)]
pub struct KeyTime {
    /// Its event.
    pub input: Stretch,
    /// Whether the server has been silent for so long that it must be waiting.
    pub has_waited: bool,
}

impl LineWatcher {
    /// Returns whether a key other than Enter has entered the line, so that an Enter may yet follow.
    pub fn press(&mut self, press: Press, time: KeyTime, grid: &mut LineGrid) -> bool {
        if self.answer.has_come {
            self.look(grid, |_| true);
            self.review_open_line(grid);
        }
        let mut has_entered = false;
        match press {
            Press::Key(key) => has_entered = self.add_key(key, time, grid),
            Press::EndOfFile(key) if self.queue.open_line().is_some() => {
                _ = self.add_key(key, time, grid)
            }
            Press::Enter => self.end_line(LineEnding::Entered, time, grid),
            Press::PastedEnter => self.end_line(LineEnding::Pasted, time, grid),
            Press::Interrupt => self.interrupt(time, grid),
            Press::EndOfFile(_) => {
                self.note_waiting(grid);
                self.queue.pass_echoed_lines()
            }
            Press::Report(_) => {}
        }
        self.answer = KeyAnswer {
            row: grid.cursor().y,
            ..KeyAnswer::default()
        };
        has_entered
    }

    fn add_key(&mut self, key: TypedKey, time: KeyTime, grid: &mut LineGrid) -> bool {
        let index = self.open_line(time, grid);
        let follows_field =
            index > 0 && self.queue.lines[index - 1].ending == Some(LineEnding::FieldLeft);
        let line = &mut self.queue.lines[index];
        // In a router's configuration mode, Ctrl-Z enters the line and then leaves the mode.
        if key.character == SUSPEND
            && line
                .prompt
                .as_ref()
                .is_some_and(|prompt| prompt.text.contains("(config"))
        {
            self.end_line(LineEnding::Entered, time, grid);
            return false;
        }
        if !line.keys.awaits_echo() {
            line.answer_start = self.printed.end();
        }
        line.keys.add(key);
        line.note_input(time.input);
        let is_field = line.is_field() || (follows_field && line.prompt.is_none());
        if is_field && line.keys.take_key_that_leaves_field() {
            self.end_line(LineEnding::FieldLeft, time, grid);
            return false;
        }
        if key.character == ';' && line.keys.len() < TL1_KEYS && is_whole_tl1(&line.keys.text()) {
            self.end_line(LineEnding::Entered, time, grid);
            return true;
        }
        if line.keys.len() >= LINE_KEYS {
            self.queue.next_suspicion = line.suspicion;
            self.queue.next_facts |= LineFacts::INCOMPLETE;
            self.queue.has_overflowed = true;
            self.end_line(LineEnding::Abandoned, time, grid);
            self.is_answered = false;
        }
        false
    }

    /// The index of the line that is being typed. One is begun if there is none.
    fn open_line(&mut self, time: KeyTime, grid: &mut LineGrid) -> usize {
        if self.queue.open_line().is_none() {
            self.begin_line(time, grid);
        }
        self.queue.lines.len() - 1
    }

    fn begin_line(&mut self, time: KeyTime, grid: &mut LineGrid) {
        if !self.is_busy() {
            self.printed.forget();
        }
        let queue = &mut self.queue;
        let mut line = Line::new(time.input, queue.echo_mode, self.printed.end());
        line.facts = std::mem::take(&mut queue.next_facts);
        let mut is_for_program = false;
        if !self.is_answered {
            line.facts |= LineFacts::IN_BURST;
            if let Some(before) = queue.lines.back_mut() {
                before.facts |= LineFacts::IN_BURST;
                is_for_program = before.prompt_kind() == PromptKind::Program;
            }
        }
        let index = queue.lines.len();
        queue.lines.push_back(line);
        if self.is_answered {
            self.meet_prompt(index, time.has_waited, grid);
        } else if is_for_program {
            queue.take(Prompt::new(PromptKind::Program, ""));
        }
        let queue = &mut self.queue;
        let is_unknown = queue.follows(index) == Follows::Unknown;
        let line = &mut queue.lines[index];
        line.reply = self.reply.take();
        line.suspect(std::mem::take(&mut queue.next_suspicion));
        if is_unknown && line.prompt.is_none() {
            line.suspect(Suspicion::Slight);
        }
    }

    /// Gives the line that has just been begun its prompt, if that is on the screen already.
    fn meet_prompt(&mut self, index: usize, has_waited: bool, grid: &mut LineGrid) {
        grid.emulator.part_pager_prompt();
        let view = grid.view();
        // A line that still waits may yet turn out to have been a password.
        let may_follow_password =
            self.queue.follows(index) == Follows::Password || self.queue.taken < index;
        if may_follow_password && is_refused(grid, &view) {
            self.queue.lines[index].facts |= LineFacts::AFTER_REFUSAL;
        }
        if self.queue.taken < index {
            self.count_passed_prompts(index, &view, grid);
        } else if grid.unused(view.before()).trim().is_empty()
            && looks_like_prompt(view.before())
            && (has_waited || self.queue.echo_mode != EchoMode::Remote)
        {
            // The same prompt has been drawn again in its place.
            grid.use_up("");
        }
        let standing = self.standing(&view, grid);
        if let Some(prompt) = &standing {
            self.pass_earlier_lines(index, prompt, has_waited);
        }
        let follows = self.queue.follows(index);
        let is_at_login = standing
            .as_ref()
            .is_some_and(|prompt| prompt.kind.is_of_login());
        // A line that is still in question may yet turn out to be a password.
        let is_ahead = self.queue.taken < index && standing.is_some();
        if self.reads_replies
            && !is_ahead
            && (follows != Follows::Other || index > 0 || is_at_login)
        {
            self.read_reply(grid);
        }
        let request = if is_at_login {
            RequestAbove::default()
        } else {
            self.finder.request(grid, &view, follows.expects_password())
        };
        let prompt = standing.or(request.prompt);
        let line = &mut self.queue.lines[index];
        line.suspect(request.suspicion);
        line.buried_prompt = request.shell_prompt;
        // Some devices print their usual prompt after every message, even in a login.
        let is_due =
            request.suspicion > Suspicion::None && follows == Follows::Name && prompt.is_some();
        if (is_due && !grid.is_full_screen()) || grid.emulator.is_concealing() {
            line.suspect(Suspicion::Password);
        }
        match prompt {
            // A password prompt earlier in the row has taken it.
            _ if self.queue.taken > index => {}
            Some(prompt) if self.queue.taken < index => {
                self.share_prompt(index, prompt, &view, grid)
            }
            Some(prompt) => self.take_standing(prompt, &view, grid),
            // A form may park its cursor, so that only the echo shows the next field.
            None if matches!(self.whereabouts, Whereabouts::Field(_) | Whereabouts::Form) => {}
            None if self.queue.taken == index
                && (grid.is_full_screen() || self.whereabouts == Whereabouts::Program) =>
            {
                if follows.expects_password() {
                    line.suspect(Suspicion::Slight);
                }
                self.take_standing(Prompt::new(PromptKind::Program, ""), &view, grid);
            }
            None if view.before().trim().is_empty() => grid.use_up(""),
            None => {}
        }
    }

    /// The prompt at the cursor, unless the server has yet to move on from it.
    pub fn standing(&self, view: &RowView, grid: &LineGrid) -> Option<Prompt> {
        let prompt = self.finder.at_cursor(grid, view)?;
        let is_ended =
            matches!(&self.whereabouts, Whereabouts::Field(label) if *label == prompt.text);
        (!is_ended).then_some(prompt)
    }

    /// The last prompt of the cursor's line may have others before it, which took earlier lines.
    fn count_passed_prompts(&mut self, index: usize, view: &RowView, grid: &mut LineGrid) {
        let mut row = self.prompts_in(view.before(), grid);
        row.goes_on = true;
        if row.prompts.pop().is_some()
            && row.rest.is_empty()
            && let Some(end) = self.count(row, view.before(), index)
        {
            grid.use_up(&view.before()[..end]);
        }
    }

    /// A prompt stands while lines before `index` have had none. Unless it may yet find them
    /// waiting, they were read by a program that prints no prompts.
    fn pass_earlier_lines(&mut self, index: usize, prompt: &Prompt, has_waited: bool) {
        let queue = &mut self.queue;
        while queue.taken < index {
            let line = &queue.lines[queue.taken];
            let is_read = line.keys.is_any_shown() || line.echo_mode != EchoMode::Remote;
            let is_past = has_waited
                || line.keys.is_empty()
                || line.is(LineFacts::OVERTAKEN)
                || (is_read && !line.is(LineFacts::IN_BURST));
            let may_be_asked_for = prompt.kind.is_of_login() && !line.reading.is_command();
            // A program that asks for a password throws away what came too early.
            let is_too_early = (has_waited || line.is(LineFacts::SHOWN_BY_KEY))
                && prompt.kind == PromptKind::Password;
            if !is_past || (may_be_asked_for && !is_too_early) || prompt.kind == PromptKind::Other {
                return;
            }
            if may_be_asked_for {
                queue.lines[queue.taken].suspect(Suspicion::Doubt);
            }
            queue.pass_to(queue.taken + 1);
        }
    }

    /// The prompt is for an earlier line, unless that has been lost.
    fn share_prompt(&mut self, index: usize, prompt: Prompt, view: &RowView, grid: &mut LineGrid) {
        if prompt.kind == PromptKind::Password {
            self.queue.lines[index].suspect(Suspicion::Doubt);
            self.queue.take_by_count(prompt);
            grid.use_up(view.before());
        }
    }

    /// For the latest line, which is the only one that waits.
    pub fn take_standing(&mut self, prompt: Prompt, view: &RowView, grid: &mut LineGrid) {
        self.whereabouts = match prompt.kind {
            PromptKind::Program => Whereabouts::Program,
            _ => Whereabouts::Unknown,
        };
        let index = self.queue.taken;
        if index > 0 && !self.queue.lines[index - 1].is(LineFacts::LEFT) {
            self.note_left(index - 1);
        }
        let queue = &mut self.queue;
        let line = &mut queue.lines[index];
        line.facts |= LineFacts::PROMPTED;
        if (prompt.kind == PromptKind::Shell || prompt.is_label)
            && prompt.kind != PromptKind::Password
            && prompt.lead != view.before().trim_end()
        {
            line.facts |= LineFacts::RESUMED;
        }
        if !prompt.kind.is_mute() && queue.next_suspicion < Suspicion::Strong {
            queue.next_suspicion = Suspicion::None;
        }
        queue.take(prompt);
        queue.confirm();
        grid.use_up(view.before());
    }

    fn end_line(&mut self, ending: LineEnding, time: KeyTime, grid: &mut LineGrid) {
        let index = self.open_line(time, grid);
        let line = &mut self.queue.lines[index];
        if !self.answer.has_come || (line.is_field() && line.keys.awaits_echo()) {
            // The latest view lacks what the last keys did.
            line.facts -= LineFacts::IN_VIEW;
        }
        line.note_input(time.input);
        line.end(ending);
        if line.keys.is_empty() {
            self.queue.next_facts |= line.facts & LineFacts::WITHHELD;
        }
        if line.prompt.is_some() && line.keys.is_any_shown() {
            grid.use_up(grid.view().before());
        }
        if let Some(label) = line.prompt.as_ref().filter(|prompt| prompt.is_label) {
            self.whereabouts = Whereabouts::Field(label.text.clone());
        }
        if ending != LineEnding::Abandoned {
            self.is_answered = false;
            self.finder.note_line(line.prompt.as_ref());
        }
        if ending != LineEnding::Pasted {
            self.queue.end_paste(ending);
        }
    }

    /// It also throws away the lines that were typed ahead, on most systems.
    fn interrupt(&mut self, time: KeyTime, grid: &mut LineGrid) {
        if self.queue.open_line().is_some() {
            self.end_line(LineEnding::Abandoned, time, grid);
        } else {
            self.note_waiting(grid);
        }
        self.queue.end_paste(LineEnding::Abandoned);
        let queue = &mut self.queue;
        // Those that were echoed as they were typed were for a program without prompts, as `cat`.
        let waiting = queue.lines.range_mut(queue.taken..).rev();
        for line in waiting.take_while(|line| {
            !line
                .facts
                .intersects(LineFacts::SHOWN_BY_KEY | LineFacts::INTERRUPTED)
        }) {
            line.facts |= LineFacts::INTERRUPTED;
            line.suspect(Suspicion::Slight);
            queue.next_suspicion = queue.next_suspicion.max(Suspicion::Slight);
        }
    }
}
