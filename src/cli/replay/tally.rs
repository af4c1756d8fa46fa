//! How the tests have gone so far.

use crate::live::Tested;
use crate::output::junit::TestCase;
use crate::output::verdict::Played;
use crate::replay::LearnedRule;

#[derive(Default)]
pub struct Tally {
    pub cases: Vec<TestCase>,
    pub learned: Vec<LearnedRule>,
    pub masked: u64,
    /// Of a single test, once it has been loaded and until it has been played.
    pub pending_session: Option<u64>,
}

impl Tally {
    pub fn add(&mut self, file: &str, tested: Tested) {
        let played = Played::of(&tested, None);
        self.cases.push(TestCase::of(file, &played));
        self.masked += played.verdict.masked_count();
        self.learned.extend(tested.learned);
        self.pending_session = None;
    }
}
