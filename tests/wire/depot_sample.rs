//! A made-up stock application on a 3270, and several clerks' sessions with it.
//!
//! It has what makes screens hard to tell apart: a banner that all share, a clock, a list with pages
//! and selectors, and messages that are written into the screen as it stands.

use super::tn3270::*;
use super::*;

pub const PASSWORD: &str = "Heron-41";
pub const PF7: u8 = 0xf7;
pub const PF8: u8 = 0xf8;

const PARTS: [(&str, &str, u32); 8] = [
    ("P001", "Hex bolt M8", 1200),
    ("P002", "Hex nut M8", 950),
    ("P003", "Washer 8 mm", 4000),
    ("P004", "Hinge, brass", 64),
    ("P005", "Castor 50 mm", 18),
    ("P006", "Shelf bracket", 230),
    ("P007", "Drawer slide", 75),
    ("P008", "Door stop", 0),
];
const PAGE_ROWS: usize = 5;
const FIRST_LIST_ROW: usize = 6;
const INPUT_COLUMN: usize = 18;
const OPTION_ROW: usize = 11;

/// One session. Each method takes a step from the screen that the one before has led to.
#[derive(Clone)]
pub struct Depot {
    pub talk: Talk,
    user: &'static str,
    /// The host's clock.
    second: usize,
    page: usize,
}

fn question(screen: Rec, y: usize, label: &str, length: usize, attribute: u8) -> Rec {
    let screen = screen.label(3, y, &format!("{label:9}===>"));
    screen.entry(INPUT_COLUMN, y, length, attribute)
}

fn entered(values: &[(usize, &str)]) -> Rec {
    let add = |input: Rec, &(y, value): &(usize, &str)| input.value(INPUT_COLUMN, y, value);
    values
        .iter()
        .fold(Rec::input(ENTER, INPUT_COLUMN, values[0].0), add)
}

impl Depot {
    /// At the sign-on screen. `talk` has the negotiation.
    pub fn new(talk: Talk, user: &'static str, second: usize) -> Depot {
        let depot = Depot {
            talk,
            user,
            second,
            page: 0,
        };
        let form = question(depot.screen("SIGN ON", "F3=Exit"), 5, "Userid", 8, INPUT);
        let form = question(form, 6, "Password", 8, HIDDEN);
        depot.show(form.at(INPUT_COLUMN, 5).cursor(), 30)
    }

    fn screen(&self, title: &str, keys: &str) -> Rec {
        let clock = format!("09:{:02}:{:02}", self.second / 60, self.second % 60);
        let screen = Rec::erase_write()
            .label(1, 0, "PARTS DEPOT")
            .label(71, 0, &clock);
        let screen = screen
            .at(39 - title.len() / 2, 2)
            .field(BRIGHT_LABEL)
            .text(title);
        screen.at(0, 21).field(BRIGHT_LABEL).label(1, 23, keys)
    }

    fn show(mut self, screen: Rec, after_ms: u64) -> Depot {
        self.second += 7;
        self.talk = self.talk.host(screen).after_ms(after_ms);
        self
    }

    fn send(mut self, input: Rec) -> Depot {
        self.talk = self.talk.terminal(input).after_ms(4000);
        self
    }

    fn press(self, aid: u8) -> Depot {
        self.send(Rec::input(aid, 0, 0))
    }

    /// It leaves the rest of the screen as it is.
    fn complain(self, message: &str) -> Depot {
        self.show(
            Rec::write(FREE).at(1, 21).text(&format!("{message:40}")),
            20,
        )
    }

    fn menu(self, after_ms: u64) -> Depot {
        let screen = self.screen("MAIN MENU", "F3=Sign off");
        let screen = screen.label(3, 4, &format!("User: {}", self.user));
        let screen = screen
            .label(5, 6, "1  Parts")
            .label(5, 7, "2  New order")
            .label(5, 8, "3  Reports");
        let screen = question(screen, OPTION_ROW, "Option", 2, INPUT);
        self.show(screen.at(INPUT_COLUMN, OPTION_ROW).cursor(), after_ms)
    }

    fn list(mut self, page: usize) -> Depot {
        self.page = page;
        let mut screen = self
            .screen("PARTS LIST", "S=Show  F7=Up  F8=Down  F3=Back")
            .label(68, 2, &format!("Page {} of 2", page + 1))
            .label(3, 4, "Sel  Part  Description      In stock");
        let parts = PARTS.iter().skip(page * PAGE_ROWS).take(PAGE_ROWS);
        for (y, (number, name, stock)) in (FIRST_LIST_ROW..).zip(parts) {
            screen =
                screen
                    .entry(4, y, 1, INPUT)
                    .label(8, y, &format!("{number}  {name:17}{stock:8}"));
        }
        self.show(screen.at(4, FIRST_LIST_ROW).cursor(), 70 + 20 * page as u64)
    }

    pub fn mistype_password(self) -> Depot {
        let input = entered(&[(5, self.user), (6, "Heron-14")]);
        self.send(input).complain("E001 WRONG USERID OR PASSWORD")
    }

    pub fn sign_on(self) -> Depot {
        let input = entered(&[(5, self.user), (6, PASSWORD)]);
        self.send(input).menu(160)
    }

    pub fn choose(self, option: &str) -> Depot {
        let depot = self.send(entered(&[(OPTION_ROW, option)]));
        match option {
            "1" => depot.list(0),
            "2" => {
                let form = question(depot.screen("NEW ORDER", "F3=Back"), 5, "Part", 4, INPUT);
                let form = question(
                    question(form, 6, "Quantity", 5, NUMBER),
                    7,
                    "Note",
                    30,
                    INPUT,
                );
                depot.show(form.at(INPUT_COLUMN, 5).cursor(), 30)
            }
            "3" => {
                let form = depot
                    .screen("REPORTS", "F3=Back")
                    .label(5, 6, "1  Low stock");
                let form = question(form, OPTION_ROW, "Option", 2, INPUT);
                depot.show(form.at(INPUT_COLUMN, OPTION_ROW).cursor(), 30)
            }
            _ => depot.complain("E003 NO SUCH OPTION"),
        }
    }

    pub fn page_down(self) -> Depot {
        self.press(PF8).list(1)
    }

    pub fn page_up(self) -> Depot {
        self.press(PF7).list(0)
    }

    /// Looks at the part in this row of the page, and returns to the list.
    pub fn look_at(self, row: usize) -> Depot {
        let (page, y) = (self.page, FIRST_LIST_ROW + row);
        let (number, name, stock) = PARTS[page * PAGE_ROWS + row];
        let detail = self
            .screen(&format!("PART {number}"), "F3=Back")
            .label(3, 5, &format!("Description: {name}"))
            .label(3, 6, &format!("In stock: {stock}"));
        let depot = self
            .send(Rec::input(ENTER, 5, y).value(4, y, "S"))
            .show(detail, 40);
        depot.press(PF3).list(page)
    }

    pub fn order_too_many(self, part: &str) -> Depot {
        let depot = self.send(entered(&[(5, part), (6, "9999")]));
        depot.complain("E010 NOT ENOUGH IN STOCK")
    }

    pub fn order(self, part: &str, quantity: &str, after_ms: u64) -> Depot {
        let number = 100_000 + self.second;
        let placed = self
            .screen("ORDER PLACED", "F3=Back")
            .label(3, 5, &format!("Order number: {number}"))
            .label(3, 6, &format!("Part: {part}"))
            .label(3, 7, &format!("Quantity: {quantity}"));
        self.send(entered(&[(5, part), (6, quantity)]))
            .show(placed, after_ms)
    }

    pub fn back(self) -> Depot {
        self.press(PF3).menu(20)
    }

    pub fn sign_off(self) -> Talk {
        self.press(PF3).talk
    }
}

pub fn depot_sessions() -> Vec<Talk> {
    let at_sign_on = |user, second| {
        Depot::new(
            Talk::tn3270e_device("IBM-3278-2-E").agree_on_functions(&[]),
            user,
            second,
        )
    };
    let first = at_sign_on("CLERK1", 0)
        .sign_on()
        .choose("1")
        .page_down()
        .look_at(1)
        .back();
    let second = at_sign_on("CLERK2", 600)
        .mistype_password()
        .sign_on()
        .choose("2");
    let third = at_sign_on("CLERK1", 1200)
        .sign_on()
        .choose("9")
        .choose("1")
        .look_at(3);
    let fourth = at_sign_on("CLERK3", 1800)
        .sign_on()
        .choose("3")
        .back()
        .choose("2");
    [
        first.choose("2").order("P007", "5", 420).back(),
        second
            .order_too_many("P005")
            .order("P005", "12", 1380)
            .back(),
        third.page_down().page_up().back(),
        fourth.order("P001", "200", 460).back(),
    ]
    .map(Depot::sign_off)
    .into()
}

pub fn depot() -> Vec<u8> {
    let clients = (10..).map(|host| format!("192.0.2.{host}:40001"));
    one_after_another(clients.zip(depot_sessions()))
}
