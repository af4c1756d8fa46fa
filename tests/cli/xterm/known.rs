//! Edge cases, with the screens that xterm 379 drew for them.

use super::{WIDTH, our_screens};

/// The output, in which `^` is ESC and `=` fills all but the last column; and the screen.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str)] = &[
    ("HT with a wrap pending", "=b\tc", "=b|c"),
    ("CHT with a wrap pending", "=b^[2Ic", "=b|c"),
    ("IND with a wrap pending", "=b^Dc", "=b|                   c"),
    ("VT with a wrap pending", "=b\x0bc", "=b|                   c"),
    ("FF with a wrap pending", "=b\x0cc", "=b|                   c"),
    ("BS with a wrap pending", "=b\x08c", "aaaaaaaaaaaaaaaaaacb"),
    ("IL", "one\r\ntwo^[Lx", "one|x|two"),
    ("DL", "one\r\ntwo^[A^[Mx", "xwo"),
    ("IL outside the margins", "^[2;3rone^[Lx", "onex"),
    ("DECSTBM past the last row", "^[2;99rtop^[6Ha\r\nb", "top||||a|b"),
    ("DECSTBM of one row", "ab^[3;3rc", "abc"),
    ("VPR past the margin", "^[1;3r^[4ex", "||||x"),
    ("SU of several rows", "a\r\nb\r\nc\r\nd^[2Sx", "c|d|| x"),
    ("REP", "ab^[3b", "abbbb"),
    ("REP after a sequence", "ab^[m^[3bc", "abc"),
    ("DECSC with a character set", "^(0^7^(Bqq^8^[2Cqq", "qq──"),
    ("SL", "abcd\r\nefgh^[2 @", "cd|gh"),
    ("SR", "abcd\r\nefgh^[2 A", "  abcd|  efgh"),
    ("DECIC", "abcd\r\nefgh^[1;3H^[2'}", "ab  cd|ef  gh"),
    ("DECDC", "abcd\r\nefgh^[1;2H^[2'~", "ad|eh"),
    ("DECSED", "a^[1\"qb^[0\"qc^[?2J", " b"),
    ("DECALN", "^#8^[2H^[J^[1;3H^[K", "EE"),
    ("reverse wrap", "^[?45h=bc\x08\x08x", "=x|c"),
    ("left and right margins", "abcd\r\nefgh^[?69h^[2;3s^[S", "afgd|e  h"),
    ("half a wide character", "日本語^[4Gx", "日 x語"),
    ("a mark on a wide character", "日\u{301}x", "日\u{301}x"),
];

fn expanded(text: &str) -> String {
    text.replace('^', "\x1b")
        .replace('=', &"a".repeat(WIDTH - 1))
}

fn assert_cases(draw: fn(usize, &[String]) -> Vec<String>) {
    let outputs: Vec<_> = CASES.iter().map(|case| expanded(case.1)).collect();
    for (&(name, _, expected), screen) in CASES.iter().zip(draw(WIDTH, &outputs)) {
        assert_eq!(screen, expanded(expected), "{name}");
    }
}

#[test]
fn detscope_draws_them_so() {
    assert_cases(our_screens);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs xterm and Xvfb"]
fn xterm_draws_them_so() {
    assert_cases(super::oracle::xterm_screens);
}
