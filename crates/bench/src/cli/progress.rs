//! Showing how far a benchmark has come.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::{Event, Record, Status};

/// How often progress is written where there is no terminal to draw on.
const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// Shows events, and keeps those that belong in the report.
pub(super) struct Progress {
    bar: ProgressBar,
    logged: Instant,
    pub notices: Vec<String>,
    pub faults: Vec<String>,
}

impl Progress {
    pub(super) fn new() -> Self {
        let bar = ProgressBar::hidden();
        Self { bar, logged: Instant::now(), notices: Vec::new(), faults: Vec::new() }
    }

    pub(super) fn show(&mut self, event: Event<'_>) {
        match event {
            Event::Started { done, total } => {
                eprintln!("{total} runs, of which {done} are done already");
                let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {msg}");
                let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
                self.bar = ProgressBar::new(total).with_style(style).with_position(done);
            }
            Event::Ran(record) => self.advance(record),
            Event::SetAside(copy) => eprintln!("The earlier results are in {}", copy.display()),
            Event::Notice(text) | Event::GaveUp(text) => {
                self.bar.suspend(|| eprintln!("{text}"));
                let is_fault = matches!(event, Event::GaveUp(_));
                if is_fault { &mut self.faults } else { &mut self.notices }.push(text.into());
            }
        }
    }

    pub(super) fn finish(&self) {
        self.bar.finish_and_clear();
    }

    fn advance(&mut self, Record { set, planner, seed, line, .. }: &Record) {
        let place = format!("{set}, {planner}, seed {seed}, {}", line.problem);
        if line.status == Status::Error {
            let reason = line.reason.as_deref().unwrap_or("error");
            self.bar.suspend(|| eprintln!("{place}: {reason}"));
        }
        self.bar.inc(1);
        if !std::io::stderr().is_terminal() && self.logged.elapsed() >= LOG_INTERVAL {
            eprintln!("{}/{} {place}", self.bar.position(), self.bar.length().unwrap_or(0));
            self.logged = Instant::now();
        }
        self.bar.set_message(place);
    }
}
