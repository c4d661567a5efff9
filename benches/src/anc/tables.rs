//! The study's own tables: the learners against their methods, and the oracle's survey.

use pathlore::strategies::Anc;
use pathlore_bench::Record;

use super::oracle::{Sight, Survey};
use crate::across_sets::{Figure, Measured, distinct, table};

const LEARNER: &str = "anc-spatial";
/// Default PRM, which is also one of the fixed methods.
const PRM: &str = "prm";

/// Ratios of the work and the time that one query took.
pub(super) fn single_queries(records: &[&Record]) -> Option<String> {
    let work = Measured::new(records, |record| record.metrics.get("work").copied());
    let time = Measured::new(records, |record| Some(record.line.micros.total()));
    let planners = distinct(records.iter().map(|record| record.planner.as_str()));
    let is_fixed = |record: &&&Record| {
        record.conditions.settings.get("connect").is_some_and(|it| !it.starts_with("anc"))
    };
    let fixed = distinct(records.iter().filter(is_fixed).map(|record| record.planner.as_str()));
    let best_fixed = |set| {
        let medians = fixed.iter().filter_map(|&it| Some((work.median(set, it)?.value(), it)));
        medians.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    };
    let sets = Vec::from_iter(work.sets().filter_map(|set| Some((set, best_fixed(set)?))));
    let over_sets = |ratio: &dyn Fn(&str, &str) -> Option<Figure>| {
        let ratios: Option<Vec<_>> = sets.iter().map(|&(set, best)| ratio(set, best)).collect();
        Figure::show(ratios.and_then(|all| Figure::geometric_mean(&all)).as_ref(), 2)
    };
    sets.first()?;

    let overall = Vec::from_iter(planners.iter().map(|&planner| {
        vec![
            planner.to_owned(),
            over_sets(&|set, _| work.ratio(set, planner, PRM)),
            over_sets(&|set, _| time.ratio(set, planner, PRM)),
            over_sets(&|set, best| work.ratio(set, planner, best)),
            over_sets(&|set, _| work.ratio(set, LEARNER, planner)),
        ]
    }));
    let by_set = Vec::from_iter(sets.iter().map(|&(set, best)| {
        let ratios = [
            work.ratio(set, LEARNER, best),
            work.ratio(set, "oracle", best),
            work.ratio(set, LEARNER, "anc"),
            time.ratio(set, LEARNER, PRM),
        ];
        let ratios = ratios.iter().map(|ratio| Figure::show(ratio.as_ref(), 2));
        [set.to_owned(), best.to_owned()].into_iter().chain(ratios).collect()
    }));
    let note = "Geometric means over the sets of ratios of medians, with 95% intervals. A run that \
                meets the limit counts at it. A set's best is its best fixed method in hindsight.";
    let header =
        ["Planner", "Work / PRM's", "Time / PRM's", "Work / best's", "ANC-Spatial's work / its"];
    let each = ["Set", "Best", "Work / best's", "Oracle's", "Work / ANC's", "Time / PRM's"];
    Some(
        table("One query", note, &header, &overall)
            + &table("ANC-Spatial in each set", "Ratios of medians.", &each, &by_set),
    )
}

/// What the surveys of these scenes found.
pub(super) fn surveys(surveys: &[(String, Survey)]) -> String {
    let (mut contrasts, mut yields) = (Vec::new(), Vec::new());
    for (scene, survey) in surveys {
        let [place, around] =
            [Sight::Place, Sight::Surroundings].map(|it| format!("{:.2}", survey.contrast(it)));
        contrasts.push(vec![scene.clone(), place, around]);
        yields.extend(survey.yields().into_iter().map(|(place, methods)| {
            let methods = methods.into_iter().map(|gain| format!("{gain:.2}"));
            Vec::from_iter([scene.clone(), (place + 1).to_string()].into_iter().chain(methods))
        }));
    }
    let note = "The gain per work of each region's best method, over that of the scene's best.";
    let header = [&["Scene", "Box"], Anc::USUAL_METHODS].concat();
    table("Contrast", note, &["Scene", "By box", "By box and surroundings"], &contrasts)
        + &table("The survey", "Gain for the work of a thousand checks.", &header, &yields)
}
