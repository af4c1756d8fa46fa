//! The record in which the host says whether it has started the session (RFC 4777, section 10).

use crate::base::ebcdic::CodePage;
use crate::wire::RecordCursor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StartupResponse<'a> {
    code: &'a [u8],
    pub system: &'a [u8],
    pub device: &'a [u8],
}

impl<'a> StartupResponse<'a> {
    pub fn parse(mut data: RecordCursor<'a>) -> Option<StartupResponse<'a>> {
        data.take(5)?;
        Some(StartupResponse {
            code: data.take(4)?.bytes,
            system: data.take(8)?.bytes,
            device: data.take(10).map_or(&[], |name| name.bytes),
        })
    }

    pub fn code(self) -> String {
        CodePage::default().decode(self.code)
    }

    pub fn is_refusal(self) -> bool {
        !matches!(&*self.code(), "I901" | "I902" | "I906")
    }

    /// Whether it is about the name and the password in NEW-ENVIRON.
    pub fn refuses_sign_on(self) -> bool {
        let code = self.code();
        code.starts_with("000") || matches!(&*code, "I906" | "8936" | "8937")
    }

    pub fn meaning(self) -> Option<&'static str> {
        Some(match &*self.code() {
            "I901" => "started with fewer functions",
            "I902" => "started",
            "I904" => "incompatible release",
            "I906" => "automatic sign-on is not allowed",
            "0001" => "system error",
            "0002" => "unknown user",
            "0003" => "disabled user",
            "0004" => "wrong password",
            "0005" => "expired password",
            "0006" => "password is too old a kind",
            "0008" => "the next wrong password disables the user",
            "2702" => "no such device",
            "2703" => "no such controller",
            "2777" | "8920" => "damaged object",
            "8901" => "device is not varied on",
            "8902" => "device is not available",
            "8903" | "8910" => "device or controller does not suit the session",
            "8906" | "8907" | "8921" | "8922" | "8923" => "session failed",
            "8916" => "no device matches",
            "8917" => "not authorized",
            "8918" => "job was cancelled",
            "8925" | "8928" | "8929" | "8940" => "device cannot be configured",
            "8930" => "no such message queue",
            "8935" => "session rejected",
            "8936" => "security failure",
            "8937" => "automatic sign-on rejected",
            _ => return None,
        })
    }
}
