//! A format that is not read is named, and the command that is suggested for it works.

use crate::harness::*;
use crate::wire::Order::{Big, Little};
use crate::wire::*;

fn talk() -> Talk {
    samples::rfc731_example()
}

/// `make` turns `input` into the file `$F`, whose name needs quoting.
#[track_caller]
fn assert_advice_works(input: &Input, make: &str, format: &str) {
    let line = format!("F=\"it's a file\"; {make} && detscope decode \"$F\"");
    let refusal = input.shell(&line).exits(2).says(format).err;
    let (_, command) = refusal.trim().split_once("it with: ").expect(&refusal);
    let line = if command.ends_with("decode -") {
        format!("{command} --json --reveal")
    } else {
        format!("{command} >&2 && detscope decode --json --reveal converted.*")
    };
    input.shell(&line).exits(0).assert_streams(&talk());
}

#[test]
fn what_is_not_read_is_named() {
    for (start, phrase) in [
        (
            "snoop\0\0\0\0\0\0\x02",
            "snoop capture, which detscope does not read; convert it with: editcap",
        ),
        (
            "0000  02 00 00 00 00 02 02 00\n",
            "convert it with: text2pcap input",
        ),
        (
            "00000000: 0200 0000 0002 0200\n",
            "reads those of tcpdump -xx",
        ),
        (
            "3.407606 port1 in 192.0.2.1.4000 -> 192.0.2.2.23: syn 1\n",
            "without their bytes",
        ),
        (
            "09:30:00.000000 IP 192.0.2.1.4000 > 192.0.2.2.23: Flags [S]\n",
            "without their bytes",
        ),
    ] {
        Input::new(start).run("decode").exits(2).says(phrase);
    }
}

#[test]
#[ignore = "needs editcap, bzip2, xz and xxd"]
fn the_advice_for_other_files_works() {
    for (make, format) in [
        ("editcap -F snoop input \"$F\"", "snoop"),
        ("editcap -F netmon1 input \"$F\"", "NetMon"),
        ("editcap -F netmon2 input \"$F\"", "NetMon"),
        ("editcap -F ngsniffer input \"$F\"", "Sniffer"),
        ("editcap -F ngwsniffer_2_0 input \"$F\"", "NetXRay"),
        // editcap 4.0 writes a length in the header that it then refuses to read.
        (
            r#"editcap -F observer input - | LC_ALL=C sed 's/\x04\x00\x0c\x00/\x04\x00\x08\x00/' > "$F""#,
            "Observer",
        ),
        ("bzip2 < input > \"$F\"", "bzip2"),
        ("xz < input > \"$F\"", "xz"),
        ("xxd input > \"$F\"", "dump of a capture file"),
    ] {
        assert_advice_works(&Input::of(&talk()), make, format);
    }
}

/// editcap cannot write these two.
#[test]
#[ignore = "needs editcap"]
fn the_advice_for_iptrace_and_omnipeek_works() {
    let frames = || {
        talk()
            .plain_packets()
            .into_iter()
            .map(|packet| ethernet(&packet))
    };
    let iptrace_record = |frame: Vec<u8>| {
        const ETHERNET: u8 = 6;
        let interface = [&[0; 8][..], b"en0", &[0; 13], &[ETHERNET, 0, 0, 0]].concat();
        [
            Big.u32s(&[frame.len() as u32 + 32]),
            interface,
            Big.u32s(&[1, 0]),
            frame,
        ]
        .concat()
    };
    let iptrace = [
        b"iptrace 2.0".to_vec(),
        frames().flat_map(iptrace_record).collect(),
    ];
    assert_advice_works(&Input::new(iptrace.concat()), "cp input \"$F\"", "iptrace");

    let section = |name: &[u8], xml: &str| {
        [name, &Little.u32s(&[xml.len() as u32, 0]), xml.as_bytes()].concat()
    };
    let tagged_record = |mut frame: Vec<u8>| {
        // In place of the frame's checksum.
        frame.extend([0; 4]);
        let length = frame.len() as u32;
        let tag =
            |(tag, value): (u16, u32)| [&Little.u16(tag)[..], &Little.u32s(&[value])].concat();
        let tags = [(0, length), (1, 0), (2, 0xb900_0000), (0xffff, length)].map(tag);
        [tags.concat(), frame].concat()
    };
    let omnipeek = [
        section(
            b"\x7fver",
            "<VersionInfo><FileVersion>9</FileVersion></VersionInfo>",
        ),
        section(
            b"sess",
            "<Session><MediaType>0</MediaType><MediaSubType>0</MediaSubType></Session>",
        ),
        section(b"pkts", ""),
        frames().flat_map(tagged_record).collect(),
    ];
    assert_advice_works(
        &Input::new(omnipeek.concat()),
        "cp input \"$F\"",
        "OmniPeek",
    );
}

#[test]
#[ignore = "needs tshark and text2pcap"]
fn the_advice_for_other_dumps_works() {
    let raw_ip = || Input::new(pcap(101, talk().plain_packets()));
    for input in [Input::of(&talk()), raw_ip()] {
        assert_advice_works(&input, "tshark -r input -x > \"$F\"", "text dump");
    }
    for dump in ["od -Ax -v -tx1", "od -v -tx1"] {
        let input = raw_ip();
        for (number, packet) in talk().plain_packets().iter().enumerate() {
            std::fs::write(input.path(&format!("packet{number:03}")), packet).unwrap();
        }
        let make = format!("for packet in packet*; do {dump} $packet; done > \"$F\"");
        assert_advice_works(&input, &make, "text dump");
    }
}
