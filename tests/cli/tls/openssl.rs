//! The real `openssl s_server` and `s_client`, and the real s3270.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Command, Stdio};

use super::live::{IDENTITY, proxy, with_certificate};
use super::*;
use crate::peers::{Listening, announced_port};
use crate::tmux::Tmux;
use crate::tn3270::real_peers::place_order;
use crate::wire::tn3270_sample::{ORDERS_PASSWORD, orders};

struct OpenSsl {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl OpenSsl {
    fn start(folder: &Input, words: &str) -> OpenSsl {
        let mut command = Command::new("timeout");
        command
            .args(["30", "stdbuf", "-o0", "openssl"])
            .args(words.split_whitespace())
            .current_dir(folder.path(""));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        OpenSsl { child, output }
    }

    fn say(&mut self, line: &str) {
        self.child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(format!("{line}\n").as_bytes())
            .unwrap();
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> String {
        let mut lines = self.output.by_ref().lines().map_while(Result::ok);
        lines.find(|line| line.contains(text)).expect(text)
    }

    fn finish(mut self) {
        drop(self.child.stdin.take());
        self.child.wait().unwrap();
    }
}

fn folder() -> Input {
    let folder = Input::new("");
    folder.shell("openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=host -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem").exits(0);
    folder
}

fn server(folder: &Input, options: &str) -> (OpenSsl, u16) {
    let mut server = OpenSsl::start(
        folder,
        &format!("s_server -accept 127.0.0.1:0 -cert cert.pem -key key.pem {options}"),
    );
    let port = announced_port(&server.shows("ACCEPT"));
    (server, port)
}

/// Records a short talk through a proxy that knows nothing of TLS. `command` is for `s_client`,
/// and the server says `awaited` once it has been carried out.
fn record(
    folder: &Input,
    server: &mut OpenSsl,
    port: u16,
    options: &str,
    command: Option<(&str, &str)>,
) -> Input {
    let tap = proxy(folder, port, "");
    let mut client = OpenSsl::start(
        folder,
        &format!(
            "s_client -connect 127.0.0.1:{} -keylogfile keys {options}",
            tap.port()
        ),
    );
    client.say("first");
    server.shows("first");
    if let Some((command, awaited)) = command {
        client.say(command);
        server.shows(awaited);
    }
    client.say("last");
    server.shows("last");
    server.say("answer");
    client.shows("answer");
    client.finish();
    tap.wait().exits(0);
    let recording = Input::new(folder.read("relayed.pcapng"));
    // The next proxy would refuse to replace it.
    std::fs::remove_file(folder.path("relayed.pcapng")).unwrap();
    recording.write("keys", folder.read("keys"));
    recording
}

fn talk() -> Talk {
    Talk::default()
        .client()
        .say("first\nlast\n")
        .server()
        .say("answer\n")
}

#[test]
#[ignore = "needs openssl"]
fn what_openssl_sends_is_decrypted_with_its_key_log() {
    let folder = folder();
    for (server_options, options, command) in [
        (
            "",
            "-ciphersuites TLS_AES_256_GCM_SHA384",
            Some(("K", "KeyUpdate")),
        ),
        (
            "-record_padding 512",
            "-ciphersuites TLS_CHACHA20_POLY1305_SHA256",
            None,
        ),
        // The server has to ask for another key share.
        ("-groups P-384", "-groups X25519:P-384", None),
        ("", "-tls1_2 -cipher AES256-GCM-SHA384", None),
        (
            "",
            "-tls1_2 -no_ticket -cipher ECDHE-RSA-AES128-GCM-SHA256",
            None,
        ),
        (
            "-client_renegotiation",
            "-tls1_2 -cipher ECDHE-RSA-CHACHA20-POLY1305",
            Some(("R", "Finished")),
        ),
    ] {
        let (mut server, port) = server(&folder, &format!("-msg -naccept 2 {server_options}"));

        let saving = format!("{options} -sess_out session");
        record(&folder, &mut server, port, &saving, command)
            .assert_streams("--keylog keys", &talk());

        let resuming = format!("{options} -sess_in session");
        record(&folder, &mut server, port, &resuming, None)
            .assert_streams("--keylog keys", &talk());
        server.finish();
    }
}

#[test]
#[ignore = "needs openssl"]
fn a_cipher_or_a_version_that_we_lack_is_named() {
    let folder = folder();
    for (options, cause) in [
        (
            "-tls1_2 -cipher ECDHE-RSA-AES128-SHA256",
            "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256",
        ),
        ("-tls1 -cipher DEFAULT@SECLEVEL=0", "TLS 1.0"),
    ] {
        let (mut server, port) = server(&folder, &format!("-naccept 1 {options}"));
        let recording = record(&folder, &mut server, port, options, None);
        server.finish();
        assert!(messages(&recording, "--keylog keys")[0].contains(cause));
    }
}

#[test]
#[ignore = "needs openssl"]
fn replay_speaks_to_openssl() {
    let folder = folder();
    let reversed = Talk::default()
        .client()
        .say("stressed\n")
        .server()
        .say("desserts\n");
    folder.write("input", reversed.capture());
    for (options, status, phrase) in [
        ("", 0, "as recorded"),
        ("-tls1_2", 0, "as recorded"),
        ("-Verify 1", 2, "client certificate"),
    ] {
        let (server, port) = server(&folder, &format!("-naccept 1 -rev {options}"));
        folder
            .run(&format!("replay --to {port} --tls --ca cert.pem"))
            .exits(status)
            .says(phrase);
        server.finish();
    }
}

#[test]
#[ignore = "needs openssl"]
fn an_old_certificate_is_trusted_or_refused_for_its_true_cause() {
    let name = "-subj /CN=host -addext subjectAltName=IP:127.0.0.1";
    let leaf = "-addext basicConstraints=CA:false";
    let issued = "-CA ca.pem -CAkey ca.key";
    for (issuer_bits, own, trusted, refusal) in [
        (2048, "rsa:2048 -sha1".into(), "cert.pem", None),
        (2048, format!("rsa:2048 -sha1 {leaf}"), "cert.pem", None),
        (
            2048,
            format!("rsa:2048 -sha1 {leaf} {issued}"),
            "cert.pem",
            None,
        ),
        (2048, format!("rsa:2048 {leaf} {issued}"), "ca.pem", None),
        (
            2048,
            format!("rsa:2048 -sha1 {leaf} {issued}"),
            "ca.pem",
            Some("a signature with SHA-1"),
        ),
        (
            2048,
            "rsa:2048 -sha1".into(),
            "ca.pem",
            Some("is self-signed"),
        ),
        (
            2048,
            format!("rsa:2048 {issued}"),
            "ca.pem",
            Some("is marked as an authority's"),
        ),
        (
            2048,
            "rsa:1024".into(),
            "cert.pem",
            Some("has an RSA key of 1024 bits"),
        ),
        (
            1024,
            format!("rsa:2048 {leaf} {issued}"),
            "ca.pem",
            Some("issuer with an RSA key of 1024 bits"),
        ),
        (
            2048,
            format!("rsa:2048 {leaf} -addext extendedKeyUsage=clientAuth"),
            "cert.pem",
            Some("leaves out servers"),
        ),
    ] {
        let folder = Input::of(&Talk::default().client().say("ab\n").server().say("ba\n"));
        let request = "openssl req -x509 -nodes -newkey";
        folder
            .shell(&format!(
                "{request} rsa:{issuer_bits} -subj /CN=issuer -keyout ca.key -out ca.pem"
            ))
            .exits(0);
        folder
            .shell(&format!(
                "{request} {own} {name} -keyout key.pem -out cert.pem"
            ))
            .exits(0);
        let (server, port) = server(&folder, "-naccept 1 -rev -cipher DEFAULT@SECLEVEL=0");
        let replay = folder.run(&format!("replay --to {port} --tls --ca {trusted}"));
        match refusal {
            Some(cause) => replay.exits(2).says(cause),
            None => replay.exits(0),
        };
        server.finish();
    }
}

#[test]
#[ignore = "needs s3270"]
fn s3270_works_through_the_proxys_tls_and_with_start_tls() {
    let sample = with_certificate(Input::of(&orders()), |_| {});
    let serving = Listening::start(&mut sample.command("serve --listen 0 --once"));
    let relay = proxy(&sample, serving.port(), IDENTITY);
    // L asks for TLS at once, and Y takes any certificate.
    let seen = place_order("L:Y:", relay.port(), ORDERS_PASSWORD);
    relay.wait().exits(0);
    serving.wait().exits(0);
    assert_eq!(
        Input::new(sample.read("relayed.pcapng")).forms("--reveal"),
        sample.forms("--reveal")
    );

    sample.write("input", joined(&start_tls(), &orders()).capture());
    let serving =
        Listening::start(&mut sample.command(&format!("serve --listen 0 --once {IDENTITY}")));
    assert_eq!(place_order("Y:", serving.port(), ORDERS_PASSWORD), seen);
    serving.wait().exits(0);
}

#[test]
#[ignore = "needs s3270"]
fn a_stand_in_begins_tls_where_the_recording_did_or_at_once() {
    for (talk, prefixes) in [(orders(), "L:Y:"), (joined(&start_tls(), &orders()), "Y:")] {
        let sample = with_certificate(Input::of(&talk), |_| {});
        let words = format!("serve --any-order --listen 0 --once {IDENTITY}");
        let serving = Listening::start(&mut sample.command(&words));
        place_order(prefixes, serving.port(), ORDERS_PASSWORD);
        serving.wait().exits(0).says("0 unknown");
    }
}

#[test]
#[ignore = "needs openssl and tmux"]
fn connect_speaks_to_openssl() {
    let folder = folder();
    let (server, port) = server(&folder, "-naccept 2 -rev");
    let connect = format!(
        "cd {} && {BINARY} connect {port} --tls",
        folder.path("").display()
    );
    Tmux::start(&format!("{connect}; sleep 20")).shows("the server's certificate is");
    let terminal = Tmux::start(&format!("{connect} --ca cert.pem -w input"));
    terminal
        .shows("127.0.0.1")
        .keys(&["stressed", "Enter"])
        .shows("desserts");
    drop(terminal);
    server.finish();
    folder.run("screens").exits(0).says("desserts");
}

/// The client writes each secret only after the packets that need it have begun.
#[test]
#[ignore = "needs root and openssl"]
fn a_tap_reads_the_key_log_as_it_grows() {
    let folder = folder();
    folder.write("keys", "");
    let (mut server, port) = server(&folder, "-naccept 1");
    let mut tap = detscope(&format!(
        "decode --reveal -i lo --port {port} --keylog keys --duration 20"
    ));
    let mut tap = Listening::start(tap.current_dir(folder.path("")));
    let mut client = OpenSsl::start(
        &folder,
        &format!("s_client -connect 127.0.0.1:{port} -keylogfile keys"),
    );
    client.say("first");
    server.shows("first");
    tap.await_output("first");
    client.finish();
    server.finish();
    tap.signal(libc::SIGINT)
        .wait()
        .exits(0)
        .never_says("encrypted");
}

#[test]
#[ignore = "needs openssl"]
fn early_data_is_shown_and_its_rejection_named() {
    let folder = folder();
    folder.write("early", "early\n");
    let (mut first, port) = server(&folder, "-naccept 2 -early_data");
    record(&folder, &mut first, port, "-sess_out session", None);
    let resuming = "-sess_in session -early_data early";
    let accepted = record(&folder, &mut first, port, resuming, None);
    first.finish();
    let (mut stranger, port) = server(&folder, "-naccept 1 -early_data");
    let rejected = record(&folder, &mut stranger, port, resuming, None);
    stranger.finish();
    for (recording, rejections) in [(accepted, 0), (rejected, 1)] {
        recording.assert_streams(
            "--keylog keys",
            &joined(&Talk::default().client().say("early\n"), &talk()),
        );
        assert_eq!(messages(&recording, "--keylog keys").len(), rejections);
    }
}
