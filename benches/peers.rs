//! Times detscope beside whichever peers are installed: `cargo bench --bench peers [-- MEGABYTES]`.

#[path = "../tests/wire/mod.rs"]
mod wire;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wire::tn3270::{ENTER, INPUT, Rec};
use wire::*;

const CONCURRENT_SESSIONS: usize = 200;
const TSHARK_JSON: &str = "tshark -n -Y telnet -T ek -j telnet -r";
const TCPDUMP: &str = "tcpdump -n -v -r";
/// The workload, our command, and the peer's.
const RACES: [(&str, &str, &str); 15] = [
    ("forms", "decode --json", TSHARK_JSON),
    ("forms", "decode", "tshark -n -O telnet -r"),
    ("forms", "screens", TCPDUMP),
    ("forms", "screens --last", TCPDUMP),
    ("forms", "forms --csv", TCPDUMP),
    ("shell", "decode --json", TSHARK_JSON),
    ("shell", "decode --json --reveal", TSHARK_JSON),
    ("shell", "decode", TCPDUMP),
    ("shell", "sessions", "tcpflow -c -B -X /dev/null -r"),
    ("shell", "screens", TCPDUMP),
    ("shell", "screens --transcript", TCPDUMP),
    ("shell", "screens --grep absent", TCPDUMP),
    ("3270", "screens", "tshark -n -O tn3270 -r"),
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

/// The same forms, on a 3270.
fn panels(dice: &mut Dice) -> (Talk, u16) {
    let mut talk = Talk::tn3270("IBM-3278-2");
    for _ in 0..25 {
        let mut panel = Rec::erase_write();
        let mut input = Rec::input(ENTER, 20, 2);
        for y in 2..14 {
            panel = panel
                .label(2, y, &(dice.word(14) + ":"))
                .entry(20, y, 30, INPUT);
            input = input.value(20, y, &dice.word(24));
        }
        talk = talk.host(panel).terminal(input);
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

fn write_workloads(folder: &Path, bytes: usize) -> io::Result<()> {
    const TALKS: usize = 20;
    let dice = &mut Dice(731);
    let mut talks = |kind: fn(&mut Dice) -> (Talk, u16), count| -> Vec<_> {
        (0..count).map(|_| kind(dice)).collect()
    };
    write_workload(&folder.join("forms"), talks(forms, TALKS), bytes)?;
    write_workload(&folder.join("shell"), talks(shell, TALKS), bytes)?;
    write_workload(&folder.join("3270"), talks(panels, TALKS), bytes / 2)?;
    let mixed = [talks(shell, 1), talks(web, TALKS - 1)].concat();
    write_workload(&folder.join("mixed"), mixed, 5 * bytes)
}

/// The columns of the table from `Seconds` on.
fn race(input: &Path, command: &str, peer: &str) -> io::Result<String> {
    let mut ours = vec![env!("CARGO_BIN_EXE_detscope")];
    ours.extend(command.split(' '));
    let alone = [&ours[..], &["--threads", "1"]].concat();
    let failure = || io::Error::other("detscope failed");
    let own = seconds(&ours, input, 9).ok_or_else(failure)?;
    let own_alone = seconds(&alone, input, 9).ok_or_else(failure)?;
    let memory = peak_mebibytes(&ours, input).map_or("?".into(), |mebibytes| mebibytes.to_string());
    let comparison = match seconds(&peer.split(' ').collect::<Vec<_>>(), input, 3) {
        Some(theirs) => format!("{theirs:.3} | {:.1}", theirs / own),
        None => "not installed | ".into(),
    };
    let peer = peer.trim_end_matches(" -r");
    Ok(format!(
        "{own:.3} | {own_alone:.3} | {memory} | `{peer}` | {comparison}"
    ))
}

fn main() -> io::Result<()> {
    let megabytes = std::env::args().find_map(|argument| argument.parse().ok());
    let folder = tempfile::tempdir()?;
    write_workloads(folder.path(), megabytes.unwrap_or(40) * 1_000_000)?;
    println!("| Workload | Command | Seconds | On one thread | MiB | Peer | Seconds | Ratio |");
    println!("|---|---|--:|--:|--:|---|--:|--:|");
    for (workload, command, peer) in RACES {
        let input = folder.path().join(workload);
        let megabytes = input.metadata()?.len() / 1_000_000;
        let results = race(&input, command, peer)?;
        println!("| {workload}, {megabytes} MB | `{command}` | {results} |");
    }
    Ok(())
}
