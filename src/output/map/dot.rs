//! The map as a graph in Graphviz's language.

use std::collections::BTreeMap;

use super::words::{choices_of, input_rows, key_of, name_of};
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::map::{Map, MappedScreen, MappedStep};

/// A box lists no more inputs, and an arrow no more keys.
const LABEL_LINES: usize = 8;

const HEADING: &str = r##"digraph map {
  graph [nodesep=0.5, ranksep=0.45, pad=0.2];
  node [shape=box, style="rounded,filled", fillcolor="#e6effd", color="#1f62c9", fontname=Helvetica, fontsize=11, margin="0.2,0.1"];
  edge [color="#5d6877", fontname=Helvetica, fontsize=10];
"##;
const END_NODE: &str = "  end [shape=doublecircle, fillcolor=white];\n";

pub fn put_graph(out: &mut Vec<u8>, map: &Map) {
    out.put(HEADING);
    for screen in &map.screens {
        out.put(&format!(
            "  {} [label=\"{}\"];\n",
            screen.id,
            screen_label(screen)
        ));
    }
    if map.steps.iter().any(|step| step.to.is_none()) {
        out.put(END_NODE);
    }
    let mut arrows: BTreeMap<_, Vec<&MappedStep>> = BTreeMap::new();
    for step in &map.steps {
        arrows.entry((step.from, step.to)).or_default().push(step);
    }
    for ((from, to), steps) in arrows {
        let label = listed(steps.iter().map(|step| step_line(step)).collect());
        let count: u64 = steps.iter().map(|step| step.count).sum();
        let width = 1 + count.ilog10();
        let to = to.map_or("end".into(), |id| id.to_string());
        out.put(&format!(
            "  {from} -> {to} [label=\"{label}\", penwidth={width}];\n"
        ));
    }
    out.put("}\n");
}

fn screen_label(screen: &MappedScreen) -> String {
    let mut label = format!(
        "{}. {}\\nseen {}×\\n",
        screen.id,
        quoted(&name_of(screen)),
        screen.seen
    );
    let inputs = input_rows(screen).into_iter();
    label += &listed(inputs.map(|input| format!("• {}", input.label)).collect());
    label
}

fn step_line(step: &MappedStep) -> String {
    match choices_of(step).as_str() {
        "" => format!(" {} ({}×) ", key_of(step), step.count),
        choices => format!(" {choices} + {} ({}×) ", key_of(step), step.count),
    }
}

/// Each is set flush left.
fn listed(mut lines: Vec<String>) -> String {
    if lines.len() > LABEL_LINES {
        let rest = lines.split_off(LABEL_LINES - 1).len();
        lines.push(format!(" and {rest} more"));
    }
    lines.iter().map(|line| quoted(line) + "\\l").collect()
}

/// For use between double quotes, where Graphviz reads escapes and HTML's entities.
fn quoted(text: &str) -> String {
    let text = printable(text);
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
