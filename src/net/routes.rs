//! Finds a connection whose packets come in more than one scope: a mirror port that tags one
//! direction, a tunnel with a number for each direction, or a path that changes.

use foldhash::HashMap;

use super::key::Key;
use crate::base::limits;

#[derive(Default)]
pub struct ScopeIndex {
    /// By an untagged key, the scopes of the latest tagged connections between those ends, oldest
    /// first.
    tagged: HashMap<Key, Vec<u32>>,
    /// By a key that has no connection of its own, the scope of the one that it belongs to.
    owners: HashMap<Key, u32>,
    /// By a connection's key, the other scopes that lead to it, oldest first.
    aliases: HashMap<Key, Vec<u32>>,
}

impl ScopeIndex {
    /// Whether the key might belong to a connection in another scope.
    pub fn concerns(&self, key: Key) -> bool {
        key.is_tagged() || !self.tagged.is_empty()
    }

    pub fn owner(&self, key: Key) -> Option<Key> {
        Some(key.in_scope(*self.owners.get(&key)?))
    }

    /// The keys between the same ends that may have a connection, the oldest tagged one first.
    pub fn candidates(&self, key: Key) -> impl Iterator<Item = Key> {
        let untagged = key.untagged();
        let scopes = self.tagged.get(&untagged).into_iter().flatten();
        scopes
            .map(move |&scope| key.in_scope(scope))
            .chain([untagged])
    }

    /// Returns whether an older one between the same ends can no longer be found.
    pub fn add_connection(&mut self, key: Key) -> bool {
        key.is_tagged()
            && push_bounded(self.tagged.entry(key.untagged()).or_default(), key.scope()).is_some()
    }

    pub fn add_alias(&mut self, alias: Key, owner: Key) {
        self.owners.insert(alias, owner.scope());
        let aliases = self.aliases.entry(owner).or_default();
        aliases.retain(|&scope| scope != alias.scope());
        if let Some(oldest) = push_bounded(aliases, alias.scope()) {
            self.remove_alias(owner.in_scope(oldest), owner);
        }
    }

    pub fn remove_connection(&mut self, key: Key) {
        if key.is_tagged()
            && let Some(scopes) = self.tagged.get_mut(&key.untagged())
        {
            scopes.retain(|&scope| scope != key.scope());
            if scopes.is_empty() {
                self.tagged.remove(&key.untagged());
            }
        }
        for scope in self.aliases.remove(&key).unwrap_or_default() {
            self.remove_alias(key.in_scope(scope), key);
        }
    }

    /// By now it may lead to another connection.
    fn remove_alias(&mut self, alias: Key, owner: Key) {
        if self.owner(alias) == Some(owner) {
            self.owners.remove(&alias);
        }
    }
}

/// Returns the oldest, if that had to go.
fn push_bounded(scopes: &mut Vec<u32>, scope: u32) -> Option<u32> {
    scopes.push(scope);
    (scopes.len() > limits::SCOPES).then(|| scopes.remove(0))
}
