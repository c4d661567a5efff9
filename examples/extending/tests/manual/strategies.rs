//! The three strategies, alone and through the command.

use std::fs;
use std::process::Command;

use extending::{Cautious, NearLoners, OnePerComponent};
use pathlore::Status;
use pathlore::cspace::{
    Context, Expansion, Extension, Random, RoadmapEvent, Sampler, Space, TreeRoot,
};
use pathlore::roadmap::{Policy, Roadmap};

/// Runs `test` on a free line from 0 to 100.
fn on_a_line(test: impl FnOnce(&mut Context<'_>)) {
    let space = Space::from_limits([(0.0, 100.0)]).unwrap();
    test(&mut Context::new(&space, &mut |_: &[f64]| true, &mut Random::from_seed(1)));
}

#[test]
fn the_sampler_favours_milestones_that_joined_nothing() {
    on_a_line(|context| {
        let (mut sampler, mut q) = (NearLoners::default(), [0.0]);
        for (node, place, merges) in [(0, 20.0, 0), (1, 80.0, 1)] {
            sampler.observe(context, &RoadmapEvent::milestone(node, &[place], node));
            sampler.observe(context, &RoadmapEvent::connected(node, merges));
        }
        // Half lie near the loner, and a tenth of the uniform half falls there too.
        let is_near = |_: &u32| sampler.sample(context, &mut q) && (18.0..=28.0).contains(&q[0]);
        assert!((500..600).contains(&(0..1000).filter(is_near).count()));
    });
}

#[test]
fn the_policy_picks_the_nearest_of_each_component() {
    on_a_line(|context| {
        let (mut roadmap, mut picked) = (Roadmap::new(context.space), Vec::new());
        let [far, near, alone, new] = [40.0, 45.0, 70.0, 50.0].map(|x| roadmap.add_node(&[x]));
        roadmap.add_edge(far, near, 5.0);
        OnePerComponent { pool: 20, finder: Default::default() }.select(
            context,
            &roadmap,
            new,
            &mut picked,
        );
        assert_eq!(picked, [near, alone]);
    });
}

#[test]
fn the_rule_halves_and_doubles_its_steps() {
    on_a_line(|context| {
        let (mut rule, mut q) = (Cautious::default(), [0.0]);
        let step = Extension::new(TreeRoot::Start, 0, &[0.0], &[64.0], 8.0);
        let lengths = [true, false, false, false, false, true].map(|grew| {
            rule.observe(grew);
            rule.expand(context, &step, &mut q);
            q[0]
        });
        assert_eq!(lengths, [8.0, 4.0, 2.0, 1.0, 1.0, 2.0]);
    });
}

#[test]
fn all_three_are_reported_beside_the_built_in_strategies() {
    let out = tempfile::tempdir().unwrap();
    let mut program = Command::new(env!("CARGO_BIN_EXE_compare"));
    let output = program.args(["mine", "--quick", "--out"]).arg(out.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let records = pathlore_bench::load_records(out.path().join("results.jsonl")).unwrap();
    assert_eq!(records.len(), 12);
    assert!(records.iter().all(|run| run.line.status == Status::Solved && run.line.certified));
    let report = fs::read_to_string(out.path().join("report.md")).unwrap();
    assert!(records.iter().all(|run| report.contains(&format!("| {} ", run.planner))));
}

#[test]
fn its_own_command_knows_all_three() {
    for (words, saying) in [
        ("strategies", "reach=0.1"),
        ("plan --help", "near-loners"),
        ("plan @ --planner prm --sampler near-loners:reach=0.2", "proven free"),
        ("plan @ --sampler near-loners --expand cautious", "proven free"),
        (
            "plan @ --planner prm --connect anc:methods=k-closest+one-per-component",
            "one-per-component ",
        ),
        ("plan @ --planner auto:with=near-loners+one-per-component+cautious", "proven free"),
        ("plan @ --planner auto:only=near-loners", "by prm+near-loners"),
        ("plan @ --planner auto:only=one-per-component(pool=9)", "by prm+one-per-component"),
        ("plan @ --planner auto:only=cautious", "by rrt-connect+cautious"),
    ] {
        let words = words.replace('@', "localrand/cluttered-easy");
        let output =
            Command::new(env!("CARGO_BIN_EXE_extending")).args(words.split(' ')).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success() && said.contains(saying), "{words}: {said}");
    }
}
