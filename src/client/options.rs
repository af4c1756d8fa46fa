//! What kind of terminal the user wants to be.

use crate::settings::Settings;
use crate::wire::det::FacilityOffer;

#[derive(Clone)]
pub struct ClientOptions {
    pub settings: Settings,
    pub offer: FacilityOffer,
    pub duplex: Duplex,
    pub terminal_type: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duplex {
    Half,
    /// The application may echo, where the dialect allows that.
    Full,
}
