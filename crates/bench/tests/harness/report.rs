//! The sample is small enough to work out on paper. Total times in µs, under a limit of 1 ms:
//!
//! | problem | ours    | length | theirs  | length |
//! | a       | 10      | 1      | 40      | 2      |
//! | b       | 20      | 2      | 60      | 4      |
//! | c       | 30      | 9      | timeout |        |
//! | d       | 400     | 4      | invalid |        |
//! | e       | invalid |        | error   |        |

use std::fs;
use std::process::Command;

use pathlore_bench::{Record, Report, load_records};

use crate::fixture::{Fixture, SUITE, assert_says};

fn sample() -> Vec<Record> {
    load_records(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/results-v1.jsonl")).unwrap()
}

/// The Markdown without the tables' padding.
fn markdown(records: &[Record], baseline: Option<&str>) -> String {
    let text = Report::new("sample", records, baseline).unwrap().markdown();
    text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

#[test]
fn invalid_problems_are_no_failures_but_errors_are() {
    let text = markdown(&sample(), None);
    assert_says(&text, "| ours | 4 of 4 | 100.0% | 0 | 0 | 1 | 4 | 4.00 |");
    assert_says(&text, "| theirs | 2 of 4 | 50.0% | 1 | 1 | 1 | 0 | 3.00 |");
}

#[test]
fn the_total_sums_the_phases_and_a_timeout_counts_at_its_limit() {
    let mut records = sample();
    let text = markdown(&records, None);
    // p95 is 30 + 0.85 × 370 for ours, and 60 + 0.9 × 940 for theirs.
    assert_says(&text, "| ours | 25.0 µs | 344 µs | 10.0 µs |");
    assert_says(&text, "| theirs | 60.0 µs | 906 µs | 30.0 µs | 903 µs |");

    // Under a work limit it counts at the 160 µs that it took.
    records.iter_mut().for_each(|record| record.conditions.work_limit = Some(5));
    assert_says(&markdown(&records, None), "| theirs | 60.0 µs | 150 µs |");
}

#[test]
fn ratios_rest_on_the_runs_that_both_made() {
    // Over a, b and c: 20/60, 29/906, 8/30, 11.6/903 and 200/100. Lengths over a and b: 1.5/3.
    let row = "| ours | 0.333 | 0.0320 | 0.267 | 0.0128 | 2.00 | 0.500 | 3 | 2 |";
    assert_says(&markdown(&sample(), None), row);
    assert_says(&markdown(&sample(), Some("ours")), "| theirs | 3.00 |");
    assert_says(&markdown(&sample(), Some("gone")), "the baseline, gone, has no runs");
}

#[test]
fn sets_are_summed_up_by_geometric_means() {
    let mut second = sample();
    for record in &mut second {
        record.set = "second".into();
        record.line.micros.plan += if record.planner == "ours" { 160.0 } else { 0.0 };
    }
    // The median ratios are 1/3 and 3.
    assert_says(&markdown(&[sample(), second].concat(), None), "| ours | 2 | 1.00 |");
}

#[test]
fn missing_runs_are_pointed_out() {
    assert_says(&markdown(&sample()[..8], None), "Incomplete: theirs has 3 of 5 runs.");
}

#[test]
fn the_page_holds_its_plots_and_keeps_text_as_text() {
    let html = Report::new("sample", &sample(), None).unwrap().html();
    assert_eq!(html.matches("<svg").count(), 3);
    assert_says(&html, "theirs on e, seed 1: &lt;b&gt;crashed");
    assert_says(&markdown(&sample(), None), r"\<b>crashed");
}

#[test]
fn kept_paths_are_written_as_result_lines_and_never_go_stale() {
    let mut fixture = Fixture::new();
    let (out, file) = (fixture.path("out"), fixture.path("out/paths/arm/slow.jsonl"));
    fixture.options.keep_paths = true;
    Report::new("t", &fixture.run(SUITE).unwrap(), None).unwrap().save(&out).unwrap();
    let lines = fs::read_to_string(&file).unwrap();
    assert_eq!(lines.lines().count(), 8);
    assert_says(&lines, r#""path":[[0.0],[2.0]]"#);

    (fixture.options.keep_paths, fixture.options.fresh) = (false, true);
    Report::new("t", &fixture.run(SUITE).unwrap(), None).unwrap().save(&out).unwrap();
    assert!(!file.exists());
}

#[test]
fn the_log_has_ompls_form() {
    let (records, folder) = (sample(), tempfile::tempdir().unwrap());
    Report::new("sample", &records, None).unwrap().save(folder.path()).unwrap();
    let log = fs::read_to_string(folder.path().join("ompl/arm.log")).unwrap();
    assert_says(&log, "4 runs\n0.000007; 1; 6; 1; 1; ; ; 100; ");
    assert_says(&log, "\n0.001; 0; 4; 0; ; ");
}

#[test]
#[ignore = "needs ompl_benchmark_statistics, from Debian's ompl-demos"]
fn ompl_adds_the_times_up_to_the_whole() {
    let (mut records, folder) = (sample(), tempfile::tempdir().unwrap());
    records.truncate(1);
    records[0].line.micros = Default::default();
    (records[0].line.micros.plan, records[0].line.micros.simplify) = (2e6, 1e6);
    Report::new("sample", &records, None).unwrap().save(folder.path()).unwrap();
    let run = |program: &str, words: &[&str]| {
        let output = Command::new(program).args(words).current_dir(folder.path()).output();
        let output = output.unwrap_or_else(|cause| panic!("{program}: {cause}"));
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    run("ompl_benchmark_statistics", &["ompl/arm.log", "--view"]);
    let query = "import sqlite3; print(sqlite3.connect('benchmark.db').execute(\
                 'SELECT avg_total_time FROM bestPlannerConfigs').fetchall())";
    assert_eq!(run("python3", &["-c", query]).trim(), "[(3.0,)]");
}

#[test]
fn a_summary_sets_medians_beside_published_figures() {
    let records = sample();
    let set = &records[0].set;
    let suite = |row: &str| {
        let text = format!(
            "version = 1\ntime_limit = 1\nset = [{{ name = '{set}', scenes = ['a'] }}]\n\
             planner = [{{ name = 'ours' }}]\n\
             [[summary]]\ntitle = 'T'\nsets = ['{set}']\nplanners = ['ours']\nmeasures = ['total']\n\
             published = {{ '{set}/{row}' = ['9 s'] }}\ncurve = {{ label = 'size', at = [1] }}"
        );
        pathlore_bench::Suite::parse(&text, "suite.toml")
    };
    let mut report = Report::new("sample", &records, None).unwrap();
    report.add_summaries(&suite("ours").unwrap()).unwrap();
    let text = report.markdown().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_says(&text, "| ours | 4 of 4 | 25.0 µs | 9 s | ![Median total time in ms]");
    assert_says(&suite("nobody").unwrap_err().to_string(), "is not SET/PLANNER");
}
