//! Labels, and what goes by them, are the same on every terminal with forms.

use crate::harness::*;
use crate::secrets::assert_kept_with;
use crate::wire::tn3270::{ENTER, INPUT, Rec, ebcdic};
use crate::wire::tn5250::Record;
use crate::wire::*;

const FIELD_X: u8 = 40;
const FIELD_CELLS: u8 = 12;

/// On DET, a 3270 and a 5250: a form for each text, with one visible field behind it that is given the
/// value. Then the host shows `answer`.
fn on_each_terminal(entries: &[(&str, &str)], answer: &str) -> [Input; 3] {
    let mut det = Talk::agreed(1043);
    let mut tn5250 = Talk::tn5250();
    let mut tn3270 = Talk::tn3270("IBM-3278-2");
    for (shown, value) in entries {
        det = det
            .server()
            .op("ERASE-SCREEN")
            .label(1, 2, shown)
            .field(FIELD_X, 2, FIELD_CELLS.into(), 0)
            .ga()
            .client()
            .det("DATA-TRANSMIT", &[FIELD_X, 2])
            .say(value)
            .ga();
        let form = Rec::erase_write().label(1, 2, shown);
        tn3270 = tn3270
            .host(form.entry(FIELD_X.into(), 2, FIELD_CELLS.into(), INPUT))
            .terminal(Rec::input(ENTER, 0, 0).value(FIELD_X.into(), 2, value));
        let form = Record::clear().label(1, 2, shown);
        tn5250 = tn5250
            .asks(form.entry(FIELD_X, 2, FIELD_CELLS.into()))
            .answers(Record::input(tn5250::ENTER, 0, 0).value(FIELD_X, 2, value));
    }
    let det = det.server().op("ERASE-SCREEN").label(1, 0, answer).ga();
    let tn3270 = tn3270.host(Rec::erase_write().label(1, 0, answer));
    let tn5250 = tn5250.asks(Record::clear().label(1, 0, answer));
    [det, tn3270, tn5250].map(|talk| Input::of(&talk))
}

#[test]
fn a_label_loses_its_leaders_and_set_takes_it_with_or_without_them() {
    for (shown, label) in [
        ("Userid   ===>", "Userid"),
        ("Name . . . . .", "Name"),
        ("Name. . . . :", "Name"),
        ("ACCOUNT...", "ACCOUNT"),
        ("Item no.:", "Item no."),
        ("Note    :", "Note"),
        ("LOGONID: ==>", "LOGONID"),
        ("Row 1     Scroll ===>", "Scroll"),
    ] {
        for input in on_each_terminal(&[(shown, "old")], "Done") {
            assert_eq!(input.forms(""), [format!("{label}=old")]);
            // The last is how release 0.2.0 gave DET's labels.
            for given in [label, shown, shown.trim_end_matches(':')] {
                let mut replay = input.command("replay --dry-run");
                let ran = run(replay.arg("--set").arg(format!("{given}=fresh")));
                ran.exits(0).says("fresh");
            }
        }
    }
}

#[test]
fn a_field_whose_label_is_named_as_secret_is_masked_also_where_it_comes_again() {
    const VALUE: &str = "tulip-4471";
    for input in on_each_terminal(&[("Badge . . . :", VALUE)], &format!("{VALUE} accepted")) {
        input.run("screens").exits(0).says(VALUE);
        for pattern in ["^Badge$", "Badge:"] {
            let options = format!("--secret-prompt {pattern}");
            assert_kept_with(&input, &options, VALUE);
            let events = input.rows(&format!("decode {options}"));
            assert!(!contains(&stream(&events, "client"), ebcdic(VALUE)));
        }
    }
}

#[test]
fn a_password_in_a_visible_field_has_crossed_in_the_clear() {
    for input in on_each_terminal(&[("Password ===>", "tulip-4471")], "Welcome") {
        assert_eq!(input.rows("sessions")[0]["password_in_clear"], true);
    }
}

#[test]
fn the_user_of_a_det_session_may_be_on_the_form_before_the_password() {
    let answer = |talk: Talk, value: &str| {
        let talk = talk.ga().client().det("DATA-TRANSMIT", &[10, 0]);
        talk.say(value).ga().server().op("ERASE-SCREEN")
    };
    let talk = Talk::agreed(1043).label(0, 0, "User:").field(10, 0, 12, 0);
    let talk = answer(talk, "alice").label(0, 0, "Password:");
    let talk = answer(talk.hidden(10, 0, 12), "tulip-4471");
    assert_eq!(Input::of(&talk).rows("sessions")[0]["user"], "alice");
}

#[test]
fn a_word_for_a_password_counts_before_any_leader_or_gap() {
    for shown in [
        "PW:",
        "PW===>",
        "PW....",
        "PIN . . .",
        "PIN  code:",
        "Password  (8 chars):",
    ] {
        for input in on_each_terminal(&[(shown, "tulip-4471")], "Welcome") {
            assert_kept_with(&input, "", "tulip-4471");
        }
    }
}

#[test]
fn a_label_that_is_written_out_of_order_still_makes_its_field_secret() {
    let talk = Talk::agreed(1043)
        .field(0, 0, 9, PROTECTED)
        .at(4, 0)
        .say("word:")
        .at(0, 0)
        .say("Pass")
        .field(10, 0, 12, 0)
        .ga()
        .client()
        .det("DATA-TRANSMIT", &[10, 0])
        .say("tulip-4471")
        .ga();
    assert_kept_with(&Input::of(&talk), "", "tulip-4471");
}

/// A DET form of RFC 732, and a value for each of these places.
fn det_form(draw: impl Fn(Talk) -> Talk, values: &[(u8, u8, &str)]) -> Input {
    let mut talk = draw(Talk::agreed(732)).ga().client();
    for &(x, y, value) in values {
        talk = talk.det("DATA-TRANSMIT", &[x, y]).say(value);
    }
    Input::of(&talk.ga())
}

#[test]
fn a_heading_that_asks_for_a_password_counts_however_it_is_laid_out() {
    let forms: [fn(Talk) -> Talk; 6] = [
        |talk| talk.label(4, 1, "Step 2.  Enter your password:"),
        |talk| talk.label(0, 1, &format!("{:^50}", "Password:")),
        |talk| talk.at(4, 1).say("Password:").at(0, 2).say("-->"),
        |talk| talk.at(4, 1).say("Password:").at(4, 2).say("********"),
        // It is joined from two fields, or drawn while a request awaits its answer.
        |talk| {
            let talk = talk.label(4, 1, "Pa").label(6, 1, "ssword");
            talk.field(4, 1, 8, PROTECTED)
        },
        |talk| {
            let talk = talk.op("READ-CURSOR").label(4, 1, "Password");
            talk.field(4, 2, 12, 0).op("TRANSMIT-UNPROTECTED")
        },
    ];
    for draw in forms {
        let input = det_form(
            |talk| draw(talk).field(4, 2, 12, 0),
            &[(4, 2, "tulip-4471")],
        );
        assert_kept_with(&input, "", "tulip-4471");
    }
}

#[test]
fn a_heading_over_two_fields_makes_only_the_password_secret() {
    let draw = |talk: Talk| {
        let talk = talk.label(0, 1, "User           Password");
        talk.field(0, 2, 10, 0).field(15, 2, 12, 0)
    };
    let input = det_form(draw, &[(0, 2, "alice"), (15, 2, "tulip-4471")]);
    assert_eq!(input.forms(""), ["User=alice|Password=null"]);
}

#[test]
fn set_finds_a_field_by_its_whole_caption() {
    let captions = ["Home  phone", "Work  phone", "#"];
    let entries: Vec<_> = captions.iter().map(|&caption| (caption, "old")).collect();
    for input in on_each_terminal(&entries, "Done") {
        for caption in captions {
            let mut replay = input.command("replay --dry-run");
            let ran = run(replay.arg("--set").arg(format!("{caption}=fresh"))).exits(0);
            assert_eq!(ran.out.matches("fresh").count(), 1, "{}", ran.out);
        }
    }
}

#[test]
fn a_prompt_labels_its_field_though_the_same_input_types_over_it() {
    let form = Rec::erase_write().at(0, 2).field(INPUT).text("Password:");
    let form = form.at(14, 2).field(INPUT).at(30, 2).field(INPUT);
    let typed = Rec::input(ENTER, 0, 0).value(1, 2, "Password: x");
    let talk = Talk::tn3270("IBM-3278-2").host(form);
    let talk = talk.terminal(typed.value(15, 2, "tulip-4471"));
    assert_kept_with(&Input::of(&talk), "", "tulip-4471");
}

#[test]
fn an_unprotected_heading_labels_a_field_with_a_default_or_an_arrow() {
    for (x, beside) in [(4, "guest"), (0, "-->")] {
        let draw = |talk: Talk| {
            let talk = talk.at(4, 1).say("User").field(4, 2, 10, 0);
            talk.at(x, 2).say(beside)
        };
        assert_eq!(det_form(draw, &[(4, 2, "alice")]).forms(""), ["User=alice"]);
    }
}

#[test]
fn a_masked_field_that_has_only_a_caption_is_asked_for_by_that() {
    let draw = |talk: Talk| {
        let talk = talk.label(0, 1, &format!("{:30}", "Password"));
        talk.field(10, 2, 12, 0)
    };
    let input = det_form(draw, &[(10, 2, "tulip-4471")]);
    let trace = Input::new(input.run("decode --json").exits(0).out);
    let ran = trace.run("replay --dry-run");
    ran.exits(2).says("--set-env 'Password=");
    trace.run("replay --dry-run --set Password=fresh").exits(0);
}
