//! Captures with their secrets.

use super::*;
use crate::text_files::{utf16_without_mark, with_marks};
use crate::wire::Order::{Big, Little};

const WITH_KEYS: &str = "--keylog keys";

#[test]
fn every_suite_is_decrypted_in_any_segments() {
    let talk = samples::library().server().say("x".repeat(40_000));
    for supported in aws_lc_rs::ALL_CIPHER_SUITES {
        // The certificate has no RSA key, and the key exchange makes no difference.
        if supported.suite().as_str().unwrap().contains("RSA") {
            continue;
        }
        let peers = Peers::new(supported.suite());
        let wire = peers.encrypt(&talk);
        for size in [7, 1400] {
            let input = peers.input(capture_on(992, &wire.segments(size, [1, 1])));
            input.assert_streams(WITH_KEYS, &talk);
            assert_eq!(input.forms(WITH_KEYS), Input::of(&talk).forms(""));
        }
    }
}

#[test]
fn tls_is_decrypted_however_it_begins() {
    let proxied = Talk::default()
        .client()
        .say("CONNECT host:992 HTTP/1.1\r\n\r\n")
        .server()
        .say("HTTP/1.1 200 OK\r\n\r\n");
    let server_follows_first = Talk::default()
        .server()
        .option(DO, START_TLS)
        .client()
        .option(WILL, START_TLS)
        .server()
        .sub(START_TLS, &[1])
        .client()
        .sub(START_TLS, &[1]);
    for (opening, port) in [
        (Talk::default(), 2023),
        (
            joined(
                &Talk::default().server().say("\x1b[m".repeat(9000)),
                &start_tls(),
            ),
            23,
        ),
        (start_tls(), 23),
        (start_tls(), 2023),
        (server_follows_first, 23),
        (authentication_ssl(), 23),
        (proxied, 3128),
    ] {
        let peers = Peers::new(TLS_1_3);
        let mut wire = joined(&opening, &peers.encrypt(&login()));
        // A hello may share its segment with what announces it.
        if opening.turns.last().is_some_and(|turn| turn.who == Client) {
            let hello = wire.turns.remove(opening.turns.len());
            wire.turns[opening.turns.len() - 1]
                .bytes
                .extend(hello.bytes);
        }
        let input = peers.input(capture_on(port, &wire.segments(30, [1, 1])));
        input.assert_streams(WITH_KEYS, &joined(&opening, &login()));
        assert_eq!(input.screens(WITH_KEYS), Input::of(&login()).screens(""));
        assert_eq!(input.findings(WITH_KEYS).len(), 0);
    }
}

#[test]
fn a_hello_may_cross_the_other_sides_last_negotiation() {
    let peers = Peers::new(TLS_1_3);
    let mut wire = joined(&start_tls(), &peers.encrypt(&login()));
    wire.turns.swap(2, 3);
    let input = peers.input(wire.capture());
    input.assert_streams(WITH_KEYS, &joined(&start_tls(), &login()));
    assert_stays_encrypted(&input, "", &wire, "TLS");
}

#[test]
fn the_plain_text_shows_a_host_that_dials_out() {
    let peers = Peers::new(TLS_1_3);
    let wire = peers.encrypt(&crate::finding_telnet::dialed_out(&login()));
    for port in [23, 992, 6513] {
        peers
            .input(capture_on(port, &wire.plain_segments()))
            .assert_streams(WITH_KEYS, &login());
    }
}

#[test]
fn a_session_with_nothing_inside_its_tls_is_listed() {
    let peers = Peers::new(TLS_1_3);
    let input = peers.input(capture_on(
        992,
        &peers.encrypt(&Talk::default()).plain_segments(),
    ));
    input.assert_streams(WITH_KEYS, &Talk::default());
}

#[test]
fn keys_may_be_updated() {
    let peers = Peers::new(TLS_1_3);
    let wire = peers.encrypt_with(&login(), |end| end.refresh_traffic_keys().unwrap());
    peers
        .input(capture_on(992, &wire.plain_segments()))
        .assert_streams(WITH_KEYS, &login());
}

#[test]
fn a_gap_may_take_key_updates_with_it() {
    let peers = Peers::new(TLS_1_3);
    let wire = peers.encrypt_with(&login(), |end| end.refresh_traffic_keys().unwrap());
    let mut segments = wire.plain_segments();
    segments.drain(segments.len() - 6..segments.len() - 4);
    let events = peers
        .input(capture_on(992, &segments))
        .rows("decode --keylog keys");
    assert!(stream(&events, "server").ends_with(b"Password:  three"));
}

#[test]
fn a_resumed_session_is_decrypted_also_if_only_the_first_was_logged() {
    for (suite, has_tickets) in [(TLS_1_3, false), (TLS_1_2, false), (TLS_1_2, true)] {
        let peers = Peers::with(suite, |server| {
            if has_tickets {
                server.ticketer = aws_lc_rs::Ticketer::new().unwrap();
            }
        });
        let first = peers.encrypt(&Talk::echoing());
        let first_keys = peers.keys();
        let second = peers.encrypt(&login());
        assert!(
            second.turns[1].bytes.len() < first.turns[1].bytes.len() - 300,
            "it has a certificate"
        );
        let segments = [
            first.segments(1400, [1, 1]),
            second.segments(1400, [1 << 30; 2]),
        ];
        let input = peers.input(capture_on(992, &segments.concat()));
        input.assert_streams("--keylog keys --session 2", &login());
        if suite == TLS_1_2 {
            input.write("keys", first_keys);
            input.assert_streams("--keylog keys --session 2", &login());
        }
    }
}

#[test]
fn a_key_log_is_read_as_people_save_it() {
    let peers = Peers::new(TLS_1_3);
    let input = peers.input(capture_on(992, &peers.encrypt(&login()).plain_segments()));
    let keys = peers.keys();
    let untidy = [
        format!("\u{feff}# keys\n\nstray words\n{keys}")
            .replace('\n', "\r\n")
            .into_bytes(),
        keys.replace('\n', "\r").into(),
        keys.to_uppercase().trim_end().into(),
    ];
    for saved in untidy.into_iter().chain(with_marks(&keys)) {
        input.write("keys", saved);
        input.assert_streams(WITH_KEYS, &login());
    }
    for saved in utf16_without_mark(&keys) {
        input.write("keys", saved);
        let ran = input.run("screens --keylog keys").exits(2);
        ran.says("keys: is UTF-16 without a byte-order mark");
    }
}

#[test]
fn a_pcapng_may_have_its_secrets_in_it() {
    let peers = Peers::new(TLS_1_3);
    let segments = peers.encrypt(&login()).plain_segments();
    let [utf16, ..] = with_marks(&peers.keys());
    for (order, keys) in [(Little, peers.keys().into_bytes()), (Big, utf16)] {
        let secrets = order.block(
            10,
            &[&order.u32s(&[0x544c_534b, keys.len() as u32]), &keys[..]].concat(),
        );
        let packet = |segment: &Segment| order.packet_block(0, 0, &segment.packet(usual_ends()));
        let packets: Vec<u8> = segments.iter().flat_map(packet).collect();
        let start = [order.section(), order.interface(101, 6, 0)].concat();
        Input::new([&start[..], &secrets, &packets].concat()).assert_streams("", &login());
        let late = Input::new([start, packets, secrets].concat());
        late.run("screens")
            .exits(0)
            .says("name the same file with --keylog");
        late.assert_streams("--keylog input", &login());
    }
}

#[test]
fn what_is_stored_holds_the_plain_text_and_no_key() {
    for opening in [Talk::default(), start_tls(), authentication_ssl()] {
        let peers = Peers::new(TLS_1_3);
        let wire = joined(&opening, &peers.encrypt(&login()));
        let input = peers.input(capture_on(23, &wire.plain_segments()));
        let encrypted_trace = peers.input(input.run("decode --json --reveal").exits(0).out.into());
        input
            .run("export --reveal --keylog keys -o plain.pcapng")
            .exits(0);
        let stored = [
            input.read("plain.pcapng"),
            encrypted_trace
                .run("decode --json --reveal --keylog keys")
                .exits(0)
                .out
                .into(),
        ];
        for bytes in stored {
            for line in peers.keys().lines() {
                let secret = line.rsplit(' ').next().unwrap();
                assert!(!contains(&bytes, secret) && !contains(&bytes, unhex(secret)));
            }
            let copy = Input::new(bytes);
            copy.assert_streams("", &joined(&opening, &login()));
            copy.run("screens")
                .exits(0)
                .says("login: nora")
                .never_says(PASSWORD)
                .never_says("encrypted");
            let session = &copy.rows("sessions")[0];
            assert_eq!(
                [&session["decrypted"], &session["password_in_clear"]],
                [true, false]
            );
        }
    }
}

#[test]
fn a_damaged_or_missed_record_is_named_and_the_next_ones_are_read() {
    for suite in [TLS_1_3, TLS_1_2] {
        let peers = Peers::new(suite);
        let talk = login()
            .server()
            .say("x".repeat(3000))
            .server()
            .say("\r\nfour");
        let segments = peers.encrypt(&talk).plain_segments();
        // Before the close come "four", three segments of x's, and " three".
        let two = segments.len() - 9;
        let mut damaged = segments.clone();
        damaged[two].payload[20] ^= 1;
        let without = |index: usize| [&segments[..index], &segments[index + 1..]].concat();
        for (segments, cause, lost) in [
            (damaged, "bad tag", "two"),
            (without(two), "gap", "two"),
            (without(two + 3), "gap", "xx"),
        ] {
            let input = peers.input(capture_on(992, &segments));
            let events = input.rows("decode --keylog keys");
            let server = stream(&events, "server");
            assert!(
                server.ends_with(b"four") && contains(&server, "three") && !contains(&server, lost)
            );
            assert_eq!(of_type(&events, "gap").len(), 1);
            assert!(matches!(&messages(&input, WITH_KEYS)[..], [only] if only.contains(cause)));
        }
    }
}

#[test]
fn a_gap_in_the_handshake_costs_nothing_unless_it_takes_a_hello() {
    for suite in [TLS_1_3, TLS_1_2] {
        let peers = Peers::new(suite);
        let segments = peers.encrypt(&login()).segments(100, [1, 1]);
        let server_hello = segments
            .iter()
            .position(|segment| segment.who == Server && !segment.payload.is_empty())
            .unwrap();
        let without = |index: usize| {
            peers.input(capture_on(
                992,
                &[&segments[..index], &segments[index + 1..]].concat(),
            ))
        };
        let flight = segments[server_hello..]
            .iter()
            .take_while(|segment| segment.who == Server);
        without(server_hello + flight.count() - 2).assert_streams(WITH_KEYS, &login());
        assert!(messages(&without(server_hello), WITH_KEYS)[0].contains("lies in a gap"));
    }
}

#[test]
fn after_too_long_a_gap_the_rest_stays_encrypted() {
    let peers = Peers::new(TLS_1_3);
    let keys = (0..300).fold(login(), |talk, _| talk.server().say("x"));
    let mut segments = peers.encrypt(&keys).plain_segments();
    segments.drain(segments.len() - 290..segments.len() - 20);
    let input = peers.input(capture_on(992, &segments));
    input
        .run("screens --keylog keys")
        .exits(0)
        .says("three")
        .says("the rest stays encrypted");
    let events = input.rows("decode --keylog keys --type data");
    assert_eq!(events.last().unwrap()["content"], "encrypted");
}

#[test]
fn past_too_many_key_updates_or_too_far_a_search_the_rest_stays_encrypted() {
    let talk = (0..12).fold(login(), |talk, _| talk.server().say("x"));
    let peers = Peers::new(TLS_1_3);
    let wire = peers.encrypt_with(&talk, |end| end.refresh_traffic_keys().unwrap());
    let mut updates_missed = wire.plain_segments();
    updates_missed.drain(updates_missed.len() - 15..updates_missed.len() - 11);
    // Nothing in these bytes looks like a record.
    let wire = peers.encrypt(&talk).server().say(vec![0; 70_000]);
    let mut no_record = wire.segments(40_000, [1, 1]);
    no_record.remove(no_record.len() - 6);
    for segments in [updates_missed, no_record] {
        let input = peers.input(capture_on(992, &segments));
        input
            .run(&format!("screens {WITH_KEYS}"))
            .exits(0)
            .says("three")
            .says("the rest stays encrypted");
    }
}

fn openssl_sample() -> Input {
    let read = |name: &str| std::fs::read(project_file(name)).unwrap();
    let input = Input::new(read("samples/rfc1043-library-tls.pcap"));
    input.write("keys", read("samples/rfc1043-library-tls.keys"));
    input
}

#[test]
fn the_capture_of_openssl_holds_the_sample_that_was_sent_through_it() {
    openssl_sample().assert_streams(WITH_KEYS, &samples::library());
}

#[test]
#[ignore = "needs tshark and editcap"]
fn what_wiresharks_tools_make_of_it_is_read() {
    let input = openssl_sample();
    input
        .shell(
            "editcap --inject-secrets tls,keys input both && detscope decode --json --reveal both",
        )
        .exits(0)
        .assert_streams(&samples::library());
    let export =
        "tshark -r both -d tcp.port==992,tls -d tls.port==992,data -U 'OSI layer 7' -Q -w plain";
    input
        .shell(&format!(
            "{export} && detscope decode --json --reveal plain"
        ))
        .exits(0)
        .assert_streams(&samples::library());
}

#[test]
fn plain_text_may_follow_the_close_of_tls() {
    for suite in [TLS_1_3, TLS_1_2] {
        let peers = Peers::new(suite);
        let nothing_but_the_close = Talk::default().client().server();
        let tls = peers.encrypt_with(&nothing_but_the_close, |end| end.send_close_notify());
        let input = peers.input(joined(&joined(&start_tls(), &tls), &login()).capture());
        input.assert_streams(WITH_KEYS, &joined(&start_tls(), &login()));
        assert!(messages(&input, WITH_KEYS)[0].contains("in the clear"));
        assert_eq!(
            input.rows("sessions --keylog keys")[0]["password_in_clear"],
            true
        );
    }
}

#[test]
fn a_password_before_start_tls_is_in_the_clear() {
    let peers = Peers::new(TLS_1_3);
    let tls = peers.encrypt(&Talk::default().server().say("$ "));
    let input = peers.input(joined(&joined(&login(), &start_tls()), &tls).capture());
    assert_eq!(
        input.rows("sessions --keylog keys")[0]["password_in_clear"],
        true
    );
}
