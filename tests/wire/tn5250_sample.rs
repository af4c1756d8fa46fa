//! The synthetic TN5250 session in `samples/`: a sign-on, a list, and a correction in a window.

use super::talk::Talk;
use super::tn5250::*;

pub const STOCK_PASSWORD: &str = "fern-Moss4";

const ITEMS: [(&str, &str, u32); 5] = [
    ("A1040", "Hex bolt M8", 1200),
    ("A1077", "Washer 8 mm", 4300),
    ("B2210", "Hinge, brass", 86),
    ("B2215", "Hinge, steel", 140),
    ("C3001", "Door handle", 37),
];

fn panel(title: &str, keys: &str) -> Record {
    let exit_and_cancel = 1 << 2 | 1 << 11;
    let record = Record::clear().header(24, exit_and_cancel);
    record
        .styled(40 - title.len() as u8 / 2, 0, WHITE, title)
        .styled(1, 22, BLUE, keys)
}

fn list(items: &[(&str, &str, u32)], ending: &str) -> Record {
    let mut record = panel("Work with Stock", "F3=Exit   F12=Cancel")
        .styled(1, 2, BLUE, "Type options, press Enter.")
        .styled(3, 3, BLUE, "2=Correct")
        .styled(1, 5, WHITE, "Opt  Item    Description         On hand");
    for (y, (item, description, count)) in (6..).zip(items) {
        record = record
            .entry(2, y, 2)
            .label(6, y, &format!("{item:8}{description:20}{count:7}"));
    }
    record.styled(70, 20, WHITE, ending).cursor(2, 6)
}

pub fn stock() -> Talk {
    let sign_on = panel("Sign On", "F3=Exit")
        .label(16, 5, "User  . . . . . . . . .")
        .field(42, 5, 10, &[MONOCASE], UNDERLINED)
        .label(16, 6, "Password  . . . . . . .")
        .field(42, 6, 32, &[INPUT], HIDDEN);
    let login = Record::input(ENTER, 52, 6)
        .value(42, 5, "CLERK1")
        .value(42, 6, STOCK_PASSWORD);
    let window = Record::patch()
        .header(16, 1 << 11)
        .window([20, 9], [40, 6], "Correct Stock")
        .label(23, 11, "Change . . . .")
        .field(39, 11, 6, &[SIGNED], UNDERLINED)
        .label(23, 12, "Reason . . . .")
        .entry(39, 12, 20)
        .styled(23, 14, BLUE, "F12=Cancel");
    // A minus is sent as the zone D, which makes the digit 2 a K, and 3 an L.
    let correction = |amount| {
        Record::input(ENTER, 45, 12)
            .value(39, 11, amount)
            .value(39, 12, "damaged")
    };
    let too_many = Record::commands()
        .bytes([4, 0x22, 22, 62, RED])
        .text("Only 37 are on hand")
        .write(0);
    let corrected = Record::commands().write(0xa0).label(
        6,
        7,
        &format!("{:8}{:20}{:7}", "C3001", "Door handle", 34),
    );
    // Each terminal has a format of its own for this.
    let image = ebcdic("the list, as the terminal keeps it");

    let talk = Talk::tn5250_with(&[("DEVNAME", "DSP01"), ("CODEPAGE", "37")]).asks(sign_on);
    let talk = talk
        .answers(login)
        .after_ms(6000)
        .asks(list(&ITEMS[..3], "More..."));
    let talk = talk
        .answers(Record::input(ROLL_UP, 2, 6))
        .after_ms(3000)
        .asks(list(&ITEMS[3..], " Bottom"));
    let talk = talk
        .answers(Record::input(ENTER, 2, 6).value(2, 7, "2"))
        .after_ms(4000);
    let talk = talk.saves(&image).asks(window);
    let talk = talk
        .answers(correction("   5K"))
        .after_ms(9000)
        .asks(too_many);
    let talk = talk
        .answers(correction("    L"))
        .after_ms(5000)
        .writes(Record::restore(&image));
    let talk = talk.asks(corrected.styled(1, 23, WHITE, "Item C3001 is corrected."));
    talk.answers(Record::input(F3, 2, 6)).after_ms(2000)
}
