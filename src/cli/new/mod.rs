//! `subgoal new`: a small entry that works, as a start for one's own.
//!
//! An entry's file is put together from a search, which suits the track's moves, and the calls that
//! the track's start-kit makes. None of the files needs anything of `subgoal`.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{self, PathBuf};
use std::process::ExitCode;

use gppc::{Error, StartKit};
use harness::display::{operand, printable, shell_command};
use harness::runner::DECLARATION;

use super::tracks::{self, TrackName};
use super::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  subgoal new mine --language cpp
  subgoal new mine --language python --track anyangle";

/// Write a small, optimal entry to start from
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder to write. The entry takes its name
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The entry's language
    #[arg(long, short, value_enum, default_value = "cpp")]
    language: Language,
    /// The entry's track [default: classic]
    #[arg(long, value_parser = tracks::parser())]
    track: Option<TrackName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    #[value(alias = "c++")]
    Cpp,
    Python,
    Rust,
}

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("templates/", $name))
    };
}

/// What differs between the languages.
struct Skeleton {
    /// The file that the user is to edit comes first.
    files: Vec<(&'static str, String)>,
    /// The lines of `compile.sh` that build the entry.
    build: &'static str,
    /// The keys of `entry.toml` that say what to run.
    command: &'static str,
    /// What the server must install.
    packages: &'static str,
}

const RUN: &str = r#"command = ["./run"]"#;
const LIBRARY: &str = r#"command = ["lib/libGPPCentry.so"]"#;

/// `is_any_angle` and `is_dynamic` choose among the templates.
fn skeleton(language: Language, is_any_angle: bool, is_dynamic: bool) -> Skeleton {
    let search = |octile: &'static str, any_angle| if is_any_angle { any_angle } else { octile };
    // The templates are the classic track's where a line or two differ.
    let adapted =
        |text: &str, classic, any_angle| text.replace(classic, search(classic, any_angle));
    let owned = |name, text: &str| (name, text.to_owned());
    match language {
        Language::Cpp if is_dynamic => Skeleton {
            files: vec![
                (
                    "Entry.cpp",
                    [template!("cpp/octile.cpp"), template!("cpp/dynamic_calls.cpp")].join("\n"),
                ),
                owned("Entry.h", template!("cpp/dynamic.h")),
            ],
            build: "mkdir -p lib\ng++ -std=c++17 -O3 -DNDEBUG -Wall -fPIC -shared -o lib/libGPPCentry.so ./*.cpp",
            command: LIBRARY,
            packages: "g++",
        },
        Language::Cpp => {
            let search = search(template!("cpp/octile.cpp"), template!("cpp/any_angle.cpp"));
            Skeleton {
                files: vec![
                    ("Entry.cpp", [search, template!("cpp/calls.cpp")].join("\n")),
                    ("Entry.h", adapted(template!("cpp/Entry.h"), "int16_t x, y", "double x, y")),
                    owned("main.cpp", template!("cpp/main.cpp")),
                ],
                build: "g++ -std=c++17 -O3 -DNDEBUG -Wall -o run ./*.cpp",
                command: RUN,
                packages: "g++",
            }
        }
        Language::Python => {
            let search = search(template!("python/octile.py"), template!("python/any_angle.py"));
            let mut entry = [search, template!("python/calls.py")].join("\n\n");
            let mut driver =
                adapted(template!("python/driver.py"), "ANY_ANGLE = False", "ANY_ANGLE = True");
            if is_dynamic {
                entry = [&entry, template!("python/dynamic_calls.py")].join("\n\n");
                driver = template!("python/dynamic_driver.py").to_owned();
            }
            Skeleton {
                files: vec![("entry.py", entry), ("driver.py", driver)],
                build: template!("python/build.sh").trim_end(),
                command: "command = [\"python3\", \"-B\", \"driver.py\"]\n\
                          # List each module that you add, so that no stale index or result is reused.\n\
                          files = [\"entry.py\"]",
                packages: "python3",
            }
        }
        Language::Rust => {
            let search = search(template!("rust/octile.rs"), template!("rust/any_angle.rs"));
            let entry = [search, template!("rust/calls.rs")].join("\n");
            let manifest = template!("rust/manifest.toml");
            match is_dynamic {
                true => Skeleton {
                    files: vec![
                        ("src/entry.rs", [&entry, template!("rust/dynamic_calls.rs")].join("\n")),
                        owned("src/lib.rs", template!("rust/lib.rs")),
                        ("Cargo.toml", format!("{manifest}\n[lib]\ncrate-type = [\"cdylib\"]\n")),
                    ],
                    build: "cargo build --release --target-dir target\nmkdir -p lib\n\
                            cp -f target/release/libentry.so lib/libGPPCentry.so",
                    command: LIBRARY,
                    packages: "cargo",
                },
                false => Skeleton {
                    files: vec![
                        ("src/entry.rs", [&entry, template!("rust/counters.rs")].join("\n")),
                        (
                            "src/main.rs",
                            adapted(
                                template!("rust/main.rs"),
                                "ANY_ANGLE: bool = false",
                                "ANY_ANGLE: bool = true",
                            ),
                        ),
                        owned("Cargo.toml", manifest),
                    ],
                    build: "cargo build --release --target-dir target\ncp -f target/release/entry run",
                    command: RUN,
                    packages: "cargo",
                },
            }
        }
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let (folder, track) = (&args.folder, args.track.unwrap_or(TrackName::DEFAULT));
    let kit = tracks::kit_of(track)?;
    let is_any_angle = matches!(kit, StartKit::Executable { decimals: 1.., .. });
    let Skeleton { mut files, build, command, packages } =
        skeleton(args.language, is_any_angle, kit == StartKit::Library);
    let whole = fs::canonicalize(folder).or_else(|_| path::absolute(folder))?;
    let name = whole.file_name().map_or("entry".into(), |name| name.to_string_lossy());
    let name = name.replace(|c: char| !c.is_alphanumeric() && !"-_.+".contains(c), "-");
    let declaration = template!("entry.toml").replace("{track}", track.name());
    files.extend([
        ("compile.sh", format!("{}{build}\n", template!("compile.sh"))),
        // The server measures memory with `pmap`, which is in procps.
        ("apt.txt", format!("{packages}\nprocps\n")),
        (DECLARATION, declaration.replace("{command}", command).replace("{name}", &name)),
    ]);
    if let Some((taken, _)) = files.iter().find(|(file, _)| folder.join(file).exists()) {
        let taken = folder.join(taken);
        return Err(format!("{} exists; choose another folder", taken.display()).into());
    }
    let ignored = (".gitignore", template!("gitignore").to_owned());
    files.extend((!folder.join(ignored.0).exists()).then_some(ignored));
    for (file, text) in &files {
        let (path, mode) = (folder.join(file), if file.ends_with(".sh") { 0o777 } else { 0o666 });
        fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| File::options().write(true).create_new(true).mode(mode).open(&path))
            .and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(Error::file(&path))?;
    }
    let spec = format!("exec:{}", folder.display());
    let steps = [
        format!("({} && ./compile.sh)", shell_command(["cd".into(), operand(folder)])),
        format!(
            "subgoal generate rooms --size 128 --queries 200 --track {} --out maps/",
            track.name()
        ),
        shell_command(["subgoal", "run", "maps/", "--entry", &spec]),
    ];
    let (edited, steps) =
        (folder.join(files[0].0), steps.map(|step| printable(&step)).join("\n  "));
    let edited = printable(&edited.to_string_lossy());
    output::print(format_args!(
        "Wrote {name}, whose search is in {edited}. To try it:\n  {steps}"
    ))?;
    Ok(ExitCode::SUCCESS)
}
