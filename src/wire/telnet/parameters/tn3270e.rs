//! TN3270E (RFC 2355).

use serde::{Deserialize, Serialize};

use super::layout::{Layout, decode_text, encode_text};
use crate::base::codes::codes;

const ASSOCIATE: u8 = 0;
const CONNECT: u8 = 1;
const DEVICE_TYPE: u8 = 2;
const FUNCTIONS: u8 = 3;
const IS: u8 = 4;
const REASON: u8 = 5;
const REJECT: u8 = 6;
const REQUEST: u8 = 7;
const SEND: u8 = 8;

codes! { Action { 4 "IS", 7 "REQUEST" } }
codes! {
    Function {
        0 "BIND-IMAGE" as BIND_IMAGE, 1 "DATA-STREAM-CTL", 2 "RESPONSES" as RESPONSES,
        3 "SCS-CTL-CODES", 4 "SYSREQ",
    }
}
codes! {
    Reason {
        0 "CONN-PARTNER", 1 "DEVICE-IN-USE", 2 "INV-ASSOCIATE", 3 "INV-NAME", 4 "INV-DEVICE-TYPE",
        5 "TYPE-NAME-ERROR", 6 "UNKNOWN-ERROR", 7 "UNSUPPORTED-REQ",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "SCREAMING-KEBAB-CASE")]
pub enum Tn3270e {
    SendDeviceType,
    DeviceType {
        action: Action,
        device_type: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        connect: Option<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        associate: Option<String>,
    },
    RejectDeviceType {
        reason: Reason,
    },
    Functions {
        action: Action,
        functions: Vec<Function>,
    },
}

impl Tn3270e {
    /// Whether it ends the negotiation, so that records follow.
    pub fn settles_functions(&self) -> bool {
        matches!(
            self,
            Tn3270e::Functions {
                action: Action(IS),
                ..
            }
        )
    }

    pub fn into_settled_functions(self) -> Option<Vec<Function>> {
        match self {
            Tn3270e::Functions {
                action: Action(IS),
                functions,
            } => Some(functions),
            _ => None,
        }
    }

    pub fn requests_functions(&self) -> bool {
        matches!(
            self,
            Tn3270e::Functions {
                action: Action(REQUEST),
                ..
            }
        )
    }

    /// Agrees to a request for functions if `own` lists them all, and else asks for those that it
    /// does.
    pub fn answer_by(&self, own: &Tn3270e) -> Option<Tn3270e> {
        let (
            Tn3270e::Functions {
                functions: asked, ..
            },
            Tn3270e::Functions { functions: own, .. },
        ) = (self, own)
        else {
            return None;
        };
        let mut functions = asked.clone();
        functions.retain(|function| own.contains(function));
        let action = Action(if functions == *asked { IS } else { REQUEST });
        Some(Tn3270e::Functions { action, functions })
    }

    /// The logical unit that the server connects the terminal to.
    pub fn granted_name(&self) -> Option<&str> {
        match self {
            Tn3270e::DeviceType {
                action: Action(IS),
                connect,
                ..
            } => connect.as_deref(),
            _ => None,
        }
    }

    pub fn into_device_type(self) -> Option<String> {
        match self {
            Tn3270e::DeviceType { device_type, .. } => Some(device_type),
            _ => None,
        }
    }
}

impl Layout for Tn3270e {
    fn parse(body: &[u8]) -> Option<Self> {
        Some(match *body {
            [SEND, DEVICE_TYPE] => Tn3270e::SendDeviceType,
            [DEVICE_TYPE, REJECT, REASON, reason] => Tn3270e::RejectDeviceType {
                reason: Reason(reason),
            },
            [DEVICE_TYPE, action @ (IS | REQUEST), ref rest @ ..] => {
                let type_length = rest
                    .iter()
                    .take_while(|&&byte| byte != CONNECT && byte != ASSOCIATE)
                    .count();
                let (device_type, resource) = rest.split_at(type_length);
                Tn3270e::DeviceType {
                    action: Action(action),
                    device_type: decode_text(device_type),
                    connect: resource.strip_prefix(&[CONNECT]).map(decode_text),
                    associate: resource.strip_prefix(&[ASSOCIATE]).map(decode_text),
                }
            }
            [FUNCTIONS, action @ (IS | REQUEST), ref list @ ..] => Tn3270e::Functions {
                action: Action(action),
                functions: list.iter().copied().map(Function).collect(),
            },
            _ => return None,
        })
    }

    fn encode(&self) -> Vec<u8> {
        match self {
            Tn3270e::SendDeviceType => vec![SEND, DEVICE_TYPE],
            Tn3270e::RejectDeviceType { reason } => vec![DEVICE_TYPE, REJECT, REASON, reason.0],
            Tn3270e::DeviceType {
                action,
                device_type,
                connect,
                associate,
            } => {
                let mut body = vec![DEVICE_TYPE, action.0];
                body.extend(encode_text(device_type));
                if let Some(name) = connect {
                    body.push(CONNECT);
                    body.extend(encode_text(name));
                }
                if let Some(name) = associate {
                    body.push(ASSOCIATE);
                    body.extend(encode_text(name));
                }
                body
            }
            Tn3270e::Functions { action, functions } => {
                let mut body = vec![FUNCTIONS, action.0];
                body.extend(functions.iter().map(|function| function.0));
                body
            }
        }
    }
}
