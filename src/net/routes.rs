//! Finds a connection whose packets come by more than one route: a mirror port that tags one
//! direction, a tunnel with a number for each direction, a path that changes, or several files.

use foldhash::HashMap;

use super::key::{ConnectionKey, Route};
use crate::base::limits;

/// Connections on the default route need no entry, so a plain capture pays nothing.
#[derive(Default)]
pub struct Routes {
    /// By their ends, the routes of the latest connections, oldest first.
    namesakes: HashMap<ConnectionKey, Vec<Route>>,
    /// By a key that has no connection of its own, the route of the one that it belongs to.
    owners: HashMap<ConnectionKey, Route>,
    /// By a connection's key, the other routes that lead to it, oldest first.
    aliases: HashMap<ConnectionKey, Vec<Route>>,
}

impl Routes {
    /// Whether the key might belong to a connection on another route.
    pub fn concerns(&self, key: ConnectionKey) -> bool {
        key != key.ends() || !self.namesakes.is_empty()
    }

    pub fn owner(&self, key: ConnectionKey) -> Option<ConnectionKey> {
        Some(key.on_route(*self.owners.get(&key)?))
    }

    /// The keys between the same ends that may have a connection. The default route's is last.
    pub fn candidates(&self, key: ConnectionKey) -> impl Iterator<Item = ConnectionKey> {
        let routes = self.namesakes.get(&key.ends()).into_iter().flatten();
        routes
            .map(move |&route| key.on_route(route))
            .chain([key.ends()])
    }

    /// Whether older connections between the same ends may be missing from `candidates`.
    pub fn is_crowded(&self, key: ConnectionKey) -> bool {
        let routes = self.namesakes.get(&key.ends());
        routes.is_some_and(|routes| routes.len() == limits::NAMESAKES)
    }

    pub fn add_connection(&mut self, key: ConnectionKey) {
        if key != key.ends() {
            let routes = self.namesakes.entry(key.ends()).or_default();
            push_bounded(routes, key.route(), limits::NAMESAKES);
        }
    }

    pub fn add_alias(&mut self, alias: ConnectionKey, owner: ConnectionKey) {
        self.owners.insert(alias, owner.route());
        let aliases = self.aliases.entry(owner).or_default();
        aliases.retain(|&route| route != alias.route());
        if let Some(oldest) = push_bounded(aliases, alias.route(), limits::ROUTES) {
            self.remove_alias(owner.on_route(oldest), owner);
        }
    }

    pub fn remove_connection(&mut self, key: ConnectionKey) {
        if key != key.ends()
            && let Some(routes) = self.namesakes.get_mut(&key.ends())
        {
            routes.retain(|&route| route != key.route());
            if routes.is_empty() {
                self.namesakes.remove(&key.ends());
            }
        }
        for route in self.aliases.remove(&key).unwrap_or_default() {
            self.remove_alias(key.on_route(route), key);
        }
    }

    /// By now it may lead to another connection.
    fn remove_alias(&mut self, alias: ConnectionKey, owner: ConnectionKey) {
        if self.owner(alias) == Some(owner) {
            self.owners.remove(&alias);
        }
    }
}

/// Returns the oldest, if that had to go.
fn push_bounded(routes: &mut Vec<Route>, route: Route, limit: usize) -> Option<Route> {
    routes.push(route);
    (routes.len() > limit).then(|| routes.remove(0))
}
