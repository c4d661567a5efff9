//! The filter and its store, through the command.

use std::fs;

use pathlore::SavedStore;
use tempfile::TempDir;

use crate::command::expect;

/// A bar that must go round a wall.
const WALL: &str = r#"
version = 1
bounds = { lower = [-2, -2], upper = [2, 2] }
robot = { base = "planar", shapes = [{ box = [0.4, 0.1, 0.1] }] }
obstacle = { name = "wall", box = [0.2, 2.5, 1] }
query = [{ name = "across", start = [-1, 0, 0], goal = [1, 0, 0] }]
"#;

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("wall.toml"), WALL).unwrap();
    folder
}

#[test]
fn every_planner_gives_a_proven_path_with_either_checker() {
    let folder = folder();
    let lazy_turns = "lazy-prm --local rotate-at-s";
    for planner in ["prm", "lazy-prm", lazy_turns, "rrt", "rrt-star:nodes=50", "rrt-connect"] {
        for checker in ["fast", "reference"] {
            // Such long steps jump the wall, and leave it to the proof.
            let options =
                "--filter ibl:adaptive=false,credit=0.5,thin=0.5 --step 1 --out path.json";
            let plan = format!("plan wall.toml --planner {planner} --checker {checker} {options}");
            expect(&folder, &plan, 0, "solved, proven free");
            expect(&folder, "check wall.toml --checker reference --path path.json", 0, "");
        }
    }
}

#[test]
fn a_store_grows_from_run_to_run_and_is_refused_elsewhere() {
    let folder = folder();
    let plan = "plan wall.toml --planner prm --checker reference --store a";
    let sizes = [1, 2].map(|seed| {
        expect(
            &folder,
            &format!("{plan} --filter ibl:check-micros=500 --seed {seed}"),
            0,
            "solved",
        );
        SavedStore::load(folder.path().join("a")).unwrap().store().len()
    });
    assert!(0 < sizes[0] && sizes[0] < sizes[1]);

    let before = fs::read(folder.path().join("a")).unwrap();
    expect(&folder, plan, 2, "needs the filter `ibl`");
    expect(
        &folder,
        &format!("{plan} --filter ibl --margin 0.1"),
        2,
        "a: it was made for a different margin",
    );
    expect(&folder, "plan shelf --filter ibl --store a", 2, "a different robot");
    expect(&folder, "plan wall.toml --roadmap a", 2, "a: it is not a Pathlore roadmap");
    expect(
        &folder,
        "plan shelf --filter ibl --store wall.toml",
        2,
        "not a Pathlore store of checks",
    );
    assert_eq!(fs::read(folder.path().join("a")).unwrap(), before);
    assert_eq!(fs::read_to_string(folder.path().join("wall.toml")).unwrap(), WALL);
    expect(&folder, "plan wall.toml --filter ibl --store b", 0, "the filter stood aside");
}

#[test]
fn senseless_settings_are_refused() {
    let folder = folder();
    expect(&folder, "plan wall.toml --filter ibl:audit=0", 2, "`audit` must be above 0");
    expect(&folder, "plan wall.toml --filter ibl:credit=0.6", 2, "from 0 to 0.5");
    expect(&folder, "plan wall.toml --filter ibl:kay=3", 2, "no parameter `kay`");
    expect(&folder, "plan wall.toml --planner lazy-prm --connect anc", 2, "checked edges");
    expect(&folder, "roadmap build wall.toml --planner lazy-prm --out a", 2, "only for a query");
}

#[test]
fn the_result_says_what_the_filter_did_or_why_it_stood_aside() {
    let (folder, plan) = (folder(), "plan wall.toml --planner prm --filter ibl");
    expect(&folder, plan, 0, "The filter stood aside: these checks are too cheap");
    expect(&folder, &format!("{plan} --json"), 0, r#""stood_aside":"these checks are too cheap"#);
    let dear = format!("{plan}:check-micros=500 --checker reference");
    expect(&folder, &dear, 0, "The filter presumed");
    expect(&folder, &format!("{plan}:paper=true --json"), 0, r#""filter":{"presumed":0,"#);
}
