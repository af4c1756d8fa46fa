//! How well a live text fits a recorded one.

use crate::base::MASK;

/// Fewer stars than this are taken at face value, unless the text is a secret.
const SHORTEST_MASK: &str = "***";

/// The least is the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    /// How many values fit only because anything does.
    wildcards: usize,
    ignores_case: bool,
}

impl Fit {
    pub const EXACT: Fit = Fit {
        wildcards: 0,
        ignores_case: false,
    };
    pub const ANYTHING: Fit = Fit {
        wildcards: 1,
        ignores_case: false,
    };

    /// That of two values together.
    pub fn and(self, other: Fit) -> Fit {
        Fit {
            wildcards: self.wildcards + other.wildcards,
            ignores_case: self.ignores_case || other.ignores_case,
        }
    }

    /// `None` if it does not fit. Any text fits where the recording has a mask.
    pub fn of(recorded: &str, is_secret: bool, live: &str) -> Option<Fit> {
        if recorded == live {
            return Some(Fit::EXACT);
        }
        let mask = char::from(MASK);
        let has_masks = recorded.contains(SHORTEST_MASK)
            || (is_secret && recorded.contains(mask) && recorded.trim_matches(mask).is_empty());
        let (recorded, live) = (recorded.to_lowercase(), live.to_lowercase());
        if has_masks {
            let pieces: Vec<_> = recorded.split(mask).collect();
            return has_pieces(&live, &pieces).then_some(Fit::ANYTHING);
        }
        (recorded == live).then_some(Fit {
            wildcards: 0,
            ignores_case: true,
        })
    }
}

/// Whether the text begins with the first, ends with the last, and has the others between.
fn has_pieces(text: &str, pieces: &[&str]) -> bool {
    let [first, middle @ .., last] = pieces else {
        return false;
    };
    let inner = text
        .strip_prefix(first)
        .and_then(|rest| rest.strip_suffix(last));
    let Some(mut rest) = inner else {
        return false;
    };
    for piece in middle {
        match rest.split_once(piece) {
            Some((_, behind)) => rest = behind,
            None => return false,
        }
    }
    true
}

#[cfg(test)]
#[test]
fn exact_is_better_than_any_case_and_that_than_a_mask() {
    let fit = |recorded, live| Fit::of(recorded, false, live);
    assert!(fit("P007", "P007").unwrap() < fit("P007", "p007").unwrap());
    assert!(fit("P007", "p007").unwrap() < fit("****", "p007").unwrap());
    assert_eq!(
        fit("user kim key **** 7", "user kim key Tulip 7"),
        Some(Fit::ANYTHING)
    );
    assert_eq!(fit("user kim key **** 7", "user lee key Tulip 7"), None);
    assert_eq!(fit("ls *", "ls old"), None);
    assert_eq!(Fit::of("**", true, "Tulip"), Some(Fit::ANYTHING));
    assert_eq!(fit("P007", "P008"), None);
}
