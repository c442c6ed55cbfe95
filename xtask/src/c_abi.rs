//! Builds the C examples against both libraries, and runs them under valgrind.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::Result;

use crate::{cargo, run, target};

const EXAMPLES: [&str; 2] = ["transform", "emulator"];
const WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"];

#[derive(Debug, Clone, Copy)]
enum Language {
    C,
    Cpp,
}

#[derive(Debug, Clone, Copy)]
enum Library {
    Static,
    Shared,
}

const BUILDS: [(Language, Library); 3] = [
    (Language::C, Library::Static),
    (Language::C, Library::Shared),
    (Language::Cpp, Library::Shared),
];

pub(crate) fn header(check: bool) -> Result<()> {
    let program = ["--package", "xtask", "--features", "cbindgen", "--bin", "header"];
    run(cargo().args(["run", "--quiet"]).args(program).arg("--").args(check.then_some("--check")))
}

/// `checkout` has the examples and their header. The libraries are always this checkout's.
pub(crate) fn examples(checkout: &Path) -> Result<()> {
    run(cargo().args(["build", "--package", "bcoca-capi", "--target-dir"]).arg(target()))?;
    let (libraries, programs) = (target().join("debug"), target().join("c-example"));
    fs::create_dir_all(&programs)?;
    for example in EXAMPLES {
        for (language, library) in BUILDS {
            println!("{example}.c as {language:?}, with the {library:?} library");
            let program = programs.join(format!("{example}-{language:?}-{library:?}"));
            run(compiler(checkout, language, example)
                .args(library.flags(&libraries))
                .arg("-o")
                .arg(&program))?;
            run(valgrind().arg(&program).env("LD_LIBRARY_PATH", &libraries))?;
        }
    }
    Ok(())
}

fn compiler(checkout: &Path, language: Language, example: &str) -> Command {
    let (variable, usual, name, standard) = match language {
        Language::C => ("CC", "cc", "c", "-std=c99"),
        Language::Cpp => ("CXX", "c++", "c++", "-std=c++11"),
    };
    let folder = checkout.join("crates/bcoca-capi");
    let mut command = Command::new(env::var_os(variable).unwrap_or(usual.into()));
    command.args(["-g", standard]).args(WARNINGS).arg("-I").arg(folder.join("include"));
    command
        .args(["-x", name])
        .arg(folder.join(format!("examples/{example}.c")))
        .args(["-x", "none"]);
    command
}

impl Library {
    fn flags(self, folder: &Path) -> Vec<OsString> {
        match self {
            Self::Static => {
                let archive = folder.join("libbcoca_capi.a").into();
                vec![archive, "-lpthread".into(), "-ldl".into(), "-lm".into()]
            }
            Self::Shared => vec!["-L".into(), folder.into(), "-lbcoca_capi".into(), "-lm".into()],
        }
    }
}

/// Any block that is still allocated at the end is an error, reachable or not.
fn valgrind() -> Command {
    let mut command = Command::new("valgrind");
    command.args(["--quiet", "--error-exitcode=1", "--leak-check=full"]);
    command.args(["--show-leak-kinds=all", "--errors-for-leak-kinds=all"]);
    command
}
