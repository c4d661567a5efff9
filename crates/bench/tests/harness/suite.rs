use pathlore_bench::{Status, Suite};

use crate::fixture::{Fixture, SUITE, assert_says, runs};

#[test]
fn planners_take_turns_by_chunk_and_lead_in_turn() {
    let records = Fixture::new().run(SUITE).unwrap();
    let first_seed =
        "fast 1 1, fast 1 2, slow 1 1, slow 1 2, slow 1 3, slow 1 4, fast 1 3, fast 1 4";
    assert_eq!(runs(&records)[..8].join(", "), first_seed);
    assert_eq!(records.len(), 16);
}

#[test]
fn a_record_holds_its_conditions_and_no_path_unless_asked() {
    let mut fixture = Fixture::new();
    let record = &fixture.run(SUITE).unwrap()[2];
    assert_eq!(record.conditions.settings["micros"], "30");
    assert_eq!(record.conditions.version.as_deref(), Some("2.0"));
    assert_eq!(record.conditions.time_limit, Some(0.1));
    assert_eq!(record.metrics, [("edges".into(), 7.0)].into());
    assert!(!record.conditions.cpu.is_empty() && record.line.path.is_empty());

    (fixture.options.keep_paths, fixture.options.fresh) = (true, true);
    assert_eq!(fixture.run(SUITE).unwrap()[15].line.path, [[0.0], [2.0]]);
}

#[test]
fn quick_spreads_its_problems_and_options_select() {
    let mut fixture = Fixture::new();
    fixture.options.quick = true;
    fixture.options.planners = vec!["slow".into()];
    assert_eq!(runs(&fixture.run(SUITE).unwrap()), ["slow 1 1", "slow 1 3"]);

    fixture.options.sets = vec!["leg".into()];
    assert_says(&fixture.error(SUITE), "--set: `leg` is not one of: arm");
}

#[test]
fn a_set_has_its_own_limits_planners_and_settings() {
    let set = "[[set]]\nname = 'own'\nscenes = ['shelf']\nseeds = 1\nwork_limit = 9\n\
               planners = ['fast']\nsettings = { micros = 2.5 }";
    let records = Fixture::new().run(&format!("{SUITE}{set}")).unwrap();
    assert_eq!(runs(&records[16..]), ["fast 1 shelf"]);
    assert_eq!((records[16].conditions.work_limit, records[16].line.micros.plan), (Some(9), 2.5));
}

#[test]
fn mistakes_are_named_before_anything_runs() {
    let mistakes = [
        ("version = 1", "version = 2\nnew = 1", "the version is 2"),
        ("version = 1", "", "`version = 1` is missing"),
        ("seeds = 2", "seeds =\u{A0}2", "no-break spaces"),
        ("chunk", "chnuk", "unknown field `chnuk`"),
        ("max_problems", "problems", "line 9"),
        ("seeds = 2", "seeds = 0", "nonzero"),
        ("= 0.1", "= nan", "NaN is not a time"),
        ("time_limit = 0.1", "", "neither a time_limit nor a work_limit"),
        ("chunk = 2", "baseline = 'x'", "baseline: `x` is not one of: fast, slow"),
        ("\"slow\"", "\"fast\"", "more than one planner is named `fast`"),
        ("\"arm\"", "\"../arm\"", "must start with a letter or digit"),
        ("problems = \"problems\"", "scenes = ['a']", "give either"),
        ("an arm", "a leg", "a leg.urdf; give the data folder with --data"),
        ("micros = 30", "micros = [30]", "`micros` must be a string, number or boolean"),
        ("micros", "millis", "planner `slow` on set `arm`: unknown setting millis"),
        ("\"slow\"", "'slow'\ncontender = 'x'", "`x` is not one of: scripted"),
    ];
    for (right, wrong, complaint) in mistakes {
        let mut fixture = Fixture::new();
        assert_says(&fixture.error(&SUITE.replace(right, wrong)), complaint);
        assert!(!fixture.results().exists());
    }
}

#[test]
fn what_cannot_run_here_is_skipped_with_a_notice() {
    let mut fixture = Fixture::new();
    let optional = "[[set]]\nname = 'far'\nfiles = ['far.cfg']\noptional = true";
    let suite = SUITE.replace("micros = 30", "gpu = true") + optional;
    assert_eq!(fixture.run(&suite).unwrap().len(), 8);
    assert_eq!(fixture.messages[0], "Skipped slow on arm: there is no GPU");
    assert_says(&fixture.messages[1], "Skipped set `far`: cannot find");

    let data = tempfile::tempdir().unwrap();
    std::fs::write(data.path().join("far.cfg"), "").unwrap();
    fixture.options.data = vec![data.path().into()];
    assert_eq!(runs(&fixture.run(&suite).unwrap()[8..]), ["fast 1 far.cfg", "fast 2 far.cfg"]);
}

#[test]
fn a_time_that_is_no_number_becomes_an_error() {
    let records = Fixture::new().run(&SUITE.replace("30", "nan")).unwrap();
    assert_eq!(records[2].line.status, Status::Error);
}

#[test]
fn a_suite_reads_the_same_as_windows_saves_it() {
    let text = format!("\u{FEFF}description = '''5 µs\nor so'''{SUITE}").replace('\n', "\r\n");
    let fixture = Fixture::new();
    for bytes in
        [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        std::fs::write(fixture.path("saved.toml"), bytes).unwrap();
        let suite = Suite::load(fixture.path("saved.toml")).unwrap();
        assert_eq!(suite.description(), Some("5 µs\nor so"));
    }
}
