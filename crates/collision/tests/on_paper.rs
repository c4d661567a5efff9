//! Both checkers against distances worked out on paper.

use std::sync::Arc;

use pathlore_collision::*;
use pathlore_kinematics::{Bounds, Group, Joint, JointKind, Pose, Tree, Vec3};

fn both(robot: Robot, joints: &[usize], scene: &Scene, margin: f64) -> [Box<dyn Checker>; 2] {
    let bounds = Bounds { lower: Vec3::splat(-9.0), upper: Vec3::splat(9.0) };
    let group =
        Group::new(robot.tree(), joints, &robot.tree().default_state(), Some(bounds)).unwrap();
    let (robot, mut settings) = (Arc::new(robot), CheckerSettings::default());
    settings.margin = margin;
    [
        Box::new(FastChecker::new(robot.clone(), group.clone(), scene, settings).unwrap()),
        Box::new(ReferenceChecker::new(robot, group, scene, settings).unwrap()),
    ]
}

fn part(shape: Shape) -> Part {
    Part::new(shape, Pose::IDENTITY).unwrap()
}

/// A free body against one obstacle at the origin.
fn flying(body: Shape, obstacle: Shape, margin: f64) -> [Box<dyn Checker>; 2] {
    let tree =
        Tree::new(["world", "body"], [Joint::new("free", JointKind::Floating, "world", "body")]);
    let mut robot = Robot::new(tree.unwrap());
    robot.add_part(1, part(body));
    both(robot, &[0], &Scene::new([Obstacle::new("thing", [part(obstacle)])]), margin)
}

fn at(x: f64, y: f64, z: f64) -> [f64; 7] {
    [x, y, z, 0.0, 0.0, 0.0, 1.0]
}

fn octahedron() -> Shape {
    let corners = [Vec3::X, -Vec3::X, Vec3::Y, -Vec3::Y, Vec3::Z, -Vec3::Z];
    let faces: Vec<_> = (0..8).map(|i| [i & 1, 2 + (i >> 1 & 1), 4 + (i >> 2)]).collect();
    Shape::Mesh(Mesh::new(&corners, &faces).unwrap())
}

/// Each reaches from z = -1 to z = 1.
fn shapes() -> [Shape; 6] {
    [
        Shape::Sphere { radius: 1.0 },
        Shape::Box { size: Vec3::new(1.0, 3.0, 2.0) },
        Shape::Cylinder { radius: 0.5, length: 2.0 },
        Shape::Capsule { radius: 0.25, length: 1.5 },
        Shape::Cone { radius: 0.5, length: 2.0 },
        octahedron(),
    ]
}

#[test]
fn every_shape_meets_every_other_where_it_should() {
    for (body, obstacle) in shapes().into_iter().flat_map(|a| shapes().map(|b| (a.clone(), b))) {
        for margin in [0.0, 0.05] {
            for mut checker in flying(body.clone(), obstacle.clone(), margin) {
                let distance = checker.clearance(&at(0.0, 0.0, 2.5)).unwrap().distance;
                assert!((distance - 0.5).abs() < 1e-7, "{body:?} {obstacle:?} {distance}");
                assert!(checker.is_valid(&at(0.0, 0.0, 2.0 + margin + 1.1e-6)));
                assert!(!checker.is_valid(&at(0.0, 0.0, 2.0 + margin + 0.9e-6)));
            }
        }
    }
}

#[test]
fn a_plane_has_two_sides_and_no_end() {
    for body in shapes() {
        for mut checker in flying(body.clone(), Shape::Plane, 0.0) {
            for (far, side) in [(0.0, 1.0), (0.0, -1.0), (3e4, 1.0), (-3e4, -1.0)] {
                let distance = checker.clearance(&at(far, far, 1.5 * side)).unwrap().distance;
                assert!((distance - 0.5).abs() < 1e-7, "{body:?} {distance}");
                assert!(checker.is_valid(&at(far, far, side * (1.0 + 1.1e-6))));
                assert!(!checker.is_valid(&at(far, far, side * (1.0 + 0.9e-6))));
                assert!(!checker.is_valid(&at(far, far, side * 0.3)));
            }
        }
    }
}

#[test]
fn a_plane_lies_where_its_equation_says() {
    let wall = Obstacle::new("wall", [Part::plane([0.0, 6.0, -8.0, 24.0]).unwrap()]);
    for mut checker in both(heap(JointKind::Fixed), &[0], &Scene::new([wall]), 0.0) {
        // It crosses the z axis at 3, and its normal's z is 0.8.
        assert!((checker.clearance(&[5.0]).unwrap().distance - 1.1).abs() < 1e-9);
        assert!(checker.is_valid(&[2.374]) && !checker.is_valid(&[2.376]));
    }
    assert_eq!(Part::plane([0.0, 0.0, 0.0, 1.0]), Err(ShapeError::BadPlane));
    assert_eq!(Part::plane([0.0, 1.0, 0.0, f64::NAN]), Err(ShapeError::BadPlane));

    let mut robot = heap(JointKind::Fixed);
    robot.add_part(1, part(Shape::Plane));
    let group = Group::new(robot.tree(), &[0], &[0.0], None).unwrap();
    let made = FastChecker::new(robot.into(), group, &Scene::default(), CheckerSettings::default());
    assert_eq!(made.unwrap_err(), CheckerError::EndlessLink("b".into()));
}

#[test]
fn padding_counts_against_the_scene_and_not_against_links() {
    let ceiling =
        Scene::new([Obstacle::new("roof", [Part::plane([0.0, 0.0, 1.0, -9.0]).unwrap()])]);
    for shape in shapes() {
        let slide = JointKind::Prismatic { lower: 0.0, upper: 9.0 };
        let tree = Tree::new(["a", "b"], [Joint::new("lift", slide, "a", "b")]).unwrap();
        let mut robot = Robot::new(tree);
        robot.add_part(0, part(Shape::Sphere { radius: 0.5 }));
        robot.set_padding(1, Padding::new(2.0, 0.25).unwrap());
        robot.add_part(1, part(shape.clone()));
        for mut checker in both(robot, &[0], &ceiling, 0.0) {
            assert!(checker.is_valid(&[1.501]) && !checker.is_valid(&[1.499]), "{shape:?}");
            assert!(checker.is_valid(&[6.749]) && !checker.is_valid(&[6.751]), "{shape:?}");
        }
    }
    assert!(Padding::new(0.0, 0.0).is_err() && Padding::new(1.0, -0.1).is_err());
}

#[test]
fn a_cone_points_up() {
    let cone = Shape::Cone { radius: 3.0, length: 4.0 };
    for mut checker in flying(Shape::Sphere { radius: 0.1 }, cone, 0.0) {
        // The slant is a 3-4-5 triangle, so this corner of the cone's box is 12/5 from it.
        assert!((checker.clearance(&at(3.0, 0.0, 2.0)).unwrap().distance - 2.3).abs() < 1e-6);
        assert!(!checker.is_valid(&at(2.9, 0.0, -1.95)));
    }
}

#[test]
fn primitives_are_solid_and_meshes_are_surfaces() {
    let speck = Shape::Sphere { radius: 0.01 };
    for shape in shapes() {
        let hollow = matches!(shape, Shape::Mesh(_));
        for mut checker in flying(speck.clone(), shape.clone(), 0.0).into_iter().chain(flying(
            shape,
            speck.clone(),
            0.0,
        )) {
            assert_eq!(checker.is_valid(&at(0.0, 0.0, 0.0)), hollow);
        }
    }
}

#[test]
fn numbers_that_are_not_finite_are_never_valid() {
    for mut checker in flying(octahedron(), octahedron(), 0.0) {
        for (coordinate, value) in (0..7).flat_map(|c| [(c, f64::NAN), (c, f64::INFINITY)]) {
            let mut q = at(5.0, 5.0, 5.0);
            q[coordinate] = value;
            assert!(!checker.is_valid(&q));
        }
    }
}

/// Three balls that all lie at the origin while the joints are at zero.
fn heap(second: JointKind) -> Robot {
    let slide = JointKind::Prismatic { lower: 0.0, upper: 5.0 };
    let joints = [Joint::new("first", slide, "a", "b"), Joint::new("second", second, "b", "c")];
    let mut robot = Robot::new(Tree::new(["a", "b", "c"], joints).unwrap());
    (0..3).for_each(|link| robot.add_part(link, part(Shape::Sphere { radius: 0.5 })));
    robot
}

#[test]
fn links_may_touch_only_if_fixed_together_or_allowed() {
    for mut checker in both(heap(JointKind::Fixed), &[0], &Scene::default(), 0.0) {
        assert!(checker.is_valid(&[2.0]) && !checker.is_valid(&[0.5]));
        let mut scene = Scene::default();
        scene.allowed.allow("a", "b");
        checker.set_scene(&scene);
        assert_eq!(checker.explain(&[0.5]).unwrap(), "`c` touches `a`");
        scene.allowed.allow("c", "a");
        checker.set_scene(&scene);
        assert!(checker.is_valid(&[0.5]));
    }
    // A joint that is merely held still doesn't excuse its links.
    for mut checker in both(heap(JointKind::Continuous), &[0], &Scene::default(), 0.0) {
        assert!(!checker.is_valid(&[2.0]));
        assert_eq!(checker.explain(&[2.0]).unwrap(), "`c` touches `b`");
    }
    let mut robot = heap(JointKind::Continuous);
    robot.allow_adjacent();
    assert!(robot.allowed().allows("a", "b") && robot.allowed().allows("b", "c"));
    assert!(!robot.allowed().allows("a", "c"));
}

#[test]
fn a_link_that_never_moves_is_checked_against_the_scene() {
    let floor =
        Part::new(Shape::Box { size: Vec3::ONE }, Pose::translation(0.0, 0.0, -1.01)).unwrap();
    let mut scene = Scene::new([Obstacle::new("floor", [floor])]);
    for mut checker in both(heap(JointKind::Fixed), &[0], &scene, 0.02) {
        assert!(!checker.is_valid(&[3.0]));
        assert_eq!(checker.explain(&[3.0]).unwrap(), "`a` is only 10.000 mm from `floor`");
    }
    scene.allowed.allow("floor", "a");
    for mut checker in both(heap(JointKind::Fixed), &[0], &scene, 0.02) {
        assert!(checker.is_valid(&[3.0]));
    }
}

#[test]
fn bad_geometry_is_refused() {
    assert!(Part::new(Shape::Sphere { radius: -1.0 }, Pose::IDENTITY).is_err());
    assert!(Part::new(Shape::Box { size: Vec3::NAN }, Pose::IDENTITY).is_err());
    assert_eq!(
        Part::new(octahedron(), Pose::translation(f64::NAN, 0.0, 0.0)),
        Err(ShapeError::BadPose)
    );
    assert_eq!(Mesh::new(&[Vec3::NAN], &[[0; 3]]), Err(ShapeError::BadVertex(0)));
    assert_eq!(
        Mesh::new(&[Vec3::X], &[[0, 0, 1]]),
        Err(ShapeError::BadIndex { triangle: 0, vertex: 1 })
    );
}
