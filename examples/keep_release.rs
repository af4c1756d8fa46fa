//! Has a release's binary write what `tests/promises` holds later releases to:
//! `cargo run --example keep_release BINARY COMMIT`.

#[path = "../tests/promises/binary.rs"]
mod binary;
#[path = "../tests/promises/interface.rs"]
mod interface;
#[path = "../tests/promises/sessions.rs"]
mod sessions;
#[path = "../tests/wire/mod.rs"]
mod wire;

use std::error::Error;
use std::fs;

use binary::Binary;

const SAMPLES: [&str; 6] = [
    "rfc731-example",
    "rfc732-editing",
    "rfc1043-library",
    "rfc1043-faulty",
    "telnetd-login",
    "tn3270-orders",
];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [binary, commit] = &arguments[..] else {
        return Err("name the release's binary, and its commit".into());
    };
    let binary = Binary(fs::canonicalize(binary)?);
    let release = format!(
        "{}/tests/promises/releases/{commit}",
        env!("CARGO_MANIFEST_DIR")
    );
    let stored = format!("{release}/stored");
    // Fails for a release that is kept already.
    fs::create_dir(&release)?;
    fs::create_dir(&stored)?;

    for name in SAMPLES {
        store(
            &binary,
            &format!("samples/{name}.pcap"),
            &format!("{stored}/{name}"),
            &[],
        )?;
    }
    for name in ["rfc1043-library", "telnetd-login"] {
        store(
            &binary,
            &format!("samples/{name}.pcap"),
            &format!("{stored}/{name}-redacted"),
            &["--redact"],
        )?;
    }
    let capture = tempfile::NamedTempFile::new()?;
    let source = capture.path().display().to_string();
    for (name, bytes) in sessions::captures()
        .into_iter()
        .chain(sessions::status_reports())
    {
        fs::write(&source, bytes)?;
        store(&binary, &source, &format!("{stored}/{name}"), &[])?;
        if name == "tn3270" {
            store(
                &binary,
                &source,
                &format!("{stored}/{name}-redacted"),
                &["--redact"],
            )?;
        }
        if name == "charset" {
            store(
                &binary,
                &source,
                &format!("{stored}/{name}-cp866"),
                &["--encoding", "cp866"],
            )?;
        }
    }
    record(
        &binary,
        "samples/rfc1043-library.pcap",
        &format!("{stored}/rfc1043-library"),
    );
    learn(&binary, &format!("{stored}/status"));

    let interface = serde_json::to_string_pretty(&interface::of(&binary, &stored))?;
    fs::write(format!("{release}/interface.json"), interface + "\n")?;
    Ok(())
}

/// Writes a trace and an export of `source`.
fn store(binary: &Binary, source: &str, target: &str, options: &[&str]) -> std::io::Result<()> {
    binary.text(
        &[
            &[
                "export",
                "--reveal",
                source,
                "-o",
                &format!("{target}.pcapng"),
            ],
            options,
        ]
        .concat(),
    );
    let trace = binary.text(&[&["decode", "--json", "--reveal", source], options].concat());
    fs::write(format!("{target}.jsonl"), trace)
}

/// Writes a recording with `-w` from each command that makes its own.
fn record(binary: &Binary, source: &str, target: &str) {
    let recording = |command: &str| format!("{target}.{command}.pcapng");
    binary.text(&["decode", source, "-w", &recording("decode")]);
    let server = binary.listen(&["serve", source, "-w", &recording("serve")]);
    let proxy = binary.listen(&[
        "proxy",
        "--to",
        &server.port.to_string(),
        "-w",
        &recording("proxy"),
    ]);
    binary.text(&[
        "replay",
        source,
        "--to",
        &proxy.port.to_string(),
        "-w",
        &recording("replay"),
    ]);
    assert!(proxy.wait().status.success() && server.wait().status.success());
}

/// Writes the rules by which the later session passes for the recorded one.
fn learn(binary: &Binary, name: &str) {
    let server = binary.listen(&["serve", &format!("{name}-later.pcapng")]);
    binary.text(&[
        "replay",
        &format!("{name}.pcapng"),
        "--to",
        &server.port.to_string(),
        "--learn",
        &format!("{name}.ignore"),
    ]);
    assert!(server.wait().status.success());
}
