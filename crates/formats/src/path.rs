use std::path::Path;

use crate::syntax::text::{self, Source};
use crate::syntax::yaml::{Document, Value};
use crate::{Error, Place, path_table, timed};

/// Waypoints from a file: at least one row, all of one length.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathFile {
    /// The name of each column, if the file gives them.
    pub joint_names: Option<Vec<String>>,
    /// The waypoints.
    pub rows: Vec<Vec<f64>>,
    /// The names of columns that hold dates, words or nothing. They are in neither of the above.
    pub text_columns: Vec<String>,
}

/// Reads a result line, a JSON array of rows, CSV, rows of numbers between spaces, or ROS's
/// `JointTrajectory` as YAML.
///
/// The content decides which it is. A table may have a row of joint names, and titles above that. Of
/// a result with a trajectory, it reads that. A trajectory's times are the last column.
pub fn load_path(file: impl AsRef<Path>) -> Result<PathFile, Error> {
    let file = file.as_ref();
    let text = text::read(file)?;
    let mut path = PathFile { joint_names: None, rows: Vec::new(), text_columns: Vec::new() };
    if text.trim_start().starts_with(['{', '[']) {
        let source = Source { file, text: &text };
        if let Some(second) = text.trim_start().lines().skip(1).find(|l| l.starts_with('{')) {
            return Err(source.place(second).invalid("a second result begins here; keep only one"));
        }
        // YAML is fussier than JSON about tabs.
        path.read_json(Document::parse(file, &text.replace('\t', " "))?.root())?;
    } else if timed::is_message(&text) {
        path.read_json(Document::parse(file, &text)?.root())?;
    } else {
        let source = Source { file, text: &text };
        let table = path_table::read(source)?;
        (path.joint_names, path.text_columns) = (table.names, table.text_columns);
        for (line, row) in table.rows {
            path.push(row).map_err(|cause| source.place(line).invalid(cause))?;
        }
    }
    if path.rows.is_empty() {
        return Err(Place::whole(file).invalid("the file has no waypoints"));
    }
    Ok(path)
}

impl PathFile {
    fn push(&mut self, row: Vec<f64>) -> Result<(), String> {
        let names = self.joint_names.as_ref().map(Vec::len);
        match names.or(self.rows.first().map(Vec::len)) {
            Some(width) if width != row.len() => {
                Err(format!("the row has {} numbers, but the path has {width} columns", row.len()))
            }
            _ if row.is_empty() => Err("the row is empty".into()),
            _ => {
                self.rows.push(row);
                Ok(())
            }
        }
    }

    fn read_timed<'a>(
        &mut self,
        names: Value<'_>,
        mut rows: impl Iterator<Item = Result<(Value<'a>, f64), Error>>,
    ) -> Result<(), Error> {
        let mut all = names
            .items()?
            .map(|name| name.text().map(str::to_owned))
            .collect::<Result<Vec<_>, _>>()?;
        let count = all.len();
        all.push(timed::TIME.into());
        self.joint_names = Some(all);
        rows.try_for_each(|entry| {
            let (row, time) = entry?;
            let mut numbers = row.items()?.map(Value::number).collect::<Result<Vec<_>, _>>()?;
            if numbers.len() != count {
                return Err(row.invalid(format!(
                    "there are {} positions for {count} `joint_names`",
                    numbers.len()
                )));
            }
            numbers.push(time);
            self.rows.push(numbers);
            Ok(())
        })
    }

    fn read_json(&mut self, root: Value<'_>) -> Result<(), Error> {
        if let Some(message) = timed::find_message(root)? {
            let points = message.get("points")?.items()?;
            let rows = points.map(|point| Ok((point.get("positions")?, timed::time_of(point)?)));
            return self.read_timed(message.get("joint_names")?, rows);
        } else if root.is_map() && root.get("trajectory")?.is_map() {
            let trajectory = root.get("trajectory")?;
            let rows = trajectory.get("positions")?.zip(trajectory.get("times")?)?;
            let rows = rows.map(|(row, time)| Ok((row, time.number()?)));
            return self.read_timed(root.get("joint_names")?, rows);
        }
        let rows = if root.is_map() { root.get("path")? } else { root };
        if root.is_map() {
            if rows.is_empty() {
                let status = root.get("status")?.text().map(|s| format!("; its status is `{s}`"));
                let status = status.unwrap_or_default();
                return Err(rows.invalid(format!("the result has no `path`{status}")));
            }
            let names = root.get("joint_names")?;
            if !names.is_empty() {
                let names = names.items()?.map(|name| name.text().map(str::to_owned));
                self.joint_names = Some(names.collect::<Result<_, _>>()?);
            }
        }
        rows.items()?.try_for_each(|row| {
            let numbers = row.items()?.map(Value::number).collect::<Result<_, _>>()?;
            self.push(numbers).map_err(|cause| row.invalid(cause))
        })
    }
}
