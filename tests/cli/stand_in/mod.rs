//! `serve --any-order`: clients do what was recorded in another order, and what never was.

mod forms;
mod lines;
#[cfg(target_os = "linux")]
mod real_clients;

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::harness::*;
use crate::peers::*;

fn stand_in(input: &Input, options: &str) -> Listening {
    Listening::start(&mut input.command(&format!(
        "serve --any-order --listen 127.0.0.1:0 --once {options}"
    )))
}

struct Caller(TcpStream);

impl Caller {
    fn of(server: &Listening) -> Caller {
        let stream = connect(server.port());
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Caller(stream)
    }

    /// Sends the bytes, and returns all that comes up to this ending.
    #[track_caller]
    fn exchange(&mut self, bytes: impl AsRef<[u8]>, ending: impl AsRef<[u8]>) -> Vec<u8> {
        self.0.write_all(bytes.as_ref()).unwrap();
        let mut heard = Vec::new();
        while !heard.ends_with(ending.as_ref()) {
            let mut byte = [0];
            assert!(
                self.0.read_exact(&mut byte).is_ok(),
                "it ended with {}",
                heard.escape_ascii()
            );
            heard.extend(byte);
        }
        heard
    }

    /// All that comes until the server closes the connection.
    fn last_words(mut self, bytes: impl AsRef<[u8]>) -> Vec<u8> {
        let mut heard = Vec::new();
        self.0.write_all(bytes.as_ref()).unwrap();
        self.0.read_to_end(&mut heard).unwrap();
        heard
    }
}
