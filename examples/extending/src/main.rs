//! The whole `pathlore` command, with three more strategies.

fn main() -> std::process::ExitCode {
    pathlore::cli::main(extending::registry())
}
