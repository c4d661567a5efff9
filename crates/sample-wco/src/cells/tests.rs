use pathlore_collision::{Mesh, Part, Shape};
use pathlore_kinematics::{Pose, Quat};
use proptest::prelude::*;

use super::*;
use crate::tests::block;

const CUBE: Bounds = Bounds { lower: Vec3::splat(-1.0), upper: Vec3::ONE };
const SQUARE: Bounds =
    Bounds { lower: Vec3::new(-1.0, -1.0, 0.0), upper: Vec3::new(1.0, 1.0, 0.0) };

fn cut(parts: &[Part], region: Bounds) -> Cells {
    cut_down_to(parts, region, 0.07, 1 << 15)
}

fn cut_down_to(parts: &[Part], region: Bounds, finest: f64, limit: usize) -> Cells {
    let stop = Stop::new(&|| false);
    Cells::new(Obstacles::new(parts, region, &stop).unwrap(), region, finest, limit, &stop).unwrap()
}

fn joined(cells: &Cells, from: Vec3, to: Vec3) -> bool {
    let mut reached = vec![false; cells.len()];
    let mut stack = vec![cells.locate(from).unwrap()];
    while let Some(cell) = stack.pop() {
        if !std::mem::replace(&mut reached[cell as usize], true) {
            stack.extend(cells.neighbors(cell));
        }
    }
    reached[cells.locate(to).unwrap() as usize]
}

/// An open mesh of no thickness in the plane x = 0, with a square hole about `[y, 0]`. Each
/// triangle is there twice, beside one with no area.
fn sheet(hole: f64, y: f64, pose: Pose) -> Part {
    let square = |half: f64| {
        [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|(u, v)| Vec3::new(0.0, y + half * u, half * v))
    };
    let side = |i: u32| {
        let j = (i + 1) % 4;
        [[i, j, j + 4], [i, j + 4, i + 4], [j, i, j + 4], [j + 4, i, i + 4], [i, i, j]]
    };
    let triangles: Vec<_> = (0..4).flat_map(side).collect();
    let mesh = Mesh::new(&[square(5.0), square(0.5 * hole)].concat(), &triangles).unwrap();
    Part::new(Shape::Mesh(mesh), pose).unwrap()
}

/// The surface of a box, as a mesh.
fn shell(size: [f64; 3], pose: Pose) -> Part {
    let (corners, triangles) = parry3d_f64::shape::Cuboid::new(0.5 * Vec3::from(size)).to_trimesh();
    Part::new(Shape::Mesh(Mesh::new(&corners, &triangles).unwrap()), pose).unwrap()
}

proptest! {
    #[test]
    fn a_sheet_parts_the_cells_unless_it_has_a_hole(
        tilt in prop_oneof![Just(0.0), -0.6..0.6],
        shift in prop_oneof![Just(0.0), -0.2..0.2],
        y in -0.5..0.5,
        flat: bool,
    ) {
        let pose = Pose::from_parts(shift * Vec3::X, Quat::from_rotation_z(tilt));
        let region = if flat { SQUARE } else { CUBE };
        for (hole, open) in [(0.0, false), (0.14, true)] {
            let cells = cut(&[sheet(hole, y, pose)], region);
            prop_assert_eq!(joined(&cells, -0.9 * Vec3::X, 0.9 * Vec3::X), open);
        }
    }

    #[test]
    fn a_slit_between_overlapping_solids_is_found(tilt in -0.6..0.6, y in -0.5..0.5, flat: bool, hollow: bool) {
        let turn = Pose::from_rotation(Quat::from_rotation_z(tilt));
        let region = if flat { SQUARE } else { CUBE };
        for (slit, open) in [(-0.1, false), (0.0, false), (0.14, true)] {
            let side = |sign: f64, thickness: f64| {
                let at = Pose::translation(0.0, y + sign * (2.0 + 0.5 * slit), 0.0);
                let make = if hollow { shell } else { block };
 make([thickness, 4.0, 4.0], turn * at)
            };
            let cells = cut(&[side(1.0, 0.3), side(1.0, 1e-4), side(-1.0, 0.3)], region);
            prop_assert_eq!(joined(&cells, -0.9 * Vec3::X, 0.9 * Vec3::X), open);
        }
    }

    #[test]
    fn a_located_point_is_in_its_cell_and_in_no_ball(seed: u64) {
        let mut random = Random::from_seed(seed);
        let mut point = || Vec3::from([(); 3].map(|()| random.between(-1.0, 1.0)));
        let centers = [(); 8].map(|()| point());
        let ball = |at| Part::new(Shape::Sphere { radius: 0.3 }, Pose::from_translation(at)).unwrap();
        let cells = cut(&centers.map(ball), CUBE);
        for point in (0..300).map(|_| point()) {
            let clearance = centers.iter().map(|c| c.distance(point) - 0.3).fold(9.0, f64::min);
            match cells.locate(point).map(|cell| cells.bounds(cell)) {
                Some(Bounds { lower, upper }) => {
                    prop_assert!(clearance > 0.0 && point.clamp(lower, upper).distance(point) < 1e-12);
                }
                None => prop_assert!(clearance < 0.5 * cells.root_size.length()),
            }
        }
    }
}

#[test]
fn triangles_in_the_plane_of_a_flat_region_are_walls() {
    let corners = [Vec3::new(0.0, 3.0, 0.0), Vec3::new(-0.1, -3.0, 0.0), Vec3::new(0.1, -3.0, 0.0)];
    let wedge = Part::new(Shape::Mesh(Mesh::new(&corners, &[[0, 1, 2]]).unwrap()), Pose::IDENTITY);
    assert!(!joined(&cut(&[wedge.unwrap()], SQUARE), -0.9 * Vec3::X, 0.9 * Vec3::X));
}

#[test]
fn the_number_of_cells_is_bounded() {
    let plates: Vec<_> = (-20..20)
        .map(|x| block([1e-3, 4.0, 4.0], Pose::translation(0.05 * f64::from(x), 0.0, 0.0)))
        .collect();
    for limit in [512, 5000] {
        let cells = cut_down_to(&plates, CUBE, 0.0, limit);
        assert!((limit / 8..=limit).contains(&cells.len()), "{}", cells.len());
    }
}

#[test]
fn a_passage_has_its_width() {
    let side = |y: f64| block([1.0, 2.0, 1.0], Pose::translation(0.0, y, 0.0));
    let cells = cut(&[side(1.05), side(-1.05)], SQUARE);
    let width = |x: f64| {
        cells
            .width(
                cells.locate(Vec3::new(x, 0.01, 0.0)).unwrap(),
                &mut Vec::new(),
                &Stop::new(&|| false),
            )
            .unwrap()
    };
    assert!((width(0.0) - 0.1).abs() < 1e-9 && width(0.9) > 0.2, "{} {}", width(0.0), width(0.9));
}
