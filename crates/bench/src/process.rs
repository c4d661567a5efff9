//! A shell command that can't hang or flood the benchmark.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// Longer lines are cut, and so fail to parse.
const MAX_LINE: u64 = 64 << 20;
/// How much of the end of standard error is kept, to explain a failure.
const MAX_COMPLAINT: usize = 400;
/// How long a command that has closed its output gets to end by itself.
const EXIT_GRACE: Duration = Duration::from_secs(2);

/// A running command. Dropping it ends the command and all that it started.
pub(crate) struct Process {
    child: Child,
    lines: Receiver<Vec<u8>>,
    complaint: Receiver<Vec<u8>>,
}

impl Process {
    /// Starts `command`, with `input` and then the end of the file on its standard input.
    pub(crate) fn start(command: &str, input: String) -> io::Result<Self> {
        let mut shell = Command::new("sh");
        shell.args(["-c", command]);
        shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut shell, 0);
        let mut child = shell.spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::Error::other("the command has no pipes"));
        };

        // A command that reads no input shows that by what it prints.
        thread::spawn(move || drop(stdin.write_all(input.as_bytes())));
        let (sender, lines) = mpsc::sync_channel(4);
        thread::spawn(move || read_lines(stdout, |line| sender.send(line).is_ok()));
        let (sender, complaint) = mpsc::channel();
        thread::spawn(move || sender.send(read_tail(stderr)));
        Ok(Self { child, lines, complaint })
    }

    /// The next line that is not blank, or in words why none came within `patience`.
    pub(crate) fn next_line(&mut self, patience: Duration) -> Result<Vec<u8>, String> {
        let ending = match self.lines.recv_timeout(patience) {
            Ok(line) => return Ok(line),
            Err(RecvTimeoutError::Timeout) => format!("was silent for {patience:.1?}"),
            Err(RecvTimeoutError::Disconnected) => match self.wait() {
                Some(status) => format!("ended without an answer ({status})"),
                None => "closed its output without an answer".into(),
            },
        };
        self.kill();
        let complaint = self.complaint.recv_timeout(EXIT_GRACE).unwrap_or_default();
        Err(match String::from_utf8_lossy(&complaint).trim() {
            "" => ending,
            complaint => format!("{ending}, after saying {complaint:?}"),
        })
    }

    /// Gives the command a moment to end by itself.
    pub(crate) fn wait(&mut self) -> Option<std::process::ExitStatus> {
        let start = Instant::now();
        while start.elapsed() < EXIT_GRACE {
            match self.child.try_wait() {
                Ok(None) => thread::sleep(Duration::from_millis(1)),
                ended => return ended.ok().flatten(),
            }
        }
        None
    }

    fn kill(&mut self) {
        // The whole group: a child of the shell that kept running would slow every later run.
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        drop(self.child.kill());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        drop(self.child.wait());
    }
}

fn read_lines(pipe: impl Read, mut deliver: impl FnMut(Vec<u8>) -> bool) {
    let mut reader = BufReader::new(pipe);
    loop {
        let mut line = Vec::new();
        let read = reader.by_ref().take(MAX_LINE).read_until(b'\n', &mut line);
        if !matches!(read, Ok(1..)) || !(line.trim_ascii().is_empty() || deliver(line)) {
            return;
        }
    }
}

fn read_tail(mut pipe: impl Read) -> Vec<u8> {
    let (mut tail, mut block) = (Vec::new(), [0; 4096]);
    while let Ok(count @ 1..) = pipe.read(&mut block) {
        tail.extend(&block[..count]);
        tail.drain(..tail.len().saturating_sub(MAX_COMPLAINT));
    }
    tail
}
