//! The program behind `cargo xtask bench`.

mod across_sets;
mod anc;
mod clouds;
mod combine;
mod ibl;
mod localrand;
mod pbh;
mod poses;
mod rejection;
mod study;
mod wco;

fn main() -> std::process::ExitCode {
    let localrand = localrand::Study::default();
    pathlore_bench::main(
        &[
            &pathlore::bench::Pathlore,
            &study::Fresh,
            &localrand,
            &localrand::Building::default(),
            &anc::Study::default(),
            &ibl::Study,
            &wco::Study,
            &pbh::Study,
            &combine::Study,
            &poses::Poses,
            &poses::Ik,
            &clouds::Clouds,
            &rejection::Rejection,
        ],
        env!("CARGO_MANIFEST_DIR"),
    )
}
