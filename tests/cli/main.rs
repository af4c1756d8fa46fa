//! Tests of the real binary, from outside.

#[path = "../wire/mod.rs"]
mod wire;

mod advice;
#[cfg(target_os = "linux")]
mod connect;
mod containers;
mod det_findings;
mod det_negotiation;
mod det_requests;
mod det_responses;
mod det_screen;
mod dialects;
mod dumps;
mod encodings;
mod exports;
mod files;
mod finding_telnet;
mod generated;
mod harness;
mod labels;
mod library;
mod library_codec;
#[cfg(unix)]
mod library_replay;
mod limits;
mod links;
mod logins;
mod manners;
mod map;
#[cfg(unix)]
mod orders;
mod overwriting;
#[cfg(target_os = "linux")]
mod page;
#[cfg(unix)]
mod peers;
#[cfg(unix)]
mod proxy;
#[cfg(target_os = "linux")]
mod real_tools;
#[cfg(unix)]
mod replay;
#[cfg(unix)]
mod replay_endings;
mod replay_learning;
#[cfg(unix)]
mod replay_negotiation;
#[cfg(unix)]
mod replay_options;
#[cfg(target_os = "linux")]
mod replay_real;
mod replay_refusals;
mod replay_steps;
#[cfg(unix)]
mod replay_suites;
mod replay_tables;
#[cfg(unix)]
mod replay_timing;
mod replay_update;
mod replay_verdicts;
mod rules;
mod secrets;
#[cfg(unix)]
mod serve;
mod sizes;
#[cfg(unix)]
mod stand_in;
#[cfg(target_os = "linux")]
mod tap_links;
mod tcp;
#[cfg(target_os = "linux")]
mod telnetd;
mod tenants;
mod terminals;
mod text_files;
mod threads;
mod tls;
#[cfg(target_os = "linux")]
mod tmux;
mod tn3270;
mod tn5250;
mod traces;
mod transcript;
mod typed;
#[cfg(target_os = "linux")]
mod typed_real;
mod vt;
mod wild_telnet;
mod x3270_traces;
mod xterm;
