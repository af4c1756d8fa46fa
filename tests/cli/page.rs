//! The exported page, in Chromium. This makes the pages, and `tests/page` has the tests.

use std::process::Command;

use crate::harness::*;
use crate::logins::dialogue;
use crate::wire::*;

const MANY_SESSIONS: usize = 5000;

/// Output that comes late, a line that stays for several frames, a word that wraps, and wide text.
fn shell() -> Vec<u8> {
    let wrapping = format!("{}needle", ".".repeat(77));
    let script = format!(
        "login: «kim»Password: ‹Tulip-77›$ «slow»⌛late output\n$ «list»needle one\nneedle two\n\
         $ «wrap»{wrapping}\n$ «wide»漢字 needle\n$ «exit»"
    );
    dialogue(&script, true)
}

/// A window of 250 columns, of which half are used.
fn wide() -> Vec<u8> {
    let talk = Talk::echoing().client().option(WILL, NAWS);
    let talk = talk.sub(NAWS, &[0, 250, 0, 60]).server();
    talk.say("x".repeat(125)).say("\r\n$ ").capture()
}

fn many() -> Vec<u8> {
    let frames = (0..MANY_SESSIONS).flat_map(|number| {
        let talk = Talk::default().server().say("login: ");
        let talk = talk.client().say(format!("user{number}\r\n"));
        let talk = talk.server().say("Password: ").client().say("Tulip-77\r\n");
        let ends = ends(&format!("192.0.2.10:{}", 10_000 + number), "192.0.2.20:23");
        let segments = talk.server().say("\r\n$ ").plain_segments().into_iter();
        segments.map(move |segment| ethernet(&segment.packet(ends)))
    });
    pcap(1, frames)
}

#[test]
#[ignore = "needs chromium, and `npm ci` in tests/page"]
fn the_page_works_in_chromium() {
    let folder = Input::new("");
    let faulty = samples::faulty().capture();
    let encrypted = std::fs::read(project_file("samples/rfc1043-library-tls.pcap")).unwrap();
    let library = samples::library().capture();
    folder.write("cut.pcap", &library[..library.len() - 10]);
    for (name, capture) in [
        ("shell", shell()),
        ("faulty", faulty),
        ("encrypted", encrypted),
        ("library", library),
        ("depot", depot_sample::depot()),
        ("wide", wide()),
        ("many", many()),
    ] {
        folder.write(&format!("{name}.pcap"), capture);
        let export = format!("detscope export {name}.pcap -o {name}.html");
        folder.shell(&export).exits(0);
    }
    let several = "detscope export shell.pcap cut.pcap -o several.html";
    folder.shell(several).exits(0);
    let findings = "detscope check --json faulty.pcap > findings.jsonl";
    folder.shell(findings).exits(1);

    let mut node = Command::new("node");
    node.arg("--test").current_dir(project_file("tests/page"));
    run(node.env("PAGES", folder.path("")))
        .exits(0)
        .never_says("pass 0");
}
