//! What closed meshes enclose, against boxes whose insides are known on paper.

use pathlore_collision::Mesh;
use pathlore_collision::cspace::Random;
use pathlore_collision::kinematics::{Quat, Vec3};

const FACES: [[u32; 3]; 12] = [
    [0, 1, 3],
    [0, 3, 2],
    [4, 6, 7],
    [4, 7, 5],
    [0, 4, 5],
    [0, 5, 1],
    [2, 3, 7],
    [2, 7, 6],
    [0, 2, 6],
    [0, 6, 4],
    [1, 5, 7],
    [1, 7, 3],
];

/// Cubes by their centres and half sides. A negative one is wound inside out.
fn cubes(all: &[(Vec3, f64)], turn: Quat, faces: usize) -> Mesh {
    let corner =
        |n: u32| Vec3::new((n >> 2).into(), (n >> 1 & 1).into(), (n & 1).into()) * 2.0 - 1.0;
    let vertices = all
        .iter()
        .flat_map(|&(center, half)| (0..8).map(move |n| turn * (center + half * corner(n))));
    let triangles = (0..all.len() as u32)
        .flat_map(|i| FACES[..faces].iter().map(move |face| face.map(|n| n + 8 * i)));
    Mesh::new(&Vec::from_iter(vertices), &Vec::from_iter(triangles)).unwrap()
}

#[test]
fn overlapping_shells_are_solid_and_a_cavity_is_not() {
    let (beside, mut random) = (Vec3::new(2.0, 1.0, 1.0), Random::from_seed(0));
    let all = [(Vec3::ZERO, 2.0), (beside, 1.0), (-Vec3::Y, -0.5)];
    for turn in [Quat::IDENTITY, Quat::from_scaled_axis(Vec3::new(0.3, -1.0, 0.5))] {
        let mesh = cubes(&all, turn, 12);
        for _ in 0..5000 {
            // On this grid rays run through edges and corners, and along faces.
            let point =
                Vec3::from([(); 3].map(|()| random.below(15) as f64 * 0.5 - 3.5)) + 0.25 * Vec3::X;
            let gaps = all.map(|(center, half)| (point - center).abs().max_element() - half.abs());
            if !gaps.contains(&0.0) {
                let expected = (gaps[0] < 0.0 || gaps[1] < 0.0) && gaps[2] > 0.0;
                assert_eq!(mesh.encloses(turn * point), expected, "{point}");
            }
        }
    }
}

#[test]
fn a_mesh_needs_no_proper_winding_but_must_be_closed() {
    assert!(cubes(&[(Vec3::ZERO, -1.0)], Quat::IDENTITY, 12).encloses(Vec3::ZERO));
    let open = cubes(&[(Vec3::ZERO, 1.0)], Quat::IDENTITY, 11);
    assert!(!open.has_inside() && !open.encloses(Vec3::ZERO));
}
