//! Notices output that looks like another encoding than the one it is read in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::finding::Finding;
use super::reporter::Reporter;
use super::rules::Rule;
use crate::base::Side;
use crate::base::encoding::Encoding;
use crate::event::{Event, Head};
use crate::wire::telnet::TokenKind;

const SAMPLE_BYTES: usize = 2048;
/// Fewer bytes beyond ASCII say nothing.
const FEWEST_HIGH_BYTES: usize = 4;
/// So many bytes have the same parity by chance once in 30,000 times.
const FEWEST_PARITY_BYTES: usize = 16;
/// CP437's shades, lines and blocks.
const BOX_DRAWING: std::ops::RangeInclusive<u8> = 0xb0..=0xdf;

#[derive(Clone, Debug, Default)]
pub enum EncodingCheck {
    /// All output so far has been UTF-8.
    #[default]
    Waiting,
    Sampling(Box<EncodingSample>),
    Done,
}

#[derive(Clone, Debug)]
pub struct EncodingSample {
    read_as: Encoding,
    /// Of the events that are not all ASCII.
    bytes: Vec<u8>,
}

impl EncodingCheck {
    #[inline(always)]
    pub fn follow(&mut self, event: &Event<'_>, reporter: &mut Reporter) {
        if let TokenKind::Data(encoding) = event.token.kind
            && (encoding != Encoding::Utf8 || matches!(self, EncodingCheck::Sampling(_)))
        {
            self.sample(event, encoding, reporter);
        }
    }

    fn sample(&mut self, event: &Event<'_>, read_as: Encoding, reporter: &mut Reporter) {
        let body = event.token.body;
        if event.head.from != Side::Server || read_as.is_ebcdic() || body.is_ascii() {
            return;
        }
        if let EncodingCheck::Waiting = self {
            let bytes = Vec::new();
            *self = EncodingCheck::Sampling(Box::new(EncodingSample { read_as, bytes }));
        }
        if let EncodingCheck::Sampling(sample) = self {
            let room = SAMPLE_BYTES - sample.bytes.len();
            sample.bytes.extend(body.iter().take(room));
            if sample.bytes.len() == SAMPLE_BYTES {
                self.finish(event.head, reporter);
            }
        }
    }

    pub fn finish(&mut self, head: &Head, reporter: &mut Reporter) {
        let EncodingCheck::Sampling(sample) = std::mem::replace(self, EncodingCheck::Done) else {
            return;
        };
        let message = match sample.likelier_encoding() {
            None => return,
            Some(Encoding::SevenBit) => {
                "the output looks as if it had a parity bit; try --encoding 7bit".into()
            }
            Some(Encoding::Cp437) => {
                "the output looks like CP437; try --encoding cp437, or --terminal ansi-bbs".into()
            }
            Some(other) => format!("the output looks like {other}; try --encoding {other}"),
        };
        reporter.add(Finding::about_session(
            head,
            Rule::EncodingDoubtful,
            message,
        ));
    }
}

impl EncodingSample {
    fn likelier_encoding(&self) -> Option<Encoding> {
        let high_count = self.count(|byte| !byte.is_ascii());
        if high_count < FEWEST_HIGH_BYTES || self.read_as == Encoding::SevenBit {
            return None;
        }
        let not_utf8: usize = self
            .bytes
            .utf8_chunks()
            .map(|chunk| chunk.invalid().len())
            .sum();
        // The sample may end within a character.
        let likelier = if not_utf8 < FEWEST_HIGH_BYTES && high_count > 2 * not_utf8 + 2 {
            let is_fallback = self.read_as == Encoding::Latin1 && not_utf8 > 0;
            (!is_fallback).then_some(Encoding::Utf8)?
        } else if self.has_parity() {
            Encoding::SevenBit
        } else if self.is_binary() || 3 * not_utf8 < high_count || !self.is_misread() {
            return None;
        } else if self.has_boxes(high_count) {
            Encoding::Cp437
        } else {
            self.detected()?
        };
        (likelier.decode(&self.bytes) != self.read_as.decode(&self.bytes)).then_some(likelier)
    }

    fn count(&self, is_counted: impl Fn(u8) -> bool) -> usize {
        self.bytes.iter().filter(|&&byte| is_counted(byte)).count()
    }

    /// Even, odd or mark. A picture in few different characters has that too, but has no words.
    fn has_parity(&self) -> bool {
        let length = self.bytes.len();
        let even = self.count(|byte| byte.count_ones() % 2 == 0);
        let is_marked =
            self.count(|byte| byte.is_ascii()) == 0 && self.bytes.contains(&(b' ' | 0x80));
        let has_words = (b'a'..=b'z')
            .filter(|&letter| self.count(|byte| byte & 0x7f == letter) > 0)
            .count()
            > 3;
        length >= FEWEST_PARITY_BYTES && has_words && (even == 0 || even == length || is_marked)
    }

    /// As a file is, which has control characters that no terminal is sent.
    fn is_binary(&self) -> bool {
        let is_odd = |byte| matches!(byte, 0x01..=0x06 | 0x14..=0x1a | 0x1c..=0x1f);
        self.count(is_odd) * 50 > self.bytes.len()
    }

    /// Latin-1 is only the fallback. Any other encoding was named, and stands unless it fails.
    fn is_misread(&self) -> bool {
        let failures = self
            .read_as
            .decode(&self.bytes)
            .matches(char::REPLACEMENT_CHARACTER)
            .count();
        let has_letters = self.count(|byte| byte >= 0xa0) > 0;
        (self.read_as == Encoding::Latin1 && has_letters) || failures >= FEWEST_HIGH_BYTES
    }

    fn has_boxes(&self, high_count: usize) -> bool {
        let is_stroke = |bytes: &[u8]| BOX_DRAWING.contains(&bytes[0]) && bytes == [bytes[0]; 3];
        5 * self.count(|byte| BOX_DRAWING.contains(&byte)) >= 4 * high_count
            && self.bytes.windows(3).any(is_stroke)
    }

    fn detected(&self) -> Option<Encoding> {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let is_last = false;
        detector.feed(&self.bytes, is_last);
        detector
            .guess(None, Utf8Detection::Deny)
            .name()
            .parse()
            .ok()
    }
}
