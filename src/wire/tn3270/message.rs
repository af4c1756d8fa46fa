//! A whole record, from either side.

use super::bind::Bind;
use super::codes::{Aid, Command};
use super::data_stream::{Inbound, Outbound};
use super::header::{DataType, Header};
use super::order::Orders;
use super::structured::StructuredFields;
use crate::base::Side;
use crate::wire::RecordCursor;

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
    Other(RecordCursor<'a>),
    /// It begins with no header, command or AID.
    Unreadable(RecordCursor<'a>),
}

impl<'a> Message<'a> {
    pub fn parse_plain(record: &'a [u8], from: Side) -> Message<'a> {
        Message {
            header: None,
            body: Body::of_data_stream(RecordCursor::new(record), from),
        }
    }

    pub fn parse_with_header(record: &'a [u8], from: Side) -> Message<'a> {
        let mut data = RecordCursor::new(record);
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
            _ => Body::Unreadable(RecordCursor::new(record)),
        };
        Message { header: None, body }
    }

    pub fn data_type(self) -> DataType {
        self.header
            .map_or(DataType::DATA, |header| header.data_type)
    }
}

impl<'a> Body<'a> {
    fn of_data_stream(data: RecordCursor<'a>, from: Side) -> Body<'a> {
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
