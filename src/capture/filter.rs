//! Builds the classic BPF program with which the kernel drops what the tap does not want.
//!
//! Loads are relative to the network header, so one program serves every kind of link. Where an
//! Ethernet frame still has VLAN tags in it, kernels differ on where that is, so the frame is read.

use etherparse::IpNumber;
use ipnet::IpNet;
use libc::{
    BPF_ABS, BPF_ALU, BPF_AND, BPF_B, BPF_H, BPF_IND, BPF_JA, BPF_JEQ, BPF_JMP, BPF_JSET, BPF_LD,
    BPF_LDX, BPF_MSH, BPF_RET, BPF_W,
};
use socket2::SockFilter;

use super::selection::KernelFilter;

const ETHER_TYPE: i32 = 12;
const ETHER_TYPE_BYTES: i32 = 2;
const VLAN_TAG_BYTES: i32 = 4;
/// 802.1Q, 802.1ad, and the older type for the outer tag.
const VLAN_TYPES: [u32; 3] = [0x8100, 0x88a8, 0x9100];
/// Beside the one that the kernel may have taken out.
const MOST_VLAN_TAGS: i32 = 3;

// Offsets in the IPv4 header.
const IPV4_HEADER_LENGTH: i32 = 0;
const IPV4_FRAGMENT: i32 = 6;
const IPV4_PROTOCOL: i32 = 9;
const IPV4_SOURCE: i32 = 12;
const IPV4_DESTINATION: i32 = 16;

// Offsets in the IPv6 header.
const IPV6_NEXT_HEADER: i32 = 6;
const IPV6_SOURCE: i32 = 8;
const IPV6_DESTINATION: i32 = 24;
const IPV6_PAYLOAD: i32 = 40;

// Offsets in the TCP header.
const TCP_SOURCE_PORT: i32 = 0;
const TCP_DESTINATION_PORT: i32 = 2;

const FRAGMENT_OFFSET_MASK: u32 = 0x1fff;

/// Behind these headers the ports are out of the filter's reach.
const IPV6_EXTENSIONS: [IpNumber; 5] = [
    IpNumber::IPV6_HEADER_HOP_BY_HOP,
    IpNumber::IPV6_ROUTE_HEADER,
    IpNumber::IPV6_FRAGMENTATION_HEADER,
    IpNumber::AUTHENTICATION_HEADER,
    IpNumber::IPV6_DESTINATION_OPTIONS,
];

// The program returns how many bytes of the packet to keep.
const KEEP_ALL: u32 = u32::MAX;
const KEEP_NONE: u32 = 0;

pub fn program(selection: &KernelFilter<'_>) -> Vec<SockFilter> {
    let mut assembler = BpfAssembler::default();
    reject_outgoing_loopback(&mut assembler);

    assembler.load_ancillary(libc::SKF_AD_HATYPE);
    assembler.jump_unless(libc::ARPHRD_ETHER.into(), JumpLabel::OtherLink);
    for tags in 0..=MOST_VLAN_TAGS {
        let ether_type = ETHER_TYPE + tags * VLAN_TAG_BYTES;
        assembler.statement(BPF_LD | BPF_H | BPF_ABS, ether_type as u32);
        for vlan_type in VLAN_TYPES {
            assembler.jump_if(BPF_JEQ, vlan_type, JumpLabel::Tagged);
        }
        assembler.network_header = ether_type + ETHER_TYPE_BYTES;
        filter_ip(&mut assembler, selection);
        assembler.place(JumpLabel::Tagged);
    }
    assembler.jump(JumpLabel::Reject);

    assembler.place(JumpLabel::OtherLink);
    assembler.load_ancillary(libc::SKF_AD_PROTOCOL);
    assembler.network_header = libc::SKF_NET_OFF;
    filter_ip(&mut assembler, selection);

    assembler.place(JumpLabel::Accept);
    assembler.statement(BPF_RET, KEEP_ALL);
    assembler.place(JumpLabel::Reject);
    assembler.statement(BPF_RET, KEEP_NONE);
    assembler.finish()
}

/// Loopback shows each packet twice, going out and coming in.
fn reject_outgoing_loopback(assembler: &mut BpfAssembler) {
    assembler.load_ancillary(libc::SKF_AD_HATYPE);
    // The load below is one instruction, and the jump two.
    assembler.skip_unless(BPF_JEQ, libc::ARPHRD_LOOPBACK.into(), 3);
    assembler.load_ancillary(libc::SKF_AD_PKTTYPE);
    assembler.jump_if(BPF_JEQ, libc::PACKET_OUTGOING.into(), JumpLabel::Reject);
}

/// The protocol's EtherType has been loaded.
fn filter_ip(assembler: &mut BpfAssembler, selection: &KernelFilter<'_>) {
    assembler.jump_if(BPF_JEQ, libc::ETH_P_IPV6 as u32, JumpLabel::Ipv6);
    assembler.jump_unless(libc::ETH_P_IP as u32, JumpLabel::Reject);
    filter_ipv4(assembler, selection);
    assembler.place(JumpLabel::Ipv6);
    filter_ipv6(assembler, selection);
}

fn filter_ipv4(assembler: &mut BpfAssembler, selection: &KernelFilter<'_>) {
    assembler.load(BPF_B | BPF_ABS, IPV4_PROTOCOL);
    assembler.jump_unless(IpNumber::TCP.0.into(), JumpLabel::Reject);

    for host in selection.hosts {
        if let IpNet::V4(host) = host {
            let prefix = [host.network(), host.netmask()].map(|part| part.octets());
            for field in [IPV4_SOURCE, IPV4_DESTINATION] {
                assembler.jump_if_address(field, prefix, JumpLabel::Ipv4Ports);
            }
        }
    }
    if !selection.hosts.is_empty() {
        assembler.jump(JumpLabel::Reject);
    }

    assembler.place(JumpLabel::Ipv4Ports);
    // Only the first fragment of a datagram has ports.
    assembler.load(BPF_H | BPF_ABS, IPV4_FRAGMENT);
    assembler.jump_if(BPF_JSET, FRAGMENT_OFFSET_MASK, JumpLabel::Accept);
    assembler.load_index_with_ipv4_header_length();
    filter_ports(assembler, selection.ports, BPF_IND, 0);
}

fn filter_ipv6(assembler: &mut BpfAssembler, selection: &KernelFilter<'_>) {
    for host in selection.hosts {
        if let IpNet::V6(host) = host {
            let prefix = [host.network(), host.netmask()].map(|part| part.octets());
            for field in [IPV6_SOURCE, IPV6_DESTINATION] {
                assembler.jump_if_address(field, prefix, JumpLabel::Ipv6Ports);
            }
        }
    }
    if !selection.hosts.is_empty() {
        assembler.jump(JumpLabel::Reject);
    }

    assembler.place(JumpLabel::Ipv6Ports);
    assembler.load(BPF_B | BPF_ABS, IPV6_NEXT_HEADER);
    for IpNumber(extension) in IPV6_EXTENSIONS {
        assembler.jump_if(BPF_JEQ, extension.into(), JumpLabel::Accept);
    }
    assembler.jump_unless(IpNumber::TCP.0.into(), JumpLabel::Reject);
    filter_ports(assembler, selection.ports, BPF_ABS, IPV6_PAYLOAD);
}

/// The TCP header is at the offset `tcp_header`, in the addressing mode `addressing`.
fn filter_ports(assembler: &mut BpfAssembler, ports: &[u16], addressing: u32, tcp_header: i32) {
    for field in [TCP_SOURCE_PORT, TCP_DESTINATION_PORT] {
        assembler.load(BPF_H | addressing, tcp_header + field);
        for &port in ports {
            assembler.jump_if(BPF_JEQ, port.into(), JumpLabel::Accept);
        }
    }
    if ports.is_empty() {
        assembler.jump(JumpLabel::Accept);
    } else {
        assembler.jump(JumpLabel::Reject);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum JumpLabel {
    OtherLink,
    Tagged,
    Ipv6,
    Ipv4Ports,
    Ipv6Ports,
    Accept,
    Reject,
}

struct Instruction {
    opcode: u32,
    skip_if_true: u8,
    skip_if_false: u8,
    operand: u32,
}

/// A jump, whose distance is filled in when its label is placed.
struct Jump {
    index: usize,
    target: JumpLabel,
}

#[derive(Default)]
struct BpfAssembler {
    code: Vec<Instruction>,
    /// Those whose label has yet to be placed.
    jumps: Vec<Jump>,
    /// The offset that loads from the packet count from.
    network_header: i32,
}

impl BpfAssembler {
    /// Any instruction but a conditional jump.
    fn statement(&mut self, opcode: u32, operand: u32) {
        self.code.push(Instruction {
            opcode,
            skip_if_true: 0,
            skip_if_false: 0,
            operand,
        });
    }

    fn skip_if(&mut self, test: u32, value: u32, instructions: u8) {
        self.code.push(Instruction {
            opcode: BPF_JMP | test,
            skip_if_true: instructions,
            skip_if_false: 0,
            operand: value,
        });
    }

    fn skip_unless(&mut self, test: u32, value: u32, instructions: u8) {
        self.code.push(Instruction {
            opcode: BPF_JMP | test,
            skip_if_true: 0,
            skip_if_false: instructions,
            operand: value,
        });
    }

    /// Loads from the packet. `mode` gives the width and the addressing.
    fn load(&mut self, mode: u32, offset: i32) {
        self.statement(BPF_LD | mode, (self.network_header + offset) as u32);
    }

    /// Loads something that the kernel knows about the packet.
    fn load_ancillary(&mut self, field: i32) {
        self.statement(BPF_LD | BPF_W | BPF_ABS, (libc::SKF_AD_OFF + field) as u32);
    }

    /// After this, loads with `BPF_IND` are relative to the IPv4 payload.
    fn load_index_with_ipv4_header_length(&mut self) {
        let offset = self.network_header + IPV4_HEADER_LENGTH;
        self.statement(BPF_LDX | BPF_B | BPF_MSH, offset as u32);
    }

    fn jump(&mut self, target: JumpLabel) {
        let index = self.code.len();
        self.jumps.push(Jump { index, target });
        self.statement(BPF_JMP | BPF_JA, 0);
    }

    /// Conditional jumps reach only 255 instructions, so each one just skips, or not, a long jump.
    fn jump_if(&mut self, test: u32, value: u32, target: JumpLabel) {
        self.skip_unless(test, value, 1);
        self.jump(target);
    }

    fn jump_unless(&mut self, value: u32, target: JumpLabel) {
        self.skip_if(BPF_JEQ, value, 1);
        self.jump(target);
    }

    /// Jumps if the address at `offset` is in the network with this address and mask.
    fn jump_if_address<const N: usize>(
        &mut self,
        offset: i32,
        [network, mask]: [[u8; N]; 2],
        target: JumpLabel,
    ) {
        let (words, _) = network.as_chunks::<4>();
        let (masks, _) = mask.as_chunks::<4>();
        for (index, (&word, &mask)) in words.iter().zip(masks).enumerate() {
            self.load(BPF_W | BPF_ABS, offset + 4 * index as i32);
            self.statement(BPF_ALU | BPF_AND, u32::from_be_bytes(mask));
            // A mismatch skips the three instructions for each later word, and the jump.
            let later_words = words.len() - index - 1;
            let rest = 3 * later_words + 1;
            self.skip_unless(BPF_JEQ, u32::from_be_bytes(word), rest as u8);
        }
        self.jump(target);
    }

    /// Makes the jumps so far to `label` lead to the next instruction.
    fn place(&mut self, label: JumpLabel) {
        let here = self.code.len();
        for jump in self.jumps.extract_if(.., |jump| jump.target == label) {
            self.code[jump.index].operand = (here - jump.index - 1) as u32;
        }
    }

    fn finish(self) -> Vec<SockFilter> {
        let encode = |instruction: Instruction| {
            SockFilter::new(
                instruction.opcode as u16,
                instruction.skip_if_true,
                instruction.skip_if_false,
                instruction.operand,
            )
        };
        self.code.into_iter().map(encode).collect()
    }
}
