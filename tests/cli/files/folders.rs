//! A folder gives every session that its files give one by one.

use super::*;

#[test]
fn the_samples_together_are_the_samples_one_by_one() {
    let sessions_in = |path: &std::path::Path| -> Vec<String> {
        let mut rows = run(detscope("sessions --json").arg(path)).exits(0).rows();
        rows.iter_mut().for_each(|row| row["session"] = Value::Null);
        rows.iter().map(Value::to_string).collect()
    };
    let folder = project_file("samples");
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let captures = paths.filter(|path| {
        path.extension()
            .is_some_and(|end| end == "pcap" || end == "jsonl")
    });
    let mut alone: Vec<_> = captures.flat_map(|path| sessions_in(&path)).collect();
    let mut together = sessions_in(&folder);
    alone.sort();
    together.sort();
    assert!(alone.len() >= 8);
    assert_eq!(together, alone);
}

#[test]
fn sessions_with_the_same_addresses_and_numbers_stay_apart() {
    let [nora, omar] = [shell("nora", &["id"]), shell("omar", &["ls", "reboot"])];
    for later_by in [0, 1, 100] {
        for skipped in [0, 3] {
            let folder = Folder::new([
                ("a.pcap", file_of(&left_open(usual(&nora, 10))[skipped..])),
                (
                    "b.pcap",
                    file_of(&left_open(usual(&omar, 10 + later_by))[skipped..]),
                ),
            ]);
            assert_eq!(
                folder.users(),
                ["nora", "omar"],
                "{later_by} s, from {skipped}"
            );
            folder
                .run("check")
                .exits(0)
                .says("0 errors, 0 warnings, 0 notes in 2 sessions");
        }
    }
}

#[test]
fn a_file_with_both_directions_is_no_tap_for_another() {
    let skewed = by_time(early_by(&usual(&shell("nora", &["id"]), 10), Server, 3000));
    let whole = usual(&shell("omar", &["ls"]), 9);
    let folder = Folder::new([("a.pcap", file_of(&skewed)), ("b.pcap", file_of(&whole))]);
    let mut users = folder.users();
    users.sort();
    assert_eq!(users, ["nora", "omar"]);
}

#[test]
fn a_connection_that_is_captured_twice_is_whole_each_time() {
    let talk = shell("nora", &["id", "reboot"]);
    let packets = usual(&talk, 10);
    let folder = Folder::new([
        ("a.pcap", file_of(&packets)),
        ("b.pcap", file_of(&packets[20..40])),
        ("c.pcap", file_of(&usual(&talk, 11))),
    ]);
    assert_eq!(folder.rows("sessions").len(), 3);
    for session in [1, 3] {
        let trace = folder.run(&format!("decode --json --reveal --session {session}"));
        trace.exits(0).assert_streams(&talk);
    }
}

#[test]
fn a_file_that_is_no_capture_is_named_and_spoils_no_other() {
    let folder = Folder::new([
        ("a.pcap", b"<html>Not found</html>\n".into()),
        ("b.pcap", shell("nora", &["id"]).capture()),
        ("c.pcap.gz", b"\x1f\x8bnot deflate".into()),
        ("notes.txt", b"passed over".into()),
    ]);
    let ran = folder.run("sessions").exits(2).says("nora");
    ran.says("in/a.pcap: is not a capture")
        .says("in/c.pcap.gz: ")
        .never_says("notes.txt");
    folder.run("export -o out.txt").exits(2).says("in/a.pcap");
    assert!(contains(&folder.0.read("out.txt"), "nora"));
}

#[cfg(unix)]
#[test]
fn a_walk_passes_over_hidden_names_and_links_to_folders() {
    let names = ["nora", "omar", "pia", "quin", "rosa"];
    let folder = Folder::new(names.map(|name| (name, shell(name, &["id"]).capture())));
    let layout = "mkdir -p .top/b .top/.hidden other && ln -s .top link &&
        mv in/nora .top/b/z && mv in/omar .top/b.pcap && ln -s ../in/pia .top/c &&
        mv in/quin .top/.hidden && mv in/rosa other && ln -s ../other .top/d";
    folder.0.shell(layout).exits(0);
    for top in [".top", "link"] {
        let ran = folder.0.shell(&format!("detscope sessions --json {top}"));
        let rows = ran.exits(0).rows();
        let files: Vec<_> = rows.iter().map(|row| text(&row["file"])).collect();
        assert_eq!(
            files,
            ["b/z", "b.pcap", "c"].map(|name| format!("{top}/{name}"))
        );
    }
}

#[test]
fn a_name_that_is_mistyped_stops_the_command_at_once() {
    let ran = Input::of(&shell("nora", &[]))
        .run("sessions missing.pcap")
        .exits(2);
    ran.says("missing.pcap: No such file").never_says("nora");
}

/// They overlap in time, and each has one session of this many bytes of output.
fn crowd(files: u16, bytes: usize) -> Folder {
    let talk = Talk::echoing().server().say(vec![b'x'; bytes]);
    let segments = talk.segments(60_000, [1000, 5000]);
    Folder::new((0..files).map(|n| {
        let ends = ends(&format!("192.0.2.10:{}", 10_000 + n), "192.0.2.20:23");
        (format!("{n}.pcap"), file_of(&captured(&segments, ends, 0)))
    }))
}

#[cfg(unix)]
#[test]
fn thousands_of_small_files_at_once_need_no_descriptors_and_stay_in_time_order() {
    let ran = crowd(2000, 10)
        .0
        .shell("ulimit -n 32; detscope decode --json --reveal in")
        .exits(0);
    assert_eq!(of_type(&ran.rows(), "end").len(), 2000);
    let events = ran.rows().into_iter().filter(|row| row["raw"].is_string());
    assert!(column(&events.collect::<Vec<_>>(), "time").is_sorted());
    assert_eq!(ran.err, "");
}

#[cfg(unix)]
#[test]
fn large_files_past_the_limit_wait_their_turn() {
    let ran = crowd(180, 132_000)
        .0
        .shell("ulimit -n 150; detscope check in")
        .exits(0);
    ran.says("0 notes in 180 sessions")
        .says("limit of 128 large ones");
}
