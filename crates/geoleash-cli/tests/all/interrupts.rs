//! Signals at the worst moments. The kernel sends each from within the call that touches a file, so none is missed.

#![expect(unsafe_code, reason = "the standard library has no signals")]

use std::ffi::CString;
use std::fs;
use std::io::Write;
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus, Stdio};

use libc::{IN_ATTRIB, IN_CREATE, IN_DELETE, IN_MOVE_SELF, SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM};

use crate::scratch::Scratch;

const OLD: &[u8] = b"SRID=32632;POLYGON ((0 0,9 0,9 3,0 3,0 0))";
const NEW: &[u8] = b"SRID=32633;POLYGON ((0 0,90 0,90 5,0 5,0 0))\nSRID=32633;POLYGON ((0 0,70 0,70 5,0 5,0 0))";
/// Chooses the signal that a watch sends. The crate `libc` lacks it.
const F_SETSIG: i32 = 10;

/// Runs the command on the new input, with a signal at the first of these events on the file or folder `name`.
fn interrupted(scratch: &Scratch, mut command: Command, signal: i32, (name, events): (&str, u32)) -> ExitStatus {
    let path = CString::new(scratch.path(name).to_str().unwrap()).unwrap();
    // SAFETY: the path ends in a zero, and nothing else owns the new descriptor.
    let (watch, _owner) = unsafe {
        let watch = libc::inotify_init1(libc::IN_CLOEXEC);
        assert!(libc::inotify_add_watch(watch, path.as_ptr(), events) >= 0, "{name}");
        (watch, OwnedFd::from_raw_fd(watch))
    };
    let mut child = command.env("TMPDIR", scratch.path("")).stdin(Stdio::piped()).spawn().unwrap();
    for (setting, value) in [(libc::F_SETFL, libc::O_ASYNC), (libc::F_SETOWN, child.id() as i32), (F_SETSIG, signal)] {
        // SAFETY: each of these settings takes a number.
        assert_eq!(unsafe { libc::fcntl(watch, setting, value) }, 0);
    }
    // It has waited for its input until now.
    child.stdin.take().unwrap().write_all(NEW).unwrap();
    child.wait().unwrap()
}

/// The call with this handler for a signal, whatever the tests have inherited.
fn command(scratch: &Scratch, call: &str, signal: i32, handler: libc::sighandler_t) -> Command {
    let mut command = scratch.command(call);
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, handler);
            Ok(())
        })
    };
    command
}

fn written(call: &str, input: &[u8]) -> Scratch {
    let scratch = Scratch::new();
    scratch.run_with_input(call, input).ok();
    scratch
}

fn files(scratch: &Scratch) -> Vec<(Vec<u8>, String)> {
    scratch.names().into_iter().map(|name| (fs::read(scratch.path(&name)).unwrap(), name)).collect()
}

#[test]
fn a_shapefile_is_all_old_or_all_new() {
    let call = "centerline - --planar -o out.shp";
    let new = files(&written(call, NEW));
    let parts = ["out.shx", "out.dbf", "out.cpg", "out.prj", "out.qix", "out.shp"];
    let moments = parts.map(|name| (name, IN_MOVE_SELF | IN_ATTRIB));
    for moment in moments.into_iter().chain([("", IN_CREATE), ("", IN_DELETE)]) {
        for signal in [SIGINT, SIGTERM] {
            let scratch = written(call, OLD);
            scratch.write("out.qix", "an old index");
            let old = files(&scratch);
            assert_eq!(
                interrupted(&scratch, command(&scratch, call, signal, SIG_DFL), signal, moment).signal(),
                Some(signal)
            );
            assert!([&old, &new].contains(&&files(&scratch)), "{moment:?}: {:?}", scratch.names());
        }
    }
}

#[test]
fn no_hidden_file_is_left() {
    for name in ["out.gpkg", "out.fgb", "out.csv"] {
        let call = format!("centerline - --planar -o {name}");
        let scratch = written(&call, OLD);
        let status = interrupted(&scratch, command(&scratch, &call, SIGTERM, SIG_DFL), SIGTERM, ("", IN_CREATE));
        assert_eq!((status.signal(), scratch.names()), (Some(SIGTERM), vec![name.into()]));
    }
}

#[test]
fn nohup_is_heeded() {
    let (scratch, call) = (Scratch::new(), "centerline - --planar -o out.shp");
    assert!(interrupted(&scratch, command(&scratch, call, SIGHUP, SIG_IGN), SIGHUP, ("", IN_CREATE)).success());
    assert_eq!(files(&scratch), files(&written(call, NEW)));
}
