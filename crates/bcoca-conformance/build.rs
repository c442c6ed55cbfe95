//! Lists the files of `vectors`, so that the installed command has the suite without a checkout.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // In a checkout it is a symbolic link, which git makes a plain file where there are no links.
    let package = env::current_dir()?;
    let linked = package.join("vectors");
    let folder = if linked.is_dir() { linked } else { package.join("../../spec-vectors") };
    println!("cargo::rerun-if-changed={}", folder.display());

    let mut files = Vec::new();
    for entry in fs::read_dir(&folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') && (name.ends_with(".toml") || name == "README.md") {
            files.push(format!("({name:?}, include_str!({:?})),\n", folder.join(&name)));
        }
    }
    files.sort();
    let list = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("vectors.rs");
    fs::write(list, format!("&[\n{}]\n", files.concat()))
}
