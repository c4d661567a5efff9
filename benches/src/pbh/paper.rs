//! Tables I to III of Röwekämper, Tipaldi and Burgard.

/// A set of the suite, a planner of the paper, and its mean seconds, percentage solved and mean
/// length. The means are over solved runs; NaN stands for none.
#[rustfmt::skip]
const ROWS: &[(&str, &str, [f64; 3])] = &[
    ("office-ab", "KPIECE", [12.344, 100.0, 423.6]),
    ("office-ab", "RRT", [9.277, 16.0, 124.2]),
    ("office-ab", "RRT*", [25.075, 26.0, 70.9]),
    ("office-ab", "RRT+PBH", [6.211, 100.0, 83.7]),
    ("office-ba", "KPIECE", [18.1, 100.0, 436.8]),
    ("office-ba", "RRT", [197.7, 34.0, 153.7]),
    ("office-ba", "RRT*", [245.272, 20.0, 70.9]),
    ("office-ba", "RRT+PBH", [22.164, 100.0, 105.5]),
    ("office-ac", "KPIECE", [77.067, 96.0, 311.6]),
    ("office-ac", "RRT", [79.361, 8.0, 98.04]),
    ("office-ac", "RRT*", [f64::NAN, 0.0, f64::NAN]),
    ("office-ac", "RRT+PBH", [443.687, 2.0, 87.5]),
    ("office-cb", "KPIECE", [4.374, 100.0, 218.8]),
    ("office-cb", "RRT", [45.303, 34.0, 90.0]),
    ("office-cb", "RRT*", [16.086, 26.0, 45.7]),
    ("office-cb", "RRT+PBH", [5.319, 100.0, 64.5]),
    ("office-de", "KPIECE", [2.001, 100.0, 95.6]),
    ("office-de", "RRT", [80.58, 26.0, 36.1]),
    ("office-de", "RRT*", [165.773, 14.0, 20.1]),
    ("office-de", "RRT+PBH", [6.357, 100.0, 39.9]),
    ("office-fg", "KPIECE", [0.161, 100.0, 61.6]),
    ("office-fg", "RRT", [f64::NAN, 0.0, f64::NAN]),
    ("office-fg", "RRT*", [f64::NAN, 0.0, f64::NAN]),
    ("office-fg", "RRT+PBH", [0.891, 100.0, 36.9]),
    ("office-ab", "BKPIECE", [49.088, 100.0, 675.0]),
    ("office-ab", "RRT-Connect", [2.696, 100.0, 126.0]),
    ("office-ab", "RRT-Connect+PBH", [1.401, 100.0, 73.8]),
    ("office-ba", "BKPIECE", [47.225, 100.0, 454.1]),
    ("office-ba", "RRT-Connect", [2.714, 100.0, 125.7]),
    ("office-ba", "RRT-Connect+PBH", [1.642, 100.0, 73.6]),
    ("office-ac", "BKPIECE", [47.551, 100.0, 454.1]),
    ("office-ac", "RRT-Connect", [3.084, 100.0, 88.9]),
    ("office-ac", "RRT-Connect+PBH", [2.829, 100.0, 60.4]),
    ("office-cb", "BKPIECE", [10.104, 100.0, 401.3]),
    ("office-cb", "RRT-Connect", [1.32, 100.0, 77.9]),
    ("office-cb", "RRT-Connect+PBH", [2.338, 100.0, 59.0]),
    ("office-de", "BKPIECE", [0.343, 100.0, 137.5]),
    ("office-de", "RRT-Connect", [0.11, 100.0, 30.7]),
    ("office-de", "RRT-Connect+PBH", [0.168, 100.0, 22.9]),
    ("office-fg", "BKPIECE", [0.175, 100.0, 121.6]),
    ("office-fg", "RRT-Connect", [0.028, 100.0, 21.8]),
    ("office-fg", "RRT-Connect+PBH", [0.028, 100.0, 22.0]),
    ("maze-ab", "BKPIECE", [10.875, 100.0, 1058.8]),
    ("maze-ab", "RRT-Connect", [37.396, 100.0, 402.7]),
    ("maze-ab", "RRT-Connect+PBH", [5.745, 100.0, 146.5]),
    ("maze-ba", "BKPIECE", [11.668, 100.0, 1068.3]),
    ("maze-ba", "RRT-Connect", [43.309, 100.0, 396.9]),
    ("maze-ba", "RRT-Connect+PBH", [6.73, 100.0, 147.7]),
];

pub(super) fn figures(set: &str, planner: &str) -> Option<[f64; 3]> {
    ROWS.iter().find(|row| (row.0, row.1) == (set, planner)).map(|row| row.2)
}
