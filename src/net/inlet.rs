//! Takes a connection's ordered streams through TLS, if they are in it, to its dispatcher.

use super::clock::Timeout;
use super::dispatcher::{DispatchState, Dispatcher, NetContext};
use super::signatures::{self, Joined};
use super::stream::StreamEvent;
use super::tls::{KeyLog, TlsLayer};
use crate::base::{Side, Stamp};

pub struct Inlet {
    pub dispatcher: Dispatcher,
    tls: TlsLayer,
    tls_timeout: Option<Timeout>,
    has_begun: bool,
}

impl Inlet {
    pub fn new(dispatcher: Dispatcher) -> Inlet {
        Inlet {
            dispatcher,
            tls: TlsLayer::default(),
            tls_timeout: None,
            has_begun: false,
        }
    }

    pub fn deliver(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        context: &mut NetContext<'_>,
    ) {
        if self.has_begun && self.tls.passes(from, event) {
            self.dispatcher.deliver(from, at, event, context);
        } else {
            self.deliver_through_tls(from, at, event, context);
        }
    }

    fn deliver_through_tls(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        context: &mut NetContext<'_>,
    ) {
        if !std::mem::replace(&mut self.has_begun, true) {
            let is_on_telnets_port = self.dispatcher.is_on_telnets_port();
            let may_be_telnet = is_on_telnets_port || self.dispatcher.is_on_telnet_port(context);
            let bytes = event.bytes();
            if !may_be_telnet
                && signatures::is_plainly_other(bytes)
                && !context.keys.may_open(bytes)
            {
                self.dispatcher.deliver(from, at, event, context);
                return;
            }
            if may_be_telnet && self.dispatcher.joined() == Joined::Midstream {
                self.tls = TlsLayer::joined_late(is_on_telnets_port);
            }
        }
        self.with_tls(context, |tls, keys, out| {
            tls.add(from, at, event, keys, out)
        });
    }

    fn with_tls(
        &mut self,
        context: &mut NetContext<'_>,
        step: impl FnOnce(&mut TlsLayer, &mut KeyLog, &mut dyn FnMut(Side, Stamp, StreamEvent<'_>)),
    ) {
        // The layer needs the keys while the dispatcher has the rest of the context.
        let mut keys = std::mem::take(context.keys);
        step(&mut self.tls, &mut keys, &mut |from, at, event| {
            self.dispatcher.deliver(from, at, event, context)
        });
        *context.keys = keys;
        if let DispatchState::Other = self.dispatcher.state() {
            self.tls = TlsLayer::default();
        }
        let since = self
            .tls_timeout
            .map_or(context.now, |timeout| timeout.since);
        self.tls_timeout = self
            .tls
            .patience()
            .map(|duration| Timeout { since, duration });
    }

    /// Whether time alone may change something.
    pub fn is_waiting(&self) -> bool {
        self.tls_timeout.is_some() || self.dispatcher.timeout().is_some()
    }

    pub fn expire(
        &mut self,
        is_overdue: impl Fn(Timeout) -> bool,
        at: Stamp,
        context: &mut NetContext<'_>,
    ) {
        if self.tls_timeout.is_some_and(&is_overdue) {
            self.with_tls(context, |tls, keys, out| tls.give_up(at, keys, out));
        }
        if self.dispatcher.timeout().is_some_and(&is_overdue) {
            self.dispatcher.decide_now(context);
        }
    }

    /// Frees memory by no longer waiting.
    pub fn relieve(&mut self, at: Stamp, context: &mut NetContext<'_>) {
        self.with_tls(context, |tls, keys, out| tls.relieve(at, keys, out));
        self.dispatcher.decide_now(context);
    }

    pub fn finish(&mut self, at: Stamp, context: &mut NetContext<'_>) {
        self.with_tls(context, |tls, keys, out| tls.finish(at, keys, out));
        self.dispatcher.decide_now(context);
    }

    /// The bytes that it holds back.
    pub fn footprint(&self) -> usize {
        self.tls.footprint() + self.dispatcher.footprint()
    }
}
