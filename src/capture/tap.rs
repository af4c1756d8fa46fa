//! Live capture through Linux's AF_PACKET.

use std::ffi::{CStr, CString};
use std::io;
use std::mem::{size_of, size_of_val, zeroed};
use std::net::IpAddr;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::time::Duration;

use socket2::{Domain, Socket, Type};

use super::{Error, Interface, LinkType, Packet, Step, filter};
use crate::base::Time;

/// The kernel strips each link's own header, and we put Linux's "cooked" one in its place.
const LINUX_SLL: LinkType = LinkType(113);
/// Room for that header and a VLAN tag.
const HEADROOM: usize = 20;
const SNAP_LENGTH: usize = 256 * 1024;
const KERNEL_BUFFER: libc::c_int = 64 << 20;
const PATIENCE: Duration = Duration::from_millis(50);

/// What the kernel lets through. An empty list means all.
pub struct Selection<'a> {
    pub ports: &'a [u16],
    pub hosts: &'a [IpAddr],
}

pub struct Tap {
    socket: Socket,
    buffer: Vec<u8>,
    data: Range<usize>,
    wire_length: usize,
    time: Time,
    ran_dry: bool,
    dropped: u64,
}

impl Tap {
    pub fn open(name: &str, selection: &Selection<'_>) -> Result<Tap, Error> {
        let index = interface_index(name)?;
        // With protocol 0 nothing arrives before `bind`, so nothing slips past the filter.
        let socket = Socket::new(Domain::PACKET, Type::DGRAM, None).map_err(|error| match error.kind() {
            io::ErrorKind::PermissionDenied => Error::Unreadable(
                "capturing needs privileges: run with sudo, or grant them once with \
                 `sudo setcap cap_net_raw+ep $(command -v detscope)`, or use `detscope proxy`, which needs none"
                    .into(),
            ),
            _ => error.into(),
        })?;
        socket.attach_filter(&filter::program(selection))?;
        socket.set_read_timeout(Some(PATIENCE))?;
        set_option(&socket, libc::SOL_SOCKET, libc::SO_TIMESTAMPNS, 1)?;
        set_option(&socket, libc::SOL_PACKET, libc::PACKET_AUXDATA, 1)?;
        // Going past net.core.rmem_max takes CAP_NET_ADMIN.
        set_option(
            &socket,
            libc::SOL_SOCKET,
            libc::SO_RCVBUFFORCE,
            KERNEL_BUFFER,
        )
        .or_else(|_| socket.set_recv_buffer_size(KERNEL_BUFFER as usize))?;
        if index != 0 {
            // A mirror port's packets are addressed to others. The mode ends with the socket.
            let mr_type = libc::PACKET_MR_PROMISC as u16;
            let membership = libc::packet_mreq {
                mr_ifindex: index,
                mr_type,
                mr_alen: 0,
                mr_address: [0; 8],
            };
            set_option(
                &socket,
                libc::SOL_PACKET,
                libc::PACKET_ADD_MEMBERSHIP,
                membership,
            )?;
        }
        // SAFETY: all zeros is a valid `sockaddr_ll`, and `bind` is given its true size.
        check(unsafe {
            let mut address: libc::sockaddr_ll = zeroed();
            address.sll_family = libc::AF_PACKET as u16;
            address.sll_protocol = (libc::ETH_P_ALL as u16).to_be();
            address.sll_ifindex = index;
            libc::bind(
                socket.as_raw_fd(),
                (&raw const address).cast(),
                size_of_val(&address) as u32,
            )
        })?;
        let buffer = vec![0; HEADROOM + SNAP_LENGTH];
        Ok(Tap {
            socket,
            buffer,
            data: 0..0,
            wire_length: 0,
            time: Time::default(),
            ran_dry: false,
            dropped: 0,
        })
    }

    /// Returns `Waiting` at once when the queue first runs dry, so that output can be flushed; after that it blocks briefly.
    pub fn advance(&mut self) -> Result<Step, Error> {
        let received = self.receive(if self.ran_dry { 0 } else { libc::MSG_DONTWAIT });
        self.ran_dry = received.is_err();
        match received {
            Ok(()) => Ok(Step::Record),
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                ) =>
            {
                Ok(Step::Waiting)
            }
            Err(error) => Err(error.into()),
        }
    }

    pub fn packet(&self) -> Packet<'_> {
        let interface = Interface {
            link: LINUX_SLL,
            only_telnet: false,
        };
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

    fn receive(&mut self, flags: libc::c_int) -> io::Result<()> {
        let mut control = [0u64; 16];
        let mut vector = libc::iovec {
            iov_base: self.buffer[HEADROOM..].as_mut_ptr().cast(),
            iov_len: SNAP_LENGTH,
        };
        let mut vlan = None;
        // SAFETY: `message` points at live buffers with their true sizes, and each control message is read as the type that its tags name.
        let (length, from) = unsafe {
            let mut from: libc::sockaddr_ll = zeroed();
            let mut message: libc::msghdr = zeroed();
            message.msg_name = (&raw mut from).cast();
            message.msg_namelen = size_of_val(&from) as u32;
            message.msg_iov = &mut vector;
            message.msg_iovlen = 1;
            message.msg_control = control.as_mut_ptr().cast();
            message.msg_controllen = size_of_val(&control) as _;
            let length = libc::recvmsg(
                self.socket.as_raw_fd(),
                &mut message,
                flags | libc::MSG_TRUNC,
            );
            let length = usize::try_from(length).map_err(|_| io::Error::last_os_error())?;
            let mut header = libc::CMSG_FIRSTHDR(&message);
            while !header.is_null() {
                match ((*header).cmsg_level, (*header).cmsg_type) {
                    (libc::SOL_SOCKET, libc::SO_TIMESTAMPNS) => {
                        let time = libc::CMSG_DATA(header)
                            .cast::<libc::timespec>()
                            .read_unaligned();
                        self.time = Time::new(time.tv_sec as _, time.tv_nsec as _, 9);
                    }
                    (libc::SOL_PACKET, libc::PACKET_AUXDATA) => {
                        let extra = libc::CMSG_DATA(header)
                            .cast::<libc::tpacket_auxdata>()
                            .read_unaligned();
                        vlan = (extra.tp_status & libc::TP_STATUS_VLAN_VALID != 0)
                            .then_some(extra.tp_vlan_tci);
                    }
                    _ => {}
                }
                header = libc::CMSG_NXTHDR(&message, header);
            }
            (length, from)
        };
        let start = if vlan.is_some() { 0 } else { 4 };
        let header = &mut self.buffer[start..HEADROOM];
        let fields = [
            from.sll_pkttype.into(),
            from.sll_hatype,
            from.sll_halen.into(),
        ];
        header[..6].copy_from_slice(fields.map(u16::to_be_bytes).as_flattened());
        header[6..14].copy_from_slice(&from.sll_addr);
        if let Some(tag) = vlan {
            header[14..18].copy_from_slice([0x8100, tag].map(u16::to_be_bytes).as_flattened());
        }
        self.buffer[HEADROOM - 2..HEADROOM].copy_from_slice(&from.sll_protocol.to_ne_bytes());
        self.data = start..HEADROOM + length.min(SNAP_LENGTH);
        self.wire_length = HEADROOM - start + length;
        Ok(())
    }
}

fn interface_index(name: &str) -> Result<libc::c_int, Error> {
    if name == "any" {
        return Ok(0);
    }
    // SAFETY: the pointer is to a string that ends in NUL.
    match CString::new(name).map(|name| unsafe { libc::if_nametoindex(name.as_ptr()) }) {
        Ok(0) | Err(_) => Err(Error::Unreadable(
            "no such interface; `detscope interfaces` lists them".into(),
        )),
        Ok(index) => Ok(index as libc::c_int),
    }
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

pub struct InterfaceInfo {
    pub name: String,
    pub up: bool,
    pub addresses: Vec<IpAddr>,
}

pub fn interfaces() -> Result<Vec<InterfaceInfo>, Error> {
    let mut found = vec![InterfaceInfo {
        name: "any".into(),
        up: true,
        addresses: Vec::new(),
    }];
    let mut list = std::ptr::null_mut();
    // SAFETY: the list is only read, between `getifaddrs` and `freeifaddrs`, and each address as the type that its family names.
    unsafe {
        check(libc::getifaddrs(&mut list))?;
        for entry in std::iter::successors(list.as_ref(), |entry| entry.ifa_next.as_ref()) {
            let name = CStr::from_ptr(entry.ifa_name)
                .to_string_lossy()
                .into_owned();
            let address: Option<IpAddr> = match entry
                .ifa_addr
                .as_ref()
                .map(|address| i32::from(address.sa_family))
            {
                Some(libc::AF_INET) => Some(
                    entry
                        .ifa_addr
                        .cast::<libc::sockaddr_in>()
                        .read_unaligned()
                        .sin_addr
                        .s_addr
                        .to_ne_bytes()
                        .into(),
                ),
                Some(libc::AF_INET6) => Some(
                    entry
                        .ifa_addr
                        .cast::<libc::sockaddr_in6>()
                        .read_unaligned()
                        .sin6_addr
                        .s6_addr
                        .into(),
                ),
                _ => None,
            };
            match found.iter_mut().find(|known| known.name == name) {
                Some(known) => known.addresses.extend(address),
                None => {
                    let up = entry.ifa_flags & libc::IFF_UP as u32 != 0;
                    found.push(InterfaceInfo {
                        name,
                        up,
                        addresses: address.into_iter().collect(),
                    });
                }
            }
        }
        libc::freeifaddrs(list);
    }
    Ok(found)
}
