//! A recorded session, as a row of states.

use super::answer::Piece;
use super::block_mode::stated_type;
use super::divider::Divider;
use super::inputs::inputs_in;
use super::state::State;
use crate::base::limits;
use crate::replay::Script;

pub struct Recording {
    pub session: u64,
    /// There is at least one. Each but the first is where the exit of the one before it leads.
    pub states: Vec<State>,
    /// The host's ordinary output, if any exit refers to it.
    pub output: Vec<u8>,
    pub secrets: Vec<String>,
    /// About how many bytes of memory it takes.
    pub footprint: usize,
}

impl Recording {
    /// The script has its secrets in it. They are in the descriptions only if `reveal` is set.
    /// It stops once it is past the limit on memory.
    pub fn of(script: &Script, reveal: bool) -> Recording {
        let mut divider = Divider::new(script, reveal);
        let mut states = Vec::new();
        let mut footprint = 0;
        let inputs = inputs_in(script);
        for input in inputs.iter().map(Some).chain([None]) {
            let state = match input {
                Some(input) => divider.state_before(input),
                None => divider.last_state(&mut states),
            };
            footprint += state.footprint();
            states.push(state);
            if footprint > limits::SCRIPT_BYTES {
                // No state follows for its exit to lead to.
                let last = states.len() - 1;
                states[last].exit = None;
                break;
            }
        }
        if states[0].arrival.iter().any(Piece::is_record) && stated_type(&script.events).is_none() {
            // A part of a negotiation only confuses a client. Block mode is asked for without it.
            states[0].arrival.retain(Piece::is_output);
        }
        let mut exits = states.iter().filter_map(|state| state.exit.as_ref());
        let is_redrawn = exits.any(|exit| exit.redraw.is_some());
        let output = if is_redrawn {
            divider.output.bytes
        } else {
            Vec::new()
        };
        Recording {
            session: script.start.session,
            states,
            footprint: footprint + output.len(),
            output,
            secrets: divider.secrets,
        }
    }
}
