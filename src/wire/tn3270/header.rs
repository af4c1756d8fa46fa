//! The header of a TN3270E message (RFC 2355 §8.1).

use crate::base::codes::codes;
use crate::wire::RecordCursor;

codes! {
    /// BID belongs to the functional extensions that followed RFC 2355.
    DataType {
        0 "3270-DATA" as DATA, 1 "SCS-DATA" as SCS, 2 "RESPONSE" as RESPONSE, 3 "BIND-IMAGE" as BIND,
        4 "UNBIND" as UNBIND, 5 "NVT-DATA" as NVT, 6 "REQUEST", 7 "SSCP-LU-DATA" as SSCP_LU,
        8 "PRINT-EOJ", 9 "BID",
    }
}

codes! { WantedResponse { 0 "NO-RESPONSE", 1 "ERROR-RESPONSE", 2 "ALWAYS-RESPONSE" as ALWAYS } }
codes! { Outcome { 0 "POSITIVE-RESPONSE" as POSITIVE, 1 "NEGATIVE-RESPONSE", 2 "SNA-SENSE" } }

codes! {
    /// The one byte of a negative response (§10.4.1).
    Rejection {
        0 "COMMAND-REJECT", 1 "INTERVENTION-REQUIRED", 2 "OPERATION-CHECK",
        3 "COMPONENT-DISCONNECTED",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub data_type: DataType,
    pub request_flag: u8,
    pub response_flag: u8,
    pub sequence: u16,
}

impl Header {
    pub const LENGTH: usize = 5;
    /// That of 3270 data which asks for nothing.
    pub const OF_DATA: Header = Header {
        data_type: DataType::DATA,
        request_flag: 0,
        response_flag: 0,
        sequence: 0,
    };
    /// With contention resolution, the request flag that lets the terminal send.
    pub const SEND_DATA: u8 = 0x01;

    pub fn take(record: &mut RecordCursor<'_>) -> Option<Header> {
        let [data_type, request_flag, response_flag, high, low] = record.array()?;
        Some(Header {
            data_type: DataType(data_type),
            request_flag,
            response_flag,
            sequence: u16::from_be_bytes([high, low]),
        })
    }

    pub fn encode(self) -> [u8; Header::LENGTH] {
        let [high, low] = self.sequence.to_be_bytes();
        [
            self.data_type.0,
            self.request_flag,
            self.response_flag,
            high,
            low,
        ]
    }

    /// With contention resolution, a header can do this without any write.
    pub fn frees_keyboard(self) -> bool {
        const KEYBOARD_RESTORE: u8 = 0x02;
        self.data_type == DataType::DATA && self.request_flag & KEYBOARD_RESTORE != 0
    }

    pub fn always_wants_response(self) -> bool {
        self.data_type != DataType::RESPONSE
            && WantedResponse(self.response_flag) == WantedResponse::ALWAYS
    }

    pub fn is_negative_response(self) -> bool {
        self.data_type == DataType::RESPONSE && Outcome(self.response_flag) != Outcome::POSITIVE
    }
}
