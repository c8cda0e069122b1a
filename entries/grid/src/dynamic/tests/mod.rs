//! Random edits and queries against Dijkstra's algorithm, with each tier of `dynamic-sg` answering.

mod game;

use gppc::{Cell, Classic, DynamicEntry, EditableIndex, GridMap, Listing, Rect, Track};
use rand::Rng;

use super::instructions::PORTABLE;
use super::tiers::{DynamicSg, TierSearch};
use super::work::Work;
use super::{DynamicIndex, dynamic_listings};
use game::Game;

const WORLDS: [([usize; 2], f64); 9] = [
    ([70, 66], 0.0),
    ([97, 40], 0.002),
    ([64, 64], 0.02),
    ([33, 75], 0.1),
    ([45, 45], 0.3),
    ([1, 1], 0.0),
    ([3, 2], 0.1),
    ([300, 1], 0.01),
    ([4, 200], 0.02),
];

fn games(first_seed: u64) -> impl Iterator<Item = Game> {
    (first_seed..).zip(WORLDS).map(|(seed, (size, noise))| Game::new(seed, size, noise))
}

fn build(spec: &str, map: &GridMap) -> DynamicIndex {
    DynamicIndex::build(map, spec).unwrap()
}

fn change(index: &mut DynamicIndex, game: &mut Game) {
    for rect in game.change() {
        index.tiers.overwrite(rect, |x, y| game.map.row_word(x, y));
    }
}

/// A query as the library makes it.
fn find(index: &mut DynamicIndex, search: &mut TierSearch, ends: [Cell; 2], path: &mut Vec<Cell>) {
    while ends[0] != ends[1] && !index.find_path(search, ends, path).unwrap() {
        index.upkeep(search);
    }
    index.learn(search);
}

#[test]
fn every_entry_keeps_its_guarantee() {
    let mut specs = Vec::from_iter(dynamic_listings().iter().map(|listing| (listing.name(), 1.0)));
    specs.extend([("dynamic-sg:labels=none", 1.0), ("dynamic-sg:ratio=1.25", 1.25)]);
    specs.extend([("dynamic-sg:ties=fixed", 1.0), ("dynamic-sg:budget=0.06", 1.0)]);
    for (spec, ratio) in specs {
        let (entry, mut pathless) = (Listing::pick(&dynamic_listings(), spec).unwrap(), 0);
        for mut game in games(0) {
            let mut searcher = entry.build(&game.map).unwrap().searcher();
            for round in 0..60 {
                for _ in 0..if round % 10 == 9 { 20 } else { 1 } {
                    pathless += game
                        .ask(ratio, |[start, goal], path| searcher.whole_path(start, goal, path));
                }
                let places = game.change();
                searcher.change_map(&game.map, &places).unwrap();
            }
        }
        assert!(pathless > 100, "the edits split too few components");
    }
}

/// Plays with upkeep for which no account has to pay. Returns how many rounds had exact landmarks.
fn play_with_upkeep(spec: &str, first_seed: u64, allowance: impl Fn(&mut Game) -> Work) -> usize {
    let mut guided = 0;
    for mut game in games(first_seed) {
        let mut index = build(spec, &game.map);
        let mut searches = [index.new_search(), index.new_search()];
        for round in 0..150 {
            change(&mut index, &mut game);
            index.tiers.improve(allowance(&mut game));
            guided += usize::from(index.tiers.exact_landmarks().is_some());
            let ratio = index.tiers.settings.ratio;
            game.ask(ratio, |ends, path| find(&mut index, &mut searches[round % 2], ends, path));
        }
    }
    guided
}

#[test]
fn mended_landmarks_give_shortest_paths() {
    assert!(play_with_upkeep("dynamic-sg:labels=none", 10, |_| Work::MAX / 2) > 600);
}

#[test]
fn upkeep_may_stop_anywhere() {
    let some = |game: &mut Game| 1 << game.rng.random_range(8..23);
    assert!((200..1000).contains(&play_with_upkeep("dynamic-sg", 20, some)));
}

#[test]
fn weighted_searches_keep_their_bound() {
    for spec in ["dynamic-sg:labels=none,ratio=1.02", "dynamic-sg:labels=none,ratio=4"] {
        assert!(play_with_upkeep(spec, 30, |_| Work::MAX / 2) > 600);
    }
}

#[test]
fn the_portable_code_gives_shortest_paths() {
    PORTABLE.set(true);
    assert!(play_with_upkeep("dynamic-sg:labels=none", 40, |_| Work::MAX / 2) > 600);
}

#[test]
fn labels_of_an_earlier_map_answer_only_when_they_are_right() {
    let mut answered = 0;
    for mut game in games(50).take(3) {
        let mut index = build("dynamic-sg", &game.map);
        for _ in 0..25 {
            index.tiers.begin_labels()();
            for _ in 0..4 {
                change(&mut index, &mut game);
                for _ in 0..4 {
                    game.ask(1.0, |ends @ [start, goal], path| {
                        // A new finder has not yet lost its trust in the labels.
                        let mut search = index.new_search();
                        find(&mut index, &mut search, ends, path);
                        let bits = &index.tiers.grid.bits;
                        let is_direct = bits.is_diagonal_first_clear(start, goal)
                            || bits.is_diagonal_first_clear(goal, start);
                        let has_searched = DynamicIndex::urgency(&search) != gppc::Urgency::None;
                        answered += usize::from(
                            !is_direct && !has_searched && !index.tiers.has_current_labels(),
                        );
                    });
                }
            }
        }
    }
    assert!(answered > 1000, "the labels of an earlier map gave only {answered} answers");
}

/// One index has labels, current or not, and a history. The other is new, and has only bits.
#[test]
fn fixed_ties_give_one_path_whatever_guides_the_search() {
    for mut game in games(70) {
        let mut index = build("dynamic-sg:ties=fixed", &game.map);
        let mut search = index.new_search();
        for round in 0..40 {
            let mut plain = build("dynamic-sg:ties=fixed,labels=none", &game.map);
            for _ in 0..6 {
                game.ask(1.0, |ends, path| {
                    let (mut expected, mut fresh) = (Vec::new(), plain.new_search());
                    find(&mut index, &mut search, ends, path);
                    find(&mut plain, &mut fresh, ends, &mut expected);
                    assert_eq!(*path, expected);
                });
            }
            change(&mut index, &mut game);
            if round % 3 == 2 {
                index.tiers.begin_labels()();
            }
        }
    }
}

#[test]
fn a_still_map_gets_new_labels() {
    let mut game = Game::new(60, [64, 64], 0.01);
    let tiers = build("dynamic-sg", &game.map);
    let (entry, search) = (DynamicSg(tiers.tiers.settings), tiers.new_search());
    let mut state = (tiers.tiers, search);
    game.map.fill(Rect::new(30, 0, 1, 60), false);
    entry.change_map(&mut state, &game.map, &[game.map.bounds()]);
    let mut rounds = 0;
    while !state.0.has_current_labels() {
        game.ask(1.0, |[start, goal], path| _ = entry.get_path(&mut state, start, goal, path));
        rounds += 1;
        assert!(rounds < 20_000, "the labels were never renewed");
    }
    assert!(rounds > 20, "the labels were bought before they could pay");
}

/// Edits fold a corridor until its paths are too long for 32-bit costs.
#[test]
fn paths_may_outgrow_32_bit_costs() {
    let last = GridMap::MAX_SIDE - 1;
    let open = GridMap::from_fn(last + 1, 7, |_, _| true).unwrap();
    let is_free = |x, y| y % 2 == 0 || x == if y % 4 == 1 { last } else { 0 };
    let folded = GridMap::from_fn(last + 1, 7, is_free).unwrap();
    for listing in dynamic_listings() {
        let entry = Listing::pick(&dynamic_listings(), listing.name()).unwrap();
        let (mut searcher, mut path) = (entry.build(&open).unwrap().searcher(), Vec::new());
        searcher.change_map(&folded, &[open.bounds()]).unwrap();
        for _ in 0..30 {
            searcher.whole_path(Cell::new(0, 0), Cell::new(0, 6), &mut path);
            assert_eq!(Classic::check_path(&folded, &path), Ok(()));
            assert_eq!(Classic::path_length(&folded, &path), 4.0 * last as f64 + 6.0);
        }
    }
}
