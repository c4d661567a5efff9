//! Roadmaps through the command and the solver.

use std::fs;
use std::process::Command;

use pathlore::{Options, Solver, Status, scenes};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

/// Runs the command in `folder`, expects this exit code and these words, and returns its output.
#[track_caller]
fn run(folder: &TempDir, words: &str, code: i32, expected: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pathlore"));
    let output = command.current_dir(folder).args(words.split(' ')).output().unwrap();
    let out = String::from_utf8(output.stdout).unwrap();
    let said = format!("{out}{}", String::from_utf8_lossy(&output.stderr));
    assert!(output.status.code() == Some(code) && said.contains(expected), "{words}: {said}");
    out
}

fn options(given: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    given.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    options
}

#[test]
fn every_strategy_gives_a_path_that_the_reference_checker_proves() {
    let problem = scenes::build("localrand/cluttered-easy").unwrap();
    let mut judge = Solver::new(options(&[("checker", "reference")]));
    for (option, values) in [
        ("planner", "prm:cycles=false prm-star:nodes=100"),
        ("sampler", "halton gaussian bridge obstacle"),
        ("connect", "k-random local-rand:k=8,pool=24 radius-rand all-pairs anc anc-spatial:k=5+10"),
        ("connect", "k-others k-others:detour=walk k-others:detour=trees k-others:detour=rotate"),
        ("connect", "local-rand local-rand:paper=true anc-spatial anc-spatial:paper=true"),
        ("local", "rotate-at-s:s=0.2"),
        ("metric", "scaled-euclidean:s=0.9 swept swept:shortlist=3"),
    ] {
        for value in values.split(' ') {
            let mut solver = Solver::new(options(&[("planner", "prm"), (option, value)]));
            let line = solver.solve("", &problem).unwrap();
            assert!(line.certified && line.nodes > Some(0), "{value}");
            assert_eq!(
                judge.check(&problem, &line.path).unwrap().map(|f| f.reason),
                None,
                "{value}"
            );
        }
    }
}

#[test]
fn a_roadmap_whose_edges_pass_through_walls_still_gives_a_proven_path() {
    let problem = scenes::build("localrand/cluttered-easy").unwrap();
    let mut careless = Solver::new(options(&[("step", "100"), ("connect", "k-random:k=5")]));
    let mut saved = careless.new_roadmap(&problem).unwrap();
    careless.grow_roadmap(&problem, &mut saved, 100).unwrap();
    let before: Vec<_> = saved.roadmap().edges().collect();
    let mut solver = Solver::new(options(&[("no-simplify", "true")]));
    let line = solver.solve_on("", &problem, &mut saved).unwrap();
    assert!(line.status == Status::Solved && solver.check(&problem, &line.path).unwrap().is_none());
    assert!(before.iter().any(|edge| saved.roadmap().edge(edge.from, edge.to).is_none()));
}

#[test]
fn a_roadmap_is_built_grown_used_and_exported() {
    let folder = tempdir().unwrap();
    let run = |words: &str, code, expected| {
        run(&folder, &words.replace('@', "localrand/cluttered-easy"), code, expected)
    };
    run("roadmap build @ --nodes 200 --local rotate-at-s --out a", 0, "200 nodes");
    run(
        "roadmap build @ --from a --out a --nodes 500 --connect anc:paper=true --graphml a.xml",
        0,
        "added 300",
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("a.xml")).unwrap().matches("key=\"method\"").count(),
        300
    );
    run("roadmap export a --graphml b.xml", 0, "");
    let graphml = fs::read_to_string(folder.path().join("b.xml")).unwrap();
    assert!(!graphml.contains("\"length\">0<"), "the same seed drew the same nodes again");
    run("plan @ --roadmap a --json", 0, r#""nodes":500,"samples":0"#);

    run("plan localrand/cluttered-hard --roadmap a", 2, "a: it was made for a different robot\n");
    run("plan localrand/tunnel-easy --roadmap a", 2, "a different scene");
    run("plan @ --roadmap a --margin 0.01", 2, "a different margin");
    run("plan @ --roadmap a --local straight", 2, "made by `rotate-at-s:s=0.5`");
    run("plan @ --roadmap a --planner rrt-connect", 2, "builds no roadmap");
    run("plan @ --roadmap a.xml", 2, "a.xml: it is not a Pathlore roadmap");
    run("roadmap export a --graphml ./a", 2, "would overwrite");
    run("roadmap build @ --out none/a", 2, "does not exist");
    run("roadmap build @ --nodes 500 --max-iterations 9 --out b", 1, "a limit came first");
}

#[test]
fn local_rand_builds_in_batches_and_gains_the_papers_edges() {
    let folder = tempdir().unwrap();
    let edges = |options: &str| -> f64 {
        let words = format!("roadmap build localrand/free --nodes 200 --out a {options}");
        run(&folder, &words, 0, "200 nodes").split(' ').nth(3).unwrap().parse().unwrap()
    };
    // Node by node, each of all but the first nodes gets its 8 edges; in a batch, picks repeat.
    assert_eq!(edges("--connect local-rand:k=8,pool=24 --planner prm:batch=false"), 1564.0);
    let (closest, paper) = (
        edges("--connect k-closest:k=8 --planner prm:batch=true"),
        edges("--connect local-rand:k=8,paper=true"),
    );
    assert!(1.3 * closest < paper && paper < 1500.0, "{closest} and {paper}");
    assert!(1.3 * closest < edges("--connect local-rand:k=8,pool=auto,screen=false"));
    // Screening leaves out the edges that two others make needless.
    assert!((closest..paper).contains(&edges("--connect local-rand:k=8")));
    let limited = "roadmap build localrand/free --connect local-rand --max-checks 50000 --out a";
    let said = run(&folder, limited, 0, " components");
    assert!(said.split(' ').nth(5).unwrap().parse::<u32>().unwrap() <= 3, "{said}");
}

#[test]
fn anc_spatial_joins_a_built_roadmap_and_then_shortens_its_ways() {
    let build = |scene, connect| {
        let problem = scenes::build(scene).unwrap();
        let mut solver = Solver::new(options(&[("connect", connect)]));
        let mut saved = solver.new_roadmap(&problem).unwrap();
        solver.grow_roadmap(&problem, &mut saved, 300).unwrap();
        let map = saved.roadmap();
        assert_eq!(map.node_count(), 300);
        (map.component_count(), map.edge_count() + map.component_count() - 300)
    };
    let [plain, learned] = ["k-closest", "anc-spatial"].map(|it| build("localrand/boxes", it).0);
    assert!(5 * learned < plain, "{learned} and {plain} components");
    assert!(build("localrand/cluttered-easy", "anc-spatial").1 > 100, "it has few cycles");
}

#[test]
fn the_choices_of_anc_reach_the_user() {
    let (folder, words) = (
        tempdir().unwrap(),
        "plan localrand/cluttered-easy --planner prm:nodes=400 --connect anc-spatial:paper=true",
    );
    run(&folder, words, 0, "region 8: ");
    let line: Value =
        serde_json::from_str(&run(&folder, &format!("{words} --json"), 0, "")).unwrap();
    let each = |key: &str| line["choices"][key].as_array().unwrap().iter();
    let chosen: Vec<u64> =
        each("methods").map(|method| method["chosen"].as_u64().unwrap()).collect();
    assert_eq!(chosen.iter().sum::<u64>(), 400);
    for (method, &count) in chosen.iter().enumerate() {
        assert_eq!(
            each("regions").map(|r| r["chosen"][method].as_u64().unwrap()).sum::<u64>(),
            count
        );
    }
}

#[test]
fn senseless_options_are_errors() {
    let folder = tempdir().unwrap();
    for (words, cause) in [
        ("plan --local rotate-at-s", "one roadmap"),
        ("plan --metric swept --planner rrt-connect", "one roadmap"),
        ("batch --robot none.urdf --problems none --connect anc", "one roadmap"),
        ("plan --planner prm-star --connect anc", "its own neighbours"),
        ("plan --planner prm --connect k-random --metric swept", "measure no distances"),
        ("plan --planner prm --connect local-rand:k=8,pool=4", "smaller than k"),
        ("plan --planner prm --connect local-rand:pool=wide", "`auto`, or a whole number"),
        ("plan --planner prm:batch=true", "is for `roadmap build`"),
        ("plan --planner lazy-prm --connect k-others:detour=walk", "checked edges"),
        ("plan --planner prm --connect anc-spatial:paper=true,skip=true", "needs `reward=gain`"),
        ("plan --planner prm --connect anc:favor=0.5", "from 1 to 1,000"),
        ("plan --planner prm --connect k-closest:k=0", "from 1 to"),
        ("plan --planner prm --connect anc:history=3", "no parameter `history`"),
        ("plan --planner prm --connect anc:gamma=2", "at most 1"),
        ("plan --planner prm --connect anc:methods=k-closest+near", "`near` is not one of"),
    ] {
        run(&folder, words, 2, cause);
    }
    assert!(options(&[("connect", "anc"), ("planner", "prm")]).validate().is_ok());
    assert!(options(&[("connect", "anc"), ("planner", "rrt-connect")]).validate().is_err());
}

#[test]
fn a_problems_settings_lie_below_the_options() {
    let mut problem = scenes::build("localrand/cluttered-easy").unwrap();
    let own = [("planner", "prm"), ("connect", "anc"), ("seed", "5"), ("margin", "0.01")];
    problem.settings = own.map(|(name, value)| (name.into(), value.into())).into();
    let mut given = options(&[("seed", "0")]);
    given.collision.margin = 0.02;
    let merged = given.over(&problem).unwrap();
    assert_eq!((merged.seed, merged.collision.margin), (0, 0.02));
    assert_eq!(Options::default().over(&problem).unwrap().seed, 5);

    for (given, used_anc) in [(&[][..], true), (&[("planner", "rrt-connect")], false)] {
        let mut solver = Solver::new(options(given));
        assert!(solver.solve("", &problem).unwrap().certified);
        assert_eq!(solver.choices().is_some(), used_anc);
    }
    problem.settings.push(("sampler".into(), "best".into()));
    assert!(given.over(&problem).unwrap_err().to_string().starts_with("in the problem's settings"));
}
