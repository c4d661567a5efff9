//! The drawing through an XML parser, and the page in headless Chromium.

use std::fs;
use std::process::Command;

use pathlore_collision::{Body, Obstacle, Part, Robot, Scene, Shape};
use pathlore_cspace::{Marks, Overlay};
use pathlore_kinematics::{Group, Joint, JointKind, Pose, Tree, Vec3};
use pathlore_view::Picture;
use serde_json::Value;

const MARKUP: &str = "</script></title><b>&amp; \"{{}}\" <!--é";

/// A cube that slides 4 m along x, past a post and over a floor. Every name is markup.
fn cart(axis: Vec3) -> Picture {
    let rail = JointKind::Prismatic { lower: 0.0, upper: 4.0 };
    let joint = Joint::new(MARKUP, rail, "world", MARKUP).with_axis(axis);
    let tree = Tree::new(["world", MARKUP], [joint]).unwrap();
    let group = Group::new(&tree, &[0], &[0.0], None).unwrap();
    let block = |size, x, y, z| Part::new(Shape::Box { size }, Pose::translation(x, y, z)).unwrap();
    let mut robot = Robot::new(tree);
    robot.add_part(1, block(Vec3::ONE, 0.0, 0.0, 0.0));
    let scene = Scene::new([
        Obstacle::new(MARKUP, [block(Vec3::ONE, 2.0, 1.5, 0.0)]),
        Obstacle::new("floor", [block(Vec3::new(5.0, 1.0, 0.1), 2.0, 0.0, -1.0)]),
    ]);
    let mut picture = Picture::new(MARKUP, robot.into(), group, scene, &[0.0]);
    picture.caption = MARKUP.into();
    picture.path.push(&[4.0]);
    picture.highlights.push(Body::Obstacle(MARKUP.into()));
    picture.overlays.push(Overlay::new(MARKUP, Marks::Points(vec![[2.0, 0.75, 0.0]])));
    picture
}

#[test]
fn the_drawing_puts_things_where_they_are() {
    let svg = cart(Vec3::X).svg().unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let extent = |name: &str| {
        let title =
            document.descendants().find(|n| n.has_tag_name("title") && n.text() == Some(name))?;
        let words = title.parent()?.attribute("d")?.split(['M', 'z', ' ']);
        let xs: Vec<f64> = words.filter_map(|word| word.parse().ok()).step_by(2).collect();
        Some([f64::min, f64::max].map(|pick| xs.iter().copied().reduce(pick).unwrap()))
    };
    // 5 m span 800 pixels, after a margin of 16.
    assert_eq!(extent("robot"), Some([16.0, 176.0]));
    assert_eq!(extent(MARKUP), Some([336.0, 496.0]));
    assert_eq!(extent("goal"), Some([656.0, 816.0]));
    assert_eq!(extent("floor"), None);
    assert!(cart(Vec3::ONE).svg().is_none());
}

#[test]
fn the_page_works_in_chromium() {
    if Command::new("chromium").arg("--version").output().is_err() {
        // Written past the test harness, which would hide it.
        let note = b"skipped: the page is not tested, as there is no chromium on PATH\n";
        return std::io::Write::write_all(&mut std::io::stderr(), note).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let (page, probe) = (folder.path().join("page.html"), include_str!("probe.js"));
    let html = cart(Vec3::X).html();
    assert!(!html.contains("http:") && !html.contains("https:"));
    let probe =
        format!("<script>state.seeThrough = state.showGoal = false;{probe}</script></body>");
    fs::write(&page, html.replace("</body>", &probe)).unwrap();

    let mut chromium = Command::new("chromium");
    let flags = "--headless --disable-gpu --enable-unsafe-swiftshader --disable-quic \
                 --no-first-run --disable-background-networking --disable-component-update \
                 --disable-sync --window-size=640,600 --dump-dom";
    chromium.args(flags.split(' '));
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium won't start as root with its sandbox on.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout.trim_ascii() == b"0") {
        chromium.arg("--no-sandbox");
    }
    let output = chromium.arg(&page).output().unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let report = dom.split("FINDINGS").nth(1).unwrap_or_default();
    let report = report.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    let seen: Value = serde_json::from_str(&report)
        .unwrap_or_else(|_| panic!("no report: {}", String::from_utf8_lossy(&output.stderr)));

    let number = |step: &str, what: &str| seen[step][what].as_f64().unwrap();
    assert!(number("start", "robot") > 1000.0 && number("start", "red") > 1000.0, "{seen}");
    assert!(number("start", "blue") > 0.0 && number("toggled", "blue") == 0.0, "{seen}");
    assert!(number("end", "robotX") > number("start", "robotX") + 100.0, "{seen}");
    assert!(number("zoomed", "robot") < 0.5 * number("end", "robot"), "{seen}");
    assert!(number("orbited", "robotX") < number("zoomed", "robotX") - 50.0, "{seen}");
    assert!((0.5..=1.0).contains(&seen["played"].as_f64().unwrap()), "{seen}");
    assert_eq!(seen["value"], "4.000");
    assert_eq!(seen["texts"], serde_json::json!([MARKUP, MARKUP, MARKUP, format!("{MARKUP} (1)")]));
    assert_eq!(seen["injected"], 0);
}
