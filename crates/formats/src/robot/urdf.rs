use std::collections::HashSet;

use pathlore_collision::{Part, Robot, Shape};
use pathlore_kinematics::{Joint, JointKind, Pose, Quat, Tree, TreeError, Vec3, from_rpy};

use super::filter_groups;
use crate::locate::Locator;
use crate::mesh::Meshes;
use crate::syntax::words;
use crate::syntax::xml::Element;
use crate::{Error, Place, limits};

pub(super) fn read(
    root: Element<'_>,
    locator: &Locator,
    warnings: &mut Vec<String>,
) -> Result<Robot, Error> {
    root.check_children(&["link", "joint"])?;
    let links: Vec<Element<'_>> = root.all("link").collect();
    let mut robot = Robot::new(tree(root, &links, warnings)?);
    let mut meshes = Meshes::new(locator, root.file);
    for (index, link) in links.iter().enumerate() {
        link.check_children(&["collision"])?;
        for collision in link.all("collision") {
            collision.check_children(&["origin", "geometry"])?;
            let pose = origin(collision)?;
            let mut shapes = collision.all("geometry").flat_map(Element::children).peekable();
            if shapes.peek().is_none() {
                return Err(collision.invalid("<collision> has no <geometry> with a shape in it"));
            }
            for element in shapes {
                let part = Part::new(shape(element, &mut meshes)?, pose);
                robot.add_part(index, part.map_err(|cause| element.invalid(cause))?);
            }
        }
    }
    warnings.extend(meshes.guess);
    filter_groups::allow_pairs(root, &mut robot, warnings)?;
    if (0..links.len()).all(|link| robot.parts(link).is_empty()) {
        let text = "no link has a <collision>, so the robot can touch nothing";
        warnings.push(Place::whole(root.file).warning(text));
    }
    Ok(robot)
}

fn tree(
    root: Element<'_>,
    links: &[Element<'_>],
    warnings: &mut Vec<String>,
) -> Result<Tree, Error> {
    let elements: Vec<Element<'_>> = root.all("joint").collect();
    if links.len().max(elements.len()) > limits::LINKS {
        return Err(root.invalid(format!("the robot is over the limit of {} links", limits::LINKS)));
    }
    let names: Vec<&str> = links.iter().map(|l| l.required("name")).collect::<Result<_, _>>()?;
    let mut joints: Vec<Joint> =
        elements.iter().map(|&element| joint(element, warnings)).collect::<Result<_, _>>()?;
    // Real robots mimic joints that they lack; MoveIt then lets the follower move by itself.
    let known: HashSet<&str> = elements.iter().filter_map(|e| e.attribute("name")).collect();
    for (joint, element) in joints.iter_mut().zip(&elements) {
        if let Some(mimic) = joint.mimic.take_if(|mimic| !known.contains(&*mimic.joint)) {
            warnings.push(element.place().warning(format!(
                "joint `{}` mimics `{}`, which doesn't exist, so it moves by itself",
                joint.name, mimic.joint
            )));
        }
    }
    Tree::new(names, joints).map_err(|error| match error {
        TreeError::Link { index, .. } => links[index].invalid(error),
        TreeError::Joint { index, .. } => elements[index].invalid(error),
        _ => root.invalid(error),
    })
}

fn joint(element: Element<'_>, warnings: &mut Vec<String>) -> Result<Joint, Error> {
    let children = ["origin", "parent", "child", "axis", "limit", "mimic", "safety_controller"];
    element.check_children(&children)?;
    let name = element.required("name")?;
    let limits = || {
        let missing = || element.invalid(format!("joint `{name}` needs a <limit>"));
        let limit = single(element, "limit")?.ok_or_else(missing)?;
        limit.check_attributes(&["lower", "upper"])?;
        Ok::<_, Error>((limit.number_or("lower", 0.0)?, limit.number_or("upper", 0.0)?))
    };
    let kind = match element.required("type")? {
        "fixed" => JointKind::Fixed,
        "revolute" => limits().map(|(lower, upper)| JointKind::Revolute { lower, upper })?,
        "continuous" => JointKind::Continuous,
        "prismatic" => limits().map(|(lower, upper)| JointKind::Prismatic { lower, upper })?,
        "planar" => JointKind::Planar,
        "floating" => JointKind::Floating,
        other => {
            let known = ["fixed", "revolute", "continuous", "prismatic", "planar", "floating"];
            let known = words::list(known);
            return Err(element.invalid(format!("joint type `{other}` is not one of {known}")));
        }
    };
    let link = |end| element.required_child(end)?.required("link");
    // URDF's default axis is x, but MoveIt moves every planar joint in x and y.
    let usual_axis = if kind == JointKind::Planar { Vec3::Z } else { Vec3::X };
    let mut joint = Joint::new(name, kind, link("parent")?, link("child")?)
        .with_origin(origin(element)?)
        .with_axis(usual_axis);
    if matches!(kind, JointKind::Fixed | JointKind::Floating) {
        return Ok(joint);
    }
    // Exporters write 0 or -1 for a speed that they don't know.
    let limit = single(element, "limit").ok().flatten();
    let speed = limit.and_then(|limit| limit.number_or("velocity", 0.0).ok());
    joint.rates.velocity = speed.filter(|&speed| speed > 0.0);
    if let Some(axis) = single(element, "axis")? {
        axis.check_attributes(&["xyz"])?;
        joint.axis = axis.numbers("xyz")?.map_or(usual_axis, Vec3::from_array);
        if kind == JointKind::Planar && joint.axis.normalize_or(Vec3::Z).z < 1.0 - 1e-12 {
            warnings.push(axis.place().warning(format!(
                "planar joint `{name}` moves about this axis, as URDF has it; MoveIt would ignore \
                 the axis, and take z"
            )));
        }
    }
    if let Some((hard, controller)) = kind.limits().zip(single(element, "safety_controller")?) {
        joint.soft_limits = soft_limits(controller, name, hard, warnings)?;
    }
    if let Some(mimic) = single(element, "mimic")? {
        mimic.check_attributes(&["joint", "multiplier", "offset"])?;
        let (factor, offset) =
            (mimic.number_or("multiplier", 1.0)?, mimic.number_or("offset", 0.0)?);
        joint = joint.mimicking(mimic.required("joint")?, factor, offset);
    }
    Ok(joint)
}

/// What a `<safety_controller>` leaves of the `hard` limits, if that is less than all.
fn soft_limits(
    controller: Element<'_>,
    joint: &str,
    hard: (f64, f64),
    warnings: &mut Vec<String>,
) -> Result<Option<(f64, f64)>, Error> {
    controller.check_attributes(&["soft_lower_limit", "soft_upper_limit"])?;
    // ROS reads a missing limit as 0, which would lock a joint whose controller only sets gains.
    let lower = controller.number_or("soft_lower_limit", hard.0)?.max(hard.0);
    let upper = controller.number_or("soft_upper_limit", hard.1)?.min(hard.1);
    if (lower, upper) == hard {
        return Ok(None);
    }
    if lower >= upper {
        let effect = if lower == upper {
            format!("lock it at {lower}")
        } else {
            "leave it no value, and are ignored".to_owned()
        };
        let text = format!("the soft limits of joint `{joint}` {effect}");
        warnings.push(controller.place().warning(text));
    }
    Ok((lower <= upper).then_some((lower, upper)))
}

/// The child `<tag>`, which may be repeated only word for word.
fn single<'a>(parent: Element<'a>, tag: &'a str) -> Result<Option<Element<'a>>, Error> {
    let Some(first) = parent.child(tag) else { return Ok(None) };
    let read = [
        "xyz",
        "rpy",
        "quat_xyzw",
        "lower",
        "upper",
        "joint",
        "multiplier",
        "offset",
        "soft_lower_limit",
        "soft_upper_limit",
    ];
    let differs =
        |other: &Element<'_>| read.iter().any(|a| other.attribute(a) != first.attribute(a));
    match parent.all(tag).find(differs) {
        Some(other) => Err(other.invalid(format!("a second <{tag}> contradicts the first"))),
        None => Ok(Some(first)),
    }
}

fn origin(parent: Element<'_>) -> Result<Pose, Error> {
    let Some(origin) = single(parent, "origin")? else { return Ok(Pose::IDENTITY) };
    origin.check_attributes(&["xyz", "rpy", "quat_xyzw"])?;
    let rotation = match (origin.numbers("rpy")?, origin.numbers("quat_xyzw")?) {
        (None, None) => Quat::IDENTITY,
        (Some(rpy), None) => from_rpy(rpy),
        (None, Some(xyzw)) => {
            words::unit_quaternion(xyzw).map_err(|cause| origin.invalid(cause))?
        }
        (Some(_), Some(_)) => return Err(origin.invalid("give `rpy` or `quat_xyzw`, not both")),
    };
    Ok(Pose::from_parts(origin.numbers("xyz")?.map_or(Vec3::ZERO, Vec3::from_array), rotation))
}

fn shape(element: Element<'_>, meshes: &mut Meshes<'_>) -> Result<Shape, Error> {
    let size = |name| element.required_numbers(name).map(|[value]| value);
    Ok(match element.tag() {
        "sphere" => Shape::Sphere { radius: size("radius")? },
        "box" => Shape::Box { size: Vec3::from_array(element.required_numbers("size")?) },
        "cylinder" => Shape::Cylinder { radius: size("radius")?, length: size("length")? },
        "capsule" => Shape::Capsule { radius: size("radius")?, length: size("length")? },
        "cone" => Shape::Cone { radius: size("radius")?, length: size("length")? },
        "mesh" => {
            element.check_attributes(&["filename", "scale"])?;
            let scale = match element.numbers("scale") {
                Ok(Some([factor])) => Vec3::splat(factor),
                _ => element.numbers("scale")?.map_or(Vec3::ONE, Vec3::from_array),
            };
            Shape::Mesh(meshes.load(element.required("filename")?, scale, || element.place())?)
        }
        other => return Err(element.place().unsupported(format!("the geometry <{other}>"))),
    })
}
