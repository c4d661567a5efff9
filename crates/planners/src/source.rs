use pathlore_cspace::Context;

/// Finds further goals while a search runs, as inverse kinematics does for a pose.
pub trait GoalSource {
    /// Adds free configurations to `goals`, if it finds any. `spent` is the number of checks that
    /// the search has made since the last call, and a fair measure for the work that this may take.
    fn more(&mut self, context: &mut Context<'_>, spent: u64, goals: &mut Vec<Vec<f64>>);
}
