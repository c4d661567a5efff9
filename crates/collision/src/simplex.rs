use pathlore_kinematics::Vec3;

/// Up to three points, the fewest whose hull holds the point nearest the origin found so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Simplex {
    points: [Vec3; 3],
    count: usize,
}

impl Simplex {
    /// Adds `new`, and returns the hull's point nearest the origin: zero if it holds the origin.
    ///
    /// `new` lies beyond the old nearest point, so only faces that have it are searched.
    #[inline]
    pub(crate) fn add(&mut self, new: Vec3) -> Vec3 {
        let [a, b, c] = self.points;
        let (nearest, simplex) = match self.count {
            0 => point(new),
            1 => segment(new, a),
            2 => triangle(new, a, b),
            _ => tetrahedron(new, a, b, c),
        };
        *self = simplex;
        nearest
    }

    /// Each of its points, with its weight in the point `nearest` that they hold.
    pub(crate) fn weights(&self, nearest: Vec3) -> [(Vec3, f64); 3] {
        let [a, b, c] = self.points;
        let (ab, ac, offset) = (b - a, c - a, nearest - a);
        let normal = ab.cross(ac);
        let [of_b, of_c] = match self.count {
            2 => [offset.dot(ab) / ab.length_squared(), 0.0],
            3 => [offset.cross(ac), ab.cross(offset)]
                .map(|side| side.dot(normal) / normal.length_squared()),
            _ => [0.0; 2],
        };
        [(a, 1.0 - of_b - of_c), (b, of_b), (c, of_c)]
    }
}

type Nearest = (Vec3, Simplex);

#[inline]
fn point(new: Vec3) -> Nearest {
    (new, Simplex { points: [new; 3], count: 1 })
}

#[inline]
fn segment(new: Vec3, a: Vec3) -> Nearest {
    let edge = a - new;
    let (along, square) = (-new.dot(edge), edge.length_squared());
    if along <= 0.0 {
        point(new)
    } else if along >= square {
        point(a)
    } else {
        (new + edge * (along / square), Simplex { points: [new, a, a], count: 2 })
    }
}

#[inline]
fn triangle(new: Vec3, a: Vec3, b: Vec3) -> Nearest {
    let normal = (a - new).cross(b - new);
    let area = normal.length_squared();
    // The weights of the three corners in the origin's projection, times `area`.
    let (of_a, of_b) = (normal.dot(b.cross(new)), normal.dot(new.cross(a)));
    if of_a > 0.0 && of_b > 0.0 && of_a + of_b < area {
        (normal * (normal.dot(new) / area), Simplex { points: [new, a, b], count: 3 })
    } else {
        nearer(segment(new, a), segment(new, b))
    }
}

#[inline]
fn tetrahedron(new: Vec3, a: Vec3, b: Vec3, c: Vec3) -> Nearest {
    let mut best: Option<Nearest> = None;
    for (a, b, opposite) in [(a, b, c), (b, c, a), (c, a, b)] {
        let normal = (a - new).cross(b - new);
        let faces_origin = normal.dot(new) * normal.dot(opposite - new) >= 0.0;
        if faces_origin {
            let face = triangle(new, a, b);
            best = Some(best.map_or(face, |best| nearer(best, face)));
        }
    }
    best.unwrap_or_default()
}

#[inline]
fn nearer(a: Nearest, b: Nearest) -> Nearest {
    if a.0.length_squared() <= b.0.length_squared() { a } else { b }
}
