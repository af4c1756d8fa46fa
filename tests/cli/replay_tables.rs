//! `--data`, the files beside a recording, and the times of `--repeat`.

use serde_json::json;

use crate::harness::*;
use crate::orders::{Orders, PASSWORD};
use crate::peers::*;
use crate::replay_suites::{report, server_for_all};
use crate::wire::*;

fn order(quantity: &'static str, total: &'static str) -> Talk {
    Orders {
        quantity,
        shown_quantity: quantity,
        total,
        ..Orders::default()
    }
    .talk()
}

fn with_table(table: &str) -> Input {
    let input = Input::of(&Orders::default().talk());
    input.write("table.csv", table);
    input
}

#[test]
fn each_row_of_a_table_is_a_test() {
    // As a spreadsheet saves it, with an empty row and an empty column.
    let input = with_table(
        "\u{feff}Quantity,\"Total\",\r\n2,5.50,\r\n,,\r\n\r\n500,\"1,375.00\",\r\n123456789,1,\r\n",
    );
    let port = server_in_turn(vec![order("2", "5.50"), order("500", "13,750.00")]);
    let ran = input
        .run(&format!(
            "replay --to {port} --data table.csv --junit report.xml --json"
        ))
        .exits(2);
    let results: Vec<_> = ran
        .rows()
        .iter()
        .map(|row| json!([row["data_line"], row["result"]]))
        .collect();
    assert_eq!(
        results,
        [
            json!([2, "matched"]),
            json!([5, "diverged"]),
            json!([6, "error"])
        ]
    );
    assert!(report(&input).contains("input session 1 data line 5"));
}

#[test]
fn columns_may_be_parted_by_semicolons_or_tabs() {
    for table in ["Quantity;Total\n2;5,50\n", "Quantity\tTotal\n2\t5,50\n"] {
        let (port, _) = server(order("2", "5,50"));
        with_table(table)
            .run(&format!("replay --to {port} --data table.csv"))
            .exits(0);
    }
}

#[test]
fn a_table_that_cannot_be_read_says_why() {
    let (port, _socket) = closed_port();
    for (table, cause) in [
        ("Quantity,Total\n", "a row for each test"),
        ("Quantity,Total\n2\n", "line 2 has no cell for \"Total\""),
        ("Quantity,Total\n2,5,50\n", "line 2: column 3 has no label"),
        ("Quantity,quantity\n2,3\n", "two columns"),
        (
            "Quantity,Tax\n2,3\n",
            "no screen shows a value after \"Tax\"",
        ),
        (
            "Password\n$NO_SUCH_VARIABLE\n",
            "line 2: the environment has no variable",
        ),
    ] {
        let ran = with_table(table).run(&format!("replay --to {port} --data table.csv"));
        ran.exits(2).says(cause).never_says("cannot connect");
    }
}

#[test]
fn a_cell_or_a_file_beside_the_recording_names_a_variable() {
    let input = with_table("Userid,Password\nALICE,${SECRET}\n");
    input
        .shell("detscope decode input --json > masked && mv masked input")
        .exits(0);
    let replay = |options: &str| {
        let (port, heard) = server(Orders::default().talk());
        let ran = run(input
            .command(&format!("replay --to {port} {options}"))
            .env("SECRET", PASSWORD));
        ran.exits(0).never_says(PASSWORD);
        assert_eq!(
            heard.join().unwrap(),
            Orders::default().talk().stream(Client)
        );
    };
    replay("--data table.csv");
    input.write("input.set", "# Alice\nPassword = $SECRET\nQuantity=9\n");
    replay("--set Quantity=5");
    replay("--set Quantity=5 --each");
    input.write("input.set", "Pasword=$SECRET\n");
    run(input.command("replay --dry-run").env("SECRET", PASSWORD))
        .exits(2)
        .says("\"Pasword\"");
}

#[test]
fn each_step_has_its_recorded_and_its_live_time() {
    let talk = Orders::default().talk();
    let live = talk.clone();
    let (port, _) = server_with(move |stream| act(stream, &live, Server, true));
    let steps = &Input::of(&talk).rows(&format!("replay --to {port}"))[0]["steps"];
    // The capture has 20 ms between turns, and then the host's own pause.
    let (order, last) = (&steps[1], &steps[4]);
    assert_eq!(
        json!([order["screen"], order["key"], order["recorded_seconds"]]),
        json!(["NEW ORDER", "ENTER", 0.22])
    );
    assert!(order["seconds"].as_f64().unwrap() > 0.1);
    assert_eq!(
        json!([last["key"], last["recorded_seconds"], last["seconds"]]),
        json!(["PF3", null, null])
    );
}

#[test]
fn repeated_runs_are_played_at_once_and_summed_up() {
    let input = Input::of(&Orders::default().talk());
    let words = format!(
        "replay --to {} --repeat 6 --jobs 3",
        server_for_all(Orders::default().talk(), 3)
    );
    input
        .run(&words)
        .exits(0)
        .says("median")
        .says("NEW ORDER: Part=P007")
        .says("6 passed");
    let mut rows = input.rows(&words);
    let summary = rows.pop().unwrap();
    let mut times: Vec<f64> = rows
        .iter()
        .map(|row| row["steps"][1]["seconds"].as_f64().unwrap())
        .collect();
    times.sort_by(f64::total_cmp);
    assert_eq!(
        json!([
            summary["runs"],
            summary["steps"][1]["p50"],
            summary["steps"][1]["p95"]
        ]),
        json!([6, times[2], times[5]])
    );
}

#[test]
fn a_message_after_the_go_ahead_is_no_part_of_a_steps_time() {
    let (port, _) = server(samples::library());
    let steps = &Input::of(&samples::library()).rows(&format!("replay --to {port}"))[0]["steps"];
    assert_eq!(
        json!([steps[0]["screen"], steps[0]["recorded_seconds"]]),
        json!(["TOWN LIBRARY - Sign on", 0.02])
    );
}
