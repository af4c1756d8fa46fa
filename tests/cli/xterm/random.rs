//! Seeded random output, drawn by xterm and by detscope.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::oracle::xterm_screens;
use super::{WIDTH, our_screens};

const CASES: usize = 4000;
/// How many different cases a failure shows.
const SHOWN: usize = 8;

/// `#` stands for a random parameter, `^` for ESC, and `_` for a space. SU has no parameter, since
/// xterm clears rows outside the margins for a large one.
const COMMON: &str = "\r \n \r\n \x08 \t \x0b \x0c ^D ^E ^M ^7 ^8 ^H ^[#A ^[#B ^[#C ^[#D ^[#E ^[#F \
    ^[#G ^[#;#H ^[#;#H ^[#;#f ^[#` ^[#a ^[#d ^[#e ^[#I ^[#Z ^[g ^[3g ^[s ^[u ^[#J ^[#K ^[#X ^[#@ ^[#P ^[#L \
    ^[#M ^[S ^[#T ^[#;#r ^[#;#r ^[#b ^[4h ^[4l ^[20h ^[20l ^[?6h ^[?6l ^[?7h ^[?7l ^[1;31m ^[m";
const RARE: &str = "^[#_@ ^[#_A ^[#'} ^[#'~ ^6 ^9 ^(0 ^(B ^)0 ^*0 ^N \x0e \x0f ^[?47h ^[?47l ^[?1047h \
    ^[?1047l ^[?1048h ^[?1048l ^[?1049h ^[?1049l ^[?45h ^[?45l ^[!p ^c ^[1\"q ^[0\"q ^[?#J ^[?#K ^]0;title\x07 \
    ^Pjunk^\\ ^[1\x18 ^[2\nC \x07 ^[?3h";
const MARGINS: &str = "^[?69h^[#;#s ^[?69h^[#;#s ^[?69l ^[#_@ ^[#_A ^[#'} ^[#'~ ^6 ^9";
/// Without ICH, after which xterm can keep half a character in the last column.
const WIDE: &str =
    "日本 語 日本語のテキストです。 é q\u{301} \r \n \x08 \t ^[#;#H ^[#;#H ^[#D ^[#K ^[#X ^[#P";
const VT52: &str = "\r \n \x08 \t ^A ^B ^C ^D ^H ^I ^J ^K ^Y!# ^Y%3 ^Y#m ^Y_@ ^Y9! ^= ^>";

fn piece(patterns: &str) -> impl Strategy<Value = String> + use<> {
    let patterns: Vec<String> = patterns.split(' ').map(String::from).collect();
    let parameter = select(
        &[
            "", "", "0", "1", "1", "2", "2", "3", "4", "5", "6", "7", "12", "19", "20", "99",
        ][..],
    );
    let function =
        (select(patterns), parameter.clone(), parameter).prop_map(|(pattern, first, second)| {
            let filled = match pattern.starts_with("^[") {
                true => pattern.replacen('#', first, 1).replacen('#', second, 1),
                false => pattern,
            };
            filled.replace('^', "\x1b").replace('_', " ")
        });
    prop_oneof![4 => function, 1 => "[j-x]{1,6}", 1 => "[A-Z]{15,25}"]
}

/// What comes before each case's pieces.
#[derive(Clone, Copy)]
struct Setup {
    width: usize,
    start: &'static str,
}

const USUAL: Setup = Setup {
    width: WIDTH,
    start: "",
};

impl Setup {
    /// Each ends in a character that shows where the cursor is, and whether a wrap is pending.
    fn outputs(self, cases: &[Vec<String>]) -> Vec<String> {
        let output = |pieces: &Vec<String>| format!("{}{}@", self.start, pieces.concat());
        cases.iter().map(output).collect()
    }

    /// Each case whose screens differ, with xterm's and ours.
    fn differences(self, cases: Vec<Vec<String>>) -> Vec<(Vec<String>, (String, String))> {
        let outputs = self.outputs(&cases);
        let theirs = xterm_screens(self.width, &outputs);
        let screens = theirs.into_iter().zip(our_screens(self.width, &outputs));
        let cases = cases.into_iter().zip(screens);
        cases.filter(|(_, (theirs, ours))| theirs != ours).collect()
    }

    /// Leaves out pieces for as long as the screens still differ, and describes what is left.
    fn shrunk(self, mut case: Vec<String>, mut screens: (String, String)) -> String {
        loop {
            let mut shorter = Vec::new();
            for length in (1..=case.len()).rev() {
                for at in 0..=case.len() - length {
                    shorter.push([&case[..at], &case[at + length..]].concat());
                }
            }
            let Some(difference) = self.differences(shorter).into_iter().next() else {
                let (theirs, ours) = screens;
                return format!(
                    "{:?}\n  xterm {theirs:?}\n  ours  {ours:?}\n",
                    case.concat()
                );
            };
            (case, screens) = difference;
        }
    }

    fn assert_drawn_as_by_xterm(self, patterns: &str) {
        let mut runner = TestRunner::deterministic();
        let strategy = prop::collection::vec(piece(patterns), 5..40);
        let cases = (0..CASES).map(|_| strategy.new_tree(&mut runner).unwrap().current());
        let differences = self.differences(cases.collect());
        let count = differences.len();
        let shown = differences.into_iter().take(SHOWN);
        let report: String = shown
            .map(|(case, screens)| self.shrunk(case, screens))
            .collect();
        assert!(count == 0, "{count} of {CASES} screens differ:\n{report}");
    }
}

#[test]
#[ignore = "needs xterm and Xvfb"]
fn common_functions() {
    USUAL.assert_drawn_as_by_xterm(COMMON);
}

#[test]
#[ignore = "needs xterm and Xvfb"]
fn rare_functions() {
    USUAL.assert_drawn_as_by_xterm(&format!("{COMMON} {RARE}"));
}

#[test]
#[ignore = "needs xterm and Xvfb"]
fn left_and_right_margins() {
    // What xterm inserts from outside the margins depends on how its reads cut the text.
    let common = COMMON.replace("^[4h ", "");
    USUAL.assert_drawn_as_by_xterm(&format!("{common} {MARGINS}"));
}

#[test]
#[ignore = "needs xterm and Xvfb"]
fn wide_characters() {
    USUAL.assert_drawn_as_by_xterm(WIDE);
}

#[test]
#[ignore = "needs xterm and Xvfb"]
fn vt52_mode() {
    // In this mode, xterm makes its window 80 columns wide.
    let setup = Setup {
        width: 80,
        start: "\x1b[?2l",
    };
    setup.assert_drawn_as_by_xterm(VT52);
}
