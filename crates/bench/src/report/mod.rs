//! Summing up records.

mod document;
mod group;
mod numbers;
mod ompl;
mod plots;
mod sections;
mod stats;
mod summary;
mod tables;

use std::path::Path;

use crate::files::write_atomically;
use crate::names::check_name;
use crate::{Error, Record, Suite};
use document::Document;
use group::SetRuns;

/// Tables and plots that compare planners on each problem set.
#[derive(Debug)]
pub struct Report<'a> {
    title: String,
    sets: Vec<SetRuns<'a>>,
    document: Document,
}

impl<'a> Report<'a> {
    /// Works out the report.
    ///
    /// Ratios are to `baseline`; by default to the first peer, or else to the first planner.
    pub fn new(title: &str, records: &'a [Record], baseline: Option<&str>) -> Result<Self, Error> {
        // The names become file names, and a results file may come from anywhere.
        let mut names = records.iter().flat_map(|record| [&record.set, &record.planner]);
        names.try_for_each(|name| check_name(name)).map_err(Error::Options)?;
        let first_peer = records.iter().find(|record| record.conditions.contender.is_none());
        let first = first_peer.or(records.first());
        let first = first.ok_or_else(|| Error::Options("there are no runs to report".into()))?;
        let sets = group::by_set(records);
        let document =
            sections::compose(title, records, &sets, baseline.unwrap_or(&first.planner))?;
        Ok(Self { title: title.into(), sets, document })
    }

    /// Adds a paragraph below the title.
    pub fn introduce(&mut self, text: &str) {
        self.document.introduce(text);
    }

    /// Adds the suite's summaries, before the sections of the sets.
    pub fn add_summaries(&mut self, suite: &Suite) -> Result<(), Error> {
        let mut blocks = Vec::new();
        for (number, summary) in (1..).zip(&suite.spec.summaries) {
            blocks.extend(summary::blocks(number, summary, &self.sets)?);
        }
        self.document.insert_sections(blocks);
        Ok(())
    }

    /// The report as Markdown. It links to the plots that [`Report::save`] saves.
    #[must_use]
    pub fn markdown(&self) -> String {
        self.document.markdown()
    }

    /// The report as one HTML page that needs no other file.
    #[must_use]
    pub fn html(&self) -> String {
        self.document.html()
    }

    /// Saves `report.md`, `report.html`, the plots in `plots/`, OMPL's benchmark log for each set
    /// in `ompl/`, and any kept paths as result lines in `paths/SET/PLANNER.jsonl`.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let save = |name: &str, text: &str| write_atomically(&folder.join(name), text.as_bytes());
        save("report.md", &self.markdown())?;
        save("report.html", &self.html())?;
        self.document.figures().try_for_each(|figure| save(&figure.file, &figure.svg))?;
        for set in &self.sets {
            save(&format!("ompl/{}.log", set.name), &ompl::log(&self.title, set))?;
            for planner in &set.planners {
                let file = format!("paths/{}/{}.jsonl", set.name, planner.name);
                let kept = planner.runs.iter().filter(|run| run.conditions.keep_paths);
                let lines: String = kept.map(|run| format!("{}\n", run.line)).collect();
                if lines.is_empty() {
                    // An earlier run's paths must not pass for this one's.
                    drop(std::fs::remove_file(folder.join(file)));
                } else {
                    save(&file, &lines)?;
                }
            }
        }
        Ok(())
    }
}
