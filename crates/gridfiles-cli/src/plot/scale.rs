//! From values to colours, along a gradient whose lightness rises evenly.

use std::f64::consts::{LN_2, PI};
use std::ops::RangeInclusive;

use gridfiles::convert::{Part, Raster};

use super::canvas::{Rgb, WHITE};

const NO_VALUE: Rgb = [200, 200, 200];
/// Among greys, a grey would look like a value.
const NO_VALUE_IN_GRAY: Rgb = [120, 160, 220];
/// A logarithmic scale spans at most this ratio, or rounding noise would take most of it.
const LOG_RANGE: f64 = 1e-7;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Colors {
    Viridis,
    Gray,
}

pub(crate) struct Scale {
    colors: Colors,
    pub(super) is_log: bool,
    /// Whether a cell without an edge is left white, and takes no part of the scale.
    is_sparse: bool,
    /// Whether that is a cell of zero, as well as one of NaN.
    hides_zero: bool,
    /// The ends of the scale; their logarithms if it is logarithmic.
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Scale {
    /// A scale over all the values. A logarithmic one shows magnitudes, with zero at its low end.
    pub(crate) fn new(rasters: &[Raster], is_log: bool, colors: Colors) -> Self {
        let mut scale = Self {
            colors,
            is_log,
            is_sparse: false,
            hides_zero: false,
            low: 0.0,
            high: 0.0,
        };
        scale.fit(rasters);
        scale
    }

    /// Like [`new`](Self::new), but a graph's edges stand on white, and phases have a whole turn.
    pub(crate) fn for_figure(rasters: &[Raster], is_log: bool, colors: Colors) -> Self {
        let first = &rasters[0];
        let mut scale = Self::new(rasters, is_log, colors);
        scale.is_sparse = first.is_density || first.is_weights;
        scale.hides_zero = first.is_density;
        scale.fit(rasters);
        if first.is_density && !is_log {
            scale.low = 0.0;
        }
        if first.part == Some(Part::Phase) && !is_log {
            scale.low = -PI;
            scale.high = PI;
        }
        scale
    }

    /// Sets the values at the ends of the scale. Values beyond an end get its colour.
    pub(crate) fn with_range(mut self, range: Option<RangeInclusive<f64>>) -> Self {
        if let Some(range) = range {
            self.low = self.along(*range.start());
            self.high = self.along(*range.end());
        }
        self
    }

    fn fit(&mut self, rasters: &[Raster]) {
        let values = rasters.iter().flat_map(|raster| &raster.values);
        let mut has_zero = false;
        let mut range: Option<(f64, f64)> = None;
        for &value in values.filter(|&&value| !self.is_blank(value)) {
            has_zero |= value == 0.0;
            let value = self.along(value);
            if value.is_finite() {
                range = Some(range.map_or((value, value), |(low, high)| {
                    (low.min(value), high.max(value))
                }));
            }
        }
        (self.low, self.high) = range.unwrap_or((0.0, 0.0));
        if self.is_log {
            // A margin below the smallest magnitude gives it another colour than zero.
            let margin = if has_zero {
                ((self.high - self.low) / 6.0).max(LN_2)
            } else {
                0.0
            };
            self.low = self.low.max(self.high + LOG_RANGE.ln()) - margin;
        }
    }

    /// Whether `value` stands for no edge.
    pub(super) fn is_blank(&self, value: f64) -> bool {
        self.is_sparse && (value.is_nan() || (self.hides_zero && value == 0.0))
    }

    fn along(&self, value: f64) -> f64 {
        if self.is_log { value.abs().ln() } else { value }
    }

    /// Where `value` is between the ends, from 0 to 1.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        if self.high <= self.low {
            return 0.5;
        }
        // Halving first keeps the difference of two huge values finite.
        (self.along(value) / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0)
    }

    pub(super) fn colour(&self, value: f64) -> Rgb {
        match self.colors {
            _ if self.is_blank(value) => WHITE,
            Colors::Viridis if value.is_nan() => NO_VALUE,
            Colors::Gray if value.is_nan() => NO_VALUE_IN_GRAY,
            _ => self.gradient(self.fraction(value)),
        }
    }

    pub(super) fn gradient(&self, fraction: f64) -> Rgb {
        let fraction = fraction.clamp(0.0, 1.0);
        // On white, the cells with the most in them are the darkest, and none is near white.
        let fraction = if self.is_sparse {
            0.85 * (1.0 - fraction)
        } else {
            fraction
        };
        match self.colors {
            Colors::Viridis => colorous::VIRIDIS.eval_continuous(fraction).into_array(),
            Colors::Gray => [(fraction * 255.0).round() as u8; 3],
        }
    }
}
