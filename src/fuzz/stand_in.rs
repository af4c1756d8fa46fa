//! Has a session stood in for.

use std::time::Duration;

use crate::replay::{Script, ScriptLoader, Speaker};
use crate::session::{SessionChoice, Sessions};
use crate::settings::Settings;
use crate::stand_in::{Host, HostOptions, RepertoireBuilder};

/// Long enough for some waits to end, and not for others.
const INPUT_INTERVAL: Duration = Duration::from_millis(300);

/// `feed` gives the recording, and `input` is what the client sends.
pub fn stand_in<'a>(feed: impl FnOnce(&mut Sessions<'_>), input: impl Iterator<Item = &'a [u8]>) {
    let settings = Settings {
        reveal: true,
        ..Settings::default()
    };
    let mut builder = RepertoireBuilder::default();
    let mut keep = |_, script: Result<Script, String>| {
        // A session that is refused has been dealt with rightly.
        let _ = script.and_then(|script| builder.add(script, false));
    };
    let mut loader = ScriptLoader::new(settings.clone(), 1, &mut keep);
    feed(&mut Sessions::new(
        settings,
        SessionChoice::default(),
        &mut loader,
    ));
    let Some(repertoire) = builder.build() else {
        return;
    };
    let options = HostOptions::default();
    let mut host = Host::new(&repertoire, &options, &|_| {});
    let mut now = Duration::ZERO;
    for bytes in input {
        host.receive(bytes, now);
        while host.poll(now).is_some_and(|next| next <= now) {}
        now += INPUT_INTERVAL;
    }
    host.disconnect("closed the connection");
    while let Some(next) = host.poll(now) {
        now = next;
    }
}
