//! The limits on captures, dumps and traces as files.

use crate::harness::*;
use crate::wire::Order::Little;
use crate::wire::*;

#[test]
fn a_packet_or_a_line_that_is_too_long() {
    Input::new([pcap(1, []), Order::Little.u32s(&[1, 1, u32::MAX, u32::MAX])].concat())
        .run("decode")
        .exits(2)
        .says("at byte 24")
        .says("limit");
    Input::new(format!("{{\"text\":\"{}\"}}", "x".repeat(5 << 20)))
        .run("decode")
        .exits(2)
        .says("line 1")
        .says("limit");
}

/// A session, and then these blocks.
fn pcapng_ending_in(blocks: Vec<u8>) -> Input {
    let mut file = [Little.section(), Little.interface(101, 6, START_SECONDS)].concat();
    for packet in Talk::echoing().server().say("before").plain_packets() {
        file.extend(Little.packet_block(0, 0, &packet));
    }
    Input::new([file, blocks].concat())
}

#[test]
fn too_many_interfaces() {
    let interfaces =
        |count| pcapng_ending_in(Little.interface(1, 6, 0).repeat(count)).run("screens");
    interfaces(65_535).exits(0);
    interfaces(65_536)
        .exits(2)
        .says("more interfaces than the limit")
        .says("before");
}

#[test]
fn a_block_that_is_too_long_or_too_many_secrets_in_a_row() {
    const NAMES: u32 = 4;
    const SECRETS: u32 = 10;
    const KEY_LOG: u32 = 0x544c_534b;
    let too_long = Little.u32s(&[NAMES, (128 << 20) + 4, 0]);
    pcapng_ending_in(too_long)
        .run("screens")
        .exits(2)
        .says("up to 134217728")
        .says("before");

    let mut comment = vec![b'#'; 1 << 20];
    comment[(1 << 20) - 1] = b'\n';
    let secrets = Little.block(
        SECRETS,
        &[Little.u32s(&[KEY_LOG, 1 << 20]), comment].concat(),
    );
    pcapng_ending_in(secrets.repeat(129))
        .run("screens")
        .exits(2)
        .says("the limit of 128 MiB")
        .says("before");
}

/// As `tcpdump -xx` prints it, with `remark` at the end of each line of hex.
fn dump(remark: &str) -> String {
    let mut text = String::new();
    for packet in Talk::echoing().server().say("dumped").plain_packets() {
        text += "09:30:00.000000 IP\n";
        for (index, line) in ethernet(&packet).chunks(16).enumerate() {
            let pair = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            let pairs: Vec<String> = line.chunks(2).map(pair).collect();
            text += &format!(
                "\t0x{:04x}:  {:39}  {remark}\n",
                index * 16,
                pairs.join(" ")
            );
        }
    }
    text
}

#[test]
fn too_much_text_before_a_dump_or_behind_its_hex() {
    let behind = |lines| Input::new("show version\n".repeat(lines) + &dump(""));
    assert_eq!(behind(4000).screens(""), ["dumped"]);
    behind(12_000).run("screens").exits(2).says("first 64 KiB");
    assert_eq!(Input::new(dump(&".".repeat(5000))).screens(""), ["dumped"]);
}

#[test]
fn a_trace_with_too_many_open_sessions() {
    let line = |number| format!("{{\"type\":\"session\",\"session\":{number}}}\n");
    let input = Input::new((1..=100_001).map(line).collect::<String>());
    input
        .run("check")
        .exits(2)
        .says("line 100001")
        .says("more than 100000 sessions");
}
