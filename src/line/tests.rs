//! Whole dialogues, and the lines that they are.
//!
//! In a dialogue, plain text is output, `⏎` is CR LF and `␛` is ESC. Signs say the rest:
//!
//! | Sign | Means |
//! |---|---|
//! | `«keys»` | each key by itself, and its echo |
//! | `‹keys›` | each key by itself, and no echo |
//! | `⟦keys⟧` | all keys in one packet |
//! | `⊕`, `⊖` | the server takes the echo over, and gives it back |
//! | `⊘` | a gap in both directions |
//! | `¦` | the end of a packet of output |
//!
//! A line is given as its prompt and its text. Secret keys are stars, `?` follows an uncertain line,
//! and brackets are around one that has a secret and is not listed.

use super::{Deadline, JudgedLine, LineReader};
use crate::base::encoding::Encoding;
use crate::base::{Side, Stamp};
use crate::event::{Event, Framing, Head};
use crate::settings::Settings;
use crate::wire::det::{Certainty, Dialect};
use crate::wire::telnet::{TelnetOption, Token, TokenKind, Verb};

const LOGIN: &str = "⊕login: «mira⏎»Password: ‹tulip⏎›⏎";
const FORM: &str = "⊕␛[2J␛[3;5HUser . . .␛[4;5HPassword . . .␛[5;5HMenu . . .␛[3;20H";

/// Who sends what.
fn packets(dialogue: &str) -> Vec<(Side, TokenKind, String)> {
    let data = |from, text: &str| {
        let text = text.replace('⏎', "\r\n").replace('␛', "\x1b");
        (from, TokenKind::Data(Encoding::Utf8), text)
    };
    let echo = |from, verb| {
        (
            from,
            TokenKind::Negotiation(verb, TelnetOption::ECHO),
            String::new(),
        )
    };
    let mut packets = Vec::new();
    for piece in dialogue.split_inclusive(['«', '»', '‹', '›', '⟦', '⟧', '⊕', '⊖', '⊘', '¦'])
    {
        let mut text = piece.chars();
        let sign = text.next_back().unwrap();
        let text = text.as_str();
        match sign {
            '»' | '›' => {
                for key in text.chars().map(String::from) {
                    packets.push(data(Side::Client, &key));
                    packets.extend((sign == '»').then(|| data(Side::Server, &key)));
                }
            }
            '⟧' => packets.push(data(Side::Client, text)),
            _ => packets.extend((!text.is_empty()).then(|| data(Side::Server, text))),
        }
        match sign {
            '⊕' => packets.extend([echo(Side::Server, Verb::WILL), echo(Side::Client, Verb::DO)]),
            '⊖' => packets.extend([
                echo(Side::Server, Verb::WONT),
                echo(Side::Client, Verb::DONT),
            ]),
            '⊘' => {
                packets.extend(Side::BOTH.map(|from| (from, TokenKind::Gap(4), String::new())))
            }
            _ => {}
        }
    }
    packets
}

fn lines_of(packets: Vec<(Side, TokenKind, String)>) -> Vec<String> {
    let mut reader = LineReader::new(true, &Settings::default(), false);
    for (index, (from, kind, body)) in (0..).zip(packets) {
        let head = Head {
            session: 1,
            at: Stamp::default(),
            from,
            offset: 0,
            index,
            dialect: Dialect::Rfc732,
            certainty: Certainty::Certain,
            framing: Framing::Stream,
            urgent: None,
        };
        reader.follow(&Event {
            head: &head,
            token: Token::of_wire(kind, body.as_bytes(), body.as_bytes()),
            secret: &[],
        });
    }
    reader.settle(Deadline::End);
    std::iter::from_fn(|| reader.next_line())
        .filter_map(describe)
        .collect()
}

fn describe(JudgedLine { line, verdict, .. }: JudgedLine) -> Option<String> {
    let is_secret = |key: usize| {
        verdict
            .secrets
            .iter()
            .any(|secret| secret.keys.contains(&key))
    };
    let shown = |key: usize| {
        if is_secret(key) {
            '*'
        } else {
            line.keys.all()[key].character
        }
    };
    let keys: String = line
        .keys
        .kept(0..line.keys.len())
        .into_iter()
        .map(shown)
        .collect();
    if !line.is_listed() {
        return (!verdict.secrets.is_empty()).then(|| format!("[{keys}]"));
    }
    let (by_screen, is_certain) = line.text_by_screen();
    let text = by_screen
        .filter(|_| verdict.secrets.is_empty())
        .unwrap_or(&keys);
    let prompt = line.prompt_text();
    let doubt = if is_certain { "" } else { " ?" };
    Some(format!("{prompt} {text}{doubt}").trim().into())
}

/// `start` stands before each dialogue, and its own lines are left out.
#[track_caller]
fn assert_lines(start: &str, table: &[(&str, &str)]) {
    let skipped = lines_of(packets(&format!("{start}¦"))).len();
    for (dialogue, expected) in table {
        let lines = lines_of(packets(&format!("{start}{dialogue}¦")));
        assert_eq!(lines[skipped..].join("|"), *expected, "{dialogue}");
    }
}

#[test]
fn a_line_for_which_the_echo_is_withheld_is_secret() {
    assert_lines(
        "",
        &[
            (
                "Wer da ⟦kim⏎⟧Losung ⊕⟦look⏎⟧⊖⏎> ⟦north⏎⟧⏎",
                "Wer da kim|Losung ****|> north",
            ),
            (
                "Wer da⏎⟦kim⏎⟧⊕Losung bitte⏎⟦look⏎⟧⊖⏎ok⏎⟦north⏎⟧⏎",
                "kim|****|north",
            ),
            (
                "$ ⟦vault⏎⟧⊕$ ⟦open sesame⏎⟧⊖⏎$ ⟦zfs⏎⟧⏎",
                "$ vault|$ ***********|$ zfs",
            ),
            (
                "Account: ⟦kim⏎⟧⊕Word for account kim: ⟦pear⏎⟧⊖⏎",
                "Account: kim|Word for account kim: ****",
            ),
            ("$ ⟦edit⏎⟧⊕Name ⟦kim⏎⟧kim⏎", "$ edit|Name kim"),
        ],
    );
}

#[test]
fn a_second_try_is_secret_without_a_new_prompt() {
    assert_lines(
        "",
        &[
            (
                "Password:⏎⟦pear⏎⟧Wrong.⏎⟦fig⏎⟧Wrong.⏎⟦plum⏎⟧Hello⏎⟦status⏎⟧up⏎",
                "Password: ****|***|****|status",
            ),
            (
                "Password: ⟦pear⏎⟧Wrong, try again.⏎> ⟦plum⏎⟧Hello⏎",
                "Password: ****|> ****",
            ),
            (
                "Password: ⟦pear⏎⟧Last failed login: never⏎The Terrace⏎⟦north⏎⟧Hall⏎",
                "Password: ****|north",
            ),
            (
                "Passwort:⏎⟦wombat⏎⟧Nein.⏎⟦wombats⏎⟧Ja.⏎⟦status⏎⟧gut⏎",
                "Passwort: ******|*******|status",
            ),
            (
                "Passwort:⏎⟦wombat⏎⟧Nein.⏎⟦Tulip-7⏎⟧Ja.⏎",
                "Passwort: ******|*******",
            ),
            (
                "Hi⏎⟦co kim pear⏎⟧Nein⏎⟦co kit plum⏎⟧Ja⏎",
                "co kim ****|co kit ****",
            ),
        ],
    );
}

#[test]
fn what_is_plainly_echoed_is_no_secret() {
    assert_lines(
        LOGIN,
        &[
            (
                "$ «cat⏎»⟦Dear Kim,⏎Q3⏎⟧Dear Kim,⏎Q3⏎‹\x04›$ «id⏎»",
                "$ cat|Dear Kim,|Q3|$ id",
            ),
            (
                "$ «sudo tee f⏎»⟦hello⏎Q3⏎⟧hello⏎Q3⏎",
                "$ sudo tee f|hello|Q3",
            ),
            (
                "r# ⟦/conf descr Up7⏎⟧/conf description Up7 ⏎",
                "r# /conf description Up7",
            ),
            (
                "r#⟦shut⏎!⏎no shutdown⏎shutdown⏎⟧shutdown⏎r#!⏎r#no shutdown⏎r#shutdown⏎",
                "r# shutdown|r# !|r# no shutdown|r# shutdown",
            ),
            (
                "Change the password? [Y/N]: «y⏎»",
                "Change the password? [Y/N]: y",
            ),
            ("Keep your password? «no⏎»", "Keep your password? no"),
            ("$ «cat⏎»⟦alpha⏎⟧⟦beta⏎⟧beta⏎", "$ cat|*****|beta"),
        ],
    );
    assert_lines(
        "",
        &[
            ("⊕Press RETURN⏎‹⏎›⏎login: «Ops9⏎»", "login: Ops9"),
            ("⟦⏎⟧⟦⏎⟧⏎login: ⏎login: «Ops9⏎»", "login:|login: Ops9"),
            ("=«ACC⏎»Password: ‹otter⏎›⏎", "= ACC|Password: *****"),
        ],
    );
}

#[test]
fn con_and_create_are_logins_only_until_somebody_is_logged_in() {
    assert_lines(
        "",
        &[
            (
                "Hi⏎⟦con kim pear⏎⟧Hall⏎⟦LOGOUT⏎⟧Hi⏎⟦cr ann plum⏎⟧Hall⏎",
                "con kim ****|LOGOUT|cr ann ****",
            ),
            (
                "Hi⏎⟦con kim pear⏎⟧Nein⏎⟦who⏎⟧none⏎⟦cr ann Plum7⏎⟧Ja⏎",
                "con kim ****|who|cr ann *****",
            ),
            (
                "Hi⏎⟦create kim pear⏎⟧Hall⏎⟦con rat now⏎⟧Easy⏎",
                "create kim ****|con rat now",
            ),
            (
                "Name? ⟦kim⏎⟧Password: ⟦pear⏎⟧⏎20H 9V > ⟦con rat now⏎⟧⏎",
                "Name? kim|Password: ****|20H 9V > con rat now",
            ),
        ],
    );
    assert_lines(
        LOGIN,
        &[("My DB [x]> «create table t⏎»", "My DB [x]> create table t")],
    );
}

#[test]
fn a_shell_takes_commands_even_unechoed_and_other_programs_do_not() {
    assert_lines(
        LOGIN,
        &[
            ("# ⟦enable⏎⟧# ⟦Xx9⏎⟧# ", "# enable|# Xx9"),
            (
                "# «stty -echo; sh -s⏎»⟦./bot x86⏎⟧ok⏎⟦busybox⏎⟧ok⏎",
                "# stty -echo; sh -s|./bot x86|busybox",
            ),
            ("# «commit⏎»Sure? [no]: ⟦yes⏎⟧⏎", "# commit|Sure? [no]: yes"),
            ("$ «vault⏎»Code> ‹orchid⏎›⏎", "$ vault|Code> ******"),
            ("Your password has expired.⏎New> ‹orchid⏎›⏎", "New> ******"),
            ("Enter code # ‹471108⏎›⏎", "Enter code # ******"),
            (
                "-> «lock⏎»Enter password to go on⏎-> ‹blue door⏎›⏎",
                "-> lock|-> *********",
            ),
            ("$ «cat key⏎»MIIEvQIBADANBgkqhkiG9w0B⟦ls⏎⟧⏎", "$ cat key|ls"),
            (
                "$ «read -s x⏎»‹blue door⏎›$ «id⏎»",
                "$ read -s x|*********|$ id",
            ),
            ("$ «su⏎»Password: ⏎link up⏎$ ‹orchid⏎›⏎", "$ su|$ ******"),
        ],
    );
}

#[test]
fn each_field_of_a_form_is_a_line_with_its_label() {
    let all = "User wren|Password ****|Menu main";
    assert_lines(
        FORM,
        &[
            ("«wren»‹\t›␛[4;20H‹pear\t›␛[5;20H«main»‹⏎›␛[2J", all),
            ("«wren»⟦␛[B⟧␛[4;20H‹pear›⟦␛OB⟧␛[5;20H«main»‹⏎›␛[2J", all),
            ("«wren»␛[4;20H‹pear›␛[5;20H«main»‹⏎›␛[2J", all),
            ("⟦wren\tpear\tmain⏎⟧wren␛[4;20H    ␛[5;20Hmain␛[2J", all),
            ("⟦wrenpearmain⏎⟧wren␛[4;20H****␛[5;20Hmain␛[2J", all),
            (
                "«wren»‹\t›␛[4;20H‹pe›**␛7␛[1;70H12:01␛8‹ar\t›**␛[5;20H«main»‹⏎›␛[2J",
                all,
            ),
            // The screen is one key behind.
            (
                "«wre»‹n\t›n‹p›␛[4;20H‹ear\t›****‹m›␛[5;20H‹a›m‹in⏎›ain␛[2J",
                all,
            ),
            ("«wren»‹p›␛[4;20H‹ear⏎›␛[2J", "User wren|Password ****"),
        ],
    );
    assert_lines(
        "⊕␛[2J",
        &[
            (
                "␛[?1049h␛[3;5HUser␛[4;5HPassword␛[3;20H«kim»‹\t›␛[4;20H‹pear⏎›",
                "User kim|Password ****",
            ),
            (
                "⏎User: «kim»‹\t›⏎Password: ‹pear⏎›⏎",
                "User: kim|Password: ****",
            ),
            (
                "␛[3;5HId: __ PIN: ___␛[3;9H«ab»␛[3;17H‹471⏎›␛[2J",
                "Id: ab|PIN: ***",
            ),
            (
                "␛[2H│ Password │␛[3H│ ┌──────┐ │␛[4H│ │      │ │␛[5H│ └──────┘ │␛[4;4H‹pear⏎›␛[2J",
                "Password ****",
            ),
        ],
    );
}

#[test]
fn only_what_ran_is_a_line() {
    assert_lines(
        LOGIN,
        &[
            ("$ ⟦␛[200~ls\rid␛[201~⟧ls⏎id‹\x03›^C⏎$ «w⏎»", "$ w"),
            ("$ ⟦␛[200~ls\rid␛[201~⟧ls⏎id‹⏎›⏎$ «w⏎»", "$ ls|id|$ w"),
            (
                "$ «sleep 9⏎»⟦halt -p⏎⟧halt -p⏎‹\x03›^C⏎$ «w⏎»",
                "$ sleep 9|$ w",
            ),
            ("$ ‹l›l␛[90ms old␛[m␛[5D‹s›s‹⏎›␛[K⏎", "$ ls"),
            ("$ «top⏎»up 3 days\r‹M›␛[H␛[Jup⏎‹q›⏎$ «id⏎»", "$ top|$ id"),
            ("␛[?1049h␛[Hl$ old    │r$ ␛[1;15H«id»‹⏎›␛[2;12H", "r$ id"),
        ],
    );
}

#[test]
fn keys_may_be_far_ahead_of_their_echo() {
    assert_lines(
        LOGIN,
        &[
            (
                "$ ‹ls⏎›ls‹su⏎o›⏎a⏎$ ‹r›su⏎Password: ‹chid⏎›⏎# ",
                "$ ls|$ su|Password: ******",
            ),
            (
                "$ «make⏎»‹or›[sudo] password for kim: **‹chid⏎l›****‹s⏎›⏎$ ls⏎",
                "$ make|[sudo] password for kim: ******|$ ls",
            ),
            ("$ ‹ls⏎›ls‹en›⏎$ ‹able⏎›en¦able⏎", "$ ls|$ enable"),
            (
                "$ ‹htop⏎htop⏎h›htop⏎$ h‹top⏎›top⏎$ htop⏎",
                "$ htop|$ htop|$ htop",
            ),
            (
                "$ «sudo -i⏎orchid⏎»Password: ‹orchids⏎›⏎",
                "$ sudo -i|******|Password: *******",
            ),
            (
                "$ «ssh gw⏎orc»Password: ‹hid⏎›⏎",
                "$ ssh gw|Password: ******",
            ),
        ],
    );
}

#[test]
fn a_line_across_a_gap_is_uncertain_and_may_hold_a_password() {
    assert_lines(
        LOGIN,
        &[
            ("$ «rm /srv/»⊘«logs⏎»$ «id⏎»", "$ rm /srv/logs ?|$ id"),
            ("$ «sudo id»⊘‹orchid⏎›⏎$ ", "$ sudo id****** ?"),
        ],
    );
}

#[test]
fn without_the_clients_side_lines_come_from_the_echo() {
    for (dialogue, expected) in [
        (
            "⊕login: «kim⏎»Password: ¦⏎$ «lx»\x08 \x08«s⏎»a⏎$ id⏎$ ¦⏎",
            "login: kim ?|Password:  ?|$ ls ?|$ id ?",
        ),
        ("⊕login: ¦Login timed out⏎", ""),
        ("⊕Password: ¦⏎% timeout⏎", ""),
    ] {
        let mut packets = packets(&format!("{dialogue}¦"));
        packets.retain(|(from, ..)| *from == Side::Server);
        assert_eq!(lines_of(packets).join("|"), expected, "{dialogue}");
    }
}
