//! The traffic that a tap is asked for.

use ipnet::IpNet;

/// What the kernel lets through. An empty list means all.
pub struct KernelFilter<'a> {
    pub ports: &'a [u16],
    pub hosts: &'a [IpNet],
}
