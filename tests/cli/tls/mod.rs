//! Telnet inside TLS. The other end is rustls, and in `openssl.rs` OpenSSL.

mod decrypting;
mod encrypted;
#[cfg(unix)]
mod live;
#[cfg(target_os = "linux")]
mod openssl;

use std::io::Write;
use std::sync::{Arc, Mutex};

use rustls::crypto::{CryptoProvider, aws_lc_rs};
use rustls::pki_types::PrivateKeyDer;
use rustls::{
    CipherSuite, ClientConfig, ClientConnection, Connection, RootCertStore, ServerConfig,
    ServerConnection,
};

use crate::harness::*;
use crate::wire::*;

const START_TLS: u8 = 46;
const AUTHENTICATION: u8 = 37;
const PASSWORD: &str = "Maple-58";
const TLS_1_3: CipherSuite = CipherSuite::TLS13_AES_128_GCM_SHA256;
const TLS_1_2: CipherSuite = CipherSuite::TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256;

fn login() -> Talk {
    let name = Talk::echoing().server().say("login: ").types("nora");
    let password = name.server().say("\r\nPassword: ").types_unseen(PASSWORD);
    password
        .server()
        .say("\r\none")
        .server()
        .say(" two")
        .server()
        .say(" three")
}

fn start_tls() -> Talk {
    let asked = Talk::default().server().option(DO, START_TLS);
    asked
        .client()
        .option(WILL, START_TLS)
        .sub(START_TLS, &[1])
        .server()
        .sub(START_TLS, &[1])
}

fn authentication_ssl() -> Talk {
    let agreed = Talk::default()
        .server()
        .option(DO, AUTHENTICATION)
        .client()
        .option(WILL, AUTHENTICATION);
    let started = agreed
        .server()
        .sub(AUTHENTICATION, &[1, 7, 0])
        .client()
        .sub(AUTHENTICATION, &[0, 7, 0, 1]);
    started.server().sub(AUTHENTICATION, &[2, 7, 0, 2])
}

fn joined(first: &Talk, second: &Talk) -> Talk {
    Talk {
        turns: [&first.turns[..], &second.turns].concat(),
        ..second.clone()
    }
}

fn capture_on(port: u16, segments: &[Segment]) -> Vec<u8> {
    let ends = ends("192.0.2.10:40001", &format!("192.0.2.20:{port}"));
    pcap(101, segments.iter().map(|segment| segment.packet(ends)))
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[derive(Debug, Default)]
struct KeyLog(Mutex<String>);

impl rustls::KeyLog for KeyLog {
    fn log(&self, label: &str, random: &[u8], secret: &[u8]) {
        *self.0.lock().unwrap() += &format!("{label} {} {}\n", hex(random), hex(secret));
    }
}

/// A client and a server in memory. Their second connection resumes the first.
struct Peers {
    client: Arc<ClientConfig>,
    server: Arc<ServerConfig>,
    log: Arc<KeyLog>,
}

impl Peers {
    fn new(suite: CipherSuite) -> Peers {
        Peers::with(suite, |_| {})
    }

    fn with(suite: CipherSuite, configure: impl FnOnce(&mut ServerConfig)) -> Peers {
        let mut provider: CryptoProvider = aws_lc_rs::default_provider();
        provider
            .cipher_suites
            .retain(|supported| supported.suite() == suite);
        let versions = [provider.cipher_suites[0].version()];
        let provider = Arc::new(provider);
        let identity = rcgen::generate_simple_self_signed(["localhost".into()]).unwrap();
        let mut roots = RootCertStore::empty();
        roots.add(identity.cert.der().clone()).unwrap();
        let log = Arc::<KeyLog>::default();
        let client =
            ClientConfig::builder_with_provider(provider.clone()).with_protocol_versions(&versions);
        let mut client = client
            .unwrap()
            .with_root_certificates(roots)
            .with_no_client_auth();
        client.key_log = log.clone();
        let key = PrivateKeyDer::try_from(identity.signing_key.serialize_der()).unwrap();
        let server =
            ServerConfig::builder_with_provider(provider).with_protocol_versions(&versions);
        let mut server = server
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(vec![identity.cert.der().clone()], key)
            .unwrap();
        configure(&mut server);
        Peers {
            client: Arc::new(client),
            server: Arc::new(server),
            log,
        }
    }

    fn keys(&self) -> String {
        self.log.0.lock().unwrap().clone()
    }

    fn encrypt(&self, talk: &Talk) -> Talk {
        self.encrypt_with(talk, |_| {})
    }

    /// What goes over the wire for `talk`. Its turns are the last ones, a record each.
    fn encrypt_with(&self, talk: &Talk, before_each_turn: impl Fn(&mut Connection)) -> Talk {
        let client = ClientConnection::new(self.client.clone(), "localhost".try_into().unwrap());
        let server = ServerConnection::new(self.server.clone());
        let mut ends: [Connection; 2] = [client.unwrap().into(), server.unwrap().into()];
        let mut wire = Talk::default();
        for who in [Client, Server, Client, Server, Client] {
            wire = carry(wire, &mut ends, who);
        }
        for turn in &talk.turns {
            before_each_turn(&mut ends[turn.who as usize]);
            ends[turn.who as usize]
                .writer()
                .write_all(&turn.bytes)
                .unwrap();
            wire = carry(wire, &mut ends, turn.who);
        }
        wire
    }

    /// The capture, with the key log beside it as `keys`.
    fn input(&self, capture: Vec<u8>) -> Input {
        let input = Input::new(capture);
        input.write("keys", self.keys());
        input
    }
}

/// Gives the other end all that `who` has to send, and adds that to `wire`.
fn carry(wire: Talk, ends: &mut [Connection; 2], who: Who) -> Talk {
    let mut bytes = Vec::new();
    while ends[who as usize].wants_write() {
        ends[who as usize].write_tls(&mut bytes).unwrap();
    }
    let other = &mut ends[1 - who as usize];
    let mut rest = &bytes[..];
    while !rest.is_empty() {
        other.read_tls(&mut rest).unwrap();
        other.process_new_packets().unwrap();
        let _ = std::io::copy(&mut other.reader(), &mut std::io::sink());
    }
    if bytes.is_empty() {
        wire
    } else {
        wire.turn(who).say(bytes)
    }
}

/// Those of the findings `encrypted`.
fn messages(input: &Input, options: &str) -> Vec<String> {
    let findings = input.findings(options);
    let encrypted = findings
        .iter()
        .filter(|finding| finding["rule"] == "encrypted");
    encrypted
        .map(|finding| text(&finding["message"]).into())
        .collect()
}

/// The session is listed, has all its bytes and one finding with this `cause`, and draws nothing.
#[track_caller]
fn assert_stays_encrypted(input: &Input, options: &str, wire: &Talk, cause: &str) {
    input.assert_streams(options, wire);
    assert_eq!(input.screens(options), [""; 0]);
    assert_eq!(input.faults(options), [""; 0]);
    input
        .run(&format!("sessions {options}"))
        .exits(0)
        .says("1 encrypted session");
    let messages = messages(input, options);
    assert!(
        matches!(&messages[..], [only] if only.contains(cause) && only.contains("--keylog")),
        "{messages:?}"
    );
}
