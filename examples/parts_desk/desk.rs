//! The three forms, and what is checked on each. The parts, their prices and the password are made up.

use std::io;
use std::net::TcpStream;

use super::terminal::{
    ALPHABETIC, HIDDEN, NUMERIC, REVERSE_VIDEO, RIGHT_JUSTIFIED, SELECTABLE, Terminal,
};
use super::wire::Wire;

const PASSWORD: &str = "spanner";
const HELP: u8 = 1;
const QUIT: u8 = 3;
const CANCEL: u8 = 12;
const FIRST_PART_ROW: u8 = 9;

struct Part {
    name: &'static str,
    stock: u32,
    cents: u32,
}

const PARTS: [Part; 3] = [
    Part {
        name: "bolt",
        stock: 500,
        cents: 35,
    },
    Part {
        name: "washer",
        stock: 1200,
        cents: 5,
    },
    Part {
        name: "hinge",
        stock: 8,
        cents: 240,
    },
];

struct Order {
    part: &'static Part,
    quantity: u32,
}

pub fn serve(stream: TcpStream) -> io::Result<()> {
    let mut terminal = Terminal::negotiate(Wire::new(stream))?;
    let mut orders = 0;
    if let Some(user) = sign_on(&mut terminal)? {
        while let Some(order) = take_order(&mut terminal, &user)? {
            if confirm(&mut terminal, &order)? {
                orders += 1;
                terminal.message(&format!("Order {orders} is placed."));
            }
        }
    }
    terminal.erase();
    terminal.label(0, 0, &format!("Goodbye. Orders placed: {orders}"), &[]);
    terminal.close()
}

fn begin_form(terminal: &mut Terminal, title: &str, keys: &str) {
    terminal.erase();
    terminal.label(
        0,
        0,
        &format!("{:80}", format!("  PARTS DESK - {title}")),
        &[REVERSE_VIDEO],
    );
    terminal.label(2, 15, keys, &[]);
}

/// It is always as long, since a field may be overwritten only exactly.
fn complain(terminal: &mut Terminal, text: &str) {
    terminal.label(2, 13, &format!("{text:60}"), &[]);
}

/// `None` if the user quits.
fn sign_on(terminal: &mut Terminal) -> io::Result<Option<String>> {
    begin_form(terminal, "Sign on", "Enter Sign on    F1 Help    F3 Quit");
    terminal.label(2, 3, "User:", &[]);
    terminal.input(13, 3, 12, &[ALPHABETIC]);
    terminal.label(2, 5, "Password:", &[]);
    terminal.input(13, 5, 12, &[HIDDEN]);
    let mut focus = 0;
    loop {
        let response = terminal.ask(focus, &[HELP, QUIT])?;
        let [user, password] = [&response.values[0], &response.values[1]];
        match response.key {
            Some(HELP) => {
                terminal.message(&format!("Any name will do. The password is {PASSWORD}."))
            }
            Some(_) => return Ok(None),
            None if user.is_empty() => {
                complain(terminal, "Type your name.");
                focus = 0;
            }
            None if password != PASSWORD => {
                complain(terminal, "That is not the password.");
                terminal.set_input(1, "");
                focus = 1;
            }
            None => return Ok(Some(user.clone())),
        }
    }
}

/// `None` if the user quits.
fn take_order(terminal: &mut Terminal, user: &str) -> io::Result<Option<Order>> {
    begin_form(
        terminal,
        &format!("Order for {user}"),
        "Enter Order    F1 Help    F3 Quit",
    );
    terminal.label(2, 3, "Part:", &[]);
    terminal.input(13, 3, 12, &[]);
    terminal.label(2, 5, "Quantity:", &[]);
    terminal.input(13, 5, 5, &[NUMERIC, RIGHT_JUSTIFIED]);
    terminal.label(2, FIRST_PART_ROW - 1, "In stock", &[]);
    for (part, y) in PARTS.iter().zip(FIRST_PART_ROW..) {
        terminal.label(
            4,
            y,
            &format!("{:8}{:5}", part.name, part.stock),
            &[SELECTABLE],
        );
    }
    let mut focus = 0;
    loop {
        let response = terminal.ask(focus, &[HELP, QUIT])?;
        let mut name = response.values[0].as_str();
        if let Some(y) = response.selected_row
            && let Some(part) = PARTS.get(usize::from(y.wrapping_sub(FIRST_PART_ROW)))
        {
            terminal.set_input(0, part.name);
            name = part.name;
        }
        match (response.key, check_order(name, &response.values[1])) {
            (Some(HELP), _) => terminal.message("Type a part's name, or select it in the list."),
            (Some(_), _) => return Ok(None),
            (None, Ok(order)) => return Ok(Some(order)),
            (None, Err((input, complaint))) => {
                complain(terminal, &complaint);
                focus = input;
            }
        }
    }
}

/// An error has the number of the input field at fault.
fn check_order(name: &str, quantity: &str) -> Result<Order, (usize, String)> {
    let Some(part) = PARTS
        .iter()
        .find(|part| part.name.eq_ignore_ascii_case(name))
    else {
        return Err((0, "There is no such part.".into()));
    };
    match quantity.parse() {
        Ok(quantity) if (1..=part.stock).contains(&quantity) => Ok(Order { part, quantity }),
        _ => Err((1, format!("The quantity must be from 1 to {}.", part.stock))),
    }
}

fn confirm(terminal: &mut Terminal, order: &Order) -> io::Result<bool> {
    begin_form(terminal, "Confirm", "Enter Place the order    F12 Cancel");
    terminal.label(
        2,
        3,
        &format!("{} x {}", order.quantity, order.part.name),
        &[],
    );
    let cents = order.quantity * order.part.cents;
    terminal.label(
        2,
        4,
        &format!("Total: {}.{:02}", cents / 100, cents % 100),
        &[],
    );
    terminal.label(2, 5, "Note:", &[]);
    terminal.input(13, 5, 40, &[]);
    Ok(terminal.ask(0, &[CANCEL])?.key.is_none())
}
