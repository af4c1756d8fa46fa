//! Quick seeded runs of the targets, and the inputs that once broke them.

use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{
    det, file, link, reassembly, record, record5250, seeded, telnet, tls, tn3270, tn5250, vt,
};

const CAPTURE: &[u8] = include_bytes!("../../samples/rfc1043-library.pcap");
const TRACE: &[u8] = include_bytes!("../../samples/greeting.jsonl");
const X3270_TRACE: &[u8] = b"Trace started Fri Mar  1 09:30:00 2024\n TELNET state:\n\
    < +0.25s\n< 0x0   fffd19fffb19fffd00fffb00\nRCVD socket error 104 (reset)\n\
    20240301.093001.000 socket Trying 2001:db8::7, port 992...\n\
    20240301.093001.010 Connected to host, port 992.\nConnection is now secure.\n\
    < 0x0   f5c31d60d781a2a2a69699841d4c130000000000000000000000000000000000\n\
    < 0x20  1d60ffef\n> Enter\n> 0x0   7d404c11404a8182ffef\nSENT disconnect\n";
const CASES_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzz-cases");

type Target = fn(&[u8]);
const TARGETS: [(&str, Target); 13] = [
    ("capture", file),
    ("trace", file),
    ("dump", file),
    ("tls", tls),
    ("link", link),
    ("reassembly", reassembly),
    ("telnet", telnet),
    ("det", det),
    ("vt", vt),
    ("record5250", record5250),
    ("record", record),
    ("tn3270", tn3270),
    ("tn5250", tn5250),
];

/// Any byte, but more often a control character or one of Telnet's commands.
fn telnet_byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), 0..40u8, 240..=255u8]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damaged_files_cause_no_panic(is_trace: bool, damage in vec(any::<(Index, u8)>(), 1..8)) {
        let mut bytes = if is_trace { TRACE } else { CAPTURE }.to_vec();
        for (index, byte) in damage {
            *index.get_mut(&mut bytes) = byte;
        }
        file(&bytes);
    }

    #[test]
    fn damaged_x3270_traces_cause_no_panic(
        damage in vec((any::<Index>(), select(&b"0123456789afx<>+.# \r\n\0\xff"[..])), 1..8),
        end: Index,
    ) {
        let mut bytes = X3270_TRACE.to_vec();
        for (index, byte) in damage {
            *index.get_mut(&mut bytes) = byte;
        }
        file(&bytes);
        file(&bytes[..end.index(bytes.len())]);
    }

    #[test]
    fn arbitrary_bytes_cause_no_panic(data in vec(telnet_byte(), 0..600)) {
        link(&data);
        reassembly(&data);
        telnet(&data);
        det(&data);
        record(&data);
        tn3270(&data);
        record5250(&data);
        tn5250(&data);
        tls(&data);
    }

    #[test]
    fn arbitrary_control_functions_cause_no_panic(data in vec(any::<u8>(), 0..1200)) {
        vt(&data);
    }
}

/// Each file in `tests/fuzz-cases` is named for the target that it once broke.
#[test]
fn what_the_fuzzer_found_stays_fixed() {
    for entry in fs::read_dir(CASES_FOLDER).unwrap() {
        let entry = entry.unwrap();
        let file_name = entry.file_name();
        let (_, target) = TARGETS
            .iter()
            .find(|(name, _)| file_name.to_string_lossy().starts_with(name))
            .unwrap();
        target(&fs::read(entry.path()).unwrap());
    }
}
