//! The requests that await the terminal's answer.
//!
//! Under RFC 731 and 732 a terminal answers before it acts on what follows the request. On the wire
//! the answer may come after all that, so it is logged here, and done again behind the answer.

use std::collections::VecDeque;

use super::cells::Author;
use super::screen::DetScreen;
use crate::base::{Position, Size};
use crate::wire::det::{Attributes, Op, Parameters};

/// A TRANSMIT subcommand, or READ-CURSOR.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub op: Op,
    /// Whether the lack of an answer is the terminal's fault.
    pub is_owed: bool,
}

/// One thing that the application does to the screen.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Move(Position),
    Edit(Op, Parameters<'static>),
    Define {
        count: u16,
        attributes: Attributes,
        is_hidden: bool,
    },
    Write(char),
    Insert(char),
    Control(char),
    Resize(Size),
}

impl Change {
    /// Of a cursor, edit or erase subcommand.
    pub fn edit(op: Op, parameters: Parameters<'_>) -> Change {
        match parameters {
            Parameters::Line(y) => Change::Edit(op, Parameters::Line(y)),
            Parameters::Column(x) => Change::Edit(op, Parameters::Column(x)),
            _ => Change::Edit(op, Parameters::None),
        }
    }

    fn apply(self, screen: &mut DetScreen) {
        // What is written here is not searched.
        screen.may_have_secret_label = true;
        match self {
            Change::Move(position) => screen.move_to(position),
            Change::Edit(op, parameters) => screen.edit(op, parameters),
            Change::Define {
                count,
                attributes,
                is_hidden,
            } => {
                screen.define(count, attributes, is_hidden);
            }
            Change::Write(c) => {
                let cell = screen.cursor..screen.cursor + 1;
                screen.put(cell, std::iter::once(c), Author::Application);
            }
            Change::Insert(c) => screen.insert_character(c),
            Change::Control(c) => screen.obey_control(c),
            Change::Resize(size) => screen.resize(size),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Pending {
    Request(Request),
    Change(Change),
}

#[derive(Clone, Debug, Default)]
pub struct Requests {
    /// Oldest first.
    steps: VecDeque<Pending>,
    /// How many of the steps are TRANSMIT subcommands.
    transmits: usize,
    /// A READ-CURSOR that the answers have gone past.
    pub skipped: Option<Request>,
    /// Whether the terminal has sent something else since its last answer.
    pub are_passed_over: bool,
}

impl Requests {
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// The requests and the changes together.
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn has_transmit(&self) -> bool {
        self.transmits > 0
    }

    pub fn add(&mut self, request: Request) {
        self.transmits += usize::from(request.op != Op::ReadCursor);
        self.steps.push_back(Pending::Request(request));
    }

    pub fn log(&mut self, change: Change) {
        self.steps.push_back(Pending::Change(change));
    }

    /// The oldest request.
    pub fn peek(&self) -> Option<Request> {
        self.steps.iter().find_map(|step| match *step {
            Pending::Request(request) => Some(request),
            Pending::Change(_) => None,
        })
    }

    /// Makes the changes that came before the oldest request.
    pub fn catch_up(&mut self, screen: &mut DetScreen) {
        while let Some(&Pending::Change(change)) = self.steps.front() {
            self.steps.pop_front();
            change.apply(screen);
        }
    }

    /// Takes the oldest request, and leaves `screen` as the terminal had it then.
    pub fn take(&mut self, screen: &mut DetScreen) -> Option<Request> {
        self.catch_up(screen);
        let request = self.peek()?;
        self.steps.pop_front();
        self.transmits -= usize::from(request.op != Op::ReadCursor);
        Some(request)
    }

    /// Keeps the allocation.
    pub fn clear(&mut self) {
        self.steps.clear();
        self.transmits = 0;
    }

    /// Their answers may be among bytes that were not captured.
    pub fn excuse(&mut self) {
        self.skipped = None;
        for step in &mut self.steps {
            if let Pending::Request(request) = step {
                request.is_owed = false;
            }
        }
    }

    pub fn footprint(&self) -> usize {
        self.steps.capacity() * size_of::<Pending>()
    }
}
