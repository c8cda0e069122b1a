//! The entries: each is a base, and a search or a hierarchy on it (Uras's dissertation, Table 5.1).

pub(crate) mod adapter;
pub(crate) mod astar;
pub(crate) mod hl_sg;

use std::marker::PhantomData;

use gppc::{Classic, Listing, OptionInfo, Options, Result};

use crate::base::Base;
use crate::base::cells::Cells;
use crate::base::jump_points::{JumpPoints, JumpTable, Scanner};
use crate::base::shortcuts::{REFINE, Refine};
use crate::base::subgoals::{LeanSubgoals, Subgoals};
use crate::entries::adapter::{CELLS, GridEntry};
use crate::search::bounded::{self, Bounded, Limit};
use crate::search::flat::Flat;
use crate::search::hierarchy::{
    Hierarchical, HierarchyKind, Layering, MidpointCh, PointerCh, REACH, Reach,
};
use crate::search::jump_point_search::JumpSearch;
use crate::search::trees::Trees;

const LEVELS: OptionInfo =
    OptionInfo::new("levels", "N|all", "all", "the most levels, or as many as partitioning finds");

const PARTITION: OptionInfo = OptionInfo::new(
    "partition",
    "basic|advanced",
    "advanced",
    "only assign levels, or also add the edges that `reach` allows",
);

/// Every entry of the track.
pub fn listings() -> Vec<Listing<Classic>> {
    vec![
        astar::listing(),
        Listing::new("jps", "jump point search on the bare map", &[CELLS], |options| {
            GridEntry::new(JumpSearch(Scanner::new, Scanner::bytes), options)
        }),
        Listing::new("jps-plus", "jump point search with a table of jumps", &[CELLS], |options| {
            GridEntry::new(JumpSearch(JumpTable::new, JumpTable::bytes), options)
        }),
        Listing::new("jp", "A* on the jump-point graph", &[CELLS], |options| {
            GridEntry::new(Flat::<JumpPoints>(PhantomData), options)
        }),
        Listing::new("sg", "A* on the subgoal graph", &[CELLS], |options| {
            GridEntry::new(Flat::<Subgoals>(PhantomData), options)
        }),
        Listing::new("2-sg", "the two-level subgoal graph", &[CELLS], |options| {
            over::<LeanSubgoals, _>(Layering::Partition(Reach::Freespace, 2), options)
        }),
        Listing::new(
            "n-sg",
            "an N-level subgoal graph",
            &[REACH, LEVELS, PARTITION, CELLS],
            |options| over::<LeanSubgoals, _>(partitioning(options)?, options),
        ),
        Listing::new("r-ch", "an R contraction hierarchy on cells", &[REACH, CELLS], |options| {
            over::<Cells, _>(Layering::Contraction(Reach::from_options(options)?), options)
        }),
        Listing::new(
            "r-ch-sg",
            "an R contraction hierarchy on subgoals",
            &[REACH, CELLS],
            |options| {
                over::<LeanSubgoals, _>(
                    Layering::Contraction(Reach::from_options(options)?),
                    options,
                )
            },
        ),
        Listing::new("ch-gppc", "the competition's hierarchy on cells", &[CELLS], |options| {
            over::<Cells, _>(MidpointCh, options)
        }),
        Listing::new("ch", "a contraction hierarchy on cells", &[REFINE, CELLS], |options| {
            over::<Cells, _>(PointerCh(Refine::from_options(options)?, Limit::None), options)
        }),
        Listing::new("ch-jp", "a contraction hierarchy on jump points", &[CELLS], |options| {
            over::<JumpPoints, _>(PointerCh(Refine::Canonical, Limit::None), options)
        }),
        Listing::new(
            "ch-sg",
            "a contraction hierarchy on subgoals",
            &[REFINE, OptionInfo::EFFORT, CELLS],
            |options| {
                let kind = PointerCh(Refine::from_options(options)?, Limit::from_options(options)?);
                GridEntry::new(
                    Bounded { whole: Hierarchical::<Subgoals, _>(kind, PhantomData), budget: None },
                    options,
                )
            },
        )
        .with_layout(bounded::LAYOUT, bounded::upgrade),
        hl_sg::listing(),
        Listing::new(
            "tree-sg",
            "trees on the subgoal graph: faster still, with longer paths",
            &[CELLS],
            |options| GridEntry::new(Trees, options),
        ),
    ]
}

/// The entry that has this kind of hierarchy over the base `B`.
fn over<B: Base, S: HierarchyKind<B>>(
    kind: S,
    options: &Options,
) -> Result<GridEntry<Hierarchical<B, S>>> {
    GridEntry::new(Hierarchical(kind, PhantomData), options)
}

fn partitioning(options: &Options) -> Result<Layering> {
    let choices = [("basic", Reach::Nothing), ("advanced", Reach::from_options(options)?)];
    let levels = match options.text(LEVELS.name)? {
        "all" => u32::MAX,
        _ => options.number(LEVELS.name, "`all` or a whole number from 1", |levels| levels > 0)?,
    };
    Ok(Layering::Partition(options.choice(PARTITION.name, &choices)?, levels))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `COMPILES` is the inherent constant where the bounds of [`over`] hold, and else the trait's.
    struct Over<B, S>(PhantomData<(B, S)>);

    trait Otherwise {
        const COMPILES: bool = false;
    }

    impl<B, S> Otherwise for Over<B, S> {}

    impl<B: Base, S: HierarchyKind<B>> Over<B, S> {
        const COMPILES: bool = true;
    }

    #[test]
    fn only_two_pointer_hierarchies_compile_on_a_directed_base() {
        let directed = [
            Over::<JumpPoints, PointerCh>::COMPILES,
            Over::<JumpPoints, Layering>::COMPILES,
            Over::<JumpPoints, MidpointCh>::COMPILES,
        ];
        let undirected =
            [Over::<Subgoals, Layering>::COMPILES, Over::<Subgoals, MidpointCh>::COMPILES];
        assert_eq!((directed, undirected), ([true, false, false], [true, true]));
    }
}
