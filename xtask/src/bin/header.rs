//! Writes the C header of `bcoca-capi`, or with `--check` fails if it is not current.

use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Error, Result, ensure};
use cbindgen::{Builder, Config};

const CRATE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/bcoca-capi");
const HEADER: &str = "include/bcoca.h";

fn main() -> Result<()> {
    let folder = Path::new(CRATE);
    let config = Config::from_file(folder.join("cbindgen.toml")).map_err(Error::msg)?;
    let builder = Builder::new().with_config(config).with_src(folder.join("src/lib.rs"));
    let mut header = Vec::new();
    builder.generate()?.write(&mut header);

    let path = folder.join(HEADER);
    if env::args().any(|argument| argument == "--check") {
        let kept = fs::read_to_string(path).with_context(|| format!("cannot read {HEADER}"))?;
        let is_current = kept.lines().eq(str::from_utf8(&header)?.lines());
        ensure!(is_current, "{HEADER} is not current; run `cargo xtask header`");
        Ok(())
    } else {
        fs::write(path, header).with_context(|| format!("cannot write {HEADER}"))
    }
}
