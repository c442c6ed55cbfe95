//! Converts lengths to L-units and snaps them to the device's pels.

pub(crate) const MM_PER_INCH: f64 = 25.4;

/// Absorbs floating-point error where a length is meant to be a whole number of pels.
const SLACK: f64 = 1e-6;

/// The size of an object's L-unit, and of the device's pel in that unit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scale {
    pub(crate) units_per_inch: f64,
    pub(crate) inches_per_unit: f64,
    /// 0 on a device without a resolution, where nothing is snapped.
    pub(crate) pel: f64,
    pels_per_unit: f64,
}

impl Scale {
    pub(crate) fn new(units_per_inch: f64, resolution: Option<u16>) -> Self {
        let inches_per_unit = units_per_inch.recip();
        let (pel, pels_per_unit) = resolution
            .map(f64::from)
            .map_or((0.0, 0.0), |dpi| (units_per_inch / dpi, dpi * inches_per_unit));
        Self { units_per_inch, inches_per_unit, pel, pels_per_unit }
    }

    pub(crate) fn inches(&self, inches: f64) -> f64 {
        inches * self.units_per_inch
    }

    pub(crate) fn mils(&self, mils: impl Into<f64>) -> f64 {
        self.inches(mils.into() * 0.001)
    }

    pub(crate) fn mm(&self, mm: f64) -> f64 {
        self.inches(mm / MM_PER_INCH)
    }

    /// To the nearest whole number of pels; halves go up.
    #[inline]
    pub(crate) fn round(&self, length: f64) -> f64 {
        self.snap(length, 0.5 + SLACK)
    }

    pub(crate) fn floor(&self, length: f64) -> f64 {
        self.snap(length, SLACK)
    }

    pub(crate) fn ceil(&self, length: f64) -> f64 {
        self.snap(length, 1.0 - SLACK)
    }

    /// The size of something that must not vanish: rounded, and at least one pel.
    pub(crate) fn visible(&self, length: f64) -> f64 {
        self.round(length).max(self.pel)
    }

    #[inline]
    fn snap(&self, length: f64, bias: f64) -> f64 {
        if self.pel == 0.0 {
            return length;
        }
        // Without `std`, a cast is much faster than a call to `floor`.
        let pels = length * self.pels_per_unit + bias;
        let truncated = pels as i64 as f64;
        (if truncated > pels { truncated - 1.0 } else { truncated }) * self.pel
    }
}
