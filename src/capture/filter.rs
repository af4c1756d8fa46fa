//! Builds the classic BPF program with which the kernel drops what the tap does not want.
//!
//! Loads are relative to the network header, so one program serves every kind of link.

use std::net::IpAddr;

use libc::{
    BPF_ABS, BPF_B, BPF_H, BPF_IND, BPF_JA, BPF_JEQ, BPF_JMP, BPF_JSET, BPF_LD, BPF_LDX, BPF_MSH,
    BPF_RET, BPF_W,
};
use socket2::SockFilter;

use super::tap::Selection;

const TCP: u32 = 6;
/// Hop-by-hop, routing, fragment, authentication and destination options: the ports are out of the filter's reach.
const IPV6_EXTENSIONS: [u32; 5] = [0, 43, 44, 51, 60];

#[derive(Clone, Copy, PartialEq)]
enum Label {
    Ipv6,
    Ipv4Ports,
    Ipv6Ports,
    Accept,
    Reject,
}

#[derive(Default)]
struct Assembler {
    code: Vec<(u32, u8, u8, u32)>,
    jumps: Vec<(usize, Label)>,
}

impl Assembler {
    fn load(&mut self, mode: u32, base: i32, offset: i32) {
        self.code.push((mode, 0, 0, (base + offset) as u32));
    }

    fn load_header(&mut self, width: u32, offset: i32) {
        self.load(BPF_LD | BPF_ABS | width, libc::SKF_NET_OFF, offset);
    }

    /// Conditional jumps reach only 255 instructions, so each one just skips, or not, a long jump.
    fn jump_if(&mut self, test: u32, value: u32, label: Label) {
        self.code.push((BPF_JMP | test, 0, 1, value));
        self.jump(label);
    }

    fn jump(&mut self, label: Label) {
        self.jumps.push((self.code.len(), label));
        self.code.push((BPF_JMP | BPF_JA, 0, 0, 0));
    }

    fn place(&mut self, label: Label) {
        for &(at, _) in self.jumps.iter().filter(|(_, target)| *target == label) {
            self.code[at].3 = (self.code.len() - at - 1) as u32;
        }
    }

    /// Goes on at `matched` if either address, at the two offsets, is one of `hosts`.
    fn hosts(&mut self, selection: &Selection<'_>, offsets: [i32; 2], matched: Label) {
        for host in selection.hosts {
            let octets = match host {
                IpAddr::V4(address) => address.octets().to_vec(),
                IpAddr::V6(address) => address.octets().to_vec(),
            };
            let (words, _) = octets.as_chunks::<4>();
            for offset in offsets
                .into_iter()
                .filter(|_| octets.len() as i32 == offsets[1] - offsets[0])
            {
                for (n, word) in words.iter().enumerate() {
                    self.load_header(BPF_W, offset + 4 * n as i32);
                    let rest = 2 * (words.len() - n) - 1;
                    self.code
                        .push((BPF_JMP | BPF_JEQ, 0, rest as u8, u32::from_be_bytes(*word)));
                }
                self.jump(matched);
            }
        }
        if !selection.hosts.is_empty() {
            self.jump(Label::Reject);
        }
        self.place(matched);
    }

    fn ports(&mut self, selection: &Selection<'_>, mode: u32, offset: i32) {
        for port_offset in [offset, offset + 2] {
            self.load(BPF_LD | BPF_H | mode, libc::SKF_NET_OFF, port_offset);
            for &port in selection.ports {
                self.jump_if(BPF_JEQ, port.into(), Label::Accept);
            }
        }
        self.jump(if selection.ports.is_empty() {
            Label::Accept
        } else {
            Label::Reject
        });
    }

    fn require(&mut self, value: u32) {
        self.code.push((BPF_JMP | BPF_JEQ, 1, 0, value));
        self.jump(Label::Reject);
    }
}

pub fn program(selection: &Selection<'_>) -> Vec<SockFilter> {
    let mut asm = Assembler::default();
    let ancillary = BPF_LD | BPF_W | BPF_ABS;

    // Loopback shows each packet twice, going out and coming in.
    asm.load(ancillary, libc::SKF_AD_OFF, libc::SKF_AD_HATYPE);
    asm.code
        .push((BPF_JMP | BPF_JEQ, 0, 3, libc::ARPHRD_LOOPBACK.into()));
    asm.load(ancillary, libc::SKF_AD_OFF, libc::SKF_AD_PKTTYPE);
    asm.jump_if(BPF_JEQ, libc::PACKET_OUTGOING.into(), Label::Reject);

    asm.load(ancillary, libc::SKF_AD_OFF, libc::SKF_AD_PROTOCOL);
    asm.jump_if(BPF_JEQ, libc::ETH_P_IPV6 as u32, Label::Ipv6);
    asm.require(libc::ETH_P_IP as u32);
    asm.load_header(BPF_B, 9);
    asm.require(TCP);
    asm.hosts(selection, [12, 16], Label::Ipv4Ports);
    // Only the first fragment of a datagram has ports.
    asm.load_header(BPF_H, 6);
    asm.jump_if(BPF_JSET, 0x1fff, Label::Accept);
    asm.load(BPF_LDX | BPF_B | BPF_MSH, libc::SKF_NET_OFF, 0);
    asm.ports(selection, BPF_IND, 0);

    asm.place(Label::Ipv6);
    asm.hosts(selection, [8, 24], Label::Ipv6Ports);
    asm.load_header(BPF_B, 6);
    for extension in IPV6_EXTENSIONS {
        asm.jump_if(BPF_JEQ, extension, Label::Accept);
    }
    asm.require(TCP);
    asm.ports(selection, BPF_ABS, 40);

    for (label, keep_bytes) in [(Label::Accept, u32::MAX), (Label::Reject, 0)] {
        asm.place(label);
        asm.code.push((BPF_RET, 0, 0, keep_bytes));
    }
    asm.code
        .into_iter()
        .map(|(code, yes, no, value)| SockFilter::new(code as u16, yes, no, value))
        .collect()
}
