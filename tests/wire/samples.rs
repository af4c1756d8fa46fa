//! The synthetic conversations in `samples/`.

use super::depot_sample::depot;
use super::honeypot_sample::honeypot;
use super::talk::*;
use super::tn3270_sample::orders;
use super::tn5250_sample::stock;

/// Each by its name.
pub fn captures() -> Vec<(&'static str, Vec<u8>)> {
    let mut captures = Vec::from(all().map(|(name, talk)| (name, talk.capture())));
    captures.push(("honeypot.pcap", honeypot()));
    captures.push(("tn3270-depot.pcap", depot()));
    captures
}

/// Those that are one session each.
pub fn all() -> [(&'static str, Talk); 6] {
    [
        ("rfc731-example.pcap", rfc731_example()),
        ("rfc1043-library.pcap", library()),
        ("rfc732-editing.pcap", editing()),
        ("rfc1043-faulty.pcap", faulty()),
        ("tn3270-orders.pcap", orders()),
        ("tn5250-stock.pcap", stock()),
    ]
}

/// RFC 731, section 6, with the four misprints that `docs/dialects.md` lists mended.
pub fn rfc731_example() -> Talk {
    let caption =
        |talk: Talk, text: &str| talk.format(text.len() as u16, [PROTECTED | 1, 0]).say(text);
    let talk = Talk::bare(731)
        .server()
        .option(DO, NAOP)
        .client()
        .option(WILL, NAOP)
        .sub(NAOP, &[0, 25]);
    let talk = talk
        .server()
        .sub(NAOP, &[1, 0])
        .option(DO, NAOL)
        .client()
        .sub(NAOL, &[0, 80]);
    let talk = talk
        .server()
        .sub(NAOL, &[1, 0])
        .det("FORMAT-FACILITIES", &[0x10, 0x23])
        .client()
        .det("FORMAT-FACILITIES", &[0x18, 0x23]);
    let talk = caption(talk.server().op("ERASE-SCREEN"), "Name:")
        .label(0, 1, "Address:")
        .label(0, 4, "Telephone number:");
    let talk = talk
        .label(32, 4, "Social Security Number: ")
        .format(11, [7, 0])
        .at(32, 5)
        .det("FORMAT-FACILITIES", &[0x08, 0]);
    let talk = talk.client().det("FORMAT-FACILITIES", &[0x18, 0x23]);
    let talk = talk
        .server()
        .format(29, [BLINK | PROTECTED | 1, 0])
        .say("Your SSN will not be printed.")
        .op("HOME-CURSOR")
        .ga();
    let talk = talk
        .client()
        .after_ms(24_000)
        .option(DO, BM)
        .server()
        .option(WILL, BM);
    let talk = talk
        .client()
        .sub(BM, &[1, 166, 6, 255, 250, DET, 38, 255, 240])
        .server()
        .sub(BM, &[2, 166]);
    let talk = talk
        .client()
        .det("DATA-TRANSMIT", &[6, 0])
        .say(b"John Doe\xa61515 Elm St., Urbana, Il 61801\xa6217-333-9999\xa6123-45-6789\xa6");
    talk.server().op("ERASE-SCREEN").say("Thank you.")
}

pub const LIBRARY_PASSWORD: &str = "quiet-pl3ase";

/// A loan desk: a login, a loan with a selection and a function key, a notice, and a receipt.
pub fn library() -> Talk {
    let page = |talk: Talk, title: &str, keys: &str| {
        let talk = talk
            .op("ERASE-SCREEN")
            .field(0, 0, 64, PROTECTED | REVERSE)
            .say(format!(" TOWN LIBRARY{title:>50} "));
        talk.field(0, 10, 64, PROTECTED)
            .det("REPEAT", &[64, b'-'])
            .label(1, 11, keys)
    };
    let talk = Talk::agreed(1043).option(DO, NAOL).option(DO, NAOP);
    let talk = talk
        .client()
        .option(WILL, NAOL)
        .sub(NAOL, &[0, 64])
        .option(WILL, NAOP)
        .sub(NAOP, &[0, 12]);
    let talk = page(talk.server(), "Sign on", "ENTER signs on")
        .label(3, 3, "Desk:")
        .field(15, 3, 10, ALPHABETIC);
    let talk = talk
        .label(3, 5, "Password:")
        .hidden(15, 5, 16)
        .at(15, 3)
        .op("TRANSMIT-UNPROTECTED")
        .ga();
    let talk = talk
        .client()
        .after_ms(5200)
        .say("north")
        .separator()
        .say(LIBRARY_PASSWORD)
        .ga();

    let talk = page(talk.server(), "New loan", "F1 Help   F3 Lend   F4 Sign off")
        .label(3, 2, "Card number:")
        .field(18, 2, 8, NUMERIC | RIGHT);
    let talk = talk
        .label(3, 4, "Title:")
        .field(18, 4, 36, 0)
        .label(3, 6, "Branch:")
        .field(18, 6, 12, 0)
        .say("Central");
    let talk = talk
        .label(36, 6, "Weeks:")
        .field(44, 6, 2, NUMERIC)
        .at(3, 8)
        .format(17, [PROTECTED | 5, 1])
        .say("[Send a reminder]");
    let talk = talk
        .det("ENABLE-FUNCTION-KEYS", &[0b00_01_00_10, 0b01_00_00_00])
        .at(18, 2)
        .op("READ-CURSOR")
        .op("TRANSMIT-MODIFIED")
        .ga();
    let talk = talk
        .server()
        .after_ms(6000)
        .op("START-OUT-OF-CONTEXT-DATA")
        .say("The desk closes at 18:00\r\n")
        .op("END-OUT-OF-CONTEXT-DATA");
    let talk = talk.client().after_ms(7400).det("SELECTED-FIELD", &[4, 8]);
    let talk = talk
        .client()
        .after_ms(900)
        .det("DATA-TRANSMIT", &[18, 2])
        .say("40217")
        .separator()
        .say("A Field Guide to Mosses");
    let talk = talk
        .separator()
        .separator()
        .say("3")
        .det("CURSOR-POSITION", &[45, 6])
        .det("FUNCTION-KEY", &[3])
        .ga();

    let talk = page(talk.server(), "Receipt", "F4 Sign off")
        .label(3, 3, "Lent: A Field Guide to Mosses")
        .label(3, 5, "Due:  2024-03-22");
    let talk = talk
        .det("ENABLE-FUNCTION-KEYS", &[0, 0b01_00_00_00])
        .ga()
        .client()
        .after_ms(3100)
        .det("FUNCTION-KEY", &[4])
        .ga();
    talk.server()
        .op("ERASE-SCREEN")
        .label(0, 0, "Signed off.")
        .ga()
}

/// A list is corrected with RFC 732's editing subcommands, and a line of it is read back.
pub fn editing() -> Talk {
    let talk = Talk::agreed(732)
        .option(DO, NAOL)
        .option(DO, NAOP)
        .client()
        .option(WILL, NAOL)
        .sub(NAOL, &[0, 40])
        .option(WILL, NAOP)
        .sub(NAOP, &[0, 8]);
    let talk = talk
        .server()
        .op("ERASE-SCREEN")
        .label(0, 0, "Packing list")
        .at(2, 2)
        .say("tent\r\n  stve\r\n  piano\r\n  maap")
        .ga();
    let talk = talk
        .server()
        .after_ms(1500)
        .at(4, 3)
        .op("CHAR-INSERT")
        .say("o")
        .op("DOWN")
        .op("LINE-DELETE")
        .op("CHAR-DELETE")
        .ga();
    let talk = talk
        .server()
        .after_ms(1500)
        .det("SKIP-TO-LINE", &[2])
        .op("LINE-INSERT")
        .det("SKIP-TO-CHAR", &[2])
        .say("boots")
        .op("TRANSMIT-LINE");
    let talk = talk
        .client()
        .det("DATA-TRANSMIT", &[0, 2])
        .say("  boots")
        .ga();
    talk.server()
        .at(0, 7)
        .op("ERASE-REST-OF-SCREEN")
        .say("4 items")
        .ga()
}

/// Both sides break RFC 1043 in several ways.
pub fn faulty() -> Talk {
    let talk = Talk::bare(1043)
        .server()
        .det("FORMAT-FACILITIES", &[0x80, 0x2a])
        .client()
        .det("FORMAT-FACILITIES", &[0x80, 0x2a]);
    let talk = talk
        .server()
        .op("ERASE-SCREEN")
        .det("ENABLE-FUNCTION-KEYS", &[0b00_10_00_00])
        .field(0, 0, 13, PROTECTED | BLINK)
        .say("Meter reading");
    let talk = talk
        .at(95, 2)
        .label(0, 2, "Reading:")
        .field(6, 2, 6, NUMERIC)
        .sub(DET, &[77])
        .ga();
    let talk = talk
        .client()
        .det("ERROR", &[5, 3])
        .client()
        .after_ms(4000)
        .say("12o4")
        .det("FUNCTION-KEY", &[9])
        .ga();
    talk.client()
        .say("5")
        .server()
        .label(0, 4, "Not a number")
        .ga()
}
