//! Cuts a frame of the form, unless it would show nothing new.

use crate::screen::{Cause, Picture};
use crate::sink::Frames;
use crate::terminal::context::Context;
use crate::terminal::form_transcript::FormTranscript;

/// The screen of a terminal with forms.
pub trait FormScreen: Clone + Default {
    fn picture(&self) -> Picture;
    fn cursor(&self) -> usize;
    fn is_blank(&self) -> bool;
    /// Whether it differs from the latest frame's screen in nothing but the cursor.
    fn looks_like(&self, framed: &Self) -> bool;
    /// It is about to be cloned for a frame.
    fn prepare_copy(&mut self);
    fn footprint(&self) -> usize;
}

#[derive(Clone, Default)]
pub struct FrameCutter<S> {
    /// The number of the latest frame that was cut here.
    number: Option<u64>,
    /// That frame's screen. Screens are compared, and not pictures, since those hide secrets and
    /// take longer to make.
    screen: S,
    transcript: FormTranscript,
}

impl<S: FormScreen> FrameCutter<S> {
    pub fn cut(&mut self, screen: &mut S, cause: Cause, context: &mut Context<'_>) {
        if !cause.is_input() && cause != Cause::Erase {
            context.show_to_login(|| screen.picture());
        }
        if context.needs().transcript {
            self.transcript.follow(screen.picture(), cause, context);
        }
        if context.needs().frames == Frames::None {
            return;
        }
        let has_news = cause.is_input() || !context.frames().messages().is_empty();
        if !has_news && !self.is_new(screen, cause, context) {
            return;
        }
        screen.prepare_copy();
        self.screen.clone_from(screen);
        let picture = match context.needs().frames {
            Frames::All => screen.picture(),
            // `draw_latest` makes it, if this frame turns out to be the last.
            Frames::Last | Frames::None => Picture::default(),
        };
        self.number = Some(context.add_frame(picture, cause));
    }

    /// At a go-ahead the user is asked to act, so even a blank screen or a moved cursor counts.
    fn is_new(&self, screen: &S, cause: Cause, context: &mut Context<'_>) -> bool {
        let is_latest = self
            .number
            .is_some_and(|number| context.frames().latest_if(number).is_some());
        let looks_the_same = is_latest && screen.looks_like(&self.screen);
        if cause.gives_turn() {
            !looks_the_same || self.screen.cursor() != screen.cursor()
        } else {
            !looks_the_same && !screen.is_blank()
        }
    }

    /// Gives the latest frame the picture that was put off.
    pub fn draw_latest(&self, context: &mut Context<'_>) {
        if context.needs().frames == Frames::Last
            && let Some(number) = self.number
            && let Some(frame) = context.frames().latest_if(number)
        {
            frame.picture = self.screen.picture();
        }
    }

    pub fn footprint(&self) -> usize {
        self.screen.footprint() + self.transcript.footprint()
    }
}
