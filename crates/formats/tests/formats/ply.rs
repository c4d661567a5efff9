use crate::support::*;

const PLY: &str = include_str!("../samples/square.ply");

/// The sample, with each number's little-endian bytes passed through `order`.
fn binary(format: &str, order: fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let header = edit(PLY.split_inclusive("end_header\n").next().unwrap(), "ascii", format);
    let mut bytes = header.into_bytes();
    for [x, y] in [[0.0_f32, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]] {
        let (x, y, z) = (x.to_le_bytes(), y.to_le_bytes(), (-1.0_f64).to_le_bytes());
        bytes.extend([&x[..], &[255], &y, &z].into_iter().flat_map(order));
    }
    bytes.push(4);
    bytes.extend([0, 1, 2, 3].iter().flat_map(|corner: &i32| order(&corner.to_le_bytes())));
    bytes.extend([0; 2 + 8]);
    bytes
}

#[test]
fn every_encoding_gives_the_same_square() {
    let little = binary("binary_little_endian", <[u8]>::to_vec);
    let big = binary("binary_big_endian", |bytes| bytes.iter().rev().copied().collect());
    let strip = edit(&edit(PLY, "element face", "element tristrips"), "4 0 1 2 3", "5 1 2 0 3 -1");
    for bytes in [PLY.into(), PLY.replace('\n', "\r\n").into(), strip.into(), little.clone(), big] {
        let mesh = mesh("a.PLY", bytes).unwrap();
        let area = |t: &[u32; 3]| {
            let [a, b, c] = t.map(|corner| mesh.vertices()[corner as usize]);
            (b - a).cross(c - a) / 2.0
        };
        assert_near(mesh.triangles().iter().map(area).sum(), [0.0, 0.0, 4.0]);
        assert_near(mesh.vertices().iter().sum(), [4.0, 4.0, -4.0]);
    }
    assert_fails(mesh("a.ply", &little[..little.len() - 12]), "face 1: the file ends here");
}

#[test]
fn faults_are_named() {
    for (old, new, expected) in [
        ("float y", "real y", "a.ply:7:1: `real` is no PLY type"),
        ("float y", "float v", "has no property `y`"),
        ("4 0 1 2 3", "4 0 1 2 9", "face 1: a face names vertex 9"),
        ("4 0 1 2 3", "4 0 1 2 -1", "face 1: -1 is no vertex"),
        ("2 255 2", "nan 255 2", "vertex 3: it lies at"),
        ("element face", "element patch", "a point cloud"),
        ("edge 1", "edge 0", "more than its header declares"),
        ("vertex 4", "vertex 40000000", "cut short"),
        ("vertex 4", "vertex 4000000000000", "50 million"),
        ("end_header", "", "no `end_header`"),
    ] {
        assert_fails(mesh("a.ply", edit(PLY, old, new)), expected);
    }
}
