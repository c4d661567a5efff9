//! The samplers `ahs`, `wis` and `wco`, by name.

use pathlore::cspace::Metric;
use pathlore::{Options, Solver, Status, scenes};

fn solver(sampler: &str) -> Solver {
    let mut options = Options::default();
    options.set("planner", "prm:cycles=false").unwrap();
    options.set("sampler", sampler).unwrap();
    options.planning.limits.time = None;
    options.planning.limits.iterations = Some(2_000_000);
    Solver::new(options)
}

#[test]
fn each_finds_a_proven_path_and_a_seed_repeats_it() {
    for (scene, sampler) in [
        ("wco/chain:links=3", "ahs"),
        ("wco/chain:links=3", "ahs:pool=halton+obstacle+wis+wco,eta=0.3,costs=false"),
        ("wco/chain:links=3", "wis:uniform=0.1,cells=1000"),
        ("wco/chain:links=3", "wco:features=mp,links=tips,eta=0.2"),
        ("wco/openings", "wco"),
        ("wco/openings", "wco:paper=true"),
        ("wco/openings-3d", "wco:features=ch"),
        ("wco/plate", "wco"),
    ] {
        let (problem, mut solver) = (scenes::build(scene).unwrap(), solver(sampler));
        let line = solver.solve(scene, &problem).unwrap();
        assert_eq!((line.status, line.certified), (Status::Solved, true), "{scene} {sampler}");
        assert_eq!(solver.solve(scene, &problem).unwrap().path, line.path);
        assert_eq!(solver.using_wco(|_| ()).is_some(), sampler.contains("wco"));
    }
}

#[test]
fn a_channel_leads_into_the_wall_that_parts_the_roadmap() {
    let mut solver = solver("wco:paper=true");
    solver.options.planning.limits.iterations = Some(60);
    let line = solver.solve("", &scenes::build("wco/false-passages:passages=0").unwrap()).unwrap();
    assert_eq!(line.status, Status::Timeout);
    let channels = solver.using_wco(|wco| wco.channels()).unwrap();
    let mut middles = channels.iter().flat_map(|c| &c.cells).map(|c| c.lower.midpoint(c.upper));
    // The passage runs from x = 6 to 8, at y = 9.
    assert!(middles.any(|middle| (middle.x - 7.0).abs() < 1.0 && (middle.y - 9.0).abs() < 0.55));
}

#[test]
fn mistakes_are_named() {
    for (sampler, words) in [
        ("wco:eta=2", "at most 1"),
        ("wco:aligned=2", "from 0 to 1"),
        ("wco:features=all", "mp, ch, ch+mp"),
        ("wis:cells=3", "from 512"),
        ("ahs:pool=uniform+ahs", "`ahs` is not one of"),
    ] {
        let error = Options::default().set("sampler", sampler).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let mut options = Options::default();
    options.set("sampler", "wco").unwrap();
    assert!(options.validate().unwrap_err().to_string().contains("`prm`"));
    assert!(scenes::build("wco/chain:links=9").unwrap_err().to_string().contains("1 to 8"));
}

#[test]
fn no_edge_is_longer_than_the_cut_off() {
    let problem = scenes::build("wco/false-passages").unwrap();
    let longest = |policy: &str| {
        let mut solver = solver("uniform");
        solver.options.set("connect", policy).unwrap();
        let mut saved = solver.new_roadmap(&problem).unwrap();
        solver.grow_roadmap(&problem, &mut saved, 200).unwrap();
        let (map, gauge) =
            (saved.roadmap(), solver.using_context(&problem, |it, _| it.gauge.clone()).unwrap());
        let lengths = map
            .edges()
            .map(|it| gauge.distance(map.configuration(it.from), map.configuration(it.to)));
        lengths.reduce(f64::max).unwrap() / gauge.diameter()
    };
    assert!(longest("k-nearby:cutoff=0.1") <= 0.1 && longest("k-closest") > 0.2);
}
