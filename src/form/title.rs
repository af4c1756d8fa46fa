//! What a person would call a screen, going by its top rows.
//!
//! A title has only what stays the same each time that the screen is shown. So it leaves out clocks,
//! page numbers, ids and the values of captions.

use std::fmt;

use super::label::is_leader;

/// Titles stand within so many rows of the first that has any text.
pub(super) const HEADING_ROWS: usize = 5;
/// A title may have two blanks between its words.
const WIDE_GAP: usize = 3;
/// With a number behind them, they say which part of the data is shown, or when.
const COUNTERS: [&str; 43] = [
    "page",
    "pg",
    "row",
    "rows",
    "line",
    "lines",
    "columns",
    "record",
    "item",
    "date",
    "time",
    "seite",
    "página",
    "pagina",
    "jan",
    "feb",
    "mar",
    "apr",
    "may",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct",
    "nov",
    "dec",
    "january",
    "february",
    "march",
    "april",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
    "of",
    "to",
    "at",
    "on",
    "no",
    "from",
];
const LEADS: [&str; 4] = ["for", "For", "matching", "Matching"];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// The texts that name a screen, in reading order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Title(pub Vec<String>);

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join(" - "))
    }
}

/// Words that stand apart from the others on their row.
#[derive(Clone, Copy)]
struct Text<'a> {
    words: &'a str,
    column: usize,
}

impl Text<'_> {
    fn is_centred(self, width: usize) -> bool {
        let middle = self.column + self.words.chars().count() / 2;
        // A line of a paragraph has its middle there too.
        self.column > width / 8 && middle.abs_diff(width / 2) <= width / 16
    }

    fn has_caption(self) -> bool {
        self.words.contains(": ") || self.words.contains(" = ")
    }
}

impl Title {
    /// `rows` begin with the first that has any text, and end before the first input.
    pub(super) fn of_heading(rows: &[String], width: usize) -> Option<Title> {
        let mut names = Vec::new();
        // Whether the row above is a part of a paragraph or a list, which this one then goes on.
        let mut is_in_body = false;
        for (index, row) in rows.iter().enumerate().take(HEADING_ROWS) {
            if is_action_bar(row) {
                continue;
            }
            if names.is_empty() {
                names = names_in_title_row(row, width, index == 0);
                continue;
            }
            let stands_free = rows.get(index + 1).is_none_or(|next| !has_letter(next));
            let subtitle = subtitle_in(row, width, stands_free).filter(|_| !is_in_body);
            is_in_body = subtitle.is_none() && !named_texts(row).is_empty();
            names.extend(subtitle);
        }
        (!names.is_empty()).then_some(Title(names))
    }

    /// For a screen without a heading: the row's first text, which is mostly a label or an id.
    pub(super) fn of_first_text(row: &str) -> Title {
        let first = texts_in(row)
            .into_iter()
            .find(|text| has_letter(text.words));
        let words = first.map_or("", |text| text.words);
        Title::of_text(words.split(": ").next().unwrap_or_default())
    }

    /// The text as it is, if nothing in it makes a name.
    pub(super) fn of_text(text: &str) -> Title {
        let first_word = text
            .split_whitespace()
            .next()
            .map(|word| word.trim_end_matches(':').into());
        Title(Vec::from_iter(name_in(text).or(first_word)))
    }
}

/// For rows of which nothing is known but their text.
pub fn title_in<R: AsRef<str>>(rows: impl Iterator<Item = R>) -> String {
    let mut rows = rows.filter(|row| has_letter(row.as_ref()));
    let first = rows.next().map(|row| String::from(row.as_ref()));
    let first = first.unwrap_or_default();
    let width = first.len();
    let heading = Title::of_heading(std::slice::from_ref(&first), width);
    heading
        .unwrap_or_else(|| Title::of_first_text(&first))
        .to_string()
}

pub(super) fn has_letter(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

/// Whether the word is likely to differ the next time: a number, a date, an id or a file's name.
pub fn is_data(word: &str) -> bool {
    let digits = word.bytes().filter(u8::is_ascii_digit).count();
    let is_id = digits == 1 && word.len() > "DB2".len() && !word.contains(char::is_lowercase);
    let is_dotted = word.trim_matches('.').contains('.');
    digits > 1 || is_id || is_dotted
}

fn is_ornament(c: char) -> bool {
    is_leader(c) || matches!(c, '*' | '|' | '<' | ',' | '─'..='▟')
}

/// Blanks part two texts, and so do the lines that old panels draw around their titles.
fn texts_in(row: &str) -> Vec<Text<'_>> {
    let mut texts = Vec::new();
    // The column and the offset of the text at hand, and where it ends so far.
    let mut start = None;
    let mut end = 0;
    let mut gap = 0;
    let mut end_text = |start: Option<(usize, usize)>, end: usize| {
        if let Some((column, offset)) = start {
            let words = &row[offset..end];
            texts.push(Text { words, column });
        }
    };
    for (column, (offset, c)) in row.char_indices().enumerate() {
        let is_line = matches!(c, '-' | '=' | '*' | '|' | '─'..='▟');
        if c == ' ' || is_line {
            gap += 1;
            let is_dash = row[end..].starts_with(" - ") || row[end..].starts_with(" = ");
            if gap >= WIDE_GAP + usize::from(is_dash) {
                end_text(start.take(), end);
            }
        } else {
            start.get_or_insert((column, offset));
            end = offset + c.len_utf8();
            gap = 0;
        }
    }
    end_text(start, end);
    texts
}

/// The row's texts, less each caption and the text behind it.
fn uncaptioned(row: &str) -> Vec<Text<'_>> {
    let mut follows_caption = false;
    let mut texts = texts_in(row);
    texts.retain(|text| {
        let is_caption = text.words.ends_with(':');
        !std::mem::replace(&mut follows_caption, is_caption) && !is_caption
    });
    texts
}

/// What stands to the right of a centred title is a status or a message.
fn names_in_title_row(row: &str, width: usize, is_top: bool) -> Vec<String> {
    let mut names = Vec::new();
    for (index, text) in uncaptioned(row).into_iter().enumerate() {
        let is_centred = text.is_centred(width);
        let is_message = text.words.ends_with(['.', '!']) && text.words.split(' ').count() > 3;
        let may_have_colon = is_centred || (is_top && index == 0);
        let is_value =
            text.has_caption() && !(may_have_colon && has_words_behind_colon(text.words));
        if is_message || is_value {
            continue;
        }
        if let Some(name) = name_in(text.words) {
            names.push(name);
            if is_centred {
                break;
            }
        }
    }
    names
}

/// As `PARTS: MAIN MENU` has, and `User: KIM` has not.
fn has_words_behind_colon(text: &str) -> bool {
    let (_, rest) = text.split_once(": ").unwrap_or_default();
    rest.split_whitespace().count() > 1 && !rest.contains(|c: char| c.is_ascii_digit())
}

/// Those that are neither data nor its captions.
fn named_texts(row: &str) -> Vec<Text<'_>> {
    let mut texts = uncaptioned(row);
    texts.retain(|text| !text.has_caption() && name_in(text.words).is_some());
    texts
}

/// Below a banner that all screens share, a screen's own name stands alone on its row.
fn subtitle_in(row: &str, width: usize, stands_free: bool) -> Option<String> {
    let text = match named_texts(row)[..] {
        [text] => text,
        // A status may stand on either side.
        [_, middle, _] if middle.is_centred(width) => middle,
        _ => return None,
    };
    // A choice of a menu, a row of a list and a message begin with a number or an id.
    let first_word = text.words.split(' ').next()?;
    let is_numbered = first_word.contains(|c: char| c.is_ascii_digit());
    let is_sentence = text.words.ends_with(['.', '!', '?', ',']);
    let is_alone = stands_free && texts_in(row).len() == 1;
    let is_heading = (text.is_centred(width) || is_alone) && !is_numbered && !is_sentence;
    name_in(text.words).filter(|_| is_heading)
}

/// The menus along the top, as in `File  Edit  Help`.
fn is_action_bar(row: &str) -> bool {
    let row = row.trim();
    let is_menu = |word: &str| {
        word.trim()
            .chars()
            .all(|c| c.is_alphabetic() || matches!(c, '_' | ' '))
    };
    row.split("  ").count() > 2 && !row.contains("    ") && row.split("  ").all(is_menu)
}

/// The words before the first that is data. What follows that is mostly more of it.
fn name_in(text: &str) -> Option<String> {
    let all = text.trim_matches(is_ornament).split_whitespace();
    let mut words: Vec<&str> = all.skip_while(|word| is_data(word)).collect();
    words.truncate(words_before_name(&words));
    let is_number = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
    let is_among = |list: &[&str], word: &str| {
        let word = word.trim_matches(is_ornament).to_lowercase();
        word.is_empty() || list.contains(&word.as_str())
    };
    if let Some(end) = words
        .iter()
        .position(|word| is_data(word) || is_number(word))
    {
        // A digit at the end belongs to the name, as in `MENU 2`.
        let is_counted = end > 0 && is_among(&COUNTERS, words[end - 1]);
        if is_counted || is_data(words[end]) || end + 1 < words.len() {
            words.truncate(end);
            let is_lead = |word: &mut &str| is_among(&COUNTERS, word) || is_weekday(word);
            while words.pop_if(is_lead).is_some() {}
        }
    }
    let name = words.join(" ");
    let name = name.trim_matches(is_ornament);
    (is_legible(name) && !is_weekday(name)).then(|| name.into())
}

/// Somebody's or something's name may follow a comma, or stand in capitals behind a word like "for".
fn words_before_name(words: &[&str]) -> usize {
    for (index, word) in words.iter().enumerate() {
        let is_in_capitals = |next: &&str| !next.contains(char::is_lowercase);
        if word.ends_with(',') {
            return index + 1;
        }
        if index > 0 && LEADS.contains(word) && words.get(index + 1).is_none_or(is_in_capitals) {
            return index;
        }
    }
    words.len()
}

fn is_weekday(word: &str) -> bool {
    let word = word.trim_matches(is_ornament).to_lowercase();
    word.len() >= "mon".len() && WEEKDAYS.iter().any(|day| day.starts_with(&word))
}

/// The large letters of a logo are drawn with runs of one character.
fn is_legible(text: &str) -> bool {
    let is_drawn = |word: &str| {
        let mut letters = word.chars().filter(|c| c.is_alphabetic());
        let first = letters.next();
        word.chars().count() > 1 && letters.all(|letter| Some(letter) == first)
    };
    let is_word = |word: &str| has_letter(word) && !is_drawn(word);
    text.chars().count() > 1 && text.split(' ').any(is_word)
}

#[cfg(test)]
#[test]
fn a_title_has_only_what_stays_the_same() {
    let at = |column: usize, text: &str| format!("{}{text}", " ".repeat(column));
    let cases: &[(&[&str], &str)] = &[
        (
            &["MAIN MENU                    09:30:07", "", "  User: KIM"],
            "MAIN MENU",
        ),
        (&["PARTS LIST - Page 2 of 3"], "PARTS LIST"),
        (&["PARTS LIST        Row 1 to 20 of 45"], "PARTS LIST"),
        (&["STOCK     Monday, March 4, 2024"], "STOCK"),
        (&["Order 7001 for Acme"], "Order"),
        (&["Account details for SMITH"], "Account details"),
        (&["Welcome, Kim Lee"], "Welcome"),
        (
            &["ACME", "POLICY SYSTEM", "REGION NORTH", "", "RENEW"],
            "ACME - RENEW",
        ),
        (
            &[
                "ACME",
                &format!("User KIM{:26}- Main Menu -{:20}Library A", "", ""),
            ],
            "ACME - Main Menu",
        ),
        (&["HELP FOR ORDERS"], "HELP FOR ORDERS"),
        (&["NAT0082 There is no such command.", "LIBRARY"], "LIBRARY"),
        (&["MENU 2"], "MENU 2"),
        (&["LIBRARY            Sign on"], "LIBRARY - Sign on"),
        (&["PARTS: MAIN MENU"], "PARTS: MAIN MENU"),
        (&["User: KIM", "", "ORDERS"], "ORDERS"),
        (&["EDIT     KIM.JCL(BUILD)     Columns 00001 00072"], "EDIT"),
        (
            &["│ PARTS ORDERS - SIGN ON      │"],
            "PARTS ORDERS - SIGN ON",
        ),
        (
            &[&format!("{0} LOGON {0} BAD NAME", "-".repeat(33))],
            "LOGON",
        ),
        (
            &["  File  Edit  Help", "──────", &at(35, "Main Menu")],
            "Main Menu",
        ),
        (&["ACME", "", "REPORTS", "", "1 Daily"], "ACME - REPORTS"),
        (
            &["ACME", &at(36, "REPORTS"), "Choose one."],
            "ACME - REPORTS",
        ),
        (&["HELP", "", "the first page", "of the text"], "HELP"),
        (&["ACME", "", "E001 NO SUCH USER"], "ACME"),
        (
            &["Packing list", "", "tent", "stove", "map", "boots"],
            "Packing list",
        ),
        (&["ACME", "", &at(34, "OOOO  SSSS")], "ACME"),
    ];
    for (rows, title) in cases {
        let rows: Vec<String> = rows.iter().map(|&row| row.into()).collect();
        let found = Title::of_heading(&rows, 80).unwrap_or_default();
        assert_eq!(found.to_string(), *title, "{rows:?}");
    }
}
