//! One step of damped least squares: the least change of the joints that mends some errors.

use pathlore_cspace::dot;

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

    #[inline(always)]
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
        match (self.errors.len(), self.freedoms) {
            (6, 6) => self.solve_small::<6, 6>(damping),
            (6, 7) => self.solve_small::<6, 7>(damping),
            (6, 8) => self.solve_small::<6, 8>(damping),
            (count, freedoms) => {
                self.force[..count].copy_from_slice(&self.errors);
                eliminate(
                    (count, freedoms),
                    &self.gradients,
                    damping,
                    [&mut self.matrix, &mut self.force, &mut self.change],
                );
            }
        }
        if !self.change.iter().all(|value| value.is_finite()) {
            self.change.fill(0.0);
        }
    }

    /// On the stack, where the compiler can keep it all in registers.
    fn solve_small<const ROWS: usize, const FREEDOMS: usize>(&mut self, damping: f64) {
        let (mut matrix, mut force, mut change) =
            ([[0.0; ROWS]; ROWS], [0.0; ROWS], [0.0; FREEDOMS]);
        force.copy_from_slice(&self.errors);
        eliminate(
            (ROWS, FREEDOMS),
            &self.gradients[..ROWS * FREEDOMS],
            damping,
            [matrix.as_flattened_mut(), &mut force, &mut change],
        );
        self.change.copy_from_slice(&change);
    }
}

/// Works on the upper triangle, since the matrix is symmetric and positive definite. `force` begins as the errors.
#[inline(always)]
fn eliminate(
    (count, freedoms): (usize, usize),
    gradients: &[f64],
    damping: f64,
    [matrix, force, change]: [&mut [f64]; 3],
) {
    let row = |index: usize| &gradients[index * freedoms..][..freedoms];
    for first in 0..count {
        for other in first..count {
            matrix[first * count + other] = dot(row(first), row(other));
        }
    }
    for pivot in 0..count {
        let inverse = (matrix[pivot * count + pivot] + damping).max(damping).recip();
        matrix[pivot * count + pivot] = inverse;
        for index in pivot + 1..count {
            let factor = matrix[pivot * count + index] * inverse;
            for column in index..count {
                matrix[index * count + column] -= factor * matrix[pivot * count + column];
            }
            force[index] -= factor * force[pivot];
        }
    }
    change.fill(0.0);
    for index in (0..count).rev() {
        let own = &matrix[index * count..][..count];
        force[index] =
            (force[index] - dot(&own[index + 1..], &force[index + 1..count])) * own[index];
        change.iter_mut().zip(row(index)).for_each(|(sum, slope)| *sum += force[index] * slope);
    }
}
