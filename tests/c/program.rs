//! Runs an example program as a user would, in a folder of its own.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::built;

pub struct Folder(pub PathBuf);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Folder {
    /// An empty folder, named for the running test.
    pub fn new() -> Self {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
        if path.exists() {
            fs::remove_dir_all(&path).unwrap();
        }
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.join(name), contents).unwrap();
        self
    }

    /// Runs a line such as `BORDURE_CPU=avx2 search -k 1 ACGT - <in.fa >/dev/full`.
    pub fn run(&self, line: &str) -> Outcome {
        let mut words = line.split(' ').peekable();
        let variable =
            words.next_if(|word| word.contains('=')).and_then(|word| word.split_once('='));
        let mut command = Command::new(built("examples").join(words.next().unwrap()));
        command.current_dir(&self.0).envs(variable).stdin(Stdio::null());
        for word in words {
            match word.split_at_checked(1) {
                Some(("<", file)) => command.stdin(File::open(self.0.join(file)).unwrap()),
                Some((">", file)) => command.stdout(File::create(self.0.join(file)).unwrap()),
                _ => command.arg(word),
            };
        }
        let done = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: done.status.code(),
            output: text(&done.stdout),
            errors: text(&done.stderr),
        }
    }

    /// The output of a line that must succeed without a word on standard error.
    #[track_caller]
    pub fn output(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert!(outcome.status == Some(0) && outcome.errors.is_empty(), "{line}: {outcome:?}");
        outcome.output
    }

    /// Checks that a line exits with `status`, and that its message holds `message`.
    #[track_caller]
    pub fn refuses(&self, line: &str, status: i32, message: &str) {
        let outcome = self.run(line);
        assert!(
            outcome.status == Some(status) && outcome.errors.contains(message),
            "{line}: {outcome:?}"
        );
    }
}
