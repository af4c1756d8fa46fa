//! Caps on everything that an input can make us hold or do. `docs/inputs.md` lists them for users.

use std::time::Duration;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

pub const PACKET_BYTES: usize = MIB;
pub const INTERFACES: usize = 65_536;
/// What the files that are open at once may hold. One that is not read whole counts as the second
/// figure, which also bounds the descriptors.
pub const OPEN_FILES_BYTES: usize = 32 * MIB;
pub const OPEN_FILE_BYTES: usize = 256 * KIB;
/// Files that are no larger together are all surveyed before they are read.
pub const SURVEYED_BYTES: u64 = 16 * MIB as u64;
/// Those that the surveys of all files remember.
pub const SURVEYED_CONNECTIONS: usize = 100_000;
pub const TUNNEL_DEPTH: u8 = 4;
pub const FRAGMENTED_DATAGRAMS: usize = 256;
pub const CONNECTIONS: usize = 100_000;
/// Closed connections are remembered so that their stragglers do not start new sessions.
pub const CLOSED_CONNECTIONS: usize = 2048;
/// The tunnels and files that one connection is followed through at once.
pub const ROUTES: usize = 16;
/// The connections with the same addresses and ports that a packet from another tunnel or file is
/// matched against.
pub const NAMESAKES: usize = 64;
/// Of one direction of a connection. Each firewall that the capture surrounds adds one.
pub const NUMBERINGS: usize = 4;
/// A firewall's copies mostly show at once, so only this many of a connection's segments are
/// compared.
pub const COMPARED_SEGMENTS: usize = 16;
/// How long one direction of a connection waits for the bytes that it acknowledges, when the other
/// has not got that far in the capture.
pub const SKEW: Duration = Duration::from_secs(120);
/// The same for a source that runs in real time, where somebody is watching.
pub const LIVE_SKEW: Duration = Duration::from_secs(2);
/// At least so many of a direction's latest bytes are kept, to compare later copies with.
pub const RECENT_BYTES: usize = 4 * KIB;
pub const WAITING_BYTES_PER_DIRECTION: usize = 4 * MIB;
pub const WAITING_BYTES: usize = 64 * MIB;
/// How much of a connection is kept while we decide whether it is Telnet.
pub const OPENING_BYTES: usize = 16 * KIB;
pub const TLS_SECRETS: usize = 400_000;
/// How much of each side is held until a record opens, and of one handshake message.
pub const TLS_HANDSHAKE_BYTES: usize = 128 * KIB;
/// After a gap or a bad tag, how far the next TLS record is looked for, and how many may be
/// missing.
pub const TLS_SEARCH_BYTES: usize = 64 * KIB;
pub const TLS_MISSED_RECORDS: u64 = 256;
pub const SUBNEGOTIATION_BYTES: usize = 64 * KIB;
/// The screens that a 5250 host may have saved at once. Beyond that, the oldest is forgotten.
pub const SAVED_SCREENS: usize = 32;
/// Of a block-mode record. File transfers make the longest, of 64 KiB.
pub const RECORD_BYTES: usize = 256 * KIB;
/// Macros and MCCP may expand a direction by this much, plus `EXPANSION_RATIO` times its wire
/// bytes.
pub const EXPANSION_BYTES: u64 = 64 * MIB as u64;
pub const EXPANSION_RATIO: u64 = 100;
pub const SCREEN_SIDE: u16 = 1000;
pub const SCREEN_CELLS: usize = 100_000;
/// The text of one form response, and the messages of one frame.
pub const TEXT_BYTES: usize = MIB;
/// The characters and subcommands that a DET application sends while a request awaits its answer.
pub const UNANSWERED_STEPS: usize = 65_536;
/// How much of a session, and for how long, is held back while its secrets are in question.
pub const HELD_BYTES: usize = MIB;
pub const HELD_TIME: Duration = Duration::from_secs(120);
pub const HELD_LIVE_OUTPUT_TIME: Duration = Duration::from_secs(3);
pub const HELD_LIVE_INPUT_TIME: Duration = Duration::from_secs(10);
/// The lines that a session's client has sent ahead of their echo, and their keys.
pub const WAITING_LINES: usize = 20_000;
pub const WAITING_KEYS: usize = 512 * KIB;
/// The text of the passwords that an export masks in all sessions.
pub const SHARED_PASSWORD_BYTES: usize = 2 * MIB;
/// Sessions fall into this many groups by their numbers. Each group has an equal part of the next
/// two limits, and is decoded by one thread.
pub const SESSION_GROUPS: usize = 8;
/// Above this, idle VT screens are packed away. Nothing is lost.
pub const SESSION_MEMORY_BEFORE_PACKING: usize = 32 * MIB;
/// Above this, the screens of the longest idle sessions are dropped.
pub const SESSION_MEMORY: usize = 256 * MIB;
/// Those that `proxy` or `serve` has at once. Each takes one or two threads.
pub const CLIENTS: u64 = 4096;
/// What `proxy` keeps for a reader of its output that falls behind.
pub const SPOOLED_BYTES: usize = 64 * MIB;
pub const TRACE_LINE_BYTES: usize = 4 * MIB;
/// The distinct values of `file` in one trace.
pub const TRACE_FILE_NAME_BYTES: usize = 16 * MIB;
/// `replay` and `serve` hold their one session in memory.
pub const SCRIPT_BYTES: usize = 256 * MIB;
/// The inputs of one screen that a map and a stand-in tell apart by their labels.
pub const OUTLINED_INPUTS: usize = 1000;
/// The distinct screens and steps of a map.
pub const MAP_BYTES: usize = 64 * MIB;
/// Those that `view` keeps, to jump to.
pub const BROWSED_FINDINGS: usize = 200_000;
