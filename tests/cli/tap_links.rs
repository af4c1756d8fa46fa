//! The tap on a link of its own: a pair of virtual interfaces in a network namespace.

use std::ffi::CString;
use std::os::fd::AsRawFd;
use std::process::Command;

use socket2::{Domain, Socket, Type};

use crate::harness::*;
use crate::peers::Listening;
use crate::wire::*;

/// Moves this thread, and the commands that it runs, into a new namespace that ends with them.
fn make_link() {
    // SAFETY: it has no arguments in memory.
    assert_eq!(unsafe { libc::unshare(libc::CLONE_NEWNET) }, 0);
    ip("link add near type veth peer name far");
    ip("link set near up");
    ip("link set far up");
}

fn ip(words: &str) {
    run(Command::new("ip").args(words.split(' '))).exits(0);
}

fn send(interface: &str, frame: &[u8]) {
    let socket = Socket::new(Domain::PACKET, Type::RAW, None).unwrap();
    let name = CString::new(interface).unwrap();
    // SAFETY: all zeros is a valid `sockaddr_ll`, and each pointer comes with its true size.
    let sent = unsafe {
        let mut address: libc::sockaddr_ll = std::mem::zeroed();
        address.sll_family = libc::AF_PACKET as u16;
        address.sll_ifindex = libc::if_nametoindex(name.as_ptr()) as i32;
        let length = size_of_val(&address) as u32;
        libc::sendto(
            socket.as_raw_fd(),
            frame.as_ptr().cast(),
            frame.len(),
            0,
            (&raw const address).cast(),
            length,
        )
    };
    assert_eq!(sent, frame.len() as isize);
}

/// The client is at the near end, where the tap is.
fn play(segments: &[Segment], server: &str, tags: &[u16]) {
    for segment in segments {
        let mut frame = ethernet(&segment.packet(ends("192.0.2.10:40001", server)));
        let tag_bytes = tags
            .iter()
            .flat_map(|kind| [kind.to_be_bytes(), [0, 7]].concat());
        frame.splice(12..12, tag_bytes);
        send(if segment.who == Client { "near" } else { "far" }, &frame);
    }
}

fn tap(recording: &Input) -> Listening {
    let words = "decode -i near --port 23 --host 192.0.2.16/29 --duration 30 -w";
    Listening::start(detscope(words).arg(recording.path("input")))
}

#[test]
#[ignore = "needs root and iproute2"]
fn both_directions_pass_the_filter_under_any_vlan_tags() {
    make_link();
    let talk = samples::library();
    for tags in [
        &[][..],
        &[0x8100],
        &[0x88a8, 0x8100],
        &[0x8100, 0x8100],
        &[0x9100, 0x8100],
    ] {
        let recording = Input::new("");
        let mut tap = tap(&recording);
        play(&talk.plain_segments(), "192.0.2.20:24", tags);
        play(&talk.plain_segments(), "192.0.2.24:23", tags);
        play(&talk.plain_segments(), "192.0.2.20:23", tags);
        tap.await_output("Signed off.");
        let packets = talk.plain_segments().len();
        tap.signal(libc::SIGTERM)
            .wait()
            .exits(0)
            .says(&format!(" {packets} packets seen"));
        recording.assert_streams("", &talk);
    }
}

#[test]
#[ignore = "needs root and iproute2"]
fn the_tap_outlasts_a_link_that_goes_down_but_not_one_that_is_removed() {
    make_link();
    let recording = Input::new("");
    let mut tap = tap(&recording);
    ip("link set near down");
    ip("link set near up");
    // A link drops what is sent just after it has come up.
    while !run(Command::new("ip").args(["link", "show", "far"]))
        .exits(0)
        .out
        .contains("state UP")
    {}
    play(&samples::library().plain_segments(), "192.0.2.20:23", &[]);
    tap.await_output("Signed off.");
    ip("link delete near");
    tap.wait().exits(2).says("has been removed");
}
