//! Tells a printer's session from a display's.

use crate::wire::tn3270::{Body, DataType, Device, Message, Order, Outbound, Wcc};

#[derive(Clone, Copy, Default)]
pub struct PrinterWatch {
    /// By the terminal's type, a BIND, or print data.
    is_stated: Option<bool>,
    /// By the writes alone.
    is_likely: bool,
}

impl PrinterWatch {
    pub fn take_device(&mut self, device: Device) {
        self.is_stated = Some(device == Device::Printer);
    }

    pub fn follow(&mut self, message: Message<'_>) {
        match message.body {
            Body::Bind(bind) if matches!(bind.lu_type(), Some(1 | 3)) => {
                self.is_stated = Some(true)
            }
            _ if message.data_type() == DataType::SCS => self.is_stated = Some(true),
            // Many logon screens have the bit that starts a printer.
            Body::Outbound(write) if invites_input(write) => self.is_likely = false,
            Body::Outbound(write) => {
                self.is_likely |= write
                    .wcc
                    .is_some_and(|wcc| wcc.contains(Wcc::START_PRINTER))
            }
            Body::Inbound(input) if input.aid.is_attention() => self.is_likely = false,
            _ => {}
        }
    }

    pub fn is_printer(self) -> bool {
        self.is_stated.unwrap_or(self.is_likely)
    }
}

fn invites_input(mut write: Outbound<'_>) -> bool {
    write.orders.any(|order| {
        let attribute = order.field_attribute();
        order == Order::InsertCursor || attribute.is_some_and(|field| !field.is_protected())
    })
}
