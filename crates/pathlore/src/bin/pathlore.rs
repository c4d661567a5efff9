//! The `pathlore` command.

fn main() -> std::process::ExitCode {
    pathlore::cli::main(pathlore::Registry::default())
}
