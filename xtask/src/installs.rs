//! Uses the project as others will, from a directory outside the checkout.
//!
//! It builds small programs against the libraries and installs the command: first by git URL, and
//! then from the packaged `.crate` files. It installs the Python package in each way that pip has,
//! each time in a fresh environment, and runs the command that comes with it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::shell::{cargo, output, root, run};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: [&str; 9] = [
    "gridfiles-io",
    "rawarray",
    "mmg-formats",
    "mapfile",
    "mgs",
    "iff-mtrx",
    "gridfiles-detect",
    "gridfiles-convert",
    "gridfiles",
];
const CLI: &str = "gridfiles-cli";
const PYTHON_PACKAGE: &str = "crates/gridfiles-py";
const PYTHON_PROGRAM: &str = "\
import gridfiles
gridfiles.write_array('two.ra', [1, 2], codec='lz4')
print(gridfiles.read_array('two.ra'))";
/// All that a package may hold.
const ALLOWED_IN_PACKAGE: [&str; 9] = [
    "src",
    "examples",
    "README.md",
    "LICENSE-MIT",
    "LICENSE-APACHE",
    "Cargo.toml",
    "Cargo.toml.orig",
    "Cargo.lock",
    ".cargo_vcs_info.json",
];

/// A dependency, a program that uses it, and what that prints.
const PROGRAMS: [(&str, &str, &str); 2] = [
    (
        "mgs",
        r#"fn main() { println!("{}", mgs::Graph::parse(b"MGS\x03\0\0\0\0\0\0\0\x02\x02\0\x01\x02\0").unwrap().edge_count().unwrap()); }"#,
        "3\n",
    ),
    (
        "gridfiles",
        r#"fn main() {
            gridfiles::rawarray::RawArray::from(vec![1u8, 2]).write("two.ra").unwrap();
            println!("{}", gridfiles::Format::detect(&std::fs::read("two.ra").unwrap()).unwrap());
        }"#,
        "ra\n",
    ),
];

pub(crate) fn try_all() -> Result {
    let scratch = tempfile::tempdir()?;
    let trial = Trial {
        dir: scratch.path(),
    };

    let url = format!("file://{}", root().display());
    trial.depend("git", |_| format!("{{ git = {url:?} }}"))?;
    trial.install("git", &["--git", &url, CLI])?;

    trial.install_python(&url)?;

    let unpacked = trial.unpack()?;
    trial.depend("crate", |_| format!("\"={VERSION}\""))?;
    trial.install("crate", &["--path", &unpacked.to_string_lossy()])
}

struct Trial<'a> {
    dir: &'a Path,
}

impl Trial<'_> {
    fn cargo(&self, dir: &Path) -> Command {
        let mut cargo = cargo();
        cargo
            .current_dir(dir)
            .env("CARGO_TARGET_DIR", self.dir.join("target"))
            .arg("--quiet");
        cargo
    }

    fn depend(&self, method: &str, source: impl Fn(&str) -> String) -> Result {
        for (library, program, expected) in PROGRAMS {
            let name = format!("uses-{library}-by-{method}");
            let project = self.dir.join(&name);
            fs::create_dir_all(project.join("src"))?;
            let manifest = format!(
                "[package]\nname = {name:?}\nedition = \"2024\"\n\n[dependencies]\n{library} = {}\n",
                source(library)
            );
            fs::write(project.join("Cargo.toml"), manifest)?;
            fs::write(project.join("src/main.rs"), program)?;
            let printed = output(self.cargo(&project).arg("run"))?;
            expect(&name, &printed, expected)?;
        }
        Ok(())
    }

    fn install(&self, method: &str, source: &[&str]) -> Result {
        let name = format!("installed-by-{method}");
        let prefix = self.dir.join(&name);
        let mut install = self.cargo(self.dir);
        install.args(["install", "--debug"]).args(source);
        install.arg("--root").arg(&prefix);
        run(&mut install)?;
        let gridfiles = |args: &[&str]| {
            let mut command = Command::new(prefix.join("bin/gridfiles"));
            output(command.current_dir(&prefix).args(args))
        };
        fs::write(prefix.join("table.csv"), "1,5;2\n3;4\n")?;
        gridfiles(&["convert", "table.csv", "table.ra", "--codec", "lz4"])?;
        let printed = gridfiles(&["convert", "table.ra", "-", "--to", "csv"])?;
        expect(&name, &printed, "1.5,2.0\n3.0,4.0\n")
    }

    /// A program of the virtual environment `name`.
    fn in_environment(&self, name: &str, program: &str) -> Command {
        let mut command = Command::new(self.dir.join(name).join("bin").join(program));
        command
            .current_dir(self.dir)
            .env("CARGO_TARGET_DIR", self.dir.join("target"))
            .env("MATURIN_PEP517_ARGS", "--profile=dev");
        command
    }

    fn create_environment(&self, name: &str, requirement: &str) -> Result {
        run(Command::new("python3")
            .args(["-m", "venv"])
            .arg(self.dir.join(name)))?;
        run(self
            .in_environment(name, "pip")
            .args(["install", "--quiet", requirement]))
    }

    fn install_python(&self, url: &str) -> Result {
        let package = root().join(PYTHON_PACKAGE);
        let built = self.dir.join("built");
        self.create_environment("builder", "maturin")?;
        for task in ["sdist", "build"] {
            let mut maturin = self.in_environment("builder", "maturin");
            run(maturin
                .current_dir(&package)
                .args([task, "--out"])
                .arg(&built))?;
        }
        let mut sources = vec![
            package.display().to_string(),
            format!("git+{url}#subdirectory={PYTHON_PACKAGE}"),
        ];
        for entry in fs::read_dir(built)? {
            sources.push(entry?.path().display().to_string());
        }
        for (number, source) in sources.iter().enumerate() {
            let name = format!("python-{number}");
            self.create_environment(&name, source)?;
            let printed = output(
                self.in_environment(&name, "python")
                    .args(["-c", PYTHON_PROGRAM]),
            )?;
            expect(&format!("pip install {source}"), &printed, "[1 2]\n")?;
            let mut command = self.in_environment(&name, "gridfiles");
            let printed = output(command.args(["convert", "two.ra", "-", "--to", "csv"]))?;
            expect(&format!("the command from {source}"), &printed, "1\n2\n")?;
        }
        Ok(())
    }

    /// Unpacks every `.crate` file and has cargo take them for the registry's. Returns the CLI's.
    fn unpack(&self) -> Result<PathBuf> {
        let mut package = self.cargo(root());
        package.args([
            "package",
            "--workspace",
            "--exclude",
            "xtask",
            "--no-verify",
        ]);
        run(&mut package)?;
        let unpacked = |name: &str| self.dir.join(format!("{name}-{VERSION}"));
        for name in LIBRARIES.into_iter().chain([CLI]) {
            let archive = format!("target/package/{name}-{VERSION}.crate");
            let mut tar = Command::new("tar");
            run(tar.current_dir(self.dir).args(["-xzf", &archive]))?;
            for entry in fs::read_dir(unpacked(name))? {
                let file = entry?.file_name();
                if !ALLOWED_IN_PACKAGE.iter().any(|&allowed| file == allowed) {
                    return Err(format!("the package {name} holds {}", file.display()).into());
                }
            }
        }
        let patches = LIBRARIES.map(|name| format!("{name} = {{ path = {:?} }}\n", unpacked(name)));
        fs::create_dir(self.dir.join(".cargo"))?;
        let config = format!("[patch.crates-io]\n{}", patches.concat());
        fs::write(self.dir.join(".cargo/config.toml"), config)?;
        Ok(unpacked(CLI))
    }
}

fn expect(trial: &str, found: &str, expected: &str) -> Result {
    if found != expected {
        return Err(format!("{trial} printed {found:?}, not {expected:?}").into());
    }
    println!("ok: {trial}");
    Ok(())
}
