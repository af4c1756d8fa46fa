//! What a terminal's type says about it (RFC 1576 §3, RFC 2355 §7.1).

use crate::base::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    /// With its alternate size, if its model gives one.
    Display(Option<Size>),
    Printer,
}

impl Device {
    /// `None` for what is no 3270. The name of an LU may follow the type, after `@`.
    pub fn named(name: &str) -> Option<Device> {
        let name = name.to_ascii_uppercase();
        let mut parts = name.strip_prefix("IBM-")?.split(['-', '@']);
        match parts.next()? {
            "3286" | "3287" => Some(Device::Printer),
            "DYNAMIC" => Some(Device::Display(None)),
            family if family.starts_with("327") => {
                Some(Device::Display(parts.next().and_then(size_of_model)))
            }
            _ => None,
        }
    }
}

fn size_of_model(model: &str) -> Option<Size> {
    let (width, height) = match model {
        "2" => (80, 24),
        "3" => (80, 32),
        "4" => (80, 43),
        "5" => (132, 27),
        _ => return None,
    };
    Some(Size { width, height })
}
