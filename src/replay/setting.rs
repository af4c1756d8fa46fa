//! A value that the user gives by its label, and the inputs or the rows that it is for.

use std::fmt;

use super::expectation::Expectation;
use super::inputs::RecordedInput;
use super::survey::Survey;
use crate::base::counted;

const LISTED_LABELS: usize = 30;

/// One `--set` or `--expect`, or a cell of `--data`.
#[derive(Clone)]
pub struct Setting {
    pub label: String,
    pub value: String,
    pub role: SettingRole,
    /// Whether it came from the environment or a file, and so is never shown.
    pub is_secret: bool,
    /// If not, it may be for another script of a suite.
    pub must_be_used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettingRole {
    Entered,
    Expected,
    /// It is entered if an input has its label, and else expected.
    Either,
}

/// The value may be a password.
impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Setting")
            .field("label", &self.label)
            .finish_non_exhaustive()
    }
}

/// What a setting is for, by index.
pub struct Aim {
    pub targets: Vec<usize>,
    /// Whether its label has a number, so that it outranks one without.
    pub is_numbered: bool,
}

impl Setting {
    /// The parts of `LABEL#N`.
    fn numbered(&self) -> Option<(&str, usize)> {
        let (label, number) = self.label.rsplit_once('#')?;
        Some((label, number.trim().parse().ok()?))
    }

    /// Also gives the label without its number. It may itself end in `#2`, and then that is meant.
    fn aim(&self, labelled: impl Fn(&str) -> Vec<usize>) -> Option<(Aim, &str)> {
        let targets = labelled(&self.label);
        if !targets.is_empty() {
            return Some((
                Aim {
                    targets,
                    is_numbered: false,
                },
                &self.label,
            ));
        }
        let (label, number) = self.numbered()?;
        let targets = vec![*labelled(label).get(number.checked_sub(1)?)?];
        Some((
            Aim {
                targets,
                is_numbered: true,
            },
            label,
        ))
    }

    /// `None` if it is for no input.
    pub fn inputs_among(&self, inputs: &[RecordedInput]) -> Option<Aim> {
        let (aim, _) = self.aim(|label| labelled(label, inputs))?;
        Some(aim).filter(|_| self.role != SettingRole::Expected)
    }

    /// The rows of the survey that it is expected in. `None` if there are none.
    pub fn rows_among(
        &self,
        survey: &Survey,
        inputs: &[RecordedInput],
    ) -> Option<(Aim, Expectation)> {
        if self.role == SettingRole::Entered || self.inputs_among(inputs).is_some() {
            return None;
        }
        let (aim, label) = self.aim(|label| rows_with(label, survey))?;
        Some((aim, Expectation::new(label, &self.value)?))
    }

    /// Says what there is instead, if it is for no input and no row.
    pub fn unused_among(&self, survey: &Survey, inputs: &[RecordedInput]) -> Option<String> {
        if self.inputs_among(inputs).is_some() || self.rows_among(survey, inputs).is_some() {
            return None;
        }
        let own = &self.label;
        if let Some((label, _)) = self.numbered() {
            let (count, noun) = match labelled(label, inputs).len() {
                count @ 1.. if self.role != SettingRole::Expected => (count, "input"),
                _ => (rows_with(label, survey).len(), "value"),
            };
            if count > 0 {
                let there_are = counted(count as u64, noun);
                return Some(format!(
                    "there is no {own:?}: the recording has {there_are} with that label"
                ));
            }
        }
        let labelled = inputs.iter().filter(|input| !input.label.text.is_empty());
        let mut labels: Vec<_> = labelled
            .map(|input| format!("{:?}", input.label.text))
            .collect();
        labels.sort();
        labels.dedup();
        labels.truncate(LISTED_LABELS);
        let labels = labels.join(", ");
        Some(match self.role {
            SettingRole::Entered => {
                format!("no field or prompt is labelled {own:?}; there are: {labels}")
            }
            SettingRole::Expected => format!("no screen shows a value after {own:?}"),
            SettingRole::Either => format!(
                "no screen shows a value after {own:?}, and no field or prompt has that label; there are: {labels}"
            ),
        })
    }
}

fn rows_with(label: &str, survey: &Survey) -> Vec<usize> {
    Expectation::new(label, "").map_or(Vec::new(), |expectation| expectation.rows_in(survey))
}

/// The indices of the inputs with this label. A field that is answered somewhere is not also filled
/// in where the user passed it by.
pub fn labelled(label: &str, inputs: &[RecordedInput]) -> Vec<usize> {
    let has_label = |&index: &usize| inputs[index].answers_to(label) && !inputs[index].is_token();
    let mut found: Vec<_> = (0..inputs.len()).filter(has_label).collect();
    if found.iter().any(|&index| inputs[index].is_sent()) {
        found.retain(|&index| inputs[index].is_sent());
    }
    found
}
