use pathlore_collision::Mesh;
use pathlore_formats::load_mesh;
use pathlore_kinematics::Vec3;

use crate::support::*;

const GLTF: &str = include_str!("../samples/nested.gltf");

/// What the sample embeds: three corners with a number between them, and their indices.
fn buffer() -> Vec<u8> {
    let corners = [0.0_f32, 0., 0., 9., 1., 0., 0., 9., 0., 2., 0., 9.].map(f32::to_le_bytes);
    [corners.as_flattened(), &[0, 0, 1, 0, 2, 0, 0, 0]].concat()
}

/// The sample with `uri` in place of its buffer's.
fn with_uri(uri: &str) -> String {
    format!("{}{uri}}}]}}", GLTF.split_once(", \"uri\"").unwrap().0)
}

fn glb() -> Vec<u8> {
    let (mut json, buffer) = (with_uri("").into_bytes(), buffer());
    json.resize(json.len().next_multiple_of(4), b' ');
    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let whole = length(28 + json.len() + buffer.len());
    let head = [*b"glTF", length(2), whole, length(json.len()), *b"JSON"];
    [head.as_flattened(), &json, &length(buffer.len()), b"BIN\0", &buffer].concat()
}

/// Stretched along x, turned a quarter about z, lifted by 3 and shifted by 5; y is not turned up.
#[track_caller]
fn assert_is_sample(mesh: &Mesh) {
    let [triangle] = mesh.triangles() else { panic!("{mesh:?}") };
    for (&corner, expected) in triangle.iter().zip([[5., 0., 3.], [5., 2., 3.], [3., 0., 3.]]) {
        assert_near(mesh.vertices()[corner as usize], expected);
    }
}

#[test]
fn nodes_place_a_mesh_wherever_its_buffer_is() {
    assert_is_sample(&mesh("a.gltf", GLTF).unwrap());
    assert_is_sample(&mesh("a.GLB", glb()).unwrap());
    for mode in ["4", "5", "6"] {
        let text = edit(GLTF, "\"indices\": 1", &format!("\"mode\": {mode}"));
        assert_is_sample(&mesh("a.gltf", text).unwrap());
    }
    let folder = Folder::new();
    let file = folder.write("a.gltf", with_uri(r#", "uri": "my%20data.bin""#));
    assert_fails(load_mesh(&file, Vec3::ONE), "buffer 0: there is no file");
    folder.write("my data.bin", buffer());
    assert_is_sample(&load_mesh(&file, Vec3::ONE).unwrap());
}

#[test]
fn what_would_change_the_shape_is_refused() {
    for (old, new, expected) in [
        ("KHR_materials_unlit", "KHR_draco_mesh_compression", "not supported: Draco"),
        ("KHR_materials_unlit", "EXT_meshopt_compression", "`EXT_meshopt_compression`"),
        ("Required\": [\"KHR_materials_unlit", "Used\": [\"EXT_mesh_gpu_instancing", "instancing"),
        ("\"scale\"", "\"skin\": 0, \"scale\"", "node 1 is skinned"),
        ("\"scale\"", "\"children\": [0], \"scale\"", "cycle"),
        ("\"bufferView\": 0, ", "", "sparse or compressed"),
        ("\"count\": 3", "\"count\": 4", "accessor 0 reaches past"),
        ("\"count\": 3", "\"count\": 2", "names vertex 2"),
        ("\"indices\": 1", "\"indices\": 7", "there is no accessor 7"),
        ("VEC3", "VEC2", "wrong type"),
        ("\"scene\": 1,", "\"scene\": 1", "at line 5"),
    ] {
        assert_fails(mesh("a.gltf", edit(GLTF, old, new)), expected);
    }
    let glb = glb();
    assert!((0..glb.len()).step_by(7).all(|length| mesh("a.glb", &glb[..length]).is_err()));
    assert_fails(mesh("a.glb", [&glb[..8], &[0; 4], &glb[12..]].concat()), "malformed GLB");
}
