//! Which rows of `typed`, `forms` and `logins` the user has chosen.

use super::moment::{GivenTime, Period};
use crate::base::Time;
use crate::form::Form;
use crate::screen::Search;
use crate::sink::Decoded;

/// Case does not count in their names, since mainframes do not count it.
#[derive(Clone, Default)]
pub struct Users(Vec<String>);

impl Users {
    pub fn new(names: &[String]) -> Users {
        Users(names.iter().map(|name| name.to_lowercase()).collect())
    }

    /// If so, every row is chosen, also one without a user.
    pub fn is_everyone(&self) -> bool {
        self.0.is_empty()
    }

    pub fn admits(&self, user: Option<&str>) -> bool {
        self.is_everyone() || user.is_some_and(|name| self.0.contains(&name.to_lowercase()))
    }
}

#[derive(Clone, Default)]
pub struct RowFilter {
    users: Users,
    text: Option<Search>,
    period: Period,
    /// Of the first session. The period may be counted from it.
    start: Option<Time>,
}

impl RowFilter {
    pub fn new(users: Users, text: Option<Search>, period: Period) -> RowFilter {
        RowFilter {
            users,
            text,
            period,
            start: None,
        }
    }

    pub fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        self.period.moments()
    }

    /// What to say when there is no row. `otherwise` is for when none has been left out.
    pub fn remark_on_none(&self, otherwise: &str) -> String {
        if self.users.is_everyone() && self.text.is_none() && self.period.is_unbounded() {
            otherwise.into()
        } else {
            "no row matches".into()
        }
    }

    /// Give it all results. Those that are no rows are admitted.
    pub fn admits(&mut self, decoded: Decoded<'_>) -> bool {
        let (time, user) = match decoded {
            Decoded::Begin(time) => {
                self.start = Some(time);
                return true;
            }
            Decoded::Start(start) => {
                self.start.get_or_insert(start.at.time);
                return true;
            }
            Decoded::Entered(line) => (line.at.time, line.user.as_deref()),
            Decoded::Step(step) => (step.input.at.time, step.user.as_deref()),
            Decoded::Login(attempt) => (attempt.input.at.time, attempt.user.as_deref()),
            _ => return true,
        };
        self.users.admits(user)
            && self.period.contains(time, self.start.unwrap_or_default())
            && self
                .text
                .as_ref()
                .is_none_or(|text| has_text(decoded, text))
    }
}

/// Whether the text is in a row or a frame as that is shown, and so never in a masked secret.
pub fn has_text(decoded: Decoded<'_>, search: &Search) -> bool {
    let is_in = |text: &str| search.is_in_line(text);
    let is_in_form = |form: &Form| {
        let mut values = form.values.iter();
        is_in(&form.title())
            || is_in(&form.key())
            || values.any(|value| is_in(&value.label.text) || value.entered().is_some_and(is_in))
    };
    match decoded {
        Decoded::Entered(line) => line.text.as_deref().is_some_and(is_in),
        Decoded::Step(step) => step.form().is_some_and(is_in_form),
        Decoded::Frame(frame) => search.is_in(frame),
        Decoded::Login(attempt) => {
            let given = [&attempt.user, &attempt.password, &attempt.via];
            given.into_iter().flatten().any(|text| is_in(text))
                || is_in(attempt.kind.name())
                || is_in(attempt.result.name())
                || is_in(&attempt.evidence.to_string())
        }
        _ => false,
    }
}
