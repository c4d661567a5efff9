//! One step of damped least squares: the least change of the joints that mends some errors.

/// Errors, each with its gradient by the degrees of freedom.
#[derive(Clone, Debug)]
pub(crate) struct LeastSquares {
    freedoms: usize,
    /// Row by row.
    gradients: Vec<f64>,
    errors: Vec<f64>,
    matrix: Vec<f64>,
    force: Vec<f64>,
    /// The last solution, for each degree of freedom.
    pub(crate) change: Vec<f64>,
}

impl LeastSquares {
    /// With room for `rows` errors, so that it never allocates.
    pub(crate) fn new(freedoms: usize, rows: usize) -> Self {
        Self {
            freedoms,
            gradients: Vec::with_capacity(rows * freedoms),
            errors: Vec::with_capacity(rows),
            matrix: vec![0.0; rows * rows],
            force: vec![0.0; rows],
            change: vec![0.0; freedoms],
        }
    }

    pub(crate) fn clear(&mut self) {
        self.gradients.clear();
        self.errors.clear();
    }

    pub(crate) fn push(&mut self, error: f64, gradient: impl Iterator<Item = f64>) {
        self.errors.push(error);
        self.gradients.extend(gradient);
    }

    /// Takes one degree of freedom out of the step.
    pub(crate) fn hold(&mut self, freedom: usize) {
        self.gradients.iter_mut().skip(freedom).step_by(self.freedoms).for_each(|it| *it = 0.0);
    }

    /// Makes each error the one that undoes the change `by`.
    pub(crate) fn undo(&mut self, by: &[f64]) {
        let rows = self.gradients.chunks_exact(self.freedoms);
        self.errors.iter_mut().zip(rows).for_each(|(error, row)| *error = -dot(row, by));
    }

    /// Solves `(J Jᵀ + damping) force = errors`, and sets `change` to `Jᵀ force`.
    pub(crate) fn solve(&mut self, damping: f64) {
        // The usual counts get loops of known length.
        match self.errors.len() {
            3 => self.solve_rows(3, damping),
            6 => self.solve_rows(6, damping),
            count => self.solve_rows(count, damping),
        }
    }

    /// By elimination on the upper triangle; the matrix is symmetric and positive definite.
    #[inline(always)]
    fn solve_rows(&mut self, count: usize, damping: f64) {
        let row = |index: usize| &self.gradients[index * self.freedoms..][..self.freedoms];
        let (matrix, force) = (&mut self.matrix[..count * count], &mut self.force[..count]);
        force.copy_from_slice(&self.errors);
        for first in 0..count {
            (first..count)
                .for_each(|other| matrix[first * count + other] = dot(row(first), row(other)));
        }
        for pivot in 0..count {
            let (above, below) = matrix.split_at_mut((pivot + 1) * count);
            let top = &mut above[pivot * count..];
            top[pivot] = (top[pivot] + damping).max(damping).recip();
            for (index, lower) in (pivot + 1..count).zip(below.chunks_exact_mut(count)) {
                let factor = top[index] * top[pivot];
                (index..count).for_each(|column| lower[column] -= factor * top[column]);
                force[index] -= factor * force[pivot];
            }
        }
        self.change.fill(0.0);
        for index in (0..count).rev() {
            let own = &matrix[index * count..][..count];
            force[index] =
                (force[index] - dot(&own[index + 1..], &force[index + 1..])) * own[index];
            self.change
                .iter_mut()
                .zip(row(index))
                .for_each(|(sum, slope)| *sum += force[index] * slope);
        }
        if !self.change.iter().all(|value| value.is_finite()) {
            self.change.fill(0.0);
        }
    }
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
