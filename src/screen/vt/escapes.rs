//! avt's parser, with the one attribute that it lacks: conceal (SGR 8), which hides passwords on some systems.

use avt::Parser;
use avt::ansi::{Function, ParserState};

/// Enough of an unfinished sequence to bring a new parser to the same state.
const UNFINISHED_BYTES: usize = 256;

pub struct Escapes {
    parser: Box<Parser>,
    /// The sequence that the parser is in the middle of.
    unfinished: String,
    is_concealing: bool,
    reveal: bool,
}

impl Clone for Escapes {
    fn clone(&self) -> Self {
        let mut parser = Box::new(Parser::new());
        parser.feed(&self.unfinished).for_each(drop);
        Escapes {
            parser,
            unfinished: self.unfinished.clone(),
            ..*self
        }
    }
}

impl Escapes {
    pub fn new(reveal: bool) -> Escapes {
        Escapes {
            parser: Box::default(),
            unfinished: String::new(),
            is_concealing: false,
            reveal,
        }
    }

    pub fn parse(&mut self, text: &str, mut execute: impl FnMut(Function<'_>)) {
        let may_conceal = self.is_concealing
            || !self.unfinished.is_empty()
            || text.contains("8m")
            || text.contains("8;");
        if self.reveal || !may_conceal {
            return self.parse_piece(text, &mut execute);
        }
        // Cut after each `m`, so that a piece's only SGR is at its end.
        for piece in text.split_inclusive('m') {
            let sequence = piece.rfind('\x1b').map_or_else(
                || self.unfinished.clone() + piece,
                |start| piece[start..].into(),
            );
            self.parse_piece(piece, &mut execute);
            if let Some(parameters) = sequence
                .strip_prefix("\x1b[")
                .and_then(|rest| rest.strip_suffix('m'))
            {
                self.follow_sgr(parameters);
            }
        }
    }

    fn parse_piece(&mut self, text: &str, execute: &mut impl FnMut(Function<'_>)) {
        for function in self.parser.feed(text) {
            self.is_concealing &= !matches!(function, Function::Ris | Function::Decstr);
            execute(match function {
                Function::Print(text) if self.is_concealing => {
                    Function::Print(" ".repeat(text.chars().count()).into())
                }
                function => function,
            });
        }
        if self.parser.state == ParserState::Ground {
            return self.unfinished.clear();
        }
        let start = text
            .rfind('\x1b')
            .inspect(|_| self.unfinished.clear())
            .unwrap_or(0);
        self.unfinished.extend(
            text[start..]
                .chars()
                .take(UNFINISHED_BYTES.saturating_sub(self.unfinished.len())),
        );
    }

    fn follow_sgr(&mut self, parameters: &str) {
        if !parameters.bytes().all(|byte| matches!(byte, b'0'..=b';')) {
            return;
        }
        let mut codes = parameters
            .split(';')
            .map(|code| code.trim_start_matches('0'));
        while let Some(code) = codes.next() {
            match code {
                "8" => self.is_concealing = true,
                "" | "28" => self.is_concealing = false,
                // A colour's own numbers are no attributes.
                "38" | "48" | "58" => {
                    let is_rgb = codes.next() == Some("2");
                    codes.nth(if is_rgb { 2 } else { 0 });
                }
                _ => {}
            }
        }
    }
}
