//! Names and passwords that the client's program gives in Telnet's options.

use super::attempt::{LoginKind, LoginResult};
use super::log::{LoginLog, shortened};
use super::trial::{Stage, Trial, Verdict};
use crate::base::Side;
use crate::event::{Head, Stretch};
use crate::wire::telnet::TelnetOption;
use crate::wire::telnet::parameters::{Authentication, Layout};

impl LoginLog {
    /// Takes what the client has sent as a named value, as in NEW-ENVIRON or GMCP. `has_proof` says
    /// that it has sent a hash or a ticket in place of the password.
    pub fn take_credentials(
        &mut self,
        head: &Head,
        option: TelnetOption,
        user: Option<&str>,
        password: Option<&str>,
        has_proof: bool,
    ) {
        // A client answers each request for its variables, also long after the login.
        let is_first = self.stage().is_none() && self.summary().result.is_none();
        let stage = match password {
            Some(_) => Stage::Sent,
            None if has_proof => Stage::Sent,
            None if is_first && user.is_some() => Stage::Offered,
            None => return,
        };
        let trial = self.begin_in_option(head, stage, option.to_string(), user);
        trial.attempt.password = password.map(String::from);
    }

    /// The host says, outside any screen, that it has not taken those credentials.
    pub fn take_refusal(&mut self, reason: Option<&str>) {
        if self.stage() == Some(Stage::Sent) {
            self.conclude(Verdict::new(LoginResult::Failed, "refused", reason));
        }
    }

    /// Takes the parameters of AUTHENTICATION, from either side.
    pub fn take_authentication(&mut self, head: &Head, body: &[u8]) {
        match (head.from, Authentication::parse(body)) {
            (Side::Client, Some(Authentication::Name { name })) if !self.is_logged_in => {
                let via = TelnetOption::AUTHENTICATION.to_string();
                self.begin_in_option(head, Stage::Offered, via, Some(&name));
            }
            (Side::Client, Some(Authentication::Is(exchange))) => {
                if let Some(account) = exchange.ntlm_account() {
                    let via = match account.domain.as_str() {
                        "" => exchange.mechanism(),
                        domain => format!("{}, domain {}", exchange.mechanism(), shortened(domain)),
                    };
                    self.begin_in_option(head, Stage::Sent, via, Some(&account.user));
                }
            }
            (Side::Server, Some(Authentication::Reply(exchange))) => {
                let verdict = if exchange.is_acceptance() {
                    Verdict::new(LoginResult::Ok, "accepted the authentication", None)
                } else if exchange.is_rejection() {
                    Verdict::new(LoginResult::Failed, "rejected the authentication", None)
                } else {
                    return;
                };
                if self.stage() != Some(Stage::Sent) {
                    self.begin_in_option(head, Stage::Sent, exchange.mechanism(), None);
                }
                self.conclude(verdict);
            }
            _ => {}
        }
    }

    /// Without a name of its own, it has the one that was offered before.
    fn begin_in_option(
        &mut self,
        head: &Head,
        stage: Stage,
        via: String,
        user: Option<&str>,
    ) -> &mut Trial {
        let offered = self.trial.take_if(|trial| trial.stage == Stage::Offered);
        let user = user.map(shortened).filter(|name| !name.is_empty());
        let trial = self.begin(LoginKind::Login, stage, Stretch::up_to(head, None));
        trial.attempt.user = user.or(offered.and_then(|trial| trial.attempt.user));
        trial.attempt.via = Some(via);
        trial
    }
}
