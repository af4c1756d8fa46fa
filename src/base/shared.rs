//! The cells of a screen, which its latest frame shares until they change.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// Above 2 KiB glibc copies with `rep movsb`, which takes several times as long on AMD's Zen.
/// With one copy of the whole, `screens` runs 5% more instructions on 3270 panels.
const PIECE_BYTES: usize = 2048;

/// A `Vec` that is copied at the first write after `share`. `Arc::make_mut` would take an atomic
/// operation for every write. If frames copy their cells at once, `screens` runs 8% more
/// instructions on 3270 panels.
#[derive(Clone, Debug)]
pub enum SharedVec<T> {
    Own(Vec<T>),
    Shared(Arc<Vec<T>>),
}

impl<T> Default for SharedVec<T> {
    fn default() -> Self {
        SharedVec::Own(Vec::new())
    }
}

impl<T> Deref for SharedVec<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        match self {
            SharedVec::Own(items) => items,
            SharedVec::Shared(items) => items,
        }
    }
}

impl<T: Copy> DerefMut for SharedVec<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        if let SharedVec::Shared(_) = self {
            self.copy();
        }
        match self {
            SharedVec::Own(items) => items,
            SharedVec::Shared(_) => unreachable!("they have been copied"),
        }
    }
}

impl<T: Copy> SharedVec<T> {
    /// Lets clones do without a copy.
    pub fn share(&mut self) {
        if let SharedVec::Own(items) = self {
            items.shrink_to_fit();
            *self = SharedVec::Shared(Arc::new(std::mem::take(items)));
        }
    }

    /// Whether they are known to be equal, as neither has changed since the one was cloned.
    pub fn is_shared_with(&self, other: &Self) -> bool {
        match (self, other) {
            (SharedVec::Shared(first), SharedVec::Shared(second)) => Arc::ptr_eq(first, second),
            _ => false,
        }
    }

    /// In bytes. What is shared is divided between its holders.
    pub fn footprint(&self) -> usize {
        let holders = match self {
            SharedVec::Own(_) => 1,
            SharedVec::Shared(items) => Arc::strong_count(items),
        };
        self.capacity() * size_of::<T>() / holders
    }

    /// Copies nothing.
    pub fn clear(&mut self) {
        match self {
            SharedVec::Own(items) => items.clear(),
            SharedVec::Shared(items) => *self = SharedVec::Own(Vec::with_capacity(items.len())),
        }
    }

    fn copy(&mut self) {
        let mut copy = Vec::with_capacity(self.len());
        for piece in self.chunks(PIECE_BYTES / size_of::<T>()) {
            copy.extend_from_slice(piece);
        }
        *self = SharedVec::Own(copy);
    }
}

#[cfg(test)]
#[test]
fn a_clone_keeps_what_was_shared() {
    let numbers: Vec<u32> = (0..2000).collect();
    let changes: [fn(&mut SharedVec<u32>); 2] = [|own| own[1999] = 0, SharedVec::clear];
    for change in changes {
        let mut own = SharedVec::Own(numbers.clone());
        own.share();
        let clone = own.clone();
        assert!(own.is_shared_with(&clone));
        change(&mut own);
        assert!(!own.is_shared_with(&clone));
        assert_eq!(*clone, numbers);
        assert!(own.len() < 1999 || own[..1999] == numbers[..1999]);
        assert_ne!(*own, numbers);
    }
}

#[cfg(test)]
#[test]
fn shared_memory_is_counted_once() {
    let mut own = SharedVec::Own(Vec::with_capacity(2000));
    own.extend([0u32; 1000]);
    own.share();
    let clone = own.clone();
    assert_eq!(own.footprint() + clone.footprint(), 4000);
    own[0] = 1;
    assert_eq!(own.footprint() + clone.footprint(), 8000);
}
