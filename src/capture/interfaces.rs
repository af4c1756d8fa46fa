//! The network interfaces of a Linux machine.

use std::ffi::{CStr, CString};
use std::io;
use std::net::IpAddr;

use super::Error;

/// The name that stands for all interfaces at once.
const ANY: &str = "any";

pub struct InterfaceInfo {
    pub name: String,
    pub up: bool,
    pub addresses: Vec<IpAddr>,
}

/// The kernel's number for the interface; `None` for `any`.
pub fn interface_index(name: &str) -> Result<Option<libc::c_int>, Error> {
    if name == ANY {
        return Ok(None);
    }
    let unknown =
        || Error::Unreadable("no such interface; `detscope interfaces` lists them".into());
    let name = CString::new(name).map_err(|_| unknown())?;
    // SAFETY: the pointer is to a string that ends in NUL.
    match unsafe { libc::if_nametoindex(name.as_ptr()) } {
        0 => Err(unknown()),
        index => Ok(Some(index as libc::c_int)),
    }
}

pub fn interfaces() -> Result<Vec<InterfaceInfo>, Error> {
    let mut found = vec![InterfaceInfo {
        name: ANY.into(),
        up: true,
        addresses: Vec::new(),
    }];
    for entry in entries()? {
        match found.iter_mut().find(|known| known.name == entry.name) {
            Some(known) => known.addresses.extend(entry.addresses),
            None => found.push(entry),
        }
    }
    Ok(found)
}

/// The system's list, which has an interface once for each of its addresses, IP or other.
fn entries() -> io::Result<Vec<InterfaceInfo>> {
    let mut entries = Vec::new();
    let mut list = std::ptr::null_mut();
    // SAFETY: the list is only read, between `getifaddrs` and `freeifaddrs`.
    unsafe {
        if libc::getifaddrs(&mut list) < 0 {
            return Err(io::Error::last_os_error());
        }
        let mut next = list;
        while let Some(entry) = next.as_ref() {
            let name = CStr::from_ptr(entry.ifa_name).to_string_lossy();
            entries.push(InterfaceInfo {
                name: name.into_owned(),
                up: entry.ifa_flags & libc::IFF_UP as u32 != 0,
                addresses: Vec::from_iter(ip_address(entry.ifa_addr)),
            });
            next = entry.ifa_next;
        }
        libc::freeifaddrs(list);
    }
    Ok(entries)
}

/// # Safety
///
/// `address` must be null, or point at a socket address of the type that its family names.
unsafe fn ip_address(address: *const libc::sockaddr) -> Option<IpAddr> {
    // SAFETY: the address is read as the type that its family names.
    unsafe {
        match i32::from(address.as_ref()?.sa_family) {
            libc::AF_INET => {
                let address = address.cast::<libc::sockaddr_in>().read_unaligned();
                Some(address.sin_addr.s_addr.to_ne_bytes().into())
            }
            libc::AF_INET6 => {
                let address = address.cast::<libc::sockaddr_in6>().read_unaligned();
                Some(address.sin6_addr.s6_addr.into())
            }
            _ => None,
        }
    }
}
