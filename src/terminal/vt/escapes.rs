//! avt's parser, with the one attribute that it lacks: conceal (SGR 8), which hides passwords on
//! some systems. A cell cannot hold that attribute, so concealed text is printed as blanks.

use avt::Parser;
use avt::ansi::{Function, ParserState};

use crate::secrets::Redactor;

/// Enough of an unfinished sequence to bring a new parser to the same state.
const UNFINISHED_BYTES: usize = 256;

pub struct Escapes {
    parser: Box<Parser>,
    /// The sequence that the parser is in the middle of.
    unfinished: String,
    is_concealing: bool,
    redactor: Redactor,
}

/// avt's parser cannot be copied, so a new one is given the unfinished sequence.
impl Clone for Escapes {
    fn clone(&self) -> Self {
        let mut parser = Box::new(Parser::new());
        for _function in parser.feed(&self.unfinished) {}
        Escapes {
            parser,
            unfinished: self.unfinished.clone(),
            ..*self
        }
    }
}

impl Escapes {
    pub fn new(redactor: Redactor) -> Escapes {
        Escapes {
            parser: Box::default(),
            unfinished: String::new(),
            is_concealing: false,
            redactor,
        }
    }

    pub fn parse(&mut self, text: &str, mut execute: impl FnMut(Function<'_>)) {
        let may_conceal = self.is_concealing
            || !self.unfinished.is_empty()
            || text.contains("8m")
            || text.contains("8;");
        if self.redactor == Redactor::Revealing || !may_conceal {
            self.parse_piece(text, &mut execute);
            return;
        }
        // Cut after each `m`, so that a piece's only SGR is at its end.
        for piece in text.split_inclusive('m') {
            let last_sequence = match piece.rfind('\x1b') {
                Some(start) => piece[start..].to_owned(),
                None => self.unfinished.clone() + piece,
            };
            self.parse_piece(piece, &mut execute);
            if let Some(rest) = last_sequence.strip_prefix("\x1b[")
                && let Some(parameters) = rest.strip_suffix('m')
            {
                self.follow_sgr(parameters);
            }
        }
    }

    fn parse_piece(&mut self, text: &str, execute: &mut impl FnMut(Function<'_>)) {
        for mut function in self.parser.feed(text) {
            match &mut function {
                Function::Ris | Function::Decstr => self.is_concealing = false,
                Function::Print(text) if self.is_concealing => {
                    *text = " ".repeat(text.chars().count()).into();
                }
                _ => {}
            }
            execute(function);
        }
        if self.parser.state == ParserState::Ground {
            self.unfinished.clear();
            return;
        }
        let mut rest = text;
        if let Some(start) = text.rfind('\x1b') {
            self.unfinished.clear();
            rest = &text[start..];
        }
        let room = UNFINISHED_BYTES.saturating_sub(self.unfinished.len());
        self.unfinished.extend(rest.chars().take(room));
    }

    fn follow_sgr(&mut self, parameters: &str) {
        if !parameters
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b':' | b';'))
        {
            return;
        }
        let mut codes = parameters
            .split(';')
            .map(|code| code.trim_start_matches('0'));
        while let Some(code) = codes.next() {
            match code {
                "8" => self.is_concealing = true,
                // All attributes off, and conceal off.
                "" | "28" => self.is_concealing = false,
                // A colour's own numbers are no attributes.
                "38" | "48" | "58" => {
                    let is_rgb = codes.next() == Some("2");
                    let numbers = if is_rgb { 3 } else { 1 };
                    codes.nth(numbers - 1);
                }
                _ => {}
            }
        }
    }
}
