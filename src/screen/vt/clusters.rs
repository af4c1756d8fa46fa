//! Combining marks. avt would give each a cell, so a character with its marks is stored as one private-use character.

const FIRST: u32 = 0x10_f000;
const CLUSTERS: usize = 4000;
const CLUSTER_BYTES: usize = 24;

#[derive(Clone, Default)]
pub struct Clusters(Vec<String>);

impl Clusters {
    fn get(&self, c: char) -> Option<&str> {
        self.0
            .get(u32::from(c).checked_sub(FIRST)? as usize)
            .map(String::as_str)
    }

    /// What stands for `base` with `mark` added. `None` if there is no room for it.
    pub fn combine(&mut self, base: char, mark: char) -> Option<char> {
        let cluster: String = self.spell(base).chain([mark]).collect();
        if cluster.len() > CLUSTER_BYTES {
            return None;
        }
        let index = self
            .0
            .iter()
            .position(|known| *known == cluster)
            .unwrap_or(self.0.len());
        self.0
            .extend((index == self.0.len() && index < CLUSTERS).then_some(cluster));
        char::from_u32(FIRST + index as u32).filter(|_| index < CLUSTERS)
    }

    #[inline]
    pub fn spell(&self, c: char) -> impl Iterator<Item = char> {
        let cluster = self.get(c);
        cluster
            .is_none()
            .then_some(c)
            .into_iter()
            .chain(cluster.unwrap_or_default().chars())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
