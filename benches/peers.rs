//! Times detscope beside whichever peers are installed: `cargo bench --bench peers [-- MEGABYTES]`.

#[path = "../tests/wire/mod.rs"]
mod wire;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wire::*;

const CONCURRENT_SESSIONS: usize = 200;
const TSHARK_JSON: &str = "tshark -n -Y telnet -T ek -j telnet -r";
const RACES: [(&str, &str, &str); 8] = [
    ("forms", "decode --json", TSHARK_JSON),
    ("forms", "decode", "tshark -n -O telnet -r"),
    ("forms", "screens --last", "tcpdump -n -v -r"),
    ("shell", "decode --json", TSHARK_JSON),
    ("shell", "decode", "tcpdump -n -v -r"),
    ("shell", "sessions", "tcpflow -c -B -X /dev/null -r"),
    ("mixed", "decode --json", TSHARK_JSON),
    ("mixed", "sessions", "cat"),
];

/// A xorshift generator, so that every run has the same workloads.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = [(13, 0), (0, 7), (17, 0)]
            .iter()
            .fold(self.0, |state, (left, right)| {
                state ^ (state << left >> right)
            });
        (self.0 % limit as u64) as usize
    }

    fn word(&mut self, longest: usize) -> String {
        (0..3 + self.below(longest - 2))
            .map(|_| char::from(b'a' + self.below(26) as u8))
            .collect()
    }
}

/// 25 forms of 12 fields, each filled in.
fn forms(dice: &mut Dice) -> (Talk, u16) {
    let mut talk = Talk::agreed(1043);
    for _ in 0..25 {
        talk = (2..14)
            .fold(talk.server().op("ERASE-SCREEN"), |talk, y| {
                talk.label(2, y, &(dice.word(14) + ":")).field(20, y, 30, 0)
            })
            .ga();
        talk = (0..12)
            .fold(talk.client().det("DATA-TRANSMIT", &[20, 2]), |talk, _| {
                talk.say(dice.word(24)).separator()
            })
            .ga();
    }
    (talk, 23)
}

/// 8 commands typed key by key, each answered with 40 coloured lines.
fn shell(dice: &mut Dice) -> (Talk, u16) {
    let mut talk = Talk::echoing();
    for _ in 0..8 {
        talk = talk.types(&dice.word(12)).server();
        for _ in 0..40 {
            talk = talk.say(format!(
                "\r\ndrwxr-xr-x 2 ops ops {:7} \x1b[01;34m{}\x1b[0m",
                dice.below(1_000_000),
                dice.word(20)
            ));
        }
        talk = talk.say("\r\n$ ");
    }
    (talk, 23)
}

fn web(dice: &mut Dice) -> (Talk, u16) {
    let mut record = |length| {
        [0x16, 3, 3]
            .into_iter()
            .chain((0..length).map(|_| dice.below(256) as u8))
            .collect::<Vec<_>>()
    };
    (
        Talk::default()
            .client()
            .say(record(300))
            .server()
            .say(record(60_000)),
        443,
    )
}

fn write_workload(path: &Path, talks: Vec<(Talk, u16)>, bytes: usize) -> io::Result<()> {
    let scripts: Vec<_> = talks
        .iter()
        .map(|(talk, port)| (talk.plain_segments(), port))
        .collect();
    let longest = scripts
        .iter()
        .map(|(segments, _)| segments.len())
        .max()
        .unwrap_or(0);
    let (mut file, mut written, mut micros) = (BufWriter::new(File::create(path)?), 0, 0);
    file.write_all(&pcap(1, []))?;
    let mut sessions = scripts.iter().cycle().zip(0x0a00_0000u32..);
    while written < bytes {
        let batch: Vec<_> = sessions.by_ref().take(CONCURRENT_SESSIONS).collect();
        for (n, ((segments, port), client)) in
            (0..longest).flat_map(|n| batch.iter().map(move |session| (n, session)))
        {
            let Some(segment) = segments.get(n) else {
                continue;
            };
            let frame = ethernet(&segment.packet([
                (client.to_be_bytes(), 40_000).into(),
                ([192, 0, 2, 20], **port).into(),
            ]));
            (written, micros) = (written + 16 + frame.len(), micros + 50);
            file.write_all(&record(micros, &frame, frame.len()))?;
        }
    }
    file.flush()
}

/// The median of the runs' seconds. `None` if the program is missing or fails.
fn seconds(words: &[&str], input: &Path, runs: usize) -> Option<f64> {
    let run = |_| {
        let started = Instant::now();
        let status = Command::new(words[0])
            .args(&words[1..])
            .arg(input)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status();
        status
            .ok()?
            .success()
            .then(|| started.elapsed().as_secs_f64())
    };
    let mut times = (0..runs).map(run).collect::<Option<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    Some(times[runs / 2])
}

/// Needs GNU time.
fn peak_mebibytes(words: &[&str], input: &Path) -> Option<u64> {
    let output = Command::new("time")
        .args(["-f", "%M"])
        .args(words)
        .arg(input)
        .stdout(Stdio::null())
        .output()
        .ok()?;
    String::from_utf8_lossy(&output.stderr)
        .lines()
        .last()?
        .parse()
        .ok()
        .map(|kibibytes: u64| kibibytes.div_ceil(1024))
}

fn main() -> io::Result<()> {
    let bytes = std::env::args()
        .find_map(|argument| argument.parse().ok())
        .unwrap_or(40)
        * 1_000_000;
    let (folder, dice) = (tempfile::tempdir()?, &mut Dice(731));
    write_workload(
        &folder.path().join("forms"),
        (0..20).map(|_| forms(dice)).collect(),
        bytes,
    )?;
    write_workload(
        &folder.path().join("shell"),
        (0..20).map(|_| shell(dice)).collect(),
        bytes,
    )?;
    write_workload(
        &folder.path().join("mixed"),
        (0..20)
            .map(|n| if n == 0 { shell(dice) } else { web(dice) })
            .collect(),
        5 * bytes,
    )?;
    println!(
        "| Workload | Command | Seconds | MiB | Peer | Seconds | Ratio |\n|---|---|--:|--:|---|--:|--:|"
    );
    for (workload, command, peer) in RACES {
        let (input, ours) = (
            folder.path().join(workload),
            [env!("CARGO_BIN_EXE_detscope")]
                .into_iter()
                .chain(command.split(' '))
                .collect::<Vec<_>>(),
        );
        let own = seconds(&ours, &input, 9).ok_or_else(|| io::Error::other("detscope failed"))?;
        let memory =
            peak_mebibytes(&ours, &input).map_or("?".into(), |mebibytes| mebibytes.to_string());
        let theirs = seconds(&peer.split(' ').collect::<Vec<_>>(), &input, 3);
        let comparison = theirs.map_or("not installed | ".into(), |theirs| {
            format!("{theirs:.3} | {:.1}", theirs / own)
        });
        let megabytes = input.metadata()?.len() / 1_000_000;
        println!(
            "| {workload}, {megabytes} MB | `{command}` | {own:.3} | {memory} | `{}` | {comparison} |",
            peer.trim_end_matches(" -r")
        );
    }
    Ok(())
}
