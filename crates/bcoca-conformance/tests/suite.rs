//! Runs spec-vectors/. It stands alone so that it can be the only judge of a mutant.

use std::env;
use std::process::Command;

#[test]
fn every_vector_passes() {
    let vectors = concat!(env!("CARGO_MANIFEST_DIR"), "/../../spec-vectors");
    let mut command = Command::new(env::var_os("CARGO_BIN_EXE_bcoca-conformance").unwrap());
    let output = command.args(["run", vectors]).output().unwrap();
    let [report, errors] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(output.status.success(), "{report}{errors}");
}
