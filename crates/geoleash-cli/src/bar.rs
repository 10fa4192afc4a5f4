//! The line on a terminal that shows that work goes on.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that is done sooner shows nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// It names the stage and shows the time, until there is something to count. Dropping it clears the line.
pub(crate) struct Bar {
    pub line: ProgressBar,
    /// The thread that draws it, which ends when the sender is gone.
    clock: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    pub fn hidden() -> Self {
        Self { line: ProgressBar::hidden(), clock: None }
    }

    /// It stays hidden unless standard error is a terminal.
    pub fn start(stage: &'static str) -> Self {
        let mut bar = Self::hidden();
        if std::io::stderr().is_terminal() {
            bar.style("{spinner} {msg}, {elapsed} so far");
            bar.line.set_message(stage);
            let ((sender, receiver), line) = (channel(), bar.line.clone());
            let draw = move || {
                let lasts = |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if lasts(PATIENCE) {
                    line.set_draw_target(ProgressDrawTarget::stderr());
                    line.tick();
                    // A count is drawn only when it moves, since a pager that holds up the output has the screen.
                    while lasts(TICK) && line.length().is_none() {
                        line.tick();
                    }
                }
            };
            bar.clock = thread::Builder::new().spawn(draw).ok().map(|thread| (sender, thread));
        }
        bar
    }

    /// Goes over to counting up to `length`.
    pub fn count(&self, length: u64, template: &str) {
        self.style(template);
        self.line.set_length(length);
        self.line.reset_eta();
    }

    fn style(&self, template: &str) {
        self.line.set_style(ProgressStyle::with_template(template).expect("the template is ours"));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.clock.take() {
            drop(sender);
            _ = thread.join();
        }
        self.line.finish_and_clear();
    }
}
