//! glTF 2 and GLB: the tree of nodes, which places the meshes.
//!
//! The `gltf` crate parses the file, but its validation is not used: it refuses files for their
//! materials, which don't matter here. So every index is checked where it is followed.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::Path;

use glam::{DMat4, DQuat};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Node, Root};
use pathlore_kinematics::Vec3;

use super::gltf_data::{Data, item};
use super::soup::Soup;
use crate::syntax::{text, words};
use crate::{Error, Place};

const GLB_HEADER_BYTES: u32 = 12;
/// The beginnings of the names of extensions that change no shape, or that are understood.
const HARMLESS: &[&str] = &[
    "KHR_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "KHR_lights_",
    "KHR_techniques_",
    "KHR_mesh_quantization",
];
/// It places copies of a mesh, even where the file doesn't call it required.
const INSTANCING: &str = "EXT_mesh_gpu_instancing";

pub(super) fn read(file: &Path, bytes: Vec<u8>) -> Result<Soup, Error> {
    let whole = || Place::whole(file);
    if !bytes.starts_with(b"glTF") {
        return read_json(file, text::decode(file, bytes)?.as_bytes(), None);
    }
    // The crate subtracts the header from the declared length without looking.
    let length = bytes.get(8..).and_then(<[u8]>::first_chunk).map(|&n| u32::from_le_bytes(n));
    if length.is_none_or(|length| length < GLB_HEADER_BYTES) {
        return Err(whole().invalid("malformed GLB: its header is cut short"));
    }
    let glb = gltf::Glb::from_slice(&bytes);
    let glb = glb.map_err(|cause| whole().invalid(format!("malformed GLB: {cause}")))?;
    read_json(file, &glb.json, glb.bin.as_deref())
}

fn read_json(file: &Path, json: &[u8], binary: Option<&[u8]>) -> Result<Soup, Error> {
    let whole = || Place::whole(file);
    let root = Root::from_slice(json);
    let root = root.map_err(|cause| whole().invalid(format!("malformed glTF 2: {cause}")))?;
    let is_harmless = |name: &&String| HARMLESS.iter().any(|start| name.starts_with(start));
    let required = root.extensions_required.iter().find(|name| !is_harmless(name));
    if let Some(name) = required.or(root.extensions_used.iter().find(|name| *name == INSTANCING)) {
        return Err(whole().unsupported(match name.as_str() {
            "KHR_draco_mesh_compression" => "Draco compression; export the mesh without it".into(),
            _ => format!("the glTF extension `{}`; export without it", words::excerpt(name)),
        }));
    }
    place_nodes(&root, Data::new(file, &root, binary)).map_err(|cause| whole().invalid(cause))
}

fn place_nodes(root: &Root, mut data: Data<'_>) -> Result<Soup, String> {
    let scene = item(&root.scenes, root.scene.map_or(0, |scene| scene.value()), "scene")?;
    let mut pending: Vec<_> = scene.nodes.iter().rev().map(|n| (n, DMat4::IDENTITY)).collect();
    let (mut soup, mut meshes) = (Soup::default(), HashMap::new());
    let mut seen = vec![false; root.nodes.len()];
    while let Some((index, parent)) = pending.pop() {
        let node = item(&root.nodes, index.value(), "node")?;
        if std::mem::replace(&mut seen[index.value()], true) {
            return Err(format!("node {index} has two parents, or lies on a cycle"));
        }
        let transform = parent * transform(node).map_err(|e| format!("node {index}: {e}"))?;
        pending.extend(node.children.iter().flatten().rev().map(|child| (child, transform)));
        let Some(number) = node.mesh.map(|mesh| mesh.value()) else { continue };
        let mesh = item(&root.meshes, number, "mesh")?;
        let weights = node.weights.as_ref().or(mesh.weights.as_ref());
        if node.skin.is_some() || weights.is_some_and(|all| all.iter().any(|&w| w != 0.0)) {
            return Err(format!("node {index} is skinned or morphed; export it as a rigid mesh"));
        }
        let shape = match meshes.entry(number) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(free) => {
                let mut shape = Soup::default();
                let added = mesh.primitives.iter().try_for_each(|p| add(p, &mut data, &mut shape));
                added.map_err(|cause| format!("mesh {number}: {cause}"))?;
                free.insert(shape)
            }
        };
        let first = soup.triangles.len();
        soup.add_instance(shape, transform)?;
        if transform.determinant() < 0.0 {
            // Keep the outside out.
            soup.triangles[first..].iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
    }
    Ok(soup)
}

fn transform(node: &Node) -> Result<DMat4, &'static str> {
    if let Some(matrix) = node.matrix {
        return Ok(DMat4::from_cols_array(&matrix.map(f64::from)));
    }
    let vector = |values: [f32; 3]| Vec3::from(values.map(f64::from));
    let rotation = node.rotation.map(|turn| words::unit_quaternion(turn.0.map(f64::from)));
    Ok(DMat4::from_scale_rotation_translation(
        node.scale.map_or(Vec3::ONE, vector),
        rotation.transpose()?.unwrap_or(DQuat::IDENTITY),
        node.translation.map_or(Vec3::ZERO, vector),
    ))
}

fn add(primitive: &Primitive, data: &mut Data<'_>, soup: &mut Soup) -> Result<(), String> {
    let mode = match primitive.mode {
        Checked::Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)) => mode,
        // A point or a line has no surface.
        Checked::Valid(_) => return Ok(()),
        Checked::Invalid => return Err("a primitive has an unknown `mode`".into()),
    };
    let positions = primitive.attributes.get(&Checked::Valid(Semantic::Positions));
    let positions = data.read::<3>(positions.ok_or("a primitive has no `POSITION`")?.value())?;
    let corners: Vec<u32> = match primitive.indices {
        Some(indices) => data.read(indices.value())?.iter().map(|&[at]| at as u32).collect(),
        None => (0..positions.len() as u32).collect(),
    };
    let mut own =
        Soup { vertices: positions.into_iter().map(Vec3::from).collect(), ..Soup::default() };
    let mut add = |triangle: [u32; 3]| own.add_face(&triangle, &[]);
    let mut windows = corners.windows(3).enumerate();
    match (mode, corners.as_chunks()) {
        (Mode::TriangleStrip, _) => {
            windows.try_for_each(|(at, t)| add([t[at % 2], t[1 - at % 2], t[2]]))?;
        }
        (Mode::TriangleFan, _) => windows.try_for_each(|(_, t)| add([corners[0], t[1], t[2]]))?,
        (_, (triangles, [])) => triangles.iter().copied().try_for_each(add)?,
        _ => return Err(format!("{} corners make no whole triangles", corners.len())),
    }
    soup.add_instance(&own, DMat4::IDENTITY)
}
