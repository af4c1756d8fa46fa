//! A made-up order application on a 3270, with the changes and faults that a replay must tell apart.

use crate::wire::tn3270::*;
use crate::wire::*;

pub const PASSWORD: &str = "Heron-41";

/// One session: sign on, place an order, look it up, and leave.
#[derive(Clone, Copy)]
pub struct Orders {
    pub user: &'static str,
    pub quantity: &'static str,
    /// What the host makes of the order.
    pub shown_quantity: &'static str,
    pub number: &'static str,
    pub total: &'static str,
    /// The number that the inquiry shows, if that is another.
    pub found_number: Option<&'static str>,
    /// The clock's hour and minute. Its seconds count the screens.
    pub clock: Option<&'static str>,
    /// The rows of the sign-on's two fields, and the second one's attribute.
    pub user_row: usize,
    pub password_row: usize,
    pub password_attribute: u8,
    /// How long "PLEASE WAIT" stands, if it is shown.
    pub wait_ms: Option<u64>,
}

impl Default for Orders {
    fn default() -> Orders {
        Orders {
            user: "ALICE",
            quantity: "5",
            shown_quantity: "5",
            number: "100001",
            total: "13.75",
            found_number: None,
            clock: None,
            user_row: 4,
            password_row: 5,
            password_attribute: HIDDEN,
            wait_ms: None,
        }
    }
}

fn question(screen: Rec, y: usize, label: &str, attribute: u8) -> Rec {
    screen
        .label(2, y, &format!("{label:9}===>"))
        .entry(17, y, 8, attribute)
}

impl Orders {
    fn screen(&self, second: usize, title: &str) -> Rec {
        let clock = self
            .clock
            .map_or(String::new(), |clock| format!("{clock}:{second:02}"));
        let screen = Rec::erase_write().label(1, 0, title).label(70, 0, &clock);
        screen.label(1, 23, "F3=Back")
    }

    /// Until the sign-on has been sent.
    pub fn sign_on(&self) -> Talk {
        let form = question(self.screen(0, "SIGN ON"), self.user_row, "Userid", INPUT);
        let form = question(form, self.password_row, "Password", self.password_attribute);
        let mut values = [(self.user_row, self.user), (self.password_row, PASSWORD)];
        values.sort();
        let input = Rec::input(ENTER, 17, self.password_row);
        let input = values
            .iter()
            .fold(input, |input, &(y, value)| input.value(17, y, value));
        let form = form.at(17, self.user_row).cursor();
        Talk::tn3270("IBM-3278-2").host(form).terminal(input)
    }

    pub fn talk(&self) -> Talk {
        let order = self
            .screen(1, "NEW ORDER")
            .label(2, 2, &format!("User: {}", self.user));
        let order =
            question(question(order, 4, "Part", INPUT), 5, "Quantity", INPUT).label(2, 8, "Page 5");
        let entered = Rec::input(ENTER, 0, 0)
            .value(17, 4, "P007")
            .value(17, 5, self.quantity);
        let mut talk = self.sign_on().host(order).terminal(entered);
        if self.wait_ms.is_some() {
            talk = talk.host(self.screen(2, "PLEASE WAIT"));
        }
        let placed = self
            .screen(3, "ORDER PLACED")
            .label(2, 4, &format!("Order number: {}", self.number))
            .label(2, 5, &format!("Quantity: {}", self.shown_quantity))
            .label(2, 6, &format!("Total: {}", self.total))
            .label(2, 8, "Ships in 5 days");
        let talk = talk.host(placed).after_ms(self.wait_ms.unwrap_or(200));
        let inquiry = question(self.screen(4, "INQUIRY"), 4, "Number", INPUT);
        let asked = Rec::input(ENTER, 0, 0).value(17, 4, self.number);
        let found = format!("{} is open", self.found_number.unwrap_or(self.number));
        talk.terminal(Rec::input(ENTER, 0, 0))
            .host(inquiry)
            .terminal(asked)
            .host(self.screen(5, "FOUND").label(2, 4, &found))
            .terminal(Rec::input(PF3, 0, 0))
    }
}
