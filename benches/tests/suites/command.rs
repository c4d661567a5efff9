//! The benchmark program, with the real planners.

use std::fs;
use std::path::Path;
use std::process::Command;

use pathlore::{Options, Solver, Status, scenes};
use pathlore_bench::{Suite, load_records};
use tempfile::tempdir;

/// Returns the exit code and standard error.
fn bench(out: &Path, words: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pathlore-benches"));
    let output = command.current_dir(out).args(words.split(' ')).arg("--out=.").output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

/// Runs the built-in scene twice, with these limits and settings.
fn bench_own(out: &Path, limits: &str, settings: &str) -> (Option<i32>, String) {
    let suite = format!(
        "version = 1\nseeds = 2\n{limits}\nset = [{{ name = 's', scenes = ['localrand/boxes'] }}]\n\
         planner = [{{ name = 'a' }}, {{ name = 'b', settings = {{ {settings} }} }}]"
    );
    fs::write(out.join("own.toml"), suite).unwrap();
    bench(out, "own.toml")
}

#[test]
fn every_suite_parses() {
    let files =
        fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|file| file.extension().is_some_and(|end| end == "toml"));
    let suites = files.filter(|file| !file.ends_with("Cargo.toml"));
    let names: Vec<_> = suites.map(|file| Suite::load(file).unwrap().name()).collect();
    assert!(names.contains(&"builtin".into()));
}

#[test]
fn a_record_is_the_run_that_its_seed_gives_and_is_made_once() {
    let out = tempdir().unwrap();
    let words = "builtin --seeds 2 --planner pathlore --keep-paths";
    assert_eq!(bench(out.path(), words).0, Some(0));
    assert!(bench(out.path(), words).1.contains("2 runs, of which 2 are done already"));
    assert!(out.path().join("report.html").exists());

    let records = load_records(out.path().join("results.jsonl")).unwrap();
    let mut options = Options::default();
    options.seed = 2;
    let direct = Solver::new(options).solve("shelf", &scenes::build("shelf").unwrap()).unwrap();
    assert_eq!((records.len(), &records[1].line.path), (2, &direct.path));
    assert_ne!(records[0].line.path, direct.path);
}

#[test]
fn a_work_limit_stops_the_planner() {
    let out = tempdir().unwrap();
    assert_eq!(bench_own(out.path(), "work_limit = 1", "").0, Some(0));
    let records = load_records(out.path().join("results.jsonl")).unwrap();
    let statuses: Vec<_> = records.iter().map(|record| record.line.status).collect();
    assert_eq!(statuses, [Status::Timeout; 4]);
}

#[test]
fn a_simd_level_of_another_processor_is_skipped() {
    let foreign = if cfg!(target_arch = "aarch64") { "simd = 'avx2'" } else { "simd = 'neon'" };
    let (code, said) = bench_own(tempdir().unwrap().path(), "work_limit = 1", foreign);
    assert!(code == Some(0) && said.contains("Skipped b on s"), "{said}");
}

#[test]
fn mistakes_end_with_code_2_and_their_cause() {
    let out = tempdir().unwrap();
    let own = |settings| bench_own(out.path(), "work_limit = 1", settings);
    let mistakes = [
        (bench(out.path(), "biultin"), "builtin, clouds, "),
        (bench(out.path(), "mbm-spheres"), "where to get MotionBenchMaker"),
        (bench(out.path(), "builtin --baseline x"), "`x` is not one of"),
        (own("simd = 'avx3'"), "option `simd`"),
        (own("marign = 1"), "option `marign`"),
        (own("seed = 1"), "the suite's to set"),
    ];
    for ((code, said), cause) in mistakes {
        assert!(code == Some(2) && said.contains(cause), "{said}");
    }
}

#[test]
fn a_broken_peer_ends_with_code_1_and_is_in_the_report() {
    let out = tempdir().unwrap();
    assert_eq!(bench(out.path(), "builtin --seeds 1 --peer x=false").0, Some(1));
    assert!(fs::read_to_string(out.path().join("report.md")).unwrap().contains("Gave up on x"));
}

#[test]
fn the_studies_accept_their_own_settings() {
    for (suite, set) in [("anc", "youbot-fixed"), ("localrand", "free"), ("combine", "boxes")] {
        let words = format!("{suite} --set {set} --seeds 1 --time-limit 0.000001");
        let (code, said) = bench(tempdir().unwrap().path(), &words);
        assert!(code != Some(2), "{suite}: {said}");
    }
}
