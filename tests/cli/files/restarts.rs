//! Connections with the same ports and the same first sequence numbers, in one file.

use super::*;

fn users(packets: &[Captured]) -> Vec<String> {
    Folder::new([("a.pcap", file_of(packets))]).users()
}

#[test]
fn a_syn_after_data_starts_a_new_connection() {
    let nora = left_open(usual(&shell("nora", &["id"]), 10));
    for seconds in [10, 11, 500] {
        let omar = usual(&shell("omar", &["ls"]), seconds);
        assert_eq!(users(&[&nora[..], &omar].concat()), ["nora", "omar"]);
        assert_eq!(users(&[&nora[3..], &omar].concat()), ["nora", "omar"]);
    }
}

#[test]
fn so_it_does_if_the_new_one_says_nothing_else() {
    let talk = shell("nora", &["id"]);
    let once = left_open(usual(&talk, 10));
    let input = Input::new(file_of(&[&once[..], &once, &once[..20]].concat()));
    assert_eq!(
        column(&input.rows("sessions"), "reason"),
        ["ports-reused", "ports-reused", "end-of-capture"]
    );
    input.assert_streams("--session 2", &talk);
}

#[test]
fn a_late_copy_of_the_opening_starts_none() {
    let talk = shell("nora", &["id"]);
    let packets = usual(&talk, 10);
    for copied in [1, 3, 12] {
        for at in [13, 14, packets.len() - 3] {
            let with_copies = [&packets[..at], &packets[..copied], &packets[at..]].concat();
            Input::new(file_of(&with_copies)).assert_streams("", &talk);
        }
    }
    let at_the_end = [&left_open(packets.clone())[..], &packets[..3]].concat();
    Input::new(file_of(&at_the_end)).assert_streams("", &talk);
}

#[test]
fn exports_begin_at_numbers_of_their_own() {
    // The client's port, the server's, and then the sequence number.
    let ports = [40001u16.to_be_bytes(), 23u16.to_be_bytes()].concat();
    let first_number = |seconds| {
        let input = Input::new(file_of(&usual(&shell("nora", &[]), seconds)));
        input.run("export -o out.pcapng").exits(0);
        let export = input.read("out.pcapng");
        let at = export.windows(4).position(|bytes| bytes == ports).unwrap();
        export[at + 4..at + 8].to_vec()
    };
    assert_ne!(first_number(10), first_number(11));
    assert_eq!(first_number(10), first_number(10));
}

#[test]
fn the_recordings_of_earlier_releases_stay_apart() {
    for release in project_file("tests/promises/releases").read_dir().unwrap() {
        let folder = release.unwrap().path().join("stored");
        let sessions = |paths: &[std::path::PathBuf]| {
            let rows = run(detscope("sessions --json").args(paths)).exits(0).rows();
            let bytes = |row: &Value| (row["client_bytes"].as_u64(), row["server_bytes"].as_u64());
            let mut sessions: Vec<_> = rows.iter().map(bytes).collect();
            sessions.sort();
            sessions
        };
        let paths = folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let recordings: Vec<_> = paths
            .filter(|path| path.extension().is_some_and(|end| end == "pcapng"))
            .collect();
        let mut alone: Vec<_> = recordings.chunks(1).flat_map(sessions).collect();
        alone.sort();
        assert!(alone.len() > 1);
        assert_eq!(sessions(&recordings), alone);

        let joined = Input::new(
            recordings
                .iter()
                .flat_map(|path| std::fs::read(path).unwrap())
                .collect::<Vec<_>>(),
        );
        assert_eq!(sessions(&[joined.path("input")]), alone);
    }
}

#[test]
fn a_new_connection_may_follow_one_in_which_only_the_server_spoke() {
    let banner = left_open(usual(&Talk::default().server().say("Busy\r\n"), 10));
    let omar = usual(&shell("omar", &["ls"]), 20);
    assert_eq!(users(&[banner, omar].concat()), ["null", "omar"]);
}
