//! Jumps to the packet, frame or time that was typed after `:`.

use std::io;

use super::app::App;
use super::position::SessionPosition;
use crate::base::Stamp;
use crate::output::Moment;

const EXPECTED: &str =
    "Expected a packet such as 120, a frame such as f7, or a time such as 09:30:05 or 12.5s";

impl App {
    /// `target` is a packet's number, `f` and a frame's, or a time.
    pub fn jump(&mut self, target: &str) -> io::Result<()> {
        if self.session_count() == 0 {
            return Ok(());
        }
        let target = target.trim();
        if let Some(digits) = target.strip_prefix('f')
            && let Ok(number) = digits.trim().parse()
        {
            return self.go_to(SessionPosition::Frame(number));
        }
        if let Ok(packet) = target.trim_start_matches('p').trim().parse() {
            return self.jump_to_packet(packet);
        }
        if let Ok(moment) = target.parse::<Moment>() {
            let start = self.with_session(|session| session.start.at.time);
            let time = moment.resolve(start);
            return self.jump_to_last_event(|at| at.time <= time);
        }
        self.notice = Some(EXPECTED.into());
        Ok(())
    }

    /// Goes to the packet's last event, in whichever session has it.
    fn jump_to_packet(&mut self, packet: u64) -> io::Result<()> {
        let is_reached = |at: Stamp| at.packet <= packet;
        for session_index in self.sessions_to_try(packet) {
            if let Some(head) = self.reader(session_index).last_event(is_reached)?
                && head.at.packet == packet
            {
                return self.go_to_session(session_index, SessionPosition::Event(head.index));
            }
        }
        self.notice = Some(format!(
            "Packet {packet} has no Telnet event; this is the last one before it"
        ));
        self.jump_to_last_event(is_reached)
    }

    /// The index of the current session, then those of all that were going on at the packet.
    fn sessions_to_try(&self, packet: u64) -> Vec<usize> {
        let mut indices = vec![self.session_index];
        for (index, session) in self.store.lock().sessions.iter().enumerate() {
            if (session.start.at.packet..=session.latest.packet).contains(&packet) {
                indices.push(index);
            }
        }
        indices
    }

    /// Goes to the session's first event if none `is_reached`.
    fn jump_to_last_event(&mut self, is_reached: impl Fn(Stamp) -> bool) -> io::Result<()> {
        match self.reader(self.session_index).last_event(is_reached)? {
            Some(head) => self.go_to(SessionPosition::Event(head.index)),
            None => self.go_to(SessionPosition::FIRST_EVENT),
        }
    }
}
