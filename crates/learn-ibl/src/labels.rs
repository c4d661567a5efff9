//! The labels of a motion's segments (Eqs. 5 and 6).

/// For each segment, whether to call it blocked, given the probability that it is.
///
/// The labels minimize the sum of their chances of being wrong, plus `kappa` for each change.
pub(crate) fn best_labels(blocked: &[f64], kappa: f64) -> Vec<bool> {
    // For each segment and each of its labels, the least cost of all segments up to it.
    let mut costs: Vec<[f64; 2]> = Vec::with_capacity(blocked.len());
    for &chance in blocked {
        let [free, hit] = costs.last().copied().unwrap_or_default();
        costs.push([chance + free.min(hit + kappa), 1.0 - chance + hit.min(free + kappa)]);
    }
    let (mut labels, mut next) = (vec![false; blocked.len()], None);
    for (label, [free, hit]) in labels.iter_mut().zip(costs).rev() {
        let change = |label: bool| if next == Some(!label) { kappa } else { 0.0 };
        *label = hit + change(true) < free + change(false);
        next = Some(*label);
    }
    labels
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn cost(labels: &[bool], blocked: &[f64], kappa: f64) -> f64 {
        let errors = labels.iter().zip(blocked).map(|(&hit, p)| if hit { 1.0 - p } else { *p });
        errors.sum::<f64>()
            + kappa * labels.windows(2).filter(|two| two[0] != two[1]).count() as f64
    }

    proptest! {
        #[test]
        fn no_labeling_is_cheaper(
            blocked in prop::collection::vec(0.0..=1.0, 1..11),
            kappa in 0.0..1.0,
        ) {
            let labeling = |bits: u32| (0..blocked.len()).map(|i| bits >> i & 1 == 1).collect::<Vec<_>>();
            let all = (0..1 << blocked.len()).map(|bits| cost(&labeling(bits), &blocked, kappa));
            let least = all.fold(f64::MAX, f64::min);
            prop_assert!((cost(&best_labels(&blocked, kappa), &blocked, kappa) - least).abs() < 1e-12);
        }
    }
}
