//! AUTHENTICATION (RFC 2941), ENCRYPT (RFC 2946) and START-TLS.

use serde::{Deserialize, Serialize};

use super::layout::{BitNames, Layout, decode_text, encode_text};
use super::ntlm::NtlmAccount;
use crate::base::codes::codes;
use crate::base::hex::Hex;

// The commands of AUTHENTICATION.
const IS: u8 = 0;
const SEND: u8 = 1;
const REPLY: u8 = 2;
const NAME: u8 = 3;

/// The one command of START-TLS.
const FOLLOWS: u8 = 1;

const MODIFIERS: BitNames = BitNames(&[
    "server-to-client",
    "mutual",
    "encrypt-using-telopt",
    "forward-credentials",
    "encrypt-after-exchange",
]);

codes! {
    Mechanism {
        0 "NULL", 1 "KERBEROS-V4" as KERBEROS_V4, 2 "KERBEROS-V5" as KERBEROS_V5, 3 "SPX", 4 "MINK",
        5 "SRP" as SRP, 6 "RSA", 7 "SSL" as SSL,
        10 "LOKI", 11 "SSA", 12 "KEA-SJ", 13 "KEA-SJ-INTEG", 14 "DSS", 15 "NTLM" as NTLM,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Method {
    mechanism: Mechanism,
    #[serde(default)]
    modifiers: Vec<String>,
}

impl Method {
    fn from_pair(&[mechanism, modifiers]: &[u8; 2]) -> Method {
        Method {
            mechanism: Mechanism(mechanism),
            modifiers: MODIFIERS.decode(modifiers),
        }
    }

    fn encode(&self) -> [u8; 2] {
        [self.mechanism.0, MODIFIERS.encode(&self.modifiers)]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SecurityExchange {
    #[serde(flatten)]
    method: Method,
    #[serde(default, skip_serializing_if = "Hex::is_empty")]
    data: Hex,
}

impl SecurityExchange {
    /// Of a reply.
    pub fn accepts_tls(&self) -> bool {
        const ACCEPT: u8 = 2;
        self.method.mechanism == Mechanism::SSL && self.data.0.first() == Some(&ACCEPT)
    }

    pub fn mechanism(&self) -> String {
        self.method.mechanism.to_string()
    }

    /// The codes of a reply that accepts and of one that rejects (RFC 1411, RFC 2942, RFC 2944 and
    /// MS-TNAP).
    fn verdict_codes(&self) -> Option<(u8, u8)> {
        match self.method.mechanism {
            Mechanism::KERBEROS_V4 | Mechanism::KERBEROS_V5 | Mechanism::SRP => Some((2, 1)),
            Mechanism::NTLM => Some((3, 4)),
            _ => None,
        }
    }

    /// Of a reply.
    pub fn is_acceptance(&self) -> bool {
        self.verdict_codes()
            .is_some_and(|(accept, _)| self.data.0.first() == Some(&accept))
    }

    /// Of a reply.
    pub fn is_rejection(&self) -> bool {
        self.verdict_codes()
            .is_some_and(|(_, reject)| self.data.0.first() == Some(&reject))
    }

    /// Of the client's last message.
    pub fn ntlm_account(&self) -> Option<NtlmAccount> {
        /// MS-TNAP puts a command, a length and a type before the message.
        const HEAD_BYTES: usize = 9;
        let message = self.data.0.get(HEAD_BYTES..)?;
        NtlmAccount::in_message(message).filter(|_| self.method.mechanism == Mechanism::NTLM)
    }

    pub fn encrypts_afterwards(&self) -> bool {
        const ENCRYPT_MASK: u8 = 20;
        const ENCRYPT_AFTER_EXCHANGE: u8 = 16;
        let [_, modifiers] = self.method.encode();
        modifiers & ENCRYPT_MASK == ENCRYPT_AFTER_EXCHANGE
    }

    fn parse(bytes: &[u8]) -> Option<SecurityExchange> {
        let (pair, data) = bytes.split_first_chunk()?;
        Some(SecurityExchange {
            method: Method::from_pair(pair),
            data: Hex(data.into()),
        })
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.extend(self.method.encode());
        out.extend(&self.data.0);
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum Authentication {
    Is(SecurityExchange),
    Send { methods: Vec<Method> },
    Reply(SecurityExchange),
    Name { name: String },
}

impl Layout for Authentication {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&command, rest) = body.split_first()?;
        match command {
            IS => SecurityExchange::parse(rest).map(Authentication::Is),
            SEND => {
                let (pairs, []) = rest.as_chunks() else {
                    return None;
                };
                let methods = pairs.iter().map(Method::from_pair).collect();
                Some(Authentication::Send { methods })
            }
            REPLY => SecurityExchange::parse(rest).map(Authentication::Reply),
            NAME => Some(Authentication::Name {
                name: decode_text(rest),
            }),
            _ => None,
        }
    }

    fn encode(&self) -> Vec<u8> {
        let mut body = Vec::new();
        match self {
            Authentication::Is(exchange) => {
                body.push(IS);
                exchange.write(&mut body);
            }
            Authentication::Send { methods } => {
                body.push(SEND);
                body.extend(methods.iter().flat_map(Method::encode));
            }
            Authentication::Reply(exchange) => {
                body.push(REPLY);
                exchange.write(&mut body);
            }
            Authentication::Name { name } => {
                body.push(NAME);
                body.extend(encode_text(name));
            }
        }
        body
    }
}

codes! {
    EncryptCommand {
        0 "IS" as IS, 1 "SUPPORT" as SUPPORT, 2 "REPLY" as REPLY, 3 "START" as START, 4 "END",
        5 "REQUEST-START", 6 "REQUEST-END", 7 "ENC-KEYID", 8 "DEC-KEYID",
    }
}
codes! {
    Cipher {
        0 "NULL", 1 "DES-CFB64", 2 "DES-OFB64", 3 "DES3-CFB64", 4 "DES3-OFB64", 8 "CAST5-40-CFB64",
        9 "CAST5-40-OFB64", 10 "CAST128-CFB64", 11 "CAST128-OFB64", 12 "AES-CCM",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Encrypt {
    pub command: EncryptCommand,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    ciphers: Vec<Cipher>,
    #[serde(default, skip_serializing_if = "Hex::is_empty")]
    data: Hex,
}

impl Layout for Encrypt {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&command, rest) = body.split_first()?;
        let command = EncryptCommand(command);
        let cipher_count = match command {
            EncryptCommand::IS | EncryptCommand::REPLY => 1,
            EncryptCommand::SUPPORT => rest.len(),
            _ => 0,
        };
        let (ciphers, data) = rest.split_at_checked(cipher_count)?;
        Some(Encrypt {
            command,
            ciphers: ciphers.iter().copied().map(Cipher).collect(),
            data: Hex(data.into()),
        })
    }

    fn encode(&self) -> Vec<u8> {
        let mut body = vec![self.command.0];
        body.extend(self.ciphers.iter().map(|cipher| cipher.0));
        body.extend(&self.data.0);
        body
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum StartTls {
    Follows,
}

impl Layout for StartTls {
    fn parse(body: &[u8]) -> Option<Self> {
        (body == [FOLLOWS]).then_some(StartTls::Follows)
    }

    fn encode(&self) -> Vec<u8> {
        vec![FOLLOWS]
    }
}
