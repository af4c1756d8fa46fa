//! What a terminal's type says about it (RFC 1205, section 2; RFC 4777, section 8).

/// What follows `IBM-` in the names.
const PRINTERS: &[&str] = &["3812", "5553"];
const DISPLAYS: &[&str] = &["3179", "3180", "3196", "3197", "347", "348", "52", "555"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Display,
    Printer,
}

impl Device {
    /// `None` for what is no 5250.
    pub fn named(name: &str) -> Option<Device> {
        let name = name.to_ascii_uppercase();
        let model = name.strip_prefix("IBM-")?;
        let is_among = |families: &[&str]| families.iter().any(|family| model.starts_with(family));
        if is_among(PRINTERS) {
            Some(Device::Printer)
        } else {
            is_among(DISPLAYS).then_some(Device::Display)
        }
    }
}
