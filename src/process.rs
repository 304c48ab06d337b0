//! Runs a program of the app's, which may never end.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// No answer that is asked for is longer.
const MAX_OUTPUT: u64 = 1 << 20;

/// What a program prints, whatever its exit code. After `limit` it is killed, and the error is of
/// the kind `TimedOut`.
///
/// The wait is for the end of its output. One for the process would need a handler for `SIGCHLD`,
/// and Node has its own.
pub fn stdout_of(command: &mut Command, limit: Duration) -> io::Result<Vec<u8>> {
    let command = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn()?;
    let pipe = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let (sender, receiver) = mpsc::channel();
    // It is never joined, because a child of the program may keep the pipe open.
    thread::spawn(move || {
        let mut output = Vec::new();
        _ = sender.send(pipe.take(MAX_OUTPUT).read_to_end(&mut output).map(|_| output));
    });
    let output = receiver.recv_timeout(limit);
    _ = child.kill();
    _ = child.wait();
    output.unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn gives_the_output_of_a_program_that_fails() {
        let mut command = Command::new("sh");
        let output = stdout_of(command.args(["-c", "echo 96; exit 3"]), Duration::from_mins(1));
        assert_eq!(output.unwrap(), b"96\n");
    }

    #[test]
    fn ends_a_program_that_is_stuck() {
        let output = stdout_of(Command::new("sleep").arg("600"), Duration::from_millis(20));
        assert_eq!(output.unwrap_err().kind(), io::ErrorKind::TimedOut);
    }
}
