use std::f64::consts::TAU;

use pathlore_collision::Mesh;
use pathlore_formats::load_mesh;
use pathlore_kinematics::{Quat, Vec3};
use proptest::prelude::*;

use crate::support::*;

fn areas(mesh: &Mesh) -> impl Iterator<Item = Vec3> {
    mesh.triangles().iter().map(|triangle| {
        let [a, b, c] = triangle.map(|corner| mesh.vertices()[corner as usize]);
        0.5 * (b - a).cross(c - a)
    })
}

fn area(mesh: &Mesh) -> f64 {
    areas(mesh).map(Vec3::length).sum()
}

pub(crate) fn binary_stl(count: u32) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid, though binary").into_bytes();
    bytes.extend(count.to_le_bytes());
    let facet = [0f32, 0., 1., 0., 0., 0., 1., 0., 0., 0., 2., 0.];
    bytes.extend(facet.into_iter().flat_map(f32::to_le_bytes).chain([0, 0]));
    bytes
}

#[test]
fn one_triangle_is_the_same_in_every_format() {
    let expected = Mesh::new(&[Vec3::ZERO, Vec3::X, 2.0 * Vec3::Y], &[[0, 1, 2]]).unwrap();
    assert_eq!(mesh("a.stl", binary_stl(1)).unwrap(), expected);
    assert_eq!(mesh("a.STL", STL.to_uppercase()).unwrap(), expected);
    assert_eq!(mesh("a.stl", edit(STL, "solid a", "solid vertex facet")).unwrap(), expected);
    assert_eq!(mesh("a.OBJ", OBJ).unwrap(), expected);
    assert_eq!(
        mesh("a.obj", edit(OBJ, "f 1 2 3", "f -3/1/1 \\\n -2//1 -1/2 # c")).unwrap(),
        expected
    );
    assert_eq!(mesh("a.obj", "f 1 2 3\nv 0 0 0\nv 1,0 0 0\nv 0 2 0 1 1 1").unwrap(), expected);
    assert_eq!(mesh("two.stl", STL.repeat(2)).unwrap().triangles().len(), 2);
}

#[test]
fn a_mirrored_mesh_keeps_its_outside() {
    let mesh = load_mesh(Folder::new().write("a.obj", OBJ), Vec3::new(-3.0, 1.0, 1.0)).unwrap();
    assert!(mesh.vertices().contains(&Vec3::new(-3.0, 0.0, 0.0)));
    assert_near(areas(&mesh).sum(), [0.0, 0.0, 3.0]);
}

#[test]
fn damaged_meshes_are_refused() {
    assert_fails(mesh("a.stl", binary_stl(2)), "declares 2 triangles, but holds 1");
    assert_fails(mesh("a.stl", binary_stl(0)), "declares 0 triangles, but holds 1");
    assert_fails(mesh("a.stl", edit(STL, "endsolid a", "")), "cut short");
    assert_fails(mesh("a.stl", edit(STL, "1 0 0", "nan 0 0")), "a.stl:5:1: `nan` is not");
    assert_fails(mesh("a.stl", edit(STL, "vertex 0 2 0", "")), "only 2 vertices");
    assert_fails(mesh("a.stl", "version https://git-lfs.github.com/spec/v1"), "git lfs pull");
    assert_fails(mesh("a.obj", edit(OBJ, "2 3", "2 4")), "a.obj:4:1: the face names vertex 4");
    assert_fails(mesh("a.obj", edit(OBJ, "2 3", "2 -4")), "a.obj:4:7: `-4` is no vertex");
    assert_fails(mesh("a.obj", "v 0 0 0"), "no triangles");
    assert_fails(mesh("a.fbx", "fbx"), "not supported");
    assert_fails(mesh("a.dae", edit(DAE, "7 3<", "7 8<")), "a.dae:11:7: a face names vertex 8");
    assert_fails(mesh("a.dae", edit(DAE, "#square", "other.dae#square")), "names no <geometry>");
    assert_fails(
        mesh("a.dae", edit(DAE, "<instance_geometry", "<instance_controller")),
        "not supp",
    );
}

#[test]
fn collada_nodes_compose_and_the_up_axis_is_ignored() {
    let mesh = mesh("a.dae", DAE).unwrap();
    assert_eq!(mesh.triangles(), [[0, 1, 2]]);
    for (&vertex, expected) in
        mesh.vertices().iter().zip([[5., 0., 3.], [5., 4., 3.], [3., 0., 3.]])
    {
        assert_near(vertex, expected);
    }
}

#[test]
fn collada_has_five_ways_to_list_faces() {
    // The sample's transforms halve areas.
    for (tag, lists, expected) in [
        ("triangles", "<p>0 1 2 0 2 3</p>", 8.0),
        ("polylist", "<vcount>4 3</vcount><p>0 1 2 3 4 5 6</p>", 9.0),
        ("polygons", "<p>0 1 2 3</p><p>4 5 6</p>", 9.0),
        ("polygons", "<ph><p>0 1 2 3</p><h>4 5 6 7</h></ph>", 6.0),
        ("tristrips", "<p>0 1 3 2</p>", 8.0),
        ("trifans", "<p>0 1 2 3</p>", 8.0),
    ] {
        let old = &DAE[DAE.find("<triangles").unwrap()..DAE.find("</mesh>").unwrap()];
        let new = format!("<{tag}><input semantic='VERTEX' source='#corners'/>{lists}</{tag}>");
        let actual = area(&mesh("a.dae", edit(DAE, old, &new)).unwrap());
        assert!((actual - expected).abs() < 1e-9, "{lists}: {actual}");
    }
}

#[test]
fn collada_instances_are_bounded() {
    let instance = "<instance_geometry url=\"#square\"/>";
    assert_fails(mesh("a.dae", edit(DAE, instance, "<instance_node url='#part'/>")), "a cycle");
    let deep = "<node>".repeat(200) + &"</node>".repeat(200);
    assert_fails(mesh("a.dae", edit(DAE, instance, &deep)), "deeper than 128");
    let doubling: String = (0..60)
        .map(|n| {
            format!(
                "<node id='n{n}'>{}</node>",
                format!("<instance_node url='#n{}'/>", n + 1).repeat(2)
            )
        })
        .collect();
    let doubling = format!("{doubling}<node id='n60'>{instance}</node>");
    assert_fails(mesh("a.dae", edit(DAE, instance, &doubling)), "expand past the limit");
}

proptest! {
    /// A star-shaped polygon's area is the sum of its wedges about the centre.
    #[test]
    fn concave_faces_keep_their_area(
        radii in prop::collection::vec(0.1..2.0f64, 4..24),
        tilt in prop::array::uniform3(-3.0..3.0),
    ) {
        let (step, turn) = (TAU / radii.len() as f64, Quat::from_scaled_axis(tilt.into()));
        let (mut text, mut face, mut expected) = (String::new(), "f".to_owned(), 0.0);
        for (index, &radius) in radii.iter().enumerate() {
            let v = turn * Quat::from_rotation_z(index as f64 * step) * (Vec3::X * radius);
            text += &format!("v {} {} {}\n", v.x, v.y, v.z);
            face += &format!(" {}", index + 1);
            expected += 0.5 * radius * radii[(index + 1) % radii.len()] * step.sin();
        }
        prop_assert!((area(&mesh("a.obj", text + &face).unwrap()) - expected).abs() < 1e-9);
    }
}
