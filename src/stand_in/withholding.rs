//! Masks the secrets in a recorded host's output, since any client can now call that up.

use crate::base::Side;
use crate::decode::restored_images;
use crate::event::OwnedEvent;
use crate::replay::Script;
use crate::secrets::Redactor;
use crate::step::Step;
use crate::wire::telnet::TokenKind;

/// Returns whether there was any. On a form it masks only the passwords that the user had typed.
/// What else is in a hidden field may be shown later, by a change of its attribute.
pub fn withhold_secrets(script: &mut Script) -> bool {
    let forms = || script.steps.iter().filter_map(Step::form);
    let passwords: Vec<_> = forms()
        .flat_map(|form| form.passwords())
        .map(str::to_lowercase)
        .collect();
    let is_of_form = |event: &OwnedEvent| {
        event.borrow().subcommand().is_some() || event.record_encoding().is_some()
    };
    let has_forms = script.events.iter().any(is_of_form);
    // An image must stay as the terminal has saved it, to be known again.
    for image in restored_images(&script.events) {
        let secret = &mut script.events[image.event as usize].secret;
        secret.retain(|bytes| !image.bytes.contains(&bytes.start));
    }
    let mut has_any = false;
    for event in script
        .events
        .iter_mut()
        .filter(|event| event.head.from == Side::Server)
    {
        let TokenKind::Data(encoding) = event.kind else {
            continue;
        };
        if has_forms {
            event.secret.retain(|bytes| {
                let text = encoding.decode(&event.body[bytes.clone()]).to_lowercase();
                // A packet may have ended within it.
                let is_at_edge = bytes.start == 0 || bytes.end == event.body.len();
                let is_part = |password: &String| is_at_edge && password.contains(text.trim());
                passwords
                    .iter()
                    .any(|password| text.contains(password) || is_part(password))
            });
        }
        has_any |= !event.secret.is_empty();
        Redactor::Masking.event(event);
    }
    has_any
}
