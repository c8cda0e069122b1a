//! Modules import each other one way: no file of any crate reaches itself through its imports.
//!
//! An import leads to the file that defines the name, through any re-exports. A file may use what the
//! modules above it define, since those hold what their folder shares.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const ROOTS: [&str; 9] = [
    "src/lib.rs",
    "src/main.rs",
    "gppc/interface/src/lib.rs",
    "gppc/harness/src/lib.rs",
    "entries/framework/src/lib.rs",
    "entries/grid/src/lib.rs",
    "entries/anyangle/src/lib.rs",
    "entries/lattice/src/lib.rs",
    "bindings/python/src/lib.rs",
];

/// The names from a crate's root down to a module or an item.
type Name = Vec<String>;
/// For each module that is a file, the paths that it writes, each with the name that `use` gives it.
type Crate = BTreeMap<Name, Vec<(Name, Option<String>)>>;

/// Words, `::` and single marks, without comments or the file's tests.
fn tokens(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code =
        Vec::from_iter(code.lines().filter(|line| !line.trim_start().starts_with("//"))).join(" ");
    let spaced = |mark: char| match mark.is_alphanumeric() || mark == '_' {
        true => mark.to_string(),
        false => format!(" {mark} "),
    };
    let code = String::from_iter(code.chars().map(spaced)).replace(":  :", "::");
    code.split_whitespace().map(str::to_owned).collect()
}

/// Reads one path, or a tree of them in braces.
fn read_paths(tokens: &mut &[String], mut path: Name, found: &mut Vec<(Name, String)>) {
    while let [word, rest @ ..] = tokens {
        *tokens = rest;
        if word == "{" {
            while tokens.first().is_some_and(|next| next != "}") {
                read_paths(tokens, path.clone(), found);
                *tokens = &tokens[usize::from(tokens.first().is_some_and(|next| next == ","))..];
            }
            *tokens = tokens.get(1..).unwrap_or_default();
            return;
        }
        path.extend((word != "self" || path.is_empty()).then(|| word.clone()));
        match tokens {
            [next, rest @ ..] if next == "::" => *tokens = rest,
            [next, alias, rest @ ..] if next == "as" => {
                *tokens = rest;
                return found.push((path, alias.clone()));
            }
            _ => return found.push((path.clone(), path[path.len() - 1].clone())),
        }
    }
}

fn read_module(read: &dyn Fn(&Path) -> Option<String>, file: &Path, name: Name, all: &mut Crate) {
    let (tokens, mut paths) = (tokens(&read(file).unwrap()), Vec::new());
    let is_folder = name.is_empty() || file.ends_with("mod.rs");
    let folder = if is_folder { file.with_file_name("") } else { file.with_extension("") };
    for (at, window) in tokens.windows(3).enumerate() {
        let [before, word, after] = window else { unreachable!() };
        if before == "mod" && after == ";" && word != "tests" {
            let files = [folder.join(format!("{word}.rs")), folder.join(word).join("mod.rs")];
            let child = files.iter().find(|file| read(file).is_some()).expect(word);
            read_module(read, child, [&name[..], std::slice::from_ref(word)].concat(), all);
        } else if before == "use"
            || after == "::"
                && !["::", "in"].contains(&&**before)
                && ["crate", "super"].contains(&&**word)
        {
            let mut found = Vec::new();
            read_paths(&mut &tokens[at + 1..], Vec::new(), &mut found);
            paths.extend(
                found.into_iter().map(|(path, alias)| (path, (before == "use").then_some(alias))),
            );
        }
    }
    all.insert(name, paths);
}

/// The file that defines what `from` calls `path`, unless another crate does.
fn resolve(all: &Crate, from: &Name, path: &[String], depth: usize) -> Option<Name> {
    let mut module = from.clone();
    for (at, word) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(word)].concat();
        match &**word {
            "crate" => module.clear(),
            "super" => drop(module.pop()),
            "self" | "*" => {}
            _ if all.contains_key(&child) => module = child,
            _ if at == 0 || depth > 8 => return None,
            _ => {
                let named = |name: &str| {
                    Vec::from_iter(
                        all[&module].iter().filter(|(_, alias)| alias.as_deref() == Some(name)),
                    )
                };
                if let Some((source, _)) = named(word).first() {
                    return resolve(all, &module, &[source, &path[at + 1..]].concat(), depth + 1);
                }
                // A glob import supplies the name if its module in turn imports that.
                let through = named("*")
                    .into_iter()
                    .filter_map(|(glob, _)| resolve(all, &module, glob, depth + 1));
                let mut suppliers = through.filter(|other| {
                    all[other].iter().any(|(_, alias)| alias.as_ref() == Some(word))
                });
                let onward = [&["self".to_owned()], &path[at..]].concat();
                return suppliers.next().map_or(Some(module.clone()), |other| {
                    resolve(all, &other, &onward, depth + 1)
                });
            }
        }
    }
    Some(module)
}

/// For each file that is in a circle, the shortest one, with no circle twice.
fn circles(read: &dyn Fn(&Path) -> Option<String>, root: &Path) -> Vec<String> {
    let mut all = Crate::new();
    read_module(read, root, Vec::new(), &mut all);
    let imports = |from: &Name| -> BTreeSet<Name> {
        let files = all[from].iter().filter_map(|(path, _)| resolve(&all, from, path, 0));
        files.filter(|file| !from.starts_with(file)).collect()
    };
    let graph = BTreeMap::from_iter(all.keys().map(|from| (from, imports(from))));
    let mut found = BTreeMap::new();
    for &start in graph.keys() {
        let (mut walks, mut seen) =
            (std::collections::VecDeque::from([vec![start]]), BTreeSet::new());
        while let Some(walk) = walks.pop_front() {
            let next = &graph[walk[walk.len() - 1]];
            if next.contains(start) {
                let text = Vec::from_iter(walk.iter().chain([&start]).map(|name| name.join("::")))
                    .join(" -> ");
                found.entry(BTreeSet::from_iter(walk)).or_insert(text);
                break;
            }
            walks.extend(
                next.iter()
                    .filter(|&file| seen.insert(file))
                    .map(|file| [&walk[..], &[file]].concat()),
            );
        }
    }
    found.into_values().collect()
}

#[test]
fn no_file_imports_itself_by_any_route() {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |file: &Path| fs::read_to_string(checkout.join(file)).ok();
    let found = ROOTS.map(|root| {
        circles(&read, root.as_ref()).into_iter().map(move |circle| format!("{root}: {circle}\n"))
    });
    let found = String::from_iter(found.into_iter().flatten());
    assert!(found.is_empty(), "\n{found}");
}

#[test]
fn a_circle_is_found_through_re_exports_and_paths_in_code() {
    let circles_with = |last: &'static str| {
        let files = [
            ("lib.rs", "//!\nmod a; mod b; pub use b::*; pub struct Shared;"),
            ("a.rs", "use crate::{Shared, Thing as Other};"),
            ("b/mod.rs", "mod c; pub use c::{self as d, Thing};"),
            ("b/c.rs", last),
        ];
        let read =
            |file: &Path| Some(files.iter().find(|known| Path::new(known.0) == file)?.1.into());
        circles(&read, "lib.rs".as_ref())
    };
    assert_eq!(circles_with("fn f() { crate::a::g() }"), ["a -> b::c -> a"]);
    assert_eq!(circles_with("use super::super::a;"), ["a -> b::c -> a"]);
    assert!(circles_with("use crate::Shared;\n// crate::a").is_empty());
}
