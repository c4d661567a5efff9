//! Triangle meshes.

mod collada;
mod collada_geometry;
mod convention;
#[cfg(feature = "gltf")]
mod gltf;
#[cfg(feature = "gltf")]
mod gltf_data;
mod obj;
#[cfg(feature = "ply")]
pub(crate) mod ply;
mod soup;
mod stl;
mod vertex_mean;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use pathlore_collision::Mesh;
use pathlore_kinematics::Vec3;

use crate::locate::Locator;
use crate::syntax::text::{self, Source};
use crate::{Error, Place, limits};
use convention::Convention;
use soup::Soup;

/// Reads an STL, OBJ, COLLADA, glTF, GLB or PLY file, known by its extension, and multiplies it by
/// `scale`.
///
/// A negative scale mirrors. A COLLADA file's `unit` is applied. No file's up axis is turned.
pub fn load_mesh(path: impl AsRef<Path>, scale: Vec3) -> Result<Mesh, Error> {
    let path = path.as_ref();
    let whole = || Place::whole(path);
    if !scale.is_finite() || scale.cmpeq(Vec3::ZERO).any() {
        return Err(whole().invalid(format!("the scale {scale} must be finite and not zero")));
    }
    let mut soup = read(path, Convention::Ros)?;
    soup.scale(scale);
    Mesh::new(&soup.vertices, &soup.triangles).map_err(|cause| whole().invalid(cause))
}

/// Reads a mesh as OMPL.app does, and the mean of its vertices.
pub(crate) fn load_as_ompl_app(path: &Path) -> Result<(Mesh, Vec3), Error> {
    let soup = read(path, Convention::OmplApp)?;
    let mesh = Mesh::new(&soup.vertices, &soup.triangles);
    let (mesh, mut sum) = (mesh.map_err(|e| Place::whole(path).invalid(e))?, soup.vertex_sum);
    if sum.count == 0.0 {
        sum.add_distinct(soup.flat_corners(0));
    }
    Ok((mesh, sum.mean()))
}

fn read(path: &Path, convention: Convention) -> Result<Soup, Error> {
    let whole = || Place::whole(path);
    let bytes = text::read_bytes(path, limits::MESH_BYTES)?;
    if bytes.starts_with(b"version https://git-lfs") {
        return Err(whole().invalid("this is a Git LFS pointer, not a mesh: run `git lfs pull`"));
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Ok(match extension.as_str() {
        "stl" | "stla" | "stlb" => stl::read(path, bytes)?,
        "obj" => obj::read(Source { file: path, text: &text::decode(path, bytes)? })?,
        "dae" => collada::read(path, text::decode(path, bytes)?, convention)?,
        #[cfg(feature = "gltf")]
        "gltf" | "glb" => gltf::read(path, bytes)?,
        #[cfg(not(feature = "gltf"))]
        "gltf" | "glb" => return Err(whole().unsupported("glTF, without the feature `gltf`")),
        #[cfg(feature = "ply")]
        "ply" => ply::read(path, &bytes)?,
        #[cfg(not(feature = "ply"))]
        "ply" => return Err(whole().unsupported("PLY, without the feature `ply`")),
        _ => {
            let what = "meshes other than .stl, .obj, .dae, .gltf, .glb and .ply";
            return Err(whole().unsupported(what));
        }
    })
}

/// Finds and loads the meshes that one file names, each once for each scale.
pub(crate) struct Meshes<'a> {
    locator: &'a Locator,
    owner: &'a Path,
    loaded: HashMap<(PathBuf, [u64; 3]), Mesh>,
    /// A warning about the first mesh whose place had to be guessed.
    pub(crate) guess: Option<String>,
}

impl<'a> Meshes<'a> {
    pub(crate) fn new(locator: &'a Locator, owner: &'a Path) -> Self {
        Self { locator, owner, loaded: HashMap::new(), guess: None }
    }

    pub(crate) fn load(
        &mut self,
        name: &str,
        scale: Vec3,
        place: impl Fn() -> Place,
    ) -> Result<Mesh, Error> {
        let (path, guessed) = self
            .locator
            .find(name, self.owner)
            .map_err(|sought| Error::missing_mesh(place(), name, sought))?;
        if guessed && self.guess.is_none() {
            let text = format!("`{name}` is in no known package; {} is used", path.display());
            self.guess = Some(place().warning(text));
        }
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        let key = (real, scale.to_array().map(f64::to_bits));
        if let Some(mesh) = self.loaded.get(&key) {
            return Ok(mesh.clone());
        }
        let mesh = load_mesh(&path, scale).map_err(|cause| Error::in_mesh(place(), cause))?;
        self.loaded.insert(key, mesh.clone());
        Ok(mesh)
    }
}
