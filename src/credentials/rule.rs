//! A row of the table, and the parts that its patterns are made of.

use regex::bytes::{Regex, RegexBuilder};

/// What a rule's pattern is tried on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// A row of text, from either side.
    Row,
    /// A prompt, trimmed and in lower case. If a group matches, the line typed there is secret.
    Prompt,
    /// Likewise the label of a form's field.
    Label,
}

#[derive(Clone, Copy)]
pub struct CredentialRule {
    pub subject: Subject,
    /// Texts with `|` between them. The pattern is tried only on a row that has one, in any case,
    /// so one must stand before the value.
    pub cues: &'static str,
    /// Each group that takes part in a match is a value. A branch without a group passes over what
    /// it matches, which is how a rule makes an exception.
    ///
    /// It must also match a row that ends within the value, so that the value is kept back until
    /// it is whole. Where it asks for text after the value, `{MORE}` stands for text yet to come.
    pub pattern: &'static str,
    /// Whether the value must look like a secret, because words could stand in its place.
    pub needs_unusual_value: bool,
    /// If there is one, the cues are for its first row, and the pattern for the rows after that.
    pub section: Option<Section>,
    pub masked_examples: &'static [&'static str],
    pub spared_examples: &'static [&'static str],
}

/// Rows that belong together. Empty rows and a pager's prompts do not count.
#[derive(Clone, Copy)]
pub struct Section {
    pub starts: &'static str,
    pub end: End,
}

/// Which row is a section's last.
#[derive(Clone, Copy)]
pub enum End {
    At(&'static str),
    Unless(&'static str),
}

impl CredentialRule {
    pub const fn new(cues: &'static str, pattern: &'static str) -> CredentialRule {
        CredentialRule {
            subject: Subject::Row,
            cues,
            pattern,
            needs_unusual_value: false,
            section: None,
            masked_examples: &[],
            spared_examples: &[],
        }
    }

    pub const fn on(mut self, subject: Subject) -> CredentialRule {
        self.subject = subject;
        self
    }

    pub const fn unusual(mut self) -> CredentialRule {
        self.needs_unusual_value = true;
        self
    }

    pub const fn within(mut self, section: Section) -> CredentialRule {
        self.section = Some(section);
        self
    }

    pub const fn masks(mut self, examples: &'static [&'static str]) -> CredentialRule {
        self.masked_examples = examples;
        self
    }

    pub const fn spares(mut self, examples: &'static [&'static str]) -> CredentialRule {
        self.spared_examples = examples;
        self
    }
}

/// The words for a password, in lower case. The second is "Password:" in Base64, as SMTP asks.
pub const PASSWORD_WORDS: &str = "pass ?word|ugfzc3dvcmq6|passwd|pass ?phrase|pass ?code|verification code|\
    access code|kennwort|passwort|wachtwoord|mot de passe|contraseña|senha|lösenord|hasło|heslo|\
    salasana|jelszó|parola|şifre|пароль|密码|密碼|口令|パスワード|ﾊﾟｽﾜｰﾄﾞ|暗証番号|암호|비밀번호";

/// A part may use other parts.
#[rustfmt::skip]
const PARTS: &[(&str, &str)] = &[
    // A group: a word, or text in quotes.
    ("{VALUE}", r"{QUOTED} | (\S+)"),
    ("{QUOTED}", r#"( (?: "(?:[^"\\]|\\.?)*"? | '[^']*'? ) (?:\w\S*)? )"#),
    // A group: a word that does not end as a label or a prompt does.
    ("{UNQUOTED}", r#"( (?:[^\s"']\S*)? [^\s"':>] )"#),
    // The start of a row, or the end of a prompt.
    ("{START}", r"(?: ^[+-]? | [\#>$%\]] ) \s*"),
    // The same, within a level of a configuration.
    ("{NESTED}", r"(?: ^[+-]?\s+ | [\#\]]\s* )"),
    // The words that begin a line of configuration.
    ("{LEAD}", r"
        enable|username|user|local-user|neighbor|peer|set|option|add|create|config|configure|machine|nmcli
        |ppp|ip|ipv6|isis|ospf|mpls|vtp|super|aaa|wlan|security|(?:snmp|ntp|tacacs|hwtacacs|radius)[\w-]*"),
    // A word of a configuration that a secret follows.
    ("{KEYWORD}", r"{COMPOUND} | password|passphrase|secret|psk"),
    // One that prose does not have.
    ("{COMPOUND}", r"
        (?:[a-z\d]+[-_])+ (?:password(?:-value)?|passphrase|secret|psk|pwd?|access_key) | (?:[a-z\d]+_)+passwd
        | (?:[a-z\d]+-)* (?:auth|authentication|pre-?shared|shared|server|privacy|encryption|wep|wpa|md5|secondary|tertiary)-key
        | (?:auth|priv|user|admin|enable|login)[-_]?pass(?:wd)? | key-string|psksecret|rootpw|bindpw|requirepass|masterauth"),
    // A whole row with a word that configurations do not have.
    ("{PROSE}", r"^ (?:.*\s)? (?i: the|your|an|is|are|if|of|with|been|that|this|and|usage: ) \s.*"),
    // The words between a keyword and its value, which say how that is stored or used.
    ("{FORMAT}", r"
        (?: \s+ (?: \d{1,2} | level\s+\d+ | (?:\d+\s+)?{ALGORITHM} | ENC|encrypted|unencrypted|hashed|hash|clear|cleartext
            | cipher|ciphertext|irreversible-cipher|simple|plain|plaintext|text|ascii|ascii-text|hex|hexadecimal
            | local|remote|authentication|accounting|authorization|manager|operator|read-only|read-write
            | key|key-string|set-key|pass-phrase|type|value|(?:size|user-name|peer|hostname)\s+\S+ | address(?:\s+[\d.]+)+ ) )*"),
    ("{ALGORITHM}", r"(?i: (?:hmac-)? (?:md5|sha[\d-]*) | 3?des(?:56)? | aes[\d-]* | pbkdf2|scrypt|bcrypt )"),
    // What stands before a colon.
    ("{LABEL}", r"{NAME} | (?i: community\s(?:name|string|securityname) | key\scontent | (?:shared|api|secret|wep|wpa2?|network)\skey | passwort )"),
    ("{NOT_A_LABEL}", r"[/@][\w.-]*: | \b(?: Token|TOKEN|(?i:pass) ) \s*: | {NOT_A_NAME}"),
    // The end of a variable's name.
    ("{NAME}", r"
        (?i: (?: password|passwd|pass[_-]?phrase|passcode|pass|pwd|secret|psk|token|community
                | (?:api|access|auth[a-z]*|secret|private|shared|wep|wpa\d?|radius|encryption|md5|wl[\d.]*|wireless\S*)[_.-]?key
                | key\dstr | (?:\b|_|root|bind)pw | (?:\b|_)pin )
             (?: \d | [_-]?(?:hash|enc|plain|new|old|string) )? )"),
    ("{NOT_A_NAME}", r"(?i:(?:by|com|ask|multi)[_-]?pass) | PWD=[/~]"),
    // A name before a mainframe's `===>`, or in a comparison.
    ("{ARROW}", r"{NAME} (?: \s+==+>? | ==+>?(?:\s|$) )"),
    // A command whose arguments are what to look for, or where.
    ("{SEARCH}", r"
        \b(?: [efz]?grep|kubectl|docker ) \s | \b(?:mysql|psql|pg_)\w*\s(?:.*\s)?--password\s | \| \s* (?:i|inc\w*|sec\w*|match) \s | {START} (?:sh|show|display|cat|less|man|ls|find|vim?) \s"),
    // Those of one command, as few as will do.
    ("{ARGUMENTS}", r#"(?: \s+ (?:"[^"]*"|'[^']*'|[^\s|;&])+ )*?"#),
    ("{PRIVILEGED}", r"\s* (?:sudo\s+)? (?:\S*/)?"),
];

/// Whether more of a row may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowExtent {
    Whole,
    Unfinished,
}

pub fn compile(pattern: &str, extent: RowExtent) -> Regex {
    const NOTHING: &str = r"[^\s\S]";
    let mut pattern = match extent {
        RowExtent::Whole => pattern.replace("{MORE}", NOTHING),
        RowExtent::Unfinished => pattern.replace("{MORE}", "$"),
    };
    pattern = pattern.replace("{PASSWORD}", &format!("(?-x:{PASSWORD_WORDS})"));
    while let Some((name, part)) = PARTS.iter().find(|(name, _)| pattern.contains(name)) {
        pattern = pattern.replace(name, &format!("(?x:{part})"));
    }
    RegexBuilder::new(&pattern)
        .unicode(false)
        .build()
        .expect("a valid pattern")
}
