//! Scripted peers on loopback, and commands that listen.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::os::fd::AsFd;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStderr, Command, Output, Stdio};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::harness::Ended;
use crate::wire::{Server, Talk, Who};

pub const PATIENCE: Duration = Duration::from_secs(20);

/// Sends each of its turns once the other side's have come. Returns all that came.
pub fn act(mut stream: TcpStream, talk: &Talk, me: Who, pauses: bool) -> Vec<u8> {
    stream
        .set_read_timeout(Some(PATIENCE))
        .and_then(|()| stream.set_nodelay(true))
        .unwrap();
    let mut heard = Vec::new();
    for turn in &talk.turns {
        if turn.who == me {
            thread::sleep(Duration::from_millis(if pauses {
                turn.pause_ms
            } else {
                0
            }));
            let _ = stream.write_all(&turn.bytes);
        } else if !(&stream)
            .take(turn.bytes.len() as u64)
            .read_to_end(&mut heard)
            .is_ok_and(|length| length == turn.bytes.len())
        {
            return heard;
        }
    }
    let _ = stream
        .shutdown(std::net::Shutdown::Write)
        .and_then(|()| stream.read_to_end(&mut heard));
    heard
}

pub fn connect(port: u16) -> TcpStream {
    TcpStream::connect(("127.0.0.1", port)).unwrap()
}

/// Hands its first client to `serve`, and gives its port.
pub fn server_with<T: Send + 'static>(
    serve: impl FnOnce(TcpStream) -> T + Send + 'static,
) -> (u16, JoinHandle<T>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    // This bounds `accept` too, so that a client that never comes fails the test.
    socket2::SockRef::from(&listener)
        .set_read_timeout(Some(PATIENCE))
        .unwrap();
    (
        listener.local_addr().unwrap().port(),
        thread::spawn(move || serve(listener.accept().unwrap().0)),
    )
}

/// Acts the talks to its clients in turn, and the last to all further ones. Gives its port.
pub fn server_in_turn(talks: Vec<Talk>) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || {
        for (index, stream) in listener.incoming().enumerate() {
            let talk = talks[index.min(talks.len() - 1)].clone();
            thread::spawn(move || act(stream.unwrap(), &talk, Server, false));
        }
    });
    port
}

pub fn server(talk: Talk) -> (u16, JoinHandle<Vec<u8>>) {
    server_with(move |stream| act(stream, &talk, Server, false))
}

/// A port that refuses connections for as long as the socket is kept.
pub fn closed_port() -> (u16, socket2::Socket) {
    let socket = socket2::Socket::new(socket2::Domain::IPV4, socket2::Type::STREAM, None).unwrap();
    socket
        .bind(&std::net::SocketAddr::from(([127, 0, 0, 1], 0)).into())
        .unwrap();
    (
        socket.local_addr().unwrap().as_socket().unwrap().port(),
        socket,
    )
}

pub fn reset(stream: TcpStream) {
    socket2::SockRef::from(&stream)
        .set_linger(Some(Duration::ZERO))
        .unwrap();
}

/// From the line that says where a process listens.
pub fn announced_port(line: &str) -> u16 {
    line.trim().rsplit(':').next().unwrap().parse().unwrap()
}

/// A process that has said that it is listening. It is killed if the test fails.
pub struct Listening {
    child: Child,
    errors: BufReader<ChildStderr>,
    pub announcement: String,
}

impl Listening {
    pub fn start(command: &mut Command) -> Listening {
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut errors = BufReader::new(child.stderr.take().unwrap());
        let announcement = errors
            .by_ref()
            .lines()
            .map_while(Result::ok)
            .find(|line| line.contains("listening"))
            .expect("it never listened");
        Listening {
            child,
            errors,
            announcement,
        }
    }

    pub fn port(&self) -> u16 {
        announced_port(&self.announcement)
    }

    /// Reads the output up to a line with `text`.
    pub fn await_output(&mut self, text: &str) {
        let mut lines = BufReader::with_capacity(1, self.child.stdout.as_mut().unwrap()).lines();
        assert!(
            lines.any(|line| line.unwrap().contains(text)),
            "the output ended without {text:?}"
        );
    }

    /// Reads standard error up to a line with `text`.
    pub fn await_message(&mut self, text: &str) {
        let mut lines = self.errors.by_ref().lines();
        assert!(
            lines.any(|line| line.unwrap().contains(text)),
            "it ended without {text:?}"
        );
    }

    /// Keeps a process that logs each client from filling its pipe.
    pub fn discard_messages(&self) {
        let pipe = self.errors.get_ref().as_fd().try_clone_to_owned().unwrap();
        thread::spawn(|| std::io::copy(&mut std::fs::File::from(pipe), &mut std::io::sink()));
    }

    pub fn close_output(&mut self) {
        self.child.stdout = None;
    }

    pub fn signal(self, signal: i32) -> Listening {
        // SAFETY: it only signals our own child.
        unsafe { libc::kill(self.child.id() as i32, signal) };
        self
    }

    /// It must still have been running.
    #[track_caller]
    pub fn kill(mut self) {
        self.child.kill().unwrap();
        assert_eq!(self.child.wait().unwrap().signal(), Some(libc::SIGKILL));
    }

    #[track_caller]
    pub fn wait(mut self) -> Ended {
        let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
        if let Some(mut output) = self.child.stdout.take() {
            output.read_to_end(&mut stdout).unwrap();
        }
        self.errors.read_to_end(&mut stderr).unwrap();
        let status = self.child.wait().unwrap();
        Ended::from(Output {
            status,
            stdout,
            stderr,
        })
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
