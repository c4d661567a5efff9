//! Feeds damaged files to every reader, and plans briefly with what still loads.
//!
//! None may panic or hang. `cargo xtask fuzz` runs this for longer, through `FUZZ_CASES` and
//! `FUZZ_SEED`. The file that failed stays in `target/tmp/fuzz`.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pathlore::cspace::Random;
use pathlore::formats::{self, RobotOptions};
use pathlore::kinematics::Vec3;
use pathlore::{Options, Problem, SavedRoadmap, Solver};

/// A case takes about a millisecond.
const HANG: Duration = Duration::from_secs(120);
const NUMBERS: &str = "0 -1 1 2 3 -0 0.5 .5 1e-9 1e-320 1e6 1e11 -1e11 1e308 -1e308 1e999 nan inf \
                       65536 4294967295 4294967296 18446744073709551616";
const SCRAPS: &str = "|é|\u{FEFF}|\0|\n|\r| |\t|\"|'|[|]|{|}|:|- |&a |*a|<<: *a|<|>|/>|</|#|\\|,|;|=|/|<!--|&#0;|${|[[|---\n";
const OBJ: &str =
    "v 0 0 0\nv 2 1 0\nv 0 2 0\nv 1 1 0\nvn 0 0 1\nf 1//1 2//1 3//1 4//1\nf -1 -2 -3\n";
const STL: &str = "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n\
                   vertex 0 2 0\nendloop\nendfacet\nendsolid a\n";
const PLY: &str = "ply\nformat binary_little_endian 1.0\nelement vertex 3\nproperty float x\n\
                   property float y\nproperty float z\nelement face 1\n\
                   property list uchar uchar vertex_indices\nend_header\n";
const GLB_JSON: &str = r#"{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
    "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"byteLength": 36}]}"#;

/// Reads the file, and says whether it was accepted.
type Reader = fn(&Path) -> bool;

fn sample(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)).unwrap()
}

/// Each file's name, its sound content, and its reader.
fn targets(folder: &Path) -> Vec<(&'static str, Vec<u8>, Reader)> {
    let mesh: Reader = |file| formats::load_mesh(file, Vec3::ONE).is_ok();
    let path: Reader = |file| formats::load_path(file).is_ok();
    let whole: Reader =
        |file| pathlore::load_problem(file, &RobotOptions::default()).is_ok_and(plan);
    let samples: [(_, Reader); 15] = [
        ("arm.urdf", |file| moveit(file, false, "scene.yaml", "request.yaml")),
        ("arm.srdf", |file| moveit(file, true, "scene.yaml", "request.yaml")),
        ("scene.yaml", |file| formats::load_moveit_objects(file).is_ok()),
        ("scene_ros1.yaml", |file| moveit(file, true, "scene_ros1.yaml", "request.yaml")),
        ("request.yaml", |file| moveit(file, true, "scene.yaml", "request.yaml")),
        ("request_pose.yaml", |file| moveit(file, true, "scene.yaml", "request_pose.yaml")),
        ("problem-v1.toml", whole),
        ("pose-v1.toml", whole),
        ("rigid.cfg", whole),
        ("cell.scene", |file| moveit(file, true, "cell.scene", "request.yaml")),
        ("square.ply", mesh),
        ("nested.gltf", mesh),
        ("nested.dae", mesh),
        ("nested.dae", |file| formats::load_ompl_problem(file.with_file_name("rigid.cfg")).is_ok()),
        ("arm.urdf", |file| formats::load_robot(file, &RobotOptions::default()).is_ok()),
    ];
    let load = |(name, reader)| (name, sample(&format!("formats/tests/samples/{name}")), reader);
    let mut targets = Vec::from(samples.map(load));
    let corners = [0.0_f32, 0., 1., 0., 0., 0., 1., 0., 0., 0., 2., 0.].map(f32::to_le_bytes);
    targets.extend([
        ("a.obj", OBJ.into(), mesh),
        ("a.stl", STL.into(), mesh),
        ("b.stl", [&[0; 80][..], &[1, 0, 0, 0], corners.as_flattened(), &[0, 0]].concat(), mesh),
        ("p.csv", "\"a,1\",b\n1,2\n# c\n3,4e-1\n".into(), path),
        ("a.glb", glb(&corners[3..]), mesh),
        ("b.ply", [PLY.as_bytes(), corners[3..].as_flattened(), &[3, 0, 1, 2]].concat(), mesh),
        (
            "q.csv",
            "Run 7\n\nt,Shoulder,elbow,left_slide,note\n0,1,2,0,go\n1,2,3,0,\n".into(),
            columns,
        ),
        ("p.json", r#"{"joint_names": ["a"], "path": [[1], [2]]}"#.into(), path),
        ("a.roadmap", roadmap(folder), plan_on_roadmap),
        ("a.pbh", sample("learn-pbh/tests/samples/model-v1.pbh"), |file| {
            pathlore::load_pbh(file).is_ok_and(|model| !model.to_string().is_empty())
        }),
        ("a.checks", sample("learn-ibl/tests/samples/store-v1.checks"), |file| {
            mend_checksum(file);
            pathlore::learn_ibl::Store::load(file).is_ok()
        }),
    ]);
    #[cfg(feature = "bench")]
    targets.push(("results.jsonl", sample("bench/tests/samples/results-v1.jsonl"), |file| {
        pathlore_bench::load_records(file).is_ok()
    }));
    targets
}

fn solver() -> Solver {
    let mut options = Options::default();
    for (name, value) in [("max-iterations", "3"), ("time-limit", "0.002"), ("no-simplify", "true")]
    {
        options.set(name, value).unwrap();
    }
    Solver::new(options)
}

fn plan(problem: Problem) -> bool {
    solver().solve("", &problem).is_ok()
}

fn moveit(file: &Path, with_srdf: bool, scene: &str, request: &str) -> bool {
    let (mut options, beside) = (RobotOptions::default(), |name: &str| file.with_file_name(name));
    options.srdf = with_srdf.then(|| beside("arm.srdf"));
    formats::load_robot(beside("arm.urdf"), &options)
        .and_then(|robot| formats::load_moveit_problem(&robot, beside(scene), beside(request)))
        .is_ok_and(plan)
}

fn glb(corners: &[[u8; 4]]) -> Vec<u8> {
    let mut json = GLB_JSON.as_bytes().to_vec();
    json.resize(json.len().next_multiple_of(4), b' ');
    let (buffer, word) = (corners.as_flattened(), |number: usize| (number as u32).to_le_bytes());
    let whole = word(28 + json.len() + buffer.len());
    let head = [*b"glTF", word(2), whole, word(json.len()), *b"JSON"];
    [head.as_flattened(), &json, &word(buffer.len()), b"BIN\0", buffer].concat()
}

fn columns(file: &Path) -> bool {
    let robot = formats::load_robot(file.with_file_name("arm.urdf"), &RobotOptions::default());
    let problem = robot.unwrap().problem();
    formats::load_path(file).and_then(|path| path.waypoints(file, &problem)).is_ok()
}

fn roadmap(folder: &Path) -> Vec<u8> {
    let (problem, mut solver) =
        (pathlore::scenes::build("localrand/free").unwrap(), Solver::default());
    let (mut roadmap, file) = (solver.new_roadmap(&problem).unwrap(), folder.join("a.roadmap"));
    solver.grow_roadmap(&problem, &mut roadmap, 4).unwrap();
    roadmap.save(&file).unwrap();
    fs::read(file).unwrap()
}

/// Lets the damage reach the decoder.
fn mend_checksum(file: &Path) {
    let mut bytes = fs::read(file).unwrap();
    if let Some((content, checksum)) = bytes.split_last_chunk_mut() {
        *checksum = crc32fast::hash(content).to_le_bytes();
    }
    fs::write(file, bytes).unwrap();
}

fn plan_on_roadmap(file: &Path) -> bool {
    mend_checksum(file);
    let problem = pathlore::scenes::build("localrand/free").unwrap();
    SavedRoadmap::load(file).is_ok_and(|mut saved| {
        let (mut solver, nodes) = (solver(), saved.roadmap().node_count() + 2);
        solver.grow_roadmap(&problem, &mut saved, nodes).is_ok()
            && solver.solve_on("", &problem, &mut saved).is_ok()
    })
}

fn pick<'a>(list: &'a str, separator: char, random: &mut Random) -> &'a [u8] {
    let items: Vec<&str> = list.split(separator).collect();
    items[random.below(items.len())].as_bytes()
}

/// The first run of bytes from `from` on that are all `wanted`.
fn run_of(bytes: &[u8], from: usize, wanted: fn(&u8) -> bool) -> std::ops::Range<usize> {
    let start = from + bytes[from..].iter().take_while(|byte| !wanted(byte)).count();
    start..start + bytes[start..].iter().take_while(|byte| wanted(byte)).count()
}

fn damage(bytes: &mut Vec<u8>, random: &mut Random) {
    let [at, other] = [(); 2].map(|()| random.below(bytes.len() + 1));
    let up_to = |length: usize| at..(at + length).min(bytes.len());
    let word = |from| run_of(bytes, from, |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let line = |from| {
        let end = run_of(bytes, from, |byte| *byte == b'\n').start;
        end..run_of(bytes, end, |byte| *byte != b'\n').end
    };
    let (range, new) = match random.below(13) {
        0..4 => {
            let number = run_of(bytes, at, |byte| byte.is_ascii_digit() || *byte == b'.');
            (number, pick(NUMBERS, ' ', random).to_vec())
        }
        4 => (up_to(random.below(4)), pick(SCRAPS, '|', random).to_vec()),
        5 | 6 => (word(at), bytes[word(other)].to_vec()),
        7 => (line(at), Vec::new()),
        8 => (line(at).start..line(at).start, bytes[line(other)].to_vec()),
        9 => (up_to(1), vec![random.below(256) as u8]),
        10 => (
            up_to(4),
            [[0; 4], [255; 4], [1, 0, 0, 0], [0, 0, 0xF0, 0x7F]][random.below(4)].to_vec(),
        ),
        11 => (up_to(0), bytes[up_to(1 + random.below(30))].repeat(1 << random.below(11))),
        _ => (at..bytes.len(), Vec::new()),
    };
    bytes.splice(range, new);
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn no_reader_panics_or_hangs() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz");
    fs::create_dir_all(&folder).unwrap();
    let (cases, seed) = (setting("FUZZ_CASES", 100), setting("FUZZ_SEED", 1));
    let (sender, receiver) = mpsc::channel::<PathBuf>();
    let worker = std::thread::spawn(move || {
        let targets = targets(&folder);
        targets.iter().for_each(|(name, sound, _)| fs::write(folder.join(name), sound).unwrap());
        for (name, sound, reader) in &targets {
            let (file, mut random, mut accepted) = (folder.join(name), Random::from_seed(seed), 0);
            assert!(reader(&file), "the sound {name} is refused");
            for _ in 0..cases {
                let mut bytes = sound.clone();
                (0..=random.below(3)).for_each(|_| damage(&mut bytes, &mut random));
                // Some file systems flush a file that is truncated and written again.
                fs::remove_file(&file).and_then(|()| fs::write(&file, bytes)).unwrap();
                sender.send(file.clone()).unwrap();
                accepted += u64::from(reader(&file));
            }
            fs::write(&file, sound).unwrap();
            println!("{name}: {accepted} of {cases} damaged files were accepted");
        }
    });
    let mut latest = PathBuf::new();
    loop {
        match receiver.recv_timeout(HANG) {
            Ok(file) => latest = file,
            Err(RecvTimeoutError::Timeout) => panic!("{} hangs its reader", latest.display()),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(worker.join().is_ok(), "a reader panicked; the last file was {}", latest.display());
}
