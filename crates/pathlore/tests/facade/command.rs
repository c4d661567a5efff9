//! Running the `pathlore` command from a test.

use std::path::Path;
use std::process::Command;

/// Runs it in `folder`, checks that it ends with `code` and says `words`, and returns all it said.
#[track_caller]
pub(crate) fn expect(folder: impl AsRef<Path>, arguments: &str, code: i32, words: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pathlore"));
    let output = command.args(arguments.split_whitespace()).current_dir(&folder).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.code() == Some(code) && said.contains(words), "{arguments}: {said}");
    said
}
