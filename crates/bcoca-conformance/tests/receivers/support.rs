//! Runs the command in a folder of its own.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use bcoca_render::{PdfPage, PdfWriter, Scene, write_png};
use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Writes 1.png, 2.png and so on into `pages`.
    pub(crate) fn write_pngs<'a>(&self, scenes: impl IntoIterator<Item = Scene<'a>>, dpi: u16) {
        for (scene, page) in scenes.into_iter().zip(1..) {
            let mut png = Vec::new();
            write_png(&scene, dpi, &mut png).unwrap();
            self.write(&format!("pages/{page}.png"), png);
        }
    }

    pub(crate) fn write_pdf<'a>(&self, name: &str, scenes: impl IntoIterator<Item = Scene<'a>>) {
        let mut pdf = PdfWriter::new(Vec::new());
        scenes.into_iter().for_each(|scene| pdf.add_page(PdfPage::new(&scene).unwrap()).unwrap());
        self.write(name, pdf.finish().unwrap());
    }

    /// Runs another program here. It must succeed.
    pub(crate) fn call(&self, program: &str, arguments: &[impl AsRef<std::ffi::OsStr>]) {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output();
        let output = output.unwrap_or_else(|error| panic!("cannot start {program}: {error}"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    /// The arguments are the words of `line`.
    pub(crate) fn run(&self, line: &str) -> Run {
        let mut command = Command::new(env::var_os("CARGO_BIN_EXE_bcoca-conformance").unwrap());
        let output = command.args(line.split_whitespace()).current_dir(&self.0).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// The lines of `verify --json` on job.afp. The exit status must agree with them.
    pub(crate) fn verify(&self, arguments: &str) -> Vec<Value> {
        let run = self.run(&format!("verify --json job.afp {arguments}"));
        let lines: Vec<Value> =
            run.stdout.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
        let is_faulty = lines.iter().any(|line| !faults(line).is_empty());
        assert_eq!((run.status, &run.stderr[..]), (is_faulty.into(), ""));
        lines
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn assert(&self, status: i32, words: &str) {
        let Self { stdout, stderr, .. } = self;
        assert!(
            self.status == status && (stdout.contains(words) || stderr.contains(words)),
            "status {}\n{stdout}{stderr}",
            self.status
        );
    }
}

pub(crate) fn faults(line: &Value) -> Vec<String> {
    serde_json::from_value(line["faults"].clone()).unwrap()
}
