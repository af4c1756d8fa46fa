//! The record of the map, and those that tie frames to its screens.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use serde_json::{Value, json};

use crate::base::printable::printable;
use crate::map::{MappedScreen, MappedStep, ScreenKey, SharedTally};
use crate::output::map::words::{choices_of, input_rows, key_of, name_of};
use crate::output::text::duration_text;

/// A screen gets its id only at the end, so a visit names it by this.
pub fn digest(key: &ScreenKey) -> String {
    format!("{:x}", FixedState::default().hash_one(key))
}

/// Null past the limit on memory, since what is in the map by then depends on the threads.
pub fn record(tally: &SharedTally) -> Value {
    if tally.is_full() {
        return Value::Null;
    }
    let map = tally.map();
    json!({
        "screens": map.screens.iter().map(screen_record).collect::<Value>(),
        "steps": map.steps.iter().map(step_record).collect::<Value>(),
    })
}

fn screen_record(screen: &MappedScreen) -> Value {
    let rows = input_rows(screen).into_iter();
    let inputs = rows.map(|row| json!([printable(&row.label), row.kind, row.length, row.filled]));
    json!({
        "id": screen.id,
        "name": printable(&name_of(screen)),
        "seen": screen.seen,
        "distance": screen.distance,
        "session": screen.session,
        "frame": screen.frame,
        "digests": screen.keys.iter().map(digest).collect::<Value>(),
        "inputs": inputs.collect::<Value>(),
    })
}

fn step_record(step: &MappedStep) -> Value {
    let [median, slow] = step.times.map(|time| time.map(duration_text));
    json!({
        "from": step.from,
        "key": printable(&key_of(step)),
        "choices": printable(&choices_of(step)),
        "to": step.to,
        "count": step.count,
        "median": median,
        "slow": slow,
    })
}
