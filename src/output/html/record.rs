//! A record of the page is a line: a letter for its kind, the session's number, a space, and JSON.

use serde_json::Value;

use crate::base::put::Put;

/// In place of a session's number, in the records that belong to the whole page.
pub const NO_SESSION: u64 = 0;

/// Each is its letter.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum RecordKind {
    Page = b'P',
    Sources = b'O',
    Map = b'M',
    Style = b'Y',
    Event = b'E',
    Finding = b'N',
    Frame = b'F',
    Step = b'T',
    Visit = b'V',
    Login = b'L',
    Summary = b'S',
}

/// With `<` escaped, nothing in a record can end the element that holds it.
pub fn put_record(out: &mut Vec<u8>, kind: RecordKind, session: u64, record: &Value) {
    out.push(kind as u8);
    out.put_number(session);
    out.push(b' ');
    out.put(&record.to_string().replace('<', "\\u003c"));
    out.push(b'\n');
}
