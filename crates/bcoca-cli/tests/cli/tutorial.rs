//! Follows docs/tutorial.md as a reader would.

use std::fs;
use std::process::Command;

use crate::support::{Folder, Run};

const TUTORIAL: &str = include_str!("../../../../docs/tutorial.md");
const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples");

#[test]
fn each_command_of_the_tutorial_prints_what_it_shows() {
    let folder = Folder::new();
    fs::create_dir(folder.path("samples")).unwrap();
    for entry in fs::read_dir(SAMPLES).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.path("samples").join(entry.file_name())).unwrap();
    }
    let blocks = TUTORIAL.split("```console\n").skip(1).filter_map(|it| it.split("```").next());
    for step in blocks.flat_map(|block| block.split("$ ").skip(1)) {
        let (line, shown) = step.split_once('\n').unwrap();
        let (command, status) = line.split_once("# status ").unwrap_or((line, "0"));
        let words: Vec<_> = command.split_whitespace().collect();
        let run = match words[0] {
            "bcoca" => Run::of(&mut folder.command(&words[1..])),
            // The tests need only Rust. CI installs the other program.
            other if Command::new(other).arg("--version").output().is_err() => continue,
            other => Run::of(Command::new(other).args(&words[1..]).current_dir(folder.path(""))),
        };
        assert_eq!(run.status.to_string(), status, "{line}: {}", run.stderr);
        assert!(run.stdout.starts_with(shown.trim_end()), "{line} prints {}", run.stdout);
        assert_eq!(run.stdout.is_empty(), shown.is_empty(), "{line} prints {}", run.stdout);
    }
    for file in ["report.html", "ready.afp", "codes.pdf", "page-5.png"] {
        assert!(!folder.read(file).is_empty());
    }
}
