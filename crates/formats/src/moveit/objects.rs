//! The CollisionObject message.

use pathlore_collision::{Obstacle, Part, Shape};
use pathlore_kinematics::{Pose, Vec3};

use super::frames::Frames;
use super::geometry::{header_frame, is_zero_quaternion, pose, same_pose, vector};
use super::shapes;
use crate::Error;
use crate::editing::moved;
use crate::mesh::Meshes;
use crate::scene_text::SceneObject;
use crate::syntax::yaml::Value;

/// The kinds of shape, in the order in which MoveIt counts an object's shapes.
const KINDS: [Kind; 3] = [Kind::Primitive, Kind::Mesh, Kind::Plane];

#[derive(Clone, Copy)]
enum Kind {
    Primitive,
    Mesh,
    Plane,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Remove,
    Append,
    Move,
}

/// An object with its frames, all given in the world or all in the link that holds it.
#[derive(Clone)]
pub(super) struct Object {
    pub(super) id: String,
    pub(super) frame: Pose,
    /// In `frame`.
    subframes: Vec<(String, Pose)>,
    /// Each shape, with the pose that a message gave it.
    parts: Vec<(Part, Pose)>,
    /// Shapes that the file has and MoveIt would lose. To drop one could give a path through it.
    kept: Vec<Part>,
}

/// A message whose keys are known to be right.
#[derive(Clone, Copy)]
pub(super) struct Message<'a> {
    pub(super) value: Value<'a>,
    /// Empty only in a REMOVE, where that stands for every object.
    pub(super) id: &'a str,
    pub(super) operation: Operation,
    /// The frame that it is given in.
    pub(super) frame: &'a str,
    header: Value<'a>,
    pose: Value<'a>,
    shapes: [Value<'a>; 3],
    shape_poses: [Value<'a>; 3],
    subframes: [Value<'a>; 2],
}

impl<'a> Message<'a> {
    pub(super) fn new(value: Value<'a>) -> Result<Self, Error> {
        let keys = [
            "id",
            "header",
            "pose",
            "operation",
            "subframe_names",
            "subframe_poses",
            "primitives",
            "primitive_poses",
            "meshes",
            "mesh_poses",
            "planes",
            "plane_poses",
        ];
        let [id, header, pose, operation, names, poses, lists @ ..] =
            value.fields(keys, &["type"])?;
        let operation = read_operation(operation)?;
        Ok(Self {
            value,
            id: if operation == Operation::Remove { id.text_or_empty()? } else { id.text()? },
            operation,
            frame: header_frame(header)?,
            header,
            pose,
            shapes: [lists[0], lists[2], lists[4]],
            shape_poses: [lists[1], lists[3], lists[5]],
            subframes: [names, poses],
        })
    }

    pub(super) fn has_shapes(&self) -> bool {
        self.shapes.iter().any(|list| !list.is_empty())
    }

    /// The object in the world, with its frames but without its shapes.
    pub(super) fn outline(&self, frames: &Frames<'_>) -> Result<Object, Error> {
        let mut frame = self.origin(frames)?;
        // MoveIt takes a lone shape's pose for the object's, if that is the identity.
        if self.offset()? == Pose::IDENTITY
            && let [(_, _, within)] = self.placed_shapes()?[..]
        {
            frame *= within;
        }
        let [names, poses] = self.subframes;
        let subframe = |(name, at): (Value<'_>, _)| Ok((name.text()?.to_owned(), self.inner(at)?));
        let subframes = names.zip(poses)?.map(subframe).collect::<Result<_, Error>>()?;
        Ok(Object { id: self.id.to_owned(), frame, subframes, parts: Vec::new(), kept: Vec::new() })
    }

    /// The object in the world.
    pub(super) fn object(
        &self,
        frames: &Frames<'_>,
        meshes: &mut Meshes<'_>,
    ) -> Result<Object, Error> {
        let (id, origin, mut object) = (self.id, self.origin(frames)?, self.outline(frames)?);
        for (kind, message, within) in self.placed_shapes()? {
            let pose = origin * within;
            let part = match kind {
                Kind::Primitive => Part::new(shapes::primitive(message)?, pose),
                Kind::Mesh => Part::new(Shape::Mesh(shapes::mesh(message, meshes)?), pose),
                Kind::Plane => {
                    let plane = shapes::plane(message)?;
                    Part::new(plane.shape().clone(), pose * plane.pose())
                }
            };
            let part = part.map_err(|cause| message.invalid(format!("object `{id}`: {cause}")))?;
            object.parts.push((part, pose));
        }
        if object.parts.is_empty() {
            let cause = format!("object `{id}` has no `primitives`, `meshes` or `planes`");
            return Err(self.value.invalid(cause));
        }
        Ok(object)
    }

    /// `object` after this MOVE, which gives its frame a new pose, and perhaps each shape too.
    pub(super) fn moved(&self, object: &Object, frames: &Frames<'_>) -> Result<Object, Error> {
        let (frame, blame) = (self.origin(frames)?, |cause| self.value.invalid(cause));
        let mut object = object.moved(frame * object.frame.inverse()).map_err(blame)?;
        let mut poses = Vec::new();
        for list in self.shape_poses {
            poses.extend(list.items()?);
        }
        if !poses.is_empty() && poses.len() != object.parts.len() {
            let (id, shapes, poses) = (self.id, object.parts.len(), poses.len());
            let cause =
                format!("object `{id}` has {shapes} shapes, but the MOVE has {poses} poses");
            return Err(self.value.invalid(cause));
        }
        for ((part, at), within) in object.parts.iter_mut().zip(poses) {
            let new = frame * self.inner(within)?;
            *part = Part::new(part.shape().clone(), new * at.inverse() * part.pose())
                .map_err(|cause| within.invalid(cause))?;
            *at = new;
        }
        Ok(object)
    }

    fn origin(&self, frames: &Frames<'_>) -> Result<Pose, Error> {
        Ok(frames.pose(self.frame, || self.header.place())? * self.offset()?)
    }

    /// The object's `pose`. ROS 1 writes a quaternion of zeros for one that was never set.
    fn offset(&self) -> Result<Pose, Error> {
        let [position, orientation] = self.pose.fields(["position", "orientation"], &[])?;
        if is_zero_quaternion(orientation) {
            return Ok(Pose::from_translation(vector(position)?));
        }
        pose(self.pose)
    }

    /// The pose of a shape or subframe. Beside an object's `pose`, it too may be all zeros.
    fn inner(&self, value: Value<'_>) -> Result<Pose, Error> {
        let [position, orientation] = value.fields(["position", "orientation"], &[])?;
        let is_unset = self.pose.is_given()
            && is_zero_quaternion(orientation)
            && vector(position)? == Vec3::ZERO;
        if is_unset { Ok(Pose::IDENTITY) } else { pose(value) }
    }

    fn placed_shapes(&self) -> Result<Vec<(Kind, Value<'a>, Pose)>, Error> {
        let mut placed = Vec::new();
        for ((kind, shapes), poses) in KINDS.into_iter().zip(self.shapes).zip(self.shape_poses) {
            // An object with a pose of its own may leave out those of its shapes, and a plane's
            // coefficients place it well enough.
            let optional = self.pose.is_given() || matches!(kind, Kind::Plane);
            let (items, mut given) = (shapes.items()?, poses.items()?);
            if !optional || given.len() > items.len() {
                shapes.zip(poses).map(drop)?;
            }
            for shape in items {
                let within = given.next().map_or(Ok(Pose::IDENTITY), |at| self.inner(at))?;
                placed.push((kind, shape, within));
            }
        }
        Ok(placed)
    }
}

fn read_operation(operation: Value<'_>) -> Result<Operation, Error> {
    // ROS 2 writes a byte as a character, or in base 64.
    Ok(match operation.text_or_empty()?.to_lowercase().as_str() {
        "" | "0" | "add" | "\0" | "aa==" => Operation::Add,
        "1" | "remove" | "\x01" | "aq==" => Operation::Remove,
        "2" | "append" | "\x02" | "ag==" => Operation::Append,
        "3" | "move" | "\x03" | "aw==" => Operation::Move,
        _ => {
            let cause = "an `operation` is ADD (0), REMOVE (1), APPEND (2) or MOVE (3)";
            return Err(operation.invalid(cause));
        }
    })
}

impl From<SceneObject> for Object {
    fn from(SceneObject { name, pose, parts, subframes, .. }: SceneObject) -> Self {
        let parts = parts.into_iter().map(|part| (part.clone(), part.pose())).collect();
        Self { id: name, frame: pose, subframes, parts, kept: Vec::new() }
    }
}

impl Object {
    /// Its frame and its subframes, by the names that messages use.
    pub(super) fn frames(&self) -> impl Iterator<Item = (String, Pose)> {
        let named =
            |(name, pose): &(String, Pose)| (format!("{}/{name}", self.id), self.frame * *pose);
        std::iter::once((self.id.clone(), self.frame)).chain(self.subframes.iter().map(named))
    }

    pub(super) fn moved(&self, motion: Pose) -> Result<Self, Error> {
        let (parts, poses): (Vec<Part>, Vec<Pose>) = self.parts.iter().cloned().unzip();
        let poses = poses.into_iter().map(|pose| motion * pose);
        Ok(Self {
            id: self.id.clone(),
            frame: motion * self.frame,
            subframes: self.subframes.clone(),
            parts: moved(&parts, motion)?.into_iter().zip(poses).collect(),
            kept: moved(&self.kept, motion)?,
        })
    }

    /// Takes the place of `earlier`, whose shapes stay.
    pub(super) fn succeed(&mut self, earlier: Self) {
        self.kept = earlier.into_obstacle().parts;
    }

    /// Takes in the shapes and subframes of `more`.
    ///
    /// MoveIt puts them in this object's frame, whatever frame `more` has. Where that is elsewhere,
    /// the shapes stand in both places, and the result is the text of a warning.
    pub(super) fn append(&mut self, mut more: Self) -> Result<Option<String>, Error> {
        let mut doubt = None;
        if !same_pose(self.frame, more.frame) {
            self.kept.extend(more.parts.iter().map(|(part, _)| part.clone()));
            more = more.moved(self.frame * more.frame.inverse())?;
            doubt = Some(format!(
                "MoveIt appends to `{}` in that object's frame, which is not this message's; the \
                 shapes are put in both places",
                self.id
            ));
        }
        self.parts.extend(more.parts);
        self.subframes.extend(more.subframes);
        Ok(doubt)
    }

    pub(super) fn into_obstacle(self) -> Obstacle {
        let parts = self.kept.into_iter().chain(self.parts.into_iter().map(|(part, _)| part));
        Obstacle::new(self.id, parts)
    }
}
