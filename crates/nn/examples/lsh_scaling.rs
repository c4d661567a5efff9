//! Prints LSH's recall and speed at 100,000 and a million points. Run it with `--release`.

#[path = "../tests/recall/mod.rs"]
mod recall;

use std::time::Instant;

use recall::Trial;

const QUERIES: usize = 3000;

/// A query's median time in microseconds, which other programs hardly move, and the work of all.
fn cost(trial: &mut Trial, is_line: bool) -> (f64, f64) {
    let (before, mut micros) = (trial.index.work(), Vec::new());
    for _ in 0..QUERIES {
        let (query, clock) = (trial.query(is_line), Instant::now());
        trial.ask(&query);
        micros.push(clock.elapsed().as_secs_f64() * 1e6);
    }
    micros.sort_by(f64::total_cmp);
    (micros[QUERIES / 2], (trial.index.work() - before) as f64)
}

fn main() {
    println!("| Space | Query | Recall, 10⁵ | Recall, 10⁶ | µs, 10⁵ | µs, 10⁶ | Time | Work |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for (name, space) in recall::spaces() {
        let mut trials = [100_000, 1_000_000].map(|count| Trial::new(&space, count));
        for (kind, is_line) in [("point", false), ("line", true)] {
            let recalls = trials.each_mut().map(|trial| trial.recall(40, is_line));
            let [(quick, little), (slow, much)] = trials.each_mut().map(|it| cost(it, is_line));
            let [small, large] = recalls;
            let (time, work) = (slow / quick, much / little);
            println!(
                "| {name} | {kind} | {small:.2} | {large:.2} | {quick:.1} | {slow:.1} | {time:.1}× | {work:.1}× |"
            );
        }
    }
}
