use std::fmt;
use std::str::FromStr;

use fearless_simd::Level;

/// A set of SIMD instructions that this processor has. The level changes speed, never a verdict.
///
/// It parses from and prints as `avx512`, `avx2`, `neon` or `baseline`.
#[derive(Clone, Copy, Debug)]
pub struct SimdLevel {
    name: &'static str,
    level: Level,
}

/// Why a name gives no [`SimdLevel`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SimdLevelError {
    /// This processor has no level of that name.
    #[error("this processor has no SIMD level `{name}`; it has {}", available.join(", "))]
    #[non_exhaustive]
    Unavailable {
        /// The name as given.
        name: String,
        /// The names of the levels that it has.
        available: Vec<&'static str>,
    },
}

impl SimdLevel {
    /// The fastest level that this processor has.
    #[must_use]
    pub fn best() -> Self {
        Self::available().next().unwrap_or_else(Self::baseline)
    }

    /// Every level that this processor has, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let detected = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            ("avx512", detected.as_avx512().map(Level::Avx512)),
            ("avx2", detected.as_avx2().map(Level::Avx2)),
        ];
        #[cfg(target_arch = "aarch64")]
        let levels = [("neon", detected.as_neon().map(Level::Neon))];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
        let levels = [("detected", Some(detected))];
        let present =
            levels.into_iter().filter_map(|(name, level)| Some(Self { name, level: level? }));
        present.chain([Self::baseline()])
    }

    fn baseline() -> Self {
        Self { name: "baseline", level: Level::baseline() }
    }

    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn token(self) -> Level {
        self.level
    }
}

impl Default for SimdLevel {
    fn default() -> Self {
        Self::best()
    }
}

impl PartialEq for SimdLevel {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for SimdLevel {}

impl fmt::Display for SimdLevel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

impl FromStr for SimdLevel {
    type Err = SimdLevelError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::available().find(|level| level.name == name).ok_or_else(|| {
            SimdLevelError::Unavailable {
                name: name.to_owned(),
                available: Self::available().map(|level| level.name).collect(),
            }
        })
    }
}
