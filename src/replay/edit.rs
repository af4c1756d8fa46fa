//! Applies the user's settings: what the client of a script enters, and what the server must show.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::expectation::Expectation;
use super::inputs::RecordedInput;
use super::plan::Plan;
use super::script::Script;
use super::setting::Setting;
use super::substitutions::{Demand, Substitution, Substitutions};
use super::survey::Survey;
use super::words::{has_digit, has_value, in_format_of, is_distinctive, without_lead};

/// Of the settings for one input, one with a number outranks one without, and else the last counts.
/// No error quotes a value.
pub fn enter_settings(script: &Script, settings: &[Setting]) -> Result<Plan, String> {
    let mut plan = Plan::of(script);
    let mut aims: Vec<_> = settings
        .iter()
        .filter_map(|setting| Some((setting.inputs_among(plan.inputs())?, setting)))
        .collect();
    aims.sort_by_key(|(aim, _)| aim.is_numbered);
    let mut chosen = BTreeMap::new();
    for (aim, setting) in aims {
        chosen.extend(aim.targets.into_iter().map(|index| (index, setting)));
    }
    for (index, setting) in chosen {
        let input = &plan.inputs()[index];
        // A login on one line may have been replaced whole, with the password in it.
        if !plan.touches(input) {
            let is_secret = setting.is_secret || input.is_unseen(&script.events);
            plan.set(script, index, &setting.value, is_secret)
                .map_err(|cause| format!("cannot set {:?}: {cause}", setting.label))?;
        }
    }
    Ok(plan)
}

/// By the id of their row in the survey.
pub fn expectations(
    settings: &[Setting],
    survey: &Survey,
    plan: &Plan,
) -> HashMap<usize, Vec<Expectation>> {
    let mut aims: Vec<_> = settings
        .iter()
        .filter_map(|setting| setting.rows_among(survey, plan.inputs()))
        .collect();
    aims.sort_by_key(|(aim, _)| aim.is_numbered);
    let mut expectations: HashMap<usize, Vec<Expectation>> = HashMap::default();
    for (aim, expectation) in aims {
        for row in aim.targets {
            let of_row = expectations.entry(row).or_default();
            of_row.retain(|earlier| !earlier.has_label_of(&expectation));
            of_row.push(expectation.clone());
        }
    }
    expectations
}

/// The server may show each new value for the old one, or a star for each key of a secret.
pub fn substitutions(script: &Script, plan: &Plan, survey: &Survey) -> Substitutions {
    let mut substitutions = Substitutions::default();
    for input in plan.inputs() {
        let Some(new) = &input.new else { continue };
        let (old, new) = (input.text.clone(), new.text.trim().to_owned());
        if input.is_unseen(&script.events) {
            let stars = |text: &str| "*".repeat(text.chars().count());
            substitutions.add(Substitution {
                old: stars(&old),
                new: stars(&new),
                demand: None,
            });
            substitutions.add(Substitution {
                old,
                new,
                demand: None,
            });
            continue;
        }
        let demand = (old != new).then(|| demand_of(input, plan, survey));
        for (old, new) in other_formats(&old, &new, input.step, survey) {
            let demand = demand.clone();
            substitutions.add(Substitution { old, new, demand });
        }
        substitutions.add(Substitution { old, new, demand });
    }
    substitutions
}

/// Each other way in which the server writes a number from this step on, as 005 or 5.00 for 5. With
/// the new number written likewise.
fn other_formats(old: &str, new: &str, step: usize, survey: &Survey) -> BTreeMap<String, String> {
    let rows = survey.rows().iter().filter(|row| row.step >= step);
    let numbers = rows.flat_map(|row| row.text.split(|c: char| !c.is_ascii_digit() && c != '.'));
    let numbers = numbers
        .map(|number| number.trim_matches('.'))
        .filter(|&number| number != old);
    numbers
        .filter_map(|number| Some((number.to_owned(), in_format_of(number, old, new)?)))
        .collect()
}

/// The old value is the input's own from its step on, until the user enters it again to another end.
/// If they have done so before, only the answer to this step is surely about this input.
fn demand_of(input: &RecordedInput, plan: &Plan, survey: &Survey) -> Demand {
    let old = &input.text;
    let new_text = |input: &RecordedInput| input.new.as_ref().map(|new| new.text.clone());
    let label = without_lead(input.label.name());
    let has_old = |other: &&RecordedInput| {
        let may_be_confused = is_distinctive(old) || without_lead(other.label.name()) == label;
        may_be_confused && !other.is_preset && has_value(&other.text, old)
    };
    let entries: Vec<_> = plan.inputs().iter().filter(has_old).collect();
    let first_entered = entries.first().map_or(input.step, |first| first.step);
    let rival = entries
        .iter()
        .find(|other| new_text(other) != new_text(input));
    let end = rival.map_or(usize::MAX, |rival| rival.step.max(input.step + 1));
    let is_shared = entries
        .iter()
        .any(|other| other.step == input.step && new_text(other) != new_text(input));
    // A plain word that the server has used before may well be its own again.
    let is_servers_word = !has_digit(old) && survey.has_value_before(first_entered, old);
    Demand {
        steps: input.step..end,
        first_entered,
        labels: vec![label],
        position: input.position,
        is_distinctive: is_distinctive(old) && !is_servers_word && !is_shared,
        is_carried: false,
    }
}
