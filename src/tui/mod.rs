//! The interactive browser, and in `connect` the screen of that command.
//!
//! On one thread, `loader` fills the `store`. On another, `event_loop` passes `keys` and the
//! `mouse` to the `app`, which has a `reader` rebuild the `snapshot` that `draw` shows in panes.

mod app;
mod areas;
pub mod connect;
mod details_pane;
mod draw;
mod event_loop;
mod help;
mod jumping;
mod keys;
mod loader;
mod mouse;
mod packing;
mod pane;
mod playback;
mod position;
mod reader;
mod screen_pane;
mod screen_style;
mod search;
mod session_list;
mod sessions_pane;
mod snapshot;
mod status_lines;
mod stepping;
mod store;
mod stored_session;
#[cfg(test)]
mod tests;
mod timeline_pane;
mod user_terminal;

pub use app::{App, BrowserOptions};
pub use event_loop::browse;
pub use loader::Loader;
pub use store::SharedStore;
