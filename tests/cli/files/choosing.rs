//! Choosing rows and sessions out of a folder, and the extract for a colleague.

use super::*;

const PEOPLE: [(&str, &str); 3] = [
    ("nora", "192.0.2.10:40001"),
    ("omar", "192.0.2.77:40001"),
    ("pia", "[2001:db8::5]:40001"),
];

/// Each has a file, and starts 100 s after the one before.
fn three_people() -> Folder {
    Folder::new((0..).zip(PEOPLE).map(|(place, (user, client))| {
        let server = if client.starts_with('[') {
            "[2001:db8:1::1]:23"
        } else {
            "203.0.113.1:23"
        };
        let segments = shell(user, &["id", &format!("wget {user}")]).plain_segments();
        let packets = captured(&segments, ends(client, server), 100 * place);
        (format!("{user}.pcap"), file_of(&packets))
    }))
}

#[test]
fn each_option_chooses_the_same_people_in_every_list() {
    let folder = three_people();
    for (options, users) in [
        ("", &["nora", "omar", "pia"][..]),
        ("--user OMAR --user pia", &["omar", "pia"]),
        ("--host 192.0.2.64/26", &["omar"]),
        ("--host 2001:db8::/48 --host 192.0.2.10", &["nora", "pia"]),
        ("--session 3,1-1", &["nora", "pia"]),
        ("--session 2-9", &["omar", "pia"]),
        ("--since 50 --until 150", &["omar"]),
    ] {
        let has_times = options.contains("--since");
        let commands = ["typed --grep wget", "logins", "sessions"];
        for command in &commands[..commands.len() - usize::from(has_times)] {
            let rows = folder.rows(&format!("{command} {options}"));
            assert_eq!(column(&rows, "user"), users, "{command} {options}");
        }
    }
}

#[test]
fn a_choice_that_cannot_be_met_says_why() {
    let folder = three_people();
    folder
        .run("typed --user eve")
        .exits(0)
        .says("no row matches");
    folder
        .run("logins --session 4-6")
        .exits(2)
        .says("there is no session 4");
    folder
        .run("logins --session 3-2")
        .exits(2)
        .says("a range such as");
    folder
        .run("logins --host 10.0.0.0/33")
        .exits(2)
        .says("a prefix such as");
    folder
        .run("logins --since 9000")
        .exits(2)
        .says("outside what was captured");
    folder
        .run("export --grep curl -o hits.html")
        .exits(2)
        .says("no session matches");
    let piped = folder
        .0
        .shell("cat in/nora.pcap | detscope export - --grep wget -o hits.html");
    piped.exits(2).says("save it to a file first");
    assert!(!folder.0.path("hits.html").exists());
}

#[test]
fn grep_does_not_look_into_a_masked_secret() {
    let folder = three_people();
    for command in ["typed", "logins"] {
        let grep = format!("{command} --grep {PASSWORD}");
        assert!(folder.rows(&grep).is_empty());
        assert_eq!(folder.rows(&format!("{grep} --reveal")).len(), PEOPLE.len());
    }
    folder
        .run(&format!("export --grep {PASSWORD} -o hits.pcapng"))
        .exits(2);
}

#[test]
fn an_export_has_the_whole_sessions_that_match() {
    let folder = three_people();
    for (options, users) in [
        ("--grep wget~omar", &["omar"][..]),
        ("--user pia --user nora", &["nora", "pia"]),
        ("--grep bye --user pia", &["pia"]),
    ] {
        folder
            .run(&format!("export --force -o hits.pcapng {options}"))
            .exits(0);
        let rows = folder
            .0
            .shell("detscope typed hits.pcapng --grep id --json")
            .exits(0)
            .rows();
        assert_eq!(column(&rows, "user"), users, "{options}");
    }
    let page = folder
        .run("export --grep wget~omar --format html -o -")
        .exits(0);
    page.says("192.0.2.77").never_says("192.0.2.10");
    let cast = folder.run("export --user omar --format cast -o -").exits(0);
    cast.says("omar").never_says("nora");
}

#[test]
fn an_export_keeps_two_files_apart_that_have_the_same_connection_open() {
    let file = |user| file_of(&usual(&shell(user, &["id"]), 0));
    let folder = Folder::new([("a.pcap", file("nora")), ("b.pcap", file("omar"))]);
    folder.run("export -o both.pcapng").exits(0);
    let rows = folder
        .0
        .shell("detscope typed both.pcapng --grep id --json")
        .exits(0)
        .rows();
    assert_eq!(column(&rows, "user"), ["nora", "omar"]);
}

#[test]
#[ignore = "needs tshark"]
fn a_packet_of_an_extract_names_the_one_that_it_is_from() {
    let folder = three_people();
    folder.run("export --user omar -o hits.pcapng").exits(0);
    let fields = |file: &str, field: &str| {
        let filter = "-Y 'tcp.payload == 0d:00' -T fields";
        folder
            .0
            .shell(&format!("tshark -n -r {file} {filter} -e {field}"))
            .exits(0)
            .out
    };
    let numbers = fields("in/omar.pcap", "frame.number");
    let cited = numbers
        .lines()
        .map(|number| format!("packet {number} of omar.pcap\n"));
    assert_eq!(numbers.lines().count(), 4);
    assert_eq!(
        fields("hits.pcapng", "frame.comment"),
        String::from_iter(cited)
    );
}
