//! Plays one session to each client, and reports where the client differs.

use std::time::Duration;

use anyhow::{Result, anyhow};

use super::arguments::Arguments;
use super::clients::{Service, serve_clients};
use crate::base::Side;
use crate::cli::console::Console;
use crate::cli::playing::{refuse_damaged, warn_of_masked_output};
use crate::cli::status::Status;
use crate::live::{PlayProgress, TlsError, Transport, play};
use crate::output::TestName;
use crate::output::masked::masked_in_report;
use crate::output::verdict::Played;
use crate::replay::{Engine, PlayOptions, Script, Tolerance, Verdict, has_masked_output};
use crate::secrets::{Redactor, SecretTexts};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

pub fn run(arguments: &Arguments, console: &Console) -> Result<Status> {
    let playing = &arguments.playing;
    let (script, reading) = playing.load(&arguments.files, Side::Server, console)?;
    refuse_damaged(&reading)?;
    for caution in script
        .review(Side::Server)
        .map_err(|cause| anyhow!(cause))?
    {
        console.warning(caution);
    }
    if has_masked_output(&script) {
        warn_of_masked_output(console);
    }
    let timeout = arguments.timeout.unwrap_or(DEFAULT_TIMEOUT);
    let tape = Tape {
        script: &script,
        options: playing.play_options(timeout, Tolerance::default()),
    };
    let mut masked = 0;
    let status = serve_clients(
        &tape,
        &script,
        arguments,
        console,
        |client, verdict, out| {
            masked += verdict.masked_count();
            let played = Played {
                name: &TestName::of_session(script.start.session),
                peer_side: Side::Client,
                peer_address: client,
                verdict: &verdict,
            };
            // An interruption is how a server is ended, so it is no failure, and it undoes none.
            playing.report(&played, out) == Status::Failed || !verdict.differences.is_empty()
        },
    )?;
    if let Some(text) = masked_in_report(masked) {
        console.remark(text);
    }
    Ok(status)
}

struct Tape<'a> {
    script: &'a Script,
    options: PlayOptions,
}

impl Service for Tape<'_> {
    type Report = Verdict;

    fn serve(
        &self,
        line: Transport<'_>,
        is_stopped: &dyn Fn(PlayProgress) -> bool,
        _tell: &dyn Fn(Verdict),
    ) -> Result<Option<Verdict>, TlsError> {
        let mut verdict = play(
            Engine::of_server(self.script, &self.options),
            line,
            is_stopped,
        )?;
        if verdict.has_left_silently && self.script.has_events_from(Side::Client) {
            return Ok(None);
        }
        let settings = &self.script.settings;
        let secrets = SecretTexts::new(Vec::new(), &settings.secret_patterns);
        verdict.redact(&secrets, Redactor::new(settings.reveal));
        Ok(Some(verdict))
    }
}
