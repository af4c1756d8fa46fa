//! What scripts can depend on, found by running a binary: flags, their values, exit statuses and JSON keys.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Output;

use regex::Regex;
use serde_json::Value;

use super::binary::{Binary, json_lines};

/// The facts that hold for each command line. A later release may add facts, and must keep these.
pub type Interface = BTreeMap<String, BTreeSet<String>>;

const COMMANDS: &str = "sessions decode screens forms typed check view export connect proxy \
    replay serve interfaces completions man";

/// These are tried one by one, since the help need not list them all.
const ENCODINGS: &str =
    "utf-8 UTF8 latin-1 latin1 iso-8859-1 cp437 cp850 cp852 cp866 cp1250 cp1251 cp1252";

/// `STORED` stands for the folder of the files that the release wrote.
const COMMAND_LINES: &[&str] = &[
    "--version",
    "no-such-command",
    "sessions --json samples/rfc1043-library.pcap",
    "sessions --json samples/telnetd-login.pcap",
    "sessions no-such-file.pcap",
    "sessions README.md",
    "decode --json samples/rfc731-example.pcap",
    "decode --json samples/rfc732-editing.pcap",
    "decode --json samples/rfc1043-faulty.pcap",
    "decode --json --redact samples/rfc1043-library.pcap",
    "decode --json samples/telnetd-login.pcap",
    "decode --json STORED/options.pcapng",
    "decode --json STORED/gap.pcapng",
    "decode --no-such-flag samples/greeting.jsonl",
    "decode --session 9 samples/greeting.jsonl",
    "screens --json samples/rfc1043-library.pcap",
    "screens --json --diff samples/telnetd-login.pcap",
    "screens --json --transcript samples/telnetd-login.pcap",
    "screens --grep absent samples/telnetd-login.pcap",
    "forms --json samples/rfc1043-library.pcap",
    "forms --json --reveal samples/rfc1043-library.pcap",
    "typed --json samples/telnetd-login.pcap",
    "sessions --json samples/tn3270-orders.pcap",
    "decode --json samples/tn3270-orders.pcap",
    "screens --json samples/tn3270-orders.pcap",
    "forms --json samples/tn3270-orders.pcap",
    "check samples/rfc1043-library.pcap",
    "check --json samples/rfc1043-faulty.pcap",
    "view samples/greeting.jsonl",
    "export --format htm -o - samples/greeting.jsonl",
    "export -o - samples/greeting.jsonl",
    "replay --json --dry-run samples/rfc1043-library.pcap",
    "replay --dry-run --set Absent=1 samples/rfc1043-library.pcap",
    "interfaces --json",
];

pub fn of(binary: &Binary, stored: &str) -> Interface {
    let mut interface = Interface::new();
    for command in COMMANDS.split(' ') {
        interface.insert(
            format!("{command} --help"),
            flags(&binary.text(&[command, "--help"])),
        );
    }
    interface.insert(
        "check --list-rules".into(),
        rules(&binary.text(&["check", "--list-rules"])),
    );
    for (command, sample) in [("forms", "rfc1043-library"), ("typed", "telnetd-login")] {
        let csv = binary.text(&[command, "--csv", &format!("samples/{sample}.pcap")]);
        interface.insert(format!("{command} --csv"), columns(&csv));
    }
    for line in COMMAND_LINES {
        let words: Vec<String> = line
            .split(' ')
            .map(|word| word.replace("STORED", stored))
            .collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        interface.insert(
            line.to_string(),
            outcome(&binary.run(&words), line.contains("--json")),
        );
    }
    for name in ENCODINGS.split(' ') {
        let output = binary.run(&["screens", "--encoding", name, "samples/greeting.jsonl"]);
        interface.insert(
            format!("screens --encoding {name}"),
            outcome(&output, false),
        );
    }
    add_replay(binary, "as recorded", &[], &mut interface);
    add_replay(
        binary,
        "with another value",
        &["--set", "Title=Ferns"],
        &mut interface,
    );
    interface
}

/// Each flag, and each value that the help offers for it.
fn flags(help: &str) -> BTreeSet<String> {
    let flag = Regex::new(r"(?m)^  (?:(-\w), |    )?(--[\w-]+|<\w+>)").unwrap();
    let values = Regex::new(r"\[possible\s+values:([^\]]+)\]").unwrap();
    let found: Vec<_> = flag.captures_iter(help).collect();
    let mut facts = BTreeSet::new();
    for (index, names) in found.iter().enumerate() {
        let long = &names[2];
        facts.insert(long.to_string());
        if let Some(short) = names.get(1) {
            facts.insert(format!("{} is {long}", short.as_str()));
        }
        let end = found
            .get(index + 1)
            .map_or(help.len(), |next| next.get_match().start());
        if let Some(list) = values.captures(&help[names.get_match().end()..end])
            && long != "--encoding"
        {
            facts.extend(
                list[1]
                    .split(',')
                    .map(|value| format!("{long} {}", value.trim())),
            );
        }
    }
    facts
}

/// The ids in the table's first column.
fn rules(table: &str) -> BTreeSet<String> {
    let id = Regex::new(r"(?m)^│ ([a-z-]+)").unwrap();
    id.captures_iter(table)
        .map(|found| found[1].to_string())
        .collect()
}

fn columns(csv: &str) -> BTreeSet<String> {
    let headings = csv.lines().next().unwrap().split(',');
    headings
        .enumerate()
        .map(|(index, name)| format!("column {index} is {name}"))
        .collect()
}

fn outcome(output: &Output, is_json: bool) -> BTreeSet<String> {
    let mut facts = BTreeSet::from([format!("exits with {}", output.status.code().unwrap())]);
    if is_json {
        for line in json_lines(&String::from_utf8_lossy(&output.stdout)) {
            add_keys(line["type"].as_str().unwrap_or_default(), &line, &mut facts);
        }
    }
    facts
}

/// Adds the path of every key, with the kind of value that it holds.
fn add_keys(path: &str, value: &Value, facts: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "a boolean",
        Value::Number(_) => "a number",
        Value::String(_) => "a string",
        Value::Array(items) => {
            for item in items {
                add_keys(&format!("{path}[]"), item, facts);
            }
            "a list"
        }
        Value::Object(members) => {
            for (key, member) in members {
                add_keys(&format!("{path}.{key}"), member, facts);
            }
            return;
        }
    };
    facts.insert(format!("{path} is {kind}"));
}

/// Plays a sample's client against its server, on loopback.
fn add_replay(binary: &Binary, name: &str, options: &[&str], interface: &mut Interface) {
    const SAMPLE: &str = "samples/rfc1043-library.pcap";
    let server = binary.listen(&["serve", "--json", SAMPLE]);
    let port = server.port.to_string();
    let client = binary.run(&[&["replay", "--json", SAMPLE, "--to", &port], options].concat());
    interface.insert(format!("replay, {name}"), outcome(&client, true));
    interface.insert(format!("serve, {name}"), outcome(&server.wait(), true));
}
