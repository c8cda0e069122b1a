//! Kinds of real files that were misread or refused, each as a small file of our own.

mod characters;
mod images;
mod metres;
mod optimum;
mod scenarios;
mod tables;
mod vehicles;

use crate::desk::Desk;
use crate::robot_maps::YAML;

/// A ROS map of `a.pgm` whose cells are a metre wide, from the origin.
fn unit_yaml() -> String {
    YAML.replace("0.5", "1").replace("-1.0, -2.0", "0, 0")
}

impl Desk {
    /// The rows that `convert` writes, separated by `/`.
    #[track_caller]
    fn rows_of(&self, line: &str, says: &[&str]) -> String {
        self.subgoal(&format!("convert {line} --out new.map --force")).ends(0).says(says);
        self.text("new.map").lines().skip(4).collect::<Vec<_>>().join("/")
    }

    #[track_caller]
    fn refuses(&self, name: &str, bytes: impl AsRef<[u8]>, says: &[&str]) {
        self.put(name, bytes).subgoal(&format!("convert {name} --out new.map")).ends(2).says(says);
    }
}
