use std::fs;
use std::time::Duration;

use pathlore_bench::{Record, Status};

use crate::fixture::{Fixture, SUITE, assert_says};

const ANSWER: &str =
    r#"echo '{"problem":"'$p'","status":"solved","micros":{"plan":5},"metrics":{"edges":3}}'"#;

fn run_peer(fixture: &mut Fixture, command: &str) -> Vec<Record> {
    fixture.options.peers = vec![format!("peer={command}").parse().unwrap()];
    let mut records = fixture.run(SUITE).unwrap();
    records.retain(|record| record.planner == "peer");
    records
}

/// A peer that does `mischief` at its first sight of the first problem.
fn failing_once(mischief: &str) -> String {
    format!(
        "while read p; do if [ $p-{{seed}} = cage/0001-1 ]; then {mischief}; fi; {ANSWER}; done"
    )
}

#[test]
fn a_peer_gets_placeholders_and_a_process_for_each_chunk() {
    let mut fixture = Fixture::new();
    let log = "echo $(cat {robot}) {set} {seed} {time_limit} [{srdf}] ${seed} >> {problems}/../log";
    let records = run_peer(&mut fixture, &format!("{log}; while read p; do {ANSWER}; done"));
    assert_eq!(records.len(), 8);
    assert_eq!((records[7].line.micros.total(), records[7].metrics["edges"]), (5.0, 3.0));
    let expected = "arm arm 1 0.1 []\n".repeat(2) + &"arm arm 2 0.1 []\n".repeat(2);
    assert_eq!(fs::read_to_string(fixture.path("log")).unwrap(), expected);
}

#[test]
fn a_peer_may_ignore_its_input_and_do_everything() {
    let command = format!("for p in cage/0004 cage/0003 cage/0002 cage/0001; do {ANSWER}; done");
    let records = run_peer(&mut Fixture::new(), &command);
    assert_eq!(records.iter().filter(|record| record.line.status == Status::Solved).count(), 8);
}

#[test]
fn a_failure_costs_one_run_and_says_why() {
    let mischiefs = [
        ("echo out of memory >&2; exit 3", r#"(exit status: 3), after saying "out of memory""#),
        ("echo hello", r#"printed "hello", which is no result line"#),
        (r#"echo '{"problem":"'$p'","status":"solved"}'"#, "has no `micros`"),
        (r#"echo '{"problem":"'$p'","status":"timeout","length":-1}'"#, "negative"),
        (r#"yes '{"problem":"x","status":"timeout"}'"#, r#"answered "x" twice"#),
    ];
    for (mischief, complaint) in mischiefs {
        let records = run_peer(&mut Fixture::new(), &failing_once(mischief));
        let failed: Vec<_> = records.iter().filter(|r| r.line.status == Status::Error).collect();
        assert_eq!((records.len(), failed.len(), &*failed[0].line.problem), (8, 1, "cage/0001"));
        assert_says(failed[0].line.reason.as_ref().unwrap(), complaint);
    }
}

#[test]
fn a_hung_peer_is_ended_with_its_children() {
    let mut fixture = Fixture::new();
    fixture.options.peer_patience = Duration::from_secs(1);
    let hang = "(for i in $(seq 600); do echo >> {data}/pulse; sleep 0.02; done) & wait";
    let records = run_peer(&mut fixture, &failing_once(hang));
    assert_says(records[0].line.reason.as_ref().unwrap(), "was silent for 1.2s");

    let pulse = || fs::read(fixture.path("pulse")).unwrap().len();
    let before = pulse();
    std::thread::sleep(Duration::from_millis(200));
    assert_eq!(pulse(), before);
}

#[test]
fn a_mistyped_command_leaves_nothing_in_the_way_of_the_right_one() {
    let mut fixture = Fixture::new();
    assert!(run_peer(&mut fixture, "./no-such-peer {seed}").is_empty());
    assert_says(&fixture.messages[0], "Gave up on peer in arm");
    assert_says(&fixture.messages[0], "The command was: ./no-such-peer 1");
    assert_eq!(run_peer(&mut fixture, &format!("while read p; do {ANSWER}; done")).len(), 8);
}

#[test]
fn a_peer_is_skipped_where_a_placeholder_has_no_value() {
    let mut fixture = Fixture::new();
    assert!(run_peer(&mut fixture, "true {work_limit}").is_empty());
    assert_eq!(fixture.messages, ["Skipped peer on arm: this set has no {work_limit}"]);
}
