//! Obstacles from a sensor's files.

use std::path::PathBuf;

use clap::Args;
use pathlore_collision::Obstacle;
use pathlore_formats::{CLOUD_RADIUS, load_cloud};

use super::exit::Error;
use crate::Problem;

#[derive(Debug, Args)]
pub(crate) struct Clouds {
    /// A point cloud (.pcd, .ply, .xyz, .csv) or an OctoMap (.bt, .ot) in the world's frame; may be
    /// repeated
    #[arg(long, value_name = "FILE")]
    cloud: Vec<PathBuf>,
    /// The radius of each point [default: 0.005]
    #[arg(long, value_name = "METRES", requires = "cloud")]
    cloud_radius: Option<f64>,
}

impl Clouds {
    pub(crate) fn is_empty(&self) -> bool {
        self.cloud.is_empty()
    }

    /// They are called `cloud`, `cloud2` and so on.
    pub(crate) fn load(&self) -> Result<Vec<Obstacle>, Error> {
        let radius = self.cloud_radius.unwrap_or(CLOUD_RADIUS);
        let name =
            |number: usize| if number > 1 { format!("cloud{number}") } else { "cloud".into() };
        Ok((1..)
            .zip(&self.cloud)
            .map(|(number, file)| load_cloud(file, name(number), radius))
            .collect::<Result<_, _>>()?)
    }
}

/// Adds `clouds` to `problem`, and gives a warning for each that is empty or seems to be in millimetres.
pub(crate) fn add_clouds(clouds: &[Obstacle], problem: &mut Problem) -> Result<Vec<String>, Error> {
    let earlier = if clouds.is_empty() { return Ok(Vec::new()) } else { problem.length_doubt() };
    clouds.iter().try_for_each(|cloud| problem.add_obstacle(cloud.clone()))?;
    let is_empty = |it: &&Obstacle| it.clouds().all(|it| it.points().is_empty());
    let empty = clouds.iter().filter(is_empty).map(|it| format!("`{}` has no points", it.name));
    let doubt = problem.length_doubt().filter(|_| earlier.is_none());
    Ok(empty.chain(doubt).collect())
}
