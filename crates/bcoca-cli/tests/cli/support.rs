//! A scratch folder to run the command in, small AFP jobs, and rxing as the judge of pictures.

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;
use std::process::Command;

use bcoca::Bsd;
use bcoca::stream::{Placement, modca};
use rxing::BarcodeFormat;
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/statement.afp");

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder that holds `job.afp`.
    pub(crate) fn with_job(job: &[u8]) -> Self {
        let folder = Self::new();
        fs::write(folder.path("job.afp"), job).unwrap();
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bcoca"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// Runs the command and checks its exit status.
    #[track_caller]
    pub(crate) fn run(&self, status: i32, arguments: &[&str]) -> Run {
        let run = Run::of(&mut self.command(arguments));
        assert_eq!(run.status, status, "{arguments:?}: {}", run.stderr);
        run
    }

    pub(crate) fn picture(&self, name: &str) -> Picture {
        let mut decoder = png::Decoder::new(Cursor::new(self.read(name)));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        let samples = frame.color_type.samples();
        let colors = bytes
            .chunks(samples)
            .map(|it| if samples < 3 { [it[0]; 3] } else { [it[0], it[1], it[2]] });
        Picture { width: frame.width, height: frame.height, pels: colors.collect() }
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { status: output.status.code().unwrap(), stdout, stderr }
    }

    pub(crate) fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub(crate) struct Picture {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) pels: Vec<[u8; 3]>,
}

impl Picture {
    #[track_caller]
    pub(crate) fn scan(&self, format: BarcodeFormat) -> String {
        let luma = self
            .pels
            .iter()
            .map(|&[r, g, b]| ((u16::from(r) + 2 * u16::from(g) + u16::from(b)) / 4) as u8);
        let found =
            rxing::helpers::detect_in_luma(luma.collect(), self.width, self.height, Some(format));
        found.unwrap().getText().to_owned()
    }

    /// The part from (`x`, `y`), in pels.
    pub(crate) fn part(&self, [x, y, width, height]: [u32; 4]) -> Self {
        let rows = self.pels.chunks(self.width as usize).skip(y as usize).take(height as usize);
        Self {
            width,
            height,
            pels: rows.flat_map(|row| &row[x as usize..][..width as usize]).copied().collect(),
        }
    }
}

pub(crate) const CODE_39: Bsd = Bsd::new(0x01, 0x01);
/// "ABC" at (0.25, 0.1) in.
pub(crate) const ABC: &[u8] = &[0x00, 0x01, 0x68, 0x00, 0x90, 0xC1, 0xC2, 0xC3];

/// Pages of 4 by 2 inches, each with at most one object, whose area is 3 by 1 at (0.5, 0.5).
pub(crate) fn job(pages: impl IntoIterator<Item = Option<(Bsd, impl AsRef<[u8]>)>>) -> Vec<u8> {
    let mut writer = modca::Writer::new(Vec::new());
    for page in pages {
        writer.begin_page(4.0, 2.0).unwrap();
        if let Some((bsd, bsa)) = page {
            writer
                .bar_code(&Placement::new(0.5, 0.5, 3.0, 1.0), &bsd.to_bytes(), &[bsa.as_ref()])
                .unwrap();
        }
        writer.end_page().unwrap();
    }
    writer.finish().unwrap()
}
