//! COM-PORT (RFC 2217).

use serde::{Deserialize, Serialize};

use super::layout::{BitNames, Layout, decode_text, encode_text};
use crate::base::codes::codes;

const SIGNATURE: u8 = 0;
const SET_BAUDRATE: u8 = 1;
const SET_DATASIZE: u8 = 2;
const SET_PARITY: u8 = 3;
const SET_STOPSIZE: u8 = 4;
const SET_CONTROL: u8 = 5;
const NOTIFY_LINESTATE: u8 = 6;
const NOTIFY_MODEMSTATE: u8 = 7;
const FLOWCONTROL_SUSPEND: u8 = 8;
const FLOWCONTROL_RESUME: u8 = 9;
const SET_LINESTATE_MASK: u8 = 10;
const SET_MODEMSTATE_MASK: u8 = 11;
const PURGE_DATA: u8 = 12;
/// The server answers each command with its code plus this.
const REPLY_OFFSET: u8 = 100;

const LINE_STATES: BitNames = BitNames(&[
    "data-ready",
    "overrun",
    "parity-error",
    "framing-error",
    "break",
    "holding-empty",
    "shift-empty",
    "timeout",
]);
const MODEM_STATES: BitNames = BitNames(&[
    "delta-cts",
    "delta-dsr",
    "ring-ended",
    "delta-cd",
    "cts",
    "dsr",
    "ring",
    "cd",
]);

codes! { Parity { 0 "request", 1 "none", 2 "odd", 3 "even", 4 "mark", 5 "space" } }
codes! { StopBits { 0 "request", 1 "1", 2 "2", 3 "1.5" } }
codes! { Buffers { 1 "receive", 2 "transmit", 3 "both" } }
codes! {
    Control {
        0 "request-flow", 1 "no-flow", 2 "xon-xoff", 3 "hardware-flow", 4 "request-break",
        5 "break-on", 6 "break-off", 7 "request-dtr", 8 "dtr-on", 9 "dtr-off", 10 "request-rts",
        11 "rts-on", 12 "rts-off", 13 "request-inbound-flow", 14 "no-inbound-flow",
        15 "inbound-xon-xoff", 16 "inbound-hardware-flow", 17 "dcd-flow", 18 "dtr-flow",
        19 "dsr-flow",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComPort {
    #[serde(flatten)]
    setting: PortSetting,
    #[serde(default)]
    reply: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "SCREAMING-KEBAB-CASE")]
enum PortSetting {
    Signature {
        text: String,
    },
    SetBaudrate {
        baud: u32,
    },
    SetDatasize {
        bits: u8,
    },
    SetParity {
        parity: Parity,
    },
    SetStopsize {
        stop_bits: StopBits,
    },
    SetControl {
        control: Control,
    },
    // Without a state, each of these two asks for it.
    NotifyLinestate {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        state: Option<Vec<String>>,
    },
    NotifyModemstate {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        state: Option<Vec<String>>,
    },
    FlowcontrolSuspend,
    FlowcontrolResume,
    SetLinestateMask {
        mask: Vec<String>,
    },
    SetModemstateMask {
        mask: Vec<String>,
    },
    PurgeData {
        buffers: Buffers,
    },
}

impl Layout for ComPort {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&code, value) = body.split_first()?;
        let reply = code >= REPLY_OFFSET;
        let command = if reply { code - REPLY_OFFSET } else { code };
        let setting = match (command, value) {
            (SIGNATURE, _) => PortSetting::Signature {
                text: decode_text(value),
            },
            (SET_BAUDRATE, _) => PortSetting::SetBaudrate {
                baud: u32::from_be_bytes(value.try_into().ok()?),
            },
            (SET_DATASIZE, &[bits]) => PortSetting::SetDatasize { bits },
            (SET_PARITY, &[code]) => PortSetting::SetParity {
                parity: Parity(code),
            },
            (SET_STOPSIZE, &[code]) => PortSetting::SetStopsize {
                stop_bits: StopBits(code),
            },
            (SET_CONTROL, &[code]) => PortSetting::SetControl {
                control: Control(code),
            },
            (NOTIFY_LINESTATE, [] | [_]) => PortSetting::NotifyLinestate {
                state: value.first().map(|&bits| LINE_STATES.decode(bits)),
            },
            (NOTIFY_MODEMSTATE, [] | [_]) => PortSetting::NotifyModemstate {
                state: value.first().map(|&bits| MODEM_STATES.decode(bits)),
            },
            (FLOWCONTROL_SUSPEND, []) => PortSetting::FlowcontrolSuspend,
            (FLOWCONTROL_RESUME, []) => PortSetting::FlowcontrolResume,
            (SET_LINESTATE_MASK, &[bits]) => PortSetting::SetLinestateMask {
                mask: LINE_STATES.decode(bits),
            },
            (SET_MODEMSTATE_MASK, &[bits]) => PortSetting::SetModemstateMask {
                mask: MODEM_STATES.decode(bits),
            },
            (PURGE_DATA, &[code]) => PortSetting::PurgeData {
                buffers: Buffers(code),
            },
            _ => return None,
        };
        Some(ComPort { setting, reply })
    }

    fn encode(&self) -> Vec<u8> {
        let (command, value) = match &self.setting {
            PortSetting::Signature { text } => (SIGNATURE, encode_text(text)),
            PortSetting::SetBaudrate { baud } => (SET_BAUDRATE, baud.to_be_bytes().into()),
            PortSetting::SetDatasize { bits } => (SET_DATASIZE, vec![*bits]),
            PortSetting::SetParity { parity } => (SET_PARITY, vec![parity.0]),
            PortSetting::SetStopsize { stop_bits } => (SET_STOPSIZE, vec![stop_bits.0]),
            PortSetting::SetControl { control } => (SET_CONTROL, vec![control.0]),
            PortSetting::NotifyLinestate { state } => {
                let bits = state.as_ref().map(|state| LINE_STATES.encode(state));
                (NOTIFY_LINESTATE, Vec::from_iter(bits))
            }
            PortSetting::NotifyModemstate { state } => {
                let bits = state.as_ref().map(|state| MODEM_STATES.encode(state));
                (NOTIFY_MODEMSTATE, Vec::from_iter(bits))
            }
            PortSetting::FlowcontrolSuspend => (FLOWCONTROL_SUSPEND, vec![]),
            PortSetting::FlowcontrolResume => (FLOWCONTROL_RESUME, vec![]),
            PortSetting::SetLinestateMask { mask } => {
                (SET_LINESTATE_MASK, vec![LINE_STATES.encode(mask)])
            }
            PortSetting::SetModemstateMask { mask } => {
                (SET_MODEMSTATE_MASK, vec![MODEM_STATES.encode(mask)])
            }
            PortSetting::PurgeData { buffers } => (PURGE_DATA, vec![buffers.0]),
        };
        let offset = if self.reply { REPLY_OFFSET } else { 0 };
        let mut body = vec![command + offset];
        body.extend(value);
        body
    }
}
