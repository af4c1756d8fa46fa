//! Stands in for a host, and reports what no recording has.

use std::cell::Cell;

use anyhow::{Context, Result, bail};

use super::arguments::Arguments;
use super::clients::{Service, serve_clients};
use crate::base::{counted, limits};
use crate::cli::console::Console;
use crate::cli::playing::{read_scripts, refuse_damaged, warn_of_masked_output};
use crate::cli::status::Status;
use crate::live::{PlayProgress, TlsError, Transport, speak};
use crate::output::stand_in::ClientReport;
use crate::replay::{Script, ScriptLoader, has_masked_output};
use crate::settings::Settings;
use crate::stand_in::{Host, HostOptions, Incident, Repertoire, RepertoireBuilder};

/// No more sessions are named for being left out.
const NAMED_OMISSIONS: u64 = 5;

pub fn run(arguments: &Arguments, console: &Console) -> Result<Status> {
    let settings = arguments.files.interpretation.settings();
    let repertoire = load(arguments, &settings, console)?;
    if let Some(label) = arguments
        .any
        .iter()
        .find(|label| !repertoire.has_label(label))
    {
        bail!(
            "--any: no field or prompt in the recordings has the label {label:?}; `detscope map` lists them"
        );
    }
    let inputs = counted(repertoire.inputs() as u64, "input");
    let sessions = counted(repertoire.sessions() as u64, "session");
    let first = repertoire.opening.start.session;
    console.remark(format_args!(
        "standing in with {inputs} from {sessions}; clients begin as session {first} does"
    ));
    let service = StandIn {
        repertoire: &repertoire,
        options: HostOptions {
            any: arguments.any.clone(),
            timeout: arguments.timeout,
            pacing: arguments.playing.pacing(),
            reveal: settings.reveal,
        },
    };
    serve_clients(
        &service,
        &repertoire.opening,
        arguments,
        console,
        |client, report, out| {
            if arguments.playing.json {
                report.put_json(&mut out.buffer, client);
            } else {
                report.put_text(&mut out.buffer, client);
            }
            out.send();
            matches!(report, ClientReport::Incident(_))
        },
    )
}

fn load(arguments: &Arguments, settings: &Settings, console: &Console) -> Result<Repertoire> {
    let mut builder = RepertoireBuilder::default();
    let mut omissions = 0;
    let mut has_masks = false;
    let is_full = Cell::new(false);
    let mut keep = |session, loaded: Result<Script, String>| {
        has_masks |= loaded.as_ref().is_ok_and(has_masked_output);
        if let Err(cause) = loaded.and_then(|script| builder.add(script, settings.reveal)) {
            omissions += 1;
            if omissions <= NAMED_OMISSIONS {
                console.warning(format_args!("session {session} is left out: {cause}"));
            }
        }
        is_full.set(builder.is_full());
    };
    let is_enough = || is_full.get();
    // A client's password is compared with the recorded one.
    let revealing = Settings {
        reveal: true,
        ..settings.clone()
    };
    let mut loader = ScriptLoader::new(revealing, u64::MAX, &mut keep);
    loader.is_enough = &is_enough;
    refuse_damaged(&read_scripts(&arguments.files, &mut loader, console)?)?;
    if omissions > NAMED_OMISSIONS {
        console.warning(format_args!("{omissions} sessions are left out in all"));
    }
    if builder.is_full() {
        let mebibytes = limits::SCRIPT_BYTES >> 20;
        bail!(
            "the sessions need more than the limit of {mebibytes} MiB; choose fewer with --session or --host"
        );
    }
    if has_masks {
        warn_of_masked_output(console);
    } else if builder.has_withheld {
        console
            .remark("the secrets in the host's output go to clients as stars; --reveal sends them");
    }
    builder
        .build()
        .context("there is no session to answer from")
}

struct StandIn<'a> {
    repertoire: &'a Repertoire,
    options: HostOptions,
}

impl Service for StandIn<'_> {
    type Report = ClientReport;

    fn serve(
        &self,
        line: Transport<'_>,
        is_stopped: &dyn Fn(PlayProgress) -> bool,
        tell: &dyn Fn(ClientReport),
    ) -> Result<Option<ClientReport>, TlsError> {
        let unknown = Cell::new(0);
        let report = |incident| {
            unknown
                .set(unknown.get() + u64::from(matches!(incident, Incident::UnknownInput { .. })));
            tell(ClientReport::Incident(incident));
        };
        let mut host = Host::new(self.repertoire, &self.options, &report);
        let spoken = speak(&mut host, line, is_stopped)?;
        Ok(spoken.has_heard.then_some(ClientReport::End {
            answered: host.answered,
            unknown: unknown.get(),
        }))
    }
}
