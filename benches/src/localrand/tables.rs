//! The tables of the contender `building`, across its sets.

use pathlore_bench::Record;

use crate::across_sets::{Figure, Measured, distinct, table};

/// A measure, and whether it is a share in percent. Those are subtracted, and others divided.
type Column = (&'static str, bool);

/// Roadmaps of the same nodes, against k-closest in batches as in the paper.
pub(super) fn of_one_size(records: &[&Record]) -> String {
    let columns =
        [("edges", false), ("connectivity %", true), ("diameter", false), ("work", false)];
    against("The same nodes", records, "closest-8-batch", &columns)
}

/// Roadmaps that took the same work, against the default.
pub(super) fn for_one_work(records: &[&Record]) -> String {
    let columns = [("length ratio", false), ("queries %", true), ("work", false), ("time", false)];
    against("The same work", records, "closest-10", &columns)
}

/// A row for each planner over all sets, and then for each set.
fn against(title: &str, records: &[&Record], base: &str, columns: &[Column]) -> String {
    let has_columns = |record: &&Record| record.metrics.contains_key(columns[1].0);
    let records = Vec::from_iter(records.iter().copied().filter(has_columns));
    let measure = |name| {
        Measured::new(&records, |record| match name {
            "time" => Some(record.line.micros.total()),
            _ => record.metrics.get(name).copied(),
        })
    };
    let measured = Vec::from_iter(columns.iter().map(|column| measure(column.0)));
    let row = |label: &str, sets: &[&str], planner: &str| {
        let cells = columns.iter().zip(&measured).map(|(&(_, is_share), measured)| {
            let each = Vec::from_iter(sets.iter().filter_map(|set| {
                let (own, base) = (measured.median(set, planner)?, measured.median(set, base)?);
                Some(own.with(&base, |a, b| if is_share { a - b } else { a / b }))
            }));
            match is_share {
                true => Figure::show(Figure::mean(&each).as_ref(), 1),
                false => Figure::show(Figure::geometric_mean(&each).as_ref(), 3),
            }
        });
        Vec::from_iter([label.to_owned(), planner.to_owned()].into_iter().chain(cells))
    };
    let sets = distinct(records.iter().map(|record| record.set.as_str()));
    let mut planners = distinct(records.iter().map(|record| record.planner.as_str()));
    planners.retain(|&planner| planner != base);
    let mut rows = Vec::from_iter(planners.iter().map(|planner| row("all", &sets, planner)));
    for set in &sets {
        rows.extend(planners.iter().map(|planner| row(set, &[set], planner)));
    }
    let note = format!(
        "Medians against those of `{base}`, with 95% intervals: differences for shares in percent, \
         and else ratios. Over all sets they are means, geometric for ratios."
    );
    let header =
        Vec::from_iter(["Set", "Planner"].into_iter().chain(columns.iter().map(|it| it.0)));
    if rows.is_empty() { String::new() } else { table(title, &note, &header, &rows) }
}
