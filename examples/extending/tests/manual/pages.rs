//! Follows a page as a reader would: saves its files, runs its commands and compares their output.

use std::fs;
use std::path::Path;
use std::process::Command;

const COMMAND: &str = env!("CARGO_BIN_EXE_extending");

/// The tutorial's programs, each with its source.
const PROGRAMS: [(&str, &str); 2] = [
    (env!("CARGO_BIN_EXE_tutorial-plan"), include_str!("../../tutorial/plan.rs")),
    (env!("CARGO_BIN_EXE_tutorial-sampler"), include_str!("../../tutorial/sampler.rs")),
];

const SOURCES: [&str; 7] = [
    include_str!("../../src/expansion.rs"),
    include_str!("../../src/bin/compare.rs"),
    include_str!("../../src/lib.rs"),
    include_str!("../../src/main.rs"),
    include_str!("../../src/policy.rs"),
    include_str!("../../src/sampler.rs"),
    include_str!("../../suites/mine.toml"),
];

/// A fenced block, and the prose that leads to it.
struct Block<'a> {
    prose: &'a str,
    language: &'a str,
    text: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let pieces = Vec::from_iter(page.split("```"));
    let blocks = pieces.windows(2).step_by(2).map(|pair| {
        let (language, text) = pair[1].split_once('\n').unwrap();
        Block { prose: pair[0], language, text }
    });
    blocks.collect()
}

/// Runs a line of a page, where `cargo run` stands for `program`. Returns what it printed.
fn run(line: &str, program: &str, folder: &Path) -> String {
    let words = Vec::from_iter(line.split_whitespace().map(|word| word.trim_matches('\'')));
    let (program, arguments) = match &words[..] {
        // `cargo xtask dist --check` tries installing.
        ["cd", _] | ["cargo", "install" | "init" | "add", ..] => return String::new(),
        ["pathlore", rest @ ..] => (COMMAND, rest),
        ["cargo", "run", "--release"] => (program, &[][..]),
        ["cargo", "run", "--release", "--", rest @ ..] => (program, rest),
        ["cargo", "run", "--release", "--bin", "compare", "--", rest @ ..] => {
            (env!("CARGO_BIN_EXE_compare"), rest)
        }
        _ => panic!("`{line}` is not understood"),
    };
    let output = Command::new(program).args(arguments).current_dir(folder).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let code = i32::from(said.contains("the path fails"));
    assert_eq!(output.status.code(), Some(code), "{line}: {said}");
    said
}

#[test]
fn the_tutorial_can_be_followed() {
    let folder = tempfile::tempdir().unwrap();
    let (mut program, mut said) = ("", String::new());
    for Block { prose, language, text } in blocks(include_str!("../../../../docs/tutorial.md")) {
        match language {
            "sh" => said = text.lines().map(|line| run(line, program, folder.path())).collect(),
            "text" => {
                for shown in text.lines().flat_map(|line| line.split("...")) {
                    assert!(said.contains(shown), "`{shown}` is not in:\n{said}");
                }
            }
            "rust" => {
                let is_shown = |source: &str| source.split_once("\n\n").unwrap().1 == text;
                let found = PROGRAMS.iter().find(|(_, source)| is_shown(source));
                program = found.unwrap_or_else(|| panic!("no program is:\n{text}")).0;
            }
            // The prose ends in "as `NAME`:".
            _ => fs::write(folder.path().join(prose.rsplit('`').nth(1).unwrap()), text).unwrap(),
        }
    }
    for file in ["path.csv", "post.html", "post.svg", "motion.csv"] {
        assert!(folder.path().join(file).is_file(), "{file} was not written");
    }
}

#[test]
fn the_guide_to_extending_shows_this_crate() {
    let folder = tempfile::tempdir().unwrap();
    let blocks = blocks(include_str!("../../../../docs/extending.md"));
    for Block { language, text, .. } in blocks {
        if language == "sh" {
            text.lines().for_each(|line| drop(run(line, COMMAND, folder.path())));
        } else {
            assert!(SOURCES.iter().any(|source| source.contains(text)), "not found:\n{text}");
        }
    }
    assert!(folder.path().join("target/bench/mine-quick/report.html").is_file());
}
