use std::fs;

use pathlore_bench::{Error, Suite};

use crate::fixture::{Fixture, SUITE, assert_says, runs};

#[test]
fn a_kill_at_any_byte_loses_and_doubles_nothing() {
    let mut fixture = Fixture::new();
    let mut expected = runs(&fixture.run(SUITE).unwrap());
    expected.sort();
    let whole = fs::read(fixture.results()).unwrap();
    let ends: Vec<_> = (0..whole.len()).filter(|&i| whole[i] == b'\n').collect();

    let around_ends = ends.iter().flat_map(|&end| end - 1..=end + 1);
    for cut in (0..15).chain((0..whole.len()).step_by(131)).chain(around_ends) {
        fs::write(fixture.results(), &whole[..cut]).unwrap();
        fixture.contender.calls.set(0);
        let mut found = runs(&fixture.run(SUITE).unwrap());
        found.sort();
        assert_eq!(found, expected, "cut at {cut}");
        let survivors = ends.iter().filter(|&&end| end <= cut).count();
        assert_eq!(fixture.contender.calls.get(), 16 - survivors, "cut at {cut}");
    }
}

#[test]
fn more_seeds_add_only_the_new_runs() {
    let mut fixture = Fixture::new();
    fixture.run(SUITE).unwrap();
    fixture.options.seeds = 3.try_into().ok();
    assert_eq!(fixture.run(SUITE).unwrap().len(), 24);
    assert_eq!(fixture.contender.calls.get(), 24);
}

#[test]
fn changed_conditions_are_not_mixed() {
    let mut fixture = Fixture::new();
    fixture.run(SUITE).unwrap();
    let before = fs::read_to_string(fixture.results()).unwrap();

    let error = fixture.error(&SUITE.replace("30", "40"));
    assert_says(&error, r#"settings was {"micros":"30"} and is now {"micros":"40"}"#);
    assert_says(&fixture.error(&SUITE.replace("0.1", "0.2")), "time limit was 0.1 and is now 0.2");
    fixture.options.keep_paths = true;
    assert_says(&fixture.error(SUITE), "paths were not kept");
    fs::write(fixture.path("problems/cage/scene0003.yaml"), "other").unwrap();
    assert_says(&fixture.error(SUITE), "files have changed");
    fixture.options.build = Some("new".into());
    assert_says(&fixture.error(SUITE), "rebuilt");
    assert_eq!(fs::read_to_string(fixture.results()).unwrap(), before);

    fixture.options.fresh = true;
    for _ in 0..2 {
        assert_eq!(fixture.run(SUITE).unwrap().len(), 16);
    }
    assert_eq!(fs::read_to_string(fixture.path("out/results.1.jsonl")).unwrap(), before);
    assert!(fixture.path("out/results.2.jsonl").exists());
}

#[test]
fn a_damaged_file_is_refused_and_left_alone() {
    let mut fixture = Fixture::new();
    fixture.run(SUITE).unwrap();
    let whole = fs::read_to_string(fixture.results()).unwrap();
    let damages = [
        (whole.replacen("\n", "\n{\"form\n", 1), "line 2: not a benchmark record"),
        (whole.repeat(2), "line 17: this run is already on line 1"),
        (whole.replacen("\"format\":1", "\"format\":2", 1), "line 1: the format is 2"),
        ("my notes".into(), "line 1: not a benchmark record"),
    ];
    for (damaged, complaint) in damages {
        fs::write(fixture.results(), &damaged).unwrap();
        assert_says(&fixture.error(SUITE), complaint);
        assert_eq!(fs::read_to_string(fixture.results()).unwrap(), damaged);
    }
}

#[test]
fn a_second_benchmark_on_the_same_file_is_turned_away() {
    let fixture = Fixture::new();
    let suite = Suite::parse(SUITE, fixture.path("suite.toml")).unwrap();
    let run = |observe: &mut dyn FnMut(pathlore_bench::Event<'_>)| {
        let Fixture { contender, options, .. } = &fixture;
        pathlore_bench::run(&suite, &[contender], options, fixture.results(), observe)
    };
    run(&mut |_| assert!(matches!(run(&mut |_| {}), Err(Error::Busy(_))))).unwrap();
    assert_eq!(fixture.contender.calls.get(), 16);
}
