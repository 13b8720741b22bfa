//! Runs whole programs, for the rows that time them.

use std::cell::Cell;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::{Command, Stdio};

/// Where the rows keep their files.
pub const FOLDER: &str = "build/bench";

pub fn write(name: &str, contents: &[u8]) -> String {
    let path = format!("{FOLDER}/{name}");
    fs::create_dir_all(FOLDER)
        .and_then(|()| fs::write(&path, contents))
        .expect("the folder can be written");
    path
}

pub fn size(path: impl AsRef<Path>) -> usize {
    fs::metadata(path).expect("it has been built").len() as usize
}

/// What a command prints. No argument holds a space.
pub fn output(command: &str) -> String {
    let mut words = command.split(' ');
    let output =
        Command::new(words.next().unwrap_or_default()).args(words).stderr(Stdio::null()).output();
    let output = output.unwrap_or_else(|error| panic!("{command}: {error}"));
    assert!(output.status.success(), "{command}: {}", output.status);
    String::from_utf8(output.stdout).expect("it prints text")
}

pub fn number(field: &str) -> u64 {
    field.parse().unwrap_or_else(|_| panic!("'{field}' is not a number"))
}

/// A digest of what `key` makes of each line but a header, in any order.
pub fn digest(text: &str, key: impl Fn(&[&str]) -> [u64; 3]) -> u64 {
    let mut fields = Vec::new();
    text.lines().filter(|line| !line.starts_with('>')).fold(0, |sum: u64, line| {
        fields.clear();
        fields.extend(line.split_ascii_whitespace());
        let mut hasher = DefaultHasher::new();
        key(&fields).hash(&mut hasher);
        sum.wrapping_add(hasher.finish())
    })
}

/// [`output`], which also raises `peak` to the bytes of memory that the command had at most.
pub fn measured(command: &str, peak: &Cell<usize>) -> String {
    let report = write("peak.txt", b"");
    let printed = output(&format!("/usr/bin/time -f %M -o {report} {command}"));
    let kibibytes = number(fs::read_to_string(report).expect("time has written it").trim());
    peak.set(peak.get().max(1024 * kibibytes as usize));
    printed
}
