//! `cargo xtask bench micro [FILTER]`: single operations, and how their cost grows with size.

mod checks;
mod loading;
mod neighbors;
mod worlds;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(700))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    checks::kinematics(&mut criterion);
    checks::shelf(&mut criterion);
    checks::growing_scenes(&mut criterion);
    neighbors::growing_index(&mut criterion);
    loading::mesh_robot(&mut criterion);
    criterion.final_summary();
}
