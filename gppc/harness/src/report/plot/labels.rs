//! Places for the labels of a scatter plot.
//!
//! No label covers another or a marker while there is a free place in the frame. Among such
//! places, a label prefers one beside its marker, and then one that a short, clear line reaches.

type Pixel = [f64; 2];

/// How far a marker reaches from its centre.
const MARKER: f64 = 6.5;
const COLLISION: f64 = 1e6;
/// How often placement starts over, with the labels that fared worst choosing first.
const ROUNDS: usize = 40;
/// A round takes time quadratic in the number of labels, so more than these get fewer rounds.
const FEW_LABELS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(super) struct PixelBox {
    pub(super) left: f64,
    pub(super) top: f64,
    pub(super) right: f64,
    pub(super) bottom: f64,
}

impl PixelBox {
    fn around([x, y]: Pixel, [width, height]: [f64; 2]) -> PixelBox {
        let (left, top) = (x - width / 2.0, y - height / 2.0);
        PixelBox { left, top, right: left + width, bottom: top + height }
    }

    fn overlaps(self, other: PixelBox) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    fn holds(self, inner: PixelBox) -> bool {
        self.left <= inner.left
            && inner.right <= self.right
            && self.top <= inner.top
            && inner.bottom <= self.bottom
    }

    fn nearest(self, [x, y]: Pixel) -> Pixel {
        [x.clamp(self.left, self.right), y.clamp(self.top, self.bottom)]
    }

    fn distance(self, point: Pixel) -> f64 {
        let [x, y] = self.nearest(point);
        ((x - point[0]).powi(2) + (y - point[1]).powi(2)).sqrt()
    }

    fn is_crossed_by(self, line: [Pixel; 2]) -> bool {
        let PixelBox { left, top, right, bottom } = self;
        cross(line, [[left, top], [right, bottom]]) || cross(line, [[left, bottom], [right, top]])
    }
}

fn cross(first: [Pixel; 2], second: [Pixel; 2]) -> bool {
    let parts = |[a, b]: [Pixel; 2], ends: [Pixel; 2]| {
        let [p, q] = ends.map(|c| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
        p * q < 0.0
    };
    parts(first, second) && parts(second, first)
}

/// Where a label goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct LabelPosition {
    pub(super) rect: PixelBox,
    /// The line from the marker, unless the label is next to it.
    pub(super) leader: Option<[Pixel; 2]>,
    /// What the place costs whatever the other labels do.
    cost: f64,
}

impl LabelPosition {
    fn clash(&self, other: &LabelPosition) -> f64 {
        let strikes = |a: &LabelPosition, b: &LabelPosition| {
            a.leader.is_some_and(|line| b.rect.is_crossed_by(line))
        };
        let leaders_cross = self.leader.zip(other.leader).is_some_and(|(a, b)| cross(a, b));
        COLLISION * f64::from(self.rect.overlaps(other.rect))
            + 150.0 * f64::from(strikes(self, other) || strikes(other, self))
            + 40.0 * f64::from(leaders_cross)
    }
}

/// What labels must keep within or clear of.
pub(super) struct Scene<'a> {
    pub(super) frame: PixelBox,
    pub(super) markers: &'a [Pixel],
    pub(super) lines: &'a [[Pixel; 2]],
}

impl Scene<'_> {
    /// A place for each label, given its width and height. They belong to the first markers.
    pub(super) fn place(&self, sizes: &[[f64; 2]]) -> Vec<LabelPosition> {
        let choices: Vec<Vec<LabelPosition>> =
            sizes.iter().enumerate().map(|(marker, &size)| self.choices(marker, size)).collect();
        let mut order: Vec<usize> = (0..sizes.len()).collect();
        let mut grievance = vec![0.0; sizes.len()];
        let mut best = (f64::INFINITY, Vec::new());
        for _ in 0..(ROUNDS * FEW_LABELS.pow(2) / sizes.len().max(FEW_LABELS).pow(2)).max(2) {
            let (places, costs): (Vec<LabelPosition>, Vec<f64>) = settle(&choices, &order).unzip();
            let total: f64 = costs.iter().sum();
            if total < best.0 {
                best = (total, places);
            }
            grievance.iter_mut().zip(costs).for_each(|(sum, cost)| *sum += cost.min(300.0));
            order.sort_by(|&a, &b| grievance[b].total_cmp(&grievance[a]));
        }
        best.1
    }

    /// The places for one label, cheapest first: rings round its marker, then the whole frame.
    fn choices(&self, marker: usize, size @ [width, height]: [f64; 2]) -> Vec<LabelPosition> {
        let [x, y] = self.markers[marker];
        let rings = [2.0, 12.0, 20.0, 30.0, 42.0, 56.0, 74.0].into_iter().flat_map(|gap| {
            (0..24).map(move |step| {
                let (sin, cos) = (f64::from(step) * std::f64::consts::TAU / 24.0).sin_cos();
                let outwards = |part: f64, side: f64| {
                    part * (MARKER + gap) + (part * 3.0).clamp(-1.0, 1.0) * side / 2.0
                };
                // A label level with its marker is the easiest to find, so it costs least.
                let oddness = 3.0 * sin.abs() + 1.0 - cos;
                ([x + outwards(cos, width), y + outwards(sin, height)], oddness)
            })
        });
        let PixelBox { left, top, right, bottom } = self.frame;
        let steps = |from: f64, to: f64, side: f64, step: f64| {
            let count = ((to - from - side) / step) as u32;
            (0..=count).map(move |i| from + side / 2.0 + f64::from(i) * step)
        };
        let grid = steps(top, bottom, height, height + 0.01)
            .flat_map(|y| steps(left, right, width, 40.0).map(move |x| ([x, y], 10.0)));
        let places = rings.chain(grid).map(|(centre, oddness)| {
            let place = self.judge(marker, PixelBox::around(centre, size));
            LabelPosition { cost: place.cost + oddness, ..place }
        });
        let mut places: Vec<LabelPosition> = places.collect();
        places.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        places
    }

    fn judge(&self, marker: usize, rect: PixelBox) -> LabelPosition {
        let own = self.markers[marker];
        let distance = rect.distance(own);
        let leader = (distance > MARKER + 5.0).then(|| [own, rect.nearest(own)]);
        let mut cost = distance + 12.0 * f64::from(leader.is_some());
        cost += COLLISION * f64::from(!self.frame.holds(rect) || distance < MARKER);
        for (_, &other) in self.markers.iter().enumerate().filter(|&(i, _)| i != marker) {
            let gap = rect.distance(other);
            cost += match leader {
                _ if gap < MARKER => COLLISION,
                // The label could be taken for the other marker's.
                None if gap < distance + 5.0 => 70.0,
                Some(_) if gap < MARKER + 5.0 => 30.0,
                Some(line) if PixelBox::around(other, [10.0; 2]).is_crossed_by(line) => 35.0,
                _ => 0.0,
            };
        }
        cost += 24.0 * self.lines.iter().filter(|&&line| rect.is_crossed_by(line)).count() as f64;
        LabelPosition { rect, leader, cost }
    }
}

/// Lets each label in `order` take its best place, then choose again knowing all the others.
fn settle(
    choices: &[Vec<LabelPosition>],
    order: &[usize],
) -> impl Iterator<Item = (LabelPosition, f64)> {
    let mut taken: Vec<Option<(LabelPosition, f64)>> = vec![None; choices.len()];
    for &label in order.iter().chain(order) {
        taken[label] = None;
        let mut best: Option<(LabelPosition, f64)> = None;
        for place in &choices[label] {
            if best.is_some_and(|(_, cost)| cost <= place.cost) {
                break;
            }
            let clashes = taken.iter().flatten().map(|(other, _)| place.clash(other));
            let cost = place.cost + clashes.sum::<f64>();
            if best.is_none_or(|(_, least)| cost < least) {
                best = Some((*place, cost));
            }
        }
        taken[label] = best;
    }
    taken.into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 12,
            rng_seed: RngSeed::Fixed(5),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn labels_cover_nothing_however_tight_the_cluster(
            spread in 0.0..1.0f64,
            dots in prop::collection::vec((0.0..780.0, 0.0..410.0, 20.0..180.0), 25),
        ) {
            let frame = PixelBox { left: 0.0, top: 0.0, right: 800.0, bottom: 430.0 };
            let shrunk = |x: f64| 10.0 + x * spread.powi(3);
            let markers: Vec<Pixel> = dots.iter().map(|dot| [dot.0, dot.1].map(shrunk)).collect();
            let sizes: Vec<[f64; 2]> = dots.iter().map(|dot| [dot.2, 15.0]).collect();
            let places = Scene { frame, markers: &markers, lines: &[] }.place(&sizes);
            prop_assert_eq!(places.len(), markers.len());
            for (i, LabelPosition { rect, .. }) in places.iter().enumerate() {
                prop_assert!(frame.holds(*rect));
                prop_assert!(markers.iter().all(|&marker| rect.distance(marker) >= MARKER));
                prop_assert!(places[..i].iter().all(|other| !other.rect.overlaps(*rect)));
            }
        }
    }
}
