//! Planar problems, seen from above.

use pathlore_collision::Part;
use pathlore_kinematics::{Pose, Vec3};

use crate::surface::Surface;
use crate::{Picture, escaped};

/// The longer side of the drawing, and the room around it, in pixels.
const SIDE: f64 = 800.0;
const MARGIN: f64 = 16.0;
const LINE_HEIGHT: f64 = 20.0;
/// About how many poses are drawn between the start and the goal.
const GHOSTS: usize = 10;
const CONTACT: &str = "#dc2626";

/// Marks in one style, with x and y in the plane.
struct Figure {
    name: String,
    style: String,
    corners: usize,
    vertices: Vec<Vec3>,
}

impl Figure {
    fn filled(name: &str, color: &str, opacity: f64, vertices: Vec<Vec3>) -> Self {
        let style = format!(r#"fill="{color}" stroke="{color}" opacity="{opacity}""#);
        Self { name: name.to_owned(), style, corners: 3, vertices }
    }
}

impl Picture {
    /// Whether the robot moves in a plane normal to x, y or z, as [`svg`](Self::svg) needs.
    #[must_use]
    pub fn is_planar(&self) -> bool {
        self.plane().is_some()
    }

    /// An SVG drawing, unless the robot can leave its plane.
    #[must_use]
    pub fn svg(&self) -> Option<String> {
        let (figures, legend) = self.figures(self.plane()?);
        let all = || figures.iter().flat_map(|figure| &figure.vertices).copied();
        let lower = all().reduce(Vec3::min).unwrap_or_default();
        let size = all().reduce(Vec3::max).unwrap_or_default() - lower;
        let scale = SIDE / size.x.max(size.y).max(1e-9);
        let top = MARGIN + LINE_HEIGHT * legend.len() as f64;
        let (width, height) = (SIDE + 2.0 * MARGIN, (top + scale * size.y + MARGIN).ceil());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"sans-serif\" font-size=\"14\" stroke-linecap=\"round\" \
             stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        for (row, (text, color)) in (1..).zip(&legend) {
            let (y, text) = (LINE_HEIGHT * f64::from(row), escaped(text));
            svg += &format!("<text x=\"{MARGIN}\" y=\"{y}\" fill=\"{color}\">{text}</text>\n");
        }
        let pixel = |point: &Vec3| {
            let offset = scale * (*point - lower);
            format!("{:.1} {:.1}", MARGIN + offset.x, top + scale * size.y - offset.y)
        };
        for Figure { name, style, corners, vertices } in &figures {
            let outline = |mark: &[Vec3]| match mark {
                // Triangles that all wind one way never cancel where they overlap.
                [a, b, c] if (*b - *a).cross(*c - *a).z < 0.0 => {
                    [a, c, b].map(pixel).join(" ") + "z"
                }
                [a, b] => [a, b].map(pixel).join(" "),
                _ => mark.iter().map(pixel).collect::<Vec<_>>().join(" ") + "z",
            };
            let marks: String =
                vertices.chunks(*corners).map(|m| format!("M{}", outline(m))).collect();
            svg +=
                &format!("<path {style} d=\"{marks}\"><title>{}</title></path>\n", escaped(name));
        }
        Some(svg + "</svg>\n")
    }

    /// The directions right, up and towards the viewer, if every joint keeps to that plane.
    pub(crate) fn plane(&self) -> Option<[Vec3; 3]> {
        let q = self.path.waypoints().next()?;
        let links = 0..self.group.link_count();
        let twists: Vec<_> =
            links.flat_map(|link| self.group.jacobian(q, link, Vec3::ZERO)).collect();
        let (x, y, z) = (Vec3::X, Vec3::Y, Vec3::Z);
        [[x, y, z], [x, z, -y], [y, z, x]].into_iter().find(|&[_, _, normal]| {
            twists
                .iter()
                .all(|t| t.linear.dot(normal).abs() + t.angular.cross(normal).length() < 1e-5)
        })
    }

    /// The figures from back to front, and the lines of the legend with their colours.
    fn figures(&self, axes: [Vec3; 3]) -> (Vec<Figure>, Vec<(String, String)>) {
        let project = |point: Vec3| Vec3::from(axes.map(|axis| axis.dot(point)));
        let shadow = |parts: &[Part], frame: Pose| -> Vec<Vec3> {
            let corners = |part: &Part| -> Vec<Vec3> {
                let (surface, pose) = (Surface::of(part.shape()), frame * part.pose());
                surface.corners().flatten().map(|v| project(pose.transform_point(v))).collect()
            };
            parts.iter().flat_map(corners).collect()
        };
        let robot = |q: &[f64], shown: &dyn Fn(usize) -> bool| -> Vec<Vec3> {
            let poses = self.group.link_poses(q).into_iter().enumerate().filter(|&(l, _)| shown(l));
            poses.flat_map(|(link, pose)| shadow(self.robot.parts(link), pose)).collect()
        };
        let moments = self.moments(GHOSTS);
        let moves = |link: usize| self.group.mount(link).0 > 0;
        let start = moments.waypoints().next().unwrap_or_default();
        let (low, high) = heights(&robot(start, &moves));

        let mut figures = Vec::new();
        for obstacle in &self.obstacles() {
            let lit = self.highlights_obstacle(&obstacle.name);
            // A floor or a ceiling would hide everything.
            let parts = obstacle.parts.chunks(1).map(|part| shadow(part, Pose::IDENTITY));
            let corners: Vec<Vec3> =
                parts.filter(|part| lit || heights(part).0 <= high).flatten().collect();
            let faces = corners.chunks(3).filter(|face| lit || heights(face).1 >= low);
            let color = if lit { CONTACT } else { "#9ca3af" };
            figures.push(Figure::filled(
                &obstacle.name,
                color,
                1.0,
                faces.flatten().copied().collect(),
            ));
        }
        let mut legend =
            vec![(self.title.clone(), "black".into()), (self.caption.clone(), "black".into())];
        for layer in self.layers() {
            let color =
                format!("#{:02x}{:02x}{:02x}", layer.color[0], layer.color[1], layer.color[2]);
            let vertices = layer.vertices.into_iter().map(project).collect();
            let opacity = if layer.is_trace { 1.0 } else { 0.5 };
            let stroke = |width: f64| {
                format!(
                    r#"fill="none" stroke="{color}" stroke-width="{width}" opacity="{opacity}""#
                )
            };
            let figure = Figure::filled(&layer.name, &color, 0.25, vertices);
            figures.push(match layer.corners {
                1 => Figure { style: stroke(4.0), corners: 1, ..figure },
                2 => Figure {
                    style: stroke(if layer.is_trace { 2.5 } else { 0.5 }),
                    corners: 2,
                    ..figure
                },
                _ => figure,
            });
            legend.push((layer.name, color));
        }
        for q in moments.waypoints().skip(1) {
            figures.push(Figure::filled("on the way", "#f59e0b", 0.25, robot(q, &moves)));
        }
        if let Some(goal) = moments.waypoints().skip(1).last() {
            figures.push(Figure::filled("goal", "#16a34a", 0.9, robot(goal, &moves)));
        }
        figures.push(Figure::filled("robot", "#f59e0b", 0.9, robot(start, &|_| true)));
        figures.push(Figure::filled(
            "in contact",
            CONTACT,
            0.8,
            robot(start, &|l| self.highlights_link(l)),
        ));
        figures.retain(|figure| !figure.vertices.is_empty());
        (figures, legend)
    }
}

fn heights(points: &[Vec3]) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), point: &Vec3| (low.min(point.z), high.max(point.z));
    points.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}
