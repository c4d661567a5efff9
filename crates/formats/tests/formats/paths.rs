use pathlore_formats::{Error, PathFile, load_path};

use crate::support::*;

fn path(text: &str) -> Result<PathFile, Error> {
    load_path(Folder::new().write("p.txt", text))
}

#[test]
fn every_form_gives_the_same_rows() {
    for (text, named) in [
        (
            r#"{"status":"solved","joint_names":["a","b"],"path":[[0.5,-1],[1e-3,2]],"micros":{"plan":1}}"#,
            true,
        ),
        ("[\n\t[0.5, -1],\n\t[0.001, 2]\n]", false),
        ("a,b\n.5,-1\n1e-3, +2\n,\n", true),
        ("sep=;\n\"a\";\"b\"\n0,5;-1\n0,001;2", true),
        ("a\tb\n0,5\t-1\n0,001\t2", true),
        ("# a,b\n0.5,-1\n#9,9\n0.001,2", true),
        ("Run 12, second try\n\na,b\n0.5,-1\n0.001,2", true),
        ("Trial 3;;\n2026-01-05;\n;;\na;b\n0,5;-1\n0,001;2", true),
        ("Robot,arm,left\nRun,7\n\nwhen,a,note,b\n10:00:01,0.5,,-1\n10:00:02,0.001,go,2", true),
        ("Trial number 7\na b\n0.5 -1\n0.001 2", true),
        ("a,spare,b,notes\n0.5,,-1,\n0.001,,2,", true),
        ("a,b\n0.5,−1\n1e−3,2", true),
        ("a,b\nrad,[m]\n0.5,-1\n0.001,2", true),
        ("# two rows\n 0.5   -1 \n\n0.001\t2\n", false),
    ] {
        let path = path(text).unwrap();
        assert_eq!(path.rows, [[0.5, -1.0], [0.001, 2.0]], "{text}");
        assert_eq!(path.joint_names, named.then(|| vec!["a".into(), "b".into()]), "{text}");
    }
}

#[test]
fn no_row_is_lost_or_misread() {
    for (text, expected) in [
        ("1 2\n3", "p.txt:2:1: the row has 1 numbers, but the path has 2 columns"),
        ("a,b,c\n1,2", "has 3 columns"),
        ("1,,2", "p.txt:1:3: a number is missing"),
        ("nan nan\n1 2", "`nan` is not a finite"),
        ("1°,2°\n1,2", "`1°` is not a finite"),
        ("1,2\n#DIV/0!,2\n3,4", "p.txt:2:1: `#DIV/0!` is not"),
        ("0,5 1,5", "`5 1` is not"),
        ("1,2\na,b\n3,4", "p.txt:2:1: `a` is not"),
        ("1,x\n3,4", "p.txt:1:3: `x` is not"),
        ("a,b\ndeg,deg\n3,4", "p.txt:2:1: `deg` is not"),
        ("a,b\nrad,mm\n3,4", "p.txt:2:1: `rad` is not"),
        ("a,b\n-,-\n3,4", "p.txt:2:1: `-` is not"),
        ("a,b\n1,2\na,b\n3,4", "p.txt:3:1: `a` is not"),
        ("a,b\n1,x\n\na,b\n3,4", "is not a finite"),
        ("1,2,go\na,b,c\n3,4,5", "p.txt:1:5: `go` is not"),
        ("a,b", "no waypoints"),
        ("[[1, null]]", "found nothing"),
        (r#"{"status": "timeout"}"#, "its status is `timeout`"),
        ("{\"path\": [[1]]}\n{\"path\": [[2]]}", "p.txt:2:1: a second result"),
    ] {
        assert_fails(path(text), expected);
    }
}
