//! The updates against values worked out on paper.

use pathlore_bandit::{Bandit, BanditError};
use proptest::prelude::*;

#[track_caller]
fn assert_close(found: [f64; 3], expected: [f64; 3]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 2e-6), "{found:?}");
}

#[test]
fn two_rewards_and_three_costs() {
    let mut bandit = Bandit::new(3, 0.3).unwrap();
    // w₀ = exp(0.3 × (0.5 / ⅓) / 3) = 1.161834, and p₀* = 0.7 × 1.161834 / 3.161834 + 0.1.
    bandit.reward(0, 0.5);
    assert_close([0, 1, 2].map(|arm| bandit.share(arm)), [0.357219, 0.321390, 0.321390]);
    // Costs play no part in the weights: w₁ = exp(0.3 × (1 / 0.321390) / 3) = 1.364991.
    for (arm, cost) in [(0, 1.0), (1, 1.0), (1, 3.0), (2, 4.0)] {
        bandit.charge(arm, cost);
    }
    bandit.reward(1, 1.0);
    assert_close([0, 1, 2].map(|arm| bandit.share(arm)), [0.330599, 0.370922, 0.298479]);
    // Divided by 1, 2 and 4, these sum to 0.590680.
    assert_close([0, 1, 2].map(|arm| bandit.probability(arm)), [0.559692, 0.313979, 0.126329]);
    assert_eq!([0.0, 0.55, 0.57, 0.87, 0.88].map(|u| bandit.choose(u)), [0, 0, 1, 1, 2]);
}

#[test]
fn weights_that_would_overflow_stay_usable_and_can_be_overtaken() {
    let mut bandit = Bandit::new(2, 0.5).unwrap();
    (0..10_000).for_each(|_| bandit.reward(0, 1.0));
    assert_eq!([bandit.share(0), bandit.share(1)], [0.75, 0.25]);
    (0..10_000).for_each(|_| bandit.reward(1, 1.0));
    assert_eq!([bandit.share(0), bandit.share(1)], [0.25, 0.75]);
}

#[test]
fn bad_settings_are_refused() {
    assert_eq!(Bandit::new(0, 0.1).unwrap_err(), BanditError::NoArms);
    assert!([0.0, 1.1, f64::NAN].iter().all(|&gamma| Bandit::new(2, gamma).is_err()));
}

proptest! {
    #[test]
    fn probabilities_sum_to_one_and_shares_keep_their_floor(
        gamma in 0.001..1.0,
        plays in prop::collection::vec((0..4_usize, prop::num::f64::ANY, prop::num::f64::ANY), 0..200),
    ) {
        let mut bandit = Bandit::new(4, gamma).unwrap();
        for (arm, reward, cost) in plays {
            bandit.reward(arm, reward);
            bandit.charge(arm, cost);
        }
        prop_assert!(((0..4).map(|arm| bandit.probability(arm)).sum::<f64>() - 1.0).abs() < 1e-9);
        prop_assert!((0..4).all(|arm| bandit.share(arm) >= gamma / 4.0));
    }
}
