//! Sign-on forms, and the screens that answer them.

use std::sync::LazyLock;
use std::time::Duration;

use regex::Regex;

use super::attempt::LoginKind;
use super::command::{Call, Purpose};
use super::log::{GivenName, LoginLog, shortened};
use super::prompt_text::is_plain_request;
use super::trial::{HostMove, Stage, Trial};
use super::words::Words;
use crate::base::Time;
use crate::credentials::asks_for_password;
use crate::credentials::logon::user_without_password;
use crate::event::Stretch;
use crate::form::{Field, FieldValue, Form};
use crate::screen::{Picture, title_of};

/// A screen that has stood so long is the host's answer, even if another follows by itself.
const STANDING: Duration = Duration::from_secs(10);
/// A form with more values is no sign-on, unless its labels say so.
const SIGN_ON_VALUES: usize = 3;

static NAME_REQUEST: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new("(?i)(^|enter (your )?)(user ?(id|name)|logon ?id)").expect("a valid pattern")
});

impl LoginLog {
    /// The form that is being sent has a command to log on.
    pub fn note_logon(&mut self, user: Option<&str>, password: &str) {
        self.note_password();
        self.logon = Some((user.map(shortened), password.into()));
    }

    /// Takes a form whose secrets are still in it.
    pub fn take_form(&mut self, form: &Form, input: Stretch) {
        let mut passwords = form.values.iter().filter(is_password).peekable();
        if self.stage() == Some(Stage::Sent) && passwords.peek().is_some() && passwords.all(is_new)
        {
            // The host has made the user change it, so the attempt goes on.
            self.screen = None;
            return;
        }
        self.judge_by_screen(Some(form));
        let earlier_name = self.possible_name.take();
        // A reply to the host's read may have the same command again, and is no form.
        let has_command = form.values.iter().any(|value| value.has_secret_part);
        if let Some((user, password)) = self.logon.take().filter(|_| has_command) {
            let trial = self.begin(LoginKind::Login, Stage::Sent, input);
            trial.attempt.user = user;
            trial.attempt.password = Some(password);
            trial.call = Some(Call {
                line: String::new(),
                purpose: Purpose::Unknown,
                home: form.title(),
                input,
            });
        } else if form.passwords().next().is_some() {
            self.note_password();
            if form.is_put_off() {
                self.put_off = Some(Box::new(form.clone()));
                self.possible_name = earlier_name;
            } else {
                self.put_off = None;
                self.take_passwords(form, earlier_name.map(|name| name.text), input);
            }
        } else if let Some(earlier) = self
            .put_off
            .take_if(|earlier| !form.is_put_off() && earlier.title() == form.title())
        {
            self.take_passwords(&earlier, earlier_name.map(|name| name.text), input);
        } else {
            self.take_form_without_password(form, input);
        }
    }

    fn take_form_without_password(&mut self, form: &Form, input: Stretch) {
        match self.stage() {
            Some(Stage::Sent) if form.values.iter().any(is_typed) => self.take_other_input(true),
            Some(Stage::Sent) | None => {}
            Some(_) => self.trial = None,
        }
        // TSO asks for the user on one form, and for the password on the next.
        let Some(name) = name_alone(form).map(shortened) else {
            return;
        };
        let asks_for_name = |value: &FieldValue| NAME_REQUEST.is_match(&value.label.text);
        if self.trial.is_none() && !self.is_logged_in && form.values.iter().any(asks_for_name) {
            let trial = self.begin(LoginKind::Login, Stage::Named, input);
            trial.attempt.user = Some(name.clone());
        }
        self.possible_name = Some(GivenName {
            text: name,
            prompt: String::new(),
        });
    }

    fn take_passwords(&mut self, form: &Form, earlier_name: Option<String>, input: Stretch) {
        let passwords: Vec<_> = form.values.iter().filter(is_password).collect();
        let password = passwords[0];
        let is_first = !self.is_logged_in;
        let label = password.label.text.to_lowercase();
        let prompt = format!("{label}:");
        let is_small = form.values.len() <= SIGN_ON_VALUES;
        // Where the labels are in another language, the name is the word before the password.
        let is_before = |value: &&FieldValue| !std::ptr::eq(*value, password);
        let mut before = form.values.iter().take_while(is_before);
        let typed = before.find(|value| is_typed(value) && !value.is_secret());
        let first_text = typed.and_then(FieldValue::entered).filter(|_| is_first);
        let unlabelled = first_text.filter(|text| !text.contains(' '));
        // A password in plain view, or one that is given twice, is mostly being set.
        let is_sign_on = if is_new(password) {
            false
        } else if is_plain_request(&prompt) {
            is_first || (password.is_hidden && passwords.len() == 1)
        } else {
            let is_with_name = first_text == unlabelled && (is_small || asks_for_password(&prompt));
            is_first && password.is_hidden && is_with_name
        };
        if !is_sign_on {
            return self.take_other_input(true);
        }
        let offered = self
            .trial
            .as_ref()
            .filter(|trial| trial.stage != Stage::Sent);
        let user = (form.user().map(shortened))
            .or(earlier_name)
            .or(form.shown_user.as_deref().map(shortened))
            .or(unlabelled.map(shortened))
            .or(offered.and_then(|trial| trial.attempt.user.clone()));
        let kind = if is_first || user.is_some() {
            LoginKind::Login
        } else {
            LoginKind::Elevation
        };
        self.call = None;
        let trial = self.begin(kind, Stage::Sent, input);
        trial.attempt.user = user;
        trial.attempt.password = password.text.clone();
        trial.prompts.push(password.label.text.clone());
        trial.field = password.position;
        trial.is_field_hidden = password.is_hidden;
    }

    /// Whether `take_screen` would have any use for one that this event has changed.
    pub fn awaits_screen(&self, event: u64) -> bool {
        self.trial.as_ref().is_some_and(|trial| {
            trial.stage != Stage::Offered && trial.attempt.input.last_event < event
        })
    }

    /// Takes a form's screen, with its secrets masked.
    pub fn take_screen(&mut self, picture: Picture, now: Time) {
        if picture.joined_text().trim().is_empty() {
            return;
        }
        // A sign-on screen comes back when an idle user is signed off.
        let has_stood = |(earlier, since): &(Picture, Time)| {
            now.since(*since) >= STANDING && !self.asks_again(earlier)
        };
        if self.screen.as_deref().is_some_and(has_stood) {
            self.judge_by_screen(None);
        }
        if self.trial.is_some() {
            self.screen = Some(Box::new((picture, now)));
        }
    }

    /// The host has no more to say. `next` is the form that the user sends from that screen.
    pub(super) fn judge_by_screen(&mut self, next: Option<&Form>) {
        let Some((picture, _)) = self.screen.take().map(|screen| *screen) else {
            return;
        };
        let asks_again = self.asks_again(&picture);
        let Some(trial) = &mut self.trial else { return };
        let earlier = std::mem::replace(&mut trial.words, Words::of_screen(picture.lines()));
        let title = title_of(&picture);
        if trial.stage != Stage::Sent {
            // A name alone is an attempt only if the host turns it down.
            if trial.words.refusal.is_some() && !has_hidden_input(&picture) {
                self.judge(HostMove::Ends);
            } else {
                self.trial = None;
            }
        } else if asks_again || (earlier.refusal.is_some() && asks_for_login(&picture)) {
            trial.words.refusal = trial.words.refusal.take().or(earlier.refusal);
            self.judge(HostMove::AsksAgain);
        } else if next.and_then(name_in_command).is_some() && echoes_logon(&picture, trial) {
            let verdict = trial.failed("the user tried again");
            self.conclude(verdict);
        } else if trial.call.as_ref().is_some_and(|call| call.home == title) {
            self.judge(HostMove::Returns);
        } else {
            let takes_input = picture.fields.iter().any(|field| field.takes_input());
            let title = &title;
            self.judge(HostMove::Shows { title, takes_input });
        }
    }

    /// Whether the screen has the attempt's field for a password, under the same label. After an
    /// attempt that was made in the negotiation, any sign-on screen asks again.
    fn asks_again(&self, picture: &Picture) -> bool {
        let Some(trial) = &self.trial else {
            return false;
        };
        if trial.field.is_none() && trial.attempt.via.is_some() {
            return is_sign_on(picture);
        }
        let Some((place, label)) = trial.field.zip(trial.prompts.first()) else {
            return false;
        };
        let is_same = |field: &Field| {
            field.takes_input()
                && picture.size.position(field.start()) == place
                && (field.is_hidden() || !trial.is_field_hidden)
        };
        picture.fields.iter().any(is_same) && picture.joined_text().contains(label)
    }
}

fn is_typed(value: &FieldValue) -> bool {
    !value.is_preset && value.entered().is_some()
}

fn is_password(value: &&FieldValue) -> bool {
    value.is_password() && value.entered().is_some()
}

fn is_new(password: &FieldValue) -> bool {
    password.label.text.to_lowercase().starts_with("new")
}

fn has_hidden_input(picture: &Picture) -> bool {
    let mut fields = picture.fields.iter();
    fields.any(|field| field.takes_input() && field.is_hidden())
}

/// Whether it has an input for a name, and then a hidden one.
fn is_sign_on(picture: &Picture) -> bool {
    let mut inputs = picture.fields.iter().filter(|field| field.takes_input());
    inputs.next().is_some_and(|first| !first.is_hidden()) && inputs.any(Field::is_hidden)
}

/// Whether it asks for a name or a password, in any form.
fn asks_for_login(picture: &Picture) -> bool {
    has_hidden_input(picture) || picture.lines().any(|row| NAME_REQUEST.is_match(row.trim()))
}

/// z/VM shows the command that it has made of a sign-on form, above its answer.
fn echoes_logon(picture: &Picture, trial: &Trial) -> bool {
    let command = format!(
        "LOGON {}",
        trial.attempt.user.as_deref().unwrap_or_default()
    );
    picture
        .lines()
        .any(|row| row.trim().eq_ignore_ascii_case(&command))
}

fn name_in_command(form: &Form) -> Option<&str> {
    let public = form.values.iter().filter(|value| !value.is_secret());
    public
        .filter_map(FieldValue::entered)
        .find_map(user_without_password)
}

/// The name on a form that has no password: in a command to log on, or under its label.
fn name_alone(form: &Form) -> Option<&str> {
    if form.values.len() > SIGN_ON_VALUES {
        return None;
    }
    name_in_command(form).or_else(|| form.user())
}
