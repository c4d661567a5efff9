use pathlore_collision::{Mesh, Shape};
use pathlore_formats::{Error, RobotDescription, RobotOptions, load_robot};

use crate::support::*;

const NAME: &str = "package://kit/meshes/a.obj";

fn load(folder: &Folder, name: &str, options: &RobotOptions) -> Result<RobotDescription, Error> {
    let collision = |scale| {
        format!(
            "<collision><geometry><mesh filename='{name}' scale='{scale}'/></geometry></collision>"
        )
    };
    let parts = ["1 1 1", "1.0 1 1", "-2 1 1"].map(collision).concat();
    let urdf = format!("<robot><link name='a'>{parts}</link></robot>");
    load_robot(folder.write("src/bot/urdf/bot.urdf", urdf), options)
}

fn meshes(robot: &RobotDescription) -> Vec<&Mesh> {
    let shapes = robot.robot().parts(0).iter().map(|part| part.shape());
    shapes
        .filter_map(|shape| if let Shape::Mesh(mesh) = shape { Some(mesh) } else { None })
        .collect()
}

#[test]
fn each_place_goes_before_the_next() {
    let folder = Folder::new();
    let mut options = RobotOptions::default();
    options.ros_package_path.push(folder.path("ros"));
    options.ament_prefix_path.push(folder.path("ament"));
    folder.write("ros/deep/kit-main/package.xml", "<package><name>kit</name></package>");
    let places = [
        "src/bot/urdf/a.obj",
        "src/bot/meshes/a.obj",
        "src/kit/meshes/a.obj",
        "ament/share/kit/meshes/a.obj",
        "ros/deep/kit-main/meshes/a.obj",
        "given/meshes/a.obj",
    ];
    for (index, place) in places.into_iter().enumerate() {
        if place.starts_with("given") {
            options.packages.push(("kit".into(), folder.path("given")));
            assert_fails(load(&folder, NAME, &options), place);
        }
        folder.write(place, edit(OBJ, "v 1", &format!("v {}", index + 1)));
        let robot = load(&folder, NAME, &options).unwrap();
        assert_eq!(meshes(&robot)[0].vertices()[1].x, index as f64 + 1.0, "{place}");
        assert_eq!(robot.warnings().len(), usize::from(index == 0), "only a guess warns");
    }
}

#[test]
fn plain_names_and_file_urls_are_found() {
    let folder = Folder::new();
    let path = folder.write("src/bot/pièces 2/a.OBJ", OBJ);
    let url = format!("file://{}", path.display());
    for name in [
        &url,
        &url.replace(' ', "%20"),
        "../pièces 2/a.OBJ",
        "pièces 2\\a.obj",
        "$(find bot)/pièces 2/a.OBJ",
    ] {
        let robot = load(&folder, name, &RobotOptions::default()).unwrap();
        let meshes = meshes(&robot);
        assert!(std::ptr::eq(meshes[0].vertices(), meshes[1].vertices()), "loaded once");
        assert_eq!(meshes[2].vertices().iter().map(|v| v.x).sum::<f64>(), -2.0);
    }
}

#[test]
fn a_missing_or_broken_mesh_is_traced() {
    let folder = Folder::new();
    let Err(Error::MissingMesh { sought, .. }) = load(&folder, NAME, &RobotOptions::default())
    else {
        panic!("the mesh is missing");
    };
    assert!(sought.contains(&folder.path("src/kit/meshes/a.obj")));
    folder.write("src/kit/meshes/a.obj", "v 1");
    for expected in ["a.obj:1:1", "bot.urdf:1:44"] {
        assert_fails(load(&folder, NAME, &RobotOptions::default()), expected);
    }
}

#[test]
fn a_path_of_another_machine_is_sought_in_packages_and_nearby() {
    let folder = Folder::new();
    let mut options = RobotOptions::default();
    let name = "file:///home/ada/ws/install/kit/share/kit/meshes/a.obj";
    assert_fails(load(&folder, name, &options), "can't find the mesh");
    folder.write("src/bot/package.xml", "<package><name>bot</name></package>");
    folder.write("src/kit-2.1/package.xml", "<package><name>kit</name></package>");
    let places = [
        "src/bot/urdf/a.obj",
        "src/bot/meshes/a.obj",
        "src/kit-2.1/meshes/a.obj",
        "given/meshes/a.obj",
    ];
    for place in places {
        if place.starts_with("given") {
            options.packages.push(("kit".into(), folder.path("given")));
        }
        folder.write(place, OBJ);
        for name in [name, r"C:\ws\kit\meshes\a.obj"] {
            assert_warns(load(&folder, name, &options).unwrap().warnings(), place);
        }
    }
}

#[test]
fn a_neighbouring_package_is_found_whatever_its_folder_is_called() {
    let folder = Folder::new();
    folder.write("src/bot/package.xml", "<package><name>bot</name></package>");
    folder.write("src/tools-main/parts/package.xml", "<package><name>kit</name></package>");
    folder.write("src/tools-main/parts/meshes/a.obj", OBJ);
    assert_eq!(load(&folder, NAME, &RobotOptions::default()).unwrap().warnings(), [""; 0]);
}
