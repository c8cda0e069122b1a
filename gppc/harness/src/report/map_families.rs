//! Families of maps: the user's own, or else told from the maps' names, or else from their folders.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use crate::results::Row;

const OTHER: &str = "other";
const STARCRAFT_FAMILY: &str = "StarCraft";

/// The public benchmarks name most maps after a level, so their games need a list.
const DRAGON_AGE_ORIGINS: &[&str] =
    &["arena", "brc", "combat", "den", "hrt", "isound", "lak", "lgt", "orz", "ost", "oth", "rmtst"];
const DRAGON_AGE_2: &[&str] = &["ca_", "dr_", "ht_", "lt_", "w_"];
/// Those of the competition's set, which has all its maps in one folder.
const STARCRAFT: &[&str] = &[
    "AcrosstheCape",
    "Aftershock",
    "Archipelago",
    "ArcticStation",
    "Aurora",
    "Backwoods",
    "BigGameHunters",
    "BlackLotus",
    "BlastFurnace",
    "BrokenSteppes",
    "Brushfire",
];
const GENERATED: &[&str] = &["caves", "maze", "random", "room", "rooms"];
/// Names of folders that say less than the name of the folder above.
const PLAIN_FOLDERS: &[&str] = &["map", "maps", "scen", "scens", "scenarios"];

/// A user's family, written `NAME=PATTERN`.
#[derive(Clone, Debug)]
pub struct FamilyRule {
    name: String,
    pattern: String,
}

impl FromStr for FamilyRule {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<FamilyRule, Self::Err> {
        match text.split_once('=') {
            Some((name, pattern)) if !name.is_empty() && !pattern.is_empty() => {
                Ok(FamilyRule { name: name.to_owned(), pattern: pattern.to_owned() })
            }
            _ => Err("write NAME=PATTERN, such as 'cities=Berlin*'"),
        }
    }
}

impl FamilyRule {
    /// Whether the pattern matches the map's name, its file or its scenario's.
    pub(super) fn takes(&self, row: &Row) -> bool {
        [&row.map, &row.map_file, &row.scenario].iter().any(|text| matches(&self.pattern, text))
    }

    pub(super) fn unused(&self) -> String {
        format!("no map matches the pattern {} of the family {}", self.pattern, self.name)
    }
}

/// A `*` stands for any text.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let Some(text) = text.strip_prefix(head).and_then(|text| text.strip_suffix(tail)) else {
        return false;
    };
    middle.split('*').try_fold(text, |text, part| Some(text.split_once(part)?.1)).is_some()
}

/// The family of each map, given the rows of its scenarios.
pub(super) fn families(maps: &[Vec<&Row>], rules: &[FamilyRule]) -> Vec<String> {
    let firsts = Vec::from_iter(maps.iter().map(|rows| rows[0]));
    let (named, folders) = (by_name(&firsts), folders(&firsts));
    let mut in_folder: BTreeMap<Option<&str>, BTreeSet<Option<&str>>> = BTreeMap::new();
    for (&folder, &family) in folders.iter().zip(&named) {
        in_folder.entry(folder).or_default().insert(family);
    }
    let family = |((rows, named), folder): ((&Vec<&Row>, Option<&str>), Option<&str>)| {
        let own = rules.iter().find(|rule| rows.iter().any(|row| rule.takes(row)));
        let beside = &in_folder[&folder];
        // Only a few of StarCraft's maps are known by name, and they belong with the rest.
        let is_starcraft = *beside == BTreeSet::from([None, Some(STARCRAFT_FAMILY)]);
        let family = match named {
            _ if is_starcraft && folder.is_some() => folder,
            // A folder that holds every family names none.
            None if in_folder.len() == 1 && beside.len() > 1 => None,
            named => named.or(folder),
        };
        own.map_or(family.unwrap_or(OTHER), |rule| &rule.name).to_owned()
    };
    maps.iter().zip(named).zip(folders).map(family).collect()
}

/// A known family, or the first word of the name if another map shares it.
fn by_name<'a>(maps: &[&'a Row]) -> Vec<Option<&'a str>> {
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    maps.iter().for_each(|row| *uses.entry(first_word(&row.map)).or_default() += 1);
    let family = |row: &&'a Row| match first_word(&row.map) {
        word if DRAGON_AGE_ORIGINS.contains(&word) => Some("Dragon Age: Origins"),
        _ if DRAGON_AGE_2.iter().any(|prefix| row.map.starts_with(prefix)) => Some("Dragon Age 2"),
        word if STARCRAFT.contains(&word) => Some(STARCRAFT_FAMILY),
        // Two letters, as in Baldur's Gate's AR0011SR, are a code and no name.
        word => (GENERATED.contains(&word) || (uses[word] > 1 && word.len() > 2)).then_some(word),
    };
    maps.iter().map(family).collect()
}

/// That of `8room_000` is `room`.
fn first_word(map: &str) -> &str {
    let mut words = map.trim_start_matches(char::is_numeric).split(|c: char| !c.is_alphabetic());
    words.next().unwrap_or_default()
}

/// The folders of the maps, or those of their scenarios if only these differ.
fn folders<'a>(maps: &[&'a Row]) -> Vec<Option<&'a str>> {
    let of = |path: fn(&Row) -> &str| -> Vec<Option<&str>> {
        maps.iter().map(|row| folder_name(path(row), &row.map)).collect()
    };
    let [of_maps, of_scenarios] = [of(|row| &row.map_file), of(|row| &row.scenario)];
    let kinds = |folders: &[Option<&str>]| BTreeSet::from_iter(folders.iter().flatten()).len();
    if kinds(&of_maps) <= 1 && kinds(&of_scenarios) > kinds(&of_maps) {
        of_scenarios
    } else {
        of_maps
    }
}

/// That of `sc1-map.zip/Aurora.map` is `sc1`, as is that of `sc1/maps/Aurora.map`.
fn folder_name<'a>(path: &'a str, map: &str) -> Option<&'a str> {
    let (folder, _) = path.strip_suffix(&format!("{map}.scen")).unwrap_or(path).rsplit_once('/')?;
    let mut names = folder.rsplit('/').filter(|name| !matches!(*name, "" | "." | ".."));
    let name = names.clone().find(|name| !PLAIN_FOLDERS.contains(name)).or(names.next())?;
    let endings = [".zip", ".tgz", ".gz", ".tar", "-map", "-scen"];
    Some(endings.iter().fold(name, |name, ending| name.strip_suffix(ending).unwrap_or(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn families_of(files: &str, rules: &[&str]) -> String {
        let row = |file: &str| Row {
            map: file.rsplit('/').next().unwrap().to_owned(),
            map_file: format!("{file}.map"),
            ..Row::default()
        };
        let rows = Vec::from_iter(files.split(' ').map(row));
        let rules = Vec::from_iter(rules.iter().map(|rule| rule.parse().unwrap()));
        families(&Vec::from_iter(rows.iter().map(|row| vec![row])), &rules).join(",")
    }

    #[test]
    fn names_give_families() {
        let maps = "maze-4-1 orz100d lt_shop Aurora Paris_0 a/Paris_1 my 7";
        let expected = "maze,Dragon Age: Origins,Dragon Age 2,StarCraft,Paris,Paris,other,other";
        assert_eq!(families_of(maps, &[]), expected);
        assert_eq!(families_of("all/8room_000 all/Aurora all/my", &[]), "room,StarCraft,other");
    }

    #[test]
    fn folders_give_those_that_names_do_not() {
        let maps = "sc1-map.zip/Aurora sc1-map.zip/Enigma wc3/maps/harvest bg/AR01 bg/AR02 d/den1";
        assert_eq!(families_of(maps, &[]), "sc1,sc1,wc3,bg,bg,Dragon Age: Origins");
    }

    #[test]
    fn the_users_first_matching_rule_wins() {
        let rules = ["small=maze-*-1", "mine=a/*", "exact=b", "ends=x*x"];
        let maps = "a/maze-4-1 a/maze-4-2 c/b c/bb c/x c/xx";
        assert_eq!(families_of(maps, &rules), "small,mine,exact,c,c,ends");
    }
}
