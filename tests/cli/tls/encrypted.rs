//! Sessions that are not decrypted are listed, marked with the cause, and not drawn.

use super::*;

#[test]
fn without_keys_tls_is_marked_however_it_begins() {
    let tls = Peers::new(TLS_1_3).encrypt(&login());
    for (opening, port, options) in [
        (Talk::default(), 992, ""),
        (Talk::default(), 23, ""),
        (Talk::default(), 2023, "--port 2023"),
        (start_tls(), 23, ""),
        (start_tls(), 2023, ""),
        (authentication_ssl(), 23, ""),
    ] {
        let wire = joined(&opening, &tls);
        for size in [1, 1400] {
            let input = Input::new(capture_on(port, &wire.segments(size, [1, 1])));
            assert_stays_encrypted(&input, options, &wire, "TLS");
            let trace = Input::new(
                input
                    .run(&format!("decode --json --reveal {options}"))
                    .exits(0)
                    .out,
            );
            assert_stays_encrypted(&trace, "", &wire, "TLS");
        }
    }
}

#[test]
fn tls_that_is_joined_late_is_marked() {
    let peers = Peers::new(TLS_1_3);
    let mut wire = peers.encrypt(
        &Talk::default()
            .server()
            .say("x".repeat(3000))
            .client()
            .say("y"),
    );
    wire.turns.drain(..wire.turns.len() - 2);
    for (cut, port) in [(0, 23), (100, 23), (100, 992)] {
        let mut late = wire.clone();
        late.turns[0].bytes.drain(..cut);
        let input = peers.input(capture_on(port, &late.plain_segments()[3..]));
        assert_stays_encrypted(&input, "--keylog keys", &late, "handshake");
    }
}

#[test]
fn other_tls_is_passed_over_with_or_without_its_keys() {
    let peers = Peers::new(TLS_1_3);
    let web = Talk::default()
        .client()
        .say("GET / HTTP/1.0\r\n\r\n")
        .server()
        .say("HTTP/1.0 200 OK\r\n\r\n");
    let input = peers.input(capture_on(443, &peers.encrypt(&web).plain_segments()));
    for command in ["sessions", "sessions --keylog keys"] {
        input
            .run(command)
            .exits(0)
            .says("no Telnet")
            .says("port 443");
    }
}

#[test]
fn a_control_v_is_no_hello() {
    let talk = Talk::default()
        .client()
        .say([0x16])
        .server()
        .say("^")
        .client()
        .sub(NAWS, &[0, 80, 0, 24])
        .client()
        .say([0x16, 3]);
    let input = Input::of(&talk);
    input.assert_streams("", &talk);
    assert_eq!(messages(&input, ""), [""; 0]);
}

#[test]
fn what_follows_encrypt_after_exchange_is_marked() {
    let agreed = || {
        Talk::default()
            .server()
            .option(DO, AUTHENTICATION)
            .client()
            .option(WILL, AUTHENTICATION)
    };
    let exchange = |mechanism: u8, reply: u8| {
        let begun = agreed().sub(AUTHENTICATION, &[0, mechanism, 0x12, 0, 9]);
        begun
            .server()
            .option(WILL, ECHO)
            .sub(AUTHENTICATION, &[2, mechanism, 0x12, reply, 9])
    };
    let noise = [0x8f, 0xa1, 0xff, 0x11, 0xff, 0xfa, 0x01];
    let wire = exchange(12, 2)
        .say(noise)
        .client()
        .say("k")
        .server()
        .say(noise);
    for size in [1, 1400] {
        let input = Input::new(capture_of(&wire.segments(size, [1, 1])));
        assert_stays_encrypted(&input, "", &wire, "ENCRYPT_AFTER_EXCHANGE");
    }
    let kerberos_rejects = exchange(2, 1);
    let given_up = exchange(12, 2).option(DONT, AUTHENTICATION);
    for failed in [kerberos_rejects, given_up] {
        assert_eq!(Input::of(&failed.say("$")).screens(""), ["$"]);
    }
}

#[test]
fn each_reason_not_to_decrypt_is_named() {
    for suite in [TLS_1_3, TLS_1_2] {
        let peers = Peers::new(suite);
        let wire = peers.encrypt(&login());
        let assert_cause = |wire: &Talk, keys: &str, cause: &str| {
            let input = Input::new(capture_on(992, &wire.plain_segments()));
            input.write("keys", keys);
            assert_stays_encrypted(&input, "--keylog keys", wire, cause);
        };
        let keys = peers.keys();
        assert_cause(&wire, "", "key is missing");
        assert_cause(
            &Peers::new(suite).encrypt(&login()),
            &keys,
            "key is missing",
        );
        let with_other_secret = |line: &str| format!("{}00000000\n", &line[..line.len() - 8]);
        assert_cause(
            &wire,
            &keys.lines().map(with_other_secret).collect::<String>(),
            "is wrong",
        );

        // The server's hello has its version, and after the session's id its suite.
        let hello = &wire.turns[1].bytes;
        let suite_at = 44 + usize::from(hello[43]);
        let altered = |at: usize, bytes: [u8; 2]| {
            let mut altered = wire.clone();
            altered.turns[1].bytes[at..at + 2].copy_from_slice(&bytes);
            altered
        };
        assert_cause(
            &altered(suite_at, [0, 0x2f]),
            &keys,
            "TLS_RSA_WITH_AES_128_CBC_SHA",
        );
        if suite == TLS_1_2 {
            assert_cause(&altered(9, [3, 1]), &keys, "TLS 1.0");
        } else {
            assert_cause(
                &wire,
                &keys.replace("SERVER_TRAFFIC", "OTHER"),
                "SERVER_TRAFFIC_SECRET_0",
            );
        }
    }
}

#[test]
fn a_file_that_is_no_key_log_is_refused_without_being_quoted() {
    let input = Input::of(&login());
    input
        .run("decode --keylog absent")
        .exits(2)
        .says("absent: No such file");
    for text in ["-----BEGIN PRIVATE KEY-----\nc2VjcmV0\n", "c2VjcmV0"] {
        input.write("keys", text);
        input
            .run("decode --keylog keys")
            .exits(2)
            .says("SSLKEYLOGFILE")
            .never_says("c2VjcmV0");
    }
    #[cfg(unix)]
    input
        .run("decode --keylog /dev/zero")
        .exits(2)
        .says("has no TLS secret");
    input.write("keys", "# none yet\n");
    input
        .run("export --keylog keys -o keys --format txt")
        .exits(2)
        .says("is an input");
}

#[test]
fn a_connection_from_port_992_is_no_telnet() {
    let call = Talk::default()
        .client()
        .say([0x80, 0, 0, 40, 0x9a, 0x17, 0, 0])
        .server()
        .say([0x80, 0, 0, 24, 0x9a, 0x17, 0, 0]);
    let nfs = ends("192.0.2.10:992", "192.0.2.20:2049");
    let [plain, tls] =
        [call.clone(), Peers::new(TLS_1_3).encrypt(&call)].map(|talk| talk.plain_segments());
    for segments in [&plain[..], &plain[3..], &tls] {
        let input = Input::new(pcap(
            101,
            segments.iter().map(|segment| segment.packet(nfs)),
        ));
        input.run("sessions").exits(0).says("no Telnet");
    }
}

/// The handshake as far as the end of the server's first record.
fn only_hellos(wire: &Talk) -> Talk {
    let mut hellos = wire.clone();
    hellos.turns.truncate(2);
    let answer = &mut hellos.turns[1].bytes;
    answer.truncate(5 + usize::from(u16::from_be_bytes([answer[3], answer[4]])));
    hellos
}

#[test]
fn the_limits_on_secrets_and_on_a_handshake_are_named() {
    let peers = Peers::new(TLS_1_3);
    let wire = peers.encrypt(&login());
    let input = peers.input(capture_on(992, &wire.plain_segments()));
    let other_line = |number: u32| format!("CLIENT_RANDOM {number:064x} 00\n");
    input.write(
        "many",
        (0..400_000).map(other_line).collect::<String>() + &peers.keys(),
    );
    input
        .run("screens --keylog many")
        .exits(0)
        .says("only the first 400000 TLS secrets")
        .says("key is missing");

    // The server goes on with records of the handshake, and never encrypts.
    let endless =
        only_hellos(&wire).say([&[22, 3, 3, 0x40, 0][..], &[0; 0x4000]].concat().repeat(9));
    let input = peers.input(capture_on(992, &endless.plain_segments()));
    input.assert_streams("--keylog keys", &endless);
    assert!(messages(&input, "--keylog keys")[0].contains("too much was waiting"));
}

/// The first `records` full records of a ClientHello of 1 MiB.
fn unfinished_hello(records: usize) -> Talk {
    let mut message = vec![0; records * 0x4000];
    message[..6].copy_from_slice(&[1, 0x10, 0, 0, 3, 3]);
    let mut talk = Talk::default().client();
    for body in message.chunks(0x4000) {
        talk = talk.say([22, 3, 1, 0x40, 0]).say(body);
    }
    talk
}

#[test]
fn a_hello_that_passes_a_limit_is_not_called_missing() {
    let peers = Peers::new(TLS_1_3);
    peers.encrypt(&login());
    for (records, segment_bytes, cause) in [
        (7, 1400, "is missing"),
        (9, 1400, "too much was waiting"),
        (1, 17, "is missing"),
        (1, 15, "too much was waiting"),
    ] {
        let wire = unfinished_hello(records);
        let input = peers.input(capture_on(992, &wire.segments(segment_bytes, [1, 1])));
        input.assert_streams("--keylog keys", &wire);
        let messages = messages(&input, "--keylog keys");
        assert!(messages[0].contains(cause), "{messages:?}");
    }
}

#[test]
fn hellos_that_pass_the_limit_on_all_that_waits_are_not_called_missing() {
    let peers = Peers::new(TLS_1_3);
    peers.encrypt(&login());
    let segments = unfinished_hello(7).segments(60_000, [1, 1]);
    // None ends before all have sent theirs, which is 66 MiB.
    let packets = segments.iter().flat_map(|segment| {
        (0..600).map(|number| {
            let client = format!("192.0.2.10:{}", 40_000 + number);
            (1, segment.packet(ends(&client, "192.0.2.20:992")))
        })
    });
    let input = peers.input(pcap_paced(101, packets));
    let messages = messages(&input, "--keylog keys");
    let is_limit = |message: &String| message.contains("too much was waiting");
    assert!(messages.iter().any(is_limit), "{:?}", messages.first());
}

#[test]
fn a_handshake_in_too_many_segments_names_the_limit() {
    let peers = Peers::new(TLS_1_3);
    let wire = peers.encrypt(&login());
    // The hellos come whole, and then a record that never ends comes byte by byte.
    for (segments, is_past) in [(1000, false), (1030, true)] {
        let mut slow = only_hellos(&wire).say([23, 3, 3, 0x40, 0]);
        for _ in 0..segments {
            let mut turn = slow.turns[1].clone();
            turn.bytes = vec![0x9c];
            slow.turns.push(turn);
        }
        let input = peers.input(capture_on(992, &slow.plain_segments()));
        input.assert_streams("--keylog keys", &slow);
        let messages = messages(&input, "--keylog keys");
        let names_limit = messages[0].contains("too much was waiting");
        assert_eq!(names_limit, is_past, "{messages:?}");
    }
}
