//! Finds what was typed on a screen without fields, which is sent whole, less its nulls, with no
//! address.

use std::ops::Range;

use super::screen::{Cell, Tn3270Screen};
use crate::base::ebcdic::SPACE;
use crate::wire::tn3270::Character;

pub struct NewInput {
    /// The part of what was sent that is new.
    pub typed: Range<usize>,
    /// Where that starts.
    pub address: usize,
    /// The cells that were sent, before it and after it.
    pub before: Vec<usize>,
    pub after: Vec<usize>,
}

/// Puts the new text on the screen. `cursor` is where the user left it.
pub fn type_in(screen: &mut Tn3270Screen, sent: &[Character], cursor: usize) -> NewInput {
    let addresses =
        (0..screen.cells.len()).filter(|&address| screen.cells[address].sent().is_some());
    let mut old: Vec<usize> = addresses.collect();
    let (kept_before, kept_after, address) = match inserted_at(screen, &old, sent, cursor) {
        Some((before, address)) => (before, old.len() - before, address),
        None => changed_part(screen, &old, sent),
    };
    let after = old.split_off(old.len() - kept_after);
    for address in old.split_off(kept_before) {
        screen.cells[address] = Cell::NULL;
    }
    let typed = kept_before..sent.len() - kept_after;
    for (address, &character) in screen.run(address, typed.len()).zip(&sent[typed.clone()]) {
        screen.cells[address] = Cell::typed(character);
    }
    NewInput {
        typed,
        address,
        before: old,
        after,
    }
}

fn holds(screen: &Tn3270Screen, addresses: &[usize], text: &[Character]) -> bool {
    let characters = addresses
        .iter()
        .map(|&address| screen.cells[address].sent());
    characters.eq(text.iter().copied().map(Some))
}

/// The usual case: the text went into empty cells, up to the cursor. Returns how many characters
/// stand before it, and its address.
fn inserted_at(
    screen: &Tn3270Screen,
    old: &[usize],
    sent: &[Character],
    cursor: usize,
) -> Option<(usize, usize)> {
    let length = sent.len().checked_sub(old.len())?;
    let address = cursor.checked_sub(length)?;
    let before = old.partition_point(|&own| own < address);
    let is_inserted = old.get(before).is_none_or(|&next| next >= cursor)
        && holds(screen, &old[..before], &sent[..before])
        && holds(screen, &old[before..], &sent[before + length..]);
    is_inserted.then_some((before, address))
}

/// How many characters are as they were at the start and at the end, and where the rest begins. A
/// word that was typed over counts whole, though some of its letters are the same, and so does a
/// line that the user had typed.
fn changed_part(screen: &Tn3270Screen, old: &[usize], sent: &[Character]) -> (usize, usize, usize) {
    let is_same = |&(&address, &character): &(&usize, &Character)| {
        screen.cells[address].sent() == Some(character)
    };
    let mut before = old.iter().zip(sent).take_while(is_same).count();
    let ends = old[before..].iter().rev().zip(sent[before..].iter().rev());
    let mut after = ends.take_while(is_same).count();
    if before + after == old.len() {
        let earliest = old[..before].last().map_or(0, |last| last + 1);
        let latest = old.get(before).map_or(screen.cells.len(), |&next| next);
        let fits = screen.cursor >= earliest && screen.cursor + sent.len() - old.len() <= latest;
        return (
            before,
            after,
            if fits {
                screen.cursor
            } else {
                screen.wrapped(earliest)
            },
        );
    }
    let is_in_word = |first: usize| {
        let is_letter =
            |index: usize| screen.cells[old[index]].sent() != Some(Character::Plain(SPACE));
        let is_typed = |index: usize| screen.cells[old[index]].is_typed;
        let is_joined =
            (is_letter(first) && is_letter(first + 1)) || (is_typed(first) && is_typed(first + 1));
        old[first] + 1 == old[first + 1] && is_joined
    };
    while before > 0 && is_in_word(before - 1) {
        before -= 1;
    }
    while after > 0 && is_in_word(old.len() - after - 1) {
        after -= 1;
    }
    (before, after, old[before])
}
