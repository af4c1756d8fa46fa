//! Builds a login from the ways in which servers, clients and networks differ.

use proptest::prelude::*;
use proptest::sample::select;

use crate::wire::*;

const LOG_LINE: &str = "\r\n%LINK-3-UPDOWN: Interface Gi0/2, changed state to up\r\n";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Echo {
    /// By the client. The server takes over only to withhold a password.
    Local,
    /// By the client, which shows passwords too.
    LocalAlways,
    /// By the program that reads the line.
    Plain,
    /// As `Plain`, but lines that are typed ahead are echoed when they come, passwords included.
    Driver,
    WithCursorMoves,
    Redrawn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum PasswordEcho {
    Nothing,
    Stars,
    Plain,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Greeting {
    BeforeInput,
    /// Lines that are typed ahead from the start come before the negotiation.
    AfterInput,
}

/// What happens beside a plain login. Nothing is typed ahead then.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Twist {
    WakingEnter,
    PasswordAsName,
    PasswordAsCommand,
    /// Only the echo that is withheld shows what is asked for.
    UnknownPrompt,
    SecondTryUnasked,
    QuestionAboutPassword,
    /// The second command is a line for `cat`.
    Note,
    /// Tab leads from the name to the password.
    Form,
}

#[derive(Clone, Debug)]
struct Server {
    /// For the name, the password and commands.
    prompts: [&'static str; 3],
    echo: Echo,
    password_echo: PasswordEcho,
    greeting: Greeting,
    logs_after_password_prompt: bool,
    refuses_first_try: bool,
}

#[derive(Clone, Debug)]
struct User {
    types_by_key: bool,
    enter: &'static str,
    enables: bool,
    /// These lines are sent together with the first of them.
    burst_start: usize,
    burst_length: usize,
    password: &'static str,
    commands: [&'static str; 2],
}

#[derive(Clone, Debug)]
pub struct Login {
    server: Server,
    user: User,
    twist: Option<Twist>,
    /// Both are used in turn, for one segment after another.
    segment_sizes: Vec<usize>,
    pauses_ms: Vec<u64>,
}

fn any_server() -> impl Strategy<Value = Server> {
    let prompts = select(vec![
        ["login: ", "Password: ", "mira@host:~$ "],
        ["Username: ", "Password: ", "sw1>"],
        ["User Name:", "Password:", "<core-2>"],
        ["gw login: ", "\x1b[1mEnter password:\x1b[m ", "/ # "],
    ]);
    let echo = select(vec![
        Echo::Local,
        Echo::LocalAlways,
        Echo::Plain,
        Echo::Driver,
        Echo::WithCursorMoves,
        Echo::Redrawn,
    ]);
    let password_echo = select(vec![
        PasswordEcho::Nothing,
        PasswordEcho::Stars,
        PasswordEcho::Plain,
    ]);
    let greeting = select(vec![Greeting::BeforeInput, Greeting::AfterInput]);
    let rarely = || prop::bool::weighted(0.25);
    (prompts, echo, password_echo, greeting, rarely(), rarely()).prop_map(
        |(prompts, echo, password_echo, greeting, logs, refuses)| Server {
            prompts,
            echo,
            password_echo,
            greeting,
            logs_after_password_prompt: logs,
            refuses_first_try: refuses,
        },
    )
}

fn any_user() -> impl Strategy<Value = User> {
    let command = || select(vec!["show vlan ", "zfs list tank", "./deploy", "Sync_"]);
    (
        any::<bool>(),
        select(vec!["\r\n", "\r\0", "\n"]),
        any::<bool>(),
        select(vec![0, 0, 0, 1, 2, 3]),
        0..9usize,
        select(vec!["Tulip-", "wombatxyz", "my own horse "]),
        [command(), command()],
    )
        .prop_map(
            |(types_by_key, enter, enables, burst_start, burst_length, password, commands)| User {
                types_by_key,
                enter,
                enables,
                burst_start,
                burst_length,
                password,
                commands,
            },
        )
}

pub fn any_login() -> impl Strategy<Value = Login> {
    let sizes = prop::collection::vec(select(vec![1400, 1400, 17, 5, 2, 1]), 1..5);
    let pauses = prop::collection::vec(select(vec![0, 0, 0, 40, 300, 1200]), 1..5);
    let twist = prop::option::of(select(vec![
        Twist::WakingEnter,
        Twist::PasswordAsName,
        Twist::PasswordAsCommand,
        Twist::UnknownPrompt,
        Twist::SecondTryUnasked,
        Twist::QuestionAboutPassword,
        Twist::Note,
        Twist::Form,
    ]));
    (any_server(), any_user(), twist, sizes, pauses).prop_map(
        |(server, user, twist, sizes, pauses)| {
            let mut login = Login {
                server,
                user,
                twist,
                segment_sizes: sizes,
                pauses_ms: pauses,
            };
            login.fit_to_twist();
            login
        },
    )
}

struct Exchange {
    prompt: &'static str,
    line: String,
    is_password: bool,
    answer: &'static str,
}

impl Login {
    fn fit_to_twist(&mut self) {
        let Login { server, user, .. } = self;
        if self.twist.is_some() {
            user.burst_length = 0;
        }
        match self.twist {
            Some(Twist::PasswordAsCommand) => user.enables = true,
            Some(Twist::UnknownPrompt) => {
                server.prompts[1] = "Losung ";
                server.echo = Echo::Local;
            }
            Some(Twist::Form) => {
                server.prompts[0] = "\x1b[2J\x1b[4;5HPassword . .\x1b[3;5HUser . .\x1b[3;20H";
                server.prompts[1] = "\x1b[4;20H";
                server.echo = Echo::Plain;
                server.logs_after_password_prompt = false;
                user.enables = false;
            }
            _ => {}
        }
    }

    /// `id` is in each of them, so that no two sessions of a capture share one.
    pub fn passwords(&self, id: usize) -> [String; 3] {
        ["a", "b", "c"].map(|letter| format!("{}{id:03}{letter}", self.user.password))
    }

    pub fn commands(&self, id: usize) -> [String; 2] {
        let [first, second] = self.user.commands;
        [format!("{first}{id:03}1"), format!("{second}{id:03}2")]
    }

    /// A client that has handed over the echo for a password shows nothing that is sent with it.
    pub fn shows_commands(&self) -> bool {
        let exchanges = self.exchanges(0);
        let first = exchanges.get(self.user.burst_start);
        self.user.burst_length < 2 || !first.is_some_and(|first| self.withholds(first))
    }

    fn exchanges(&self, id: usize) -> Vec<Exchange> {
        let [name_prompt, password_prompt, shell_prompt] = self.server.prompts;
        let [wrong, right, enable] = self.passwords(id);
        let [first, second] = self.commands(id);
        let mut exchanges = Vec::new();
        let mut add = |prompt, line: &str, answer| {
            exchanges.push(Exchange {
                prompt,
                line: line.into(),
                is_password: prompt == password_prompt || (prompt.is_empty() && line == right),
                answer,
            });
        };
        match self.twist {
            Some(Twist::WakingEnter) => add("Press RETURN to get started\r\n", "", ""),
            Some(Twist::PasswordAsName) => {
                add(name_prompt, &right, "");
                add(password_prompt, "", "Login incorrect\r\n");
            }
            _ if self.server.refuses_first_try => {
                add(name_prompt, "mira", "");
                add(password_prompt, &wrong, "Login incorrect\r\n");
            }
            _ => {}
        }
        add(name_prompt, "mira", "");
        if self.twist == Some(Twist::SecondTryUnasked) {
            add(password_prompt, &wrong, "Not that one.\r\n");
            add("", &right, "Last login: Monday\r\n");
        } else {
            add(password_prompt, &right, "Last login: Monday\r\n");
        }
        if self.twist == Some(Twist::QuestionAboutPassword) {
            add("Your password is old. Change it? [Y/N]: ", "N", "");
        }
        add(shell_prompt, &first, "12 entries\r\n");
        if self.twist == Some(Twist::PasswordAsCommand) {
            add(shell_prompt, &enable, "Unknown command\r\n");
        }
        if self.user.enables {
            add(shell_prompt, "enable", "");
            add(password_prompt, &enable, "");
        }
        if self.twist == Some(Twist::Note) {
            add(shell_prompt, "cat > note", "");
            add("", &second, "done\r\n");
        } else {
            add(shell_prompt, &second, "done\r\n");
        }
        exchanges
    }

    pub fn talk(&self, id: usize) -> Talk {
        let exchanges = self.exchanges(id);
        let start = self.user.burst_start;
        let burst = start..exchanges.len().min(start + self.user.burst_length);
        let lines = exchanges[burst.clone()].iter();
        let lines: Vec<_> = lines.map(|exchange| exchange.line.as_str()).collect();
        let is_early = start == 0 && self.server.greeting == Greeting::AfterInput;
        let mut talk = Talk::default();
        if is_early {
            talk = self.send_together(talk, &lines);
        }
        if !self.is_local() {
            talk = talk.server().option(WILL, ECHO).client().option(DO, ECHO);
        }
        talk = talk.server().say("Welcome\r\n");
        for (index, exchange) in exchanges.iter().enumerate() {
            talk = self.ask(talk, exchange);
            if index == start && !is_early {
                talk = self.send_together(talk, &lines);
            }
            let is_echoed_early = self.server.echo == Echo::Driver && burst.contains(&index);
            if is_echoed_early && index == start {
                talk = talk.server().say(lines.join("\r\n")).say("\r\n");
            } else if burst.contains(&index) && !is_echoed_early {
                talk = self.echo_line(talk, exchange);
            } else if !is_echoed_early {
                talk = self.type_line(talk, exchange);
            }
            talk = self.answer(talk, exchange);
        }
        self.segmented(talk.server().say(self.server.prompts[2]))
    }

    fn is_local(&self) -> bool {
        matches!(self.server.echo, Echo::Local | Echo::LocalAlways)
    }

    fn withholds(&self, exchange: &Exchange) -> bool {
        exchange.is_password && self.server.echo == Echo::Local
    }

    fn send_together(&self, talk: Talk, lines: &[&str]) -> Talk {
        let add = |talk: Talk, line: &&str| talk.say(line).say(self.user.enter);
        lines.iter().fold(talk.client(), add)
    }

    fn ask(&self, mut talk: Talk, exchange: &Exchange) -> Talk {
        talk = talk.server().say(exchange.prompt);
        if exchange.is_password && self.server.logs_after_password_prompt {
            talk = talk.say(LOG_LINE);
        }
        if self.withholds(exchange) {
            talk = talk.option(WILL, ECHO).client().option(DO, ECHO);
        }
        talk
    }

    fn answer(&self, mut talk: Talk, exchange: &Exchange) -> Talk {
        if self.withholds(exchange) {
            talk = talk.server().option(WONT, ECHO).say("\r\n");
            talk = talk.client().option(DONT, ECHO);
        }
        talk.server().say(exchange.answer)
    }

    fn type_line(&self, mut talk: Talk, exchange: &Exchange) -> Talk {
        if self.twist == Some(Twist::Form) && exchange.prompt == self.server.prompts[0] {
            return talk
                .client()
                .say(&exchange.line)
                .say("\t")
                .server()
                .say(&exchange.line);
        }
        if !self.user.types_by_key || self.is_local() {
            talk = self.send_together(talk, &[&exchange.line]);
            return self.echo_line(talk, exchange);
        }
        for (index, key) in exchange.line.bytes().enumerate() {
            let echo = self.echo_of_key(exchange, index);
            talk = talk.client().say([key]).server().say(echo);
        }
        talk.client().say(self.user.enter).server().say("\r\n")
    }

    fn echo_line(&self, talk: Talk, exchange: &Exchange) -> Talk {
        if self.is_local() {
            return talk;
        }
        let keys = (0..exchange.line.len()).map(|index| self.echo_of_key(exchange, index));
        talk.server().say(keys.collect::<String>()).say("\r\n")
    }

    fn echo_of_key(&self, exchange: &Exchange, index: usize) -> String {
        let key = &exchange.line[index..=index];
        match (exchange.is_password, self.server.password_echo) {
            (true, PasswordEcho::Nothing) => return String::new(),
            (true, PasswordEcho::Stars) => return "*".into(),
            _ => {}
        }
        match self.server.echo {
            Echo::WithCursorMoves => format!("{key}\x1b[K\x1b[D\x1b[C"),
            Echo::Redrawn => format!("\r{}{}", exchange.prompt, &exchange.line[..=index]),
            _ => key.into(),
        }
    }

    /// Joins what a side says without a break, and cuts it anew.
    fn segmented(&self, talk: Talk) -> Talk {
        let turns = talk.turns.iter().filter(|turn| !turn.bytes.is_empty());
        let turns: Vec<_> = turns.collect();
        let mut sizes = self.segment_sizes.iter().cycle();
        let mut pauses = self.pauses_ms.iter().cycle();
        let mut cut = Talk::default();
        for run in turns.chunk_by(|a, b| a.who == b.who) {
            let bytes: Vec<u8> = run.iter().flat_map(|turn| turn.bytes.clone()).collect();
            let mut rest = &bytes[..];
            let mut pause_ms = *pauses.next().unwrap();
            while !rest.is_empty() {
                let segment = rest.split_off(..rest.len().min(*sizes.next().unwrap()));
                cut = cut.turn(run[0].who).after_ms(pause_ms);
                cut = cut.say(segment.unwrap());
                pause_ms = 0;
            }
        }
        cut
    }
}
