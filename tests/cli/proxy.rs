//! `proxy`.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener};
use std::thread;

use socket2::SockRef;

use crate::harness::*;
use crate::peers::*;
use crate::wire::*;

fn proxy(folder: &Input, port: u16, options: &str) -> Listening {
    Listening::start(
        detscope(&format!(
            "proxy --listen 0 --to {port} --duration 60 {options} -w"
        ))
        .arg(folder.path("input")),
    )
}

#[test]
fn many_clients_are_relayed_and_recorded_at_once() {
    let (recording, upstream) = (Input::new(""), TcpListener::bind("127.0.0.1:0").unwrap());
    let proxy = proxy(
        &recording,
        upstream.local_addr().unwrap().port(),
        "--type end",
    );
    let (talk, port) = (&samples::library(), proxy.port());
    thread::scope(|scope| {
        (0..12).for_each(|_| {
            _ = scope.spawn(move || {
                assert_eq!(act(connect(port), talk, Client, false), talk.stream(Server))
            })
        });
        let streams: Vec<_> = upstream.incoming().take(12).map(Result::unwrap).collect();
        streams.into_iter().for_each(|stream| {
            _ = scope
                .spawn(move || assert_eq!(act(stream, talk, Server, false), talk.stream(Client)))
        });
    });
    assert_eq!(
        proxy
            .signal(libc::SIGTERM)
            .wait()
            .exits(0)
            .out
            .lines()
            .count(),
        12
    );
    (1..=12).for_each(|session| recording.assert_streams(&format!("--session {session}"), talk));
}

#[test]
fn a_half_close_and_urgent_data_pass_through() {
    let (port, heard) = server_with(|mut stream| {
        let mut heard = String::new();
        stream
            .read_to_string(&mut heard)
            .and_then(|_| stream.write_all(b"late answer"))
            .map(|()| heard)
            .unwrap()
    });
    let recording = Input::new("");
    let proxy = proxy(&recording, port, "--once");
    let (mut client, mut answer) = (connect(proxy.port()), String::new());
    SockRef::from(&client)
        .send_out_of_band(b"ab!")
        .and_then(|_| client.write_all(b"c"))
        .and_then(|()| client.shutdown(Shutdown::Write))
        .unwrap();
    client.read_to_string(&mut answer).unwrap();
    // Without SO_OOBINLINE, the kernel takes the urgent byte out of the stream, so its absence shows that it came as urgent.
    assert_eq!((&*heard.join().unwrap(), &*answer), ("abc", "late answer"));
    proxy.wait().exits(0).says("urgent=true");
    assert_eq!(stream(&recording.rows("decode"), "client"), b"ab!c");
}

#[test]
fn a_slow_reader_of_the_output_loses_nothing() {
    let talk = Talk::default().server().say(
        (0..6_000_000u32)
            .map(|n| b'a' + (n % 23) as u8)
            .collect::<Vec<_>>(),
    );
    let (recording, (port, _)) = (Input::new(""), server(talk.clone()));
    let proxy = proxy(&recording, port, "--once --json");
    let (stream_to_proxy, own) = (connect(proxy.port()), talk.clone());
    let client = thread::spawn(move || act(stream_to_proxy, &own, Client, false));
    thread::sleep(std::time::Duration::from_millis(500));
    assert!(
        stream(&proxy.wait().exits(0).rows(), "server") == talk.stream(Server)
            && client.join().unwrap() == talk.stream(Server)
    );
}

#[test]
fn a_reset_is_passed_on_and_recorded() {
    let (recording, (port, _)) = (
        Input::new(""),
        server_with(|mut stream| stream.read_exact(&mut [0]).map(|()| reset(stream))),
    );
    let proxy = proxy(&recording, port, "--once");
    let mut client = connect(proxy.port());
    let error = client
        .write_all(b"x")
        .and_then(|()| client.read(&mut [0]))
        .unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::ConnectionReset);
    proxy.wait().exits(0);
    assert_eq!(recording.rows("sessions")[0]["reason"], "reset");
}

#[test]
fn a_server_that_refuses_is_reported() {
    let (recording, (port, _socket)) = (Input::new(""), closed_port());
    let proxy = proxy(&recording, port, "--once");
    assert_eq!(connect(proxy.port()).read(&mut [0]).unwrap(), 0);
    proxy.wait().exits(2).says("refused");
}

#[test]
fn the_recording_is_readable_after_a_kill() {
    let (recording, (port, _)) = (
        Input::new(""),
        server_with(|mut stream| {
            stream
                .write_all(b"so far")
                .and_then(|()| stream.read(&mut [0]))
        }),
    );
    let mut proxy = proxy(&recording, port, "");
    let _client = connect(proxy.port());
    proxy.await_output("so far");
    proxy.kill();
    assert_eq!(recording.screens(""), ["so far"]);
}

/// Sends back what it gets.
fn mirror() -> u16 {
    server_with(|stream| std::io::copy(&mut &stream, &mut &stream)).0
}

fn assert_relayed(client: &std::net::TcpStream, length: usize) {
    let block = vec![b'x'; length];
    let (mut writer, mut reader) = (client, client);
    client.set_read_timeout(Some(PATIENCE)).unwrap();
    thread::scope(|scope| {
        scope.spawn(|| writer.write_all(&block).unwrap());
        reader.read_exact(&mut vec![0; length]).unwrap();
    });
}

#[test]
fn the_relay_goes_on_when_the_reader_goes_away() {
    let recording = Input::new("");
    let mut proxy = proxy(&recording, mirror(), "--json");
    let client = connect(proxy.port());
    proxy.close_output();
    assert_relayed(&client, 10);
    proxy.await_message("the relay goes on: its reader has gone");
    assert_relayed(&client, 10);
    proxy.signal(libc::SIGTERM).wait().exits(0);
    assert_eq!(stream(&recording.rows("decode"), "server").len(), 20);
}

#[test]
fn neither_the_relay_nor_a_signal_waits_for_a_reader_that_has_stalled() {
    let words = format!("proxy --listen 0 --to {} --duration 60 --hex", mirror());
    let mut proxy = Listening::start(&mut detscope(&words));
    let client = connect(proxy.port());
    assert_relayed(&client, 8_000_000);
    proxy.await_message("its reader is more than 64 MiB behind");
    assert_relayed(&client, 10);
    let mut proxy = proxy.signal(libc::SIGTERM);
    proxy.await_message("has not taken the rest");
    proxy.close_output();
    proxy.wait().exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn the_relay_goes_on_when_the_disk_is_full_and_the_status_says_so() {
    let words = format!(
        "proxy --listen 0 --to {} --once --duration 60 -w /dev/full",
        mirror()
    );
    let mut proxy = Listening::start(&mut detscope(&words));
    let client = connect(proxy.port());
    proxy.await_message("the recording ends here");
    assert_relayed(&client, 10);
    drop(client);
    proxy
        .wait()
        .exits(2)
        .says("No space left")
        .says("xxxxxxxxxx");
}

#[test]
fn a_silent_or_slow_server_is_waited_for_until_the_duration_ends() {
    let (port, _) = server_with(|mut stream| {
        thread::sleep(std::time::Duration::from_millis(300));
        stream
            .write_all(b"slow")
            .and_then(|()| stream.read(&mut [0]))
    });
    let proxy = Listening::start(&mut detscope(&format!(
        "proxy --listen 0 --to {port} --duration 3"
    )));
    let mut heard = String::new();
    connect(proxy.port()).read_to_string(&mut heard).unwrap();
    assert_eq!(heard, "slow");
    proxy.wait().exits(0).says("end of capture");
}

#[test]
fn clients_wait_when_the_descriptors_run_out_and_the_soft_limit_is_raised() {
    const CLIENTS: usize = 40;
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let port = server.local_addr().unwrap().port();
    thread::spawn(move || {
        for stream in server.incoming().flatten().take(2 * CLIENTS) {
            thread::spawn(move || std::io::copy(&mut &stream, &mut &stream));
        }
    });
    for (limit, all_fit) in [("-Sn 32", true), ("-n 32", false)] {
        let line =
            format!("ulimit {limit}; exec \"$0\" proxy --listen 0 --to {port} --duration 60");
        let proxy = Listening::start(std::process::Command::new("sh").args(["-c", &line, BINARY]));
        let clients: Vec<_> = (0..CLIENTS).map(|_| connect(proxy.port())).collect();
        let mut kept_open = Vec::new();
        for client in clients {
            assert_relayed(&client, 5);
            if all_fit {
                kept_open.push(client);
            }
        }
        proxy
            .signal(libc::SIGINT)
            .wait()
            .exits(0)
            .never_says("cannot reach");
    }
}
