//! A suite's `[[summary]]`: a table or curve across sets, beside published figures.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::names::check_known;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Summary {
    pub title: String,
    pub sets: Vec<String>,
    pub planners: Vec<String>,
    /// `total`, `nodes`, `samples`, `checks`, or the name of a metric.
    pub measures: Vec<String>,
    /// By `SET/PLANNER`, one figure for each measure.
    #[serde(default)]
    pub published: BTreeMap<String, Vec<String>>,
    pub curve: Option<Curve>,
}

/// The axis along which the sets lie.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Curve {
    pub label: String,
    pub at: Vec<f64>,
}

impl Summary {
    pub(crate) fn check(&self, sets: &[&str], planners: &[&str]) -> Result<(), String> {
        let place = format!("summary `{}`", self.title);
        check_known(&place, &self.sets, sets)?;
        check_known(&place, &self.planners, planners)?;
        for (row, figures) in &self.published {
            let known = |(set, planner): (&str, &str)| {
                self.sets.iter().any(|s| s == set) && self.planners.iter().any(|p| p == planner)
            };
            if !row.split_once('/').is_some_and(known) {
                return Err(format!("{place}: `{row}` is not SET/PLANNER of one of its rows"));
            } else if figures.len() != self.measures.len() {
                return Err(format!("{place}: `{row}` needs one figure for each measure"));
            }
        }
        let fits = |at: &[f64]| at.len() == self.sets.len() && at.iter().all(|x| x.abs() < 1e15);
        if self.curve.as_ref().is_some_and(|curve| !fits(&curve.at)) {
            return Err(format!("{place}: the curve needs one finite number for each set"));
        }
        Ok(())
    }
}
