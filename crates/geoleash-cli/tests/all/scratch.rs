//! A scratch folder to run the binary in, and what came of a run.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_geoleash");
/// Two curves at a distance of 3.
pub const BOX: &str = r#"{"a": [[0, 0], [10, 0]], "b": [[0, 2], [10, 3]]}"#;

pub struct Scratch(TempDir);

/// A file under `fixtures/`.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self::new();
        files.iter().for_each(|(name, content)| scratch.write(name, content));
        scratch
    }

    /// A scratch folder with copies of the files in a folder under `fixtures/`.
    pub fn of(folder: &str) -> Self {
        let scratch = Self::new();
        for entry in fs::read_dir(fixture(folder)).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), scratch.0.path().join(entry.file_name())).unwrap();
        }
        scratch
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The binary with these arguments, split at blanks.
    pub fn command(&self, args: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(args.split_whitespace());
        command
    }

    pub fn program(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.current_dir(&self.0);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &str) -> Run {
        Run::new(args, self.command(args).output().unwrap())
    }

    pub fn run_with_input(&self, args: &str, input: &[u8]) -> Run {
        let mut child = self.command(args).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        Run::new(args, child.wait_with_output().unwrap())
    }
}

#[derive(Debug)]
pub struct Run {
    pub args: String,
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn new(args: &str, output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { args: args.into(), status: output.status.code(), out, err }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "geoleash {}\n{}", self.args, self.err);
        self
    }

    #[track_caller]
    pub fn number(self) -> f64 {
        self.ok().out.trim().parse().unwrap()
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok().out).unwrap()
    }

    /// The JSON object on each line.
    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Checks that standard error has each of these pieces.
    #[track_caller]
    pub fn says(self, pieces: &[&str]) -> Self {
        for piece in pieces {
            assert!(self.err.contains(piece), "geoleash {}\nlacks {piece:?} in:\n{}", self.args, self.err);
        }
        self
    }

    /// Checks for exit status 1, no result, and each of these pieces in the message.
    #[track_caller]
    pub fn refused(self, pieces: &[&str]) {
        self.failed(1, pieces);
    }

    /// The same for exit status 2.
    #[track_caller]
    pub fn wrong_call(self, pieces: &[&str]) {
        self.failed(2, pieces);
    }

    #[track_caller]
    fn failed(self, status: i32, pieces: &[&str]) {
        assert_eq!((self.status, self.out.as_str()), (Some(status), ""), "geoleash {}\n{}", self.args, self.err);
        self.says(&["error: "]).says(pieces);
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected} to {relative:e}");
}

pub fn real(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

pub fn features(run: Run) -> Vec<Value> {
    run.json()["features"].as_array().unwrap().clone()
}

pub fn column(features: &[Value], name: &str) -> Vec<f64> {
    features.iter().map(|feature| (real(&feature["properties"][name]) * 1e6).round() / 1e6).collect()
}

pub fn line(feature: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap()
}
