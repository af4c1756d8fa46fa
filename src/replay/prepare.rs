//! Makes a script ready to be played against a server, for the command and the library alike.

use foldhash::HashMap;
use regex::Regex;

use super::description::StepDescription;
use super::edit::{enter_settings, expectations, substitutions};
use super::expectation::Expectation;
use super::masked_places::MaskedPlaces;
use super::masks::{has_masked_output, refuse_masks};
use super::plan::Plan;
use super::rewrite::NewValue;
use super::script::Script;
use super::setting::Setting;
use super::shorten::{Stop, skip_ending, stop_at, stop_before};
use super::substitutions::Substitutions;
use super::survey::{ShownRow, Survey};
use super::tolerance::Tolerance;
use crate::base::{Side, Time};
use crate::event::OwnedEvent;
use crate::secrets::{Redactor, SecretTexts};
use crate::wire::telnet::TokenKind;

/// How much of a recording is to be played, and how it is sent.
pub struct Extent<'a> {
    pub until: Option<Time>,
    pub stop_before: Option<&'a Regex>,
    pub skips_ending: bool,
    /// Whether it will go over a network without TLS, and the user has not allowed that.
    pub is_exposed: bool,
}

/// A script that has been shortened, and found fit to be a test.
#[derive(Clone)]
pub struct Testable {
    pub script: Script,
    /// Why the replay may prove less than the user expects.
    pub cautions: Vec<String>,
}

/// A test: a script with the user's settings.
pub struct Prepared {
    pub script: Script,
    pub masked_places: MaskedPlaces,
    pub(super) plan: Plan,
    pub(super) survey: Survey,
    pub(super) substitutions: Substitutions,
    /// By the id of their row in the survey.
    pub(super) expectations: HashMap<usize, Vec<Expectation>>,
    /// Whether a star in a recorded row may be a mask, which stands for any character.
    pub(super) has_masked_output: bool,
    /// What must not appear in a report, should the server show it.
    secrets: Vec<String>,
}

impl Testable {
    /// Fails with the reason why the script cannot be a test.
    pub fn new(mut script: Script, extent: &Extent<'_>) -> Result<Testable, String> {
        // The script comes to its end first, so that what is masked or missing after that does no harm.
        if let Some(time) = extent.until {
            stop_at(&mut script, time);
        }
        let stop = match extent.stop_before {
            Some(pattern) => Some(stop_before(&mut script, pattern)?),
            None => extent.skips_ending.then(|| skip_ending(&mut script)),
        };
        let mut cautions = script.review(Side::Client)?;
        if stop == Some(Stop::Early) {
            cautions.push(
                "the input that is left out was sent ahead, so the answers to those before it may go unchecked".into(),
            );
        }
        if script.is_decrypted && extent.is_exposed {
            return Err(
                "the recorded session was inside TLS, and would be played in the clear; \
                        give --tls, or --insecure to allow that"
                    .into(),
            );
        }
        if script.turns_of(Side::Server) == 0 {
            return Err(
                "the server shows nothing in what would be played, so there is nothing to compare"
                    .into(),
            );
        }
        Ok(Testable { script, cautions })
    }

    /// For each setting, why it is for nothing in this script. `None` for one that is used.
    pub fn unused(&self, settings: &[Setting]) -> Vec<Option<String>> {
        let plan = Plan::of(&self.script);
        let survey = Survey::of(&self.script, &plan);
        let unused = |setting: &Setting| setting.unused_among(&survey, plan.inputs());
        settings.iter().map(unused).collect()
    }

    /// Fails with the reason why the script cannot be played with these settings.
    pub fn prepare(self, settings: &[Setting]) -> Result<Prepared, String> {
        let script = self.script;
        let plan = enter_settings(&script, settings)?;
        let survey = Survey::of(&script, &plan);
        let mut required = settings.iter().filter(|setting| setting.must_be_used);
        if let Some(cause) =
            required.find_map(|setting| setting.unused_among(&survey, plan.inputs()))
        {
            return Err(cause);
        }
        refuse_masks(&script, &plan)?;
        let mut secrets = secrets_in(&script, &plan);
        secrets.extend_from_slice(&survey.printed_secrets);
        let given = settings.iter().filter(|setting| setting.is_secret);
        secrets.extend(given.map(|setting| setting.value.clone()));
        Ok(Prepared {
            masked_places: MaskedPlaces::of(&script, &plan),
            substitutions: substitutions(&script, &plan, &survey),
            expectations: expectations(settings, &survey, &plan),
            has_masked_output: has_masked_output(&script),
            secrets,
            plan,
            survey,
            script,
        })
    }
}

impl Prepared {
    /// Its own, and these.
    pub fn secrets_with(&self, more: &[String]) -> SecretTexts {
        let patterns = [
            &self.script.settings.secret_patterns[..],
            &self.masked_places.patterns,
        ]
        .concat();
        SecretTexts::new([&self.secrets, more].concat(), &patterns)
    }

    /// Whether the patterns leave any of the text that the server shows. A session may also have none.
    pub fn has_text_beyond(&self, tolerance: &Tolerance) -> bool {
        let is_left = |row: &ShownRow| !tolerance.without_patterns(&row.text).trim().is_empty();
        let rows = self.survey.rows();
        rows.is_empty() || !self.expectations.is_empty() || rows.iter().any(is_left)
    }

    /// Whether it enters a value that is neither the recorded one nor in place of a mask.
    pub fn enters_new_values(&self) -> bool {
        let events = &self.script.events;
        self.plan.inputs().iter().any(|input| {
            let is_new =
                |new: &NewValue| new.bytes != input.bytes(events) && !input.is_masked(events);
            input.new.as_ref().is_some_and(is_new)
        })
    }

    /// What would be played, with the secrets masked unless they are to be revealed.
    pub fn steps(&self) -> Vec<StepDescription> {
        let (secrets, redactor) = (
            self.secrets_with(&[]),
            Redactor::new(self.script.settings.reveal),
        );
        let describe = |step| {
            let mut description = StepDescription::of(step, &self.script, &self.plan, &self.survey);
            description.redact(&secrets, redactor);
            description
        };
        (1..=self.script.steps.len()).map(describe).collect()
    }

    /// The events of both sides, with the new values in them.
    pub fn events(&self) -> impl Iterator<Item = OwnedEvent> {
        (0..self.script.events.len()).flat_map(|index| self.plan.events_at(&self.script, index))
    }
}

/// Those that the recorded client has sent, and those that are sent in their place.
fn secrets_in(script: &Script, plan: &Plan) -> Vec<String> {
    let mut texts = Vec::new();
    for input in plan.inputs() {
        let decode = |bytes: Vec<u8>| input.encoding(script).decode(&bytes).trim().to_owned();
        texts.extend(input.secrets(&script.events).into_iter().map(decode));
        let new = input.new.as_ref().filter(|new| new.is_secret);
        texts.extend(new.map(|new| new.text.clone()));
    }
    for event in &script.events {
        if let TokenKind::Subnegotiation(..) = event.kind {
            for range in &event.secret {
                texts.push(
                    script
                        .encoding
                        .decode(&event.body[range.clone()])
                        .trim()
                        .into(),
                );
            }
        }
    }
    // These are as the server took them, after the keys that erase.
    texts.extend(script.lines().flat_map(|line| line.unseen.clone()));
    texts
}
