//! TLS that the negotiation begins, with START-TLS or AUTHENTICATION SSL.

use super::{Chunk, Engine, Upgrade};
use crate::decode::TlsAgreement;
use crate::event::OwnedEvent;

impl Engine<'_> {
    /// Has TLS begin where it did in the script. Returns false if it has no such place.
    pub fn expect_tls(&mut self) -> bool {
        self.upgrade = self.script.tls_agreement().map(|recorded| Upgrade {
            live: TlsAgreement::default(),
            recorded,
        });
        self.upgrade.is_some()
    }

    /// Takes each live event of either side, after any of ours has been queued.
    pub(super) fn follow_upgrade(&mut self, event: &OwnedEvent) {
        let is_agreed = |upgrade: &mut Upgrade| upgrade.live.is_reached_by(&event.borrow());
        if self.upgrade.take_if(is_agreed).is_some() {
            self.wire.note_decrypted();
            self.outgoing.push(Chunk {
                begins_tls: true,
                ..Chunk::default()
            });
        }
    }

    /// Whether the script's event was inside TLS, and would now go out in the clear.
    pub(super) fn is_meant_for_tls(&self, index: usize) -> bool {
        self.upgrade
            .as_ref()
            .is_some_and(|upgrade| index > upgrade.recorded)
    }
}
