//! Builds all of Zint from the source in the zxing-cpp package, whose own build leaves out the
//! symbologies that zxing-cpp cannot read.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_BUNDLED").is_none() {
        return;
    }
    let backend = zxing_package().join("zint/backend");
    let sources = fs::read_dir(&backend)
        .expect("the zxing-cpp package holds Zint's source")
        .map(|entry| entry.expect("a readable folder").path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "c"))
        .filter(|path| !path.ends_with("dllversion.c"));
    cc::Build::new()
        .files(sources)
        .define("ZINT_NO_PNG", None)
        .define("NDEBUG", None)
        .opt_level(3)
        .pic(false)
        .flag("-fPIE")
        .warnings(false)
        // Linked whole, so that it wins over the partial copy inside zxing-cpp's library.
        .link_lib_modifier("+whole-archive")
        .compile("zint");
}

fn zxing_package() -> PathBuf {
    let output = Command::new(env::var("CARGO").expect("cargo sets CARGO"))
        .args(["metadata", "--format-version=1"])
        .output()
        .expect("cargo runs");
    let metadata: serde_json::Value =
        serde_json::from_slice(&output.stdout).expect("cargo metadata prints JSON");
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == "zxing-cpp").expect("a dependency");
    PathBuf::from(package["manifest_path"].as_str().expect("a path")).with_file_name("")
}
