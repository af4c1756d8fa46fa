//! Live capture through Linux's AF_PACKET.

use std::io::{self, ErrorKind};
use std::mem::{size_of, size_of_val, zeroed};
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::time::Duration;

use etherparse::EtherType;
use socket2::{Domain, Socket, Type};

use super::interfaces::interface_index;
pub use super::interfaces::{InterfaceInfo, interfaces};
pub use super::selection::KernelFilter;
use super::{Error, Interface, LinkType, Packet, ReadStep, filter};
use crate::base::Time;

/// We put Linux's "cooked" header in place of each link's own.
const COOKED_HEADER: usize = 16;
const VLAN_TAG: usize = 4;
const ETHERNET_HEADER: usize = 14;
/// The room in the buffer before the bytes that the kernel gives.
const HEADROOM: usize = COOKED_HEADER + VLAN_TAG;
const SNAP_LENGTH: usize = 256 * 1024;
const KERNEL_BUFFER: libc::c_int = 64 << 20;
const READ_TIMEOUT: Duration = Duration::from_millis(50);

const NEEDS_PRIVILEGES: &str = "capturing needs privileges: run with sudo, or grant them once with \
    `sudo setcap cap_net_raw+ep $(command -v detscope)`, or use `detscope proxy`, which needs none";

pub struct Tap {
    name: String,
    /// `None` for all interfaces.
    index: Option<libc::c_int>,
    /// Whether the link has gone down, and no packet has come since.
    is_down: bool,
    socket: Socket,
    buffer: Vec<u8>,
    /// Where in `buffer` the latest packet is.
    data: Range<usize>,
    wire_length: usize,
    time: Time,
    /// Whether the latest `advance` found no packet.
    was_empty: bool,
    dropped: u64,
}

impl Tap {
    pub fn open(name: &str, selection: &KernelFilter<'_>) -> Result<Tap, Error> {
        let index = interface_index(name)?;
        let socket = packet_socket()?;
        socket
            .attach_filter(&filter::program(selection))
            .map_err(|error| {
                Error::Unreadable(format!(
                    "the kernel refuses a filter for so many hosts and ports: {error}"
                ))
            })?;
        socket.set_read_timeout(Some(READ_TIMEOUT))?;
        set_option(&socket, libc::SOL_SOCKET, libc::SO_TIMESTAMPNS, 1)?;
        set_option(&socket, libc::SOL_PACKET, libc::PACKET_AUXDATA, 1)?;
        enlarge_kernel_buffer(&socket)?;
        if let Some(index) = index {
            make_promiscuous(&socket, index)?;
        }
        bind(&socket, index)?;
        Ok(Tap {
            name: name.into(),
            index,
            is_down: false,
            socket,
            buffer: vec![0; HEADROOM + SNAP_LENGTH],
            data: 0..0,
            wire_length: 0,
            time: Time::default(),
            was_empty: false,
            dropped: 0,
        })
    }

    /// Returns `Waiting` at once when the queue first becomes empty, so that output can be
    /// flushed; after that it blocks briefly.
    pub fn advance(&mut self) -> Result<ReadStep, Error> {
        let flags = if self.was_empty {
            0
        } else {
            libc::MSG_DONTWAIT
        };
        let received = receive(&self.socket, &mut self.buffer[HEADROOM..], flags);
        self.was_empty = received.is_err();
        match received {
            Ok(received) => {
                self.is_down = false;
                self.store(received);
                Ok(ReadStep::Record)
            }
            Err(error) => match error.kind() {
                // The capture goes on by itself once the link is up again.
                ErrorKind::NetworkDown => {
                    self.is_down = true;
                    Ok(ReadStep::Waiting)
                }
                ErrorKind::WouldBlock if self.is_down && !self.exists() => {
                    Err(Error::Unreadable("the interface has been removed".into()))
                }
                ErrorKind::WouldBlock | ErrorKind::Interrupted => Ok(ReadStep::Waiting),
                _ => Err(error.into()),
            },
        }
    }

    fn exists(&self) -> bool {
        interface_index(&self.name).is_ok_and(|index| index == self.index)
    }

    /// The packet that `advance` found.
    pub fn packet(&self) -> Packet<'_> {
        let interface = Interface::of_link(LinkType::LINUX_SLL);
        Packet {
            time: self.time,
            interface,
            data: &self.buffer[self.data.clone()],
            wire_length: self.wire_length,
        }
    }

    /// Packets that passed the filter but found the kernel's buffer full.
    pub fn dropped(&mut self) -> u64 {
        let mut counts = libc::tpacket_stats {
            tp_packets: 0,
            tp_drops: 0,
        };
        let mut length = size_of_val(&counts) as libc::socklen_t;
        // SAFETY: the kernel writes at most `length` bytes to `counts`.
        unsafe {
            libc::getsockopt(
                self.socket.as_raw_fd(),
                libc::SOL_PACKET,
                libc::PACKET_STATISTICS,
                (&raw mut counts).cast(),
                &mut length,
            );
        }
        // Reading the counters resets them.
        self.dropped += u64::from(counts.tp_drops);
        self.dropped
    }

    /// Makes the bytes just received the latest packet.
    fn store(&mut self, mut received: PacketInfo) {
        let end = HEADROOM + received.length.min(SNAP_LENGTH);
        let frame = &self.buffer[HEADROOM..end];
        let mut link_header = received.network_offset;
        // What the kernel takes for the network header may lie before VLAN tags, or behind them.
        if received.from.sll_hatype == libc::ARPHRD_ETHER
            && let Some(&[.., first, second]) = frame.first_chunk::<ETHERNET_HEADER>()
        {
            link_header = ETHERNET_HEADER;
            received.from.sll_protocol = u16::from_ne_bytes([first, second]);
        }
        let payload = (HEADROOM + link_header).min(end);
        let header_length = match received.vlan_tag {
            Some(_) => COOKED_HEADER + VLAN_TAG,
            None => COOKED_HEADER,
        };
        let start = payload - header_length;
        write_cooked_header(&mut self.buffer[start..payload], &received);
        self.data = start..end;
        self.wire_length = header_length + received.length.saturating_sub(link_header);
        if let Some(time) = received.time {
            self.time = time;
        }
    }
}

/// What the kernel says of a packet, beside its bytes.
struct PacketInfo {
    /// The whole length, even if the buffer was too small for it.
    length: usize,
    from: libc::sockaddr_ll,
    network_offset: usize,
    time: Option<Time>,
    vlan_tag: Option<u16>,
}

fn receive(socket: &Socket, buffer: &mut [u8], flags: libc::c_int) -> io::Result<PacketInfo> {
    // Of `u64`, for the alignment that control messages need.
    let mut control = [0u64; 16];
    let mut vector = libc::iovec {
        iov_base: buffer.as_mut_ptr().cast(),
        iov_len: buffer.len(),
    };
    // SAFETY: `message` points at live buffers with their true sizes, and each control message is
    // read as the type that its tags name.
    unsafe {
        let mut from: libc::sockaddr_ll = zeroed();
        let mut message: libc::msghdr = zeroed();
        message.msg_name = (&raw mut from).cast();
        message.msg_namelen = size_of_val(&from) as u32;
        message.msg_iov = &mut vector;
        message.msg_iovlen = 1;
        message.msg_control = control.as_mut_ptr().cast();
        message.msg_controllen = size_of_val(&control) as _;
        let length = libc::recvmsg(socket.as_raw_fd(), &mut message, flags | libc::MSG_TRUNC);
        if length < 0 {
            return Err(io::Error::last_os_error());
        }
        let mut received = PacketInfo {
            length: length as usize,
            from,
            network_offset: 0,
            time: None,
            vlan_tag: None,
        };
        let mut header = libc::CMSG_FIRSTHDR(&message);
        while !header.is_null() {
            let data = libc::CMSG_DATA(header);
            match ((*header).cmsg_level, (*header).cmsg_type) {
                (libc::SOL_SOCKET, libc::SO_TIMESTAMPNS) => {
                    let time = data.cast::<libc::timespec>().read_unaligned();
                    received.time = Some(Time::new(time.tv_sec as _, time.tv_nsec as _, 9));
                }
                (libc::SOL_PACKET, libc::PACKET_AUXDATA) => {
                    let auxiliary = data.cast::<libc::tpacket_auxdata>().read_unaligned();
                    received.network_offset = auxiliary.tp_net.into();
                    if auxiliary.tp_status & libc::TP_STATUS_VLAN_VALID != 0 {
                        received.vlan_tag = Some(auxiliary.tp_vlan_tci);
                    }
                }
                _ => {}
            }
            header = libc::CMSG_NXTHDR(&message, header);
        }
        Ok(received)
    }
}

/// `header` is just long enough, with room for the VLAN tag if there is one.
fn write_cooked_header(header: &mut [u8], received: &PacketInfo) {
    let from = &received.from;
    header[0..2].copy_from_slice(&u16::from(from.sll_pkttype).to_be_bytes());
    header[2..4].copy_from_slice(&from.sll_hatype.to_be_bytes());
    header[4..6].copy_from_slice(&u16::from(from.sll_halen).to_be_bytes());
    header[6..14].copy_from_slice(&from.sll_addr);
    // The kernel gives the protocol in network byte order.
    let protocol = from.sll_protocol.to_ne_bytes();
    if let Some(tag) = received.vlan_tag {
        header[14..16].copy_from_slice(&EtherType::VLAN_TAGGED_FRAME.0.to_be_bytes());
        header[16..18].copy_from_slice(&tag.to_be_bytes());
        header[18..20].copy_from_slice(&protocol);
    } else {
        header[14..16].copy_from_slice(&protocol);
    }
}

/// Without a protocol nothing arrives before `bind`, so nothing slips past the filter.
fn packet_socket() -> Result<Socket, Error> {
    Socket::new(Domain::PACKET, Type::RAW, None).map_err(|error| match error.kind() {
        ErrorKind::PermissionDenied => Error::Unreadable(NEEDS_PRIVILEGES.into()),
        _ => error.into(),
    })
}

fn enlarge_kernel_buffer(socket: &Socket) -> io::Result<()> {
    // Going past net.core.rmem_max takes CAP_NET_ADMIN.
    set_option(
        socket,
        libc::SOL_SOCKET,
        libc::SO_RCVBUFFORCE,
        KERNEL_BUFFER,
    )
    .or_else(|_| socket.set_recv_buffer_size(KERNEL_BUFFER as usize))
}

/// A mirror port's packets are addressed to others. The mode ends with the socket.
fn make_promiscuous(socket: &Socket, interface_index: libc::c_int) -> io::Result<()> {
    let membership = libc::packet_mreq {
        mr_ifindex: interface_index,
        mr_type: libc::PACKET_MR_PROMISC as u16,
        mr_alen: 0,
        mr_address: [0; 8],
    };
    set_option(
        socket,
        libc::SOL_PACKET,
        libc::PACKET_ADD_MEMBERSHIP,
        membership,
    )
}

/// Starts the capture, on one interface or on all.
fn bind(socket: &Socket, interface_index: Option<libc::c_int>) -> io::Result<()> {
    const ALL_INTERFACES: libc::c_int = 0;
    // SAFETY: all zeros is a valid `sockaddr_ll`, and `bind` is given its true size.
    check(unsafe {
        let mut address: libc::sockaddr_ll = zeroed();
        address.sll_family = libc::AF_PACKET as u16;
        address.sll_protocol = (libc::ETH_P_ALL as u16).to_be();
        address.sll_ifindex = interface_index.unwrap_or(ALL_INTERFACES);
        libc::bind(
            socket.as_raw_fd(),
            (&raw const address).cast(),
            size_of_val(&address) as u32,
        )
    })
}

fn set_option<T>(
    socket: &Socket,
    level: libc::c_int,
    name: libc::c_int,
    value: T,
) -> io::Result<()> {
    // SAFETY: the kernel reads `size_of::<T>()` bytes from `value`.
    check(unsafe {
        libc::setsockopt(
            socket.as_raw_fd(),
            level,
            name,
            (&raw const value).cast(),
            size_of::<T>() as u32,
        )
    })
}

fn check(status: libc::c_int) -> io::Result<()> {
    if status < 0 {
        Err(io::Error::last_os_error())
    } else {
        Ok(())
    }
}
