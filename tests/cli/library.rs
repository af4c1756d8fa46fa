//! The library gives what the commands print.

use std::io::Write;
use std::ops::ControlFlow;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, UNIX_EPOCH};

use detscope::{
    Analyzer, Color, Content, Dialect, Item, Kind, Protection, Protocol, Side, Terminal,
};
use serde_json::{Value, json};

use crate::harness::*;
use crate::wire::*;

fn items(analyzer: &Analyzer, input: impl Into<detscope::Input>, kinds: &[Kind]) -> Vec<Item> {
    let mut items = Vec::new();
    let keep = |item| {
        items.push(item);
        ControlFlow::Continue(())
    };
    analyzer.read(input, kinds, keep).unwrap();
    items
}

fn error_of(analyzer: Analyzer, input: &Input) -> String {
    let read = analyzer.read(input.path("input"), &[], |_| ControlFlow::Continue(()));
    read.unwrap_err().to_string()
}

fn fields_json(fields: &detscope::Fields) -> Value {
    fields
        .iter()
        .map(|(name, value)| (name, value_json(value)))
        .collect()
}

fn value_json(value: &detscope::Value) -> Value {
    match value {
        detscope::Value::Number(number) => json!(number),
        detscope::Value::Flag(is_on) => json!(is_on),
        detscope::Value::Text(text) => json!(text),
        detscope::Value::List(values) => values.iter().map(value_json).collect(),
        detscope::Value::Fields(fields) => fields_json(fields),
        other => panic!("{other:?}"),
    }
}

/// Some of the keys that the command has for the item.
fn json_of(item: &Item) -> Value {
    match item {
        Item::Session(session) => json!({
            "session": session.number, "client": session.client, "reason": session.reason,
            "user": session.user, "password_in_clear": session.has_password_in_clear,
            "server_bytes": session.server_bytes, "width": session.width, "errors": session.errors,
        }),
        Item::Event(event) => match &event.content {
            Content::Data(text) => {
                json!({"text": text, "offset": event.offset, "packet": event.packet})
            }
            Content::Command { name, code, .. } => json!({"name": name, "code": code}),
            Content::Negotiation { verb, option, .. } => json!({"verb": verb, "option": option}),
            Content::Det(det) => json!({"name": det.name(), "fields": fields_json(det.fields())}),
            Content::Subnegotiation { name, fields, .. } | Content::Record { name, fields, .. } => {
                json!({"name": name, "fields": fields_json(fields)})
            }
            other => panic!("{other:?}"),
        },
        Item::Screen(screen) => json!({
            "frame": screen.frame, "packet": screen.packet, "cause": screen.cause,
            "lines": screen.lines, "messages": screen.messages,
            "cursor": {"x": screen.cursor.0, "y": screen.cursor.1},
        }),
        Item::Form(form) => {
            let values = form.values.iter().map(|value| json!({
                "label": value.label, "x": value.position.map(|(x, _)| x),
                "y": value.position.map(|(_, y)| y), "hidden": value.is_hidden, "value": value.text,
            }));
            json!({"function_key": form.function_key, "aid": form.aid, "values": Value::from_iter(values)})
        }
        Item::Typed(line) => {
            json!({"prompt": line.prompt, "text": line.text, "hidden": line.is_hidden})
        }
        Item::Transcript(line) => json!({"text": line.text}),
        Item::Finding(finding) => json!({
            "rule": finding.rule, "message": finding.message, "reference": finding.reference,
            "det_error": finding.det_error,
        }),
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_kind_is_what_its_command_prints_alone_or_with_the_others() {
    let commands = [
        (Kind::Sessions, "sessions"),
        (
            Kind::Events,
            "decode --type data,command,negotiation,subnegotiation,det,tn3270",
        ),
        (Kind::Screens, "screens"),
        (Kind::Forms, "forms"),
        (Kind::Typed, "typed"),
        (Kind::Transcript, "screens --transcript"),
        (Kind::Findings, "check"),
    ];
    let samples = [
        "rfc1043-library",
        "rfc1043-faulty",
        "telnetd-login",
        "tn3270-orders",
    ];
    let paths = samples.map(|name| project_file(&format!("samples/{name}.pcap")));
    for (kind, command) in commands {
        let mut count = 0;
        for path in &paths {
            let rows = run(detscope(command).arg("--json").arg(path))
                .exits_as(|ran| (command == "check" && ran.out.contains(r#""error""#)).into())
                .rows();
            let alone = items(&Analyzer::new(), path, &[kind]);
            assert_eq!(alone.len(), rows.len(), "{command} {path:?}");
            for (item, row) in alone.iter().zip(&rows) {
                for (key, value) in json_of(item).as_object().unwrap() {
                    assert_eq!(&row[key], value, "{key} in {row}");
                }
            }
            let Some(first) = alone.first() else { continue };
            let mut together = items(&Analyzer::new(), path, &commands.map(|(kind, _)| kind));
            together.retain(|item| std::mem::discriminant(item) == std::mem::discriminant(first));
            assert_eq!(together, alone, "{command} {path:?}");
            count += alone.len();
        }
        assert!(count > 1, "{command}");
    }
}

#[test]
fn secrets_are_left_out_of_every_kind_unless_revealed() {
    let input = Input::of(&samples::library());
    for kind in [Kind::Events, Kind::Screens, Kind::Forms, Kind::Transcript] {
        for reveal in [false, true] {
            let items = items(
                &Analyzer::new().reveal(reveal),
                input.path("input"),
                &[kind],
            );
            assert_eq!(
                format!("{items:?}").contains(samples::LIBRARY_PASSWORD),
                reveal,
                "{kind:?}"
            );
        }
    }
}

#[test]
fn the_raw_bytes_of_the_events_are_the_streams() {
    let talk = samples::library();
    let input = Input::of(&talk);
    let mut from_client = Vec::new();
    for item in items(
        &Analyzer::new().reveal(true),
        input.path("input"),
        &[Kind::Events],
    ) {
        if let Item::Event(event) = item
            && event.from == Side::Client
        {
            assert_eq!(event.offset, from_client.len() as u64);
            from_client.extend(event.raw);
        }
    }
    assert_eq!(from_client, talk.stream(Client));
}

#[test]
fn a_screen_has_its_fields_and_attributes() {
    let form = Talk::agreed(1043)
        .field(4, 2, 6, NUMERIC | REVERSE)
        .say("12")
        .ga();
    let input = Input::of(&form);
    let Item::Screen(screen) = &items(&Analyzer::new(), input.path("input"), &[Kind::Screens])[0]
    else {
        panic!("no screen");
    };
    let field = &screen.fields[0];
    assert_eq!(
        (field.x, field.y, field.length, &*field.text),
        (4, 2, 6, "12")
    );
    assert!(field.protection == Protection::Numeric && field.is_reverse_video && !field.is_hidden);
    assert_eq!(
        screen.time.duration_since(UNIX_EPOCH).unwrap().as_secs(),
        START_SECONDS
    );

    let input = Input::of(&Talk::echoing().server().say("a\x1b[1;31mb"));
    let Item::Screen(screen) = &items(&Analyzer::new(), input.path("input"), &[Kind::Screens])[0]
    else {
        panic!("no screen");
    };
    let span = &screen.spans[1];
    assert_eq!(
        (
            span.x,
            &*span.text,
            span.style.is_bold,
            span.style.foreground
        ),
        (1, "b", true, Color::Indexed(1))
    );
}

#[test]
fn the_options_are_those_of_the_commands() {
    let input = Input::of(&Talk::echoing().server().say(b"\xc9 key=hunter22 wraps"));
    let lines = |analyzer: Analyzer| {
        let mut lines = Vec::new();
        analyzer
            .screens(input.path("input"), |screen| lines = screen.lines)
            .unwrap();
        lines.join("|").trim_end_matches('|').to_owned()
    };
    assert_eq!(
        lines(Analyzer::new().encoding("cp1251").size(15, 3)),
        "Й key=hunter22|wraps"
    );
    assert_eq!(
        lines(
            Analyzer::new()
                .terminal(Terminal::AnsiBbs)
                .secret_pattern(r"key=(\w+)")
        ),
        "╔ key=******** wraps"
    );
    assert_eq!(lines(Analyzer::new().host([203, 0, 113, 1].into())), "");

    let tls = project_file("samples/rfc1043-library-tls.pcap");
    let with_keys = Analyzer::new().key_log(tls.with_extension("keys"));
    for (analyzer, protocol) in [
        (with_keys.clone(), Protocol::Det(Dialect::Rfc1043)),
        (
            with_keys.dialect(Dialect::Rfc732),
            Protocol::Det(Dialect::Rfc732),
        ),
    ] {
        let sessions = items(&analyzer, &tls, &[Kind::Sessions]);
        assert!(
            matches!(&sessions[..], [Item::Session(only)] if only.protocol == protocol && only.is_decrypted)
        );
    }
    let reading = Analyzer::new().read(&tls, &[Kind::Forms], |_| panic!("nothing can be read"));
    assert!(reading.unwrap().warnings[0].contains("TLS"));

    assert!(error_of(Analyzer::new().encoding("klingon"), &input).contains("klingon"));
    assert!(error_of(Analyzer::new().secret_prompt("(open"), &input).contains("(open"));
    assert!(error_of(Analyzer::new().size(0, 24), &input).contains("1 to 1000"));
    assert!(error_of(Analyzer::new().session(2), &input).contains("no session 2"));
}

#[test]
fn a_break_ends_the_reading_of_a_pipe_that_stays_open() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(&samples::library().capture()).unwrap();
    let (done, await_done) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let mut count = 0;
        let read = Analyzer::new().read(
            detscope::Input::reader(reader),
            &[Kind::Forms, Kind::Sessions],
            |_| {
                count += 1;
                ControlFlow::Break(())
            },
        );
        done.send((read.is_ok(), count))
    });
    assert_eq!(
        await_done.recv_timeout(Duration::from_secs(60)),
        Ok((true, 1))
    );
    drop(writer);
}

#[test]
fn a_panic_ends_the_reading_of_a_pipe_that_stays_open() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(&samples::library().capture()).unwrap();
    let (alive, await_end) = std::sync::mpsc::channel::<()>();
    std::thread::spawn(move || {
        let _alive = alive;
        let input = detscope::Input::reader(reader);
        Analyzer::new().read(input, &[Kind::Forms], |_| {
            panic!("as a failed assertion does")
        })
    });
    assert_eq!(
        await_end.recv_timeout(Duration::from_secs(60)),
        Err(RecvTimeoutError::Disconnected)
    );
    drop(writer);
}

#[test]
fn damage_is_an_error_after_what_came_before_and_a_cut_is_a_warning() {
    let capture = samples::library().capture();
    let damaged = Input::new(
        [
            capture.clone(),
            Order::Little.u32s(&[1, 1, u32::MAX, u32::MAX]),
        ]
        .concat(),
    );
    let mut screens = 0;
    let read = Analyzer::new().screens(damaged.path("input"), |_| screens += 1);
    assert!(
        read.unwrap_err()
            .to_string()
            .contains(&format!("at byte {}", capture.len()))
    );
    assert_eq!(screens, Input::new(&capture).screens("").len());

    let stopped = Analyzer::new().read(damaged.path("input"), &[Kind::Screens], |_| {
        ControlFlow::Break(())
    });
    assert!(stopped.is_ok());

    let cut = Input::new(&capture[..capture.len() - 3]);
    let reading = Analyzer::new().read(cut.path("input"), &[], |_| ControlFlow::Continue(()));
    assert_eq!(reading.unwrap().warnings.len(), 1);
}
