//! What a session's events mean: which screen is live, and what is on it.

use super::check::conflicting_options;
use super::context::{Context, Notes};
use super::det_mode::{DetMode, Doubts};
use super::film::{Cause, Film};
use super::passwords::{Echo, Passwords};
use super::sink::{Frames, Needs, Secrets, Sink};
use super::sizing::Sizing;
use super::vt_mode::VtMode;
use crate::base::encoding::Encoding;
use crate::base::{Both, Side, Size, Time};
use crate::check::{Rule, TelnetChecks};
use crate::det::{Agreement, Dialect, Parameters as DetParameters, Subcommand};
use crate::event::{Event, Head};
use crate::net::preamble;
use crate::screen::{DetScreen, Picture};
use crate::settings::Settings;
use crate::telnet::parameters::Parameters;
use crate::telnet::{Command, Content, Ending, Kind, Options, Role, TelnetOption, Verb};

/// A copy carries on from the same point, which is how the browser steps backwards.
#[derive(Clone)]
pub struct Conversation {
    needs: Needs,
    reveal: bool,
    /// Whether pictures show hidden fields. Unlike `reveal`, it has no bearing on which frames are cut.
    reveals_fields: bool,
    options: Options,
    sizing: Sizing,
    checks: TelnetChecks,
    passwords: Passwords,
    film: Film,
    vt: Option<Box<VtMode>>,
    /// Present once a DET subcommand or agreement has been seen.
    det: Option<Box<DetMode>>,
    is_det_on: bool,
    pub was_det: bool,
    has_reported_det_off: bool,
    has_checked_conflicts: bool,
    /// Whether bytes were missed, through a late start or a gap.
    has_missed_bytes: bool,
    is_late: bool,
    is_heard: Both<bool>,
}

impl Conversation {
    pub fn new(is_from_start: bool, settings: &Settings, needs: Needs) -> Conversation {
        Conversation {
            needs,
            reveal: settings.reveal,
            reveals_fields: settings.reveal,
            options: Options::default(),
            sizing: Sizing::new(settings.size),
            checks: TelnetChecks::default(),
            passwords: Passwords::new(is_from_start),
            film: Film::default(),
            vt: None,
            det: None,
            is_det_on: false,
            was_det: false,
            has_reported_det_off: false,
            has_checked_conflicts: false,
            has_missed_bytes: !is_from_start,
            is_late: !is_from_start,
            is_heard: Both::default(),
        }
    }

    pub fn size(&self) -> Size {
        self.det_screen()
            .map_or(self.sizing.size(), DetScreen::size)
    }

    pub fn frames(&self) -> u64 {
        self.film.count
    }

    pub fn reveal_fields(&mut self, reveal: bool) {
        self.reveals_fields = reveal;
    }

    /// `None` outside DET mode.
    pub fn det_screen(&self) -> Option<&DetScreen> {
        self.det
            .as_ref()
            .filter(|_| self.is_det_on)
            .map(|det| &det.screen)
    }

    pub fn agreement(&self) -> Agreement {
        self.det
            .as_ref()
            .map(|det| det.agreement)
            .unwrap_or_default()
    }

    /// The screen as it is now.
    pub fn picture(&mut self) -> Picture {
        match (
            self.det_screen()
                .map(|screen| screen.picture(self.reveals_fields)),
            &mut self.vt,
        ) {
            (Some(picture), _) => picture,
            (None, Some(vt)) => vt.screen.picture(),
            (None, None) => Picture::blank(self.sizing.size()),
        }
    }

    /// Those that the next frame will carry.
    pub fn messages(&self) -> &[String] {
        self.film.messages()
    }

    pub fn may_be_incomplete(&self) -> bool {
        self.film.may_be_incomplete
    }

    /// Whether bytes already handled may yet turn out to be secret.
    pub fn is_undecided(&self) -> bool {
        self.passwords.is_undecided()
    }

    pub fn footprint(&self) -> usize {
        self.film.footprint()
            + self.vt.as_ref().map_or(0, |vt| vt.screen.footprint())
            + self.det.as_ref().map_or(0, |det| det.footprint())
    }

    pub fn pack(&mut self) {
        self.vt.iter_mut().for_each(|vt| vt.screen.pack());
    }

    /// Runs `action` outside the handling of an event.
    fn with_context(
        &mut self,
        head: &Head,
        notes: &mut Notes,
        sink: &mut dyn Sink,
        action: impl FnOnce(&mut Self, &mut Context<'_>),
    ) {
        let needs = self.needs;
        action(
            self,
            &mut Context {
                head,
                needs,
                reveal: self.reveals_fields,
                notes,
                sink,
            },
        );
    }

    #[inline(always)]
    pub fn apply(&mut self, event: &Event<'_>, notes: &mut Notes, sink: &mut dyn Sink) {
        let (needs, body, from) = (self.needs, event.token.body, event.head.from);
        let context = &mut Context {
            head: event.head,
            needs,
            reveal: self.reveals_fields,
            notes,
            sink,
        };
        if !self.is_heard[from] {
            self.first_heard(event);
        }
        if needs.findings {
            self.checks.check(
                event,
                &self.options,
                self.is_in_doubt(),
                &mut context.notes.reporter,
            );
        }
        match (&event.token.kind, &mut self.det) {
            (Kind::Subnegotiation(TelnetOption::DET, Ending::Proper), Some(det))
                if self.is_det_on =>
            {
                det.subcommand(
                    &Subcommand::parse(body, event.head.dialect),
                    &mut self.film,
                    context,
                );
            }
            (&Kind::Data(encoding), Some(det)) if self.is_det_on => {
                det.data(body, encoding, &mut self.film, context);
            }
            (&Kind::Data(encoding), _) => {
                if needs.frames != Frames::None
                    || needs.transcript
                    || needs.forms
                    || needs.secrets != Secrets::Ignore
                {
                    self.plain_data(body, encoding, context);
                }
            }
            _ => self.uncommon(event, context),
        }
    }

    fn first_heard(&mut self, event: &Event<'_>) {
        self.is_heard[event.head.from] = !matches!(event.token.kind, Kind::Gap(_));
    }

    fn is_in_doubt(&self) -> bool {
        self.has_missed_bytes || self.is_heard.iter().any(|&is_heard| !is_heard)
    }

    #[inline(never)]
    fn uncommon(&mut self, event: &Event<'_>, context: &mut Context<'_>) {
        let (body, from) = (event.token.body, event.head.from);

        match event.token.kind {
            Kind::Command(command) => self.command(command, context),
            Kind::Negotiation(verb, option) => self.negotiation(verb, option, context),
            Kind::Subnegotiation(_, Ending::Cut) => {}
            Kind::Subnegotiation(option, Ending::Overlong) => {
                context.report(
                    Rule::LimitReached,
                    format_args!(
                        "the {option} subnegotiation is past the limit on length; what follows is read as data"
                    ),
                );
            }
            Kind::Subnegotiation(TelnetOption::DET, _) => {
                self.det_subcommand(&Subcommand::parse(body, event.head.dialect), context)
            }
            Kind::Subnegotiation(
                option @ (TelnetOption::NAOL | TelnetOption::NAOP | TelnetOption::NAWS),
                _,
            ) => {
                Parameters::parse(option, body)
                    .iter()
                    .for_each(|parameters| self.sizing.apply(option, parameters, context));
                self.resize(context);
            }
            Kind::Gap(_) => self.gap(context),
            Kind::Opaque(Content::Preamble) if from == Side::Client => preamble::password(body)
                .into_iter()
                .for_each(|bytes| context.mark_secret(bytes)),
            // The rest of a subcommand that a gap cut into may hold anything.
            Kind::Opaque(Content::Unfinished) if from == Side::Client && body.len() > 4 => {
                context.mark_secret(0..body.len() - 2)
            }
            _ => {}
        }
    }

    fn echo(&self) -> Echo {
        let state = self.options.get(TelnetOption::ECHO)[Side::Server];
        match () {
            _ if !self.is_heard[Side::Server] => Echo::Unheard,
            _ if state.is_on() || state.is_wanted_by(Side::Server) => Echo::Remote,
            // The server's offer may be among the missed bytes, and the client's DO its answer.
            _ if self.has_missed_bytes && state.is_wanted_by(Side::Client) => Echo::Remote,
            _ if self.has_missed_bytes && !state.is_declined() => Echo::Unknown,
            _ => Echo::Local,
        }
    }

    #[inline(never)]
    fn plain_data(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        let from = context.head.from;
        if encoding == Encoding::Ebcdic {
            // Block-mode fields are not followed, so any input may be a password.
            return if from == Side::Client {
                context.mark_secret(0..bytes.len())
            };
        }
        let (echo, is_plain_socket) = (
            self.echo(),
            self.options.is_untouched() && !self.has_missed_bytes,
        );
        let is_drawn = self.needs.frames != Frames::None || self.needs.transcript;
        let vt = is_drawn.then(|| {
            self.vt
                .get_or_insert_with(|| Box::new(VtMode::new(self.sizing.size(), self.reveal)))
        });
        if from == Side::Server {
            self.passwords.output(bytes, context);
            vt.into_iter().for_each(|vt| {
                vt.output(
                    &encoding.decode(bytes),
                    is_plain_socket,
                    &mut self.film,
                    context,
                )
            });
        } else {
            let shown = self.passwords.typed(bytes, echo, context);
            vt.into_iter().for_each(|vt| {
                vt.typed(
                    bytes,
                    &encoding.decode(&shown),
                    echo,
                    &mut self.film,
                    context,
                )
            });
        }
        self.show_passwords(context);
    }

    fn show_passwords(&mut self, context: &mut Context<'_>) {
        for password in self.passwords.found.drain(..).filter(|_| self.reveal) {
            let message = format!("typed unseen: {password}");
            if self.needs.transcript {
                context
                    .sink
                    .line(context.head.session, &format!("[{message}]"));
            }
            self.film.message(message, context);
        }
    }

    fn command(&mut self, command: Command, context: &mut Context<'_>) {
        let echo = self.echo();
        match (&mut self.det, &mut self.vt, command, context.head.from) {
            (Some(det), ..) if self.is_det_on => {
                if command == Command::GA
                    && context.head.dialect == Dialect::Rfc1043
                    && !std::mem::replace(&mut self.has_checked_conflicts, true)
                {
                    conflicting_options(
                        &self.options,
                        self.has_missed_bytes || !self.is_heard[Side::Client],
                        context,
                    );
                }
                det.command(command, &mut self.film, context);
            }
            (_, Some(vt), Command::EC, Side::Client) => {
                vt.typed(b"\x08", "\x08", echo, &mut self.film, context)
            }
            (_, Some(vt), Command::EL, Side::Client) => {
                vt.typed(b"\x15", "\x15", echo, &mut self.film, context)
            }
            _ => {}
        }
    }

    fn negotiation(&mut self, verb: Verb, option: TelnetOption, context: &mut Context<'_>) {
        let from = context.head.from;
        let was_wanted = self.options.get(option)[verb.performer(from)].is_wanted_by(from.peer());
        let role = self.options.apply(from, verb, option);
        if (from, verb, option) == (Side::Client, Verb::DO, TelnetOption::ECHO) {
            self.passwords.client_gave_up_echo();
        }
        match option {
            TelnetOption::DET if verb.enables() && role == Role::Answer && !self.is_det_on => {
                self.turn_det_on(false, context)
            }
            // Refusing the second direction leaves the first one on.
            TelnetOption::DET
                if !verb.enables()
                    && self.is_det_on
                    && !(was_wanted && self.options.is_on_either_way(option))
                    && role != Role::Redundant =>
            {
                if let Some(mut det) = self.det.take() {
                    det.leave(Cause::Switch, &mut self.film, context);
                }
                (self.is_det_on, self.has_checked_conflicts) = (false, false);
            }
            TelnetOption::ECHO | TelnetOption::SUPPRESS_GO_AHEAD | TelnetOption::BINARY
                if verb.enables() && role == Role::Answer =>
            {
                self.has_checked_conflicts = false;
            }
            _ => {}
        }
    }

    fn turn_det_on(&mut self, is_in_doubt: bool, context: &mut Context<'_>) {
        let first_value = if is_in_doubt && context.head.from == Side::Client {
            self.passwords.pending()
        } else {
            Vec::new()
        };
        self.passwords.settle(context);
        self.passwords.found.retain(|_| first_value.is_empty());
        self.show_passwords(context);
        // DET was on before the capture began, so what was drawn so far were pieces of a form.
        if is_in_doubt && (self.is_late || !self.is_heard[Side::Server]) && self.film.count == 0 {
            self.vt = None;
        }
        self.vt
            .iter_mut()
            .for_each(|vt| vt.leave(Cause::Switch, &mut self.film, context));
        let doubts = Doubts {
            agreement: is_in_doubt,
            size: self.is_in_doubt() && !self.sizing.is_known(),
            screen: is_in_doubt,
        };
        let agreement = self.agreement();
        let det = self
            .det
            .insert(Box::new(DetMode::new(self.sizing.size(), doubts)));
        det.agreement = agreement;
        det.checks.begin(is_in_doubt);
        // These keys came before anything showed that they were a response. Their own events have been judged already.
        let needs = Needs {
            secrets: Secrets::Ignore,
            findings: false,
            ..context.needs
        };
        let unmarked = &mut Context {
            needs,
            notes: context.notes,
            sink: context.sink,
            ..*context
        };
        det.data(&first_value, Encoding::Utf8, &mut self.film, unmarked);
        (self.is_det_on, self.was_det, self.has_reported_det_off) = (true, true, false);
    }

    fn det_subcommand(&mut self, subcommand: &Subcommand<'_>, context: &mut Context<'_>) {
        if !self.is_det_on {
            let states = self.options.get(TelnetOption::DET);
            let is_refused = states.iter().any(|state| state.is_declined());
            // Each direction's first bytes may simply have come before the other's.
            let is_excused = self.is_in_doubt() && (self.has_missed_bytes || !is_refused);
            if !is_excused && !std::mem::replace(&mut self.has_reported_det_off, true) {
                context.report(
                    Rule::DetNotNegotiated,
                    format_args!("{} is sent while DET is not agreed", subcommand.name()),
                );
            }
            match subcommand.parameters {
                // An answer may still come, and a server sends these early to save a round trip.
                DetParameters::Facilities(facilities)
                    if !self.has_missed_bytes && !is_refused && self.is_heard[Side::Server] =>
                {
                    return self
                        .det
                        .get_or_insert_default()
                        .agreement
                        .offer(context.head.from, facilities);
                }
                _ if is_refused && !is_excused => return,
                _ => self.turn_det_on(is_excused, context),
            }
        }
        self.det
            .iter_mut()
            .for_each(|det| det.subcommand(subcommand, &mut self.film, context));
    }

    fn resize(&mut self, context: &mut Context<'_>) {
        let size = self.sizing.size();
        if let Some(det) = self
            .det
            .as_mut()
            .filter(|_| self.is_det_on && self.sizing.is_known())
        {
            det.doubts.size = false;
            if det.screen.size() != size {
                self.film.cut_det(&det.screen, Cause::Resize, context);
                det.resize(size, &mut self.film, context);
            }
        }
        if let Some(vt) = self.vt.as_mut().filter(|vt| vt.screen.size() != size) {
            // Only shrinking loses anything.
            if !self.is_det_on
                && (size.width < vt.screen.size().width || size.height < vt.screen.size().height)
            {
                vt.cut(Cause::Resize, &mut self.film, context);
            }
            vt.screen.resize(size);
        }
    }

    fn gap(&mut self, context: &mut Context<'_>) {
        let from = context.head.from;
        self.has_missed_bytes = true;
        if let Some(det) = self.det.as_mut().filter(|_| self.is_det_on) {
            det.doubts.size |= !self.sizing.is_known() && det.screen.is_blank();
            det.gap(from, &mut self.film, context);
        }
        self.film.may_be_incomplete |=
            from == Side::Server || self.is_det_on || self.echo() != Echo::Remote;
    }

    /// Lets a live session's pause end a frame without waiting for the next event.
    pub fn pass_time(&mut self, now: Time, head: &Head, notes: &mut Notes, sink: &mut dyn Sink) {
        self.with_context(head, notes, sink, |own, context| {
            own.vt
                .iter_mut()
                .filter(|_| !own.is_det_on)
                .for_each(|vt| vt.pass_time(now, &mut own.film, context));
        });
    }

    /// Decides what is still undecided, on the safe side.
    pub fn settle_secrets(&mut self, head: &Head, notes: &mut Notes, sink: &mut dyn Sink) {
        self.with_context(head, notes, sink, |own, context| {
            own.passwords.settle(context)
        });
    }

    /// Drops the screens to free memory, after a last frame of them.
    pub fn shed(&mut self, head: &Head, notes: &mut Notes, sink: &mut dyn Sink) {
        self.with_context(head, notes, sink, |own, context| {
            own.leave(Cause::Pause, context);
            own.film.finish(context);
            own.film.forget_last();
            (own.vt, own.film.may_be_incomplete) = (None, true);
            if let Some(det) = &mut own.det {
                (det.screen, det.doubts.screen) = (DetScreen::new(det.screen.size()), true);
            }
            context.report(
                Rule::LimitReached,
                format_args!("too many screens are open at once, so this idle one was dropped"),
            );
        });
    }

    fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        match (&mut self.det, &mut self.vt) {
            (Some(det), _) if self.is_det_on => det.leave(cause, &mut self.film, context),
            (_, Some(vt)) => vt.leave(cause, &mut self.film, context),
            _ => {}
        }
    }

    pub fn finish(&mut self, head: &Head, notes: &mut Notes, sink: &mut dyn Sink) {
        self.with_context(head, notes, sink, |own, context| {
            own.passwords.settle(context);
            own.show_passwords(context);
            own.leave(Cause::End, context);
            own.film.finish(context);
        });
    }
}
