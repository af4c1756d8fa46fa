//! What a request for a password looks like.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::bytes::Regex;

/// CSI, OSC and other escape sequences, and NUL and BEL.
static ESCAPES: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?-u)\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*\x07|[ -/]*[0-~])|[\x00\x07]")
        .expect("a valid pattern")
});

/// Anywhere in a prompt that ends in a colon, or as the last word of any prompt.
const STRONG_WORDS: &[&str] = &[
    "password",
    "passwd",
    "passphrase",
    "pass phrase",
    "passcode",
    "verification code",
    "access code",
    "kennwort",
    "passwort",
    "wachtwoord",
    "mot de passe",
    "contraseña",
    "senha",
    "lösenord",
    "hasło",
    "heslo",
    "пароль",
    "密码",
    "密碼",
    "パスワード",
    "암호",
];
/// Only as the last word.
const WEAK_WORDS: &[&str] = &[" secret", " pin"];

/// The output without its escape sequences, NULs and bells.
pub fn visible(output: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr3(0, 0x07, 0x1b, output).is_some() {
        ESCAPES.replace_all(output, &[])
    } else {
        output.into()
    }
}

/// How many bytes of escape sequences the output starts with.
pub fn leading_escapes(output: &[u8]) -> usize {
    let mut end = 0;
    for escape in ESCAPES.find_iter(output) {
        if escape.start() != end {
            break;
        }
        end = escape.end();
    }
    end
}

/// Whether the output's last line is a prompt for a password.
pub fn asks_for_password(output: &[u8]) -> bool {
    // Most output can be told from a prompt without being decoded.
    const END_OF_WIDE_COLON: u8 = 0x9a;
    if !output
        .iter()
        .any(|byte| matches!(*byte, b':' | b'>' | b'?' | END_OF_WIDE_COLON))
    {
        return false;
    }
    let text = String::from_utf8_lossy(&visible(output)).to_lowercase();
    let line = text
        .trim_end()
        .rsplit(['\r', '\n'])
        .next()
        .unwrap_or_default();
    let Some(words) = line.strip_suffix([':', '>', '?', '：']) else {
        return false;
    };
    // With a space in front, a weak word is found as the only word too.
    let words = format!(" {}", words.trim_end());
    if STRONG_WORDS
        .iter()
        .chain(WEAK_WORDS)
        .any(|word| words.ends_with(word))
    {
        return true;
    }
    line.ends_with([':', '：']) && STRONG_WORDS.iter().any(|word| words.contains(word))
}

/// Whether the command is one that usually asks for a password next.
pub fn runs_password_prompt(command: &[u8]) -> bool {
    let program = command.trim_ascii().split(|&byte| byte == b' ').next();
    matches!(
        program,
        Some(b"su" | b"sudo" | b"en" | b"enable" | b"passwd" | b"super")
    )
}
