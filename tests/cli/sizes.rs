//! Where the screen's size comes from.

use crate::harness::*;
use crate::wire::*;

/// `sessions` and `screens` must agree on it.
fn size(talk: Talk) -> String {
    let input = Input::of(&talk.server().say("x"));
    let [listed, drawn] = ["sessions", "screens --last"].map(|command| {
        let row = input.rows(command).remove(0);
        format!("{}x{}", row["width"], row["height"])
    });
    assert_eq!(listed, drawn);
    drawn
}

fn with_naws() -> Talk {
    let talk = Talk::echoing().server().option(DO, NAWS);
    talk.client().option(WILL, NAWS).sub(NAWS, &[0, 100, 0, 24])
}

#[test]
fn only_the_clients_naws_counts() {
    assert_eq!(
        size(with_naws().server().sub(NAWS, &[0, 20, 0, 5])),
        "100x24"
    );
}

#[test]
fn naol_counts_for_the_servers_output_while_it_is_on() {
    let agreed = with_naws()
        .server()
        .option(DO, NAOL)
        .client()
        .option(WILL, NAOL)
        .sub(NAOL, &[0, 40]);
    assert_eq!(size(agreed.clone()), "40x24");
    let withdrawn = agreed
        .clone()
        .option(WONT, NAOL)
        .server()
        .option(DONT, NAOL);
    assert_eq!(size(withdrawn.clone()), "100x24");
    assert_eq!(size(withdrawn.client().sub(NAOL, &[0, 50])), "100x24");
    let other_way = agreed
        .option(DO, NAOL)
        .server()
        .option(WILL, NAOL)
        .sub(NAOL, &[0, 60]);
    assert_eq!(
        size(other_way.clone().client().sub(NAOL, &[1, 70])),
        "40x24"
    );
    assert_eq!(size(other_way.option(WONT, NAOL)), "40x24");
}

#[test]
fn without_negotiation_the_terminals_reports_give_it() {
    for (request, report, expected) in [
        ("\x1b[999;999H\x1b[6n", "\x1b[40;132R", "132x40"),
        ("\x1b[255B\x1b[255C\x1b[6n", "\x1b[16;20R", "20x16"),
        (
            "\x1b[6n\x1b[999;999H\x1b[6n",
            "\x1b[5;9R\x1b[30;90R",
            "90x30",
        ),
        ("\x1b[5;9H\x1b[6n", "\x1b[5;9R", "80x24"),
        ("\x1b[18t", "\x1b[8;50;120t", "120x50"),
        ("\x1b[8;30;100t", "\0", "100x30"),
    ] {
        let exchange = |talk: Talk| talk.server().say(request).client().say(report);
        assert_eq!(size(exchange(Talk::echoing())), expected, "{request:?}");
        assert_eq!(size(exchange(with_naws())), "100x24", "{request:?}");
    }
}

#[test]
fn without_negotiation_deccolm_and_row_25_change_it() {
    for (output, expected) in [
        ("\x1b[?3h", "132x24"),
        ("\x1b[?3h\x1b[?3l", "80x24"),
        ("\x1b[25;1H", "80x25"),
        ("\x1b[1;25r", "80x25"),
        ("\x1b[99;1H", "80x24"),
    ] {
        assert_eq!(
            size(Talk::echoing().server().say(output)),
            expected,
            "{output:?}"
        );
        assert_eq!(
            size(with_naws().server().say(output)),
            "100x24",
            "{output:?}"
        );
    }
    let talk = Talk::echoing().server().say("old\x1b[?3hnew");
    assert_eq!(Input::of(&talk).screens(""), ["old", "new"]);
}

#[test]
fn a_report_is_neither_echoed_nor_a_secret() {
    let report = "\x1b]11;rgb:0000/0000/0000\x1b\\\x1b[?62;4c";
    let talk = Talk::default()
        .server()
        .option(DO, 3)
        .say("> \x1b[c")
        .client()
        .say(report);
    assert_eq!(Input::of(&talk).screens(""), [">"]);
    let talk = Talk::echoing()
        .server()
        .say("$ \x1b[c")
        .client()
        .say(report)
        .types("ls");
    assert!(contains(
        &stream(&Input::of(&talk).rows("decode"), "client"),
        report
    ));
}
