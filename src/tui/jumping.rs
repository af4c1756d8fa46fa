//! Jumps to the packet, frame or time that was typed after `:`.

use std::io;
use std::path::Path;

use super::app::App;
use super::position::SessionPosition;
use super::stored_session::PacketRanges;
use crate::base::{FileName, PacketId, Stamp};
use crate::output::GivenTime;

const EXPECTED: &str = "Expected a packet such as 120 or b.pcap:120, a frame such as f7, \
    or a time such as 09:30:05 or 12.5s";

impl App {
    /// `target` is a packet's number, perhaps after its file and a colon, `f` and a frame's, or a time.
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
        if let Ok(number) = target.trim_start_matches('p').trim().parse() {
            let current = self.snapshot.current_event();
            let file = current.and_then(|event| event.head.at.packet.file);
            return self.jump_to_packet(PacketId { number, file });
        }
        if let Ok(moment) = target.parse::<GivenTime>() {
            let start = self.with_session(|session| session.start.at.time);
            let time = moment.resolve(start);
            return self.jump_to_last_event(|at| at.time <= time);
        }
        if let Some((name, digits)) = target.rsplit_once(':')
            && let Ok(number) = digits.trim().parse()
        {
            return self.jump_into_file(name.trim(), number);
        }
        self.notice = Some(EXPECTED.into());
        Ok(())
    }

    /// `name` is a file's path, or the end of it.
    fn jump_into_file(&mut self, name: &str, number: u64) -> io::Result<()> {
        let store = self.store.lock();
        let blocks = store.sessions.iter().flat_map(|session| &session.blocks);
        let mut files: Vec<_> = blocks.flat_map(|block| block.packets.files()).collect();
        drop(store);
        if files.is_empty() {
            return self.jump_to_packet(PacketId::of_only_input(number));
        }
        let is_whole_path = |file: &FileName| file.path() == Path::new(name);
        if files.iter().any(is_whole_path) {
            files.retain(is_whole_path);
        }
        files.retain(|file| file.path().ends_with(name));
        files.dedup();
        match files[..] {
            [file] => {
                return self.jump_to_packet(PacketId {
                    number,
                    file: Some(file),
                });
            }
            [] => self.notice = Some(format!("No session has a packet in a file named {name}")),
            _ => self.notice = Some(format!("Several files are named {name}; add the folder")),
        }
        Ok(())
    }

    /// Goes to the packet's last event, in whichever session has it.
    fn jump_to_packet(&mut self, packet: PacketId) -> io::Result<()> {
        let has_packet = |ranges: &PacketRanges| ranges.contains(packet);
        let mut found = self.find_event(has_packet, |id| id == packet)?;
        if found.is_none() {
            let is_before = |id: PacketId| id.file == packet.file && id.number < packet.number;
            found = self.find_event(|ranges| ranges.reaches(packet), is_before)?;
            self.notice = Some(format!(
                "Packet {packet} has no Telnet event; this is one nearby"
            ));
        }
        let (session_index, event) = found.unwrap_or((self.session_index, 0));
        self.go_to_session(session_index, SessionPosition::Event(event))
    }

    /// The index of a session, and of its last event whose packet `fits`. The current session is
    /// tried first, and only the blocks that `may_fit`.
    fn find_event(
        &self,
        may_fit: impl Fn(&PacketRanges) -> bool,
        fits: impl Fn(PacketId) -> bool,
    ) -> io::Result<Option<(usize, u64)>> {
        let mut store = self.store.lock();
        for session_index in std::iter::once(self.session_index).chain(0..store.sessions.len()) {
            for block in (0..store.sessions[session_index].blocks.len()).rev() {
                if !may_fit(&store.sessions[session_index].blocks[block].packets) {
                    continue;
                }
                let events = store.events(session_index, block)?;
                if let Some(event) = events.iter().rfind(|event| fits(event.head.at.packet)) {
                    return Ok(Some((session_index, event.head.index)));
                }
            }
        }
        Ok(None)
    }

    /// Goes to the session's first event if none `is_reached`.
    fn jump_to_last_event(&mut self, is_reached: impl Fn(Stamp) -> bool) -> io::Result<()> {
        match self.reader(self.session_index).last_event(is_reached)? {
            Some(head) => self.go_to(SessionPosition::Event(head.index)),
            None => self.go_to(SessionPosition::FIRST_EVENT),
        }
    }
}
