//! MoveIt's `.scene` text files, which RViz's "Export" writes.

use std::path::Path;

use pathlore_collision::{Mesh, Part, Shape};
use pathlore_kinematics::{Pose, Vec3};

use crate::syntax::text::Source;
use crate::syntax::words;
use crate::{Error, Place};

const SHAPES: &[&str] = &["box", "sphere", "cylinder", "cone", "plane", "mesh"];

/// An object of the world.
pub(crate) struct SceneObject {
    pub(crate) name: String,
    /// Its frame, in the world.
    pub(crate) pose: Pose,
    /// In the world.
    pub(crate) parts: Vec<Part>,
    /// In the object's frame.
    pub(crate) subframes: Vec<(String, Pose)>,
    pub(crate) place: Place,
}

/// Whether the file is named `.scene`, or has that form under another name.
pub(crate) fn is_scene_text(file: &Path, text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("scene"))
        || (lines.next_back() == Some(".") && lines.take(2).any(|line| line.starts_with("* ")))
}

/// The objects that have a shape, in the file's order.
pub(crate) fn read(file: &Path, text: &str) -> Result<Vec<SceneObject>, Error> {
    // The first line is the scene's name, which may be empty.
    let body =
        if text.starts_with("* ") { text } else { text.split_once('\n').map_or("", |s| s.1) };
    let mut reader = Reader { source: Source { file, text }, rest: body };
    let mut objects = Vec::new();
    loop {
        match reader.word("`*` or the final `.`")? {
            "*" => objects.push(reader.object()?),
            "." if reader.rest.trim().is_empty() => break,
            "." => return Err(reader.invalid(reader.rest.trim(), "text follows the final `.`")),
            other => return Err(reader.unexpected(other, "`*` and a name, or the final `.`")),
        }
    }
    objects.retain(|object| !object.parts.is_empty());
    Ok(objects)
}

struct Reader<'a> {
    source: Source<'a>,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn object(&mut self) -> Result<SceneObject, Error> {
        let (name, rest) = self.rest.split_at(self.rest.find('\n').unwrap_or(self.rest.len()));
        self.rest = rest;
        if name.trim().is_empty() {
            return Err(self.invalid(name, "the object has no name"));
        }
        // In the older form an object has no pose and no subframes, and begins with its count.
        let has_pose = rest
            .trim_start()
            .lines()
            .next()
            .is_some_and(|line| line.split_whitespace().count() > 1);
        let mut object = SceneObject {
            name: name.trim().to_owned(),
            pose: if has_pose { self.pose()? } else { Pose::IDENTITY },
            parts: Vec::new(),
            subframes: Vec::new(),
            place: self.source.place(name.trim_start()),
        };
        let shapes = self.count("the number of shapes")?;
        for _ in 0..shapes {
            let pose = self.shape(&mut object)?;
            if shapes == 1 && !has_pose {
                object.pose = pose;
            }
        }
        let is_over = self.rest.split_whitespace().next().is_some_and(|w| w == "*" || w == ".");
        for _ in 0..if has_pose && !is_over { self.count("the number of subframes")? } else { 0 } {
            let name = self.word("a subframe's name")?.to_owned();
            object.subframes.push((name, self.pose()?));
        }
        Ok(object)
    }

    /// Adds a shape to `object`, and returns its pose in the world.
    fn shape(&mut self, object: &mut SceneObject) -> Result<Pose, Error> {
        let kind = self.word("a shape")?;
        let solid = |shape| Part::new(shape, Pose::IDENTITY);
        let part = match kind.to_lowercase().as_str() {
            "box" => solid(Shape::Box { size: self.numbers("a box's sides")?.into() }),
            "sphere" => self.numbers("a radius").map(|[radius]| solid(Shape::Sphere { radius }))?,
            "cylinder" => {
                let [radius, length] = self.numbers("a cylinder's radius and length")?;
                solid(Shape::Cylinder { radius, length })
            }
            "cone" => {
                let [radius, length] = self.numbers("a cone's radius and length")?;
                solid(Shape::Cone { radius, length })
            }
            "mesh" => solid(Shape::Mesh(self.mesh(kind)?)),
            "plane" => Part::plane(self.numbers("a plane's a, b, c and d")?),
            _ => return Err(self.invalid(kind, words::unknown("shape", kind, SHAPES))),
        };
        let pose = object.pose * self.pose()?;
        self.numbers::<4>("a colour's r, g, b and a")?;
        let part = part.and_then(|part| Part::new(part.shape().clone(), pose * part.pose()));
        let part =
            part.map_err(|e| self.invalid(kind, format!("object `{}`: {e}", object.name)))?;
        object.parts.push(part);
        Ok(pose)
    }

    fn mesh(&mut self, keyword: &str) -> Result<Mesh, Error> {
        let counts =
            [self.count("the number of vertices")?, self.count("the number of triangles")?];
        let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
        for _ in 0..counts[0] {
            vertices.push(Vec3::from(self.numbers("a vertex")?));
        }
        for _ in 0..counts[1] {
            let mut index = || self.count("the index of a vertex");
            triangles.push([index()?, index()?, index()?]);
        }
        Mesh::new(&vertices, &triangles).map_err(|cause| self.invalid(keyword, cause))
    }

    fn pose(&mut self) -> Result<Pose, Error> {
        let position = self.numbers("a position's x, y and z")?;
        let at = self.rest.trim_start();
        let rotation = words::unit_quaternion(self.numbers("a quaternion's x, y, z and w")?);
        Ok(Pose::from_parts(position.into(), rotation.map_err(|cause| self.invalid(at, cause))?))
    }

    fn numbers<const N: usize>(&mut self, what: &str) -> Result<[f64; N], Error> {
        let mut values = [0.0; N];
        for value in &mut values {
            let word = self.word(what)?;
            // A C++ stream may write numbers in the user's locale.
            *value = words::local_number(word).map_err(|_| self.unexpected(word, what))?;
        }
        Ok(values)
    }

    fn count(&mut self, what: &str) -> Result<u32, Error> {
        let word = self.word(what)?;
        word.parse().map_err(|_| self.unexpected(word, what))
    }

    fn word(&mut self, what: &str) -> Result<&'a str, Error> {
        let text = self.rest.trim_start();
        let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        self.rest = rest;
        if word.is_empty() {
            return Err(self.invalid(word, format!("the file ends before {what}")));
        }
        Ok(word)
    }

    fn unexpected(&self, word: &str, what: &str) -> Error {
        self.invalid(word, format!("expected {what}, found `{}`", words::excerpt(word)))
    }

    fn invalid(&self, at: &str, cause: impl std::fmt::Display) -> Error {
        self.source.place(at).invalid(cause)
    }
}
