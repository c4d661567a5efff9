//! Figures as text.

use super::stats::Estimate;

/// Stands for a figure that was not measured.
pub(super) const MISSING: &str = "–";

/// At least three significant digits.
pub(super) fn number(value: f64) -> String {
    if !value.is_finite() {
        return MISSING.into();
    }
    let magnitude = if value == 0.0 { 2.0 } else { value.abs().log10().floor() };
    format!("{value:.*}", (2.0 - magnitude).clamp(0.0, 9.0) as usize)
}

/// The unit that suits a time, and its size in microseconds.
pub(super) fn unit_for(micros: f64) -> (&'static str, f64) {
    [("s", 1e6), ("ms", 1e3)].into_iter().find(|unit| micros >= unit.1).unwrap_or(("µs", 1.0))
}

pub(super) fn time(micros: f64) -> String {
    with_time_unit(Estimate { value: micros, interval: None })
}

pub(super) fn plain(estimate: Estimate) -> String {
    with_unit(estimate, "", 1.0)
}

pub(super) fn with_time_unit(estimate: Estimate) -> String {
    let (unit, size) = unit_for(estimate.value);
    with_unit(estimate, &format!(" {unit}"), size)
}

fn with_unit(Estimate { value, interval }: Estimate, unit: &str, size: f64) -> String {
    let show = |value: f64| number(value / size);
    match interval {
        Some((low, high)) => format!("{}{unit} [{}, {}]", show(value), show(low), show(high)),
        None => format!("{}{unit}", show(value)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits_and_one_unit() {
        assert_eq!([0.0, 0.004_567, 1.0, 12_345.6].map(number), ["0", "0.00457", "1.00", "12346"]);
        let estimate = Estimate { value: 1200.0, interval: Some((950.0, 1400.0)) };
        assert_eq!(with_time_unit(estimate), "1.20 ms [0.950, 1.40]");
    }
}
