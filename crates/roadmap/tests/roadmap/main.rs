//! Roadmaps against brute force.

mod building;
mod detours;
mod files;
mod graph;
mod local_rand;
mod policies;

use pathlore_cspace::{Component, Context, Random, Space};
use pathlore_roadmap::Roadmap;

fn plane() -> Space {
    let side = Component::Interval { lower: 0.0, upper: 10.0 };
    Space::new([side, side, Component::Circle]).unwrap()
}

fn scattered(nodes: usize, random: &mut Random) -> Roadmap {
    let (mut roadmap, mut q) = (Roadmap::new(&plane()), [0.0; 3]);
    for _ in 0..nodes {
        plane().map_unit_cube(|| random.unit(), &mut q);
        roadmap.add_node(&q);
    }
    roadmap
}

/// Calls `test` in a plane that a wall cuts in two.
fn walled<T>(seed: u64, test: impl FnOnce(&mut Context<'_>) -> T) -> T {
    let mut off_the_wall = |q: &[f64]| (q[0] - 5.0).abs() > 0.5;
    test(&mut Context::new(&plane(), &mut off_the_wall, &mut Random::from_seed(seed)))
}
