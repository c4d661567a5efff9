//! The program behind `cargo xtask bench`.

fn main() -> std::process::ExitCode {
    pathlore_bench::main(&[&pathlore::bench::Pathlore], env!("CARGO_MANIFEST_DIR"))
}
