use std::fs;
use std::io;

use pathlore_cspace::SimdLevel;
use pathlore_roadmap::{Fingerprint, Header, Roadmap, write_atomically};
use tempfile::tempdir;

use crate::plane;

const SAMPLE: &[u8] = include_bytes!("../samples/v1.roadmap");

/// What the sample holds.
fn sample() -> (Roadmap, Header) {
    let (mut roadmap, mut header) = (Roadmap::new(&plane()), Header::default());
    for q in [[0.0, 0.0, 1.0], [3.0, 4.0, 1.0], [9.0, 9.0, -2.0]] {
        roadmap.add_node(&q);
    }
    roadmap.add_edge(1, 0, 5.0);
    let mut print = Fingerprint::default();
    print.text("wall");
    print.numbers(&[0.5, -0.0]);
    header.fingerprints.insert("scene".into(), print.value());
    header.settings.insert("local".into(), "straight".into());
    (roadmap, header)
}

fn load(bytes: &[u8]) -> Result<(Roadmap, Header), String> {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.roadmap"), bytes).unwrap();
    Roadmap::load(folder.path().join("a.roadmap"), SimdLevel::best()).map_err(|e| e.to_string())
}

#[test]
fn the_sample_is_read_and_written_as_it_was() {
    let ((roadmap, header), (expected, expected_header)) = (load(SAMPLE).unwrap(), sample());
    assert_eq!((&header, roadmap.space()), (&expected_header, expected.space()));
    assert!(roadmap.edges().eq(expected.edges()) && roadmap.component_count() == 2);
    assert!((0..3).all(|node| roadmap.configuration(node) == expected.configuration(node)));
    let folder = tempdir().unwrap();
    expected.save(folder.path().join("a"), &header).unwrap();
    assert_eq!(fs::read(folder.path().join("a")).unwrap(), SAMPLE);
}

#[test]
fn any_cut_or_flipped_byte_is_refused_with_the_reason() {
    for place in 0..SAMPLE.len() {
        let mut flipped = SAMPLE.to_vec();
        flipped[place] ^= 0x40;
        let reason = match place {
            ..16 => "not a Pathlore roadmap",
            16..20 => "format version",
            _ => "damaged",
        };
        assert!(load(&flipped).unwrap_err().contains(reason), "at {place}");
        assert!(load(&SAMPLE[..place]).unwrap_err().contains("a.roadmap: "));

        // With a right checksum it may load, but what loads is sound.
        let body = flipped.len() - 4;
        let checksum = crc32fast::hash(&flipped[..body]);
        flipped[body..].copy_from_slice(&checksum.to_le_bytes());
        if let Ok((roadmap, _)) = load(&flipped) {
            assert!(roadmap.diameter().is_finite());
        }
    }
}

#[test]
fn the_old_file_is_whole_during_a_save_and_after_a_failed_one() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("a");
    fs::write(&file, SAMPLE).unwrap();
    let failed = write_atomically(&file, |out| {
        out.write_all(&[1; 100_000])?;
        assert_eq!(fs::read(&file)?, SAMPLE);
        Err(io::Error::other("the disk is full"))
    });
    assert!(failed.unwrap_err().to_string().ends_with("a: the disk is full"));
    assert_eq!(fs::read(&file).unwrap(), SAMPLE);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn graphml_lists_nodes_and_edges_and_escapes_names() {
    let mut out = Vec::new();
    sample().0.write_graphml(&mut out, &["a<b".into()], None).unwrap();
    let text = String::from_utf8(out).unwrap();
    assert!(text.contains(r#"attr.name="a&lt;b""#) && text.matches("<node ").count() == 3);
    assert!(text.contains(r#"<edge source="n1" target="n0"><data key="length">5</data></edge>"#));
}
