//! Packages the crates, and uses them from outside the checkout as a new user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::outside::{Outside, output};
use crate::{cargo, root, run};

const METADATA: [&str; 6] =
    ["description", "license", "readme", "keywords", "categories", "rust_version"];
const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];
/// Folders of which a package must have every file.
const FOLDERS: [(&str, &str); 3] =
    [("bcoca-core", "fonts"), ("bcoca-capi", "include"), ("bcoca-conformance", "vectors")];

/// All that `bcoca` without its default features may depend on, apart from macros.
const LEAN_DEPENDENCIES: &str = "\
    bcoca bcoca-core bcoca-symbology bytemuck byteorder cfg-if core_detect core_maths encoding_rs \
    font-types libm memchr nom once_cell read-fonts scopeguard simdutf8 skrifa smallvec \
    stable_deref_trait thiserror wide yoke zerofrom";

/// A package, unpacked.
struct Package {
    name: String,
    folder: PathBuf,
}

pub(crate) fn check() -> Result<()> {
    check_lean_dependencies()?;
    let outside = Outside::new()?;
    let packages = package(&outside)?;
    let url = format!("file://{}", root().canonicalize()?.display());
    let head = output(Command::new("git").current_dir(root()).args(["rev-parse", "HEAD"]))?;

    let git_source = ["--locked", "--git", &url, "--rev", head.trim(), "bcoca-cli"];
    let from_git = render_sample(&outside, "git", &git_source.map(String::from))?;
    let from_packages = render_sample(&outside, "packages", &package_source(&packages)?)?;
    ensure!(from_git == from_packages, "the two installations draw the sample differently");

    build_readme_example(&outside, &format!("git = {url:?}, rev = {:?}", head.trim()))?;
    println!("{} packages are complete, and install and build from outside", packages.len());
    Ok(())
}

/// A list of what is allowed catches any renderer, image decoder or command-line library.
fn check_lean_dependencies() -> Result<()> {
    let mut tree = cargo();
    tree.args(["tree", "--package", "bcoca", "--no-default-features", "--prefix", "none"]);
    let tree = output(tree.args(["--edges", "normal,no-proc-macro"]))?;
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    let allowed: Vec<_> = LEAN_DEPENDENCIES.split(' ').collect();
    let extra: Vec<_> = names.filter(|name| !allowed.contains(name)).collect();
    ensure!(extra.is_empty(), "without its default features, bcoca pulls in {extra:?}");
    Ok(())
}

/// Cargo builds each package from its archive, and refuses changes that are not committed.
fn package(outside: &Outside) -> Result<Vec<Package>> {
    let metadata = output(cargo().args(["metadata", "--no-deps", "--format-version", "1"]))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let members = metadata["packages"].as_array().context("cargo lists no packages")?;
    let manifest = root().join("Cargo.toml");
    run(outside.cargo().args(["package", "--workspace", "--manifest-path"]).arg(manifest))?;
    let published = members.iter().filter(|member| member["publish"].is_null());
    published.map(|member| unpack(outside, member)).collect()
}

fn unpack(outside: &Outside, member: &Value) -> Result<Package> {
    let name = text(member, "name");
    for key in METADATA {
        let is_empty = member[key].is_null() || member[key].as_array().is_some_and(Vec::is_empty);
        ensure!(!is_empty, "the manifest of {name} has no {key}");
    }
    let stem = format!("{name}-{}", text(member, "version"));
    let archive = outside.target().join(format!("package/{stem}.crate"));
    run(Command::new("tar").current_dir(outside.path()).arg("-xzf").arg(archive))?;
    let package = Package { name: name.into(), folder: outside.path().join(stem) };
    package.check_files()?;
    Ok(package)
}

fn text<'a>(member: &'a Value, key: &str) -> &'a str {
    member[key].as_str().unwrap_or_default()
}

impl Package {
    fn check_files(&self) -> Result<()> {
        ensure!(self.folder.join("README.md").is_file(), "the package {} has no README", self.name);
        for licence in LICENCES {
            self.check_copy(root(), Path::new(licence))?;
        }
        let source = root().join("crates").join(&self.name);
        for (_, folder) in FOLDERS.iter().filter(|(name, _)| *name == self.name) {
            for entry in fs::read_dir(source.join(folder))? {
                self.check_copy(&source, &Path::new(folder).join(entry?.file_name()))?;
            }
        }
        Ok(())
    }

    fn check_copy(&self, source: &Path, file: &Path) -> Result<()> {
        let is_same = fs::read(self.folder.join(file)).ok() == Some(fs::read(source.join(file))?);
        ensure!(is_same, "the package {} has no true copy of {}", self.name, file.display());
        Ok(())
    }
}

/// The arguments that install the command from its package, with the others for a registry.
fn package_source(packages: &[Package]) -> Result<Vec<String>> {
    let cli = packages.iter().find(|it| it.name == "bcoca-cli").context("no bcoca-cli package")?;
    let patches = packages.iter().filter(|it| !["bcoca-cli", "bcoca-capi"].contains(&&*it.name));
    let patches =
        patches.map(|it| format!("--config=patch.crates-io.{}.path={:?}", it.name, it.folder));
    Ok(patches.chain([format!("--path={}", cli.folder.display())]).collect())
}

/// Installs the command, and returns its picture of the sample.
fn render_sample(outside: &Outside, name: &str, source: &[String]) -> Result<Vec<u8>> {
    const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";
    let prefix = outside.path().join(format!("from-{name}"));
    run(outside.cargo().args(["install", "--debug"]).args(source).arg("--root").arg(&prefix))?;
    let mut bcoca = Command::new(prefix.join("bin/bcoca"));
    bcoca.current_dir(&prefix).arg("render").arg(root().join("samples/statement.afp"));
    run(bcoca.args(["-o", "out.png"]))?;
    let picture = fs::read(prefix.join("out.png")).context("bcoca wrote no out.png")?;
    ensure!(picture.starts_with(PNG_SIGNATURE), "out.png is not a PNG file");
    Ok(picture)
}

fn build_readme_example(outside: &Outside, source: &str) -> Result<()> {
    let readme = fs::read_to_string(root().join("README.md"))?;
    let example = first_rust_block(&readme).context("README.md has no Rust example")?;
    let sections = format!("[dependencies]\nbcoca = {{ {source} }}\n");
    let manifest = outside.new_crate("newcomer", &sections, ("main.rs", &example))?;
    run(outside.cargo().args(["build", "--manifest-path"]).arg(manifest))
}

fn first_rust_block(markdown: &str) -> Option<String> {
    let mut lines = markdown.lines();
    lines.find(|line| line.starts_with("```rust"))?;
    Some(lines.take_while(|line| !line.starts_with("```")).flat_map(|line| [line, "\n"]).collect())
}
