//! Link layers and tunnels. The header layouts are those of tcpdump.org's link-type list and of the tunnels' RFCs.

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

const TUNNEL_ENDS: [u8; 8] = [198, 51, 100, 1, 198, 51, 100, 2];

pub fn talk() -> Talk {
    samples::rfc731_example()
}

pub fn packets(ends: [std::net::SocketAddr; 2]) -> Vec<Vec<u8>> {
    talk()
        .segments(60, [1, 1])
        .iter()
        .map(|segment| segment.packet(ends))
        .collect()
}

pub fn tunnel(protocol: u8, header: &[u8], inner: &[u8]) -> Vec<u8> {
    ipv4(&TUNNEL_ENDS, protocol, [0, 0], &[header, inner].concat())
}

pub fn udp(port: u16, header: &[u8], inner: &[u8]) -> Vec<u8> {
    tunnel(
        17,
        &[
            [50_000, port, (8 + header.len() + inner.len()) as u16, 0]
                .map(u16::to_be_bytes)
                .as_flattened(),
            header,
        ]
        .concat(),
        inner,
    )
}

fn wireless(flags: u8, packet: &[u8]) -> Vec<u8> {
    [
        &[0, 0, 8, 0, 0, 0, 0, 0, 0x88, flags][..],
        &[0; 24],
        &[0xaa, 0xaa, 3, 0, 0, 0, 8, 0],
        packet,
    ]
    .concat()
}

type Wrap = fn(&[u8]) -> Vec<u8>;

fn wrapped(link: u32, wrap: Wrap) -> Input {
    Input::new(pcap(
        link,
        packets(usual_ends()).iter().map(|packet| wrap(packet)),
    ))
}

/// A test for each way to wrap an IPv4 packet, and the list of them all.
macro_rules! wrappings {
    ($($name:ident: $link:literal, $wrap:expr;)*) => {
        const WRAPPINGS: &[(&str, u32, Wrap)] = &[$((stringify!($name), $link, $wrap),)*];
        $(
            #[test]
            fn $name() {
                wrapped($link, $wrap).assert_streams("", &talk());
            }
        )*
    };
}

fn pktap(packet: &[u8]) -> Vec<u8> {
    [
        &Order::Little.u32s(&[108, 1, 1])[..],
        &[0; 96],
        &ethernet(packet),
    ]
    .concat()
}

fn nflog(order: Order, packet: &[u8]) -> Vec<u8> {
    let attribute = |kind: u16, value: &[u8]| {
        let mut bytes = [
            &order.u16(4 + value.len() as u16)[..],
            &order.u16(kind),
            value,
        ]
        .concat();
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        bytes
    };
    [
        vec![2, 0, 0, 1],
        attribute(10, b"drop\0"),
        attribute(9, packet),
    ]
    .concat()
}

/// The Ethernet frame goes to an address that begins with `first`.
fn pseudowire(control_word: &[u8], first: [u8; 2], packet: &[u8]) -> Vec<u8> {
    // tshark goes by whether it knows the makers of the two addresses.
    let frame = [
        &first[..],
        &[0x0c, 7, 0xac, 1, 0, 0x1b, 0x21, 0, 0, 1, 8, 0],
        packet,
    ]
    .concat();
    ethernet_with(&[&[0x88, 0x47, 0, 1, 1, 64], control_word].concat(), &frame)
}

pub fn gtp_u(flags: u8, endpoint: u8, rest: &[u8]) -> Vec<u8> {
    udp(
        2152,
        &[flags, 255, 0, rest.len() as u8, 0, 0, 0, endpoint],
        rest,
    )
}

wrappings! {
    stacked_vlans: 1, |p| ethernet_with(&[0x88, 0xa8, 0, 10, 0x81, 0, 0, 20, 8, 0], p);
    mpls: 1, |p| ethernet_with(&[0x88, 0x47, 0, 1, 0, 64, 0, 2, 1, 64], p);
    pppoe: 1, |p| ethernet_with(&[0x88, 0x64, 0x11, 0, 0, 1, 0, p.len() as u8 + 2, 0, 0x21], p);
    padding_and_fcs: 1, |p| [ethernet(p), vec![0; 46usize.saturating_sub(p.len())], vec![255, 250, 20, 29]].concat();
    offload_without_a_length: 1, |p| ethernet(&[&p[..2], &[0, 0], &p[4..]].concat());
    offload_without_checksums: 1, |p| ethernet(&[&p[..36], &[0, 0], &p[38..]].concat());
    bsd_loopback: 0, |p| [&[2, 0, 0, 0], p].concat();
    raw_ip: 101, |p| p.into();
    ppp: 9, |p| [&[0xff, 3, 0, 0x21], p].concat();
    cisco_hdlc: 104, |p| [&[0x0f, 0, 8, 0], p].concat();
    linux_sll: 113, |p| [&[0, 0, 3, 4, 0, 6][..], &[0; 8], &[8, 0], p].concat();
    linux_sll2: 276, |p| [&[8, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, 6][..], &[0; 8], p].concat();
    wireless_with_radiotap: 127, |p| wireless(1, p);
    gre_with_key_and_sequence: 101, |p| tunnel(47, &[0x30, 0, 8, 0, 0, 0, 0, 9, 0, 0, 0, 1], p);
    erspan_2: 101, |p| tunnel(47, &[0x10, 0, 0x88, 0xbe, 0, 0, 0, 1, 0x10, 0, 0, 1, 0, 0, 0, 0], &ethernet(p));
    erspan_3: 101, |p| tunnel(47, &[0x10, 0, 0x22, 0xeb, 0, 0, 0, 1, 0x20, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0], &ethernet(p));
    vxlan: 101, |p| udp(4789, &[8, 0, 0, 0, 0, 0, 1, 0], &ethernet(p));
    geneve_with_an_option: 101, |p| udp(6081, &[1, 0, 0x65, 0x58, 0, 0, 1, 0, 1, 2, 3, 0], &ethernet(p));
    macos_pktap: 258, pktap;
    macos_pktap_by_its_own_number: 149, pktap;
    nflog_little_endian: 239, |p| nflog(Order::Little, p);
    nflog_big_endian: 239, |p| nflog(Order::Big, p);
    pflog: 117, |p| [&[61, 2][..], &[0; 62], p].concat();
    ppi: 192, |p| [&[0, 0, 8, 0, 1, 0, 0, 0][..], &ethernet(p)].concat();
    juniper_ethernet: 178, |p| [&b"MGC\0"[..], &ethernet(p)].concat();
    juniper_with_extensions_and_no_link: 178, |p| [b"MGC\x83\0\x03\x03\x01\x01\x02\0\0\0", p].concat();
    juniper_ppp: 179, |p| [b"MGC\0\xff\x03\0\x21", p].concat();
    juniper_cisco_hdlc: 181, |p| [b"MGC\0\x0f\0\x08\0", p].concat();
    exported_ip: 252, |p| [b"\0\x0c\0\x04ip\0\0\0\0\0\0", p].concat();
    frame_relay: 107, |p| [&[0x18, 0x41, 3, 0xcc], p].concat();
    frame_relay_of_cisco: 107, |p| [&[0x18, 0x41, 8, 0], p].concat();
    frame_relay_bridged: 107, |p| [&[0x18, 0x41, 3, 0, 0x80, 0, 0x80, 0xc2, 0, 7][..], &ethernet(p)].concat();
    cisco_sgt: 1, |p| ethernet_with(&[0x89, 0x09, 1, 1, 0, 1, 0, 5, 8, 0], p);
    vn_tag: 1, |p| ethernet_with(&[0x89, 0x26, 0, 0, 0, 7, 0x81, 0, 0, 9, 8, 0], p);
    pseudowire_with_control_word: 1, |p| pseudowire(&[0, 0, 0, 9], [0, 0], p);
    pseudowire_to_an_address_like_a_control_word: 1, |p| pseudowire(&[], [0, 0], p);
    pseudowire_to_an_address_like_ipv4: 1, |p| pseudowire(&[], [0x48, 0], p);
    pseudowire_to_an_address_like_ipv6: 1, |p| pseudowire(&[], [0x60, 0], p);
    tzsp_with_tags: 101, |p| udp(37008, &[1, 0, 0, 1, 0, 10, 1, 200, 1], &ethernet(p));
    l2tp: 101, |p| udp(1701, &[0, 2, 0, 1, 0, 1, 0xff, 3, 0, 0x21], p);
    l2tp_with_every_field: 101, |p| udp(1701, &[0x4a, 2, 0, p.len() as u8 + 17, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0x21], p);
    l2tp_3_with_a_cookie: 101, |p| udp(1701, &[0, 3, 0, 0, 0, 0, 0, 1, 9, 9, 9, 9], &ethernet(p));
    l2tp_3_in_ip: 101, |p| tunnel(115, &[0, 0, 0, 1], &ethernet(p));
    gtp_u_plain: 101, |p| gtp_u(0x30, 1, p);
    gtp_u_with_an_extension: 101, |p| gtp_u(0x34, 1, &[&[0, 0, 0, 0x85, 1, 0x10, 9, 0], p].concat());
    vxlan_gpe: 101, |p| udp(4790, &[0x0c, 0, 0, 1, 0, 0, 1, 0], p);
    mpls_in_udp: 101, |p| udp(6635, &[0, 1, 1, 64], p);
    gre_in_udp: 101, |p| udp(4754, &[0, 0, 8, 0], p);
    ip_in_ip_four_deep: 101, |p| (0..4).fold(p.into(), |inner: Vec<u8>, _| tunnel(4, &[], &inner));
}

/// So the layouts above are right, and not only the ones that we read.
#[test]
#[ignore = "needs tshark"]
fn tshark_finds_the_same_bytes_in_each_wrapping() {
    /// It has to be told these, or the byte order.
    const UNTOLD: [&str; 6] = [
        "macos_pktap_by_its_own_number",
        "nflog_big_endian",
        "pseudowire_to_an_address_like_ipv4",
        "pseudowire_to_an_address_like_ipv6",
        "l2tp_3_with_a_cookie",
        "l2tp_3_in_ip",
    ];
    let sent: Vec<u8> = talk()
        .turns
        .into_iter()
        .flat_map(|turn| turn.bytes)
        .collect();
    let mut differing = Vec::new();
    for &(name, link, wrap) in WRAPPINGS.iter().filter(|(name, ..)| !UNTOLD.contains(name)) {
        let input = wrapped(link, wrap);
        let fields = input
            .shell("tshark -r input -T fields -e tcp.payload")
            .exits(0)
            .out;
        if fields.lines().flat_map(unhex).ne(sent.iter().copied()) {
            differing.push(name);
        }
    }
    assert_eq!(differing, [""; 0]);
}

#[test]
fn ipv6_extension_headers_and_fragments() {
    let fragments = packets(ends("[2001:db8::1]:4000", "[2001:db8::2]:23"))
        .into_iter()
        .enumerate()
        .flat_map(|(id, packet)| {
            let piece = |offset_and_more: u8, bytes: &[u8]| {
                ipv6(
                    &packet[8..40],
                    0,
                    &[
                        &[
                            44,
                            0,
                            1,
                            4,
                            0,
                            0,
                            0,
                            0,
                            6,
                            0,
                            0,
                            offset_and_more,
                            0,
                            0,
                            0,
                            id as u8,
                        ],
                        bytes,
                    ]
                    .concat(),
                )
            };
            [piece(16, &packet[56..]), piece(1, &packet[40..56])]
        });
    Input::new(pcap(101, fragments)).assert_streams("", &talk());
}

#[test]
fn ipv4_fragments_out_of_order() {
    let fragments = packets(usual_ends())
        .into_iter()
        .zip(0..)
        .flat_map(|(packet, id)| {
            [
                ipv4(&packet[12..20], 6, [id, 2], &packet[36..]),
                ipv4(&packet[12..20], 6, [id, 0x2000], &packet[20..36]),
            ]
        });
    Input::new(pcap(101, fragments)).assert_streams("", &talk());
}

#[test]
fn the_same_addresses_on_two_vlans_are_two_sessions() {
    let frames = packets(usual_ends())
        .into_iter()
        .flat_map(|packet| [10, 20].map(|vlan| ethernet_with(&[0x81, 0, 0, vlan, 8, 0], &packet)));
    let sessions = Input::new(pcap(1, frames)).rows("sessions");
    let bytes = talk().stream(Server).len();
    assert_eq!(
        json!(
            sessions
                .iter()
                .map(|session| [&session["vlan"], &session["server_bytes"]])
                .collect::<Vec<_>>()
        ),
        json!([[10, bytes], [20, bytes]])
    );
}

#[test]
fn a_snap_length_cut_is_a_gap_of_known_size() {
    let frames = Talk::echoing()
        .server()
        .say("0123456789")
        .plain_segments()
        .into_iter()
        .map(|segment| ethernet(&segment.packet(usual_ends())));
    let file: Vec<_> = pcap(1, [])
        .into_iter()
        .chain(frames.flat_map(|frame| record(0, &frame[..frame.len().min(58)], frame.len())))
        .collect();
    let events = Input::new(file).rows("decode --type data,gap");
    assert_eq!(
        (&events[0]["text"], &events[1]["bytes"]),
        (&json!("0123"), &json!(6))
    );
}

#[test]
fn a_proxy_preamble_is_kept_but_not_drawn() {
    let socks5 = Talk::default()
        .client()
        .say([5, 1, 2])
        .server()
        .say([5, 2])
        .client()
        .say(b"\x01\x02op\x07hunter2")
        .server()
        .say([1, 0]);
    for preamble in [
        socks5
            .client()
            .say([5, 1, 0, 1, 10, 0, 0, 1, 0, 23])
            .server()
            .say([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]),
        Talk::default()
            .client()
            .say([4, 1, 0, 23, 10, 0, 0, 1, 0])
            .server()
            .say([0, 90, 0, 0, 0, 0, 0, 0]),
        Talk::default()
            .client()
            .say("CONNECT host:23 HTTP/1.1\r\n\r\n")
            .server()
            .say("HTTP/1.1 200 OK\r\n\r\n"),
    ] {
        let talk = preamble
            .server()
            .option(WILL, ECHO)
            .client()
            .option(DO, ECHO)
            .server()
            .say("login:");
        let input = Input::new(pcap(
            101,
            talk.plain_segments()
                .iter()
                .map(|segment| segment.packet(ends("10.0.0.9:4000", "10.0.0.8:1080"))),
        ));
        input.assert_streams("", &talk);
        assert_eq!(input.screens(""), ["login:"]);
        assert!(!contains(
            &stream(&input.rows("decode"), "client"),
            "hunter2"
        ));
    }
}

#[test]
fn what_is_skipped_is_counted_and_named() {
    let packet = &packets(usual_ends())[3];
    for (file, phrase) in [
        (
            pcap(147, [packet.clone()]),
            "1 packet (of unsupported link type 147)",
        ),
        (
            pcap(127, [wireless(0x41, packet)]),
            "1 packet (encrypted 802.11)",
        ),
        (
            pcap(101, [udp(53, &[], b"?"), udp(53, &[], b"?")]),
            "2 packets (UDP)",
        ),
        (
            pcap(
                101,
                [(0..5).fold(packet.clone(), |inner, _| tunnel(4, &[], &inner))],
            ),
            "in tunnels more than 4 deep",
        ),
    ] {
        Input::new(file).run("sessions").exits(0).says(phrase);
    }
}

#[test]
fn a_source_route_names_the_real_destination() {
    let v6 = ends("[2001:db8::1]:4000", "[2001:db8::2]:23");
    let with_routing_header = |packet: &[u8], kind: u8| {
        let (target, next_stop) = (&packet[24..40], [&packet[24..39], &[99]].concat());
        let route = match kind {
            0 => [&[6, 2, 0, 1, 0, 0, 0, 0], target].concat(),
            3 => [&[6, 1, 3, 1, 0xff, 0x70, 0, 0][..], &target[15..], &[0; 7]].concat(),
            _ => [&[6, 4, 4, 1, 1, 0, 0, 0], target, &next_stop].concat(),
        };
        ipv6(
            &[&packet[8..24], &next_stop].concat(),
            43,
            &[&route, &packet[40..]].concat(),
        )
    };
    for kind in [0, 3, 4] {
        let frames = packets(v6)
            .into_iter()
            .map(|packet| with_routing_header(&packet, kind));
        Input::new(pcap(101, frames)).assert_streams("", &talk());
    }
    let loose_route = |packet: &[u8]| {
        let body = [&[1, 131, 7, 4], &packet[16..]].concat();
        let routed = ipv4(
            &[&packet[12..16], &[192, 0, 2, 99]].concat(),
            6,
            [0, 0],
            &body,
        );
        [&[0x47], &routed[1..]].concat()
    };
    wrapped(101, loose_route).assert_streams("", &talk());
}

#[test]
fn padding_is_no_data_where_only_the_ip_length_counts_it() {
    fn overstated(packet: &[u8]) -> Vec<u8> {
        [&packet[..3], &[packet[3] + 6], &packet[4..]].concat()
    }
    let wraps: [Wrap; 3] = [
        |p| {
            ethernet_with(
                &[0x88, 0x64, 0x11, 0, 0, 1, 0, p.len() as u8 + 2, 0, 0x21],
                p,
            )
        },
        |p| ethernet_with(&[0, p.len() as u8 + 8, 0xaa, 0xaa, 3, 0, 0, 0, 8, 0], p),
        |p| ethernet(&overstated(&udp(4790, &[0x0c, 0, 0, 1, 0, 0, 1, 0], p))),
    ];
    for wrap in wraps {
        let padded = |packet: &Vec<u8>| [wrap(&overstated(packet)), vec![0; 6]].concat();
        Input::new(pcap(1, packets(usual_ends()).iter().map(padded))).assert_streams("", &talk());
    }
}

#[test]
#[ignore = "needs tshark"]
fn the_payloads_that_tshark_exports_are_read() {
    Input::of(&talk())
        .shell("tshark -r input -U 'OSI layer 4' -w exported -Q && detscope decode --json --reveal exported")
        .exits(0)
        .assert_streams(&talk());
}
