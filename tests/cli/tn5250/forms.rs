//! Values, keys and logins.

use serde_json::json;

use super::*;
use crate::wire::tn5250_sample::stock;

fn sent(form: Record, input: Record) -> Input {
    Input::of(&Talk::tn5250().asks(form).answers(input))
}

#[track_caller]
fn logins(talk: &Talk) -> Vec<String> {
    let attempts = Input::of(talk).rows("logins");
    attempts
        .iter()
        .map(|attempt| format!("{} {}", text(&attempt["user"]), text(&attempt["result"])))
        .collect()
}

#[test]
fn the_sample_has_its_forms_by_label_and_its_windows_by_title() {
    let input = Input::of(&stock());
    assert_eq!(
        input.forms(""),
        [
            "User=CLERK1|Password=null",
            "",
            "Opt=2",
            "Change=-52|Reason=damaged",
            "Change=-3|Reason=damaged",
            ""
        ]
    );
    let map = input.rows("map");
    let titles: Vec<_> = of_type(&map, "screen")
        .iter()
        .map(|screen| text(&screen["title"]))
        .collect();
    assert_eq!(titles, ["Sign On", "Work with Stock", "Correct Stock"]);
    assert_eq!(input.rules(""), [""; 0]);
    assert!(input.screens("")[7].contains("Change . . . .     52-"));
}

#[test]
fn each_key_has_its_name() {
    let aids = [
        0xf1, 0x31, 0x3c, 0xb1, 0xbc, 0xf4, 0xf5, 0xf3, 0xbd, 0xf6, 0x6c,
    ];
    let inputs = aids.map(|aid| Record::input(aid, 0, 0)).into_iter();
    let inputs = inputs.chain([
        Record::key(ATTENTION),
        Record::key(SYSTEM_REQUEST).text("3"),
    ]);
    let input = Input::of(&inputs.fold(Talk::tn5250(), |talk, input| {
        talk.asks(says("Go")).answers(input)
    }));
    let forms = input.rows("forms");
    let keys: Vec<_> = forms.iter().map(|form| text(&form["aid"])).collect();
    assert_eq!(
        keys.join(" "),
        "ENTER PF1 PF12 PF13 PF24 ROLL-DOWN ROLL-UP HELP CLEAR PRINT PA1 ATTN SYSREQ"
    );
    assert_eq!(
        json!([forms[0]["function_key"], forms[4]["function_key"]]),
        json!([null, 24])
    );
    assert_eq!(input.forms("")[12], "System request=3");
}

#[test]
fn a_continued_field_is_one_value_unless_its_parts_are_sent() {
    let parts = [(10, 0x8601), (14, 0x8603), (18, 0x8602)].into_iter();
    let form = parts.fold(says("Date"), |form, (x, link)| {
        form.field(x, 0, 2, &[INPUT, link], GREEN).text("00")
    });
    let joined = sent(form.clone(), enter().value(10, 0, "3112"));
    assert_eq!(joined.forms(""), ["Date=3112"]);
    assert_eq!(joined.screens("--last"), [" Date     31  12"]);
    let parted = sent(form, enter().value(10, 0, "31").value(14, 0, "12"));
    assert_eq!(parted.forms(""), ["Date=31|Date=12"]);
    assert_eq!(parted.screens("--last"), [" Date     31  12  00"]);
}

#[test]
fn all_fields_are_parted_by_their_lengths_in_the_hosts_order() {
    let fields = |header: [u8; 5], [first, second]: [u16; 2]| {
        let form = Record::clear().bytes(header).label(1, 0, "Name");
        let form = form
            .field(10, 0, 4, &[INPUT, first], GREEN)
            .label(1, 1, "Sum");
        form.field(10, 1, 4, &[SIGNED, second], GREEN).read_all()
    };
    let in_order = Talk::tn5250().writes(fields([1, 3, 0, 0, 0], [0x8901; 2]));
    assert_eq!(
        Input::of(&in_order.answers(enter().text("Bo   1K"))).forms(""),
        ["Name=Bo|Sum=-12"]
    );
    let changed = Talk::tn5250().writes(fields([1, 3, 0, 0, 2], [0x80ff, 0x8001]));
    assert_eq!(
        Input::of(&changed.answers(enter().text(" 12Bo  "))).forms(""),
        ["Sum=12|Name=Bo"]
    );
}

#[test]
fn a_selection_is_drawn_and_its_value_is_the_choice() {
    let form = |kind| says("Ship by").selection(10, 0, kind, &["Road", "Rail", "Air "]);
    let single = sent(form(0x11), enter().at(10, 0).bytes([0, 0x21]));
    assert_eq!(single.forms(""), ["Ship by=Rail"]);
    assert_eq!(
        single.screens("--last"),
        [" Ship by  . Road|          / Rail|          . Air"]
    );
    let several = sent(form(0x12), enter().at(10, 0).bytes([0xf1, 0, 0xf1]));
    assert_eq!(several.forms(""), ["Ship by=Road, Air"]);
}

#[test]
fn replies_are_no_forms_and_a_key_may_cross_their_request() {
    let query = Record::commands().bytes([4, 0xf3, 0, 5, 0xd9, 0x70, 0]);
    let talk = Talk::tn5250().asks(sign_on()).writes(query);
    let talk = talk.answers(Record::new(0).bytes([0, 0, 0x88, 0, 5, 0xd9, 0x70, 0x80]));
    let talk = talk.writes(Record::new(0x0a)).answers(Record::new(0x0a));
    let talk = talk
        .writes(Record::new(6).bytes([4, 0x72]))
        .answers(Record::input(0, 0, 0).value(13, 1, "AL"));
    let talk = talk.writes(Record::save()).answers(signed_on());
    let input = Input::of(&talk.answers(Record::image(&[ENTER, 0x40])));
    assert_eq!(input.forms(""), ["User=ALICE|Password=null"]);
    assert_eq!(input.rules(""), [""; 0]);
}

#[test]
fn a_sign_on_is_judged_by_the_next_screen() {
    let refused = sign_on().label(1, 23, "CPF1107 - Password not correct for user profile.");
    let talk = Talk::tn5250()
        .asks(sign_on())
        .answers(signed_on())
        .asks(refused);
    let menu = says("Main Menu").entry(5, 5, 9);
    assert_eq!(
        logins(&talk.answers(signed_on()).asks(menu)),
        ["ALICE failed", "ALICE ok"]
    );
}

#[test]
fn help_on_a_sign_on_is_no_attempt_and_the_name_may_be_the_hosts() {
    let talk = Talk::tn5250().asks(sign_on().value(13, 1, "BOB"));
    let talk = talk
        .answers(Record::input(F1, 0, 0).value(13, 2, PASSWORD))
        .saves(b"kept");
    let talk = talk.asks(says("Help")).answers(Record::input(F12, 0, 0));
    let talk = talk.asks(Record::restore(b"kept")).answers(enter());
    assert_eq!(
        logins(&talk.asks(says("Main Menu").entry(5, 5, 9))),
        ["BOB ok"]
    );
}

#[test]
fn an_automatic_sign_on_is_judged_by_the_start_up_response_or_the_first_screen() {
    let automatic = || Talk::tn5250_with(&[("USER", "ERIN"), ("IBMSUBSPW", PASSWORD)]);
    // RFC 4777, section 10.
    let startup = |code| {
        let fixed = unhex("002612a090000560060020c0003d0000");
        automatic().server().say(
            [
                fixed,
                ebcdic(code),
                ebcdic("TARGET  DSP01     "),
                vec![255, 239],
            ]
            .concat(),
        )
    };
    let menu = || says("Main Menu").entry(5, 5, 9);
    assert_eq!(logins(&startup("I902").asks(menu())), ["ERIN ok"]);
    assert_eq!(logins(&automatic().asks(sign_on())), ["ERIN failed"]);
    assert_eq!(logins(&startup("0004")), ["ERIN failed"]);
    Input::of(&startup("0004"))
        .run("check")
        .exits(0)
        .says("wrong password (0004)");
    assert_eq!(
        Input::of(&startup("I902").asks(menu())).screens(""),
        [" Main Menu"]
    );
}

/// RFC 4777, sections 5 and 6.
#[test]
fn an_automatic_sign_on_with_a_hash_or_a_ticket_is_judged_and_masked() {
    let hashed = [
        ("USER", "ERIN"),
        ("IBMRSEED", "ABCDEFGH"),
        ("IBMSUBSPW", PASSWORD),
    ];
    let with_ticket = [("USER", "ERIN"), ("IBMTICKET", PASSWORD)];
    for variables in [&hashed[..], &with_ticket] {
        let automatic = || Talk::tn5250_with(variables);
        assert_eq!(
            logins(&automatic().asks(says("Main Menu").entry(5, 5, 9))),
            ["ERIN ok"]
        );
        assert_eq!(logins(&automatic().asks(sign_on())), ["ERIN failed"]);
        let events = Input::of(&automatic()).rows("decode");
        assert!(!contains(&stream(&events, "client"), PASSWORD));
    }
}

#[test]
fn a_new_screen_that_says_the_profile_is_disabled_is_a_refusal() {
    let talk = Talk::tn5250().asks(sign_on()).answers(signed_on());
    let refusal = says("User profile ALICE has been disabled.");
    assert_eq!(logins(&talk.asks(refusal)), ["ALICE failed"]);
}
