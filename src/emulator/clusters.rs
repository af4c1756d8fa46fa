//! Combining marks. A cell holds one character, so a character with its marks is stored as one
//! private-use character.

const FIRST: u32 = 0x10_f000;
const CLUSTERS: usize = 4000;
const CLUSTER_BYTES: usize = 24;

#[derive(Clone, Default)]
pub struct Clusters(Vec<String>);

impl Clusters {
    /// What stands for `base` with `mark` added. `None` if there is no room for it.
    pub fn combine(&mut self, base: char, mark: char) -> Option<char> {
        let cluster: String = self.spell(base).chain([mark]).collect();
        if cluster.len() > CLUSTER_BYTES {
            return None;
        }
        let index = match self.0.iter().position(|known| *known == cluster) {
            Some(index) => index,
            None if self.0.len() == CLUSTERS => return None,
            None => {
                self.0.push(cluster);
                self.0.len() - 1
            }
        };
        char::from_u32(FIRST + index as u32)
    }

    /// The characters that `c` stands for, which is mostly only itself.
    pub fn spell(&self, c: char) -> impl Iterator<Item = char> {
        let index = u32::from(c).checked_sub(FIRST);
        let (itself, cluster) = match index.and_then(|index| self.0.get(index as usize)) {
            Some(cluster) => (None, cluster.as_str()),
            None => (Some(c), ""),
        };
        itself.into_iter().chain(cluster.chars())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
