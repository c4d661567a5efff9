//! Problem files and saved paths, through the command.

use std::fs;

use tempfile::TempDir;

use crate::command::expect;

/// A bar that reaches ahead of its origin, and a post that is in its way at a heading of zero.
const BAR: &str = r#"
version = 1
bounds = { lower = [-2, -2], upper = [2, 2] }
robot = { base = "planar", shapes = [{ box = [1, 0.1, 0.1], position = [0.5, 0, 0] }] }
obstacle = { name = "post", box = [0.2, 0.2, 1], position = [0.8, 0, 0] }
query = [
  { name = "turn", start = [0, 0, 3], goal = [0, 0, -3] },
  { name = "stuck", start = [0, 0, 0], goal = [0, 0, 3] },
]
"#;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn a_saved_path_is_proven_in_every_form() {
    let folder = folder(&[("bar.TOML", BAR), ("turn.txt", "0 0 3\n0 0 -3\n")]);
    for out in ["p.path", "p.json", "p.csv"] {
        expect(&folder, &format!("plan bar.TOML --out {out}"), 0, "proven free");
        expect(&folder, &format!("check bar.TOML --path {out}"), 0, "proven free");
    }
    // Only in a .path file does the heading go the short way from 3 to -3.
    expect(&folder, "check bar.TOML --path turn.txt", 1, "touches `post`");
    expect(&folder, "plan bar.TOML --query stuck --out p.path", 1, "invalid_start");
    expect(&folder, "check bar.TOML --path p.path", 0, "2 waypoints");
}

#[test]
fn bad_names_are_explained() {
    let (typo, value) =
        (format!("{BAR}settings.time_limit = 1"), format!("{BAR}settings.seed = -1"));
    let folder =
        folder(&[("bar.toml", BAR), ("typo.toml", &typo), ("value.toml", &value), ("a.urdf", "")]);
    expect(
        &folder,
        "plan typo.toml",
        2,
        "typo.toml:10:10: there is no key `time_limit`; did you mean `time-limit`?",
    );
    expect(&folder, "plan value.toml", 2, "value.toml:10:17: option `seed`");
    expect(&folder, "plan bar.toml --query swing", 2, "the problem has turn, stuck");
    expect(&folder, "plan bar.toml --out p.xml", 2, ".path, .json or .csv");
    expect(&folder, "plan a.urdf", 2, "ends in .toml or .cfg; give a robot with --robot");
    fs::write(folder.path().join("pasted.toml"), "version =\u{A0}1").unwrap();
    expect(&folder, "plan pasted.toml", 2, "no-break spaces");
}

#[test]
fn a_chain_of_64_joints_on_a_free_base_gets_a_proven_path() {
    let zeros = ", 0".repeat(64);
    let snake = format!(
        "version = 1\nbounds = {{ lower = [-9, -9, -9], upper = [9, 9, 9] }}\n\
         obstacle = {{ box = [1, 0.2, 1] }}\n\
         query = {{ start = [-2, -2, 0, 0, 0, 0, 1{zeros}], goal = [-2, 2, 0, 0, 0, 0, 1{zeros}] }}\n\
         [robot]\nbase = 'floating'\n\
         [[robot.link]]\nname = 'rib'\ncount = 64\nstep = [0.1, 0, 0]\nsphere.radius = 0.04\n\
         joint = 'revolute'\nlimits = [-0.3, 0.3]\naxes = [[0, 0, 1], [0, 1, 0]]"
    );
    let folder = folder(&[("snake.toml", &snake)]);
    expect(&folder, "plan snake.toml --out p.csv", 0, "proven free");
    expect(&folder, "check snake.toml --path p.csv --checker reference", 0, "proven free");
}

#[test]
fn the_command_line_overrides_the_files_settings() {
    let folder = folder(&[("bar.toml", &format!("{BAR}settings.margin = 0.9"))]);
    expect(&folder, "plan bar.toml", 1, "mm from `post`");
    expect(&folder, "plan bar.toml --margin 0 --out p.csv", 0, "proven free");
    expect(&folder, "check bar.toml --path p.csv", 1, "mm from `post`");
}
