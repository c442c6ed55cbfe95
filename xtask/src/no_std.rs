//! Shows that `bcoca` without its default features needs no `std`, with only the host's target.

use anyhow::{Result, ensure};

use crate::outside::{Outside, output};
use crate::{root, run};

const SECTIONS: &str = r#"
[lib]
crate-type = ["staticlib"]

[profile.dev]
panic = "abort"

[dependencies.bcoca]
default-features = false
features = ["ultracode"]
"#;

pub(crate) fn check() -> Result<()> {
    let outside = Outside::new()?;
    let sections = format!("{SECTIONS}path = {:?}\n", root().join("crates/bcoca"));
    let source = include_str!("../firmware/lib.rs");
    let build = |source: &str| -> Result<_> {
        let manifest = outside.new_crate("firmware", &sections, ("lib.rs", source))?;
        let mut cargo = outside.cargo();
        cargo.args(["build", "--manifest-path"]).arg(manifest);
        Ok(cargo)
    };
    run(&mut build(source)?)?;

    // The proof holds only if `std` makes the same build fail.
    let with_std = output(&mut build(&format!("{source}\nextern crate std;\n"))?);
    let is_refused = with_std.is_err_and(|error| error.to_string().contains("E0152"));
    ensure!(
        is_refused,
        "linking std does not give a duplicate panic handler, so nothing is proved"
    );
    println!("bcoca builds without std");
    Ok(())
}
