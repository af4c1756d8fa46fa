//! Credentials in subnegotiations. They are found in the bytes as they are, so that a message
//! that is malformed or cut short gives up no more than a proper one.

use std::ops::Range;

use super::named_values::{self, NamedValue};
use crate::wire::telnet::TelnetOption;
use crate::wire::telnet::parameters::environ;

/// AUTHENTICATION's commands IS and REPLY, whose data follows the command and the method.
const EXCHANGE_COMMANDS: [u8; 2] = [0, 2];
const EXCHANGE_HEAD_BYTES: usize = 3;

/// Found anywhere in a name.
const PASSWORD_PARTS: &[&str] = &["password", "passwd", "passphrase", "passcode", "subspw"];
/// Found only as a word of a name.
const PASSWORD_WORDS: &[&str] = &["pass", "pw", "pwd", "pin"];
/// Found at the end of a word of a name.
const TOKEN_WORDS: &[&str] = &["token", "secret", "apikey", "otp", "jwt", "ibmticket"];
/// These may also name a whole table, in which only some values are secret.
const CREDENTIAL_WORDS: &[&str] = &["credential", "credentials", "auth", "authorization"];
const USER_NAMES: &[&str] = &["user", "username", "account", "login", "name"];

#[derive(Default)]
pub struct Credentials {
    /// In the body.
    pub secrets: Vec<Range<usize>>,
    /// The first of those that is a password as the user would type it.
    pub password: Option<Range<usize>>,
    /// Whether a hash or a ticket stands in for the password.
    pub has_proof: bool,
    pub user: Option<Range<usize>>,
}

pub fn credentials_in(option: TelnetOption, body: &[u8]) -> Credentials {
    match option {
        TelnetOption::AUTHENTICATION => in_authentication(body),
        TelnetOption::ENVIRON => in_environ(body, environ::is_swapped(body)),
        TelnetOption::NEW_ENVIRON => in_environ(body, environ::starts_swapped(body)),
        TelnetOption::MSDP | TelnetOption::MSSP => among(&named_values::of_msdp(body)),
        TelnetOption::GMCP | TelnetOption::ATCP => among(&named_values::of_gmcp(body)),
        _ => Credentials::default(),
    }
}

/// Whether the option's parameters are text, or may be, so that a secret can be masked in them.
pub fn may_carry_text(option: TelnetOption) -> bool {
    let is_text = matches!(
        option,
        TelnetOption::ENVIRON
            | TelnetOption::NEW_ENVIRON
            | TelnetOption::MSDP
            | TelnetOption::MSSP
            | TelnetOption::ZMP
            | TelnetOption::ATCP
            | TelnetOption::GMCP
    );
    is_text || option.name().is_none()
}

fn in_authentication(body: &[u8]) -> Credentials {
    let mut credentials = Credentials::default();
    // A single byte of data is only the mechanism's own command, such as ACCEPT.
    if body.len() > EXCHANGE_HEAD_BYTES + 1 && EXCHANGE_COMMANDS.contains(&body[0]) {
        credentials.secrets.push(EXCHANGE_HEAD_BYTES..body.len());
    }
    credentials
}

fn in_environ(body: &[u8], is_swapped: bool) -> Credentials {
    let mut values = named_values::of_environ(body, is_swapped);
    // A shell's PWD is its working directory.
    values.retain(|value| value.name != "PWD" || !body[value.bytes.clone()].starts_with(b"/"));
    let mut credentials = among(&values);
    // With a seed beside it, IBM i's password is only a hash (RFC 4777, section 5).
    let is_seed = |value: &NamedValue| {
        value.name == "IBMRSEED" && body[value.bytes.clone()].iter().any(u8::is_ascii_graphic)
    };
    if values.iter().any(is_seed) {
        credentials.has_proof = credentials.password.take().is_some();
    }
    credentials.has_proof |= values
        .iter()
        .any(|value| value.name == "IBMTICKET" && !value.bytes.is_empty());
    credentials
}

fn among(values: &[NamedValue]) -> Credentials {
    let mut credentials = Credentials::default();
    for value in values.iter().filter(|value| !value.bytes.is_empty()) {
        let mut names = value.within.iter().chain([&value.name]);
        if names.clone().any(|name| names_password(name)) {
            credentials.password.get_or_insert(value.bytes.clone());
            credentials.secrets.push(value.bytes.clone());
        } else if names.any(|name| names_token(name)) || has_word(&value.name, CREDENTIAL_WORDS) {
            credentials.secrets.push(value.bytes.clone());
        } else if USER_NAMES.contains(&value.name.to_lowercase().as_str()) {
            credentials.user.get_or_insert(value.bytes.clone());
        }
    }
    credentials
}

fn names_password(name: &str) -> bool {
    let letters = words_of(name).concat();
    PASSWORD_PARTS.iter().any(|part| letters.contains(part)) || has_word(name, PASSWORD_WORDS)
}

fn names_token(name: &str) -> bool {
    let mut words = words_of(name);
    words.push(words.concat());
    let is_token = |word: &String| TOKEN_WORDS.iter().any(|token| word.ends_with(token));
    words.iter().any(is_token)
}

fn has_word(name: &str, wanted: &[&str]) -> bool {
    let words = words_of(name);
    words.iter().any(|word| wanted.contains(&word.as_str()))
}

/// In lower case. They are parted by punctuation, or by a capital after a small letter.
fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_small_letter = false;
    for c in name.chars() {
        if !c.is_alphabetic() || (c.is_uppercase() && follows_small_letter) {
            spaced.push(' ');
        }
        if c.is_alphabetic() {
            spaced.extend(c.to_lowercase());
        }
        follows_small_letter = c.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}
