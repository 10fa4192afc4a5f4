//! What the figures were measured on.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::process::Command;

/// The processor, the system and the compiler, in a sentence.
pub fn describe() -> String {
    let processor = proc_field("/proc/cpuinfo", "model name").unwrap_or_else(|| "An unnamed processor".into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let rustc = Command::new("rustc").arg("-V").output().map(|output| output.stdout).unwrap_or_default();
    let rustc = String::from_utf8_lossy(&rustc).split(' ').take(2).collect::<Vec<_>>().join(" ");
    format!("{processor}, {cores} cores, {OS} on {ARCH}, {rustc}")
}

/// The most memory that this process has had resident. Only Linux tells.
pub fn peak_bytes() -> Option<u64> {
    Some(proc_field("/proc/self/status", "VmHWM")?.trim_end_matches(" kB").parse::<u64>().ok()? * 1024)
}

/// The value on the first line `key: value` of a file.
fn proc_field(path: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let (_, value) = text.lines().filter_map(|line| line.split_once(':')).find(|(name, _)| name.trim() == key)?;
    Some(value.trim().to_owned())
}

/// The version of a crate that this program was built with.
pub fn locked_version(name: &str) -> Option<String> {
    let lock = fs::read_to_string(crate::workspace().join("Cargo.lock")).ok()?;
    let entry = format!("name = \"{name}\"");
    let line = lock.lines().skip_while(|&line| line != entry).nth(1)?;
    Some(format!("{name} {}", line.split('"').nth(1)?))
}
