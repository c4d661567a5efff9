//! The first program of docs/tutorial.md.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let problem = pathlore::ProblemBuilder::new("arm.urdf")
        .with_box("post", [0.1, 0.1, 1.0], [0.7, 0.0, 0.0])
        .with_start([-0.9, 0.0])
        .with_goal([0.9, 0.0])
        .build()?;
    let result = pathlore::plan(&problem, &pathlore::Options::default().with_margin(0.01))?;
    println!("{}: {:.2?}", result.status, result.path);
    Ok(())
}
