//! Quantiles, means and their ratios, with bootstrap intervals.

use std::collections::BTreeMap;

use pathlore_cspace::Random;

const RESAMPLES: usize = 1000;
/// Runs of one problem are alike, so whole problems are resampled where there are this many.
const MIN_PROBLEMS: usize = 10;
/// With fewer things to resample than this, an interval would say nothing.
const MIN_UNITS: usize = 5;

#[derive(Clone, Copy, Debug)]
pub(super) enum Statistic {
    Quantile(f64),
    Mean,
}

pub(super) const MEDIAN: Statistic = Statistic::Quantile(0.5);
pub(super) const P95: Statistic = Statistic::Quantile(0.95);

/// A figure and its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Estimate {
    pub value: f64,
    pub interval: Option<(f64, f64)>,
}

/// Values in rising order, each with the unit (a problem or a run) that it is resampled with.
#[derive(Debug)]
pub(super) struct Sample {
    values: Vec<(f64, usize)>,
    units: usize,
}

impl Sample {
    /// From each run's problem and value; `None` if there are no runs.
    pub(super) fn new(runs: &[(&str, f64)]) -> Option<Self> {
        let mut problems = BTreeMap::new();
        for &(problem, _) in runs {
            let next = problems.len();
            problems.entry(problem).or_insert(next);
        }
        let by_problem = problems.len() >= MIN_PROBLEMS;
        let unit = |run, problem| if by_problem { problems[problem] } else { run };
        let mut values: Vec<_> =
            runs.iter().enumerate().map(|(run, &(p, value))| (value, unit(run, p))).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let units = if by_problem { problems.len() } else { runs.len() };
        (units > 0).then_some(Self { values, units })
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    pub(super) fn sorted(&self) -> impl Iterator<Item = f64> {
        self.values.iter().map(|&(value, _)| value)
    }

    pub(super) fn value(&self, statistic: Statistic) -> f64 {
        self.weighted(statistic, &vec![1; self.units])
    }

    pub(super) fn estimate(&self, statistic: Statistic) -> Estimate {
        bootstrap(self.units, |copies| self.weighted(statistic, copies))
    }

    /// This sample's statistic over that of `base`, which holds the same problems and seeds.
    pub(super) fn ratio(&self, base: &Self, statistic: Statistic) -> Estimate {
        bootstrap(self.units, |copies| {
            self.weighted(statistic, copies) / base.weighted(statistic, copies)
        })
    }

    /// The statistic of the sample that holds each unit `copies[unit]` times.
    fn weighted(&self, statistic: Statistic, copies: &[usize]) -> f64 {
        let weighted = self.values.iter().map(|&(value, unit)| (value, copies[unit]));
        let count: usize = weighted.clone().map(|(_, copies)| copies).sum();
        match statistic {
            Statistic::Mean => weighted.map(|(v, n)| v * n as f64).sum::<f64>() / count as f64,
            Statistic::Quantile(share) => {
                let at_rank = |rank: f64| {
                    let mut passed = 0;
                    let found = weighted.clone().find(|&(_, copies)| {
                        passed += copies;
                        passed > rank as usize
                    });
                    found.map_or(f64::NAN, |(value, _)| value)
                };
                let rank = share * (count - 1) as f64;
                let (below, above) = (at_rank(rank.floor()), at_rank(rank.ceil()));
                below + (above - below) * rank.fract()
            }
        }
    }
}

/// The percentile bootstrap. Its seed is fixed, so the same records give the same report.
fn bootstrap(units: usize, statistic: impl Fn(&[usize]) -> f64) -> Estimate {
    let mut copies = vec![1; units];
    let value = statistic(&copies);
    if units < MIN_UNITS {
        return Estimate { value, interval: None };
    }
    let mut random = Random::from_seed(1);
    let resample = |_| {
        copies.fill(0);
        (0..units).for_each(|_| copies[random.below(units)] += 1);
        statistic(&copies)
    };
    let mut values: Vec<_> = (0..RESAMPLES).map(resample).collect();
    values.sort_by(f64::total_cmp);
    let tail = RESAMPLES / 40;
    let interval = (values[tail], values[RESAMPLES - 1 - tail]);
    Estimate { value, interval: values.iter().all(|v| v.is_finite()).then_some(interval) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn of_one_problem(values: impl IntoIterator<Item = f64>) -> Sample {
        Sample::new(&values.into_iter().map(|value| ("p", value)).collect::<Vec<_>>()).unwrap()
    }

    #[test]
    fn quantiles_interpolate_between_ranks() {
        let sample = of_one_problem([40.0, 10.0, 30.0, 20.0]);
        assert_eq!(sample.estimate(MEDIAN), Estimate { value: 25.0, interval: None });
        // Rank 0.95 × 3 = 2.85.
        assert!((sample.value(P95) - 38.5).abs() < 1e-9);
        assert_eq!(sample.value(Statistic::Mean), 25.0);
    }

    #[test]
    fn the_interval_covers_the_true_median_95_times_in_100() {
        let mut random = Random::from_seed(7);
        let covers = |_: &u32| {
            let sample = of_one_problem((0..60).map(|_| -(1.0 - random.unit()).ln()));
            let (low, high) = sample.estimate(MEDIAN).interval.unwrap();
            (low..=high).contains(&2_f64.ln())
        };
        let covered = (0..400).filter(covers).count();
        assert!((364..=392).contains(&covered), "{covered} of 400");
    }

    #[test]
    fn repeating_a_deterministic_run_does_not_narrow_the_interval() {
        let names: Vec<_> = (0..20).map(|i| i.to_string()).collect();
        let once: Vec<_> = names.iter().zip(0..).map(|(p, i)| (p.as_str(), f64::from(i))).collect();
        let estimate = |runs: &[_]| Sample::new(runs).unwrap().estimate(MEDIAN);
        assert_eq!(estimate(&once.repeat(9)), estimate(&once));
    }

    #[test]
    fn ratios_resample_in_pairs() {
        let values = (1..30).map(|i| f64::from(i * i));
        let (base, half) =
            (of_one_problem(values.clone()), of_one_problem(values.map(|v| v / 2.0)));
        assert_eq!(half.ratio(&base, MEDIAN), Estimate { value: 0.5, interval: Some((0.5, 0.5)) });
    }

    proptest! {
        #[test]
        fn weights_act_as_copies(
            runs in prop::collection::vec((0.0..1e3, 0..4_usize), 1..30),
            share in 0.0..=1.0,
        ) {
            let copied = runs.iter().flat_map(|&(value, copies)| vec![value; copies]);
            let mut copied: Vec<f64> = copied.collect();
            prop_assume!(!copied.is_empty());
            copied.sort_by(f64::total_cmp);
            let rank: f64 = share * (copied.len() - 1) as f64;
            let expected = copied[rank.floor() as usize] * (1.0 - rank.fract())
                + copied[rank.ceil() as usize] * rank.fract();

            let (values, copies): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
            let found = of_one_problem(values).weighted(Statistic::Quantile(share), &copies);
            prop_assert!((found - expected).abs() < 1e-9);
        }
    }
}
