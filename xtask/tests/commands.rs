//! The checks pass on good folders, and fail on bad ones.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status, and all that was printed.
fn xtask(words: &[&str], dir: &Path) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_xtask")).args(words).arg(dir).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_committed_fixtures_are_current_and_the_methods_meet_them() {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures");
    for words in [&["fixtures", "--check", "--dir"][..], &["verify"], &["verify", "--approx"]] {
        let (status, text) = xtask(words, &dir);
        assert_eq!(status, Some(0), "{text}");
    }
}

#[test]
fn a_changed_fixture_is_noticed() {
    let dir = tempfile::tempdir().unwrap();
    assert_eq!(xtask(&["fixtures", "--dir"], dir.path()).0, Some(0));
    fs::copy(dir.path().join("pairs/hard_0.json"), dir.path().join("pairs/hard_1.json")).unwrap();
    let (status, text) = xtask(&["fixtures", "--check", "--dir"], dir.path());
    assert!(status == Some(1) && text.contains("hard_1 has other coordinates"), "{text}");
}

#[test]
fn verify_fails_on_a_wrong_or_missing_distance() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("strip.json"), r#"{"a": [[0, 0], [9, 0]], "b": [[0, 1], [9, 1]]}"#).unwrap();
    for (expected, code, words) in [
        (r#"{"strip": {"distance": 1.0000000009}}"#, 0, "all 1 pairs agree"),
        (r#"{"strip": {"distance": 1.0000000011}}"#, 1, "found 1, expected 1.0000000011"),
        (r#"{"strip": {"distance": 1}, "gone": {"distance": 1}}"#, 1, "no such file"),
        ("{}", 1, "not in expected.json"),
    ] {
        fs::write(dir.path().join("expected.json"), expected).unwrap();
        let (status, text) = xtask(&["verify"], dir.path());
        assert!(status == Some(code) && text.contains(words), "{text}");
    }
}

#[test]
fn verify_fails_on_an_approximation_outside_its_bounds() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("strip.json"), r#"{"a": [[0, 0], [9, 0]], "b": [[0, 1], [9, 1]]}"#).unwrap();
    for (distance, code) in [(1.0, 0), (0.999, 1), (1.001, 1)] {
        fs::write(dir.path().join("expected.json"), format!(r#"{{"strip": {{"distance": {distance}}}}}"#)).unwrap();
        let (status, text) = xtask(&["verify", "--approx"], dir.path());
        assert_eq!(status, Some(code), "{text}");
    }
}
