//! RFC 2217.

use serde::{Deserialize, Serialize};

use super::{Layout, bit_names, bytes, named_bits, text};
use crate::base::codes::codes;

/// The server answers each command with its code plus this.
const REPLY: u8 = 100;
const LINE_STATES: &[&str] = &[
    "data-ready",
    "overrun",
    "parity-error",
    "framing-error",
    "break",
    "holding-empty",
    "shift-empty",
    "timeout",
];
const MODEM_STATES: &[&str] = &[
    "delta-cts",
    "delta-dsr",
    "ring-ended",
    "delta-cd",
    "cts",
    "dsr",
    "ring",
    "cd",
];

codes! { Parity { 0 "request", 1 "none", 2 "odd", 3 "even", 4 "mark", 5 "space" } }
codes! { StopBits { 0 "request", 1 "1", 2 "2", 3 "1.5" } }
codes! { Buffers { 1 "receive", 2 "transmit", 3 "both" } }
codes! {
    Control {
        0 "request-flow", 1 "no-flow", 2 "xon-xoff", 3 "hardware-flow", 4 "request-break", 5 "break-on", 6 "break-off",
        7 "request-dtr", 8 "dtr-on", 9 "dtr-off", 10 "request-rts", 11 "rts-on", 12 "rts-off", 13 "request-inbound-flow",
        14 "no-inbound-flow", 15 "inbound-xon-xoff", 16 "inbound-hardware-flow", 17 "dcd-flow", 18 "dtr-flow", 19 "dsr-flow",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComPort {
    #[serde(flatten)]
    setting: Setting,
    #[serde(default)]
    reply: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "SCREAMING-KEBAB-CASE")]
enum Setting {
    Signature { text: String },
    SetBaudrate { baud: u32 },
    SetDatasize { bits: u8 },
    SetParity { parity: Parity },
    SetStopsize { stop_bits: StopBits },
    SetControl { control: Control },
    NotifyLinestate { state: Vec<String> },
    NotifyModemstate { state: Vec<String> },
    FlowcontrolSuspend,
    FlowcontrolResume,
    SetLinestateMask { mask: Vec<String> },
    SetModemstateMask { mask: Vec<String> },
    PurgeData { buffers: Buffers },
}

impl Layout for ComPort {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&code, value) = body.split_first()?;
        let reply = code >= REPLY;
        let setting = match (if reply { code - REPLY } else { code }, value) {
            (0, _) => Setting::Signature { text: text(value) },
            (1, _) => Setting::SetBaudrate {
                baud: u32::from_be_bytes(value.try_into().ok()?),
            },
            (2, &[bits]) => Setting::SetDatasize { bits },
            (3, &[code]) => Setting::SetParity {
                parity: Parity(code),
            },
            (4, &[code]) => Setting::SetStopsize {
                stop_bits: StopBits(code),
            },
            (5, &[code]) => Setting::SetControl {
                control: Control(code),
            },
            (6, &[bits]) => Setting::NotifyLinestate {
                state: bit_names(bits, LINE_STATES),
            },
            (7, &[bits]) => Setting::NotifyModemstate {
                state: bit_names(bits, MODEM_STATES),
            },
            (8, []) => Setting::FlowcontrolSuspend,
            (9, []) => Setting::FlowcontrolResume,
            (10, &[bits]) => Setting::SetLinestateMask {
                mask: bit_names(bits, LINE_STATES),
            },
            (11, &[bits]) => Setting::SetModemstateMask {
                mask: bit_names(bits, MODEM_STATES),
            },
            (12, &[code]) => Setting::PurgeData {
                buffers: Buffers(code),
            },
            _ => return None,
        };
        Some(ComPort { setting, reply })
    }

    fn encode(&self) -> Vec<u8> {
        let (code, value) = match &self.setting {
            Setting::Signature { text } => (0, bytes(text)),
            Setting::SetBaudrate { baud } => (1, baud.to_be_bytes().into()),
            Setting::SetDatasize { bits } => (2, vec![*bits]),
            Setting::SetParity { parity } => (3, vec![parity.0]),
            Setting::SetStopsize { stop_bits } => (4, vec![stop_bits.0]),
            Setting::SetControl { control } => (5, vec![control.0]),
            Setting::NotifyLinestate { state } => (6, vec![named_bits(state, LINE_STATES)]),
            Setting::NotifyModemstate { state } => (7, vec![named_bits(state, MODEM_STATES)]),
            Setting::FlowcontrolSuspend => (8, vec![]),
            Setting::FlowcontrolResume => (9, vec![]),
            Setting::SetLinestateMask { mask } => (10, vec![named_bits(mask, LINE_STATES)]),
            Setting::SetModemstateMask { mask } => (11, vec![named_bits(mask, MODEM_STATES)]),
            Setting::PurgeData { buffers } => (12, vec![buffers.0]),
        };
        [vec![code + REPLY * u8::from(self.reply)], value].concat()
    }
}
