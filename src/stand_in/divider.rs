//! Goes through a script, and makes the state before each input.

use std::time::Duration;

use super::answer::{Piece, PieceContent, pieces_between, pieces_of};
use super::filled_form::FilledForm;
use super::inputs::{UserInput, takes_single_keys};
use super::keys::Point;
use super::output::{HostOutput, echo_of, prompt_again};
use super::recorded_keys::RecordedKeys;
use super::state::{Echo, Exit, FormStage, Input, PromptStage, Stage, State};
use crate::base::Side;
use crate::form::{Outline, OutlineDetail};
use crate::line::{PromptKind, Prompts};
use crate::map::ScreenKey;
use crate::replay::{Script, is_content_from};
use crate::screen::{KeyTaker, TypedLine};
use crate::secrets::Redactor;
use crate::session::Conversation;
use crate::sink::{Frames, Needs, Sink};
use crate::terminal::prompt_in;
use crate::wire::telnet::{Command, IAC, TelnetOption, TokenKind, write_escaped};

/// A close within this time of the last event is part of the answer. A later one is for idleness.
const PROMPT_CLOSE: Duration = Duration::from_secs(2);

/// It has the screens drawn, and takes nothing.
struct Drawing;

impl Sink for Drawing {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::Last,
            ..Needs::default()
        }
    }
}

/// Call `state_before` for each input in turn, and then `last_state`.
pub struct Divider<'s> {
    script: &'s Script,
    reveal: bool,
    pub output: HostOutput,
    conversation: Conversation,
    /// How many events that has had.
    drawn: usize,
    /// Where the answer to the latest input begins.
    answer_start: Point,
    /// Who was logged in at the latest form.
    user: Option<&'s str>,
    pub secrets: Vec<String>,
}

impl<'s> Divider<'s> {
    pub fn new(script: &'s Script, reveal: bool) -> Divider<'s> {
        let is_from_start = script.start.opening.handshake;
        let mut conversation = Conversation::new(is_from_start, &script.settings, Drawing.needs());
        conversation.set_redactor(Redactor::RevealingInPlace);
        Divider {
            script,
            reveal,
            output: HostOutput::of(&script.events),
            conversation,
            drawn: 0,
            answer_start: Point::default(),
            user: None,
            secrets: Vec::new(),
        }
    }

    /// Without its exit. The host's answer ends at `end`, and `line` was typed next.
    fn state_at(&mut self, end: Point, line: Option<&TypedLine>) -> State {
        let events = &self.script.events;
        while self.drawn < end.event + usize::from(end.offset > 0) {
            self.conversation
                .apply(&events[self.drawn].borrow(), &mut Drawing);
            self.drawn += 1;
        }
        let arrival = pieces_between(events, self.answer_start..end);
        let printed = self.output.between(self.answer_start..end);
        let picture = self.conversation.picture();
        let stage = match (self.conversation.form(), line) {
            (Some(terminal), _) => {
                let outline = terminal.outline(OutlineDetail::Inputs);
                let like = &events[self.drawn.min(events.len() - 1)].head;
                Stage::Form(FormStage {
                    key: ScreenKey::of(&outline, self.user),
                    outline,
                    repaint: pieces_of(&terminal.repaint(like)),
                    is_locked: terminal.is_locked(),
                    is_echoed: false,
                })
            }
            (None, Some(line)) if takes_single_keys(line) => Stage::Keys {
                pager_prompt: line.prompt.clone(),
            },
            (None, Some(line)) => self.prompt_stage(
                line.prompt.clone(),
                line.taker == KeyTaker::Field,
                printed,
                &arrival,
            ),
            (None, None) => match prompt_in(&picture) {
                Some(text) if kind_of(&text) == Some(PromptKind::Key) => {
                    Stage::Keys { pager_prompt: text }
                }
                Some(text) => self.prompt_stage(text, false, printed, &arrival),
                None => Stage::Keys {
                    pager_prompt: String::new(),
                },
            },
        };
        State {
            arrival,
            picture,
            stage,
            exit: None,
        }
    }

    fn prompt_stage(
        &self,
        text: String,
        is_field: bool,
        printed: &[u8],
        arrival: &[Piece],
    ) -> Stage {
        let mut reprint = Vec::new();
        write_escaped(
            &mut reprint,
            &prompt_again(&self.encoded(&text), is_field, printed),
        );
        if let Some(PieceContent::Event(last)) = arrival.last().map(|piece| &piece.content)
            && let TokenKind::Command(command @ (Command::GA | Command::EOR)) = last.kind
        {
            reprint.extend([IAC, command.0]);
        }
        Stage::Prompt(PromptStage {
            key: ScreenKey::of(&Outline::of_prompt(text.clone()), None),
            asks_for_password: kind_of(&text) == Some(PromptKind::Password),
            text,
            reprint,
            echo: None,
            is_field,
        })
    }

    fn encoded(&self, text: &str) -> Vec<u8> {
        self.script
            .encoding
            .encode(text)
            .unwrap_or_else(|| text.into())
    }

    pub fn state_before(&mut self, input: &UserInput<'s>) -> State {
        let line = match input {
            UserInput::Keys { line, .. } => *line,
            UserInput::Form(..) => {
                let step = self.script.step_at(input.first_event());
                self.user = self.script.step(step).user.as_deref();
                None
            }
        };
        let begun = Point::start_of(input.first_event()).max(self.answer_start);
        let end = line
            .and_then(|line| self.end_of_late_prompt(line, input))
            .unwrap_or(begun);
        let mut state = self.state_at(end, line);
        self.answer_start = Point::start_of(input.last_event() + 1).max(end);
        state.exit = match input {
            UserInput::Form(form, _) => {
                let own = &self.script.events[input.first_event()..input.last_event()];
                if let Stage::Form(stage) = &mut state.stage {
                    stage.is_echoed = own.iter().any(|event| is_content_from(Side::Server, event));
                }
                state
                    .blank_form()
                    .map(|blank| self.form_exit(FilledForm::new(form, blank)))
            }
            UserInput::Keys { keys, .. } => {
                let keys = RecordedKeys {
                    events: &self.script.events,
                    keys,
                    line,
                    reveal: self.reveal,
                };
                match &mut state.stage {
                    Stage::Prompt(stage) => self.line_exit(&keys, stage, end),
                    Stage::Keys { .. } => Some(keys.as_single_keys()),
                    Stage::Form(_) | Stage::Closed => None,
                }
            }
        };
        state
    }

    /// `None` unless the line was typed before its prompt was printed.
    fn end_of_late_prompt(&self, line: &TypedLine, input: &UserInput<'_>) -> Option<Point> {
        let begun = Point::start_of(input.first_event());
        let is_ahead = line.is_ahead || self.output.between(self.answer_start..begun).is_empty();
        if !is_ahead || line.prompt.is_empty() {
            return None;
        }
        let last = (line.event as usize).max(input.last_event());
        let end = Point::start_of(self.script.events.len().min(last + 1));
        self.output
            .end_of_prompt(&self.encoded(&line.prompt), self.answer_start..end)
    }

    fn form_exit(&mut self, form: FilledForm) -> Exit {
        self.secrets.extend(form.secrets().map(String::from));
        Exit {
            description: form.describe(self.reveal),
            input: Input::Form(form),
            redraw: None,
        }
    }

    /// It also finds how the line was echoed, and has the answer begin behind that.
    fn line_exit(
        &mut self,
        keys: &RecordedKeys<'_>,
        stage: &mut PromptStage,
        prompt_end: Point,
    ) -> Option<Exit> {
        let mut echo = self.skip_echo(&keys.as_echoed(), prompt_end);
        if echo == Some(Echo::Nothing)
            && let Some(completed) = keys.taken_text()
        {
            echo = self.skip_echo(&completed, prompt_end);
        }
        // The echo of a secret is masked, and so says nothing of how other lines are shown.
        let is_masked = keys.has_secret() && !stage.asks_for_password;
        stage.echo = echo.filter(|&echo| !is_masked || echo == Echo::Nothing);
        self.secrets
            .extend(keys.line.iter().flat_map(|line| line.unseen.clone()));
        let answer = self.output.offset_of(self.answer_start);
        let clearing = self.output.last_clearing(answer).filter(|_| stage.is_field);
        Some(Exit {
            redraw: clearing.map(|start| start..answer),
            ..keys.as_line()?
        })
    }

    /// Returns how the host has shown the line, unless there was nothing to show.
    fn skip_echo(&mut self, typed: &str, prompt_end: Point) -> Option<Echo> {
        if typed.trim().is_empty() {
            return None;
        }
        let is_offered =
            self.conversation.options().get(TelnetOption::ECHO)[Side::Server].is_mentioned();
        let early = self.output.between(prompt_end..self.answer_start);
        let start = self.output.offset_of(self.answer_start);
        let (echo, length) = echo_of(
            &self.encoded(typed.trim()),
            early,
            &self.output.bytes[start..],
            is_offered,
        );
        if length > 0 {
            self.answer_start = self.output.point_behind(start + length);
        }
        Some(echo)
    }

    /// If the recording breaks off in mid-answer, the exit that leads there is taken from `states`.
    pub fn last_state(&mut self, states: &mut [State]) -> State {
        let end = Point::start_of(self.script.events.len());
        let mut state = self.state_at(end, None);
        let has_output = state.arrival.iter().any(Piece::is_output);
        let is_waiting = has_output
            && match &state.stage {
                Stage::Form(stage) => !stage.is_locked,
                Stage::Keys { pager_prompt } => !pager_prompt.is_empty(),
                Stage::Prompt(_) | Stage::Closed => true,
            };
        let close = self
            .script
            .close
            .filter(|close| close.after <= PROMPT_CLOSE);
        if close.is_some_and(|close| close.by == Some(Side::Server) || !is_waiting) {
            state.stage = Stage::Closed;
        } else if let Some(before) = states.last_mut().filter(|_| !is_waiting) {
            before.exit = None;
        }
        state
    }
}

fn kind_of(prompt: &str) -> Option<PromptKind> {
    Prompts::default().kind_at_end(prompt)
}
