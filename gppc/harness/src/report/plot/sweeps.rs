//! Sweeps: an entry's settings that differ in a single number, such as a budget or a weight.

use std::collections::{BTreeMap, BTreeSet};

use crate::report::builds;

/// The numbers of the entries in each sweep. An entry that leaves the option unset is one of them.
pub(super) fn sweeps(entries: &[(usize, &str)]) -> Vec<Vec<usize>> {
    let settings = Vec::from_iter(entries.iter().map(|&(number, entry)| {
        let (entry, build) = builds::split(entry);
        let (name, options) = entry.split_once(':').unwrap_or((entry, ""));
        let options = BTreeSet::from_iter(options.split(',').filter(|option| !option.is_empty()));
        (number, [name, build], options)
    }));
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (number, name, options) in &settings {
        for &option in options {
            let setting = option.split_once('=');
            if let Some((key, _)) = setting.filter(|(_, value)| value.parse::<f64>().is_ok()) {
                let others = options - &BTreeSet::from([option]);
                groups.entry((name, others, key)).or_default().push(*number);
            }
        }
    }
    for ((name, others, _), group) in &mut groups {
        let unset = settings.iter().filter(|(_, own, options)| own == *name && options == others);
        group.extend(unset.map(|(number, ..)| number));
    }
    groups.into_values().filter(|group| group.len() > 1).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_one_numeric_option_makes_a_sweep_within_a_build() {
        let entries = [
            "mine:W=2,TIE=h",
            "mine:TIE=h,W=3",
            "mine:TIE=h",
            "mine:TIE=g",
            "other:W=2 (build 1)",
            "other (build 1)",
            "other:W=3 (build 2)",
        ];
        let sweeps = super::sweeps(&Vec::from_iter(entries.into_iter().enumerate()));
        assert_eq!(sweeps, [vec![0, 1, 2], vec![4, 5]]);
    }
}
