//! Finds the packet rate that the tap holds on loopback. Needs root: `cargo bench --bench tap`.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Long enough that the kernel's buffer cannot hide a tap that is too slow.
const SENDING: Duration = Duration::from_secs(10);

fn main() -> io::Result<()> {
    for writes_per_second in [50_000.0, 100_000.0, f64::INFINITY] {
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let (address, duration) = (listener.local_addr()?, (SENDING.as_secs() + 1).to_string());
        let mut tap = Command::new(env!("CARGO_BIN_EXE_detscope"))
            .args([
                "decode",
                "--json",
                "-i",
                "lo",
                "--port",
                &address.port().to_string(),
                "--duration",
                &duration,
            ])
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()?;
        let mut messages = BufReader::new(tap.stderr.take().expect("piped above")).lines();
        let first = messages.next().transpose()?.unwrap_or_default();
        if !first.contains("listening") {
            println!("{first}");
            return tap.wait().map(drop);
        }
        let (mut sender, (mut receiver, _)) = (TcpStream::connect(address)?, listener.accept()?);
        std::thread::spawn(move || io::copy(&mut receiver, &mut io::sink()));
        sender.set_nodelay(true)?;
        let (started, mut writes) = (Instant::now(), 0.0);
        while started.elapsed() < SENDING {
            if writes > started.elapsed().as_secs_f64() * writes_per_second {
                std::thread::sleep(Duration::from_micros(200));
            } else {
                sender.write_all(b"a line of output from the server\r\n")?;
                writes += 1.0;
            }
        }
        println!(
            "{writes} writes in {SENDING:?}: {}",
            messages.last().transpose()?.unwrap_or_default()
        );
        tap.wait()?;
    }
    Ok(())
}
