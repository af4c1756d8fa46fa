//! The chosen sessions as a new capture. It is made from their streams, so it holds no other
//! traffic and no retransmission.

use std::io;
use std::net::SocketAddr;

use foldhash::{HashMap, HashSet};

use super::out::Out;
use super::report::Report;
use super::shared_names::SharedNames;
use crate::base::{Both, Side, Stamp};
use crate::event::{Event, Head, SessionStart};
use crate::net::PacketSynthesizer;
use crate::sink::{Decoded, Needs, Secrets, Sink, Summary};
use crate::wire::telnet::{Recompressor, TokenKind};

/// A packet of this length takes no further event.
const FULL_PACKET_BYTES: usize = 32 * 1024;

/// The highest that IEEE 802.1Q allows.
const LAST_VLAN: u16 = 4094;

/// What tells a connection from the others in a file: its client, its server and its VLAN.
type Route = (SocketAddr, SocketAddr, Option<u16>);

/// A packet that is being put together from the events of one captured packet.
struct OpenPacket {
    session: u64,
    at: Stamp,
    from: Side,
    bytes: Vec<u8>,
    /// Which byte TCP's urgent pointer marks.
    urgent: Option<usize>,
}

impl OpenPacket {
    fn new(head: &Head) -> OpenPacket {
        OpenPacket {
            session: head.session,
            at: head.at,
            from: head.from,
            bytes: Vec::new(),
            urgent: None,
        }
    }

    fn can_take(&self, head: &Head) -> bool {
        self.session == head.session
            && self.at == head.at
            && self.from == head.from
            && self.bytes.len() < FULL_PACKET_BYTES
    }
}

pub struct PcapngExport {
    synthesizer: PacketSynthesizer<Out>,
    redacts: bool,
    /// For each open session. What was sent compressed (MCCP) is compressed again.
    compressors: HashMap<u64, Both<Recompressor>>,
    pending: Option<OpenPacket>,
    /// If there are any, each packet says in a comment where it is from.
    names: Option<SharedNames>,
    /// The addresses and the VLAN that each open session is written with.
    routes: HashMap<u64, Route>,
    used_routes: HashSet<Route>,
}

impl PcapngExport {
    pub fn new(out: Out, redacts: bool, names: Option<SharedNames>) -> PcapngExport {
        PcapngExport {
            synthesizer: PacketSynthesizer::new(out),
            redacts,
            compressors: HashMap::default(),
            pending: None,
            names,
            routes: HashMap::default(),
            used_routes: HashSet::default(),
        }
    }

    /// `what` is how the next packets have come from the captured one.
    fn cite(&mut self, what: &str, at: Stamp) {
        if let Some(names) = &self.names {
            self.synthesizer.comment = format!("{what} {}", names.of_packet(at.packet));
        }
    }

    fn take_start(&mut self, start: &SessionStart) {
        self.write_pending();
        // Two files or tunnels may have the same connection open at once, and one file cannot.
        let mut opening = start.opening;
        let route_on = |vlan| (opening.ends[Side::Client], opening.ends[Side::Server], vlan);
        let mut vlans = std::iter::once(opening.vlan).chain((1..=LAST_VLAN).rev().map(Some));
        let free = vlans.find(|&vlan| !self.used_routes.contains(&route_on(vlan)));
        let route = route_on(free.unwrap_or(opening.vlan));
        (_, _, opening.vlan) = route;
        self.used_routes.insert(route);
        self.routes.insert(start.session, route);
        self.cite("session's start, at packet", start.at);
        assert_written(self.synthesizer.open(start.session, start.at.time, opening));
    }

    fn add_to_pending(&mut self, event: &Event<'_>) {
        let head = event.head;
        let packet = self.pending.get_or_insert_with(|| OpenPacket::new(head));
        // Equal stamps may differ in their precision. The last event's is written.
        packet.at = head.at;
        if let Some(index) = head.urgent {
            packet.urgent = Some(packet.bytes.len() + index as usize);
        }
        let compressors = self.compressors.entry(head.session).or_default();
        compressors[head.from].add(&event.token, head.from, &mut packet.bytes);
    }

    fn write_pending(&mut self) {
        let Some(mut packet) = self.pending.take() else {
            return;
        };
        let compressors = self.compressors.entry(packet.session).or_default();
        compressors[packet.from].flush(&mut packet.bytes);
        self.cite("packet", packet.at);
        assert_written(self.synthesizer.data(
            packet.session,
            packet.at.time,
            packet.from,
            &packet.bytes,
            packet.urgent,
        ));
    }

    fn take_event(&mut self, event: &Event<'_>) {
        let head = event.head;
        if let TokenKind::Gap(length) = event.token.kind {
            self.write_pending();
            self.synthesizer.gap(head.session, head.from, length);
            return;
        }
        if let Some(packet) = &self.pending
            && !packet.can_take(head)
        {
            self.write_pending();
        }
        self.add_to_pending(event);
    }

    fn take_end(&mut self, summary: &Summary) {
        let session = summary.start.session;
        self.write_pending();
        self.compressors.remove(&session);
        if let Some(route) = self.routes.remove(&session) {
            self.used_routes.remove(&route);
        }
        self.cite("session's end, at packet", summary.end);
        let time = summary.end.time;
        if summary.is_decrypted {
            assert_written(self.synthesizer.note_decrypted(session, time));
        }
        assert_written(
            self.synthesizer
                .end(session, time, summary.reason, summary.closed_by),
        );
    }
}

/// `Out` keeps any error until the end, so the synthesizer never sees one.
fn assert_written(result: io::Result<()>) {
    debug_assert!(result.is_ok());
}

impl Sink for PcapngExport {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            secrets: Secrets::masked_if(self.redacts),
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Start(start) => self.take_start(start),
            Decoded::Event(event) => self.take_event(event),
            Decoded::End(summary) => self.take_end(summary),
            _ => {}
        }
    }
}

impl Report for PcapngExport {
    fn out(&mut self) -> &mut Out {
        self.synthesizer.writer().get_mut()
    }
}
