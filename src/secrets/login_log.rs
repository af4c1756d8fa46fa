//! Who has logged in to a session, as far as it has come.

use crate::form::Form;

const USER_CHARACTERS: usize = 64;

#[derive(Clone, Default)]
pub struct LoginLog {
    user: Option<String>,
    has_password: bool,
    /// A name that the client's program gave. It is the user's only if a password went with it.
    offered_user: Option<String>,
    /// TSO asks for the user on one form, and for the password on the next.
    name_on_latest_form: Option<String>,
    is_over: bool,
}

impl LoginLog {
    /// Of several tries the last counts, and a later login from within the session does not.
    pub fn add_user(&mut self, name: &str) {
        if !self.is_over && !name.trim().is_empty() {
            self.user = Some(shortened(name));
        }
    }

    /// The name has turned out to be a password.
    pub fn forget_user(&mut self, name: &str) {
        self.user.take_if(|user| *user == shortened(name));
    }

    pub fn offer_user(&mut self, name: &str) {
        self.offered_user.get_or_insert_with(|| shortened(name));
    }

    pub fn note_password(&mut self) {
        self.has_password = true;
    }

    pub(super) fn take_form(&mut self, form: &Form) {
        let earlier_name = self.name_on_latest_form.take();
        if form.passwords().next().is_none() {
            self.name_on_latest_form = form.user().map(shortened);
            return;
        }
        self.note_password();
        // A password in plain view is mostly someone else's, which an administrator sets.
        let is_sign_on = form.values.iter().any(|value| value.is_hidden);
        if is_sign_on && let Some(name) = form.user().or(earlier_name.as_deref()) {
            self.add_user(name);
        }
    }

    /// The session has gone on from the login.
    pub fn end(&mut self) {
        self.is_over = self.user.is_some();
    }

    /// The name that was typed.
    pub fn user(&self) -> Option<&str> {
        self.user.as_deref()
    }

    /// That, or else the one that was offered.
    pub fn best_user(&self) -> Option<&str> {
        self.user()
            .or(self.offered_user.as_deref().filter(|_| self.has_password))
    }

    pub fn has_password(&self) -> bool {
        self.has_password
    }

    /// Whether nothing that follows can change it.
    pub fn is_final(&self) -> bool {
        self.is_over && self.has_password
    }
}

fn shortened(name: &str) -> String {
    name.trim().chars().take(USER_CHARACTERS).collect()
}
