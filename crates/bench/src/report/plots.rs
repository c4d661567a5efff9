//! A set's plots, as SVG.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::group::{SetRuns, is_invalid, is_solved, length, total_micros};
use super::numbers::unit_for;
use super::stats::{Sample, Statistic};
use crate::Error;

/// The width of a plot without its legend, in pixels.
const WIDTH: u32 = 720;
const FONT: (&str, u32) = ("sans-serif", 16);
const LINE_HEIGHT: u32 = 22;
const GRID: RGBColor = RGBColor(226, 230, 234);
/// More steps than this in a curve would not show.
const MAX_STEPS: usize = 400;
/// Okabe and Ito's colours, which colour-blind readers tell apart, then a few more.
const COLOURS: [RGBColor; 10] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(102, 51, 153),
    RGBColor(140, 140, 140),
    RGBColor(128, 80, 30),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub(super) struct Plots<'a> {
    series: Vec<Series<'a>>,
    /// The time axis, in powers of ten of a microsecond.
    decades: Range<f64>,
}

struct Series<'a> {
    name: &'a str,
    colour: RGBColor,
    valid: usize,
    solved: Vec<f64>,
    all: Sample,
}

impl<'a> Plots<'a> {
    /// `None` if no run has a time. A planner's place in `planners` gives it its colour.
    pub(super) fn new(set: &SetRuns<'a>, planners: &[&str]) -> Option<Self> {
        let series = set.planners.iter().filter_map(|planner| {
            let place = planners.iter().position(|&name| name == planner.name)?;
            let solved = planner.sample(&|run| total_micros(run).filter(|_| is_solved(run)));
            Some(Series {
                name: planner.name,
                colour: COLOURS[place % COLOURS.len()],
                valid: planner.runs.len() - planner.count(is_invalid),
                solved: solved.iter().flat_map(Sample::sorted).map(decade).collect(),
                all: planner.sample(&total_micros)?,
            })
        });
        let series: Vec<_> = series.collect();
        let times = || series.iter().flat_map(|series| series.all.sorted()).map(decade);
        let low = times().reduce(f64::min)?.floor();
        let high = times().reduce(f64::max)?.ceil().max(low + 1.0);
        Some(Self { series, decades: low..high })
    }

    pub(super) fn success_over_time(&self) -> Result<String, Error> {
        let height = (LINE_HEIGHT * self.series.len() as u32 + 40).max(320);
        self.draw(height, |area, legend| {
            let mut chart = frame(area).build_cartesian_2d(self.decades.clone(), 0.0..102.0)?;
            chart
                .configure_mesh()
                .x_labels(self.label_count())
                .x_label_formatter(&time_label)
                .x_desc("total time")
                .y_labels(6)
                .y_label_formatter(&|share| format!("{share:.0}%"))
                .y_desc("runs solved")
                .label_style(FONT)
                .bold_line_style(GRID)
                .max_light_lines(0)
                .draw()?;
            for (series, y) in self.series.iter().zip((24..).step_by(LINE_HEIGHT as usize)) {
                let pen = series.colour.stroke_width(2);
                chart.draw_series(LineSeries::new(series.steps(&self.decades), pen))?;
                series.label(legend, y)?;
            }
            Ok(())
        })
    }

    pub(super) fn boxes(&self) -> Result<String, Error> {
        let count = self.series.len();
        self.draw(34 * count as u32 + 64, |area, legend| {
            let rows = 0.0..count as f64;
            let mut chart = frame(area).build_cartesian_2d(self.decades.clone(), rows)?;
            chart
                .configure_mesh()
                .x_labels(self.label_count())
                .x_label_formatter(&time_label)
                .x_desc("total time")
                .disable_y_axis()
                .disable_y_mesh()
                .label_style(FONT)
                .bold_line_style(GRID)
                .max_light_lines(0)
                .draw()?;
            for (row, series) in self.series.iter().rev().enumerate() {
                let quantile = |share| decade(series.all.value(Statistic::Quantile(share)));
                let [p5, q1, median, q3, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map(quantile);
                let (y, colour) = (row as f64 + 0.5, series.colour);
                let corners = [(q1, y + 0.3), (q3, y - 0.3)];
                let styles = [colour.mix(0.25).filled(), colour.stroke_width(1)];
                chart.draw_series(styles.map(|style| Rectangle::new(corners, style)))?;
                let tick = |x, half: f64| [(x, y - half), (x, y + half)];
                let whiskers = [[(p5, y), (q1, y)], [(q3, y), (p95, y)]];
                let lines = whiskers.into_iter().chain([tick(p5, 0.12), tick(p95, 0.12)]);
                let lines = lines.chain([tick(median, 0.3)]);
                chart.draw_series(
                    lines.map(|ends| PathElement::new(ends, colour.stroke_width(2))),
                )?;
                series.label(legend, chart.backend_coord(&(median, y)).1)?;
            }
            Ok(())
        })
    }

    /// Each planner's mean length, as a share of `baseline`'s on the runs that both solved, against its
    /// median time. `None` unless two planners have such lengths.
    pub(super) fn length_against_time(
        &self,
        set: &SetRuns<'_>,
        baseline: &str,
    ) -> Option<Result<String, Error>> {
        let base = set.planner(baseline)?;
        let point = |series: &Series<'_>| {
            let (own, theirs) = set.planner(series.name)?.paired(base, &length)?;
            let ratio = own.ratio(&theirs, Statistic::Mean);
            let (low, high) = ratio.interval.unwrap_or((ratio.value, ratio.value));
            let ys = [low, ratio.value, high];
            ys.iter()
                .all(|y| y.is_finite())
                .then(|| (decade(series.all.value(Statistic::Quantile(0.5))), ys))
        };
        let points =
            Vec::from_iter(self.series.iter().filter_map(|series| Some((series, point(series)?))));
        let ys = || points.iter().flat_map(|(_, (_, ys))| *ys);
        let shares = ys().fold(1.0, f64::min) - 0.02..ys().fold(1.0, f64::max) + 0.02;
        let paint = |area: &Area, legend: &Area| {
            let mut chart = frame(area).build_cartesian_2d(self.decades.clone(), shares.clone())?;
            chart
                .configure_mesh()
                .x_labels(self.label_count())
                .x_label_formatter(&time_label)
                .x_desc("median total time")
                .y_desc(format!("length ÷ {baseline}"))
                .label_style(FONT)
                .bold_line_style(GRID)
                .max_light_lines(0)
                .draw()?;
            for (&(series, (x, [low, value, high])), y) in
                points.iter().zip((24..).step_by(LINE_HEIGHT as usize))
            {
                chart.draw_series([Circle::new((x, value), 5, series.colour.filled())])?;
                chart.draw_series([PathElement::new([(x, low), (x, high)], series.colour)])?;
                series.label(legend, y)?;
            }
            Ok(())
        };
        (points.len() > 1)
            .then(|| self.draw((LINE_HEIGHT * points.len() as u32 + 40).max(320), paint))
    }

    /// One label for each decade.
    fn label_count(&self) -> usize {
        (self.decades.end - self.decades.start) as usize + 1
    }

    fn draw(&self, height: u32, paint: impl Fn(&Area, &Area) -> Drawn) -> Result<String, Error> {
        draw(self.series.iter().map(|series| series.name), height, paint)
    }
}

/// A planner's figures along an axis: at each place, an estimate between the ends of its interval.
pub(super) struct Line<'a> {
    pub name: &'a str,
    pub points: Vec<(f64, [f64; 3])>,
}

/// The lines with their intervals, on a logarithmic scale.
pub(super) fn curves(lines: &[Line<'_>], [x_label, y_label]: [&str; 2]) -> Result<String, Error> {
    let points = || lines.iter().flat_map(|line| &line.points);
    let span = |values: Vec<f64>| {
        let low = values.iter().copied().reduce(f64::min).unwrap_or(0.0).floor();
        low..values.into_iter().fold(low + 1.0, f64::max).ceil()
    };
    let xs = span(points().map(|point| point.0).collect());
    let ys = span(points().flat_map(|point| point.1.map(decade)).collect());
    draw(lines.iter().map(|line| line.name), 320, |area, legend| {
        let mut chart = frame(area).build_cartesian_2d(xs.clone(), ys.clone())?;
        chart
            .configure_mesh()
            .x_label_formatter(&|x| x.to_string())
            .x_desc(x_label)
            .y_labels((ys.end - ys.start) as usize + 1)
            .y_label_formatter(&|y| 10_f64.powi(y.round() as i32).to_string())
            .y_desc(y_label)
            .label_style(FONT)
            .bold_line_style(GRID)
            .max_light_lines(0)
            .draw()?;
        for (index, (line, colour)) in lines.iter().zip(COLOURS.iter().cycle()).enumerate() {
            let points = line.points.iter().map(|&(x, ys)| ys.map(|y| (x, decade(y))));
            chart.draw_series(LineSeries::new(
                points.clone().map(|p| p[1]),
                colour.stroke_width(2),
            ))?;
            chart.draw_series(points.map(|interval| PathElement::new(interval, colour)))?;
            label(legend, line.name, *colour, 24 + index as i32 * LINE_HEIGHT as i32)?;
        }
        Ok(())
    })
}

/// A plot, and beside it a legend with room for `names`.
fn draw<'a>(
    names: impl Iterator<Item = &'a str>,
    height: u32,
    paint: impl Fn(&Area, &Area) -> Drawn,
) -> Result<String, Error> {
    let longest = names.map(|name| name.chars().count()).max();
    let width = WIDTH + 40 + 9 * longest.unwrap_or(0) as u32;
    let mut svg = String::new();
    let drawn = {
        let root = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        let (plot, legend) = root.split_horizontally(WIDTH);
        root.fill(&WHITE).and_then(|()| paint(&plot, &legend)).and_then(|()| root.present())
    };
    drawn.map(|()| svg).map_err(|error| Error::Plot(error.to_string()))
}

impl Series<'_> {
    /// The corners of the curve of the share solved.
    fn steps(&self, decades: &Range<f64>) -> Vec<(f64, f64)> {
        let stride = self.solved.len().div_ceil(MAX_STEPS).max(1);
        let (mut corners, mut done) = (vec![(decades.start, 0.0)], 0);
        let share = |done| 100.0 * done as f64 / self.valid as f64;
        for runs in self.solved.chunks(stride) {
            let time = runs[runs.len() - 1];
            corners.extend([(time, share(done)), (time, share(done + runs.len()))]);
            done += runs.len();
        }
        corners.push((decades.end, share(done)));
        corners
    }

    fn label(&self, legend: &Area, y: i32) -> Drawn {
        label(legend, self.name, self.colour, y)
    }
}

fn label(legend: &Area, name: &str, colour: RGBColor, y: i32) -> Drawn {
    legend.draw(&PathElement::new([(0, y), (18, y)], colour.stroke_width(3)))?;
    let style = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
    legend.draw_text(name, &style, (24, y))
}

fn frame<'a, 'b, 'c>(area: &'a Area<'c>) -> ChartBuilder<'a, 'b, SVGBackend<'c>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(10).margin_right(30).x_label_area_size(44).y_label_area_size(62);
    builder
}

/// Times are drawn by their logarithm, between a nanosecond and thirty years.
fn decade(micros: f64) -> f64 {
    micros.clamp(1e-3, 1e15).log10()
}

fn time_label(decade: &f64) -> String {
    let micros = 10_f64.powi(decade.round() as i32);
    let (unit, size) = unit_for(micros);
    format!("{} {unit}", micros / size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_ends_at_the_success_rate() {
        let all = Sample::new(&[("p", 1.0)]).unwrap();
        let series = Series { name: "a", colour: BLACK, valid: 4, solved: vec![1.0, 2.0], all };
        let expected = [(0.0, 0.0), (1.0, 0.0), (1.0, 25.0), (2.0, 25.0), (2.0, 50.0), (3.0, 50.0)];
        assert_eq!(series.steps(&(0.0..3.0)), expected);
    }
}
