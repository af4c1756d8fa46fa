//! Takes the recorded user's steps on the live screens.

use foldhash::HashSet;

use super::carry::made_values;
use super::compare::Comparer;
use super::description::StepDescription;
use super::passage::Passage;
use super::plan::Plan;
use super::prepare::Prepared;
use super::script::is_content_from;
use super::stopwatch::Stopwatch;
use super::verdict::{Carried, TimedStep, Verdict};
use super::view::ComparedRow;
use super::words::words_in;
use crate::base::Side;
use crate::event::OwnedEvent;
use crate::step::Action;

pub struct Client<'s> {
    prepared: &'s Prepared,
    /// The prepared one, with the values that have been carried since.
    plan: Plan,
    /// How many steps have been begun.
    steps: usize,
    /// The client's events before this index have had their turn.
    entered_until: usize,
    /// Whether the live screen has differed since the latest input.
    pub has_met_difference: bool,
    /// The runs of letters and digits in all recorded inputs.
    typed_words: HashSet<&'s str>,
    carried: Vec<Carried>,
}

impl<'s> Client<'s> {
    pub fn new(prepared: &'s Prepared) -> Self {
        let inputs = prepared.plan.inputs().iter();
        Client {
            typed_words: inputs.flat_map(|input| words_in(&input.text)).collect(),
            prepared,
            plan: prepared.plan.clone(),
            steps: 0,
            entered_until: 0,
            has_met_difference: false,
            carried: Vec::new(),
        }
    }

    /// Whether nothing is sent for the client's event with this index.
    pub fn leaves_out(&self, index: usize) -> bool {
        let script = &self.prepared.script;
        is_content_from(Side::Client, &script.events[index])
            && (index < self.entered_until || self.plan.events_at(script, index).is_empty())
    }

    /// Draws the client's event with this index on the recorded screen, and returns what to send for
    /// it. Fails with the reason why it does not suit the live screen.
    pub fn enter(
        &mut self,
        index: usize,
        passage: &mut Passage<'_>,
    ) -> Result<Vec<OwnedEvent>, String> {
        let script = &self.prepared.script;
        let mut planned = self.plan.events_at(script, index);
        let mut response = None;
        if is_content_from(Side::Client, &script.events[index]) {
            let is_secret = planned.iter().any(|event| !event.secret.is_empty());
            let step = self.steps + 1;
            let begins_step = script.step_at(index) >= step;
            // Without a label to go by, or once a server has begun to echo, it could be shown.
            let is_blind = !begins_step || passage.recorded.may_be_incomplete();
            let has_secret = is_secret || (begins_step && self.has_secret(step));
            if std::mem::take(&mut self.has_met_difference) && is_blind && has_secret {
                return Err("the screen differs, so no more of a secret is typed".into());
            }
            if begins_step {
                match &script.step(step).action {
                    Action::Type(line) => passage.check_prompt(line, has_secret)?,
                    Action::Submit { .. } => {
                        response = passage.response_for(script, &self.plan, step)?
                    }
                }
            }
            // A new response is sent whole, in the turn of the recorded one's first event.
            if response.is_some() {
                let events = script.input_events(step);
                planned = events
                    .flat_map(|index| self.plan.events_at(script, index))
                    .collect();
                self.entered_until = script.step(step).input.last_event as usize + 1;
            }
            self.steps = script.step_at(index);
            passage.comparer.step = self.steps;
        }
        for event in &planned {
            passage.recorded.apply(event);
        }
        Ok(response.unwrap_or(planned))
    }

    fn has_secret(&self, step: usize) -> bool {
        let events = &self.prepared.script.events;
        self.plan
            .inputs_of(step)
            .iter()
            .any(|input| input.is_secret(events))
    }

    /// Takes a row that has been let vary. What the user has typed back from it is typed as the live
    /// server has it.
    pub fn carry(
        &mut self,
        recorded: &ComparedRow,
        live: &ComparedRow,
        comparer: &mut Comparer<'_>,
    ) {
        // Few rows have anything that is typed, and finding what differs takes time.
        let live_words = words_in(&live.text).chain(std::iter::repeat(""));
        let mut pairs = words_in(&recorded.text).zip(live_words);
        if !pairs.any(|(old, new)| old != new && self.typed_words.contains(old)) {
            return;
        }
        for value in made_values(&recorded.text, &live.text) {
            let (script, substitutions) = (&self.prepared.script, &mut comparer.substitutions);
            self.carried
                .extend(value.carry(self.steps, script, &mut self.plan, substitutions));
        }
    }

    pub fn complete(&mut self, verdict: &mut Verdict, live: &Stopwatch) {
        let Prepared { script, survey, .. } = self.prepared;
        let recorded = Stopwatch::of_recording(script);
        let timed = |step| TimedStep {
            description: StepDescription::of(step, script, &self.plan, survey),
            recorded: recorded.time_of(step),
            live: live.time_of(step),
        };
        verdict.steps = (1..=self.steps).map(timed).collect();
        verdict.unplayed_steps = script.steps.len() - self.steps + script.left_out.steps;
        self.carried.retain(|carried| carried.step <= self.steps);
        verdict.carried = std::mem::take(&mut self.carried);
    }
}
