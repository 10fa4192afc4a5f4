//! What a person at a terminal sees.

#![expect(unsafe_code, reason = "the standard library has no terminals")]

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::process::{Child, Stdio};
use std::ptr::{null, null_mut};

use crate::scratch::{BOX, Scratch};

/// Starts a call with both its outputs on a terminal, and gives what appears there.
fn on_terminal(scratch: &Scratch, call: &str) -> (Child, File) {
    let (mut screen, mut device) = (0, 0);
    // SAFETY: the name, the settings and the size may be null, and nothing else owns the two descriptors.
    let [screen, device] = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut device, null_mut(), null(), null()), 0);
        [screen, device].map(|descriptor| File::from_raw_fd(descriptor).try_clone().unwrap())
    };
    let mut command = scratch.command(call);
    command.env("TERM", "xterm").stdin(Stdio::piped()).stdout(device.try_clone().unwrap()).stderr(device);
    (command.spawn().unwrap(), screen)
}

/// Reads the screen until it has these words. It fails if the program ends first.
fn until(screen: &mut File, words: &str) -> String {
    let mut seen = Vec::new();
    while !seen.ends_with(words.as_bytes()) {
        let mut byte = [0];
        screen.read_exact(&mut byte).unwrap_or_else(|_| panic!("no {words} in {}", String::from_utf8_lossy(&seen)));
        seen.extend(byte);
    }
    String::from_utf8_lossy(&seen).into()
}

#[test]
fn one_slow_shape_shows_progress_which_is_cleared_for_the_answer() {
    let scratch = Scratch::new();
    let (mut child, mut screen) = on_terminal(&scratch, "distance -");
    // Its input is held back until then. A program that shows nothing gets it after a minute, and so fails the test.
    let (mut input, (is_seen, wait)) = (child.stdin.take().unwrap(), std::sync::mpsc::channel::<()>());
    std::thread::spawn(move || {
        _ = wait.recv_timeout(std::time::Duration::from_secs(60));
        input.write_all(BOX.as_bytes()).unwrap();
    });
    until(&mut screen, "reading, ");
    drop(is_seen);
    assert!(until(&mut screen, "3.0\r\n").ends_with("\x1b[2K3.0\r\n"));
    assert!(child.wait().unwrap().success());
}
