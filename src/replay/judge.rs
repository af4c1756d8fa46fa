//! What the engine asks about the peer's behaviour.

use std::collections::VecDeque;

use super::pauses::PromptState;
use super::verdict::{Difference, Variation};
use crate::base::Position;
use crate::event::OwnedEvent;

pub enum Judgement {
    Waiting,
    /// Still waiting, but the peer is getting there.
    Progressing,
    Reached,
    Differs(Difference),
}

/// Decides whether the peer has come to a checkpoint: a point where the recorded side spoke next.
pub trait Judge {
    /// The script's next event, from either side.
    fn recorded(&mut self, event: &OwnedEvent);

    /// Something that we have sent.
    fn sent(&mut self, _event: &OwnedEvent) {}

    /// Whether the peer has sent just what was recorded, since the last checkpoint.
    fn is_exact(&self) -> bool;

    /// Takes no more of the peer's events than lead up to the checkpoint. `upcoming` is the script
    /// after it.
    fn take(&mut self, inbox: &mut VecDeque<OwnedEvent>, upcoming: &[OwnedEvent]) -> Judgement;

    /// Judges what has come after the checkpoint, while we paused before our next input.
    fn take_surplus(
        &mut self,
        _inbox: &mut VecDeque<OwnedEvent>,
        _upcoming: &[OwnedEvent],
    ) -> Option<Judgement> {
        None
    }

    /// What the recorded peer was showing, at the point that the script has come to.
    fn prompt(&mut self) -> PromptState {
        PromptState::Shown
    }

    /// What the live server has put into the field that starts here, if the recorded one put
    /// another.
    fn changed_preset(&self, _position: Position) -> Option<Vec<u8>> {
        None
    }

    /// The peer has fallen silent.
    fn stalled(&mut self) -> Judgement {
        Judgement::Waiting
    }

    /// Whether so little is still due that a peer may close without it.
    fn may_end_here(&self) -> bool {
        false
    }

    /// Judges what came after the recording's end.
    fn leftovers(&mut self, inbox: &mut VecDeque<OwnedEvent>) -> Option<Difference>;

    /// How the recorded and the live side stand now.
    fn difference(&mut self, message: &str) -> Difference;

    fn pass_checkpoint(&mut self);

    fn printed_secrets(&self) -> Vec<String> {
        Vec::new()
    }

    fn take_variations(&mut self) -> Vec<Variation> {
        Vec::new()
    }
}
