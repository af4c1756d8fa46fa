//! A small RFC 1043 application to try `detscope connect` with: sign on, order a part, confirm.
//!
//!     cargo run --example parts_desk [ADDRESS]

mod desk;
mod terminal;
mod wire;

use std::net::TcpListener;
use std::{env, io, thread};

fn main() -> io::Result<()> {
    let address = env::args().nth(1).unwrap_or("127.0.0.1:2323".into());
    let listener = TcpListener::bind(address)?;
    eprintln!("listening on {}", listener.local_addr()?);
    for stream in listener.incoming() {
        let stream = stream?;
        thread::spawn(move || match desk::serve(stream) {
            Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => eprintln!("{error}"),
            _ => {}
        });
    }
    Ok(())
}
