//! Steps over link layers and tunnel headers, to the next IP packet.

mod layer;
mod links;
mod tunnels;
mod wireless;

pub use layer::Layer;
pub use links::{first_layer, to_ip};
pub use tunnels::tunnel;
