//! The files that `export` writes.

use serde_json::{Value, json};

use crate::harness::*;
use crate::wire::*;

#[test]
fn markup_in_a_capture_stays_text() {
    let input = Input::of(&Talk::echoing().server().say("</script><b id=x>&amp;<!--"));
    input
        .run("export -o - --format html")
        .exits(0)
        .never_says("<b id=x>")
        .never_says("<!--");
    input
        .run("export -o - --format svg")
        .exits(0)
        .says("&lt;/script&gt;&lt;b id=x&gt;&amp;amp;");
}

#[test]
fn the_page_loads_nothing_from_outside() {
    Input::of(&samples::library())
        .run("export -o - --format html")
        .exits(0)
        .never_says("http:")
        .never_says("https:")
        .never_says(" src=");
}

#[test]
fn the_picture_shows_the_chosen_frame_with_its_attributes() {
    let input = Input::of(&samples::rfc731_example());
    input
        .run("export -o - --format svg")
        .exits(0)
        .says("Thank you.");
    input
        .run("export -o - --format svg --frame 1")
        .exits(0)
        .says("Your SSN will not be printed.<animate");
}

#[test]
fn a_cast_played_in_an_emulator_ends_on_the_last_screen() {
    for talk in [
        samples::library(),
        Talk::echoing()
            .server()
            .say("\x1b[31mred\x1b[m\r\n$ ")
            .types("ls"),
    ] {
        let input = Input::of(&talk);
        let rows = input.run("export -o - --format cast").exits(0).rows();
        let side = |key| rows[0][key].as_u64().unwrap() as usize;
        let mut terminal = avt::Terminal::new(side("width"), side("height")).unwrap();
        rows[1..]
            .iter()
            .filter(|event| event[1] == "o")
            .for_each(|event| terminal.feed(text(&event[2])));
        let lines: Vec<Value> = terminal
            .screen()
            .visible_rows()
            .map(|row| row.text().trim_end().into())
            .collect();
        assert_eq!(
            (&rows[0]["version"], &json!(lines)),
            (&json!(2), &input.rows("screens --last")[0]["lines"])
        );
        assert!(rows[1..].is_sorted_by_key(|event| event[0].as_f64()));
    }
}

#[test]
fn a_capture_can_be_made_of_one_session_of_a_trace() {
    let talks = [samples::library(), samples::rfc731_example()];
    let input = Input::new(
        talks
            .iter()
            .map(|talk| Input::of(talk).run("decode --json --reveal").exits(0).out)
            .collect::<String>(),
    );
    input
        .run("export --session 2 --reveal -o one.pcapng")
        .exits(0);
    Input::new(input.read("one.pcapng")).assert_streams("", &talks[1]);
}

#[test]
fn an_input_is_never_overwritten_and_a_failed_export_leaves_nothing() {
    let input = Input::of(&samples::library());
    input
        .run("export --format txt -o ./input")
        .exits(2)
        .says("will not be overwritten");
    input
        .run("decode -w input")
        .exits(2)
        .says("will not be overwritten");
    assert_eq!(input.read("input"), samples::library().capture());
    std::fs::write(input.path("old.svg"), "old").unwrap();
    input
        .run("export --frame 99 -o old.svg")
        .exits(2)
        .says("nothing to export");
    input.run("export -o report.pdf").exits(2).says("--format");
    assert_eq!(
        (
            input.read("old.svg"),
            std::fs::read_dir(input.path("")).unwrap().count()
        ),
        (b"old".into(), 2)
    );
}

#[test]
fn bold_black_is_the_grey_of_colour_8() {
    let picture = |sgr: &str| {
        let talk = Talk::echoing().server().say(format!("\x1b[{sgr}mdim"));
        Input::of(&talk)
            .run("export -o - --format svg")
            .exits(0)
            .out
    };
    assert_eq!(picture("1;30"), picture("1;90"));
    assert_ne!(picture("30"), picture("90"));
}
