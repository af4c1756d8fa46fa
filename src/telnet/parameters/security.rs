//! AUTHENTICATION (RFC 2941), ENCRYPT (RFC 2946) and START-TLS.

use serde::{Deserialize, Serialize};

use super::{Layout, bit_names, bytes, named_bits, text};
use crate::base::codes::codes;
use crate::base::hex::Hex;

const MODIFIERS: &[&str] = &[
    "server-to-client",
    "mutual",
    "encrypt-using-telopt",
    "forward-credentials",
    "encrypt-after-exchange",
];

codes! {
    Mechanism {
        0 "NULL", 1 "KERBEROS-V4", 2 "KERBEROS-V5", 3 "SPX", 4 "MINK", 5 "SRP", 6 "RSA", 7 "SSL", 10 "LOKI", 11 "SSA",
        12 "KEA-SJ", 13 "KEA-SJ-INTEG", 14 "DSS", 15 "NTLM",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Method {
    mechanism: Mechanism,
    #[serde(default)]
    modifiers: Vec<String>,
}

impl Method {
    fn new(&[mechanism, modifiers]: &[u8; 2]) -> Method {
        Method {
            mechanism: Mechanism(mechanism),
            modifiers: bit_names(modifiers, MODIFIERS),
        }
    }

    fn encode(&self) -> [u8; 2] {
        [self.mechanism.0, named_bits(&self.modifiers, MODIFIERS)]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exchange {
    #[serde(flatten)]
    method: Method,
    #[serde(default, skip_serializing_if = "Hex::is_empty")]
    data: Hex,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum Authentication {
    Is(Exchange),
    Send { methods: Vec<Method> },
    Reply(Exchange),
    Name { name: String },
}

impl Layout for Authentication {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&command, rest) = body.split_first()?;
        let exchange = || {
            rest.split_first_chunk().map(|(method, data)| Exchange {
                method: Method::new(method),
                data: Hex(data.into()),
            })
        };
        match (command, rest.as_chunks()) {
            (0, _) => exchange().map(Authentication::Is),
            (1, (pairs, [])) => Some(Authentication::Send {
                methods: pairs.iter().map(Method::new).collect(),
            }),
            (2, _) => exchange().map(Authentication::Reply),
            (3, _) => Some(Authentication::Name { name: text(rest) }),
            _ => None,
        }
    }

    fn encode(&self) -> Vec<u8> {
        let exchange = |command: u8, exchange: &Exchange| {
            [&[command][..], &exchange.method.encode(), &exchange.data.0].concat()
        };
        match self {
            Authentication::Is(own) => exchange(0, own),
            Authentication::Send { methods } => std::iter::once(1)
                .chain(methods.iter().flat_map(Method::encode))
                .collect(),
            Authentication::Reply(own) => exchange(2, own),
            Authentication::Name { name } => [vec![3], bytes(name)].concat(),
        }
    }
}

codes! {
    EncryptCommand {
        0 "IS" as IS, 1 "SUPPORT" as SUPPORT, 2 "REPLY" as REPLY, 3 "START" as START, 4 "END", 5 "REQUEST-START",
        6 "REQUEST-END", 7 "ENC-KEYID", 8 "DEC-KEYID",
    }
}
codes! {
    Cipher {
        0 "NULL", 1 "DES-CFB64", 2 "DES-OFB64", 3 "DES3-CFB64", 4 "DES3-OFB64", 8 "CAST5-40-CFB64", 9 "CAST5-40-OFB64",
        10 "CAST128-CFB64", 11 "CAST128-OFB64", 12 "AES-CCM",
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
        let (ciphers, data) = rest.split_at_checked(match command {
            EncryptCommand::IS | EncryptCommand::REPLY => 1,
            EncryptCommand::SUPPORT => rest.len(),
            _ => 0,
        })?;
        Some(Encrypt {
            command,
            ciphers: ciphers.iter().copied().map(Cipher).collect(),
            data: Hex(data.into()),
        })
    }

    fn encode(&self) -> Vec<u8> {
        std::iter::once(self.command.0)
            .chain(self.ciphers.iter().map(|cipher| cipher.0))
            .chain(self.data.0.clone())
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum StartTls {
    Follows,
}

impl Layout for StartTls {
    fn parse(body: &[u8]) -> Option<Self> {
        (body == [1]).then_some(StartTls::Follows)
    }

    fn encode(&self) -> Vec<u8> {
        vec![1]
    }
}
