//! A trajectory as a result line has it.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A motion at a list of times. Each table has a row for each time, and a column for each joint.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SampledTrajectory {
    /// In seconds from the start, rising.
    pub times: Vec<f64>,
    /// Where the joints are.
    pub positions: Rows,
    /// How fast they move.
    pub velocities: Rows,
    /// How fast that changes.
    pub accelerations: Rows,
}

/// Rows of numbers, all of one length. `rows[i]` is a row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rows {
    values: Vec<f64>,
    width: usize,
}

impl Rows {
    /// `values`, cut into rows of `width`.
    #[must_use]
    pub fn new(values: Vec<f64>, width: usize) -> Self {
        Self { values, width }
    }

    /// The rows in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[f64]> + ExactSizeIterator + Clone {
        self.values.chunks_exact(self.width.max(1))
    }

    /// One row after another.
    #[must_use]
    pub fn as_flat(&self) -> &[f64] {
        &self.values
    }
}

impl std::ops::Index<usize> for Rows {
    type Output = [f64];

    fn index(&self, row: usize) -> &[f64] {
        &self.values[row * self.width..][..self.width]
    }
}

impl Serialize for Rows {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Rows {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = Vec::<Vec<f64>>::deserialize(deserializer)?;
        let width = rows.first().map_or(0, Vec::len);
        match rows.iter().all(|row| row.len() == width) {
            true => Ok(Self::new(rows.concat(), width)),
            false => Err(D::Error::custom("the rows differ in length")),
        }
    }
}
