//! From values to colours, along viridis, whose lightness rises evenly.

use gridfiles::convert::Raster;

use super::canvas::Rgb;

const NO_VALUE: Rgb = [200, 200, 200];
const LABELS: u32 = 5;
/// A logarithmic scale spans at most this ratio, or rounding noise would take most of it.
const LOG_RANGE: f64 = 1e-7;

pub(crate) struct Scale {
    pub(super) is_log: bool,
    /// The ends of the scale; their logarithms if it is logarithmic.
    low: f64,
    high: f64,
}

impl Scale {
    /// A logarithmic scale shows magnitudes, with zero at its low end.
    pub(crate) fn new(raster: &Raster, is_log: bool) -> Self {
        let values = raster
            .values
            .iter()
            .map(|&value| if is_log { value.abs().ln() } else { value });
        let finite = values.filter(|value| value.is_finite());
        let (mut low, high) = finite
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 0.0));
        if is_log {
            // A margin below the smallest magnitude gives it another colour than zero.
            let margin = if raster.values.contains(&0.0) {
                ((high - low) / 6.0).max(std::f64::consts::LN_2)
            } else {
                0.0
            };
            low = low.max(high + LOG_RANGE.ln()) - margin;
        }
        Self { is_log, low, high }
    }

    pub(super) fn colour(&self, value: f64) -> Rgb {
        if value.is_nan() {
            return NO_VALUE;
        }
        let value = if self.is_log { value.abs().ln() } else { value };
        // Halving first keeps the difference of two huge values finite.
        let fraction = if self.high > self.low {
            (value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0)
        } else {
            0.5
        };
        Self::gradient(fraction)
    }

    pub(super) fn gradient(fraction: f64) -> Rgb {
        colorous::VIRIDIS
            .eval_continuous(fraction.clamp(0.0, 1.0))
            .into_array()
    }

    /// Evenly spaced fractions of the scale, with their values.
    pub(super) fn labels(&self) -> Vec<(f64, String)> {
        let fractions = (0..LABELS).map(|step| f64::from(step) / f64::from(LABELS - 1));
        let label = |fraction: f64| {
            let value = self.low * (1.0 - fraction) + self.high * fraction;
            let value = if self.is_log { value.exp() } else { value };
            (fraction, format_label(value))
        };
        fractions
            .filter(|&fraction| self.high > self.low || fraction == 0.5)
            .map(label)
            .collect()
    }
}

/// Formats `value` to four significant digits.
fn format_label(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
