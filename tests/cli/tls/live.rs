//! `replay`, `serve` and `proxy` with TLS, against each other.

use rcgen::{BasicConstraints, CertificateParams, IsCa, KeyPair, date_time_ymd};

use super::*;
use crate::peers::{self, Listening};
use crate::text_files::{utf16_without_mark, with_marks};

pub const IDENTITY: &str = "--cert cert.pem --key key.pem";

/// Writes a self-signed certificate for 127.0.0.1 beside the input, and its key.
pub fn with_certificate(input: Input, alter: impl FnOnce(&mut CertificateParams)) -> Input {
    let mut parameters = CertificateParams::new(["127.0.0.1".into()]).unwrap();
    alter(&mut parameters);
    let key = KeyPair::generate().unwrap();
    input.write("cert.pem", parameters.self_signed(&key).unwrap().pem());
    input.write("key.pem", key.serialize_pem());
    input
}

fn serve(input: &Input, options: &str) -> Listening {
    Listening::start(&mut input.command(&format!("serve --listen 0 --once {options}")))
}

pub fn proxy(input: &Input, to: u16, options: &str) -> Listening {
    let mut command = detscope(&format!(
        "proxy --listen 0 --once --to {to} -w relayed.pcapng {options}"
    ));
    Listening::start(command.current_dir(input.path("")))
}

#[test]
fn a_decrypted_recording_is_replayed_with_tls_as_it_began() {
    for opening in [Talk::default(), start_tls(), authentication_ssl()] {
        let peers = Peers::new(TLS_1_3);
        let talk = login().server().say("x".repeat(100_000));
        let wire = joined(
            &opening,
            &peers.encrypt_with(&talk, |end| end.set_buffer_limit(None)),
        );
        let input = with_certificate(peers.input(capture_on(23, &wire.plain_segments())), |_| {});
        let serving = serve(&input, &format!("--keylog keys {IDENTITY}"));
        let tap = proxy(&input, serving.port(), "");
        let replay = format!(
            "replay --keylog keys --to {} --tls --ca cert.pem -w again.pcapng",
            tap.port()
        );
        input.run(&replay).exits(0);
        serving.wait().exits(0);
        tap.wait().exits(0).says("encrypted with TLS");

        let on_the_wire = input.read("relayed.pcapng");
        assert!(!contains(&on_the_wire, "login"));
        assert!(
            stream(&Input::new(on_the_wire).rows("decode"), "client")
                .starts_with(&opening.stream(Client))
        );
        let recording = Input::new(input.read("again.pcapng"));
        recording.assert_streams("", &joined(&opening, &talk));
        assert_eq!(recording.rows("sessions")[0]["password_in_clear"], false);
    }
}

#[test]
fn nothing_is_sent_in_the_clear_to_a_server_that_does_not_start_tls() {
    let environment = Talk::default()
        .server()
        .option(DO, 39)
        .client()
        .option(WILL, 39)
        .server()
        .sub(39, &[1])
        .client()
        .sub(39, b"\0\0USER\x01nora");
    let inside = joined(&environment, &login());
    let input = with_certificate(Input::of(&joined(&start_tls(), &inside)), |_| {});
    let (port, server) = peers::server_with(move |mut stream| {
        stream
            .write_all(
                &[
                    environment.stream(Server),
                    Talk::echoing().stream(Server),
                    b"login: ".into(),
                ]
                .concat(),
            )
            .unwrap();
        let mut heard = Vec::new();
        let _ = std::io::Read::read_to_end(&mut stream, &mut heard);
        heard
    });
    input
        .run(&format!(
            "replay --to {port} --tls --ca cert.pem --keep-going --timeout 2"
        ))
        .exits(1)
        .says("has not begun TLS");
    assert!(!contains(&server.join().unwrap(), "n"));
}

#[test]
fn a_certificates_fault_is_named_and_only_insecure_goes_on() {
    type Alter = fn(&mut CertificateParams);
    let cases: [(Alter, &str, &str); 4] = [
        (
            |_| {},
            "--ca other.pem",
            "self-signed, or has an unknown issuer",
        ),
        (
            |own| own.not_after = date_time_ymd(2001, 2, 3),
            "--ca cert.pem",
            "expired at 2001-02-03",
        ),
        (
            |own| own.not_before = date_time_ymd(3001, 2, 3),
            "--ca cert.pem",
            "not valid before 3001-02-03",
        ),
        (
            |own| {
                *own = CertificateParams::new(["host.example".into()]).unwrap();
                own.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
            },
            "--ca cert.pem",
            "is not for 127.0.0.1, but for host.example",
        ),
    ];
    let other = with_certificate(Input::new(""), |own| {
        own.distinguished_name
            .push(rcgen::DnType::CommonName, "other")
    });
    for (alter, trust, fault) in cases {
        let input = with_certificate(Input::of(&login()), alter);
        input.write("other.pem", other.read("cert.pem"));
        let serving = serve(&input, IDENTITY);
        input
            .run(&format!("replay --to {} --tls {trust}", serving.port()))
            .exits(2)
            .says("certificate")
            .says(fault);
        serving
            .wait()
            .exits(2)
            .says("does not accept our certificate");

        let serving = serve(&input, IDENTITY);
        input
            .run(&format!("replay --to {} --tls --insecure", serving.port()))
            .exits(0);
        serving.wait().exits(0);
    }
}

#[test]
fn the_systems_roots_are_trusted() {
    let input = with_certificate(Input::of(&login()), |own| {
        own.is_ca = IsCa::Ca(BasicConstraints::Unconstrained)
    });
    let serving = serve(&input, IDENTITY);
    let mut replay = input.command(&format!("replay --to {} --tls", serving.port()));
    run(replay.env("SSL_CERT_FILE", "cert.pem")).exits(0);
    serving.wait().exits(0);
}

#[test]
fn the_proxy_records_the_plain_text_with_tls_on_either_side() {
    const TRUST: &str = "--tls --ca cert.pem";
    let talk = samples::library();
    for (to_client, to_server) in [(true, true), (true, false), (false, true)] {
        let input = with_certificate(Input::of(&talk), |_| {});
        let options = |is_on: bool, options: &'static str| if is_on { options } else { "" };
        let serving = serve(&input, options(to_server, IDENTITY));
        let relay = proxy(
            &input,
            serving.port(),
            &format!(
                "{} {}",
                options(to_client, IDENTITY),
                options(to_server, TRUST)
            ),
        );
        input
            .run(&format!(
                "replay --to {} {}",
                relay.port(),
                options(to_client, TRUST)
            ))
            .exits(0);
        serving.wait().exits(0);
        relay.wait().exits(0);
        let recording = Input::new(input.read("relayed.pcapng"));
        recording.assert_streams("", &talk);
        assert_eq!(recording.rows("sessions")[0]["decrypted"], to_server);
    }
}

#[test]
fn a_peer_without_tls_is_named() {
    let input = with_certificate(Input::of(&login()), |_| {});
    let (port, _) = peers::server(Talk::echoing().server().say("login: "));
    let (silent_port, silent) = peers::server_with(|stream| stream);
    input
        .run(&format!(
            "replay --to {silent_port} --tls --insecure --timeout 0.2"
        ))
        .exits(2)
        .says("handshake timed out");
    drop(silent);

    let relay = proxy(&input, port, IDENTITY);
    peers::connect(relay.port())
        .write_all(b"hello\r\n")
        .unwrap();
    relay.wait().exits(2).says("does not speak TLS");
}

#[test]
fn bad_certificate_files_are_refused_before_anything_listens() {
    let input = with_certificate(Input::of(&login()), |_| {});
    input.write("other.pem", KeyPair::generate().unwrap().serialize_pem());
    for (options, phrase) in [
        (
            "--cert key.pem --key key.pem",
            "key.pem: has no certificate",
        ),
        (
            "--cert cert.pem --key cert.pem",
            "cert.pem: has no private key",
        ),
        (
            "--cert cert.pem --key other.pem",
            "other.pem is not the key of",
        ),
        (
            "--cert cert.pem --key key.pem -w key.pem",
            "key.pem is an input",
        ),
    ] {
        input
            .run(&format!("serve --listen 0 {options}"))
            .exits(2)
            .says(phrase)
            .never_says("listening");
    }
}

#[test]
fn pem_is_read_by_its_byte_order_mark() {
    let input = with_certificate(Input::of(&login()), |_| {});
    let [certificate, key] =
        ["cert.pem", "key.pem"].map(|name| String::from_utf8(input.read(name)).unwrap());
    for (certificate, key) in with_marks(&certificate).into_iter().zip(with_marks(&key)) {
        input.write("cert.pem", certificate);
        input.write("key.pem", key);
        let serving = serve(&input, IDENTITY);
        let replay = format!("replay --to {} --tls --ca cert.pem", serving.port());
        input.run(&replay).exits(0);
        serving.wait().exits(0);
    }
    for saved in utf16_without_mark(&key) {
        input.write("key.pem", saved);
        let ran = input.run(&format!("serve --listen 0 {IDENTITY}")).exits(2);
        ran.says("key.pem: is UTF-16 without a byte-order mark");
    }
}

#[test]
fn a_key_log_from_a_pipe_opens_every_file_of_a_suite() {
    let peers = Peers::new(TLS_1_3);
    let wire = capture_on(992, &peers.encrypt(&login()).plain_segments());
    let input = peers.input(wire.clone());
    input.write("a.pcap", wire.clone());
    input.write("b.pcap", wire);
    let serving = Listening::start(&mut input.command("serve --listen 0 --keylog keys"));
    let replay = format!(
        "cat keys | detscope replay --each a.pcap b.pcap --keylog /dev/stdin --to {}",
        serving.port()
    );
    let ran = input.shell(&replay).exits(0);
    assert!(ran.out.contains("2 passed"), "{}", ran.out);
}
