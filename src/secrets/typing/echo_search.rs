//! Finds the echo of a line in the output. Blanks and the case of letters never count.

/// How far back the echo may go on behind a log line or a redrawn prompt.
const GAP_BYTES: usize = 512;
/// How many keys must stand together there.
const CONTEXT_KEYS: usize = 3;
/// A line that has scrolled sideways may show only its end, behind a `$`.
const SCROLLED_KEYS: usize = 8;

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}

pub fn is_same(shown: u8, key: u8) -> bool {
    shown.eq_ignore_ascii_case(&key)
}

/// The indices of the bytes that are not blank. The end of a row is one of those.
pub fn marks(output: &[u8]) -> impl DoubleEndedIterator<Item = usize> + Clone {
    (0..output.len()).filter(|&index| !is_blank(output[index]))
}

/// How many of the keys `output` starts with. Their echoes are the first of its `marks`.
pub fn at_start(keys: impl IntoIterator<Item = u8>, output: &[u8]) -> usize {
    let pairs = marks(output).zip(keys);
    let same = pairs.take_while(|&(index, key)| is_same(output[index], key));
    same.count()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interruptions {
    Forbidden,
    Allowed,
}

/// The indices in `output` of the echo that it ends with. There are fewer than there are keys if
/// the first keys have scrolled away.
pub fn at_end(keys: &[u8], output: &[u8], interruptions: Interruptions) -> Option<Vec<usize>> {
    let mut found = Vec::new();
    let mut before = output;
    for count in (1..=keys.len()).rev() {
        let last = marks(before).next_back();
        let index = match last {
            Some(index) if is_same(output[index], keys[count - 1]) => Some(index),
            _ if found.is_empty() || interruptions == Interruptions::Forbidden => return None,
            _ => earlier_part(&keys[..count], keys[count], before),
        };
        let Some(index) = index else {
            if found.len() >= SCROLLED_KEYS && output[last?] == b'$' {
                break;
            }
            return None;
        };
        found.push(index);
        before = &output[..index];
    }
    found.reverse();
    Some(found)
}

/// The echo from `next_key` on comes after `output`. Finds the last of `keys` further back.
fn earlier_part(keys: &[u8], next_key: u8, output: &[u8]) -> Option<usize> {
    let last = marks(output).next_back()?;
    let resumes_cleanly = matches!(output[last], b'\n' | b'$');
    let &last_key = keys.last()?;
    let context = &keys[keys.len().saturating_sub(CONTEXT_KEYS)..];
    let start = output.len().saturating_sub(GAP_BYTES);
    let (lower, upper) = (last_key.to_ascii_lowercase(), last_key.to_ascii_uppercase());
    let places = memchr::memrchr2_iter(lower, upper, &output[start..]);
    places.map(|place| start + place).find(|&index| {
        if is_blank(output[index]) || !ends_with(&output[..=index], context) {
            return false;
        }
        let after = &output[index + 1..];
        let next = marks(after).next().map(|index| after[index]);
        // A redrawn line repeats some of what was there, and so does a wrap at the margin.
        let is_repeated = next.is_some_and(|next| is_same(next, next_key));
        let is_sure = context.len() == CONTEXT_KEYS || next == Some(b'\n');
        is_repeated || (resumes_cleanly && is_sure)
    })
}

fn ends_with(output: &[u8], keys: &[u8]) -> bool {
    let mut shown = marks(output).rev();
    let mut is_shown = |key: u8| {
        shown
            .next()
            .is_some_and(|index| is_same(output[index], key))
    };
    keys.iter().rev().all(|&key| is_shown(key))
}
