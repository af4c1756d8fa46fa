//! Whom an NTLM exchange is for (MS-NLMP §2.2.1.3).

use super::layout::decode_text;

/// The signature, and the type of AUTHENTICATE_MESSAGE.
const START: &[u8] = b"NTLMSSP\0\x03\0\0\0";
/// Where the message says where its texts are, each by two lengths and an offset.
const DOMAIN_FIELDS: usize = 28;
const USER_FIELDS: usize = 36;
const FLAGS: usize = 60;
const UNICODE_FLAG: u8 = 1;

pub struct NtlmAccount {
    pub domain: String,
    pub user: String,
}

impl NtlmAccount {
    pub fn in_message(message: &[u8]) -> Option<NtlmAccount> {
        if !message.starts_with(START) {
            return None;
        }
        let is_unicode = message.get(FLAGS)? & UNICODE_FLAG != 0;
        let text_at = |fields: usize| {
            let length = u16::from_le_bytes(*message.get(fields..)?.first_chunk()?);
            let offset = u32::from_le_bytes(*message.get(fields + 4..)?.first_chunk()?);
            let bytes = message.get(offset as usize..)?.get(..length.into())?;
            Some(if is_unicode {
                let (text, _) = encoding_rs::UTF_16LE.decode_without_bom_handling(bytes);
                text.into_owned()
            } else {
                decode_text(bytes)
            })
        };
        Some(NtlmAccount {
            domain: text_at(DOMAIN_FIELDS)?,
            user: text_at(USER_FIELDS)?,
        })
    }
}
