//! Steps over link layers and tunnel headers, to the next IP packet.
//!
//! Each family of headers has a file. A new link is a function there and a line in `steps.rs`; a
//! new tunnel is a function, and a line in `tunnels.rs` or `udp_tunnels.rs`.

mod ethernet;
mod gre;
mod l2tp;
mod layer;
mod mirrors;
mod mpls;
mod pseudo_headers;
mod serial;
mod steps;
mod tunnels;
mod udp_tunnels;
mod wireless;

pub use layer::Layer;
pub use steps::to_ip;
pub use tunnels::tunnel;
