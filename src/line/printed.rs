//! Which bytes drew the latest characters. The screen does not know that, and masking needs it.

use std::ops::Range;

use super::data::Provenance;
use super::keys::SHORTEST_UNSEEN;
use super::scrolled::CUT;
use crate::event::Place;

/// At least this many are kept.
const KEPT_GLYPHS: usize = 16 * 1024;
/// Room for more is not kept from line to line.
const USUAL_GLYPHS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    pub character: char,
    pub origin: Provenance,
    /// Whether it comes right after the one before it, with no blank or movement between.
    pub runs_on: bool,
}

/// Blanks are left out. Positions count from the first glyph ever added.
#[derive(Clone, Default)]
pub struct Printed {
    glyphs: Vec<Glyph>,
    start: usize,
    /// The position at which the cursor came to its line.
    pub row_start: usize,
    runs_on: bool,
}

impl Printed {
    pub fn end(&self) -> usize {
        self.start + self.glyphs.len()
    }

    /// Leaves out what has been forgotten.
    pub fn since(&self, position: usize) -> &[Glyph] {
        &self.glyphs[position.saturating_sub(self.start)..]
    }

    /// The same, within the cursor's line.
    pub fn in_row_since(&self, position: usize) -> &[Glyph] {
        self.since(position.max(self.row_start))
    }

    pub fn add(&mut self, characters: impl Iterator<Item = (char, Provenance)>) {
        if self.glyphs.len() > 2 * KEPT_GLYPHS {
            self.start += self.glyphs.drain(..self.glyphs.len() - KEPT_GLYPHS).len();
        }
        for (character, origin) in characters {
            let runs_on = std::mem::replace(&mut self.runs_on, character != ' ');
            if character != ' ' {
                self.glyphs.push(Glyph {
                    character,
                    origin,
                    runs_on,
                });
            }
        }
    }

    pub fn note_movement(&mut self) {
        self.runs_on = false;
    }

    pub fn forget(&mut self) {
        self.start = self.end();
        self.glyphs.clear();
        self.glyphs.shrink_to(USUAL_GLYPHS);
    }

    pub fn shrink(&mut self) {
        self.glyphs.shrink_to_fit();
    }

    pub fn footprint(&self) -> usize {
        self.glyphs.capacity() * size_of::<Glyph>()
    }
}

/// Hosts give input back in capitals.
pub fn is_same(shown: char, key: char) -> bool {
    shown.eq_ignore_ascii_case(&key)
}

/// Where a line that was drawn more than once shows parts of a secret. Drawn anew for each key, it
/// shows every start of it, behind `lead` if anything stands before it. Scrolled sideways, it may begin within it.
pub fn parts_of_secret(drawn: &[Glyph], secret: &[char], lead: Option<char>) -> Vec<Place> {
    let mut places = Vec::new();
    for (index, glyph) in drawn.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| drawn[index].character);
        let agreement = |start: usize| {
            let pairs = drawn[index..].iter().zip(&secret[start..]);
            let same = pairs.take_while(|&(glyph, &key)| is_same(glyph.character, key));
            same.count()
        };
        let length = if before == Some(CUT) && glyph.runs_on {
            let longest = (0..secret.len()).map(agreement).max();
            longest.filter(|&length| length >= SHORTEST_UNSEEN)
        } else {
            None
        };
        let length = length.or_else(|| {
            let is_start = before == lead || before.is_none() || (lead.is_none() && !glyph.runs_on);
            let length = is_start.then(|| agreement(0))?;
            // A message that only begins as the secret does is left alone.
            let runs_on = drawn.get(index + length).is_some_and(|next| next.runs_on);
            (length >= SHORTEST_UNSEEN || !runs_on).then_some(length)
        });
        add_places(drawn, index..index + length.unwrap_or(0), &mut places);
    }
    places
}

fn add_places(drawn: &[Glyph], glyphs: Range<usize>, places: &mut Vec<Place>) {
    for glyph in &drawn[glyphs] {
        glyph.origin.place().add_to(places);
    }
}

#[cfg(test)]
#[test]
fn a_secret_is_found_in_each_drawing_of_its_line() {
    for (output, masked) in [
        ("pw: t pw: tu pw: tulip", "pw: * pw: ** pw: *****"),
        ("pw: $ulip", "pw: $****"),
        ("pw: tulip log: timeout", "pw: ***** log: timeout"),
        ("pw: TULIP, $ip", "pw: *****, $ip"),
    ] {
        let mut printed = Printed::default();
        let origin = |offset| Provenance::new(0, offset..offset + 1);
        printed.add(output.char_indices().map(|(at, c)| (c, origin(at))));
        let secret: Vec<char> = "tulip".chars().collect();
        let mut bytes = output.as_bytes().to_vec();
        for place in parts_of_secret(printed.since(0), &secret, Some(':')) {
            bytes[place.bytes].fill(b'*');
        }
        assert_eq!(String::from_utf8(bytes).unwrap(), masked);
    }
}
