//! The second program of docs/tutorial.md.

use pathlore::cspace::{Context, Sampler, Uniform};

#[derive(Clone)]
struct Central {
    pull: f64,
}

impl Sampler for Central {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let (mut first, mut second) = (out.to_vec(), out.to_vec());
        Uniform::default().sample(context, &mut first);
        Uniform::default().sample(context, &mut second);
        context.space.interpolate(&first, &second, self.pull, out);
        true
    }
}

fn main() -> std::process::ExitCode {
    let mut registry = pathlore::Registry::default();
    registry.add_sampler("central", "Favours the middle of each range", |given, _| {
        let mut sampler = Central { pull: 0.5 };
        given.share("pull", &mut sampler.pull)?;
        Ok(sampler)
    });
    pathlore::cli::main(registry)
}
