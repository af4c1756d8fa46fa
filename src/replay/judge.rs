//! What the engine asks about the peer's behaviour.

use std::collections::VecDeque;

use super::pauses::PromptState;
use super::stopwatch::Stopwatch;
use super::verdict::{Difference, Verdict};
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
    /// The script's next event, which is not to be sent.
    fn recorded(&mut self, event: &OwnedEvent);

    /// The script's next event, which is ours and has this index. Returns what to send for it, or why
    /// the play cannot go on.
    fn take_turn(&mut self, _index: usize, event: &OwnedEvent) -> Result<Vec<OwnedEvent>, String> {
        self.recorded(event);
        Ok(vec![event.clone()])
    }

    /// Whether our event with this index is left out, so that the peer is not waited for there.
    fn leaves_out(&self, _index: usize) -> bool {
        false
    }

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

    /// Adds what only the judge knows. The stopwatch has the peer's times.
    fn complete(&mut self, _verdict: &mut Verdict, _stopwatch: &Stopwatch) {}
}
