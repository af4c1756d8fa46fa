//! A bounded channel for buffers. Used ones come back, so that their memory is used again.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// The giver waits once it is `ahead` by so many buffers.
pub fn handover<T: Default>(ahead: usize) -> (Giver<T>, Taker<T>) {
    let (full_sender, full_receiver) = sync_channel(ahead);
    let (used_sender, used_receiver) = sync_channel(ahead + 1);
    let giver = Giver {
        full: full_sender,
        used: used_receiver,
    };
    let taker = Taker {
        full: full_receiver,
        used: used_sender,
    };
    (giver, taker)
}

pub struct Giver<T> {
    full: SyncSender<T>,
    used: Receiver<T>,
}

impl<T: Default> Giver<T> {
    /// Leaves a used or a new buffer in its place.
    pub fn give(&self, buffer: &mut T) {
        // The taker only goes early by a panic, which its own thread reports.
        let _ = self.full.send(std::mem::take(buffer));
        *buffer = self.used.try_recv().unwrap_or_default();
    }
}

pub struct Taker<T> {
    full: Receiver<T>,
    used: SyncSender<T>,
}

impl<T: Default> Taker<T> {
    /// Gives `buffer` back, and waits for the next in its place. `false` once the giver has gone.
    pub fn take_next(&self, buffer: &mut T) -> bool {
        let _ = self.used.try_send(std::mem::take(buffer));
        let Ok(next) = self.full.recv() else {
            return false;
        };
        *buffer = next;
        true
    }
}
