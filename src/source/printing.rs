//! Has a printer make text of some sessions' results, and keeps it in order for the sink.

use std::ops::Range;

use crate::check::Finding;
use crate::event::SessionStart;
use crate::login::Attempt;
use crate::sink::{Decoded, Needs, PrintedText, Printer, Sink, Summary};

/// A printout is handed over at this length, or at this many pieces. The result that fills it may
/// go beyond.
const FULL_BYTES: usize = 256 * 1024;
const FULL_PIECES: usize = 4096;

/// A call that is to be made on the sink.
pub enum SinkCall {
    Text { session: u64, bytes: Range<usize> },
    Start(Box<SessionStart>),
    Finding(Box<Finding>),
    Login(Box<Attempt>),
    End(Box<Summary>),
    EndOfBatch { flushes: bool },
}

pub struct Piece {
    /// That of the call in its batch that brought this about.
    pub place: u32,
    pub content: SinkCall,
}

#[derive(Default)]
pub struct Printout {
    text: Vec<u8>,
    pub pieces: Vec<Piece>,
}

/// Gives pieces to a sink, with the texts that follow each other in one call. Call `finish` at the
/// end.
pub struct Delivery<'a> {
    sink: &'a mut dyn Sink,
    texts: Vec<PrintedText<'a>>,
}

impl<'a> Delivery<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> Delivery<'a> {
        Delivery {
            sink,
            texts: Vec::new(),
        }
    }

    pub fn add(&mut self, printout: &'a Printout, piece: &Piece) {
        match &piece.content {
            SinkCall::Text { session, bytes } => self.texts.push(PrintedText {
                session: *session,
                bytes: &printout.text[bytes.clone()],
            }),
            SinkCall::Start(start) => self.after_texts().take(Decoded::Start(start)),
            SinkCall::Finding(finding) => self.after_texts().take(Decoded::Finding(finding)),
            SinkCall::Login(attempt) => self.after_texts().take(Decoded::Login(attempt)),
            SinkCall::End(summary) => self.after_texts().take(Decoded::End(summary)),
            SinkCall::EndOfBatch { .. } => {}
        }
    }

    pub fn finish(mut self) {
        self.after_texts();
    }

    fn after_texts(&mut self) -> &mut dyn Sink {
        if !self.texts.is_empty() {
            self.sink.texts(&self.texts);
            self.texts.clear();
        }
        self.sink
    }
}

/// Where printouts go.
pub trait Outlet {
    /// It may leave a used printout in its place.
    fn take(&mut self, printout: &mut Printout);
    /// The sink, if it is on this thread.
    fn sink(&mut self) -> Option<&mut dyn Sink>;
}

impl Outlet for &mut dyn Sink {
    fn take(&mut self, printout: &mut Printout) {
        let mut delivery = Delivery::new(*self);
        for piece in &printout.pieces {
            delivery.add(printout, piece);
        }
        delivery.finish();
    }

    fn sink(&mut self) -> Option<&mut dyn Sink> {
        Some(*self)
    }
}

/// Stands in for a sink that has a printer. Call `hand_over` at the end.
pub struct Printing<O> {
    needs: Needs,
    printer: Box<dyn Printer>,
    outlet: O,
    printout: Printout,
    /// The text from here on is in no piece yet. It belongs to `session` and `place`.
    text_start: usize,
    session: u64,
    place: u32,
}

impl<O: Outlet> Printing<O> {
    pub fn new(needs: Needs, printer: Box<dyn Printer>, outlet: O) -> Printing<O> {
        Printing {
            needs,
            printer,
            outlet,
            printout: Printout::default(),
            text_start: 0,
            session: 0,
            place: 0,
        }
    }

    /// What follows is brought about by the call at this place in its batch.
    pub(super) fn move_to(&mut self, place: u32) {
        self.end_text();
        self.place = place;
    }

    pub(super) fn add(&mut self, content: SinkCall) {
        self.end_text();
        let place = self.place;
        self.printout.pieces.push(Piece { place, content });
        if self.printout.pieces.len() >= FULL_PIECES {
            self.hand_over();
        }
    }

    pub fn hand_over(&mut self) {
        self.end_text();
        if !self.printout.pieces.is_empty() {
            self.outlet.take(&mut self.printout);
            self.printout.text.clear();
            self.printout.pieces.clear();
            self.text_start = 0;
        }
    }

    fn end_text(&mut self) {
        let bytes = self.text_start..self.printout.text.len();
        if !bytes.is_empty() {
            self.text_start = bytes.end;
            self.printout.pieces.push(Piece {
                place: self.place,
                content: SinkCall::Text {
                    session: self.session,
                    bytes,
                },
            });
        }
    }

    fn print(&mut self, decoded: Decoded<'_>) {
        if let Some(session) = decoded.session()
            && session != self.session
        {
            self.end_text();
            self.session = session;
        }
        self.printer.print(&mut self.printout.text, decoded);
        if self.printout.text.len() >= FULL_BYTES {
            self.hand_over();
        }
    }
}

impl<O: Outlet> Sink for Printing<O> {
    fn needs(&self) -> Needs {
        self.needs
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        // The sink hears of a session before it gets its text, and of the rest after that.
        if let Decoded::Start(start) = decoded {
            self.add(SinkCall::Start(Box::new(*start)));
        }
        self.print(decoded);
        match decoded {
            Decoded::Finding(finding) => self.add(SinkCall::Finding(Box::new(finding.clone()))),
            Decoded::Login(attempt) => self.add(SinkCall::Login(Box::new(attempt.clone()))),
            Decoded::End(summary) => self.add(SinkCall::End(Box::new(summary.clone()))),
            _ => {}
        }
    }

    fn flush(&mut self) {
        self.hand_over();
        if let Some(sink) = self.outlet.sink() {
            sink.flush();
        }
    }

    fn is_done(&mut self) -> bool {
        self.hand_over();
        self.outlet.sink().is_some_and(|sink| sink.is_done())
    }
}
