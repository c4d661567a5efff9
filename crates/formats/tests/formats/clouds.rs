//! Point clouds and OctoMaps, written byte by byte from their specifications.

use pathlore_collision::Obstacle;
use pathlore_formats::{Error, load_cloud, load_moveit_objects};
use proptest::prelude::*;

use crate::support::*;

const POINTS: [[f32; 3]; 2] = [[1.0, 2.0, 3.0], [-0.5, 0.0, 0.25]];
const HEAD: &str = "VERSION 0.7\nFIELDS rgb x y z\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 1 1 1 1\nWIDTH 1\nHEIGHT 3\nPOINTS 3\nDATA ";
const ROWS: [[f32; 4]; 3] =
    [[0.0, 1.0, 2.0, 3.0], [0.0, f32::NAN, f32::NAN, f32::NAN], [0.0, -0.5, 0.0, 0.25]];

fn load(name: &str, content: impl AsRef<[u8]>) -> Result<Obstacle, Error> {
    load_cloud(Folder::new().write(name, content), "cloud", 0.01)
}

fn points(obstacle: &Obstacle) -> Vec<[f32; 3]> {
    obstacle.parts.iter().flat_map(|part| part.shape().cloud().unwrap().points()).copied().collect()
}

fn binary() -> Vec<u8> {
    format!("{HEAD}binary\n")
        .bytes()
        .chain(ROWS.as_flattened().iter().flat_map(|it| it.to_le_bytes()))
        .collect()
}

/// Field by field: one zero and a reference that repeats it eleven times, and then three literal runs.
fn compressed() -> Vec<u8> {
    let column = |at: usize| {
        [11].into_iter().chain(ROWS.into_iter().flat_map(move |row| row[at].to_le_bytes()))
    };
    let stream = Vec::from_iter([0, 0, 0xE0, 2, 0].into_iter().chain((1..4).flat_map(column)));
    let lengths = [stream.len() as u32, 48].map(u32::to_le_bytes);
    [format!("{HEAD}binary_compressed\n").as_bytes(), lengths.as_flattened(), &stream].concat()
}

/// Down the last child and then the first ones, to the voxel with a corner at the origin and its neighbour in x.
fn compact_tree() -> Vec<u8> {
    [&[0, 0xC0][..], &[3, 0].repeat(14), &[0b1010, 0]].concat()
}

fn bt() -> Vec<u8> {
    [&b"# Octomap OcTree binary file\nid OcTree\nsize 18\nres 0.5\ndata\n"[..], &compact_tree()]
        .concat()
}

#[test]
fn every_form_gives_the_same_points() {
    let ascii = format!("{HEAD}ascii\n0 1 2 3\n0 nan nan nan\n0 -0.5 0 0.25\n");
    let files: [(&str, &[u8]); 6] = [
        ("a.pcd", ascii.as_bytes()),
        ("a.pcd", &binary()),
        ("a.PCD", &compressed()),
        ("a.xyz", b"# a comment\n1 2 3 255\n-0.5\t0\t0.25 255\n"),
        ("a.csv", b"id,Z,Y,X\r\n1,3,2,1\r\n2,0.25,0,-0.5\r\n"),
        ("a.csv", b"Scan 7\n\nx;y;z\n1;2;3\n-0,5;0;0,25\n"),
    ];
    for (name, content) in files {
        assert_eq!(points(&load(name, content).unwrap()), POINTS, "{name}");
    }
    #[cfg(feature = "ply")]
    {
        let head = "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\nend_header";
        assert_eq!(
            points(&load("a.ply", format!("{head}\n1 2 3\n-0.5 0 0.25\n")).unwrap()),
            POINTS
        );
    }
}

#[test]
fn octomaps_give_their_occupied_voxels() {
    let node = |odds: f32, children: u8| [&odds.to_le_bytes()[..], &[children]].concat();
    let head = b"# Octomap OcTree file\nid OcTree\nsize 19\nres 0.5\ndata\n".to_vec();
    let ot = [
        head,
        node(1.0, 0x80),
        node(1.0, 1).repeat(14),
        node(1.0, 7),
        node(2.0, 0).repeat(2),
        node(-2.0, 0),
    ]
    .concat();
    for map in [load("a.bt", bt()).unwrap(), load("a.ot", ot).unwrap()] {
        assert_eq!(points(&map), [[0.25; 3], [0.75, 0.25, 0.25]]);
        assert_eq!(map.parts[0].shape().cloud().unwrap().voxel_size(), 0.5);
    }
    let data = Vec::from_iter(compact_tree().into_iter().map(u8::cast_signed));
    let origin = "{position: [0, 0, 2], orientation: [0, 0, 0, 1]}";
    let scene = format!(
        "world: {{octomap: {{origin: {origin}, octomap: {{binary: true, id: OcTree, resolution: 0.5, data: {data:?}}}}}}}"
    );
    let with_robot = problem(&scene, REQUEST).unwrap().scene.obstacles.remove(0);
    assert_near(with_robot.parts[0].pose().translation, [0.0, 0.0, 2.0]);
    assert_eq!((with_robot.name.as_str(), points(&with_robot).len()), ("<octomap>", 2));
    assert_eq!(load_moveit_objects(Folder::new().write("s.yaml", scene)).unwrap()[0].0, with_robot);
}

#[test]
fn cut_files_and_lying_headers_are_refused() {
    for (name, whole) in [("a.pcd", binary()), ("a.pcd", compressed()), ("a.bt", bt())] {
        (0..whole.len()).for_each(|length| assert_fails(load(name, &whole[..length]), name));
    }
    let claiming =
        |count: &str| format!("FIELDS x y z\nPOINTS {count}\nDATA ascii\n1 2 3\n4 5 6\n");
    assert_fails(load("a.pcd", claiming("1")), "more than the 1 points");
    assert_fails(load("a.pcd", claiming("49000000")), "cut short");
    assert_fails(load("a.pcd", claiming("50000001")), "50000001 points");
    assert_fails(load("a.csv", "1,2,3\n#REF!,5,6\n"), "`#REF!`");
    assert_fails(load("a.xyz", "1 2 3\n4 5\n"), "a.xyz:2");
}

proptest! {
    #[test]
    fn a_damaged_byte_never_panics(at: prop::sample::Index, byte: u8) {
        for (name, mut bytes) in [("a.pcd", binary()), ("a.pcd", compressed()), ("a.bt", bt())] {
            *at.get_mut(&mut bytes) = byte;
            prop_assert!(load(name, bytes).err().is_none_or(|error| error.to_string().contains(name)));
        }
    }
}
