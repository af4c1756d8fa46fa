//! What counts as input, and its values and labels.

use serde_json::json;

use super::*;

#[test]
fn an_input_is_a_form_and_shows_on_the_next_frame() {
    let input = Input::of(
        &plain()
            .host(sign_on())
            .terminal(Rec::input(0xc1, 17, 0).value(12, 0, "alice")),
    );
    let form = &input.rows("forms")[0];
    assert_eq!(
        json!([form["aid"], form["function_key"], form["cursor"]]),
        json!(["PF13", 13, {"x": 17, "y": 0}])
    );
    assert_eq!(
        form["values"],
        json!([{"label": "User", "x": 12, "y": 0, "hidden": false, "value": "alice"}])
    );
    input
        .run("forms --csv")
        .exits(0)
        .says("value,aid,")
        .says(",13,,User,12,0,false,alice,PF13,");
    input.run("forms").exits(0).says("PF13");
    assert_eq!(
        input.screens(""),
        [" User ===>| Password:", " User ===>  alice| Password:"]
    );
    assert_eq!(input.screens("--grep alice").len(), 1);
}

#[test]
fn every_key_has_its_name() {
    let mut keys = vec![(ENTER, "ENTER".to_owned()), (0x7e, "SELECTOR-PEN".into())];
    let function_keys = (0xf1..=0xf9)
        .chain(0x7a..=0x7c)
        .chain(0xc1..=0xc9)
        .chain(0x4a..=0x4c);
    keys.extend(
        function_keys
            .zip(1..)
            .map(|(aid, number)| (aid, format!("PF{number}"))),
    );
    let mut talk = plain().host(sign_on());
    for (aid, _) in &keys {
        talk = talk.terminal(Rec::input(*aid, 0, 0));
    }
    for (aid, name) in [(PA1, "PA1"), (0x6e, "PA2"), (0x6b, "PA3"), (CLEAR, "CLEAR")] {
        talk = talk.terminal(Rec(vec![aid]));
        keys.push((aid, name.into()));
    }
    let input = Input::of(&talk);
    let forms = input.rows("forms");
    assert!(
        forms
            .iter()
            .map(|form| text(&form["aid"]))
            .eq(keys.iter().map(|(_, name)| name))
    );
    assert_eq!(input.screens("--last"), [""]);
}

#[test]
fn labels_are_found_before_above_and_after() {
    let form = Rec::erase_write()
        .label(1, 0, "Option")
        .label(8, 0, "===>")
        .entry(13, 0, 5, INPUT);
    let form = form
        .label(1, 2, "Act   Part number")
        .entry(1, 3, 3, INPUT)
        .entry(7, 3, 9, INPUT)
        .entry(7, 4, 9, INPUT);
    let form = form
        .entry(3, 6, 1, INPUT)
        .text("Confirm")
        .entry(20, 6, 1, INPUT)
        .text("Print");
    let mut input = Rec::input(ENTER, 0, 0);
    for (x, y) in [(13, 0), (1, 3), (7, 3), (7, 4), (3, 6), (20, 6)] {
        input = input.value(x, y, "x");
    }
    let forms = Input::of(&plain().host(form).terminal(input)).forms("");
    assert_eq!(
        forms,
        ["Option=x|Act=x|Part number=x|Part number=x|Confirm=x|Print=x"]
    );

    let line_mode = Rec::erase_write().field(0xc8).text("READY ").field(INPUT);
    let talk = plain()
        .host(line_mode)
        .terminal(Rec::input(ENTER, 0, 0).value(8, 0, "time"));
    assert_eq!(Input::of(&talk).forms(""), ["READY=time"]);
}

#[test]
fn what_the_terminal_says_by_itself_is_no_input() {
    let talk = extended().confirmed(1, sign_on()).terminal(signed_on());
    let talk = talk.host(Rec(vec![0xf6])).terminal(signed_on());
    let buffer = Rec::input(ENTER, 0, 0)
        .field(LABEL)
        .text("Other")
        .field(HIDDEN)
        .text(PASSWORD);
    let talk = talk.host(Rec(vec![0xf2])).terminal(buffer);
    let talk = talk.host(Rec::query()).terminal(Rec::query_reply(80, 24));
    let talk = talk
        .server()
        .typed_message(9, Rec::default())
        .host(Rec::default())
        .terminal(Rec::input(0x60, 0, 0));
    let input = Input::of(&talk);
    assert_eq!(input.forms(""), ["User=alice|Password=null"]);
    assert_eq!(input.screens("").len(), 2);
    assert_eq!(input.rules(""), [""; 0]);
    input
        .run("decode")
        .exits(0)
        .says("reply_to=READ-MODIFIED")
        .says("reply_to=READ-BUFFER");
    assert_kept(&input, "", PASSWORD);
}

#[test]
fn a_field_that_comes_back_unchanged_keeps_its_nulls() {
    let form = Rec::erase_write()
        .label(1, 0, "A")
        .entry(4, 0, 9, INPUT | MODIFIED)
        .value(7, 0, "mid");
    let screen_after = |text| {
        let talk = plain()
            .host(form.clone())
            .terminal(Rec::input(ENTER, 0, 0).value(4, 0, text));
        Input::of(&talk).screens("--last")
    };
    assert_eq!(screen_after("mid"), [" A     mid"]);
    assert_eq!(screen_after("midst"), [" A  midst"]);
    assert_eq!(screen_after(""), [" A"]);
}

#[test]
fn the_pen_selects_fields_and_leaves_their_text() {
    let form = Rec::erase_write().field(0xe4).text("?Choice");
    let input = Input::of(&plain().host(form).terminal(Rec::input(0x7e, 1, 0).at(1, 0)));
    assert_eq!(
        input.rows("forms")[0]["selected"],
        json!([{"x": 1, "y": 0}])
    );
    assert_eq!(input.screens("--last"), [" ?Choice"]);
}

#[test]
fn on_a_screen_without_fields_the_value_is_what_is_new() {
    let screen = Rec::erase_write().text("Name:").at(0, 2).text("END");
    for (sent, cursor, form, shown) in [
        ("Name:annEND", (13, 0), "Name=ann", "Name:     ann||END"),
        ("Name:ENDEND", (3, 1), "Name=END", "Name:|END|END"),
        ("Nice:END", (3, 0), "=Nice:", "Nice:||END"),
        ("Name:END", (0, 0), "=Name:END", "Name:||END"),
    ] {
        let talk = plain()
            .host(screen.clone())
            .terminal(Rec::input(ENTER, cursor.0, cursor.1).text(sent));
        let input = Input::of(&talk);
        assert_eq!(
            (input.forms(""), input.screens("--last")),
            (vec![form.into()], vec![shown.into()])
        );
    }
}

#[test]
fn sessions_name_the_user_also_from_the_form_before() {
    let user_only = Rec::input(ENTER, 0, 0).value(12, 0, "alice");
    let password_only = Rec::input(ENTER, 0, 0).value(12, 1, PASSWORD);
    let talk = plain().host(sign_on()).terminal(user_only);
    let login = |talk: &Talk| {
        let session = &Input::of(talk).rows("sessions")[0];
        json!([
            session["kind"],
            session["user"],
            session["password_in_clear"]
        ])
    };
    assert_eq!(login(&talk), json!(["tn3270", null, false]));
    assert_eq!(
        login(&talk.host(sign_on()).terminal(password_only)),
        json!(["tn3270", "alice", true])
    );
}

#[test]
fn a_line_that_is_typed_over_is_a_value_whole() {
    let enter = |line: &str| Rec::input(ENTER, line.len(), 0).text(line);
    let talk = plain()
        .host(Rec::erase_write())
        .terminal(enter("CEMT I TASK"))
        .host(Rec::write(FREE));
    assert_eq!(
        Input::of(&talk.terminal(enter("CEMT I FILE"))).forms(""),
        ["=CEMT I TASK", "=CEMT I FILE"]
    );
}
