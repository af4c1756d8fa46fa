//! Synthetic sessions with bytes that releases may come to read differently, since they know more options,
//! encodings or terminals. A trace holds the old reading beside `raw`, and must open all the same.

use std::io::Write;

use crate::wire::*;

const BINARY: u8 = 0;
const END_OF_RECORD: u8 = 25;
const ENVIRON: u8 = 36;
const NEW_ENVIRON: u8 = 39;
const CHARSET: u8 = 42;
const COM_PORT: u8 = 44;
const START_TLS: u8 = 46;
const MSDP: u8 = 69;
const MCCP1: u8 = 85;
const MCCP2: u8 = 86;
const GMCP: u8 = 201;
const EOR: [u8; 2] = [255, 239];

/// Each with its name, as a pcap file.
pub fn captures() -> Vec<(&'static str, Vec<u8>)> {
    let mut with_gap = samples::library().segments(40, [1, 1]);
    with_gap.remove(12);
    vec![
        ("options", options().capture()),
        ("misread-options", misread_options().capture()),
        ("auto-sign-on", auto_sign_on().capture()),
        ("charset", charset().capture()),
        ("mud", mud().capture()),
        ("mccp", mccp().capture()),
        ("tn3270", tn3270().capture()),
        ("tls", tls().capture()),
        ("gap", capture_of(&with_gap)),
    ]
}

fn agree(talk: Talk, option: u8) -> Talk {
    talk.server()
        .option(DO, option)
        .client()
        .option(WILL, option)
}

/// A subnegotiation of each option that has named fields.
fn options() -> Talk {
    let subnegotiations: [(u8, &[u8]); 18] = [
        (5, &[0, 251, 1, 250, 8, 7, 240]),
        (NAOL, &[0, 80]),
        (BM, &[1, 166, 2, b'h', b'i']),
        (BM, &[3, 167, 1]),
        (TTYPE, b"\0XTERM"),
        (NAWS, &[0, 80, 0, 24]),
        (32, b"\x009600,9600"),
        (33, &[3]),
        (34, &[1, 3]),
        (34, &[3, 3, 0x62, 3]),
        (35, b"\0example.org:0"),
        (37, &[0, 2, 2, 1, 2, 3]),
        (38, &[1, 1, 2]),
        (NEW_ENVIRON, b"\0\0USER\x01guest"),
        (40, b"\x02\x04IBM-3278-2\x01LU1"),
        (CHARSET, b"\x01;UTF-8"),
        (COM_PORT, &[1, 0, 0, 0x25, 0x80]),
        (99, b"unregistered"),
    ];
    let mut talk = Talk::default().client();
    for (option, parameters) in subnegotiations {
        talk = talk.sub(option, parameters);
    }
    talk.server().say("Ready\r\n")
}

/// Variants that real peers send, and whose `fields` depend on whether a release knows them.
fn misread_options() -> Talk {
    let talk = agree(agree(Talk::default(), ENVIRON), NEW_ENVIRON);
    // VAR and VALUE swapped (RFC 1571): in a request, at the start of a list, and after a USERVAR.
    let talk = talk.server().sub(ENVIRON, b"\x01\x01USER");
    let talk = talk
        .client()
        .sub(ENVIRON, b"\0\x01USER\0guest")
        .sub(ENVIRON, b"\0\x03SHELL\0sh\x01USER\0guest");
    let talk = talk.sub(NEW_ENVIRON, b"\0\x03IBMSUBSPW\x01made-up");
    let talk = talk
        .server()
        .sub(CHARSET, b"\x01[TTABLE]\x01;UTF-8")
        .sub(CHARSET, b"\x01[TTABLE ]\x01;UTF-8");
    talk.client().sub(COM_PORT, &[7]).server().say("Ready\r\n")
}

/// IBM i's sign-on (RFC 4777), with a seed of eight NULs of which only the first is escaped.
fn auto_sign_on() -> Talk {
    let variables = b"\0\x03KBDTYPE\x01USB\0USER\x01GUEST\
        \x03IBMRSEED\x01\x02\0\0\0\0\0\0\0\0\x03IBMSUBSPW\x01made-up";
    let talk = agree(Talk::default(), NEW_ENVIRON).sub(NEW_ENVIRON, variables);
    talk.server().say("Ready\r\n")
}

/// One session three times: as it is recorded, with only its times and counters changed, and with
/// a word changed as well.
pub fn status_reports() -> [(&'static str, Vec<u8>); 3] {
    let report = |text: &str| {
        let asked = Talk::echoing().server().say("> ").types("status");
        asked.server().say(format!("\r\n{text}\r\n> ")).capture()
    };
    [
        (
            "status",
            report("Fri Mar 1 09:30:00 2024\r\nlink up, 97 packets"),
        ),
        (
            "status-later",
            report("Tue Apr 16 17:04:59 2024\r\nlink up, 12408 packets"),
        ),
        (
            "status-broken",
            report("Tue Apr 16 17:04:59 2024\r\nlink down, 12408 packets"),
        ),
    ]
}

/// GBK is agreed, and then used.
fn charset() -> Talk {
    let talk = agree(Talk::default(), CHARSET)
        .server()
        .sub(CHARSET, b"\x01;GBK;UTF-8");
    talk.client()
        .sub(CHARSET, b"\x02GBK")
        .server()
        .say(b"\xbb\xb6\xd3\xad \xc2\xbc\r\n")
}

fn mud() -> Talk {
    let talk = Talk::default()
        .server()
        .option(WILL, GMCP)
        .option(WILL, MSDP);
    let talk = talk.client().option(DO, GMCP).option(DO, MSDP);
    let talk = talk.sub(
        GMCP,
        br#"Char.Login {"name": "guest", "password": "made-up"}"#,
    );
    talk.server()
        .sub(MSDP, b"\x01HEALTH\x0250")
        .say("You stand in a field.\r\n")
}

/// A finished MCCP2 stream, and then MCCP1 with its malformed start.
fn mccp() -> Talk {
    let deflated = |text: &str| {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let talk = Talk::default()
        .server()
        .option(WILL, MCCP2)
        .option(WILL, MCCP1);
    let talk = talk.client().option(DO, MCCP2).option(DO, MCCP1);
    let talk = talk.server().sub(MCCP2, &[]).say(deflated("Version 2\r\n"));
    talk.server()
        .say([255, 250, MCCP1, WILL, 240])
        .say(deflated("Version 1\r\n"))
}

/// An Erase/Write of "PIN" and a non-display field, answered with Enter and "1234" (RFC 1576).
fn tn3270() -> Talk {
    let mut talk = agree(Talk::default(), TTYPE)
        .server()
        .sub(TTYPE, &[1])
        .client()
        .sub(TTYPE, b"\0IBM-3278-2");
    for option in [END_OF_RECORD, BINARY] {
        talk = agree(talk, option)
            .server()
            .option(WILL, option)
            .client()
            .option(DO, option);
    }
    let talk = talk
        .server()
        .say(b"\xf5\xc3\x11\x40\x40\x1d\x60\xd7\xc9\xd5\x1d\x4c\x13")
        .say(EOR);
    talk.client()
        .say(b"\x7d\x40\xc9\x11\x40\xc5\xf1\xf2\xf3\xf4")
        .say(EOR)
}

fn tls() -> Talk {
    let talk = agree(Talk::default(), START_TLS)
        .sub(START_TLS, &[1])
        .server()
        .sub(START_TLS, &[1]);
    talk.client()
        .say(b"\x16\x03\x01\x00\x02\xff\x01")
        .server()
        .say(b"\x15\x03\x03\x00\x02\x02\x28")
}
