//! Obstacles, apart from any scene.

use std::path::PathBuf;

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pathlore::collision::{self, Cloud, Intrinsics, Mesh, Part, Shape, ShapeError};
use pathlore::formats::{load_cloud, load_mesh, load_moveit_objects};
use pathlore::kinematics::{Pose, Vec3};
use pathlore::problem::editing::moved;
use pyo3::prelude::*;

use crate::arrays::{Table, pose};
use crate::errors::{invalid, of_file};

/// The shapes of one body. It is never changed, and its clones share meshes and clouds.
#[pyclass(frozen, from_py_object, module = "pathlore._native")]
#[derive(Clone)]
pub(crate) struct Obstacle(pub(crate) Vec<Part>);

impl Obstacle {
    fn of(shape: Result<Shape, ShapeError>) -> PyResult<Self> {
        Ok(Self(vec![shape.and_then(|it| Part::new(it, Pose::IDENTITY)).map_err(invalid)?]))
    }

    pub(crate) fn named(self, name: &str) -> collision::Obstacle {
        collision::Obstacle::new(name, self.0)
    }
}

fn points(table: &Table<'_>) -> PyResult<Vec<Vec3>> {
    if table.shape()[1] != 3 {
        return Err(invalid(format!("points need 3 columns, not {}", table.shape()[1])));
    }
    Ok(table.as_array().rows().into_iter().map(|row| Vec3::new(row[0], row[1], row[2])).collect())
}

#[pymethods]
impl Obstacle {
    #[staticmethod]
    fn primitive(kind: &str, sizes: Vec<f64>) -> PyResult<Self> {
        Self::of(Ok(match (kind, &sizes[..]) {
            ("box", &[x, y, z]) => Shape::Box { size: Vec3::new(x, y, z) },
            ("sphere", &[radius]) => Shape::Sphere { radius },
            ("cylinder", &[radius, length]) => Shape::Cylinder { radius, length },
            ("capsule", &[radius, length]) => Shape::Capsule { radius, length },
            ("cone", &[radius, length]) => Shape::Cone { radius, length },
            _ => return Err(invalid(format!("{sizes:?} is no size for a {kind}"))),
        }))
    }

    #[staticmethod]
    fn mesh(vertices: Table<'_>, triangles: Vec<[u32; 3]>) -> PyResult<Self> {
        Self::of(Mesh::new(&points(&vertices)?, &triangles).map(Shape::Mesh))
    }

    #[staticmethod]
    fn load_mesh(py: Python<'_>, file: PathBuf, scale: [f64; 3]) -> PyResult<Self> {
        Self::of(Ok(Shape::Mesh(py.detach(|| load_mesh(file, scale.into())).map_err(of_file)?)))
    }

    #[staticmethod]
    fn cloud(centers: Table<'_>, size: f64, are_voxels: bool) -> PyResult<Self> {
        let centers = points(&centers)?;
        Self::of(
            if are_voxels { Cloud::voxels(centers, size) } else { Cloud::new(centers, size) }
                .map(Shape::Cloud),
        )
    }

    #[staticmethod]
    fn depth(
        image: PyReadonlyArray2<'_, f32>,
        focal: [f64; 2],
        center: [f64; 2],
        radius: f64,
    ) -> PyResult<Self> {
        let depths = Vec::from_iter(image.as_array().iter().copied());
        Self::of(
            Cloud::from_depth(&depths, image.shape()[1], Intrinsics { focal, center }, radius)
                .map(Shape::Cloud),
        )
    }

    #[staticmethod]
    fn load_cloud(py: Python<'_>, file: PathBuf, radius: f64) -> PyResult<Self> {
        Ok(Self(py.detach(|| load_cloud(file, "", radius)).map_err(of_file)?.parts))
    }

    fn moved(&self, motion: Vec<f64>) -> PyResult<Self> {
        moved(&self.0, pose(&motion)?).map(Self).map_err(invalid)
    }

    fn __repr__(&self) -> String {
        let describe = |shape: &Shape| match (shape.mesh(), shape.cloud()) {
            (Some(mesh), _) => format!("mesh of {} triangles", mesh.triangles().len()),
            (_, Some(cloud)) => format!("cloud of {} points", cloud.points().len()),
            _ => format!("{} {:?}", shape.kind(), shape.dimensions()),
        };
        Vec::from_iter(self.0.iter().map(|part| describe(part.shape()))).join(", ")
    }
}

/// The names of a scene file's obstacles.
#[pyfunction]
pub(crate) fn scene_names(file: PathBuf) -> PyResult<Vec<String>> {
    Ok(load_moveit_objects(file).map_err(of_file)?.into_iter().map(|(it, _)| it.name).collect())
}
