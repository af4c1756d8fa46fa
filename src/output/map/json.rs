//! The map as JSON: an object for each screen, and then one for each step.

use serde_json::{Value, json};

use super::words::kind_of;
use crate::base::put::Put;
use crate::form::Naming;
use crate::map::{Map, MappedInput, MappedScreen, MappedStep};
use crate::output::text::seconds;

pub fn put_lines(out: &mut Vec<u8>, map: &Map) {
    let screens = map.screens.iter().map(of_screen);
    for object in screens.chain(map.steps.iter().map(of_step)) {
        out.put(&object.to_string());
        out.push(b'\n');
    }
}

fn of_screen(screen: &MappedScreen) -> Value {
    json!({
        "type": "screen",
        "id": screen.id,
        "title": screen.title,
        "prompt": screen.is_prompt,
        "seen": screen.seen,
        "session": screen.session,
        "frame": screen.frame,
        "inputs": screen.inputs.iter().map(of_input).collect::<Value>(),
    })
}

fn of_input(mapped: &MappedInput) -> Value {
    let input = &mapped.input;
    json!({
        "label": input.label.text,
        "x": input.position.x,
        "y": input.position.y,
        "length": input.field.cells().len(),
        "hidden": input.field.is_hidden(),
        "kind": kind_of(mapped),
        "in_list": input.naming == Naming::Listed,
        "filled": mapped.filled,
    })
}

fn of_step(step: &MappedStep) -> Value {
    let mut values = Vec::new();
    for (choice, count) in &step.choices {
        values.push(json!({"label": choice.label, "value": choice.value, "count": count}));
    }
    let [p50, p95] = step.times.map(|time| time.map(seconds));
    json!({
        "type": "step",
        "from": step.from,
        "key": step.key,
        "to": step.to,
        "count": step.count,
        "p50": p50,
        "p95": p95,
        "values": values,
    })
}
