//! The synthetic TN3270E session in `samples/`: VTAM's menu, a sign-on, and an order.

use super::talk::Talk;
use super::tn3270::*;

pub const ORDERS_PASSWORD: &str = "plum-Tree7";

const COLOR: u8 = 0x42;
const TURQUOISE: [u8; 2] = [COLOR, 0xf5];
const YELLOW: [u8; 2] = [COLOR, 0xf6];
const RED: [u8; 2] = [COLOR, 0xf2];
const UNDERSCORE: [u8; 2] = [0x41, 0xf4];

/// A title in a box, and the keys in the last row.
fn panel(title: &str) -> Rec {
    let edge = |record: Rec, y: usize, [left, right]: [u8; 2]| {
        let record = record
            .at(1, y)
            .bytes([0x08, left, 0x3c])
            .address(y * 80 + 78);
        record.bytes([0x08, 0xa2, 0x08, right])
    };
    let record = edge(Rec::erase_write().field(LABEL), 0, [0xc5, 0xd5]);
    let record = record
        .at(1, 1)
        .bytes([0x08, 0x85])
        .field(BRIGHT_LABEL)
        .text(title);
    let record = record.at(77, 1).field(LABEL).bytes([0x08, 0x85]);
    edge(record, 2, [0xc4, 0xd4]).label(2, 23, "Enter=Continue   PF3=Exit")
}

fn question(record: Rec, y: usize, label: &str, length: usize, attribute: u8) -> Rec {
    let record = record.at(2, y).extended(LABEL, &[TURQUOISE]).text(label);
    let record = record.at(21, y).extended(attribute, &[UNDERSCORE]);
    record.at(22 + length, y).field(SKIP)
}

fn message(wcc: u8, text: &str, color: [u8; 2]) -> Rec {
    let record = Rec::write(wcc)
        .at(2, 21)
        .extended(LABEL, &[color])
        .text(text);
    record.bytes([0x3c]).address(22 * 80).bytes([0])
}

pub fn orders() -> Talk {
    let sign_on = question(
        panel("PARTS ORDERS - SIGN ON"),
        5,
        "Userid   ===>",
        8,
        INPUT,
    );
    let sign_on = question(sign_on, 6, "Password ===>", 16, HIDDEN)
        .at(22, 5)
        .cursor();
    let order = question(
        panel("PARTS ORDERS - NEW ORDER"),
        5,
        "Customer . . . .",
        30,
        INPUT,
    );
    let order = question(order, 6, "Part number  . .", 6, NUMBER);
    let order = question(order, 7, "Quantity . . . .", 4, NUMBER);
    let order = question(order, 8, "Note . . . . . .", 40, INPUT)
        .at(22, 5)
        .cursor();
    let entered = |quantity| {
        let values = Rec::input(ENTER, 25, 7)
            .value(22, 5, "Harbour Tools")
            .value(22, 6, "104477");
        values.value(22, 7, quantity)
    };

    let menu = Rec::default().text("EXAMPLE NETWORK\n\nApplication ==> ");
    let talk = Talk::tn3270e("IBM-3278-2-E")
        .server()
        .typed_message(SSCP_LU, menu);
    let talk = talk
        .client()
        .after_ms(3000)
        .typed_message(SSCP_LU, Rec::default().text("orders"));
    let talk = talk
        .server()
        .typed_message(BIND, Rec::bind([24, 80, 24, 80, 0x7f]));
    let talk = talk.host(Rec::query()).terminal(Rec::query_reply(80, 24));
    let login = Rec::input(ENTER, 32, 6)
        .value(22, 5, "clerk1")
        .value(22, 6, ORDERS_PASSWORD);
    let talk = talk.confirmed(1, sign_on).terminal(login).after_ms(6000);
    let talk = talk
        .confirmed(2, order)
        .terminal(entered("900"))
        .after_ms(14_000);
    let talk = talk.confirmed(
        3,
        message(FREE, "Only 250 are in stock", RED)
            .at(22, 7)
            .cursor(),
    );
    let talk = talk.terminal(entered("250")).after_ms(4000);
    let placed = message(FREE | MODIFIED, "Order 7001 is placed", YELLOW);
    let talk = talk
        .confirmed(4, placed)
        .terminal(Rec::input(PF3, 25, 7))
        .after_ms(2000);
    let talk = talk.server().typed_message(UNBIND, Rec(vec![1]));
    talk.server()
        .typed_message(SSCP_LU, Rec::default().text("SESSION ENDED\n"))
}
