//! Axes: logarithmic, or linear for a count.

/// Maps values to pixels.
pub(super) struct Axis {
    /// The values at the two ends, or their logarithms.
    span: [f64; 2],
    is_linear: bool,
    pixels: [f64; 2],
    format: fn(f64) -> String,
}

pub(super) struct Tick {
    pub(super) at: f64,
    pub(super) label: Option<String>,
}

impl Axis {
    /// An axis from `pixels[0]` to `pixels[1]` that holds the positive `values`, with `padding`
    /// pixels to spare at each end.
    pub(super) fn new(
        values: impl Iterator<Item = f64>,
        pixels: [f64; 2],
        padding: [f64; 2],
        format: fn(f64) -> String,
    ) -> Axis {
        let logs = values.map(f64::log10).filter(|log| log.is_finite());
        let [low, high] =
            logs.fold([f64::NAN; 2], |[low, high], log| [low.min(log), high.max(log)]);
        // A narrow range would blow up differences that are only noise.
        let widening = (0.7 - (high - low)).max(0.0) / 2.0;
        let (low, high) = (low - widening, high + widening);
        let per_pixel = (high - low) / ((pixels[1] - pixels[0]).abs() - padding[0] - padding[1]);
        let span = [low - padding[0] * per_pixel, high + padding[1] * per_pixel];
        Axis { span, is_linear: false, pixels, format }
    }

    /// A linear axis from zero to a little past `most`.
    pub(super) fn counting(most: f64, pixels: [f64; 2], format: fn(f64) -> String) -> Axis {
        Axis { span: [0.0, most.max(1.0) * 1.04], is_linear: true, pixels, format }
    }

    pub(super) fn place(&self, value: f64) -> f64 {
        let value = if self.is_linear { value } else { value.log10() };
        let share = (value - self.span[0]) / (self.span[1] - self.span[0]);
        // An axis without positive values has no span.
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// The ticks, with labels at least `gap` pixels apart.
    pub(super) fn ticks(&self, gap: f64) -> Vec<Tick> {
        if self.is_linear { self.even_ticks(gap) } else { self.logarithmic_ticks(gap) }
    }

    fn even_ticks(&self, gap: f64) -> Vec<Tick> {
        let most = self.span[1];
        let least = (1.2 * gap * most / (self.pixels[1] - self.pixels[0]).abs()).max(1.0);
        let power = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|&s| s >= least);
        let step = step.unwrap_or(10.0 * power);
        let values = (0..=(most / step) as u32).map(|number| f64::from(number) * step);
        values
            .map(|value| Tick { at: self.place(value), label: Some((self.format)(value)) })
            .collect()
    }

    fn logarithmic_ticks(&self, gap: f64) -> Vec<Tick> {
        let [low, high] = self.span;
        let decade = (self.pixels[1] - self.pixels[0]).abs() / (high - low);
        let labels_steps = decade * 2f64.log10() >= gap && high - low < 3.0;
        let stride = (gap / decade).ceil().max(1.0) as i32;
        let mut ticks = Vec::new();
        for power in low.floor() as i32..=high.ceil() as i32 {
            for digit in 1..if decade >= 60.0 { 10 } else { 2 } {
                let value = f64::from(digit) * 10f64.powi(power);
                let labelled = match digit {
                    1 => power % stride == 0,
                    2 | 5 => labels_steps,
                    3 => !labels_steps && high - low < 2.0,
                    _ => false,
                };
                if (low..=high).contains(&value.log10()) {
                    let label = labelled.then(|| (self.format)(value));
                    ticks.push(Tick { at: self.place(value), label });
                }
            }
        }
        ticks
    }
}
