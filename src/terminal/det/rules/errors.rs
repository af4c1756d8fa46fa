//! Traces an ERROR on the wire back to the subcommand that caused it.

use crate::base::{Both, PacketId, Side};
use crate::check::{Finding, Rule};
use crate::event::Head;
use crate::terminal::context::Context;
use crate::wire::det::{ErrorCode, Op, Subcommand};

const REMEMBERED_FAULTS: usize = 16;

/// A fault that we found, and that the peer may yet complain of.
#[derive(Clone, Debug)]
struct PastFault {
    from: Side,
    code: u8,
    error: ErrorCode,
    packet: PacketId,
}

#[derive(Clone, Debug)]
pub struct ErrorLog {
    /// The packet in which each side last sent each subcommand, in the order of `Op::ALL`.
    last_sent: Both<Vec<Option<PacketId>>>,
    /// Oldest first.
    faults: Vec<PastFault>,
}

impl Default for ErrorLog {
    fn default() -> ErrorLog {
        let never = vec![None; Op::ALL.len()];
        ErrorLog {
            last_sent: Both::new(never.clone(), never),
            faults: Vec::new(),
        }
    }
}

impl ErrorLog {
    pub fn note_sent(&mut self, op: Op, head: &Head) {
        self.last_sent[head.from][op as usize] = Some(head.at.packet);
    }

    /// The reporter's findings from the index `first` on are about the subcommand with this code.
    #[cold]
    pub fn note_faults(&mut self, code: u8, first: usize, context: &mut Context<'_>) {
        let head = context.head;
        for finding in &context.reporter().findings()[first..] {
            if let Some(error) = finding.det_error
                && finding.rule != Rule::PeerError
            {
                self.faults.push(PastFault {
                    from: head.from,
                    code,
                    error,
                    packet: head.at.packet,
                });
            }
        }
        let surplus = self.faults.len().saturating_sub(REMEMBERED_FAULTS);
        self.faults.drain(..surplus);
    }

    /// Reports an ERROR that has the error `code`, about the subcommand with the code `command`.
    #[cold]
    pub fn report(
        &mut self,
        command: u8,
        code: u8,
        subcommand: &Subcommand<'_>,
        context: &mut Context<'_>,
    ) {
        let from = context.head.from;
        let (about, error) = subcommand.reported_error().unwrap_or_default();
        if error.is_none() {
            context.report(
                Rule::UndefinedValue,
                format_args!("{} has no error code {code}", subcommand.dialect),
            );
        }
        let confirmed = error.and_then(|error| self.take_fault(from.peer(), command, error));
        let latest = about.and_then(|op| self.last_sent[from.peer()][op as usize]);
        let is_about_size = [Rule::LineWidth, Rule::PageSize]
            .iter()
            .any(|rule| rule.det_error() == error);
        let is_repeat =
            confirmed.is_some() || (is_about_size && context.telnet().size.is_disputed());
        let name = match about {
            Some(op) => op.to_string(),
            None => format!("subcommand {command}"),
        };
        let cause = match (confirmed, latest) {
            (Some(packet), _) => format!("{name} in packet {packet}"),
            (None, Some(packet)) => format!("{name}, last sent in packet {packet}"),
            (None, None) if is_about_size => "the size".into(),
            (None, None) => format!("{name}, which was not seen"),
        };
        let meaning = error.map_or("an undefined error", ErrorCode::meaning);
        let message = format!("the {from} reports \"{meaning}\" about {cause}");
        let finding = Finding {
            from: Some(from.peer()),
            det_error: error,
            cause_packet: confirmed.or(latest),
            is_repeat,
            ..Finding::new(context.head, Rule::PeerError, message)
        };
        context.reporter().add(finding);
    }

    /// Errors come in the order of their causes, so the oldest fault of that kind is the one.
    /// Returns its packet.
    fn take_fault(&mut self, from: Side, code: u8, error: ErrorCode) -> Option<PacketId> {
        let is_meant =
            |fault: &PastFault| fault.from == from && fault.code == code && fault.error == error;
        let index = self.faults.iter().position(is_meant)?;
        Some(self.faults.remove(index).packet)
    }
}
