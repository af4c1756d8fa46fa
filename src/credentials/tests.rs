//! Runs the examples of the table.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn without_marks(example: &str) -> String {
    example.replace(['«', '»'], "")
}

/// With «» around each secret that these rules find.
fn marked(text: &str, rules: RuleSet) -> String {
    let mut search = CredentialSearch::default();
    let mark_row = |row: &str| {
        let mut cues = Cues::of(row.as_bytes());
        cues.rules &= rules;
        let mut marked = row.to_owned();
        for range in search
            .find(row.as_bytes(), cues, RowExtent::Whole)
            .iter()
            .rev()
        {
            marked.insert(range.end, '»');
            marked.insert(range.start, '«');
        }
        search.end_row(row.as_bytes(), cues);
        marked
    };
    text.lines().map(mark_row).collect::<Vec<_>>().join("\n")
}

#[test]
fn each_rule_has_examples_of_both_kinds() {
    for rule in TABLE {
        let has_both = !rule.masked_examples.is_empty() && !rule.spared_examples.is_empty();
        assert!(has_both, "{}", rule.pattern);
    }
}

#[test]
fn prompts_and_labels_are_told_as_their_examples_say() {
    for rules in [PROMPT_RULES, LABEL_RULES] {
        for rule in rules_in(rules).map(|index| &TABLE[index]) {
            for example in rule.masked_examples {
                assert!(is_matched_by(rules, example), "{example}");
            }
            for example in rule.spared_examples {
                assert!(!is_matched_by(rules, example), "{example}");
            }
        }
    }
}

#[test]
fn the_table_masks_and_spares_just_what_its_examples_say() {
    let mut wrong = Vec::new();
    for rule in rules_in(ROW_RULES).map(|index| &TABLE[index]) {
        for &example in rule.masked_examples.iter().chain(rule.spared_examples) {
            let found = marked(&without_marks(example), RuleSet::MAX);
            if found != example {
                wrong.push(format!("{found}, and not {example}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_rule_is_needed_for_one_of_its_examples() {
    let is_spare = |index: &usize| {
        let others: RuleSet = !(1 << index);
        TABLE[*index].masked_examples.iter().all(|&example| {
            marked(&without_marks(example), others) == example
                && too_early(example, others).is_none()
        })
    };
    let spare: Vec<_> = rules_in(ROW_RULES).filter(is_spare).collect();
    let patterns: Vec<_> = spare.iter().map(|&index| TABLE[index].pattern).collect();
    assert!(patterns.is_empty(), "{patterns:#?}");
}

/// The first start of a row that has some of a secret in it, and that these rules would let go.
fn too_early(example: &str, rules: RuleSet) -> Option<String> {
    let mut search = CredentialSearch::default();
    let cues_of = |text: &[u8]| {
        let mut cues = Cues::of(text);
        cues.rules &= rules;
        cues
    };
    for marked_row in example.lines() {
        let row = without_marks(marked_row).into_bytes();
        let secret_start = marked_row.find('«').unwrap_or(row.len());
        for end in secret_start + 1..=row.len() {
            let start = &row[..end];
            let undecided = search.undecided_from(start, cues_of(start));
            if undecided.is_none_or(|from| from > secret_start) {
                return Some(String::from_utf8_lossy(start).into());
            }
        }
        search.end_row(&row, cues_of(&row));
    }
    None
}

#[test]
fn a_secret_is_kept_back_wherever_its_row_is_cut() {
    let examples = TABLE.iter().flat_map(|rule| rule.masked_examples);
    let early: Vec<_> = examples
        .filter_map(|example| too_early(example, RuleSet::MAX))
        .collect();
    assert!(early.is_empty(), "{early:#?}");
}

#[test]
fn a_prompt_is_not_kept_back() {
    for prompt in [
        "Password: ",
        "[sudo] password for kim: ",
        "Press any key to go on",
        "root@key:~# ",
    ] {
        let row = prompt.as_bytes();
        let undecided = CredentialSearch::default().undecided_from(row, Cues::of(row));
        assert_eq!(undecided, None, "{prompt}");
    }
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(854),
        failure_persistence: None,
        ..Config::default()
    })]

    /// Screens and reports cut their text by these ranges.
    #[test]
    fn a_secret_is_whole_characters(
        example in select(Vec::from_iter(TABLE.iter().flat_map(|rule| rule.masked_examples))),
        insertions in vec((any::<Index>(), select(vec!['é', '密', '"', '\\', '?', ' '])), 1..6),
    ) {
        let mut characters: Vec<char> = without_marks(example).chars().collect();
        for (index, c) in insertions {
            characters.insert(index.index(characters.len() + 1), c);
        }
        let text = String::from_iter(characters);
        // It panics if a mark would go inside a character.
        prop_assert_eq!(without_marks(&marked(&text, RuleSet::MAX)), text);
    }
}
