//! An error in words.

use std::io;

use crate::capture::io_message;

pub fn message_with_causes(error: &anyhow::Error) -> String {
    let mut messages = Vec::new();
    for cause in error.chain() {
        match cause.downcast_ref::<io::Error>() {
            Some(io_error) => messages.push(io_message(io_error)),
            None => messages.push(cause.to_string()),
        }
    }
    messages.join(": ")
}
