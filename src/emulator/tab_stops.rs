//! The columns at which a tab stops.

use super::function::ModeSwitch;
use crate::base::limits;

const TAB_WIDTH: usize = 8;

/// For each column, whether it has a stop. Empty while the stops are those of a new terminal.
#[derive(Clone, Debug, Default)]
pub struct TabStops(Vec<bool>);

impl TabStops {
    pub fn has(&self, x: usize) -> bool {
        self.0
            .get(x)
            .copied()
            .unwrap_or(x.is_multiple_of(TAB_WIDTH))
    }

    pub fn set(&mut self, x: usize, switch: ModeSwitch) {
        while self.0.len() <= x {
            self.0.push(self.has(self.0.len()));
        }
        self.0[x] = switch == ModeSwitch::Set;
    }

    pub fn clear(&mut self) {
        self.0 = vec![false; limits::SCREEN_SIDE.into()];
    }
}
