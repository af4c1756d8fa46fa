//! Secrets in bytes that no terminal reads: subnegotiations, and what cannot be decoded.

use std::ops::Range;

use super::cut_record::CutRecord;
use super::found::Found;
use super::known::Confidence;
use super::store::SecretStore;
use super::subnegotiations;
use crate::base::{SecretKind, Side};
use crate::event::{Event, Place};
use crate::net::preamble;
use crate::wire::telnet::{OpaqueContent, TelnetOption, TokenKind};

/// Up to this length, a piece of a command holds no more than IAC SE and a subcommand's parameters.
const HARMLESS_BYTES: usize = 4;
/// IAC SE.
const ENDING_BYTES: usize = 2;

pub struct WireSecrets {
    cut_record: CutRecord,
}

impl WireSecrets {
    pub fn new(is_from_start: bool) -> WireSecrets {
        WireSecrets {
            cut_record: CutRecord::new(is_from_start),
        }
    }

    /// From then on, it need not see the events of records.
    pub fn is_past_start(&self) -> bool {
        self.cut_record == CutRecord::Over
    }

    #[inline]
    pub fn follow(&mut self, event: &Event<'_>, store: &mut SecretStore, found: &mut Found) {
        let place = |bytes| Place {
            event: event.head.index,
            bytes,
        };
        let body = event.token.body;
        let is_new = self.cut_record != CutRecord::Open;
        if self.cut_record.follow(event) {
            store.count(SecretKind::Unreadable, is_new.into());
            found.places.push(place(0..body.len()));
        }
        if let Some((kind, bytes)) = secret_in(event) {
            if kind == SecretKind::Credential {
                store.login_log().note_password();
            }
            store.count(kind, 1);
            found.places.push(place(bytes));
        }
        let TokenKind::Subnegotiation(option, _) = event.token.kind else {
            return;
        };
        let credentials = subnegotiations::credentials_in(option, body);
        let is_from_client = event.head.from == Side::Client;
        let log = store.login_log();
        if option == TelnetOption::AUTHENTICATION {
            log.take_authentication(event.head, body);
        } else if is_from_client {
            let text = |bytes: &Range<usize>| String::from_utf8_lossy(&body[bytes.clone()]);
            let user = credentials.user.as_ref().map(text);
            let password = credentials.password.as_ref().map(text);
            log.take_credentials(
                event.head,
                option,
                user.as_deref(),
                password.as_deref(),
                credentials.has_proof,
            );
        }
        for bytes in credentials.secrets {
            if is_from_client && credentials.password.is_some() {
                store.login_log().note_password();
                found.add_password(&body[bytes.clone()], Confidence::Sure);
            }
            store.count(SecretKind::Credential, 1);
            found.places.push(place(bytes));
        }
    }
}

fn secret_in(event: &Event<'_>) -> Option<(SecretKind, Range<usize>)> {
    let body = event.token.body;
    match event.token.kind {
        _ if event.head.from != Side::Client => None,
        TokenKind::Opaque(OpaqueContent::Preamble) => {
            Some((SecretKind::Credential, preamble::password(body)?))
        }
        // The rest of a subcommand that a gap cut into may hold anything.
        TokenKind::Opaque(OpaqueContent::Unfinished) if body.len() > HARMLESS_BYTES => {
            Some((SecretKind::Unreadable, 0..body.len() - ENDING_BYTES))
        }
        TokenKind::Opaque(
            OpaqueContent::Compressed
            | OpaqueContent::Encrypted
            | OpaqueContent::Unordered
            | OpaqueContent::Binary,
        ) => Some((SecretKind::Unreadable, 0..body.len())),
        _ => None,
    }
}
