//! A whole record, from either side.

use super::attribute::Wcc;
use super::bind::Bind;
use super::codes::{Aid, Command};
use super::cursor::Cursor;
use super::header::{DataType, Header};
use super::order::{self, Order, Orders};
use super::structured::StructuredFields;
use crate::base::Side;

/// SOH, `%`, `/` and STX, which the test request key sends in place of an AID and a cursor.
const TEST_REQUEST_HEADING: [u8; 4] = [0x01, 0x6c, 0x61, 0x02];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message<'a> {
    /// Only TN3270E has one.
    pub header: Option<Header>,
    pub body: Body<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body<'a> {
    Empty,
    Outbound(Outbound<'a>),
    Inbound(Inbound<'a>),
    StructuredFields(StructuredFields<'a>),
    Bind(Bind<'a>),
    /// Text of the session with VTAM itself, from either side.
    SscpLu(Orders<'a>),
    /// The data of any other type of message.
    Other(Cursor<'a>),
    /// It begins with no header, command or AID.
    Unreadable(Cursor<'a>),
}

/// A command other than Write Structured Field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outbound<'a> {
    pub command: Command,
    pub wcc: Option<Wcc>,
    pub orders: Orders<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inbound<'a> {
    pub aid: Aid,
    pub cursor: Option<usize>,
    pub orders: Orders<'a>,
}

impl<'a> Message<'a> {
    pub fn parse_plain(record: &'a [u8], from: Side) -> Message<'a> {
        Message {
            header: None,
            body: Body::of_data_stream(Cursor::new(record), from),
        }
    }

    pub fn parse_with_header(record: &'a [u8], from: Side) -> Message<'a> {
        let mut data = Cursor::new(record);
        let is_known = |header: &Header| header.data_type.name().is_some();
        let Some(header) = Header::take(&mut data).filter(is_known) else {
            return Message::unreadable(record);
        };
        let body = match header.data_type {
            DataType::DATA => Body::of_data_stream(data, from),
            DataType::BIND => Body::Bind(Bind(data.bytes)),
            DataType::SSCP_LU => Body::SscpLu(Orders(data)),
            _ => Body::Other(data),
        };
        Message {
            header: Some(header),
            body,
        }
    }

    pub fn unreadable(record: &'a [u8]) -> Message<'a> {
        let body = match record {
            [] => Body::Empty,
            _ => Body::Unreadable(Cursor::new(record)),
        };
        Message { header: None, body }
    }

    pub fn data_type(self) -> DataType {
        self.header
            .map_or(DataType::DATA, |header| header.data_type)
    }
}

impl<'a> Body<'a> {
    fn of_data_stream(data: Cursor<'a>, from: Side) -> Body<'a> {
        let mut rest = data;
        let Some(code) = rest.byte() else {
            return Body::Empty;
        };
        let body = match from {
            Side::Server if Command::from_code(code) == Some(Command::WriteStructuredField) => {
                Some(Body::StructuredFields(StructuredFields(rest)))
            }
            Side::Client if Aid(code) == Aid::STRUCTURED_FIELD => {
                Some(Body::StructuredFields(StructuredFields(rest)))
            }
            Side::Server => Outbound::parse(data).map(Body::Outbound),
            Side::Client => Inbound::parse(data).map(Body::Inbound),
        };
        body.unwrap_or(Body::Unreadable(data))
    }
}

impl<'a> Outbound<'a> {
    pub fn parse(mut data: Cursor<'a>) -> Option<Outbound<'a>> {
        let command = Command::from_code(data.byte()?)?;
        let mut wcc = None;
        if command.is_write() {
            wcc = data.byte().map(Wcc::from_bits_retain);
        } else {
            // Terminals pass over whatever follows the other commands.
            data.take_rest();
        }
        Some(Outbound {
            command,
            wcc,
            orders: Orders(data),
        })
    }
}

impl<'a> Inbound<'a> {
    pub fn parse(mut data: Cursor<'a>) -> Option<Inbound<'a>> {
        let mut aid = Aid::TEST_REQUEST;
        let mut cursor = None;
        if data.bytes.starts_with(&TEST_REQUEST_HEADING) {
            data.take(TEST_REQUEST_HEADING.len());
        } else {
            aid = Aid(data.byte()?);
            aid.name()?;
            if !data.bytes.is_empty() {
                cursor = Some(order::address(data.array()?));
            }
        }
        Some(Inbound {
            aid,
            cursor,
            orders: Orders(data),
        })
    }

    /// Only the reply to Read Buffer has the attributes of fields in it.
    pub fn has_field_attributes(mut self) -> bool {
        self.orders.any(|order| order.field_attribute().is_some())
    }

    /// Whether it begins as a read of modified fields does, or ends before that could show.
    pub fn lists_fields(mut self) -> bool {
        matches!(self.orders.next(), None | Some(Order::SetBufferAddress(_)))
    }
}
