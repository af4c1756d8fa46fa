//! Results cite a packet by its file, and by its number there.

use serde_json::json;

use super::*;

/// The second file begins with the packet that has `cut` in it.
fn rotated(talk: &Talk, cut: impl AsRef<[u8]>) -> Folder {
    let packets = usual(talk, 0);
    let is_cut = |packet: &Captured| contains(&packet.frame, &cut);
    let (first, second) = packets.split_at(packets.iter().position(is_cut).unwrap());
    Folder::new([("a.pcap", file_of(first)), ("b.pcap", file_of(second))])
}

fn reboot() -> Folder {
    let talk = shell("nora", &[]).server().say("$ ");
    rotated(
        &talk.client().say("reboot\r\n").server().say("reboot\r\n"),
        "reboot",
    )
}

#[test]
fn a_packet_has_the_number_of_its_own_file() {
    let folder = reboot();
    let typed = folder.rows("typed");
    let last = typed.last().unwrap();
    assert_eq!(
        (&last["file"], &last["packet"]),
        (&json!("in/b.pcap"), &json!(1))
    );
    assert_eq!(typed[0]["file"], "in/a.pcap");
}

#[test]
fn every_object_with_a_packet_has_its_file_with_several_and_a_row_always() {
    let talk = samples::library();
    let packets = usual(&talk.clone().server().say([255, 7]), 0);
    let (first, second) = packets.split_at(8);
    let folder = Folder::new([("a.pcap", file_of(first)), ("b.pcap", file_of(second))]);
    for command in ["decode", "screens", "forms", "check"] {
        let rows = folder.rows(command);
        assert!(
            rows.iter().any(|row| row["file"] == "in/b.pcap"),
            "{command}"
        );
        assert!(rows.iter().all(|row| row["file"].is_string()), "{command}");
        let alone = Input::new(file_of(&packets)).rows(command);
        assert!(
            alone
                .iter()
                .all(|row| row.get("file").is_some() == (command == "forms")),
            "{command}"
        );
    }
    for command in ["decode", "screens", "forms", "check", "forms --csv"] {
        folder.run(command).exits(0).says("in/b.pcap");
    }
}

#[test]
fn tables_and_headings_name_the_file() {
    let folder = reboot();
    let table = folder.run("typed").exits(0).out;
    assert!(table.starts_with("File         #  Time"), "{table}");
    assert!(table.contains("\nin/b.pcap    1  2024"), "{table}");
    folder
        .run("typed --csv")
        .exits(0)
        .says("uncertain,file,")
        .says(",1,$,reboot,false,false,in/b.pcap,");
    folder
        .run("sessions")
        .exits(0)
        .says("\nin/a.pcap  1  192.0.2.10");
    folder
        .run("screens --transcript")
        .exits(0)
        .says(" · in/a.pcap\n");
    let page = folder.run("export --format html -o -").exits(0);
    page.says("1 of b.pcap").never_says("in/b.pcap");
}

#[test]
fn a_warning_names_the_file() {
    let huge = Talk::default()
        .server()
        .option(DO, NAWS)
        .client()
        .option(WILL, NAWS);
    let folder = rotated(
        &huge.client().sub(NAWS, &[99, 0, 99, 0]).server().say("x"),
        [99, 0, 99, 0],
    );
    folder
        .run("screens")
        .exits(0)
        .says("detscope: in/b.pcap: session 1: ");
}

#[test]
fn an_error_names_the_file_of_its_cause() {
    let talk = Talk::agreed(1043)
        .at(99, 0)
        .ga()
        .client()
        .det("ERROR", &[5, 3]);
    let folder = rotated(&talk, [255, 250, DET, 41]);
    let findings = folder.run("check --json").exits(1).rows();
    let error = findings
        .iter()
        .find(|row| row["rule"] == "peer-error")
        .unwrap();
    assert_eq!(
        (&error["file"], &error["cause_file"]),
        (&json!("in/b.pcap"), &json!("in/a.pcap"))
    );
    assert!(
        text(&error["message"]).ends_with("in packet 8 of in/a.pcap"),
        "{error}"
    );
}

#[test]
fn a_trace_keeps_the_files_that_its_numbers_refer_to() {
    let folder = reboot();
    let trace = Input::new(folder.run("decode --json --reveal").exits(0).out);
    assert_eq!(trace.rows("typed"), folder.rows("typed"));
    trace.run("sessions").exits(0).says("\n1  192.0.2.10");
}

#[test]
fn a_trace_that_names_files_without_end_is_refused() {
    let line = |n: usize| json!({"type": "data", "from": "server", "text": "x", "file": n.to_string().repeat(1 << 20)});
    let trace: String = (0..20).map(|n| format!("{}\n", line(n))).collect();
    Input::new(trace)
        .run("check")
        .exits(2)
        .says("past the limit of 16 MiB");
}

#[test]
fn the_library_names_the_file_and_reads_on_past_one_that_is_no_capture() {
    let folder = reboot();
    folder.0.write("in/0.pcap", "no capture");
    let mut last = None;
    let reading =
        detscope::Analyzer::new().read(folder.0.path("in"), &[detscope::Kind::Typed], |item| {
            if let detscope::Item::Typed(line) = item {
                last = Some((line.file, line.packet));
            }
            std::ops::ControlFlow::Continue(())
        });
    assert_eq!(last, Some((Some(folder.0.path("in/b.pcap")), 1)));
    assert!(
        reading
            .unwrap_err()
            .to_string()
            .contains("0.pcap: is not a capture")
    );
}
