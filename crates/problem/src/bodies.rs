//! Robots that are put together in code: rigid bodies, linkages, mobile manipulators and teams.
//!
//! ```
//! use pathlore_collision::{Part, Shape};
//! use pathlore_problem::bodies::{Base, rigid_body, team};
//! use pathlore_kinematics::Pose;
//!
//! let ball = Part::new(Shape::Sphere { radius: 0.5 }, Pose::IDENTITY)?;
//! let puck = rigid_body(Base::Planar, [ball])?;
//! let pair = team([("red", &puck), ("blue", &puck)])?;
//! assert_eq!(pair.tree().variable_count(), 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use pathlore_collision::{Padding, Part, Robot};
use pathlore_kinematics::{Joint, JointKind, Pose, Tree, TreeError, Vec3};

const WORLD: &str = "world";
const BASE_JOINT: &str = "base";

/// How a robot's first link is tied to the world.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Base {
    /// It stands at this pose.
    Fixed(Pose),
    /// It moves in the plane z = 0: `x y theta`.
    Planar,
    /// It moves freely: `x y z qx qy qz qw`.
    Floating,
}

/// Links and joints, gathered one by one. Any link may carry several others.
#[derive(Clone, Debug)]
pub struct Linkage {
    links: Vec<(String, Vec<Part>, Padding)>,
    joints: Vec<Joint>,
    allowed: Vec<(String, String)>,
}

impl Linkage {
    /// The name of the first link.
    pub const BODY: &str = "body";

    /// A linkage of one link, [`BODY`](Self::BODY), made of `parts`.
    pub fn new(parts: impl IntoIterator<Item = Part>) -> Self {
        Self::rooted(Self::BODY, parts)
    }

    /// Adds `joint`, and its child link, made of `parts`.
    pub fn add(&mut self, joint: Joint, parts: impl IntoIterator<Item = Part>) {
        self.links.push((joint.child.clone(), parts.into_iter().collect(), Padding::default()));
        self.joints.push(joint);
    }

    /// Hangs `chain` from the link `parent`, with its first joint at `origin`. Its links and
    /// joints are called `name1`, `name2` and so on. Returns the name of the last link.
    pub fn add_chain(&mut self, name: &str, parent: &str, origin: Pose, chain: &Chain) -> String {
        let (mut parent, mut origin) = (parent.to_owned(), origin);
        for (number, &axis) in (1..=chain.count).zip(chain.axes.iter().cycle()) {
            let link = format!("{name}{number}");
            let joint = Joint::new(&link, chain.kind, parent, &link);
            self.add(joint.with_origin(origin).with_axis(axis), chain.parts.iter().cloned());
            (parent, origin) = (link, Pose::from_translation(chain.step));
        }
        parent
    }

    /// The robot, on `base`. Neighbouring links may touch.
    pub fn build(self, base: Base) -> Result<Robot, TreeError> {
        let mut robot = self.assemble()?;
        robot.allow_adjacent();
        mount(&robot, base)
    }

    fn rooted(name: &str, parts: impl IntoIterator<Item = Part>) -> Self {
        let links = vec![(name.to_owned(), parts.into_iter().collect(), Padding::default())];
        Self { links, joints: Vec::new(), allowed: Vec::new() }
    }

    /// Adds all of `robot`, with `prefix` before each of its names.
    fn adopt(&mut self, robot: &Robot, prefix: &str) {
        let (tree, rename) = (robot.tree(), |name: &str| format!("{prefix}{name}"));
        let links = tree.links().iter().enumerate();
        self.links.extend(
            links.map(|(link, name)| {
                (rename(name), robot.parts(link).to_vec(), robot.padding(link))
            }),
        );
        for mut joint in tree.joints().iter().cloned() {
            let leader = joint.mimic.as_mut().map(|mimic| &mut mimic.joint);
            let names = [&mut joint.name, &mut joint.parent, &mut joint.child];
            names.into_iter().chain(leader).for_each(|name| name.insert_str(0, prefix));
            self.joints.push(joint);
        }
        self.allowed.extend(robot.allowed().iter().map(|(a, b)| (rename(a), rename(b))));
    }

    fn assemble(self) -> Result<Robot, TreeError> {
        let tree = Tree::new(self.links.iter().map(|(name, ..)| name), self.joints)?;
        let mut robot = Robot::new(tree);
        for (link, (_, parts, padding)) in self.links.into_iter().enumerate() {
            parts.into_iter().for_each(|part| robot.add_part(link, part));
            robot.set_padding(link, padding);
        }
        self.allowed.iter().for_each(|(a, b)| robot.allow(a, b));
        Ok(robot)
    }
}

/// A run of equal links, for [`Linkage::add_chain`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chain {
    /// The number of links.
    pub count: usize,
    /// How each joint moves.
    pub kind: JointKind,
    /// The joints' axes, taken in turn. Default: z, then y.
    pub axes: Vec<Vec3>,
    /// Where the next joint lies in a link's frame.
    pub step: Vec3,
    /// The shapes of each link.
    pub parts: Vec<Part>,
}

impl Chain {
    /// `count` links made of `parts`, each `length` further along x.
    #[must_use]
    pub fn new(count: usize, kind: JointKind, length: f64, parts: Vec<Part>) -> Self {
        Self { count, kind, axes: vec![Vec3::Z, Vec3::Y], step: length * Vec3::X, parts }
    }
}

/// One link, made of `parts`, on `base`.
pub fn rigid_body(base: Base, parts: impl IntoIterator<Item = Part>) -> Result<Robot, TreeError> {
    Linkage::new(parts).build(base)
}

/// `robot` on `base`: an arm on a planar base is a mobile manipulator.
///
/// A new root link, `world`, and a new first joint, `base`, come before the robot's own. Where
/// the robot has those names already, the new ones end in `_`.
pub fn mount(robot: &Robot, base: Base) -> Result<Robot, TreeError> {
    let tree = robot.tree();
    let world = unused(WORLD, |name| tree.link_index(name).is_some());
    let name = unused(BASE_JOINT, |name| tree.joint_index(name).is_some());
    let joint = |kind| Joint::new(name, kind, &world, &tree.links()[tree.root()]);
    let mut whole = Linkage::rooted(&world, []);
    whole.joints.push(match base {
        Base::Fixed(pose) => joint(JointKind::Fixed).with_origin(pose),
        Base::Planar => joint(JointKind::Planar),
        Base::Floating => joint(JointKind::Floating),
    });
    whole.adopt(robot, "");
    whole.assemble()
}

/// Several robots as one, which avoid each other. Their names become `member/name`.
///
/// Its state is the members' states, one after another.
pub fn team<'a>(
    members: impl IntoIterator<Item = (&'a str, &'a Robot)>,
) -> Result<Robot, TreeError> {
    let mut whole = Linkage::rooted(WORLD, []);
    for (name, robot) in members {
        let root = format!("{name}/{}", robot.tree().links()[robot.tree().root()]);
        whole.joints.push(Joint::new(name, JointKind::Fixed, WORLD, root));
        whole.adopt(robot, &format!("{name}/"));
    }
    whole.assemble()
}

fn unused(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while taken(&name) {
        name.push('_');
    }
    name
}
