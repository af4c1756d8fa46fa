//! How DET, its facilities, its size and its macros are agreed when requests do not wait.

use crate::harness::*;
use crate::wire::*;

#[test]
fn dont_and_do_sent_together_leave_det_on() {
    let one_way = Talk::agreed(732)
        .option(DONT, DET)
        .option(DO, DET)
        .client()
        .option(WONT, DET)
        .option(WILL, DET);
    let by_terminal = Talk::agreed(732)
        .client()
        .option(WONT, DET)
        .option(WILL, DET)
        .server()
        .option(DONT, DET)
        .option(DO, DET);
    let both_ways = Talk::agreed(1043)
        .option(DONT, DET)
        .option(WONT, DET)
        .option(DO, DET)
        .option(WILL, DET)
        .client()
        .option(WONT, DET)
        .option(DONT, DET)
        .option(WILL, DET)
        .option(DO, DET);
    let each_way = Talk::agreed(1043)
        .option(DONT, DET)
        .option(DO, DET)
        .option(WONT, DET)
        .option(WILL, DET)
        .client()
        .option(WONT, DET)
        .option(WILL, DET)
        .option(DONT, DET)
        .option(DO, DET);
    for talk in [one_way, by_terminal, both_ways, each_way] {
        let input = Input::of(&talk.server().op("ERASE-SCREEN").at(2, 1).say("on").ga());
        assert_eq!(input.screens(""), ["|  on"]);
        assert_eq!(input.faults(""), [""; 0]);
    }
}

#[test]
fn a_request_that_is_taken_back_turns_nothing_on() {
    let talk = Talk::new(732)
        .server()
        .option(DO, DET)
        .option(DONT, DET)
        .client()
        .option(WILL, DET)
        .option(WONT, DET)
        .server()
        .option(DO, DET)
        .say("plain");
    assert_eq!(Input::of(&talk).rows("sessions")[0]["kind"], "nvt");
}

/// RFC 1043, section 5: "When the parties cannot agree on screen size", the defaults hold.
#[test]
fn a_size_that_is_not_agreed_is_the_default() {
    let height = |talk: Talk| Input::of(&talk.server().ga()).rows("screens")[0]["height"].clone();
    let offer = |talk: Talk| {
        talk.server()
            .option(DO, NAOP)
            .client()
            .option(WILL, NAOP)
            .sub(NAOP, &[0, 30])
    };
    let dispute = |talk: Talk| offer(talk).server().sub(NAOP, &[1, 48]);
    assert_eq!(height(offer(Talk::bare(1043))), 30);
    assert_eq!(height(dispute(Talk::bare(1043))), 24);
    assert_eq!(
        height(dispute(Talk::bare(1043)).client().sub(NAOP, &[0, 48])),
        48
    );
    let mut before_det = dispute(Talk::new(1043));
    before_det.turns.extend(Talk::bare(1043).turns);
    assert_eq!(height(before_det), 24);
    for rfc in [732, 1043] {
        assert_eq!(height(offer(Talk::bare(rfc)).option(WONT, NAOP)), 24);
    }
}

#[test]
fn a_byte_defined_as_itself_is_data_even_if_det_macro_implies_it() {
    const ERASE: u8 = 128 + 29;
    let shown = |replacement: u8| {
        let talk = Talk::agreed(732)
            .det("DET-MACRO", &[WILL])
            .option(WILL, BM)
            .client()
            .det("DET-MACRO", &[DO])
            .option(DO, BM)
            .server()
            .say("gone")
            .say([ERASE])
            .say("kept")
            .sub(BM, &[1, ERASE, 1, replacement])
            .client()
            .sub(BM, &[2, ERASE])
            .server()
            .say([ERASE])
            .ga();
        Input::of(&talk)
            .screens("--last --encoding cp437")
            .remove(0)
    };
    assert_eq!(shown(ERASE), "kept¥");
    assert_eq!(shown(b'!'), "kept!");
}

#[test]
fn answers_to_two_definitions_of_a_byte_come_in_their_order() {
    let talk = Talk::with_macros()
        .sub(BM, &[1, 200, 1, b'A'])
        .sub(BM, &[1, 200, 1, b'B'])
        .client()
        .sub(BM, &[2, 200])
        .sub(BM, &[3, 200, 0])
        .server()
        .say([200]);
    let input = Input::of(&talk);
    assert_eq!(input.screens(""), ["A"]);
    assert_eq!(input.faults(""), ["server:macro-redefined-early"]);
}

#[test]
fn replies_answer_requests_for_facilities_in_order() {
    let faults = |second_reply: u8| {
        let talk = Talk::bare(732)
            .server()
            .det("EDIT-FACILITIES", &[0x20])
            .det("EDIT-FACILITIES", &[0x08])
            .client()
            .det("EDIT-FACILITIES", &[0x20])
            .det("EDIT-FACILITIES", &[second_reply])
            .server()
            .op("UP")
            .op("LINE-INSERT");
        Input::of(&talk).faults("")
    };
    assert_eq!(faults(0x08), [""; 0]);
    assert_eq!(faults(0x20), ["server:facility-not-agreed"]);
}
